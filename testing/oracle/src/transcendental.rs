//! A rational multiple θ of π or e, and integer polynomials in it, enclosed to any precision.
//!
//! π comes from Machin's formula, term by term, and e from its continued fraction.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use crate::ball::Ball;
use crate::limits::{LEVELS, POLYNOMIAL_BLOCK};
use crate::root::precision;

/// These bits hold the errors of all the terms of a series.
const SERIES_GUARD_BITS: i64 = 64;

/// A transcendental constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    /// π.
    Pi,
    /// e.
    E,
}

#[derive(Debug)]
pub struct Transcendental {
    constant: Constant,
    numerator: BigInt,
    denominator: BigInt,
    /// θ⁰ to θ^[`POLYNOMIAL_BLOCK`] at each level of precision, all with one exponent.
    powers: [OnceLock<Vec<Ball>>; LEVELS],
}

impl Constant {
    /// The constant times 2^`bits`, within 2.
    fn fixed(self, bits: i64) -> BigInt {
        match self {
            Constant::Pi => {
                let working = bits + SERIES_GUARD_BITS;
                (inverse_tangent(5, working) * 16 - inverse_tangent(239, working) * 4)
                    >> SERIES_GUARD_BITS
            }
            Constant::E => {
                // e is [2; 1, 2, 1, 1, 4, 1, 1, 6, …], and a convergent p/q is within 1/q².
                let (mut p, mut q) = ([BigInt::one(), 2.into()], [BigInt::ZERO, BigInt::one()]);
                let quotients = (1_u64..).flat_map(|k| [1, 2 * k, 1]);
                for quotient in quotients {
                    if 2 * (q[1].bits() as i64 - 1) >= bits {
                        break;
                    }
                    for pair in [&mut p, &mut q] {
                        pair[0] += &pair[1] * quotient;
                        pair.swap(0, 1);
                    }
                }
                (&p[1] << bits) / &q[1]
            }
        }
    }

    /// The constant times 10^`places`, rounded down, as decimal numerals.
    ///
    /// ```
    /// assert_eq!(numsys_oracle::Constant::Pi.numerals(4), "31415");
    /// ```
    pub fn numerals(self, places: u32) -> String {
        let scale = BigInt::from(10).pow(places);
        let decide = |level| {
            let bits = scale.bits() as i64 + precision(level);
            let value = self.fixed(bits);
            let [low, high]: [BigInt; 2] = [-2, 2].map(|error| ((&value + error) * &scale) >> bits);
            (low == high).then(|| low.to_string())
        };
        (0..LEVELS).find_map(decide).expect("it is irrational")
    }
}

/// arctan(1/`n`) times 2^`bits`, within 2 for each term and 2 for the alternating rest.
fn inverse_tangent(n: u32, bits: i64) -> BigInt {
    let (mut power, mut sum) = ((BigInt::one() << bits) / n, BigInt::ZERO);
    for odd in (1_u64..).step_by(2) {
        if power.is_zero() {
            break;
        }
        let term = &power / odd;
        sum += if odd % 4 == 1 { term } else { -term };
        power /= n * n;
    }
    sum
}

impl Transcendental {
    /// `denominator` is not 0.
    pub fn new(constant: Constant, numerator: BigInt, denominator: BigInt) -> Self {
        Transcendental {
            constant,
            numerator,
            denominator,
            powers: std::array::from_fn(|_| OnceLock::new()),
        }
    }

    fn powers(&self, level: usize) -> &[Ball] {
        self.powers[level].get_or_init(|| {
            let bits = precision(level);
            // The numerator's bits are spare, so the product errs by 2, and the two roundings by 2 more.
            let spare = self.numerator.bits() as i64;
            let value =
                (self.constant.fixed(bits + spare) * &self.numerator / &self.denominator) >> spare;
            let theta = Ball::fixed(value, bits).with_radius(2 - bits);
            let one = Ball::fixed(BigInt::one() << bits, bits);
            let next = |power: &Ball| Some(power.mul(&theta, bits).at(-bits));
            std::iter::successors(Some(one), next)
                .take(POLYNOMIAL_BLOCK + 1)
                .collect()
        })
    }

    /// The value of a polynomial at θ, constant term first.
    pub fn enclose(&self, coefficients: &[BigInt], level: usize) -> Ball {
        let (powers, bits) = (self.powers(level), precision(level));
        let blocks = coefficients.chunks(POLYNOMIAL_BLOCK).rev();
        blocks.fold(Ball::default(), |sum, block| {
            sum.mul(&powers[POLYNOMIAL_BLOCK], bits)
                .add(&Ball::combination(block, powers), bits)
        })
    }

    /// The level at which a polynomial of this length is likely to show a value of about 1.
    pub fn likely_level(&self, length: usize) -> usize {
        let bits = length as f64 * self.powers(0)[1].to_complex().re.abs().log2();
        (0..LEVELS)
            .find(|&level| (precision(level) - precision(0)) as f64 >= bits)
            .unwrap_or(0)
    }
}

/// The product of two long polynomials in machine words, if their coefficients are that small.
pub fn product_in_words(a: &[BigInt], b: &[BigInt]) -> Option<Vec<BigInt>> {
    let narrow = |c: &BigInt| c.to_i32().map(i64::from);
    let [a, b] = [a, b].map(|list| list.iter().map(narrow).collect::<Option<Vec<i64>>>());
    let (a, b) = (a?, b?);
    let mut product = vec![0_i128; a.len() + b.len()];
    for (i, &a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        for (sum, &b) in product[i..].iter_mut().zip(&b) {
            *sum += i128::from(a * b);
        }
    }
    Some(product.into_iter().map(BigInt::from).collect())
}
