//! The sign of a real result, from its first digits.
//!
//! After k digits, the exact fraction is R_k + |β|^−k·t, where t lies in an interval, the *tail*. That of N digits
//! is the unit's error bound, and each earlier one follows from the next and the alphabet. The sign is certain
//! once R_k is further from 0 than the tail reaches.
//!
//! In an integer base with rational digits, the word is a multiple of |β|^k·R_k: an exact integer, and small
//! while the sign is open. In any other it is R_k in fixed point, and the thresholds count its rounding.

use numsys_algebra::IBig;
use numsys_plan::hardware::{Format, SignDetector, Word};

use super::Known;
use super::weights::{Weights, fraction_bits_of, guard_bits};
use crate::outward::{Ball, Interval, power_of_two};

/// Rounded weights may raise a threshold by 2^−this of the last digit's weight.
const SHARE_BITS: usize = 4;
/// The ends of a tail are rounded outward to this many binary places.
const TAIL_BITS: usize = 40;

/// What a digit in one position does to the word.
struct Position {
    weight: Word,
    /// An upper bound on what |β|^−k counts in the word.
    unit: IBig,
}

pub(super) fn derive(known: &Known, stops: bool) -> SignDetector {
    let (system, geometry) = (&known.compiled.system, &known.compiled.derivation.geometry);
    let (weights, is_negative) = (
        Weights::new(system, known.result.alphabet),
        geometry.base.re < 0.0,
    );
    let places = 1..=known.digits as i64;
    let integer = system.algebraic_base().and_then(|base| base.as_integer());
    let radix = (integer.filter(|_| weights.are_rational())).map(|base| base.clone().max(-base));
    let (positions, rounding) = match radix {
        Some(_) => {
            let position = |place: i64| Position {
                weight: vec![IBig::from(if is_negative && place % 2 == 1 {
                    -1
                } else {
                    1
                })],
                unit: weights.denominator.clone(),
            };
            (Vec::from_iter(places.map(position)), IBig::ZERO)
        }
        None => {
            let rounding = weights.rounding(known.digits);
            let bits = fraction_bits_of(geometry.modulus.middle(), -(known.digits as i64))
                + guard_bits(&rounding, SHARE_BITS);
            let position = |place: i64| {
                let power = system.enclose_base_power(-place, bits).re;
                Position {
                    weight: weights.at(-place, bits),
                    unit: power.clone().max(-power) + IBig::ONE,
                }
            };
            (Vec::from_iter(places.map(position)), rounding)
        }
    };

    // An integer that exceeds the floor of a bound exceeds the bound.
    let threshold = |reach: f64, position: &Position| {
        let reach = (reach * power_of_two(TAIL_BITS as i32)).ceil() as i128;
        ((IBig::from(reach) * &position.unit) >> TAIL_BITS) + &rounding
    };
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for (tail, position) in tails(known).into_iter().zip(&positions) {
        above.push(vec![threshold(-tail.low, position)]);
        below.push(vec![-threshold(tail.high, position)]);
    }

    let growth = radix.clone().unwrap_or(IBig::ONE);
    let rom = positions.into_iter().map(|position| position.weight);
    let mut prefix = weights.sum(&growth, without_repeats(rom.collect()));
    let thresholds = || above.iter().chain(&below);
    prefix.format = match radix {
        // A word that has left the thresholds is not read again.
        Some(radix) => {
            let size = |word: &Word| word[0].clone().max(-&word[0]);
            let largest = thresholds().map(size).max().unwrap_or_default();
            Format::holding([&vec![largest * radix + weights.rounding(1)]])
        }
        None => Format {
            bits: vec![Format::holding(thresholds()).bits[0].max(prefix.format.bits[0])],
        },
    };
    SignDetector {
        prefix,
        above: without_repeats(above),
        below: without_repeats(below),
        is_opposite: is_negative && known.result.scale % 2 != 0,
        alternates: is_negative && known.result.scale != known.result.last_scale,
        stops,
    }
}

/// The tails after 1 to N digits. Each holds 0.
fn tails(known: &Known) -> Vec<Interval> {
    let (field, geometry) = (
        &known.compiled.system.field,
        &known.compiled.derivation.geometry,
    );
    let values = (known.result.alphabet.iter()).map(|digit| Ball::of(field, digit).real());
    let digits = values.fold(Interval::exact(0.0), |hull, value| {
        Interval::new(hull.low.min(value.low), hull.high.max(value.high))
    });
    let mut tails = vec![Interval::new(-known.error, known.error); known.digits];
    for place in (2..=known.digits).rev() {
        let is_reversed = geometry.base.re < 0.0 && place % 2 == 1;
        let signed = if is_reversed { -digits } else { digits };
        tails[place - 2] = (signed + tails[place - 1]) / geometry.modulus;
    }
    tails
}

/// `words` up to the first that all later ones equal.
fn without_repeats(mut words: Vec<Word>) -> Vec<Word> {
    while matches!(&words[..], [.., before, last] if before == last) {
        words.pop();
    }
    words
}
