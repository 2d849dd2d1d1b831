//! Expansions that end or repeat, by a search among [`Residuals`].
//!
//! The residuals of a long value are long too, until the digits have passed the point and taken β's
//! primes out of the denominator. So the digits up to there come in blocks, and only the rest is searched.

use alloc::vec::Vec;

use dashu_int::ops::BitTest;

use super::determined::Rule;
use super::residuals::{self, Goal, LEADING_PLACES, Residuals};
use super::{Effort, Endless, Value, finite};
use crate::Error;
use crate::big::Fraction;
use crate::value::{AlgebraicArithmetic, Float, Word};

/// Up to this many places before the residuals are short, the search starts at the first digit.
const MAX_SEARCHED_PLACES: i64 = 4 * LEADING_PLACES as i64;

/// A word whose last `period` digits repeat for ever. With a period of 0 it is finite.
#[derive(Clone, Debug, Default)]
pub(crate) struct Repeating {
    pub word: Word,
    pub period: usize,
}

/// The digits by `rule` of `value`, which is not 0 and has about the `size`.
pub(super) fn search(
    arithmetic: AlgebraicArithmetic<'_>,
    rule: Rule,
    value: &Fraction,
    size: &Float,
    goal: Goal,
    effort: Effort,
) -> Result<Repeating, Error> {
    let conversion = &arithmetic.plan.conversion;
    let (mut exponent, mut digits) = (rule.first_exponent(*arithmetic, size), Vec::new());
    let settled = settled_place(arithmetic, value);
    // Digits that were free to choose must not rule out what is sought.
    let may_lead = rule.is_greedy()
        || conversion.recurrence.is_none()
        || (goal == Goal::Repeat && conversion.contraction.is_some());
    if may_lead && exponent + settled > MAX_SEARCHED_PLACES {
        let mut endless = Endless::new(*arithmetic, Value::Exact(value.clone()), size);
        exponent = endless.exponent();
        let length = usize::try_from(exponent + settled).unwrap_or(0);
        while digits.len() < length {
            endless.extend(*arithmetic, &mut digits)?;
        }
        digits.truncate(length);
    }
    let first = residuals::after(arithmetic, value, exponent, &digits);
    let tail = Residuals::new(arithmetic, &rule, &first).tail(goal, effort);
    let tail = tail.map_err(|error| residuals::qualified(arithmetic, &rule, error))?;
    digits.extend(tail.digits);
    let found = Repeating {
        word: Word { digits, exponent },
        period: tail.period,
    };
    Ok(found.shortened(arithmetic.plan.zero))
}

/// A place after the point from which on the residuals of `value` get no shorter.
fn settled_place(arithmetic: AlgebraicArithmetic<'_>, value: &Fraction) -> i64 {
    let denominator_bits = value.denominator.bit_len() - 1;
    let for_primes = match finite::is_base_a_unit(arithmetic) {
        true => 0,
        false => arithmetic.numbers.exact.degree() * denominator_bits,
    };
    let excess = value.numerator.bits().saturating_sub(denominator_bits);
    let contraction = arithmetic.plan.conversion.contraction.unwrap_or(0.0);
    (for_primes + finite::places_to_shrink(excess, contraction)) as i64
}

impl Repeating {
    /// The same digits, with the shortest period, which starts as early after the point as it can. Zeros
    /// stand at neither end, unless they are in the period.
    pub fn shortened(self, zero: u8) -> Repeating {
        let Word {
            mut digits,
            mut exponent,
        } = self.word;
        let mut tail = digits.split_off(digits.len() - self.period);
        if tail.iter().all(|&digit| digit == zero) {
            tail.clear();
            let last = digits.iter().rposition(|&digit| digit != zero);
            digits.truncate(last.map_or(0, |last| last + 1));
        }
        let repeats_after = |length: usize| {
            tail.len() % length == 0 && tail[length..] == tail[..tail.len() - length]
        };
        let period = (1..=tail.len()).find(|&length| repeats_after(length));
        tail.truncate(period.unwrap_or(0));

        let zeros = digits.iter().take_while(|&&digit| digit == zero).count();
        let zeros = zeros.min(exponent.abs_diff(i64::MIN).try_into().unwrap_or(usize::MAX));
        digits.drain(..zeros);
        exponent -= zeros as i64;
        if tail.is_empty() {
            let exponent = if digits.is_empty() { 0 } else { exponent };
            let word = Word { digits, exponent };
            return Repeating { word, period: 0 };
        }
        // The period takes in each digit before it that it would have there, and zeros up to the point.
        let before = digits.iter().rev().chain(core::iter::repeat(&zero));
        let matching = before
            .zip(tail.iter().rev().cycle())
            .take_while(|(a, b)| a == b)
            .count();
        let zeros_after_point = usize::try_from(-i128::from(exponent)).unwrap_or(0);
        let taken = matching.min(digits.len().saturating_add(zeros_after_point));
        exponent += taken.saturating_sub(digits.len()) as i64;
        digits.truncate(digits.len().saturating_sub(taken));
        let period = tail.len();
        tail.rotate_right(taken % period);
        if digits.is_empty() {
            let zeros = tail.iter().take_while(|&&digit| digit == zero).count();
            let zeros_before_point = zeros.min(usize::try_from(exponent).unwrap_or(0));
            tail.rotate_left(zeros_before_point);
            exponent -= zeros_before_point as i64;
        }
        digits.extend(tail);
        let word = Word { digits, exponent };
        Repeating { word, period }
    }
}
