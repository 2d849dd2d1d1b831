//! Numbers to any relative precision, so that no cost depends on the size of an exponent.
//!
//! A number "to p bits" is within 2^−p of its modulus. Every step keeps [`GUARD`] more bits than
//! that, which absorb the roundings and the skew of the frame's coordinates.

use dashu_int::ops::{BitTest, SquareRoot};
use dashu_int::{IBig, UBig};

use super::{Arithmetic, Trimmed, Word};
use crate::big::{Fraction, Vector};

const GUARD: usize = 32;
/// A precision that is enough for a number's sign and size.
pub(crate) const SIGN_BITS: usize = 8;
/// A fixed-point number within 4 units shows its size once it has this many bits.
const VISIBLE_BITS: usize = 8;
/// Bits of leading cancellation that the first prefix of [`Arithmetic::approximate`] allows for.
const EXPECTED_CANCELLATION_BITS: f64 = 20.0;

/// `mantissa`·2^`exponent`, in the frame's coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Float {
    pub mantissa: Vector,
    pub exponent: i128,
}

/// `parts`·2^`exponent`: the real part, then the imaginary.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub parts: [IBig; 2],
    pub exponent: i128,
}

/// `value`·2^`exponent`, rounded down.
pub(super) fn scaled(value: &IBig, exponent: i128) -> IBig {
    match usize::try_from(exponent) {
        Ok(bits) => value << bits,
        Err(_) => value >> exponent.unsigned_abs().min(value.bit_len() as u128 + 1) as usize,
    }
}

impl Float {
    /// A number to `precision` bits, from `fixed`, which gives it at any number of fraction bits
    /// within 4 units. It is `None` if the number cannot be told from 0 at `limit` fraction bits.
    pub fn refine(
        precision: usize,
        limit: usize,
        fixed: impl Fn(usize) -> Vector,
    ) -> Option<Float> {
        let (needed, mut bits) = (precision + GUARD, 2 * GUARD);
        loop {
            let mantissa = fixed(bits);
            bits += match mantissa.bits() {
                found if found >= needed => {
                    let exponent = -(bits as i128);
                    return Some(Float { mantissa, exponent }.rounded(precision));
                }
                found @ VISIBLE_BITS.. => needed - found + 2,
                _ if bits > limit => return None,
                _ => bits,
            };
        }
    }

    fn rounded(self, precision: usize) -> Float {
        let excess = self.mantissa.bits().saturating_sub(precision + GUARD);
        Float {
            mantissa: self.mantissa.shifted(-(excess as isize)),
            exponent: self.exponent + excess as i128,
        }
    }

    /// The largest coordinate is from 2^(this − 1) to 2^this in magnitude.
    pub fn magnitude(&self) -> i128 {
        self.exponent + self.mantissa.bits() as i128
    }

    /// At `fraction_bits`, rounded down.
    pub fn fixed(&self, fraction_bits: usize) -> Vector {
        let exponent = self.exponent + fraction_bits as i128;
        self.mantissa.map(|part| scaled(part, exponent))
    }
}

impl Arithmetic<'_> {
    /// The modulus of a number is less than 2^this times its largest coordinate.
    pub fn skew_bits(self) -> i128 {
        i128::from(self.plan.frame.norm.max(1).ilog2() / 2 + 2)
    }

    /// `value` to `precision` bits, unless it is 0.
    pub fn float(self, value: &Fraction, precision: usize) -> Option<Float> {
        let fixed = |bits| self.numbers.fixed(value, bits);
        (!value.is_zero()).then(|| Float::refine(precision, usize::MAX, fixed))?
    }

    pub fn times(self, a: &Float, b: &Float, precision: usize) -> Float {
        let product = Float {
            mantissa: self.numbers.plane.mul(&a.mantissa, &b.mantissa),
            exponent: a.exponent + b.exponent,
        };
        product.rounded(precision)
    }

    /// `value`·`factor`^`exponent`, for a factor that is not 0.
    pub fn times_power(
        self,
        value: Float,
        factor: &Fraction,
        exponent: u128,
        precision: usize,
    ) -> Float {
        let length = (u128::BITS - exponent.leading_zeros()) as usize;
        if length == 0 {
            return value;
        }
        let working = precision + length;
        let factor = self.float(factor, working).expect("it is not 0");
        let power = (0..length - 1).rev().fold(factor.clone(), |power, bit| {
            let square = self.times(&power, &power, working);
            match exponent >> bit & 1 {
                0 => square,
                _ => self.times(&square, &factor, working),
            }
        });
        self.times(&value, &power, precision)
    }

    /// `value`·β^`places`.
    pub fn times_base_power(self, value: Float, places: i128, precision: usize) -> Float {
        let factor = match places {
            0.. => &self.numbers.base,
            _ => &self.inverse(),
        };
        self.times_power(value, factor, places.unsigned_abs(), precision)
    }

    /// The digits' value to `precision` bits, unless it is 0. Only the digits that matter are read.
    pub fn approximate(self, word: &Word, precision: usize) -> Option<Float> {
        let Trimmed { digits, exponent } = word.trimmed(self.plan.zero);
        // A prefix, as an integer, is accurate enough once it is this large.
        let least = (precision + GUARD) as f64 + super::log2(self.tail_bound());
        let first_bits = (precision + 2 * GUARD) as f64 + EXPECTED_CANCELLATION_BITS;
        let mut length = self.digits_for(first_bits) as usize;
        loop {
            length = length.min(digits.len());
            let prefix = self.float(&self.numbers.word(&digits[..length]), precision);
            let is_large = |prefix: &Float| prefix.magnitude() as f64 > least;
            if length == digits.len() || prefix.as_ref().is_some_and(is_large) {
                return Some(self.times_base_power(prefix?, exponent - length as i128, precision));
            }
            length = length.saturating_mul(2);
        }
    }

    /// (2·Im τ)².
    fn squared_height(self) -> i64 {
        let frame = &self.plan.frame;
        4 * frame.norm - frame.trace * frame.trace
    }

    /// 2·Im τ at `bits`, within 1.
    fn height(self, bits: usize) -> IBig {
        match self.squared_height() {
            // τ is i, and no long root need be taken.
            4 => IBig::from(2) << bits,
            square => (UBig::from(square.unsigned_abs()) << (2 * bits))
                .sqrt()
                .into(),
        }
    }

    /// The real and imaginary parts of `value`, to `precision` bits.
    pub fn point(self, value: &Float, precision: usize) -> Point {
        let bits = precision + GUARD;
        let parts = match &value.mantissa.0[..] {
            [a, b] => [
                ((a << 1) - b * self.plan.frame.trace) << bits,
                b * self.height(bits),
            ],
            real => [&real[0] << (bits + 1), IBig::ZERO],
        };
        let exponent = value.exponent - bits as i128 - 1;
        Point { parts, exponent }
    }

    /// The frame's coordinates of a real and an imaginary part, within 4 units if those are within 2.
    pub fn in_frame(self, [re, im]: [IBig; 2]) -> Vector {
        if !self.plan.frame.complex {
            return [re].into_iter().collect();
        }
        let bits = im.bit_len() + GUARD;
        let b = (im * self.height(bits) * 2 / self.squared_height()) >> bits;
        [re + ((&b * self.plan.frame.trace) >> 1), b]
            .into_iter()
            .collect()
    }
}
