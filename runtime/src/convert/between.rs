//! A finite number of one system as a finite number of another, exactly.

use alloc::vec::Vec;
use core::cell::LazyCell;

use super::common_field::CommonField;
use super::transcendental::{finite_string, terms_of};
use super::{Effort, Value};
use crate::Error;
use crate::big::{Base, Fraction};
use crate::value::{AlgebraicArithmetic, Arithmetic, Part, SIGN_BITS, Trimmed, Word, is_negative};

/// The largest a for which α^a = β^b is looked for.
const MAX_COMMON_POWER: usize = 240;
/// The logarithms of equal moduli differ by less than this share, once rounded.
const LOGARITHM_MARGIN: f64 = 1e-9;

/// α^`source` = β^`target`.
#[derive(Clone, Copy, PartialEq)]
struct CommonPower {
    source: usize,
    target: usize,
}

/// The digits in `target` of `word`, a number of `source`, if a finite string is found.
///
/// Whether the target can hold the value at all is decided exactly.
pub(crate) fn finite_in(
    target: Arithmetic<'_>,
    source: Arithmetic<'_>,
    word: &Word,
    effort: Effort,
) -> Result<Option<Word>, Error> {
    let Some(rough) = source.approximate(word, SIGN_BITS) else {
        return Ok(Some(Word::default()));
    };
    if !target.plan.frame.complex && !source.is_part_zero(word, Part::Imaginary) {
        return Err(Error::NotReal);
    }
    // In any frame, a real number is its first coordinate.
    if target.plan.conversion.is_unsigned && is_negative(&rough.mantissa.0[0]) {
        return Err(Error::Negative);
    }

    let word = word.trimmed(source.plan.zero);
    let Some(source) = source.algebraic() else {
        return from_transcendental(target, source, word, effort);
    };
    let field = LazyCell::new(|| CommonField::of(*source, target, effort));
    let in_target = |value: &Fraction| match value.is_rational() {
        true => Some(target.rational(value.numerator.0[0].clone(), value.denominator.clone())),
        false => field.in_target(value),
    };
    let common = common_power(target, source, in_target);
    let is_same_base = common.is_some_and(|common| (common.source, common.target) == (1, 1));
    if is_same_base && let Some(digits) = same_digits(target, *source, word, in_target) {
        return with_exponent(digits, word.exponent).map(Some);
    }

    // Whole common powers only move the point.
    let (mut places, mut moved) = (word.last_place(), 0);
    if let Some(common) = common {
        moved = places.div_euclid(common.source as i128) * common.target as i128;
        places = places.rem_euclid(common.source as i128);
    }
    let added_places = places
        .unsigned_abs()
        .saturating_sub(word.digits.len() as u128);
    if added_places as f64 * source.exact_digit_bits() > effort.scale_bits() {
        return Ok(None);
    }
    let value = source.shifted_exactly(&source.numbers.word(word.digits), places);
    let Some(value) = in_target(&value) else {
        return Ok(None);
    };
    let word = Value::Exact(value).expand_with(target, effort)?.finite();
    word.map(|word| with_exponent(word.digits, i128::from(word.exponent) + moved))
        .transpose()
}

/// A number in a transcendental base is rational if it is one digit before the point. Any other is
/// transcendental, and only a base that is a multiple of the same constant can hold it.
fn from_transcendental(
    target: Arithmetic<'_>,
    source: Arithmetic<'_>,
    word: Trimmed<'_>,
    effort: Effort,
) -> Result<Option<Word>, Error> {
    if let (&[digit], 0) = (word.digits, word.last_place()) {
        let Fraction {
            numerator,
            denominator,
        } = source.numbers.digit(digit);
        let value = target.rational(numerator.0[0].clone(), denominator);
        return Ok(Value::Exact(value).expand_with(target, effort)?.finite());
    }
    let string = match source.numbers.base() {
        Base::Transcendental(base) => finite_string(target, &base.value, terms_of(source, word)),
        Base::Algebraic(_) => None,
    };
    (string.map(|string| with_exponent(string.digits, string.exponent))).transpose()
}

fn with_exponent(digits: Vec<u8>, exponent: i128) -> Result<Word, Error> {
    let exponent = exponent.try_into().map_err(|_| Error::ExponentOverflow)?;
    Ok(Word { digits, exponent })
}

/// The least powers of the two bases that are equal. Rounded moduli only choose what to test.
fn common_power(
    target: Arithmetic<'_>,
    source: AlgebraicArithmetic<'_>,
    in_target: impl Fn(&Fraction) -> Option<Fraction>,
) -> Option<CommonPower> {
    let target = target.algebraic()?;
    let ratio = source.digit_bits() / target.digit_bits();
    (1..=MAX_COMMON_POWER).find_map(|places| {
        let target_places = places as f64 * ratio;
        let common = CommonPower {
            source: places,
            target: (target_places + 0.5) as usize,
        };
        if (target_places - common.target as f64).abs() > LOGARITHM_MARGIN * target_places {
            return None;
        }
        let power = in_target(&source.numbers.base_power(common.source))?;
        let gap = power.minus(target.numbers.base_power(common.target));
        gap.is_zero().then_some(common)
    })
}

/// The target's indices for the digits of `word`, if its alphabet has them all.
fn same_digits(
    target: Arithmetic<'_>,
    source: Arithmetic<'_>,
    word: Trimmed<'_>,
    in_target: impl Fn(&Fraction) -> Option<Fraction>,
) -> Option<Vec<u8>> {
    let index_of = |digit| target.index_of(&in_target(&source.numbers.digit(digit as u8))?);
    let indices: Vec<_> = (0..source.numbers.digits.len()).map(index_of).collect();
    let digits = word.digits.iter();
    digits.map(|&digit| indices[usize::from(digit)]).collect()
}
