//! Finite expansions.
//!
//! A string that ends e places after the point has a value in β^−e·M, where M is the module that
//! the digits span over Z[β]. So the denominator of a value says where its string may end, or that
//! it has none. Where β is a Pisot number or spans a lattice, [`Search`] then rewrites the end of
//! the [`Converter`]'s digits so that they stop, in quasi-linear time. Elsewhere digits are tried
//! [`from_below`]. Greedy digits, and those of a system with no redundancy, leave no choice, and are
//! followed to their end in [`repeating`].

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::determined::Rule;
use super::residuals::Goal;
use super::search::Search;
use super::{Converter, Effort, Value, from_below, repeating};
use crate::Error;
use crate::big::Fraction;
use crate::value::{
    AlgebraicArithmetic, Arithmetic, Float, Trimmed, Word, common_divisor, common_multiple, log2,
    reduced,
};

/// The search takes over from the converter once a residual's conjugates are about 2^this.
const CONJUGATE_BITS: usize = 24;
/// The places that a quick attempt has to end a string, once the conjugates have shrunk.
const QUICK_PLACES: usize = 32;
/// The most places for each bit of a conjugate. Only a conjugate very near 1 would need more.
const MAX_PLACES: f64 = 1000.0;

/// A finite string for `value`, which is not 0 and has about the `size`.
///
/// Where digits are greedy, a brief search accepts no others, since endless greedy ones would serve.
pub(super) fn expansion(
    arithmetic: Arithmetic<'_>,
    value: &Fraction,
    size: &Float,
    effort: Effort,
) -> Result<Word, Error> {
    if let Some(digit) = arithmetic.index_of(value) {
        let (digits, exponent) = (alloc::vec![digit], 1);
        return Ok(Word { digits, exponent });
    }
    // In a transcendental base, no other rational number is a polynomial in β.
    let arithmetic = arithmetic.algebraic().ok_or(Error::Endless)?;
    let conversion = &arithmetic.plan.conversion;
    let places = ending_place(arithmetic, value).ok_or(Error::Endless)?;
    let follow = |rule, effort| {
        let found = repeating::search(arithmetic, rule, value, size, Goal::End, effort);
        found.map(|found| found.word)
    };
    let Some(recurrence) = &conversion.recurrence else {
        return follow(Rule::of(*arithmetic), effort);
    };
    if conversion.is_greedy {
        let greedy = follow(Rule::of(*arithmetic), effort);
        if greedy.is_ok() || effort == Effort::Brief {
            return greedy.map_err(|_| Error::SearchLimit);
        }
    }
    let exponent = Converter::least_exponent(*arithmetic, size, recurrence.start_bits);
    let word = match conversion.contraction {
        Some(contraction) => {
            from_above(arithmetic, value, (exponent, places), contraction, effort)?
        }
        None if !from_below::is_small_enough(value) => return Err(Error::SearchLimit),
        None => match from_below::expansion(arithmetic, value, places, exponent) {
            Some(word) => word,
            None if effort == Effort::Brief => return Err(Error::SearchLimit),
            // This search is seldom of use where it is not short, and may prove that there is no string.
            None => follow(Rule::any(*arithmetic), Effort::Brief)?,
        },
    };
    let Trimmed { digits, exponent } = word.trimmed(arithmetic.plan.zero);
    Ok(Word {
        digits: digits.to_vec(),
        exponent: exponent as i64,
    })
}

/// The first place at which a string for `value` may end, unless its denominator shows that none does.
pub(super) fn ending_place(arithmetic: AlgebraicArithmetic<'_>, value: &Fraction) -> Option<usize> {
    let numbers = arithmetic.numbers;
    if arithmetic.plan.conversion.contraction.is_none() {
        return last_place(arithmetic, value, |value| {
            // The primes of β's own denominator may stay.
            let own = &numbers.base.denominator;
            let spare = own.pow(value.denominator.bit_len() / (own.bit_len() - 1).max(1) + 1);
            value.over(&(spare * &numbers.digit_denominator)).is_some()
        });
    }
    let module = base_index(arithmetic) * &numbers.digit_denominator;
    // A factor of every digit divides every string too.
    let coordinates = numbers.digits.iter().flat_map(|digit| &digit.0);
    let mut divided = value.clone();
    divided.denominator *= common_divisor(coordinates);
    last_place(arithmetic, &divided, |value| value.over(&module).is_some())
}

/// If β is an algebraic integer, Z[β] lies in Z[θ] over this.
pub(super) fn base_index(arithmetic: AlgebraicArithmetic<'_>) -> IBig {
    let numbers = arithmetic.numbers;
    (1..numbers.exact.degree()).fold(IBig::ONE, |index, power| {
        common_multiple(index, &reduced(numbers.base_power(power)).denominator)
    })
}

/// Whether β is a unit of Z[θ], so that it takes no prime out of a denominator.
pub(super) fn is_base_a_unit(arithmetic: AlgebraicArithmetic<'_>) -> bool {
    let numbers = arithmetic.numbers;
    numbers.base.denominator.is_one() && numbers.inverse.denominator.is_one()
}

/// A place at which `value` `is_whole`, and no later than one from which on it always is.
///
/// Each place takes at least 1/degree of a prime out of the denominator, if it takes any.
fn last_place(
    arithmetic: AlgebraicArithmetic<'_>,
    value: &Fraction,
    is_whole: impl Fn(&Fraction) -> bool,
) -> Option<usize> {
    if is_whole(value) {
        return Some(0);
    }
    if is_base_a_unit(arithmetic) {
        return None;
    }
    let is_whole_at = |places| is_whole(&arithmetic.shifted(value, places));
    let degree = arithmetic.numbers.exact.degree();
    let (mut early, mut late) = (0, degree * value.denominator.bit_len());
    if !is_whole_at(late) {
        return None;
    }
    while late - early > 1 {
        let middle = early.midpoint(late);
        match is_whole_at(middle) {
            true => late = middle,
            false => early = middle,
        }
    }
    Some(late)
}

/// For an algebraic integer β whose other conjugates are at most `contraction` in modulus.
///
/// A converter may start from `exponent`, and the string may end at `places`.
fn from_above(
    arithmetic: AlgebraicArithmetic<'_>,
    value: &Fraction,
    (exponent, mut places): (i64, usize),
    contraction: f64,
    effort: Effort,
) -> Result<Word, Error> {
    let numbers = arithmetic.numbers;
    let denominator = base_index(arithmetic).pow(2) * &numbers.digit_denominator;
    let exponent = exponent.max(1 - places as i64);
    let mut converter = Converter::new(*arithmetic, Value::Exact(value.clone()), exponent);
    let mut digits = Vec::new();
    let mut residual_at = |places: usize| {
        let length = (exponent + places as i64) as usize;
        while digits.len() < length {
            converter.extend(*arithmetic, &mut digits);
        }
        let residual = arithmetic.shifted(value, places);
        let residual = residual.minus(numbers.word(&digits[..length]));
        residual.over(&denominator).ok_or(Error::SearchLimit)
    };
    let mut residual = residual_at(places)?;
    let excess = residual
        .bits()
        .saturating_sub(denominator.bit_len() + CONJUGATE_BITS);
    if contraction > 0.0 && excess > 0 {
        places += places_to_shrink(excess, contraction);
        residual = residual_at(places)?;
    }
    digits.truncate((exponent + places as i64) as usize);
    let quick_places = QUICK_PLACES + places_to_shrink(CONJUGATE_BITS, contraction);
    let search = Search::new(arithmetic, denominator, quick_places);
    search.terminate(Word { digits, exponent }, &residual, effort)
}

/// The places over which the other conjugates of a residual lose `bits`.
pub(super) fn places_to_shrink(bits: usize, contraction: f64) -> usize {
    if contraction == 0.0 {
        return 0;
    }
    (bits as f64 / -log2(contraction)).min(MAX_PLACES * bits as f64) as usize
}
