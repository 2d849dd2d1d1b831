//! A digit string's value as decimal text, and as floating point.

use alloc::format;
use alloc::string::{String, ToString};

use dashu_int::ops::{Abs, BitTest};
use dashu_int::{IBig, UBig};
use num_complex::Complex64;

use super::float::scaled;
use super::{Arithmetic, Float, Word, is_negative};

/// Bits past the last place that decide its rounding.
const ROUNDING_BITS: usize = 72;
/// Bits of a value's error, in units of the last bit that was asked for.
const NOISE_BITS: usize = 6;
/// A number above 2^this, which has ten million decimal digits, is written with a power of ten.
pub(crate) const MAX_PLAIN_BITS: i128 = 1 << 25;
/// The precision at which every part that an `f64` can hold beside another can be told from 0.
const WIDEST_BITS: usize = 2300;
/// The precision at which the parts of most numbers can be rounded to an `f64`.
const USUAL_BITS: usize = 192;
/// The least positive `f64` is 2^this.
const LEAST_F64_EXPONENT: i128 = -1074;
/// The bits of an `f64`'s mantissa, with its hidden leading one.
const F64_BITS: i128 = f64::MANTISSA_DIGITS as i128;
/// More than those, with the skew of the frame's coordinates.
const PART_BITS: usize = 60;
/// log₁₀2·2^128.
const LOG10_2: u128 = 0x4d10_4d42_7de7_fbcc_47c4_acd6_05be_48bc;

/// `part`·2^`exponent`, to the nearest integer. What is within 2^−64 of a tie goes to the even one.
fn nearest(part: &IBig, exponent: i128) -> IBig {
    let fine = (scaled(&part.abs(), exponent + 64) + IBig::ONE) >> 1;
    let mut whole = &fine >> 63;
    let rest = fine - (&whole << 63);
    let half = IBig::ONE << 62;
    if rest > half || (rest == half && whole.bit(0)) {
        whole += IBig::ONE;
    }
    whole * part.signum()
}

/// `units`·10^−`places`.
fn plain(units: &IBig, places: usize) -> String {
    let digits = units.abs().to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if is_negative(units) { "-" } else { "" };
    let point = if places == 0 { "" } else { "." };
    format!("{sign}{whole}{point}{fraction}")
}

/// `part`·2^`exponent`, to the nearest `f64`.
fn to_f64(part: &IBig, exponent: i128) -> f64 {
    let magnitude = exponent + part.abs().bit_len() as i128;
    let last = (magnitude - F64_BITS).max(LEAST_F64_EXPONENT);
    let mantissa = u64::try_from(nearest(&part.abs(), exponent - last)).unwrap_or(0);
    // The mantissa's leading bit carries into the exponent's field.
    let bits = match magnitude <= i128::from(f64::MAX_EXP) {
        true => (((last - LEAST_F64_EXPONENT) as u64) << (F64_BITS - 1)) + mantissa,
        false => f64::INFINITY.to_bits(),
    };
    f64::from_bits(bits | u64::from(is_negative(part)) << 63)
}

impl Arithmetic<'_> {
    /// Each part rounded. One that is below 2^−2200 of the other counts as 0.
    pub fn to_complex(self, word: &Word) -> Complex64 {
        let mut parts = [Some(0.0); 2];
        for precision in [USUAL_BITS, WIDEST_BITS] {
            let Some(value) = self.approximate(word, precision) else {
                break;
            };
            let point = self.point(&value, precision);
            let floor = value.magnitude() - (precision - ROUNDING_BITS - PART_BITS) as i128;
            parts = point.parts.map(|part| {
                let is_clear = point.exponent + part.bit_len() as i128 > floor && !part.is_zero();
                is_clear.then(|| to_f64(&part, point.exponent))
            });
            if !(self.plan.frame.complex && parts.contains(&None)) {
                break;
            }
        }
        let [re, im] = parts.map(|part| part.unwrap_or(0.0));
        Complex64::new(re, im)
    }

    /// The real and imaginary parts, each rounded to `places` decimal places.
    pub fn decimal_parts(self, word: &Word, places: usize) -> [String; 2] {
        let Some(rough) = self.approximate(word, 0) else {
            return [(); 2].map(|()| plain(&IBig::ZERO, places));
        };
        let mut magnitude = rough.magnitude() + self.skew_bits();
        let mut tens = 0;
        if rough.magnitude() > MAX_PLAIN_BITS {
            let lower = IBig::from(rough.magnitude() - 2) * LOG10_2;
            tens = u128::try_from(lower >> 128).unwrap_or(0);
            magnitude = 8 + self.skew_bits();
        }
        let unit = UBig::from(10u8).pow(places);
        let whole_bits = usize::try_from(magnitude + unit.bit_len() as i128).unwrap_or(0);
        let precision = whole_bits + ROUNDING_BITS + NOISE_BITS;
        let tenth = self.rational(IBig::ONE, 10.into());
        let value: Float = self.approximate(word, precision).unwrap_or(rough);
        let value = self.times_power(value, &tenth, tens, precision);
        let point = self.point(&value, precision);
        point.parts.map(|part| {
            let digits = plain(&nearest(&(part * &unit), point.exponent), places);
            match tens {
                0 => digits,
                _ => format!("{digits}e{tens}"),
            }
        })
    }

    /// As `1.50` in a real system, and as `1.50-0.25i` in a complex one.
    pub fn decimal(self, word: &Word, places: usize) -> String {
        let [re, im] = self.decimal_parts(word, places);
        match (self.plan.frame.complex, im.starts_with('-')) {
            (false, _) => re,
            (true, true) => format!("{re}{im}i"),
            (true, false) => format!("{re}+{im}i"),
        }
    }
}
