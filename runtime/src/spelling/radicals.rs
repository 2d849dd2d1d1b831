//! The field with a few formal square roots adjoined, so that (−1 + i√3)/2 has its value in Q(ω),
//! which holds neither i nor √3.
//!
//! Sending each formal root to the principal one is a ring homomorphism into C. So a result that is
//! free of them is exact, even if one of them lies in the field unnoticed.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::Notation;

use super::field::{Exact, Field};
use super::surd::{Surd, Term};
use super::{MAX_FOREIGN_ROOTS, SpellingError};
use crate::big::Fraction;

/// Independent square roots of integers in a field of degree up to 16.
const MAX_OWN_ROOTS: usize = 4;

/// Entry k is the coefficient of the product of the formal roots whose bits are set in k. The
/// length is a power of 2.
#[derive(Clone)]
pub(super) struct RingElement(Vec<Fraction>);

impl From<Fraction> for RingElement {
    fn from(element: Fraction) -> RingElement {
        RingElement(vec![element])
    }
}

impl RingElement {
    pub fn in_field(&self) -> Exact<&Fraction> {
        match self.0.split_first() {
            Some((element, rest)) if rest.iter().all(Fraction::is_zero) => Ok(element),
            _ => Err(SpellingError::OutsideField),
        }
    }

    pub fn negated(&self) -> RingElement {
        RingElement(self.0.iter().map(Fraction::opposite).collect())
    }
}

/// The notation's field, and the formal roots that a text has needed so far.
pub(super) struct RadicalRing<'a> {
    pub field: Field,
    /// The notation, until its radicals are first needed.
    unread: Option<&'a Notation>,
    /// The square of each formal root.
    squares: Vec<Fraction>,
    /// Integers, no product of which is a square, with their principal roots.
    of_integers: Vec<(IBig, RingElement)>,
    /// Irrational values with their principal roots.
    of_others: Vec<(Fraction, RingElement)>,
}

impl<'a> RadicalRing<'a> {
    pub fn new(notation: &'a Notation) -> Self {
        RadicalRing {
            field: Field::new(notation),
            unread: Some(notation),
            squares: Vec::new(),
            of_integers: Vec::new(),
            of_others: Vec::new(),
        }
    }

    pub fn integer(&self, value: IBig) -> RingElement {
        self.field.integer(value).into()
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
        for (total, part) in sum.0.iter_mut().zip(&short.0) {
            *total = self.field.add(total, part)?;
        }
        Ok(sum)
    }

    pub fn multiply(&self, a: &RingElement, b: &RingElement) -> Exact<RingElement> {
        let mut product = vec![self.field.integer(IBig::ZERO); a.0.len().max(b.0.len())];
        for (j, left) in a.0.iter().enumerate().filter(|(_, part)| !part.is_zero()) {
            for (k, right) in b.0.iter().enumerate().filter(|(_, part)| !part.is_zero()) {
                let mut term = self.field.multiply(left, right)?;
                for square in chosen(&self.squares, j & k) {
                    term = self.field.multiply(&term, square)?;
                }
                product[j ^ k] = self.field.add(&product[j ^ k], &term)?;
            }
        }
        Ok(RingElement(product))
    }

    /// Multiplying by a conjugate frees the divisor of one formal root.
    pub fn invert(&self, divisor: &RingElement) -> Exact<RingElement> {
        let (mut numerator, mut norm) = (self.integer(IBig::ONE), divisor.clone());
        while let half @ 1.. = norm.0.len() / 2 {
            if !norm.0[half..].iter().all(Fraction::is_zero) {
                let mut conjugate = norm.clone();
                (conjugate.0[half..].iter_mut()).for_each(|part| *part = part.opposite());
                numerator = self.multiply(&numerator, &conjugate)?;
                norm = self.multiply(&norm, &conjugate)?;
            }
            norm.0.truncate(half);
        }
        if norm.0[0].is_zero() {
            divisor.in_field()?;
        }
        self.multiply(&numerator, &self.field.invert(&norm.0[0])?.into())
    }

    pub fn power(&self, base: &RingElement, exponent: &RingElement) -> Exact<RingElement> {
        let exponent = match exponent.in_field().ok().and_then(Fraction::as_rational) {
            Some((integer, denominator)) if denominator.is_one() => i32::try_from(integer),
            _ => return Err(SpellingError::FractionalExponent),
        };
        let exponent = exponent.map_err(|_| SpellingError::TooLarge)?;
        let base = if exponent < 0 {
            &self.invert(base)?
        } else {
            base
        };
        let (mut power, exponent) = (self.integer(IBig::ONE), exponent.unsigned_abs());
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, base)?;
            }
        }
        Ok(power)
    }

    /// `value`, if each formal root in it is that of an integer.
    pub fn surd(&self, value: &RingElement) -> Exact<Surd> {
        let parts = value.0.iter().enumerate();
        let term = |(subset, part): (usize, &Fraction)| {
            let (mut part, mut product) = (part.clone(), IBig::ONE);
            for square in chosen(&self.squares, subset) {
                let (square, _) = square.as_rational().ok_or(SpellingError::OutsideField)?;
                if product < IBig::ZERO && *square < IBig::ZERO {
                    part = part.opposite();
                }
                product *= square;
            }
            Ok(Term {
                coefficient: part,
                square: product,
            })
        };
        let terms = parts.filter(|(_, part)| !part.is_zero()).map(term);
        Ok(Surd::new(terms.collect::<Exact<_>>()?, self.field.order()))
    }

    /// The principal square root.
    pub fn square_root(&mut self, square: &RingElement) -> Exact<RingElement> {
        self.read_radicals()?;
        let square = square.in_field()?;
        if let Some((numerator, denominator)) = square.as_rational() {
            return self.rational_root(numerator, denominator);
        }
        // Going through a multiple of a known square could bring in a formal root for nothing.
        if let Some((_, root)) = self
            .of_others
            .iter()
            .find(|(known, _)| known.has_coordinates_of(square))
        {
            return Ok(root.clone());
        }
        for index in 0..self.of_others.len() {
            let ratio = self.field.ratio(square, &self.of_others[index].0)?;
            if let Some((m, n)) = ratio.filter(|(m, n)| m.sign() == n.sign()) {
                let factor = self.rational_root(&m, &n)?;
                return self.multiply(&factor, &self.of_others[index].1);
            }
        }
        let root = self.adjoin(square.clone())?;
        self.of_others.push((square.clone(), root.clone()));
        Ok(root)
    }

    /// √(m/n) is √(mn)/|n|.
    fn rational_root(&mut self, m: &IBig, n: &IBig) -> Exact<RingElement> {
        let square = self.field.times(m, n)?;
        let root = match self.known_root(&square)? {
            Some(root) => root,
            None => {
                let root = self.adjoin(self.field.integer(square.clone()))?;
                self.of_integers.push((square, root.clone()));
                root
            }
        };
        self.scale(&root, &n.signum(), n)
    }

    /// The root of `square` as a rational multiple of a product of the roots met so far.
    fn known_root(&self, square: &IBig) -> Exact<Option<RingElement>> {
        for subset in 0..1 << self.of_integers.len() {
            let factors = || chosen(&self.of_integers, subset);
            let product = factors().try_fold(IBig::ONE, |p, (m, _)| self.field.times(&p, m))?;
            let Some(multiple) = self
                .field
                .integer_root(&self.field.times(square, &product)?)?
            else {
                continue;
            };
            let root =
                factors().try_fold(self.integer(multiple), |p, (_, r)| self.multiply(&p, r))?;
            // Each two imaginary factors make a factor −1.
            let imaginary = factors().filter(|(m, _)| *m < IBig::ZERO).count();
            let root = if imaginary & 2 == 0 {
                root
            } else {
                root.negated()
            };
            return self.scale(&root, &product.signum(), &product).map(Some);
        }
        Ok(None)
    }

    fn adjoin(&mut self, square: Fraction) -> Exact<RingElement> {
        if self.squares.len() == MAX_FOREIGN_ROOTS {
            return Err(SpellingError::OutsideField);
        }
        let bit = 1 << self.squares.len();
        let mut root = vec![self.field.integer(IBig::ZERO); 2 * bit];
        root[bit] = self.field.integer(IBig::ONE);
        self.squares.push(square);
        Ok(RingElement(root))
    }

    fn read_radicals(&mut self) -> Exact<()> {
        let radicals = self
            .unread
            .take()
            .map_or(&[][..], |notation| &notation.radicals);
        for radical in radicals {
            let (square, root) = (
                Fraction::read(&radical.square),
                Fraction::read(&radical.root),
            );
            let Some((m, n)) = square.as_rational() else {
                self.of_others.push((square, root.into()));
                continue;
            };
            let integer = self.field.times(m, n)?;
            if self.of_integers.len() < MAX_OWN_ROOTS && self.known_root(&integer)?.is_none() {
                let root = self.field.scale(&root, n, &IBig::ONE)?;
                self.of_integers.push((integer, root.into()));
            }
        }
        Ok(())
    }
}

/// The items whose bits are set in `subset`.
fn chosen<T>(items: &[T], subset: usize) -> impl Iterator<Item = &T> {
    let items = items.iter().enumerate();
    items.filter_map(move |(bit, item)| (subset >> bit & 1 == 1).then_some(item))
}
