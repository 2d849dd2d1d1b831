//! Exact arithmetic on elements of the field. Nothing is reduced unless it says so.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};
use numsys_plan::Coordinates;

use super::{AlgebraicArithmetic, Arithmetic};
use crate::big::{Divisor, Fraction, Vector, integer, power, product};

impl Fraction {
    pub fn read(coordinates: &Coordinates) -> Fraction {
        Fraction {
            numerator: coordinates.numerators.iter().map(|n| integer(n)).collect(),
            denominator: integer(&coordinates.denominator),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The length of the longest numerator, or of the denominator.
    pub fn bits(&self) -> usize {
        self.numerator.bits().max(self.denominator.bit_len())
    }

    pub fn minus(self, other: Fraction) -> Fraction {
        let mut numerator = self.numerator.scaled(&other.denominator);
        numerator -= &other.numerator.scaled(&self.denominator);
        Fraction {
            numerator,
            denominator: product(&self.denominator, &other.denominator),
        }
    }

    /// The numerator over `denominator`, if that is whole.
    pub fn over(&self, denominator: &IBig) -> Option<Vector> {
        let numerator = self.numerator.clone().scaled(denominator);
        divided(numerator, &self.denominator)
    }
}

pub(crate) fn is_negative(integer: &IBig) -> bool {
    *integer < IBig::ZERO
}

/// `vector`/`divisor`, if that is whole.
pub(crate) fn divided(vector: Vector, divisor: &IBig) -> Option<Vector> {
    if divisor.is_one() {
        return Some(vector);
    }
    let divisor = Divisor::new(divisor, vector.bits());
    let quotient = |coordinate: IBig| {
        let (quotient, rest) = divisor.divide(&coordinate);
        rest.is_zero().then_some(quotient)
    };
    vector.0.into_iter().map(quotient).collect()
}

/// In lowest terms. It takes quadratic time.
pub(crate) fn reduced(value: Fraction) -> Fraction {
    let parts = value.numerator.0.iter();
    let common = parts.fold(value.denominator.clone(), |common, n| common.gcd(n).into());
    Fraction {
        numerator: value.numerator.map(|n| n / &common),
        denominator: value.denominator / common,
    }
}

/// The greatest common divisor of integers that are not all 0.
pub(crate) fn common_divisor<'a>(integers: impl IntoIterator<Item = &'a IBig>) -> IBig {
    let nonzero = integers.into_iter().filter(|integer| !integer.is_zero());
    nonzero.fold(IBig::ZERO, |common, integer| common.gcd(integer).into())
}

/// The least common multiple of two positive integers.
pub(crate) fn common_multiple(a: IBig, b: &IBig) -> IBig {
    let common = IBig::from((&a).gcd(b));
    a / common * b
}

impl Arithmetic<'_> {
    /// `denominator` must be positive.
    pub fn rational(self, numerator: IBig, denominator: IBig) -> Fraction {
        Fraction {
            numerator: self.numbers.exact.integer(numerator),
            denominator,
        }
    }

    pub fn product(self, a: &Fraction, b: &Fraction) -> Fraction {
        Fraction {
            numerator: self.numbers.exact.mul(&a.numerator, &b.numerator),
            denominator: product(&a.denominator, &b.denominator),
        }
    }

    /// The index of the digit whose value is `value`, if there is one.
    pub fn index_of(self, value: &Fraction) -> Option<u8> {
        let value = value.over(&self.numbers.digit_denominator)?;
        let mut alphabet = self.numbers.digits.iter();
        Some(alphabet.position(|digit| *digit == value)? as u8)
    }

    /// Whether `digits`, followed by the last `period` of them for ever, have the value 0.
    ///
    /// As integers, the digits less those before the period are (β^`period` − 1) times the value. As a
    /// polynomial in β, that is 0 only if every digit is.
    pub fn is_zero_repeating(self, digits: &[u8], period: usize) -> bool {
        let Some(numbers) = self.numbers.algebraic() else {
            return self.numbers.is_zero_word(digits);
        };
        let [all, before] = [digits, &digits[..digits.len() - period]];
        numbers.word(all).minus(numbers.word(before)).is_zero()
    }
}

impl AlgebraicArithmetic<'_> {
    /// `value`·β^`places`.
    pub fn shifted(self, value: &Fraction, places: usize) -> Fraction {
        self.product(value, &self.numbers.base_power(places))
    }

    /// The same, for `places` of either sign. There must be memory for the result.
    pub fn shifted_exactly(self, value: &Fraction, places: i128) -> Fraction {
        let count = places.unsigned_abs() as usize;
        if places >= 0 {
            return self.shifted(value, count);
        }
        let inverse = self.numbers.inverse;
        let power = Fraction {
            numerator: self.numbers.exact.pow(&inverse.numerator, count),
            denominator: power(&inverse.denominator, count),
        };
        self.product(value, &power)
    }

    /// About the bits by which each place of such a shift lengthens a value.
    pub fn exact_digit_bits(self) -> f64 {
        let denominator = &self.numbers.inverse.denominator * &self.numbers.base.denominator;
        self.digit_bits().max((denominator.bit_len() - 1) as f64)
    }
}
