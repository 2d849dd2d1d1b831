//! From any spelling of a value, such as `-w^2` or `(1 + i√3)/2`, to its exact coordinates in the
//! field of a system's [`Notation`].
//!
//! The expressions are those of a spec. A result is always exact, and the work is bounded by the
//! constants below, whatever the text. The printed form of a digit needs no arithmetic.

mod angles;
mod decimal;
mod error;
mod field;
mod parse;
mod quantity;
mod radicals;
mod real_root;
mod ring;
mod surd;
#[cfg(test)]
mod tests;

use dashu_int::IBig;
use numsys_plan::Notation;
use numsys_plan::reading::Formula;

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
/// The product of the degrees of the roots from outside the field that one text may pass through.
const MAX_RING_DIMENSION: usize = 64;
/// Products of 64-bit words for one text.
const MAX_WORK: u64 = 50_000_000;

/// What a text is to be the value of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Any number.
    Value,
    /// One digit, which `12̄` may be.
    Digit,
    /// One digit of many. There `1e1` and `0b1` are more likely hexadecimal digits than one number.
    InDigitText,
}

/// The index of the digit whose value `text` spells, or `None` if no digit has that value.
pub(crate) fn parse_digit(
    notation: &Notation,
    text: &str,
    role: Role,
) -> Result<Option<u8>, SpellingError> {
    let text = text.trim();
    if let Some(index) = notation.digits.iter().position(|digit| digit == text) {
        return Ok(Some(index as u8));
    }
    Ok(digit_of_value(notation, &evaluate(notation, text, role)?))
}

/// `value` is in lowest terms.
pub(crate) fn digit_of_value(notation: &Notation, value: &Fraction) -> Option<u8> {
    let mut values = notation.values.iter();
    let index = values.position(|digit| Fraction::read(digit).has_coordinates_of(value))?;
    Some(index as u8)
}

/// The exact value of `text`, which must lie in the field.
fn evaluate(notation: &Notation, text: &str, role: Role) -> Result<Fraction, SpellingError> {
    let (value, _) = parse::evaluate(notation, text, role)?;
    quantity::algebraic(value)?.in_field().cloned()
}

/// The exact value of `text`, which may keep π, e, and roots of rationals and cosines from outside the
/// field.
pub(crate) fn formula(notation: &Notation, text: &str) -> Result<Formula<Surd>, SpellingError> {
    let (value, ring) = parse::evaluate(notation, text, Role::Value)?;
    value.try_map(|part| ring.surd(part))
}

/// `re` + `im`·i, for two fractions.
pub(crate) fn gaussian(
    notation: &Notation,
    re: (IBig, IBig),
    im: (IBig, IBig),
) -> Result<Surd, SpellingError> {
    let mut roots = radicals::Roots::new(notation);
    let (i, ring) = (roots.imaginary_unit()?, roots.ring);
    let re = ring.rational(re.0, &re.1)?;
    ring.surd(&ring.add(&re, &ring.scale(&i, &im.0, &im.1)?)?)
}
