//! Arithmetic in Q(θ), where θ is an algebraic integer, so Z\[θ\] is closed under products.
//!
//! An element is a polynomial in θ of degree below the field's, and a product is reduced by θ's
//! minimal polynomial. An inverse is read off the element's own minimal polynomial, which the
//! traces of its powers give. In degree n, a product costs 2n² integer products and an inverse n
//! times that.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use dashu_int::ops::UnsignedAbs;

use crate::ball::FixedBall;
use crate::budget::{Budget, PRODUCTS_PER_GCD};
use crate::roots::Root;
use crate::{Element, Error, IBig, RBig, UBig, polynomial};

/// A number field Q(θ), where θ is one particular complex root of its polynomial.
///
/// Clones share their data. Every [`Element`] passed to a method must belong to this field;
/// one from a field of another degree causes a panic.
#[derive(Clone)]
pub struct Field(Arc<Data>);

struct Data {
    polynomial: Vec<IBig>,
    /// The traces of 1, θ, θ², ….
    traces: Vec<IBig>,
    is_real: bool,
    /// θ as first isolated. Every refinement starts here, so none depends on earlier calls.
    root: Root,
    /// θ at the precisions asked for so far.
    refinements: Mutex<Vec<FixedBall>>,
}

/// The minimal polynomial of an algebraic integer.
pub(crate) struct Relation {
    pub monic: Vec<IBig>,
    /// The number's powers, from 1 up to the polynomial's degree.
    pub powers: Vec<Element>,
}

impl Field {
    /// `polynomial` is monic and irreducible, and `root` is isolated among its roots.
    pub(crate) fn new(polynomial: Vec<IBig>, root: Root) -> Self {
        Self(Arc::new(Data {
            traces: polynomial::power_sums(&polynomial, polynomial.len() - 1),
            polynomial,
            is_real: root.meets_real_axis(),
            root,
            refinements: Mutex::default(),
        }))
    }

    /// Q, with θ = 0.
    pub fn rationals() -> Self {
        Self::new(vec![IBig::ZERO, IBig::ONE], Root::zero())
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.0.polynomial.len() - 1
    }

    /// Whether θ, and so every element, is real.
    pub fn is_real(&self) -> bool {
        self.0.is_real
    }

    /// The monic minimal polynomial of θ, from the constant term to the leading 1.
    pub fn polynomial(&self) -> &[IBig] {
        &self.0.polynomial
    }

    /// θ.
    pub fn generator(&self) -> Element {
        self.element([0, 1], UBig::ONE)
    }

    /// 0.
    pub fn zero(&self) -> Element {
        self.integer(0)
    }

    /// 1.
    pub fn one(&self) -> Element {
        self.integer(1)
    }

    /// An integer as an element.
    pub fn integer(&self, value: impl Into<IBig>) -> Element {
        self.element([value], UBig::ONE)
    }

    /// A rational number as an element.
    pub fn rational(&self, value: &RBig) -> Element {
        self.element([value.numerator().clone()], value.denominator().clone())
    }

    /// (n₀ + n₁θ + n₂θ² + …) / `denominator`, for any number of numerators.
    ///
    /// # Panics
    /// If the denominator is zero.
    pub fn element(
        &self,
        numerators: impl IntoIterator<Item = impl Into<IBig>>,
        denominator: UBig,
    ) -> Element {
        let numerators = numerators.into_iter().map(Into::into).collect();
        Element::new(
            polynomial::div_rem(numerators, self.polynomial(), None).remainder,
            denominator,
        )
    }

    /// a·b.
    pub fn mul(&self, a: &Element, b: &Element) -> Element {
        let product = polynomial::mul(self.coordinates(a), self.coordinates(b));
        self.element(product, a.denominator() * b.denominator())
    }

    /// 1/a, unless a is zero.
    pub fn inv(&self, a: &Element) -> Option<Element> {
        (!a.is_zero()).then(|| Budget::unlimited(|budget| self.inv_within(a, budget)))
    }

    /// a/b, unless b is zero.
    pub fn div(&self, a: &Element, b: &Element) -> Option<Element> {
        Some(self.mul(a, &self.inv(b)?))
    }

    /// A power of a, with 0⁰ = 1.
    pub fn pow(&self, a: &Element, exponent: u32) -> Element {
        (0..u32::BITS - exponent.leading_zeros())
            .rev()
            .fold(self.one(), |power, bit| {
                let square = self.mul(&power, &power);
                if exponent >> bit & 1 == 1 {
                    self.mul(&square, a)
                } else {
                    square
                }
            })
    }

    /// The minimal polynomial of a over Z, constant term first: primitive, with a positive
    /// leading coefficient.
    pub fn minimal_polynomial(&self, a: &Element) -> Vec<IBig> {
        let Relation { monic, .. } =
            Budget::unlimited(|budget| self.relation(&a.cleared(), budget));
        polynomial::with_roots_divided(&monic, a.denominator())
    }

    /// Whether the minimal polynomial of a is monic.
    pub fn is_algebraic_integer(&self, a: &Element) -> bool {
        a.denominator().is_one() || self.minimal_polynomial(a).last() == Some(&IBig::ONE)
    }

    pub(crate) fn coordinates<'a>(&self, a: &'a Element) -> &'a [IBig] {
        assert_eq!(
            a.numerators().len(),
            self.degree(),
            "an element of another field"
        );
        a.numerators()
    }

    /// θ, as first isolated.
    pub(crate) fn root(&self) -> &Root {
        &self.0.root
    }

    /// θ to at least `bits` places.
    pub(crate) fn theta(&self, bits: usize) -> FixedBall {
        // Rounding the precision up to one of a few in each octave keeps the cache small.
        const LEAST_BITS: usize = 128;
        const PRECISIONS_PER_OCTAVE: usize = 4;
        let octave_start = bits.max(2 * LEAST_BITS).next_power_of_two() / 2;
        let bits = bits
            .max(LEAST_BITS)
            .next_multiple_of(octave_start / PRECISIONS_PER_OCTAVE);
        let mut cache = self
            .0
            .refinements
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(ball) = cache.iter().find(|ball| ball.bits == bits) {
            return ball.clone();
        }
        let ball =
            Budget::unlimited(|budget| self.root().clone().refine(self.polynomial(), bits, budget));
        cache.push(ball.clone());
        ball
    }

    /// The trace of an algebraic integer.
    pub(crate) fn trace(&self, a: &Element) -> IBig {
        let sum: IBig = a
            .numerators()
            .iter()
            .zip(&self.0.traces)
            .map(|(c, t)| c * t)
            .sum();
        sum / a.denominator()
    }

    /// a·b, at the expense of `budget`.
    pub(crate) fn mul_within(
        &self,
        a: &Element,
        b: &Element,
        budget: &mut Budget,
    ) -> Result<Element, Error> {
        let terms = |x: &Element| x.numerators().iter().filter(|c| !c.is_zero()).count();
        let (n, size) = (self.degree(), a.bit_size() + b.bit_size());
        budget.products(terms(a) * terms(b) + 4 * n, a.bit_size(), b.bit_size())?;
        if !a.is_rational() && !b.is_rational() {
            let growth = n * polynomial::root_bits(self.polynomial());
            budget.products(
                n * n,
                size + growth,
                polynomial::height_bits(self.polynomial()),
            )?;
        }
        if !a.denominator().is_one() || !b.denominator().is_one() {
            budget.products(2 * (n + PRODUCTS_PER_GCD), size, size)?;
        }
        Ok(self.mul(a, b))
    }

    /// The inverse of a non-zero element: c₀ + c₁b + c₂b² + … = 0 gives 1/b = −(c₁ + c₂b + …)/c₀.
    pub(crate) fn inv_within(&self, a: &Element, budget: &mut Budget) -> Result<Element, Error> {
        let Relation { monic, powers } = self.relation(&a.cleared(), budget)?;
        let size = polynomial::height_bits(&monic);
        budget.products(self.degree() * (2 + PRODUCTS_PER_GCD), size, size)?;
        let factor = -monic[0].signum() * a.denominator();
        let cofactor = self.combination(&monic[1..], &powers, budget)?;
        let numerators = cofactor.numerators().iter().map(|c| c * &factor);
        Ok(self.element(numerators, (&monic[0]).unsigned_abs()))
    }

    /// The minimal polynomial of the algebraic integer a. Its degree divides the field's.
    pub(crate) fn relation(&self, a: &Element, budget: &mut Budget) -> Result<Relation, Error> {
        let n = self.degree();
        let (mut powers, mut traces) = (vec![self.one()], vec![IBig::from(n)]);
        for degree in 1..=n {
            powers.push(self.mul_within(&powers[degree - 1], a, budget)?);
            traces.push(self.trace(&powers[degree]));
            if n.is_multiple_of(degree) {
                // If this is the degree of a, each conjugate occurs n / degree times in a trace.
                let sums: Vec<IBig> = traces.iter().map(|trace| trace / (n / degree)).collect();
                if let Some(monic) = polynomial::from_power_sums(&sums)
                    && (degree == n || self.combination(&monic, &powers, budget)?.is_zero())
                {
                    return Ok(Relation { monic, powers });
                }
            }
        }
        unreachable!("an algebraic integer has an integral characteristic polynomial")
    }

    /// Σ weight · term.
    pub(crate) fn combination(
        &self,
        weights: &[IBig],
        terms: &[Element],
        budget: &mut Budget,
    ) -> Result<Element, Error> {
        let mut sum = self.zero();
        for (weight, term) in weights.iter().zip(terms).filter(|(w, _)| !w.is_zero()) {
            sum = &sum + &self.mul_within(&self.integer(weight.clone()), term, budget)?;
        }
        Ok(sum)
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field")
            .field("polynomial", &self.polynomial())
            .field("generator", &self.approximate(&self.generator()))
            .finish()
    }
}
