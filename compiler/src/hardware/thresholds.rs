//! Select by thresholds, for consecutive integer digits with too little slack for a small table.
//!
//! The compiler's proved rule rounds one real number ℓ(W), which may err by the rule's tolerance. Hardware
//! computes a *level*, which is about λ·2^g·ℓ(W), and compares it with a constant for each digit. The factor
//! λ gives one coordinate the weight ±1. This module bounds all that separates the level from ℓ(W).

use numsys_plan::hardware::{Format, IBig, Map, ThresholdSelect, WordSelect};

use super::select::{Found, Reading};
use crate::geometry::Geometry;
use crate::increment::Increments;
use crate::outward::{Ball, Interval, bits_above, power_of_two};
use crate::select::ThresholdRule;

/// The most fraction bits of a level. With them, its thresholds are still integers that an `f64` holds.
const MAX_FRACTION_BITS: i32 = 40;
/// The errors of the words may take this part of the tolerance. The level's own roundings have the rest.
const SHARE_OF_WORDS: f64 = 0.5;

/// An upper bound on |W − p| under `rule`.
pub(super) fn remainder(
    geometry: &Geometry,
    increment: &dyn Increments,
    rule: &ThresholdRule,
) -> f64 {
    let along = Interval::exact(rule.invariant.magnitude());
    if !geometry.complex {
        // While the digits are 0, the residual lies between 0 and the invariant's far end.
        return along.high;
    }
    // W − p = ℓ + v/β, where v is −|β|² times the ℓ that the step before left, and a part of h.
    let [_, form] = geometry.base_forms();
    let of_increment = increment
        .reach(geometry, form)
        .max(increment.reach(geometry, -form));
    (along + (geometry.modulus.pow(2) * along + of_increment) / geometry.modulus).high
}

/// The Select of `rule` for the digits from `least` on, unless these words are too short for it.
pub(super) fn select(
    geometry: &Geometry,
    reading: &Reading,
    rule: &ThresholdRule,
    least: i64,
    remainder: f64,
) -> Option<Found> {
    // The weights with which the coordinates add up to ℓ. They only propose the level.
    let coordinates = reading.clearest(geometry.complex);
    let cross = |a: Ball, b: Ball| a.re * b.im - a.im * b.re;
    let weights = match Vec::from_iter(coordinates.iter().map(|&at| reading.forms[at]))[..] {
        [u, v] => vec![
            cross(rule.form, v) / cross(u, v),
            cross(u, rule.form) / cross(u, v),
        ],
        ref only => vec![rule.form.re / only[0].re],
    };
    let factor = 1.0
        / weights
            .iter()
            .fold(0f64, |most, weight| most.max(weight.abs()));
    let residual = (geometry.modulus * geometry.d_max).high;
    let allowed = (Interval::exact(rule.tolerance) * factor).low;

    let fraction_bits = (-bits_above(allowed)).max(0)..=MAX_FRACTION_BITS;
    fraction_bits.into_iter().find_map(|bits| {
        let (unit, entry_bits) = (
            power_of_two(-bits),
            bits + bits_above(residual * factor).max(0) + 1,
        );
        let mut entries = vec![IBig::ZERO; reading.forms.len()];
        let (mut form, mut of_words) = (
            -(rule.form * Ball::exact(factor, 0.0)),
            Interval::exact(0.0),
        );
        for (&at, weight) in coordinates.iter().zip(&weights) {
            let entry = (weight * factor * power_of_two(entry_bits)).round();
            let weight = entry * power_of_two(-entry_bits);
            entries[at] = IBig::from(entry as i128);
            form = form + reading.forms[at] * Ball::exact(weight, 0.0);
            of_words = of_words + Interval::exact(reading.errors[at]) * weight.abs();
        }
        let dropped = (reading.unit_bits + entry_bits as usize).checked_sub(bits as usize)?;
        let level = Map::of_matrix(&[entries], dropped);
        let mut of_cuts = 0f64;
        let cuts = (least + 1..least + geometry.digits.len() as i64).map(|digit| {
            let exact = (Interval::exact(rule.offset) + digit as f64) * factor;
            let cut = (exact.middle() / unit).round();
            of_cuts = of_cuts.max((exact - cut * unit).magnitude());
            IBig::from(cut as i128)
        });
        let cuts = Vec::from_iter(cuts);
        let error =
            of_words + form.modulus() * residual + unit * level.roundings() as f64 + of_cuts;
        if error.high > allowed || of_words.high > SHARE_OF_WORDS * allowed {
            return None;
        }
        let largest = (rule.form.modulus() * residual * factor + allowed).high;
        let of_values = (bits + bits_above(largest)).max(0) as usize + 1;
        let of_cuts = cuts
            .iter()
            .map(|cut| Format::holding([&vec![cut.clone()]]).bits[0]);
        let mut digits = Vec::from_iter((0..=u8::MAX).take(geometry.digits.len()));
        let value = |digit: &u8| geometry.digits[usize::from(*digit)].re;
        digits.sort_by(|a, b| value(a).total_cmp(&value(b)));
        let select = ThresholdSelect {
            level,
            bits: of_cuts.fold(of_values, usize::max),
            cuts,
            digits,
        };
        Some(Found {
            select: WordSelect::Thresholds(select),
            remainder,
            residual,
        })
    })
}
