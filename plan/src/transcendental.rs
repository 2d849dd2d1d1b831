//! π and e, and the powers of their rational multiples, to any precision.
//!
//! The compiler and the runtime both take them from here. Each constant is a series whose terms have
//! a rational ratio, summed exactly by binary splitting, so n bits take O(M(n) log² n) time.

use core::ops::Range;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, SquareRoot};

/// Each term of the Chudnovsky series, but for its linear factor, is below 2^−47 of the one before.
/// With n terms, the rest is then below 2⁷·(n + 1)·2^−47n of the sum. The 47th bit pays for n + 1.
const BITS_PER_TERM_OF_PI: usize = 46;
/// A series' numerator and denominator are within 2^24 of each other, so at this many bits more than
/// the result has, cutting both short changes it by a vanishing part of a unit.
const QUOTIENT_GUARD_BITS: usize = 64;
/// A power n errs by less than 8n times the rounding of one mantissa: 3n from the number that is
/// raised, and 2n from the products.
const POWER_GUARD_BITS: usize = 4;
/// A number is taken to this many bits past a unit, so that it errs by a quarter before it is rounded.
const ROUNDING_GUARD_BITS: i128 = 3;

/// A constant that is a root of no polynomial with algebraic coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transcendental {
    /// π.
    Pi,
    /// e.
    E,
}

/// `constant`·`numerator`/`denominator`, which is not 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiple<Integer = IBig> {
    /// π or e.
    pub constant: Transcendental,
    /// Of either sign.
    pub numerator: Integer,
    /// Positive.
    pub denominator: Integer,
}

/// `mantissa`·2^`exponent`.
#[derive(Clone, Debug)]
pub struct Rounded {
    /// It has the sign.
    pub mantissa: IBig,
    /// Of either sign.
    pub exponent: i128,
}

/// Arithmetic on long integers. The runtime has a faster one than [`Dashu`].
pub trait LongArithmetic: Sized {
    /// a·b.
    fn product(&self, a: &IBig, b: &IBig) -> IBig;

    /// Within less than 1, for a positive `divisor`.
    fn quotient(&self, dividend: &IBig, divisor: &IBig) -> IBig;

    /// √`square` at `bits`, within 2.
    fn square_root(&self, square: &IBig, bits: usize) -> IBig;

    /// As [`Transcendental::fixed`], which this may remember.
    fn constant(&self, constant: Transcendental, bits: usize) -> IBig {
        constant.fixed(bits, self)
    }
}

/// The arithmetic of the crate `dashu`.
#[derive(Clone, Copy, Debug)]
pub struct Dashu;

impl LongArithmetic for Dashu {
    fn product(&self, a: &IBig, b: &IBig) -> IBig {
        a * b
    }

    fn quotient(&self, dividend: &IBig, divisor: &IBig) -> IBig {
        dividend / divisor
    }

    fn square_root(&self, square: &IBig, bits: usize) -> IBig {
        (square << (2 * bits)).sqrt().into()
    }
}

/// Some consecutive terms of a series Σ a(k)·r(1)⋯r(k), where r(k) = p(k)/q(k) and r(0) = 1.
struct Terms {
    /// The product of their p(k).
    numerator: IBig,
    /// The product of their q(k).
    denominator: IBig,
    /// Their sum times `denominator`, as if no ratio came before theirs.
    sum: IBig,
}

impl Transcendental {
    /// Its name in an expression.
    pub fn name(self) -> &'static str {
        match self {
            Transcendental::Pi => "pi",
            Transcendental::E => "e",
        }
    }

    /// The constant at `bits` binary places, within 2.
    ///
    /// e is Σ 1/k!, and π is 426880·√10005 over the series of the Chudnovsky brothers.
    pub fn fixed(self, bits: usize, long: &impl LongArithmetic) -> IBig {
        let all = self.terms(0..self.terms_for(bits), long);
        let excess = (all.sum.bit_len()).saturating_sub(bits + QUOTIENT_GUARD_BITS);
        let (sum, denominator) = (all.sum >> excess, all.denominator >> excess);
        match self {
            Transcendental::E => long.quotient(&(sum << bits), &denominator),
            // The series is above 31 times 426880, so the root's error counts for less than 1/15.
            Transcendental::Pi => {
                let factor = long.square_root(&IBig::from(10_005), bits) * 426_880;
                long.quotient(&long.product(&factor, &denominator), &sum)
            }
        }
    }

    /// After so many terms, the rest changes the constant by less than half a unit at `bits`.
    fn terms_for(self, bits: usize) -> u64 {
        match self {
            Transcendental::Pi => (bits / BITS_PER_TERM_OF_PI + 2) as u64,
            // The terms from the nth on add up to less than 2/n!.
            Transcendental::E => {
                let (mut count, mut factorial_bits) = (1_u64, 0);
                while factorial_bits < bits + 2 {
                    count += 1;
                    factorial_bits += count.ilog2() as usize;
                }
                count
            }
        }
    }

    fn term(self, k: u64) -> Terms {
        let (numerator, denominator) = match self {
            _ if k == 0 => (IBig::ONE, IBig::ONE),
            Transcendental::E => (IBig::ONE, k.into()),
            Transcendental::Pi => (
                -IBig::from(6 * k - 5) * (2 * k - 1) * (6 * k - 1),
                IBig::from(k).pow(3) * (640_320_u64.pow(3) / 24),
            ),
        };
        let weight = match self {
            Transcendental::E => IBig::ONE,
            Transcendental::Pi => IBig::from(k) * 545_140_134 + 13_591_409,
        };
        Terms {
            sum: weight * &numerator,
            numerator,
            denominator,
        }
    }

    fn terms(self, range: Range<u64>, long: &impl LongArithmetic) -> Terms {
        let middle = range.start.midpoint(range.end);
        if middle == range.start {
            return self.term(middle);
        }
        let first = self.terms(range.start..middle, long);
        let second = self.terms(middle..range.end, long);
        Terms {
            sum: long.product(&first.sum, &second.denominator)
                + long.product(&first.numerator, &second.sum),
            numerator: long.product(&first.numerator, &second.numerator),
            denominator: long.product(&first.denominator, &second.denominator),
        }
    }
}

impl From<Transcendental> for Multiple {
    fn from(constant: Transcendental) -> Multiple {
        Multiple {
            constant,
            numerator: IBig::ONE,
            denominator: IBig::ONE,
        }
    }
}

impl Multiple {
    /// Its power `exponent`, within 2^−`precision` of its modulus.
    pub fn power(&self, exponent: i128, precision: usize, long: &impl LongArithmetic) -> Rounded {
        let count = exponent.unsigned_abs();
        let Some(steps) = count.checked_ilog2() else {
            return Rounded {
                mantissa: IBig::ONE,
                exponent: 0,
            };
        };
        let working = precision + steps as usize + 1 + POWER_GUARD_BITS;
        let mut top = long.constant(self.constant, working) * (&self.numerator).abs();
        let mut bottom = &self.denominator << working;
        if exponent < 0 {
            (top, bottom) = (bottom, top);
        }
        let shift = (working + 1 + bottom.bit_len()).saturating_sub(top.bit_len());
        let factor = Rounded {
            mantissa: long.quotient(&(top << shift), &bottom) * self.numerator.signum(),
            exponent: -(shift as i128),
        };
        let times = |a: &Rounded, b: &Rounded| {
            let product = long.product(&a.mantissa, &b.mantissa);
            let excess = product.bit_len().saturating_sub(working + 1);
            Rounded {
                mantissa: product >> excess,
                exponent: a.exponent + b.exponent + excess as i128,
            }
        };
        (0..steps).rev().fold(factor.clone(), |power, step| {
            let square = times(&power, &power);
            match count >> step & 1 {
                1 => times(&square, &factor),
                _ => square,
            }
        })
    }

    /// The same power at `bits` binary places, within 1.
    pub fn fixed_power(&self, exponent: i64, bits: usize, long: &impl LongArithmetic) -> IBig {
        // This is within half of the power, which is then below 2^(`magnitude` + 1).
        let rough = self.power(exponent.into(), 1, long);
        let magnitude = rough.exponent + rough.mantissa.bit_len() as i128;
        let Ok(precision) = usize::try_from(magnitude + bits as i128 + ROUNDING_GUARD_BITS) else {
            return IBig::ZERO;
        };
        let Rounded { mantissa, exponent } = self.power(exponent.into(), precision, long);
        let to_halves = exponent + bits as i128 + 1;
        let halves = match usize::try_from(to_halves) {
            Ok(places) => mantissa << places,
            Err(_) => mantissa >> to_halves.unsigned_abs() as usize,
        };
        (halves + IBig::ONE) >> 1
    }
}
