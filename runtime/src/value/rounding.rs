//! A digit string's parts, rounded to integers or to `f64`s: to the nearest, and a tie to the even.
//!
//! An enclosure decides nearly every rounding. Where it holds a tie, the part is compared with that
//! tie exactly. Where the exact value would be too long, the enclosure is narrowed instead.

use core::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};
use num_complex::Complex64;

use super::float::scaled;
use super::parts::{Enclosure, Part, Scaled};
use super::{Arithmetic, SIGN_BITS, Word, is_negative};

/// Bits past the last place in the first enclosure.
const ROUNDING_BITS: usize = 72;
/// The precision at which the parts of most numbers can be rounded to an `f64`.
const USUAL_BITS: usize = 192;
/// At this precision a part is rounded whenever the other is in the range of an `f64`.
const FULL_RANGE_BITS: usize = 2300;
/// The least positive `f64` is 2^this.
const LEAST_F64_EXPONENT: i128 = -1074;
/// The bits of an `f64`'s mantissa, with its hidden leading one.
const F64_BITS: i128 = f64::MANTISSA_DIGITS as i128;

/// One part of a value, with the enclosure that `precision` bits gave.
#[derive(Clone, Copy)]
struct Look<'a> {
    value: Scaled<'a>,
    part: Part,
    enclosure: &'a Enclosure,
    precision: usize,
}

impl Arithmetic<'_> {
    /// Each part of `value`, to the nearest integer.
    pub(super) fn nearest_integers(self, value: Scaled<'_>) -> [IBig; 2] {
        let Some(rough) = self.enclose(value, SIGN_BITS) else {
            return [IBig::ZERO; 2];
        };
        let whole_bits = usize::try_from(rough.error_exponent + SIGN_BITS as i128).unwrap_or(0);
        self.round_parts(value, whole_bits + ROUNDING_BITS, |look| {
            self.nearest(look, 0)
        })
    }

    /// Each part, to the nearest `f64`.
    pub fn to_complex(self, word: &Word) -> Complex64 {
        let value = Scaled { word, tens: 0 };
        let [re, im] = self.round_parts(value, USUAL_BITS, |look| self.nearest_f64(look));
        Complex64::new(re, im)
    }

    /// Doubles `precision` until `round` has decided each part. 0 has the default.
    fn round_parts<T: Default>(
        self,
        value: Scaled<'_>,
        mut precision: usize,
        round: impl Fn(Look<'_>) -> Option<T>,
    ) -> [T; 2] {
        let mut parts = [None, (!self.plan.frame.complex).then(T::default)];
        while parts.iter().any(Option::is_none)
            && let Some(enclosure) = &self.enclose(value, precision)
        {
            for (rounded, part) in parts.iter_mut().zip(Part::BOTH) {
                if rounded.is_none() {
                    *rounded = round(Look {
                        value,
                        part,
                        enclosure,
                        precision,
                    });
                }
            }
            precision *= 2;
        }
        parts.map(Option::unwrap_or_default)
    }

    /// The part in whole units of 2^`unit`, if this look decides that.
    fn nearest(self, look: Look<'_>, unit: i128) -> Option<IBig> {
        let enclosure = look.enclosure;
        let error_exponent = enclosure.error_exponent - unit;
        if error_exponent > -4 {
            return None;
        }
        // In fine units, the error is below 1, and rounding down adds 1.
        let fine_bits = (-error_exponent).min(look.precision as i128) as usize;
        let places = enclosure.exponent - unit + fine_bits as i128;
        let raised =
            scaled(look.part.of(&enclosure.parts), places) + (IBig::ONE << (fine_bits - 1));
        let (low, high) = ((&raised - 2) >> fine_bits, (raised + 2) >> fine_bits);
        if low == high {
            return Some(low);
        }
        let (exact, tie): (_, IBig) = (self.exact(look.value, look.precision)?, &low + &high);
        Some(
            match self.compare_part(&exact, look.part, &tie, unit as isize - 1) {
                Ordering::Less => low,
                Ordering::Equal if !low.bit(0) => low,
                _ => high,
            },
        )
    }

    fn nearest_f64(self, look: Look<'_>) -> Option<f64> {
        let Some(magnitude) = look.enclosure.magnitude(look.part) else {
            let is_zero = look.enclosure.error_exponent < LEAST_F64_EXPONENT - 4
                || (look.precision > FULL_RANGE_BITS
                    && self.is_part_zero(look.value.word, look.part));
            return is_zero.then_some(0.0);
        };
        let infinity = f64::INFINITY.to_bits();
        // The error is under a quarter of the part, which is then above 2^(magnitude − 2).
        let bits = if magnitude - 2 >= i128::from(f64::MAX_EXP) {
            infinity
        } else {
            let unit = (magnitude - F64_BITS).max(LEAST_F64_EXPONENT);
            let mantissa = u64::try_from(self.nearest(look, unit)?.abs()).ok()?;
            // The mantissa's leading bit carries into the exponent's field.
            ((((unit - LEAST_F64_EXPONENT) as u64) << (F64_BITS - 1)) + mantissa).min(infinity)
        };
        let sign = u64::from(is_negative(look.part.of(&look.enclosure.parts)));
        Some(f64::from_bits(bits | sign << (u64::BITS - 1)))
    }
}
