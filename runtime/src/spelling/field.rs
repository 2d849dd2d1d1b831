//! Exact arithmetic in Q(θ), with its work counted.
//!
//! Elements are kept in lowest terms, so equal values have equal coordinates. For degree n, a
//! product takes O(n²) products of integers, and an inverse O(n³).

use alloc::vec::Vec;
use core::cell::Cell;

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use numsys_plan::Notation;

use super::real_root::floor_root;
use super::{MAX_BITS, MAX_WORK, SpellingError};
use crate::big::{Fraction, Order, integer};

pub(super) type Exact<T> = Result<T, SpellingError>;

/// The work of an operation on integers beyond that on their words.
const OVERHEAD: u64 = 40;

impl Fraction {
    /// Whether two elements that are in lowest terms are equal.
    pub(crate) fn has_coordinates_of(&self, other: &Fraction) -> bool {
        self.numerator == other.numerator && self.denominator == other.denominator
    }

    /// The numerator and denominator, if it is rational.
    pub(super) fn as_rational(&self) -> Option<(&IBig, &IBig)> {
        let (constant, rest) = self.numerator.0.split_first()?;
        (rest.iter().all(IBig::is_zero)).then_some((constant, &self.denominator))
    }

    pub(crate) fn opposite(&self) -> Fraction {
        Fraction {
            numerator: self.numerator.map(|n| -n),
            denominator: self.denominator.clone(),
        }
    }
}

/// The field of a notation, and the work that one text may still do in it.
pub(super) struct Field {
    /// θ's monic polynomial: the constant term first, and the leading 1 left out.
    polynomial: Vec<IBig>,
    work_left: Cell<u64>,
}

/// An element a·`multiplier`, on the way to one that is rational.
struct Multiple {
    product: Fraction,
    multiplier: Fraction,
}

impl Field {
    pub fn new(notation: &Notation) -> Field {
        let lower = &notation.polynomial[..notation.polynomial.len() - 1];
        Field {
            polynomial: lower.iter().map(|text| integer(text)).collect(),
            work_left: Cell::new(MAX_WORK),
        }
    }

    fn degree(&self) -> usize {
        self.polynomial.len()
    }

    /// The ring Z[θ], whose products are not counted.
    pub fn order(&self) -> Order {
        Order {
            polynomial: self.polynomial.clone(),
        }
    }

    pub fn integer(&self, value: IBig) -> Fraction {
        self.monomial(value, 0)
    }

    fn monomial(&self, coefficient: IBig, power: usize) -> Fraction {
        let mut numerators = alloc::vec![IBig::ZERO; self.degree()];
        numerators[power] = coefficient;
        Fraction {
            numerator: numerators.into_iter().collect(),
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

    /// The root of `radicand`, if that is the power `index` of an integer and is not negative.
    pub fn integer_root(&self, radicand: &IBig, index: u32) -> Exact<Option<IBig>> {
        self.spend(radicand, radicand, u64::from(index - 1))?;
        let Ok(radicand) = UBig::try_from(radicand.clone()) else {
            return Ok(None);
        };
        let root = floor_root(&radicand, index);
        Ok((root.pow(index as usize) == radicand).then(|| root.into()))
    }

    fn reduced(&self, mut numerators: Vec<IBig>, mut denominator: IBig) -> Exact<Fraction> {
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
        Ok(Fraction {
            numerator: numerators.into_iter().collect(),
            denominator,
        })
    }

    /// `a`·`numerator`/`denominator`.
    pub fn scale(&self, a: &Fraction, numerator: &IBig, denominator: &IBig) -> Exact<Fraction> {
        let numerators = a.numerator.0.iter().map(|n| self.times(n, numerator));
        let denominator = self.times(&a.denominator, denominator)?;
        self.reduced(numerators.collect::<Exact<_>>()?, denominator)
    }

    pub fn add(&self, a: &Fraction, b: &Fraction) -> Exact<Fraction> {
        let sums = (a.numerator.0.iter().zip(&b.numerator.0))
            .map(|(m, n)| Ok(self.times(m, &b.denominator)? + self.times(n, &a.denominator)?));
        let denominator = self.times(&a.denominator, &b.denominator)?;
        self.reduced(sums.collect::<Exact<_>>()?, denominator)
    }

    pub fn multiply(&self, a: &Fraction, b: &Fraction) -> Exact<Fraction> {
        let mut product = alloc::vec![IBig::ZERO; 2 * self.degree() - 1];
        let terms = a.numerator.0.iter().enumerate();
        for (power, m) in terms.filter(|(_, m)| !m.is_zero()) {
            for (sum, n) in product[power..].iter_mut().zip(&b.numerator.0) {
                *sum += self.times(m, n)?;
            }
        }
        while product.len() > self.degree() {
            let Some(top) = product.pop().filter(|top| !top.is_zero()) else {
                continue;
            };
            for (part, coefficient) in product.iter_mut().rev().zip(self.polynomial.iter().rev()) {
                *part -= self.times(&top, coefficient)?;
            }
        }
        self.reduced(product, self.times(&a.denominator, &b.denominator)?)
    }

    /// Gaussian elimination on the multiples a·θᵏ, until a combination of them is rational.
    pub fn invert(&self, a: &Fraction) -> Exact<Fraction> {
        let mut row = Multiple {
            product: a.clone(),
            multiplier: self.integer(IBig::ONE),
        };
        // Each row has a column in which all later rows are 0.
        let mut rows: Vec<(usize, Multiple)> = Vec::new();
        loop {
            for (column, pivot) in &rows {
                let (m, n) = self.quotient_at(*column, &row.product, &pivot.product)?;
                let less = |a, b| self.add(a, &self.scale(b, &-&m, &n)?);
                row = Multiple {
                    product: less(&row.product, &pivot.product)?,
                    multiplier: less(&row.multiplier, &pivot.multiplier)?,
                };
            }
            let coordinates = &row.product.numerator.0;
            let Some(column @ 1..) = coordinates.iter().rposition(|n| !n.is_zero()) else {
                return self.scale(&row.multiplier, &row.product.denominator, &coordinates[0]);
            };
            rows.push((column, row));
            let multiplier = self.monomial(IBig::ONE, rows.len());
            row = Multiple {
                product: self.multiply(a, &multiplier)?,
                multiplier,
            };
        }
    }

    /// One coordinate of `a` over the same of `b`, as a numerator and a denominator.
    fn quotient_at(&self, column: usize, a: &Fraction, b: &Fraction) -> Exact<(IBig, IBig)> {
        Ok((
            self.times(&a.numerator.0[column], &b.denominator)?,
            self.times(&b.numerator.0[column], &a.denominator)?,
        ))
    }

    /// `a`/`b` as a numerator and a denominator of any sign, if it is rational.
    pub fn ratio(&self, a: &Fraction, b: &Fraction) -> Exact<Option<(IBig, IBig)>> {
        let Some(column) = b.numerator.0.iter().position(|n| !n.is_zero()) else {
            return Ok(None);
        };
        let (m, n) = self.quotient_at(column, a, b)?;
        let is_multiple = self.scale(b, &m, &n)?.has_coordinates_of(a);
        Ok(is_multiple.then_some((m, n)))
    }
}
