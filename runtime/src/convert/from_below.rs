//! Finite expansions from the last digit up, for the bases in which no search is known to end.
//!
//! A digit a leaves (x − a)/β, which may have no new denominator. The few smallest of those are
//! followed until one is 0. That finds the integers of 3/2 and √2, say, but may miss a string.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::back_link::BackLink;
use crate::big::{Fraction, Vector};
use crate::value::{Arithmetic, Word, common_multiple, divided, reduced};

/// The states kept at each place.
const WIDTH: usize = 12;
/// Bits in a value's numerators and denominator. The search takes time quadratic in them.
const MAX_BITS: usize = 4096;
/// The digits that one search may try.
const MAX_WORK: usize = 1 << 20;

pub(super) fn is_small_enough(value: &Fraction) -> bool {
    value.numerator.bits().max(value.denominator.bit_len()) <= MAX_BITS
}

/// A string that ends `places` after the point, and whose exponent is at most `exponent`.
pub(super) fn expansion(
    arithmetic: Arithmetic<'_>,
    value: &Fraction,
    places: usize,
    exponent: i64,
) -> Option<Word> {
    let (numbers, inverse) = (arithmetic.numbers, arithmetic.inverse());
    let start = reduced(arithmetic.shifted(value, places));
    let denominator = common_multiple(start.denominator.clone(), &numbers.digit_denominator);
    let scale = &denominator / &numbers.digit_denominator;

    let mut states = alloc::vec![start.over(&denominator)?];
    let mut links: Vec<Vec<BackLink>> = Vec::new();
    let longest = usize::try_from(exponent + places as i64).ok()?;
    let longest = longest.min(MAX_WORK / (WIDTH * numbers.digits.len()));
    while !states.first()?.is_zero() {
        if links.len() >= longest {
            return None;
        }
        let mut next = BTreeMap::new();
        for (from, state) in states.iter().enumerate() {
            for (digit, value) in numbers.digits.iter().enumerate() {
                let mut rest = state.clone();
                rest -= &value.clone().scaled(&scale);
                let rest = numbers.exact.mul(&rest, &inverse.numerator);
                if let Some(rest) = divided(rest, &inverse.denominator) {
                    let size: IBig = rest.0.iter().map(|part| part * part).sum();
                    next.entry((size, rest.0))
                        .or_insert(BackLink::new(from, digit));
                }
            }
        }
        let kept = next.into_iter().take(WIDTH);
        let place;
        (states, place) = kept.map(|((_, rest), link)| (Vector(rest), link)).unzip();
        links.push(place);
    }
    Some(Word {
        digits: BackLink::follow(&links, 0).collect(),
        exponent: links.len() as i64 - places as i64,
    })
}
