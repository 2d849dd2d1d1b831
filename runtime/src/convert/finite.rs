//! Finite expansions.
//!
//! A string that ends e places after the point has a value in β^−e·M, where M is the module that
//! the digits span over Z[β]. So the denominator of a value says where its string may end, or that
//! it has none. Where β is a Pisot number or spans a lattice, [`Search`] then rewrites the end of
//! the [`Converter`]'s digits so that they stop, in quasi-linear time. Elsewhere digits are tried
//! [`from_below`].

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::search::Search;
use super::{Converter, Effort, Value, from_below};
use crate::big::Fraction;
use crate::value::{
    AlgebraicArithmetic, Arithmetic, Trimmed, Word, common_divisor, common_multiple, log2, reduced,
};

/// The search takes over from the converter once a residual's conjugates are about 2^this.
const CONJUGATE_BITS: usize = 24;
/// The places that a quick attempt has to end a string, once the conjugates have shrunk.
const QUICK_PLACES: usize = 32;
/// The most places for each bit of a conjugate. Only a conjugate very near 1 would need more.
const MAX_PLACES: f64 = 1000.0;

/// `value` is not 0, and a converter may start from `exponent`.
pub(super) fn expansion(
    arithmetic: Arithmetic<'_>,
    value: &Fraction,
    exponent: i64,
    effort: Effort,
) -> Option<Word> {
    if let Some(digit) = arithmetic.index_of(value) {
        let (digits, exponent) = (alloc::vec![digit], 1);
        return Some(Word { digits, exponent });
    }
    // In a transcendental base, no other rational number is a polynomial in β.
    let arithmetic = arithmetic.algebraic()?;
    let (plan, numbers) = (arithmetic.plan, arithmetic.numbers);
    let word = match plan.conversion.contraction {
        Some(contraction) => from_above(arithmetic, value, exponent, contraction, effort),
        None if !from_below::is_small_enough(value) => None,
        None => {
            let places = last_place(arithmetic, value, |value| {
                // The primes of β's own denominator may stay.
                let own = &numbers.base.denominator;
                let spare = own.pow(value.denominator.bit_len() / (own.bit_len() - 1).max(1) + 1);
                value.over(&(spare * &numbers.digit_denominator)).is_some()
            })?;
            from_below::expansion(arithmetic, value, places, exponent)
        }
    }?;
    let Trimmed { digits, exponent } = word.trimmed(plan.zero);
    Some(Word {
        digits: digits.to_vec(),
        exponent: exponent as i64,
    })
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
    let denominators = [
        &arithmetic.numbers.base.denominator,
        &arithmetic.numbers.inverse.denominator,
    ];
    if denominators.into_iter().all(IBig::is_one) {
        // β is a unit, and takes no prime out.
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
fn from_above(
    arithmetic: AlgebraicArithmetic<'_>,
    value: &Fraction,
    exponent: i64,
    contraction: f64,
    effort: Effort,
) -> Option<Word> {
    let numbers = arithmetic.numbers;
    // Z[β] lies in Z[θ] over this.
    let index = (1..numbers.exact.degree()).fold(IBig::ONE, |index, power| {
        common_multiple(index, &reduced(numbers.base_power(power)).denominator)
    });
    let module = &index * &numbers.digit_denominator;
    // A factor of every digit divides every string too.
    let coordinates = numbers.digits.iter().flat_map(|digit| &digit.0);
    let mut divided = value.clone();
    divided.denominator *= common_divisor(coordinates);
    let mut places = last_place(arithmetic, &divided, |value| value.over(&module).is_some())?;
    let denominator = module * index;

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
        residual.over(&denominator)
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
fn places_to_shrink(bits: usize, contraction: f64) -> usize {
    if contraction == 0.0 {
        return 0;
    }
    (bits as f64 / -log2(contraction)).min(MAX_PLACES * bits as f64) as usize
}
