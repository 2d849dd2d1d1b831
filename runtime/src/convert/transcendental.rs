//! A finite number in a transcendental base, as a finite number of another system.
//!
//! Such a number is a polynomial in β and 1/β, and no two polynomials have one value. It is rational if
//! it is one digit before the point. Any other is transcendental, and has a string only in a base that is
//! a multiple of the same constant: the same places, with each digit rescaled.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::{Effort, Value, with_exponent};
use crate::Error;
use crate::big::{Base, Fraction, Numbers, Vector, power};
use crate::value::{Arithmetic, Trimmed, Word, is_negative, reduced};

/// `word` is a number of `source`, whose base is transcendental.
pub(super) fn finite_in(
    target: Arithmetic<'_>,
    source: Arithmetic<'_>,
    word: Trimmed<'_>,
    effort: Effort,
) -> Result<Word, Error> {
    if let (&[digit], 0) = (word.digits, word.last_place()) {
        let Fraction {
            numerator,
            denominator,
        } = source.numbers.digit(digit);
        let value = target.rational(numerator.0[0].clone(), denominator);
        return Value::Exact(value).into_word_with(target, effort);
    }
    let (Base::Transcendental(from), Base::Transcendental(to)) =
        (source.numbers.base(), target.numbers.base())
    else {
        return Err(Error::Endless);
    };
    let (from, to) = (&from.value, &to.value);
    if from.constant != to.constant {
        // Nobody has proved that no polynomial in e equals one in π.
        return Err(Error::SearchLimit);
    }
    let ratio = reduced(target.rational(
        &from.numerator * &to.denominator * to.numerator.signum(),
        &from.denominator * (&to.numerator).abs(),
    ));
    let most_places = digit_bits(source.numbers) + digit_bits(target.numbers);
    let rescaled = |(&digit, place): (&u8, i128)| match digit == source.plan.zero {
        true => Some(target.plan.zero),
        false => {
            let scale = short_power(target, &ratio, place, most_places)?;
            target.index_of(&target.product(&source.numbers.digit(digit), &scale))
        }
    };
    let places = (word.last_place()..word.exponent).rev();
    let digits: Option<Vec<u8>> = word.digits.iter().zip(places).map(rescaled).collect();
    with_exponent(digits.ok_or(Error::Endless)?, word.exponent)
}

/// The bits in the longest numerator of a digit, and in their denominator.
fn digit_bits(numbers: &Numbers) -> usize {
    let numerators = numbers.digits.iter().map(Vector::bits);
    numerators.max().unwrap_or(0) + numbers.digit_denominator.bit_len()
}

/// A power of `ratio`, which is in lowest terms, unless it is sure to have more than `most` bits.
pub(super) fn short_power(
    arithmetic: Arithmetic<'_>,
    ratio: &Fraction,
    exponent: i128,
    most: usize,
) -> Option<Fraction> {
    let mut parts = [(&ratio.numerator.0[0]).abs(), ratio.denominator.clone()];
    let gain = parts.iter().map(|part| part.bit_len() - 1).max()?;
    if gain > 0 {
        let count = usize::try_from(exponent.unsigned_abs()).ok();
        let count = count.filter(|&count| count <= most / gain)?;
        parts = parts.map(|part| power(&part, count));
    }
    if exponent < 0 {
        parts.reverse();
    }
    let [numerator, denominator] = parts;
    let is_odd_power_of_negative = is_negative(&ratio.numerator.0[0]) && exponent % 2 != 0;
    let sign = if is_odd_power_of_negative {
        IBig::NEG_ONE
    } else {
        IBig::ONE
    };
    Some(arithmetic.rational(numerator * sign, denominator))
}
