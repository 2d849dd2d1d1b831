//! Exact arithmetic in Q(θ), with its work counted.
//!
//! Elements are kept in lowest terms, so equal values have equal coordinates. For degree n, a
//! product takes O(n²) products of integers, and an inverse O(n³).

use alloc::vec::Vec;
use core::cell::Cell;

use dashu_int::ops::{BitTest, Gcd, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use numsys_plan::{Coordinates, Notation, Text};

use super::{MAX_BITS, MAX_WORK, SpellingError};

pub(super) type Exact<T> = Result<T, SpellingError>;

/// The work of an operation on integers beyond that on their words.
const OVERHEAD: u64 = 40;

/// (n₀ + n₁θ + n₂θ² + …)/d, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Element {
    /// n₀, n₁, …: as many as the field's degree.
    pub numerators: Vec<IBig>,
    /// d, which is positive.
    pub denominator: IBig,
}

impl Element {
    /// A value of a [`Notation`].
    pub fn read(coordinates: &Coordinates) -> Exact<Element> {
        Ok(Element {
            numerators: (coordinates.numerators.iter().map(integer)).collect::<Exact<_>>()?,
            denominator: integer(&coordinates.denominator)?,
        })
    }

    pub fn is_zero(&self) -> bool {
        self.numerators.iter().all(IBig::is_zero)
    }

    /// The numerator and denominator, if it is rational.
    pub fn as_rational(&self) -> Option<(&IBig, &IBig)> {
        let (constant, rest) = self.numerators.split_first()?;
        (rest.iter().all(IBig::is_zero)).then_some((constant, &self.denominator))
    }

    pub fn negated(&self) -> Element {
        Element {
            numerators: self.numerators.iter().map(|n| -n).collect(),
            denominator: self.denominator.clone(),
        }
    }
}

fn integer(decimal: &Text) -> Exact<IBig> {
    decimal.parse().map_err(|_| SpellingError::DamagedNotation)
}

pub(super) struct Field {
    /// The minimal polynomial of θ without its leading term, the constant term first.
    lower: Vec<IBig>,
    leading: IBig,
    work_left: Cell<u64>,
}

impl Field {
    pub fn new(notation: &Notation) -> Exact<Field> {
        let mut lower = (notation.polynomial.iter().map(integer)).collect::<Exact<Vec<_>>>()?;
        let leading = lower.pop().filter(|_| !lower.is_empty());
        Ok(Field {
            leading: leading.ok_or(SpellingError::DamagedNotation)?,
            lower,
            work_left: Cell::new(MAX_WORK),
        })
    }

    fn degree(&self) -> usize {
        self.lower.len()
    }

    /// [`Element::read`], for an element to compute with.
    pub fn read(&self, coordinates: &Coordinates) -> Exact<Element> {
        let element = Element::read(coordinates)?;
        if element.numerators.len() != self.degree() {
            return Err(SpellingError::DamagedNotation);
        }
        self.reduced(element.numerators, element.denominator)
    }

    pub fn integer(&self, value: IBig) -> Element {
        self.monomial(value, 0)
    }

    fn monomial(&self, coefficient: IBig, power: usize) -> Element {
        let mut numerators = alloc::vec![IBig::ZERO; self.degree()];
        numerators[power] = coefficient;
        Element {
            numerators,
            denominator: IBig::ONE,
        }
    }

    /// Counts `products` of `a` and `b`. Sizes are in bits, so the count is the same on every target.
    fn spend(&self, a: &IBig, b: &IBig, products: u64) -> Exact<()> {
        let words = |n: &IBig| n.unsigned_abs().bit_len() as u64 / 64 + 1;
        let work = products * (words(a) * words(b) + OVERHEAD);
        let left = self.work_left.get().checked_sub(work);
        self.work_left.set(left.ok_or(SpellingError::TooLarge)?);
        Ok(())
    }

    pub fn times(&self, a: &IBig, b: &IBig) -> Exact<IBig> {
        self.spend(a, b, 1)?;
        Ok(a * b)
    }

    /// The root of `square`, if that is the square of an integer.
    pub fn integer_root(&self, square: &IBig) -> Exact<Option<IBig>> {
        self.spend(square, square, 1)?;
        let parts = UBig::try_from(square.clone()).map(|square| square.sqrt_rem());
        Ok((parts.ok()).and_then(|(root, rest)| rest.is_zero().then(|| root.into())))
    }

    fn reduced(&self, mut numerators: Vec<IBig>, mut denominator: IBig) -> Exact<Element> {
        if denominator.is_zero() {
            return Err(SpellingError::DivisionByZero);
        }
        let mut common = IBig::from((&denominator).unsigned_abs());
        for numerator in &numerators {
            self.spend(&common, numerator, 4)?;
            common = (&common).gcd(numerator).into();
        }
        common *= denominator.signum();
        for part in numerators.iter_mut().chain([&mut denominator]) {
            *part /= &common;
            if (&*part).unsigned_abs().bit_len() > MAX_BITS {
                return Err(SpellingError::TooLarge);
            }
        }
        Ok(Element {
            numerators,
            denominator,
        })
    }

    /// `a`·`numerator`/`denominator`.
    pub fn scale(&self, a: &Element, numerator: &IBig, denominator: &IBig) -> Exact<Element> {
        let numerators = a.numerators.iter().map(|n| self.times(n, numerator));
        let denominator = self.times(&a.denominator, denominator)?;
        self.reduced(numerators.collect::<Exact<_>>()?, denominator)
    }

    pub fn add(&self, a: &Element, b: &Element) -> Exact<Element> {
        let sums = (a.numerators.iter().zip(&b.numerators))
            .map(|(m, n)| Ok(self.times(m, &b.denominator)? + self.times(n, &a.denominator)?));
        let denominator = self.times(&a.denominator, &b.denominator)?;
        self.reduced(sums.collect::<Exact<_>>()?, denominator)
    }

    pub fn multiply(&self, a: &Element, b: &Element) -> Exact<Element> {
        let mut product = alloc::vec![IBig::ZERO; 2 * self.degree() - 1];
        for (j, m) in a
            .numerators
            .iter()
            .enumerate()
            .filter(|(_, m)| !m.is_zero())
        {
            for (sum, n) in product[j..].iter_mut().zip(&b.numerators) {
                *sum += self.times(m, n)?;
            }
        }
        let mut denominator = self.times(&a.denominator, &b.denominator)?;
        while product.len() > self.degree() {
            let Some(top) = product.pop().filter(|top| !top.is_zero()) else {
                continue;
            };
            if !self.leading.is_one() {
                for part in product.iter_mut().chain([&mut denominator]) {
                    *part = self.times(part, &self.leading)?;
                }
            }
            for (part, coefficient) in product.iter_mut().rev().zip(self.lower.iter().rev()) {
                *part -= self.times(&top, coefficient)?;
            }
        }
        self.reduced(product, denominator)
    }

    /// Gaussian elimination on the pairs (a·θᵏ, θᵏ), until one pair has a rational first member.
    pub fn invert(&self, a: &Element) -> Exact<Element> {
        let mut pair = (a.clone(), self.integer(IBig::ONE));
        let mut pivots: Vec<(usize, (Element, Element))> = Vec::new();
        for power in 1..=self.degree() {
            for (column, pivot) in &pivots {
                let m = -self.times(&pair.0.numerators[*column], &pivot.0.denominator)?;
                let n = self.times(&pivot.0.numerators[*column], &pair.0.denominator)?;
                pair.0 = self.add(&pair.0, &self.scale(&pivot.0, &m, &n)?)?;
                pair.1 = self.add(&pair.1, &self.scale(&pivot.1, &m, &n)?)?;
            }
            let last = pair.0.numerators.iter().rposition(|n| !n.is_zero());
            let Some(column @ 1..) = last else { break };
            let factor = self.monomial(IBig::ONE, power.min(self.degree() - 1));
            let next = (self.multiply(a, &factor)?, factor);
            pivots.push((column, core::mem::replace(&mut pair, next)));
        }
        let (numerator, denominator) =
            pair.0.as_rational().ok_or(SpellingError::DamagedNotation)?;
        self.scale(&pair.1, denominator, numerator)
    }

    /// `a`/`b` as a numerator and a denominator of any sign, if it is rational.
    pub fn ratio(&self, a: &Element, b: &Element) -> Exact<Option<(IBig, IBig)>> {
        let Some(column) = b.numerators.iter().position(|n| !n.is_zero()) else {
            return Ok(None);
        };
        let m = self.times(&a.numerators[column], &b.denominator)?;
        let n = self.times(&b.numerators[column], &a.denominator)?;
        Ok((self.scale(b, &m, &n)? == *a).then_some((m, n)))
    }
}
