//! A finite number of one system as a finite number of another, exactly.

use alloc::vec::Vec;
use core::cell::OnceCell;

use super::common_field::CommonField;
use super::transcendental;
use super::{Effort, Exact, Value};
use crate::Error;
use crate::big::Fraction;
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

/// The way from the field of one system into that of another.
pub(super) struct Bridge<'a> {
    target: Arithmetic<'a>,
    source: AlgebraicArithmetic<'a>,
    effort: Effort,
    field: OnceCell<CommonField>,
    common: Option<CommonPower>,
}

/// The digits in `target` of `word`, a number of `source`, with the errors of [`Value::into_word`].
///
/// Whether the target can hold the value at all is decided exactly.
pub(crate) fn finite_in(
    target: Arithmetic<'_>,
    source: Arithmetic<'_>,
    word: &Word,
    effort: Effort,
) -> Result<Word, Error> {
    let Some(rough) = source.approximate(word, SIGN_BITS) else {
        return Ok(Word::default());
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
        return transcendental::finite_in(target, source, word, effort);
    };
    let bridge = Bridge::new(target, source, effort);
    let copied = || {
        bridge
            .same_digits(word)
            .map(|digits| with_exponent(digits, word.exponent))
    };
    // With redundancy, the same digits need not be the greedy ones.
    let conversion = &target.plan.conversion;
    let seeks_greedy = conversion.is_greedy && conversion.recurrence.is_some();
    if !seeks_greedy && let Some(word) = copied() {
        return word;
    }
    let exact = Exact {
        value: source.numbers.word(word.digits),
        places: word.last_place(),
    };
    let found = bridge.carry(&exact).and_then(|Exact { value, places }| {
        let word = Value::Exact(value).into_word_with(target, effort)?;
        with_exponent(word.digits, i128::from(word.exponent) + places)
    });
    found.or_else(|error| copied().unwrap_or(Err(error)))
}

impl<'a> Bridge<'a> {
    pub fn new(target: Arithmetic<'a>, source: AlgebraicArithmetic<'a>, effort: Effort) -> Self {
        let mut bridge = Bridge {
            target,
            source,
            effort,
            field: OnceCell::new(),
            common: None,
        };
        bridge.common = common_power(target, source, |value| bridge.in_target(value).ok());
        bridge
    }

    /// A value of the source as one of the target. [`Error::Endless`] says that it is not in the target's
    /// field, and [`Error::SearchLimit`] that it was not found there.
    pub fn carry(&self, exact: &Exact) -> Result<Exact, Error> {
        // Whole common powers only move the point.
        let (mut places, mut moved) = (exact.places, 0);
        if let Some(common) = self.common {
            moved = places.div_euclid(common.source as i128) * common.target as i128;
            places = places.rem_euclid(common.source as i128);
        }
        let added_bits = places.unsigned_abs() as f64 * self.source.exact_digit_bits();
        if added_bits > 2.0 * exact.value.bits() as f64 + self.effort.scale_bits() {
            return Err(Error::SearchLimit);
        }
        Ok(Exact {
            value: self.in_target(&self.source.shifted_exactly(&exact.value, places))?,
            places: moved,
        })
    }

    fn in_target(&self, value: &Fraction) -> Result<Fraction, Error> {
        if value.is_rational() {
            return Ok(
                (self.target).rational(value.numerator.0[0].clone(), value.denominator.clone())
            );
        }
        let field =
            (self.field).get_or_init(|| CommonField::of(*self.source, self.target, self.effort));
        field.in_target(value).ok_or(match field.is_complete {
            true => Error::Endless,
            false => Error::SearchLimit,
        })
    }

    /// The target's indices for the digits of `word`, if the bases are one and its alphabet has them all.
    fn same_digits(&self, word: Trimmed<'_>) -> Option<Vec<u8>> {
        self.common
            .filter(|common| (common.source, common.target) == (1, 1))?;
        let numbers = self.source.numbers;
        let index_of = |digit| {
            self.target
                .index_of(&self.in_target(&numbers.digit(digit as u8)).ok()?)
        };
        let indices: Vec<_> = (0..numbers.digits.len()).map(index_of).collect();
        let digits = word.digits.iter();
        digits.map(|&digit| indices[usize::from(digit)]).collect()
    }
}

pub(crate) fn with_exponent(digits: Vec<u8>, exponent: i128) -> Result<Word, Error> {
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
