//! From any spelling of a value, such as `-w^2` or `(1 + i√3)/2`, to its exact coordinates in the
//! field of a system's [`Notation`].
//!
//! The expressions are those of a spec. A result is always exact, and the work is bounded by the
//! constants below, whatever the text. The printed form of a digit needs no arithmetic.

mod decimal;
mod error;
mod field;
mod parse;
mod radicals;
mod surd;
#[cfg(test)]
mod tests;

use dashu_int::IBig;
use numsys_plan::Notation;

use crate::big::Fraction;

pub(crate) use decimal::plain_ratio;
pub(crate) use error::SpellingError;
pub(crate) use surd::Surd;

/// Characters in a text.
const MAX_CHARACTERS: usize = 20_000;
/// The magnitude of the exponent in `1e-5`.
const MAX_DECIMAL_EXPONENT: u32 = 100_000;
/// Parentheses, root signs and exponents within one another.
const MAX_NESTING: usize = 32;
/// Bits in a numerator or denominator of any value, intermediate ones included.
const MAX_BITS: usize = 65_536;
/// Square roots from outside the field that one text may pass through.
const MAX_FOREIGN_ROOTS: usize = 4;
/// Products of 64-bit words for one text.
const MAX_WORK: u64 = 50_000_000;

/// The index of the digit whose value `text` spells.
pub(crate) fn parse_digit(notation: &Notation, text: &str) -> Option<u8> {
    let text = text.trim();
    let printed = notation.digits.iter().position(|digit| digit == text);
    let index = printed.or_else(|| {
        let value = evaluate(notation, text).ok()?;
        let mut values = notation.values.iter();
        values.position(|digit| Fraction::read(digit).has_coordinates_of(&value))
    })?;
    u8::try_from(index).ok()
}

/// The exact value of `text`, which may use the spec's names, `base`, `i` and square roots.
pub(crate) fn evaluate(notation: &Notation, text: &str) -> Result<Fraction, SpellingError> {
    let (value, _) = parse::evaluate(notation, text, false)?;
    value.in_field().cloned()
}

/// As [`evaluate`], for a value that may keep the square roots of rationals from outside the field.
pub(crate) fn surd(notation: &Notation, text: &str) -> Result<Surd, SpellingError> {
    let (value, ring) = parse::evaluate(notation, text, true)?;
    ring.surd(&value)
}

/// `re` + `im`·i, for two fractions.
pub(crate) fn gaussian(
    notation: &Notation,
    re: (IBig, IBig),
    im: (IBig, IBig),
) -> Result<Surd, SpellingError> {
    let mut ring = radicals::RadicalRing::new(notation);
    let i = ring.square_root(&ring.integer(IBig::NEG_ONE))?;
    let re = ring.scale(&ring.integer(IBig::ONE), &re.0, &re.1)?;
    ring.surd(&ring.add(&re, &ring.scale(&i, &im.0, &im.1)?)?)
}
