//! Exact arithmetic as by hand: each place gets the sum of its digits, or of their products, and carries
//! then run from the last place up.
//!
//! This serves a base that is no Pisot number, where a value alone hides its string. The operands' own
//! digits keep the carries small, however long they are.

use alloc::vec::Vec;

use super::{Carries, Columns};
use crate::Error;
use crate::big::{Fraction, Vector};
use crate::convert::between::with_exponent;
use crate::convert::exact::Operation;
use crate::value::{AlgebraicArithmetic, Arithmetic, Trimmed, Word, divided};

/// The carries that each attempt follows.
const WIDTHS: [usize; 2] = [12, 512];
/// Places after the last of the operands, for a result that needs them.
const EXTRA_PLACES: [usize; 2] = [0, 8];
/// The places that the last carry may take.
const CARRY_PLACES: usize = 256;
/// The digits that one attempt may try, and the products of digits that a product may take.
const MAX_WORK: usize = 1 << 24;

/// A finite string for the result, with the errors of [`Value::into_word`](crate::convert::Value::into_word).
pub(in crate::convert) fn finite_result(
    arithmetic: AlgebraicArithmetic<'_>,
    operation: Operation,
    operands: [&Word; 2],
) -> Result<Word, Error> {
    let numbers = arithmetic.numbers;
    let operands = operands.map(|word| word.trimmed(arithmetic.plan.zero));
    let mut digits = numbers.digits.clone();
    let (sums, last_place) = match operation {
        Operation::Product => {
            digits = (digits.into_iter())
                .map(|digit| digit.scaled(&numbers.digit_denominator))
                .collect();
            products(*arithmetic, operands)?
        }
        _ => sums(*arithmetic, operation, operands)?,
    };
    // A string that ends after the last place has a multiple of β as its last digit.
    let is_multiple = |digit: &Vector| {
        let quotient = numbers.exact.mul(digit, &numbers.inverse.numerator);
        !digit.is_zero() && divided(quotient, &numbers.inverse.denominator).is_some()
    };
    let may_end_later = digits.iter().any(is_multiple);
    // Otherwise a carry might need a denominator.
    let are_carries_whole = numbers.base.denominator.is_one() || numbers.exact.degree() == 1;
    let (carries, zero) = (
        Carries {
            arithmetic,
            digits: &digits,
        },
        numbers.exact.zero(),
    );
    for width in WIDTHS {
        for &extra in &EXTRA_PLACES[..=usize::from(may_end_later)] {
            let given: Vec<&Vector> = core::iter::repeat_n(&zero, extra).chain(&sums).collect();
            let columns = Columns {
                least: given.len(),
                most: (given.len() + CARRY_PLACES).min(MAX_WORK / (width * digits.len())),
                given: &given,
            };
            match carries.follow(zero.clone(), &columns, width) {
                Ok(digits) => {
                    let exponent = last_place + digits.len() as i128 - extra as i128;
                    let word = with_exponent(digits, exponent)?;
                    let Trimmed { digits, exponent } = word.trimmed(arithmetic.plan.zero);
                    return with_exponent(digits.to_vec(), exponent);
                }
                Err(Error::Endless) if are_carries_whole && !may_end_later => {
                    return Err(Error::Endless);
                }
                Err(_) => {}
            }
        }
    }
    Err(Error::SearchLimit)
}

/// The same in a transcendental base, where nothing can be carried: each place must hold a digit.
pub(in crate::convert) fn without_carries(
    arithmetic: Arithmetic<'_>,
    operation: Operation,
    operands: [&Word; 2],
) -> Result<Word, Error> {
    let (numbers, plan) = (arithmetic.numbers, arithmetic.plan);
    let trimmed = operands.map(|word| word.trimmed(plan.zero));
    let ((sums, last_place), factors) = match operation {
        Operation::Product => (products(arithmetic, trimmed)?, 2),
        _ => (sums(arithmetic, operation, trimmed)?, 1),
    };
    let digit = |numerator| {
        let denominator = numbers.digit_denominator.pow(factors);
        arithmetic.index_of(&Fraction {
            numerator,
            denominator,
        })
    };
    let top = last_place + sums.len() as i128;
    let Some(digits) = sums.into_iter().rev().map(digit).collect() else {
        let is_negative = plan.conversion.is_unsigned
            && matches!(operation, Operation::Difference)
            && arithmetic.order(operands[0], operands[1]).is_lt();
        return Err(if is_negative {
            Error::Negative
        } else {
            Error::Endless
        });
    };
    let word = Word {
        digits,
        exponent: 0,
    };
    match word.trimmed(plan.zero) {
        Trimmed { digits: [], .. } => Ok(Word::default()),
        Trimmed { digits, exponent } => with_exponent(digits.to_vec(), top + exponent),
    }
}

/// What each place holds, from the last up, and the power of β that the last has.
fn sums(
    arithmetic: Arithmetic<'_>,
    operation: Operation,
    [a, b]: [Trimmed<'_>; 2],
) -> Result<(Vec<Vector>, i128), Error> {
    let numbers = arithmetic.numbers;
    let terms = || [a, b].into_iter().filter(|term| !term.digits.is_empty());
    let last_place = terms().map(Trimmed::last_place).min().unwrap_or(0);
    let length = terms().map(|term| term.exponent).max().unwrap_or(0) - last_place;
    let length = usize::try_from(length)
        .ok()
        .filter(|&length| length.saturating_mul(WIDTHS[0]) <= MAX_WORK);
    let mut sums = alloc::vec![numbers.exact.zero(); length.ok_or(Error::SearchLimit)?];
    for (term, is_subtracted) in [(a, false), (b, matches!(operation, Operation::Difference))] {
        let places = sums
            .iter_mut()
            .skip((term.last_place() - last_place).max(0) as usize);
        for (sum, &digit) in places.zip(term.digits.iter().rev()) {
            match is_subtracted {
                true => *sum -= &numbers.digits[usize::from(digit)],
                false => *sum += &numbers.digits[usize::from(digit)],
            }
        }
    }
    Ok((sums, last_place))
}

/// The same for a product, over the square of the digits' denominator.
fn products(
    arithmetic: Arithmetic<'_>,
    [a, b]: [Trimmed<'_>; 2],
) -> Result<(Vec<Vector>, i128), Error> {
    let numbers = arithmetic.numbers;
    if a.digits.len().saturating_mul(b.digits.len()) > MAX_WORK {
        return Err(Error::SearchLimit);
    }
    let mut sums = alloc::vec![numbers.exact.zero(); a.digits.len() + b.digits.len()];
    for (place, &x) in a.digits.iter().rev().enumerate() {
        let times = |digit: &Vector| numbers.exact.mul(&numbers.digits[usize::from(x)], digit);
        let multiples: Vec<Vector> = numbers.digits.iter().map(times).collect();
        for (sum, &y) in sums[place..].iter_mut().zip(b.digits.iter().rev()) {
            *sum += &multiples[usize::from(y)];
        }
    }
    Ok((sums, a.last_place() + b.last_place()))
}
