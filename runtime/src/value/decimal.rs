//! A digit string's value as decimal text.
//!
//! Write the larger part as m·10^t, with m rounded to the places asked for and 1 ≤ m < 10. If t is
//! above [`MAX_PLAIN_TENS`], both parts are written with that power of ten. Otherwise they are plain.

use alloc::format;
use alloc::string::{String, ToString};
use core::f64::consts::LOG2_10;

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::parts::Scaled;
use super::{Arithmetic, Word, is_negative};
use crate::big::{decimal_digits, power};

/// The largest power of ten that is written out in full.
const MAX_PLAIN_TENS: i128 = 100_000;
/// A number below 2^this is plain.
pub(crate) const PLAIN_BITS: i128 = (MAX_PLAIN_TENS as f64 * LOG2_10) as i128;
/// log₁₀2·2^128, rounded down.
const LOG10_2: u128 = 0x4d10_4d42_7de7_fbcc_47c4_acd6_05be_48bc;
/// The larger part is above 2^−this times the bound on the larger coordinate: one bit for that
/// bound, one from coordinate to modulus, and one from modulus to part.
const PART_BITS: i128 = 3;
/// The decimal places that find the power of ten of nearly every number.
const TRIAL_PLACES: usize = 20;

/// `units`·10^−`places`.
fn plain(units: &IBig, places: usize) -> String {
    let digits = decimal_digits(units, places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if is_negative(units) { "-" } else { "" };
    let point = if places == 0 { "" } else { "." };
    format!("{sign}{whole}{point}{fraction}")
}

fn larger([re, im]: &[IBig; 2]) -> IBig {
    re.abs().max(im.abs())
}

/// Both parts as `units`·10^(`tens` − places).
struct Scientific {
    units: [IBig; 2],
    tens: i128,
}

impl Arithmetic<'_> {
    /// The real and imaginary parts, each rounded to `places` decimal places. They are plain at any
    /// size, so the caller must bound that.
    pub fn decimal_parts(self, word: &Word, places: usize) -> [String; 2] {
        (self.units(word, places, 0)).map(|units| plain(&units, places))
    }

    /// As `1.50` in a real system, and as `1.50-0.25i` in a complex one.
    pub fn decimal(self, word: &Word, places: usize) -> String {
        let [re, im] = match self.scientific(word, places) {
            Some(Scientific { units, tens }) => {
                units.map(|units| format!("{}e{tens}", plain(&units, places)))
            }
            None => self.decimal_parts(word, places),
        };
        match (self.plan.frame.complex, im.starts_with('-')) {
            (false, _) => re,
            (true, true) => format!("{re}{im}i"),
            (true, false) => format!("{re}+{im}i"),
        }
    }

    /// Whether that text has a power of ten, so that `places` are significant digits.
    pub fn has_power_of_ten(self, word: &Word, places: usize) -> bool {
        self.scientific(word, places).is_some()
    }

    /// Each part in whole units of 10^(`tens` − `places`).
    fn units(self, word: &Word, places: usize, tens: i128) -> [IBig; 2] {
        let tens = places as i128 - tens;
        self.nearest_integers(Scaled { word, tens })
    }

    fn scientific(self, word: &Word, places: usize) -> Option<Scientific> {
        let magnitude = self.approximate(word, 0)?.magnitude();
        if magnitude + self.skew_bits() < PLAIN_BITS {
            return None;
        }
        let lower = (IBig::from(magnitude - PART_BITS) * LOG10_2) >> u128::BITS as usize;
        let lower = i128::try_from(lower).expect("it is less than the magnitude");
        // One unit less than a rounded part is less than the part.
        let trial: IBig = larger(&self.units(word, TRIAL_PLACES, lower)) - 1;
        let mut tens = lower + trial.to_string().len() as i128 - 1 - TRIAL_PLACES as i128;
        if tens < MAX_PLAIN_TENS {
            return None;
        }
        let ten = power(&IBig::from(10), places + 1);
        loop {
            let units = self.units(word, places, tens);
            if larger(&units) < ten {
                return (tens > MAX_PLAIN_TENS).then_some(Scientific { units, tens });
            }
            tens += 1;
        }
    }
}
