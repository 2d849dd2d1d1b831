//! Exact values in which π and e may stand: quotients of polynomials in the two, whose coefficients are
//! algebraic numbers in either reader's own arithmetic.
//!
//! Terms that cancel are dropped, and a quotient is divided out if it can be. So a value that is a
//! polynomial in π and 1/π always shows as one, and so does one that is algebraic.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;

use crate::{List, Transcendental};

/// The most terms in a numerator or a denominator.
pub const MAX_FORMULA_TERMS: usize = 256;
/// The largest magnitude of an exponent of π or of e.
pub const MAX_FORMULA_EXPONENT: u32 = 4096;

/// An exact value, with algebraic numbers of the type `C`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula<C: Clone + 'static> {
    /// It is free of π and e.
    Algebraic(C),
    /// It is not.
    Transcendental(Ratio<C>),
}

/// One sum over another. Each has its terms by descending exponents, and none that is 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio<C: Clone + 'static> {
    /// At least one term.
    pub numerator: List<Monomial<C>>,
    /// No term stands for 1. Otherwise there are several, and the first has the coefficient 1.
    pub denominator: List<Monomial<C>>,
}

/// `coefficient` times a power of each constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monomial<C> {
    /// An algebraic number.
    pub coefficient: C,
    /// Those of π and of e.
    pub exponents: [i32; 2],
}

/// A reader's arithmetic on algebraic numbers.
pub trait Coefficients {
    /// An algebraic number.
    type Value: Clone + 'static;
    /// Why there is no result.
    type Error;

    /// 1.
    fn one(&self) -> Self::Value;
    /// Whether `a` is plainly 0.
    fn is_zero(&self, a: &Self::Value) -> bool;
    /// −a.
    fn negated(&self, a: &Self::Value) -> Self::Value;
    /// a + b.
    fn add(&mut self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value, Self::Error>;
    /// a·b.
    fn multiply(&mut self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value, Self::Error>;
    /// 1/a.
    fn invert(&mut self, a: &Self::Value) -> Result<Self::Value, Self::Error>;
    /// The error past [`MAX_FORMULA_TERMS`] or [`MAX_FORMULA_EXPONENT`].
    fn too_large(&self) -> Self::Error;
}

/// The coefficient at each pair of exponents that has one.
type Polynomial<C> = BTreeMap<[i32; 2], C>;
type Outcome<R> = Result<Formula<<R as Coefficients>::Value>, <R as Coefficients>::Error>;

impl<C> Monomial<C> {
    /// Each constant whose exponent is not 0, with that exponent.
    pub fn powers(&self) -> impl Iterator<Item = (Transcendental, i32)> {
        let powers = [Transcendental::Pi, Transcendental::E]
            .into_iter()
            .zip(self.exponents);
        powers.filter(|&(_, exponent)| exponent != 0)
    }

    /// The exponent of `constant`, if the other constant has none.
    pub fn exponent_of_only(&self, constant: Transcendental) -> Option<i32> {
        let at = constant as usize;
        (self.exponents[1 - at] == 0).then_some(self.exponents[at])
    }
}

impl<C: Clone> From<C> for Formula<C> {
    fn from(value: C) -> Self {
        Formula::Algebraic(value)
    }
}

impl<C: Clone> Formula<C> {
    /// `coefficient`·`constant`^`exponent`, where neither number is 0.
    pub fn monomial(coefficient: C, constant: Transcendental, exponent: i32) -> Self {
        let mut exponents = [0; 2];
        exponents[constant as usize] = exponent;
        Formula::Transcendental(Ratio {
            numerator: vec![Monomial {
                coefficient,
                exponents,
            }]
            .into(),
            denominator: List::Borrowed(&[]),
        })
    }

    /// The value, unless π or e remains in it.
    pub fn as_algebraic(&self) -> Option<&C> {
        match self {
            Formula::Algebraic(value) => Some(value),
            Formula::Transcendental(_) => None,
        }
    }

    /// The c for which the value is c·`constant`, if there is one other than 0.
    pub fn as_multiple_of(&self, constant: Transcendental) -> Option<&C> {
        match self {
            Formula::Transcendental(ratio) => match (&*ratio.numerator, &*ratio.denominator) {
                ([term], []) if term.exponent_of_only(constant) == Some(1) => {
                    Some(&term.coefficient)
                }
                _ => None,
            },
            Formula::Algebraic(_) => None,
        }
    }

    /// The same value, with each coefficient in another form.
    pub fn map<D: Clone>(&self, change: impl Fn(&C) -> D) -> Formula<D> {
        let Ok(changed) = self.try_map(|value| Ok::<_, Infallible>(change(value)));
        changed
    }

    /// The same, up to the first error.
    pub fn try_map<D: Clone, E>(
        &self,
        change: impl Fn(&C) -> Result<D, E>,
    ) -> Result<Formula<D>, E> {
        let term = |term: &Monomial<C>| {
            Ok(Monomial {
                coefficient: change(&term.coefficient)?,
                exponents: term.exponents,
            })
        };
        Ok(match self {
            Formula::Algebraic(value) => Formula::Algebraic(change(value)?),
            Formula::Transcendental(ratio) => Formula::Transcendental(Ratio {
                numerator: ratio.numerator.iter().map(term).collect::<Result<_, E>>()?,
                denominator: ratio
                    .denominator
                    .iter()
                    .map(term)
                    .collect::<Result<_, E>>()?,
            }),
        })
    }

    /// The value with the other sign.
    pub fn negated<R: Coefficients<Value = C>>(mut self, ring: &R) -> Self {
        match &mut self {
            Formula::Algebraic(value) => *value = ring.negated(value),
            Formula::Transcendental(ratio) => {
                for term in ratio.numerator.to_mut() {
                    term.coefficient = ring.negated(&term.coefficient);
                }
            }
        }
        self
    }

    /// The sum.
    pub fn plus<R: Coefficients<Value = C>>(&self, other: &Self, ring: &mut R) -> Outcome<R> {
        if let (Formula::Algebraic(a), Formula::Algebraic(b)) = (self, other) {
            return ring.add(a, b).map(Formula::Algebraic);
        }
        let ([a, b], [c, d]) = (self.polynomials(ring), other.polynomials(ring));
        let mut numerator = product(&a, &d, ring)?;
        add_product(&mut numerator, &c, &b, ring)?;
        Formula::quotient(numerator, product(&b, &d, ring)?, ring)
    }

    /// The product.
    pub fn times<R: Coefficients<Value = C>>(&self, other: &Self, ring: &mut R) -> Outcome<R> {
        if let (Formula::Algebraic(a), Formula::Algebraic(b)) = (self, other) {
            return ring.multiply(a, b).map(Formula::Algebraic);
        }
        let ([a, b], [c, d]) = (self.polynomials(ring), other.polynomials(ring));
        Formula::quotient(product(&a, &c, ring)?, product(&b, &d, ring)?, ring)
    }

    /// The reciprocal.
    pub fn inverse<R: Coefficients<Value = C>>(&self, ring: &mut R) -> Outcome<R> {
        if let Formula::Algebraic(a) = self {
            return ring.invert(a).map(Formula::Algebraic);
        }
        let [numerator, denominator] = self.polynomials(ring);
        Formula::quotient(denominator, numerator, ring)
    }

    /// A power, with 0⁰ = 1.
    pub fn raised<R: Coefficients<Value = C>>(&self, exponent: u64, ring: &mut R) -> Outcome<R> {
        let mut power = Formula::Algebraic(ring.one());
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.times(&power, ring)?;
            if exponent >> bit & 1 == 1 {
                power = power.times(self, ring)?;
            }
        }
        Ok(power)
    }

    /// The numerator and the denominator.
    fn polynomials<R: Coefficients<Value = C>>(&self, ring: &R) -> [Polynomial<C>; 2] {
        let constant = |value: C| Polynomial::from([([0, 0], value)]);
        let sum = |terms: &[Monomial<C>]| match terms {
            [] => constant(ring.one()),
            _ => (terms
                .iter()
                .map(|term| (term.exponents, term.coefficient.clone())))
            .collect(),
        };
        match self {
            Formula::Algebraic(value) => [constant(value.clone()), sum(&[])],
            Formula::Transcendental(ratio) => [sum(&ratio.numerator), sum(&ratio.denominator)],
        }
    }

    fn quotient<R: Coefficients<Value = C>>(
        numerator: Polynomial<C>,
        denominator: Polynomial<C>,
        ring: &mut R,
    ) -> Outcome<R> {
        let zero = |ring: &mut R| ring.add(&ring.one(), &ring.negated(&ring.one()));
        let scale = match denominator.last_key_value() {
            Some((exponents, leading)) => [(exponents.map(|n| -n), ring.invert(leading)?)].into(),
            None => {
                return zero(ring)
                    .and_then(|zero| ring.invert(&zero))
                    .map(Formula::Algebraic);
            }
        };
        let mut numerator = product(&numerator, &scale, ring)?;
        let mut denominator = product(&denominator, &scale, ring)?;
        if numerator.is_empty() {
            return zero(ring).map(Formula::Algebraic);
        }
        if denominator.len() == 1 {
            denominator.clear();
        } else if let Some(quotient) = divided(&numerator, &denominator, ring)? {
            (numerator, denominator) = (quotient, Polynomial::new());
        }
        let mut exponents = numerator.keys().chain(denominator.keys()).flatten();
        if exponents.any(|exponent| exponent.unsigned_abs() > MAX_FORMULA_EXPONENT) {
            return Err(ring.too_large());
        }
        if let (Some(value), 1, 0) = (numerator.get(&[0, 0]), numerator.len(), denominator.len()) {
            return Ok(Formula::Algebraic(value.clone()));
        }
        let terms = |sum: Polynomial<C>| {
            let term = |(exponents, coefficient)| Monomial {
                coefficient,
                exponents,
            };
            sum.into_iter().rev().map(term).collect::<Vec<_>>().into()
        };
        Ok(Formula::Transcendental(Ratio {
            numerator: terms(numerator),
            denominator: terms(denominator),
        }))
    }
}

fn product<R: Coefficients>(
    a: &Polynomial<R::Value>,
    b: &Polynomial<R::Value>,
    ring: &mut R,
) -> Result<Polynomial<R::Value>, R::Error> {
    let mut sum = Polynomial::new();
    add_product(&mut sum, a, b, ring)?;
    Ok(sum)
}

fn add_product<R: Coefficients>(
    sum: &mut Polynomial<R::Value>,
    a: &Polynomial<R::Value>,
    b: &Polynomial<R::Value>,
    ring: &mut R,
) -> Result<(), R::Error> {
    for (left, a) in a {
        for (right, b) in b {
            let exponents = [left[0] + right[0], left[1] + right[1]];
            let mut term = ring.multiply(a, b)?;
            if let Entry::Occupied(known) = sum.entry(exponents) {
                term = ring.add(&known.remove(), &term)?;
            }
            if !ring.is_zero(&term) {
                sum.insert(exponents, term);
            }
        }
        if sum.len() > MAX_FORMULA_TERMS {
            return Err(ring.too_large());
        }
    }
    Ok(())
}

/// The quotient by long division, if it leaves nothing and is within the limit on terms. The leading
/// term of `divisor` is 1.
fn divided<R: Coefficients>(
    dividend: &Polynomial<R::Value>,
    divisor: &Polynomial<R::Value>,
    ring: &mut R,
) -> Result<Option<Polynomial<R::Value>>, R::Error> {
    // In a product, the least exponents of each constant add up.
    let least = |sum: &Polynomial<R::Value>, at: usize| sum.keys().map(|key| key[at]).min();
    let floor = [0, 1].map(|at| least(dividend, at).unwrap_or(0) - least(divisor, at).unwrap_or(0));
    let mut others = divisor.clone();
    others.pop_last();
    let (mut rest, mut quotient) = (dividend.clone(), Polynomial::new());
    while let Some((exponents, leading)) = rest.pop_last() {
        let is_too_long = quotient.len().max(rest.len() + others.len()) >= MAX_FORMULA_TERMS;
        if is_too_long || exponents[0] < floor[0] || exponents[1] < floor[1] {
            return Ok(None);
        }
        let opposite = [(exponents, ring.negated(&leading))].into();
        add_product(&mut rest, &opposite, &others, ring)?;
        quotient.insert(exponents, leading);
    }
    Ok(Some(quotient))
}
