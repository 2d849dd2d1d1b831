//! Sizes in floating point, with no `libm`, so that they are the same on every platform.

use super::Arithmetic;

/// The bits of an `f64` below its exponent's field.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// That field's value for the number 1.
const EXPONENT_BIAS: i64 = 1023;
/// The first guess at a root errs by under 7%, and each step of Newton's method squares the error.
const NEWTON_STEPS: usize = 5;
/// It covers the roundings of A/(|β| − 1): a few of 2^−53, times 101 since |β| is at least 1.01.
const TAIL_MARGIN: f64 = 1e-9;
/// It covers the relative error of a quotient by [`Arithmetic::digit_bits`], which is within 2^−48
/// of a value above 2^−7.
pub(crate) const PLACES_MARGIN: f64 = 1e-12;

/// log₂ of a positive normal number, within 2^−50.
pub(crate) fn log2(value: f64) -> f64 {
    let mut logarithm = ((value.to_bits() >> FRACTION_BITS) as i64 - EXPONENT_BIAS) as f64;
    let mut rest = f64::from_bits(value.to_bits() & ((1 << FRACTION_BITS) - 1) | 1f64.to_bits());
    let mut weight = 1.0;
    for _ in 0..f64::MANTISSA_DIGITS {
        rest *= rest;
        weight /= 2.0;
        if rest >= 2.0 {
            rest /= 2.0;
            logarithm += weight;
        }
    }
    logarithm
}

/// The root of a positive normal number, within a few roundings.
pub(crate) fn sqrt(value: f64) -> f64 {
    let guess = f64::from_bits((value.to_bits() >> 1) + (1f64.to_bits() >> 1));
    (0..NEWTON_STEPS).fold(guess, |root, _| (root + value / root) / 2.0)
}

fn norm(&(re, im): &(f64, f64)) -> f64 {
    re * re + im * im
}

impl Arithmetic<'_> {
    /// log₂|β|, within 2^−48.
    pub fn digit_bits(self) -> f64 {
        log2(norm(&self.plan.base)) / 2.0
    }

    /// A little more than A/(|β| − 1), the most that all later digits add to a digit.
    pub fn tail_bound(self) -> f64 {
        let largest = self.plan.digits.iter().map(norm).fold(0.0, f64::max);
        sqrt(largest) / (sqrt(norm(&self.plan.base)) - 1.0) * (1.0 + TAIL_MARGIN)
    }

    /// A number of digits after which the rest of a string adds less than 2^−`bits` units of the
    /// place before its first digit.
    pub fn digits_for(self, bits: f64) -> f64 {
        let digits = (bits + log2(self.tail_bound())) / self.digit_bits();
        digits + digits.abs() * PLACES_MARGIN + 1.0
    }
}
