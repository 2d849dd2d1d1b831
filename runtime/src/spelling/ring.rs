//! The field with a few formal roots adjoined, so that (−1 + i√3)/2 has its value in Q(ω), which
//! holds neither i nor √3.
//!
//! Sending each formal root to the number that it stands for is a ring homomorphism into C. So a
//! result that is free of them is exact, even if one of them lies in the field unnoticed.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::Notation;

use super::field::{Exact, Field};
use super::real_root::RealRoot;
use super::surd::{Surd, Term};
use super::{MAX_RING_DIMENSION, SpellingError};
use crate::big::Fraction;

/// A polynomial in the last formal root that it uses, whose coefficients are polynomials in the
/// earlier ones, laid end to end. Its length is the product of the degrees of those roots.
#[derive(Clone)]
pub(super) struct RingElement(Vec<Fraction>);

impl From<Fraction> for RingElement {
    fn from(element: Fraction) -> RingElement {
        RingElement(vec![element])
    }
}

impl RingElement {
    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Fraction::is_zero)
    }

    pub fn in_field(&self) -> Exact<&Fraction> {
        match self.0.split_first() {
            Some((element, rest)) if rest.iter().all(Fraction::is_zero) => Ok(element),
            _ => Err(SpellingError::OutsideField),
        }
    }

    /// The numerator and denominator, if it is plainly rational.
    pub fn as_rational(&self) -> Option<(&IBig, &IBig)> {
        self.in_field().ok()?.as_rational()
    }

    pub fn negated(&self) -> RingElement {
        RingElement(self.0.iter().map(Fraction::opposite).collect())
    }
}

/// The number that a formal root stands for.
pub(super) enum FormalRoot {
    /// The principal square root of an element of the field.
    Square(Fraction),
    Real(RealRoot),
}

/// A formal root x, with its monic polynomial.
struct Adjoined {
    root: FormalRoot,
    /// x to the polynomial's degree, as a combination of 1, x, x², ….
    reduction: Vec<Fraction>,
    /// The length of each coefficient of a polynomial in x.
    stride: usize,
}

impl Adjoined {
    fn degree(&self) -> usize {
        self.reduction.len()
    }
}

/// The notation's field, and the formal roots that a text has needed so far.
pub(super) struct Ring {
    pub field: Field,
    roots: Vec<Adjoined>,
}

impl Ring {
    pub fn new(notation: &Notation) -> Ring {
        Ring {
            field: Field::new(notation),
            roots: Vec::new(),
        }
    }

    pub fn integer(&self, value: impl Into<IBig>) -> RingElement {
        self.field.integer(value.into()).into()
    }

    pub fn rational(&self, numerator: IBig, denominator: &IBig) -> Exact<RingElement> {
        self.scale(&self.integer(numerator), &IBig::ONE, denominator)
    }

    pub fn adjoin(&mut self, root: FormalRoot) -> Exact<RingElement> {
        let reduction = match &root {
            FormalRoot::Square(square) => vec![square.clone(), self.field.integer(IBig::ZERO)],
            FormalRoot::Real(real) => {
                let lower = real.lower_coefficients().into_iter();
                lower
                    .map(|coefficient| self.field.integer(-coefficient))
                    .collect()
            }
        };
        let stride = self.roots.iter().map(Adjoined::degree).product();
        let dimension = stride * reduction.len();
        if dimension > MAX_RING_DIMENSION {
            return Err(SpellingError::TooManyRoots);
        }
        self.roots.push(Adjoined {
            root,
            reduction,
            stride,
        });
        let mut element = vec![self.field.integer(IBig::ZERO); dimension];
        element[stride] = self.field.integer(IBig::ONE);
        Ok(RingElement(element))
    }

    /// The last root that `a` is a polynomial in, and its coefficients. `None` in the field.
    fn coefficients(&self, a: &RingElement) -> Option<(&Adjoined, Vec<RingElement>)> {
        let root = self.roots.iter().rfind(|root| root.stride < a.0.len())?;
        let chunks = a.0.chunks(root.stride);
        Some((
            root,
            chunks.map(|chunk| RingElement(chunk.to_vec())).collect(),
        ))
    }

    pub fn scale(
        &self,
        a: &RingElement,
        numerator: &IBig,
        denominator: &IBig,
    ) -> Exact<RingElement> {
        let parts = (a.0.iter()).map(|part| self.field.scale(part, numerator, denominator));
        parts.collect::<Exact<_>>().map(RingElement)
    }

    pub fn add(&self, a: &RingElement, b: &RingElement) -> Exact<RingElement> {
        let (long, short) = if a.0.len() < b.0.len() {
            (b, a)
        } else {
            (a, b)
        };
        let mut sum = long.clone();
        for (total, part) in sum
            .0
            .iter_mut()
            .zip(&short.0)
            .filter(|(_, part)| !part.is_zero())
        {
            *total = self.field.add(total, part)?;
        }
        Ok(sum)
    }

    /// The product is as long as the longer factor.
    pub fn multiply(&self, a: &RingElement, b: &RingElement) -> Exact<RingElement> {
        let (long, short) = if a.0.len() < b.0.len() {
            (b, a)
        } else {
            (a, b)
        };
        let Some((root, left)) = self.coefficients(long) else {
            return Ok(self.field.multiply(&long.0[0], &short.0[0])?.into());
        };
        let right = match self.coefficients(short) {
            Some((_, right)) if short.0.len() == long.0.len() => right,
            _ => vec![short.clone()],
        };
        let zero = RingElement(vec![self.field.integer(IBig::ZERO); root.stride]);
        let mut product = vec![zero; left.len() + right.len() - 1];
        let accumulate = |sum: &mut RingElement, a: &RingElement, b: &RingElement| {
            if !a.is_zero() && !b.is_zero() {
                *sum = self.add(sum, &self.multiply(a, b)?)?;
            }
            Ok(())
        };
        for (power, left) in left.iter().enumerate() {
            for (sum, right) in product[power..].iter_mut().zip(&right) {
                accumulate(sum, left, right)?;
            }
        }
        while let Some(lowest) = product.len().checked_sub(root.degree() + 1) {
            let top = product.remove(lowest + root.degree());
            for (sum, coefficient) in product[lowest..].iter_mut().zip(&root.reduction) {
                accumulate(sum, &top, &coefficient.clone().into())?;
            }
        }
        Ok(RingElement(
            product
                .into_iter()
                .flat_map(|coefficient| coefficient.0)
                .collect(),
        ))
    }

    /// Frees the divisor of its last root, by the recurrence of Faddeev and LeVerrier: with b₀ = 1,
    /// cₖ = trace(a·bₖ₋₁)/k and bₖ = a·bₖ₋₁ − cₖ, the b at the root's degree is 0.
    pub fn invert(&self, a: &RingElement) -> Exact<RingElement> {
        let Some((root, coefficients)) = self.coefficients(a) else {
            return Ok(self.field.invert(&a.0[0])?.into());
        };
        if coefficients[1..].iter().all(RingElement::is_zero) {
            return self.invert(&coefficients[0]);
        }
        let power_sums = self.power_sums(root)?;
        let (mut cofactor, mut norm) = (self.integer(1), self.integer(0));
        for step in 1..=root.degree() {
            let product = self.multiply(a, &cofactor)?;
            let mut trace = self.integer(0);
            for (chunk, sum) in product.0.chunks(root.stride).zip(&power_sums) {
                trace = self.add(&trace, &self.multiply(&RingElement(chunk.to_vec()), sum)?)?;
            }
            norm = self.scale(&trace, &IBig::ONE, &step.into())?;
            if step < root.degree() {
                cofactor = self.add(&product, &norm.negated())?;
            }
        }
        if norm.is_zero() {
            // Two of the roots depend on each other, so `a` may or may not be 0.
            return Err(SpellingError::OutsideField);
        }
        self.multiply(&cofactor, &self.invert(&norm)?)
    }

    /// The traces of 1, x, x², …, by Newton's identities.
    fn power_sums(&self, root: &Adjoined) -> Exact<Vec<RingElement>> {
        let mut sums = vec![self.integer(root.degree())];
        for power in 1..root.degree() {
            let mut sum = self.integer(0);
            for (back, coefficient) in (1..=power).zip(root.reduction.iter().rev()) {
                let factor = if back == power {
                    &self.integer(power)
                } else {
                    &sums[power - back]
                };
                sum = self.add(&sum, &self.multiply(factor, &coefficient.clone().into())?)?;
            }
            sums.push(sum);
        }
        Ok(sums)
    }

    pub fn power(&self, base: &RingElement, exponent: i32) -> Exact<RingElement> {
        let base = if exponent < 0 {
            &self.invert(base)?
        } else {
            base
        };
        let (mut power, exponent) = (self.integer(1), exponent.unsigned_abs());
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, base)?;
            }
        }
        Ok(power)
    }

    /// `value`, if each square root in it is that of an integer.
    pub fn surd(&self, value: &RingElement) -> Exact<Surd> {
        let mut terms = Vec::new();
        for (place, part) in value
            .0
            .iter()
            .enumerate()
            .filter(|(_, part)| !part.is_zero())
        {
            let mut term = Term {
                coefficient: part.clone(),
                square: IBig::ONE,
                exponents: Vec::new(),
            };
            for adjoined in &self.roots {
                match (&adjoined.root, place / adjoined.stride % adjoined.degree()) {
                    (FormalRoot::Real(_), exponent) => term.exponents.push(exponent),
                    (FormalRoot::Square(_), 0) => {}
                    (FormalRoot::Square(square), _) => {
                        let (square, _) =
                            square.as_rational().ok_or(SpellingError::OutsideField)?;
                        if term.square < IBig::ZERO && *square < IBig::ZERO {
                            term.coefficient = term.coefficient.opposite();
                        }
                        term.square *= square;
                    }
                }
            }
            terms.push(term);
        }
        let real_roots = self
            .roots
            .iter()
            .filter_map(|adjoined| match &adjoined.root {
                FormalRoot::Real(root) => Some(root.clone()),
                FormalRoot::Square(_) => None,
            });
        Ok(Surd::new(terms, real_roots.collect(), self.field.order()))
    }
}
