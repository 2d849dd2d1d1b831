//! A residual W that is known only approximately, with a bound on its error.

use crate::big::Vector;
use crate::value::{Arithmetic, Float, PLACES_MARGIN, Word};

/// The fraction bits that are held beyond the accuracy. W is below 2⁴⁰, a frame's skew is below 2²⁰,
/// and the errors of all steps add up to at most 101 times that of the first, since |β| ≥ 1.01. So all
/// the roundings together are far below the error that W starts with.
const GUARD_BITS: usize = 96;

pub(super) struct Estimate {
    /// In the frame's coordinates, at [`bits`](Self::bits).
    pub value: Vector,
    /// The error's modulus is at most 2^−this.
    pub accuracy: usize,
}

/// At least log₂|β|^`places`, and a bit more for the roundings.
pub(super) fn bits_lost(arithmetic: Arithmetic<'_>, places: usize) -> usize {
    (places as f64 * arithmetic.digit_bits() * (1.0 + PLACES_MARGIN)) as usize + 2
}

impl Estimate {
    /// The fraction bits of an estimate of this accuracy.
    pub fn bits_for(accuracy: usize) -> usize {
        accuracy + GUARD_BITS
    }

    pub fn bits(&self) -> usize {
        Estimate::bits_for(self.accuracy)
    }

    pub fn halved(&self) -> Estimate {
        let accuracy = self.accuracy / 2;
        let value = self.value.truncated(self.accuracy - accuracy);
        Estimate { value, accuracy }
    }

    /// β^m·W − p̃, where p̃ is the m `digits` as an integer. They must not use up the accuracy.
    pub fn after(self, arithmetic: Arithmetic<'_>, digits: &[u8]) -> Estimate {
        if digits.is_empty() {
            return self;
        }
        let (precision, places) = (self.bits(), digits.len());
        let accuracy = self.accuracy - bits_lost(arithmetic, places);
        let bits = Estimate::bits_for(accuracy);
        let residual = Float {
            mantissa: self.value,
            exponent: -(precision as i128),
        };
        let scaled = arithmetic.times_base_power(residual, places as i128, precision);
        let mut value = scaled.fixed(bits);
        let given = Word {
            digits: digits.to_vec(),
            exponent: places as i64,
        };
        if let Some(given) = arithmetic.approximate(&given, precision) {
            value -= &given.fixed(bits);
        }
        Estimate { value, accuracy }
    }
}
