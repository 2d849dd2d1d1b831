//! From the digits of a result to a word in fixed point, as they come.
//!
//! The scale β^s is in the weights, so the word is the result itself. Where s varies, the word is long enough
//! for each s, and the port `exponent` chooses the first weight.

use numsys_algebra::IBig;
use numsys_plan::hardware::{FixedPoint, OutputConverter};

use super::Known;
use super::weights::{Weights, fraction_bits_of, guard_bits};
use crate::hardware::words::enclosed;
use crate::outward::{Ball, Interval, power_of_two};

/// Rounded weights may cost each part 2^−this of the last digit's weight.
const SHARE_BITS: usize = 2;
/// The binary places to which that weight is enclosed, in units of the word's lowest bit.
const ENCLOSURE_BITS: usize = 32;

pub(super) fn derive(known: &Known) -> OutputConverter {
    let (system, result) = (&known.compiled.system, known.result);
    let weights = Weights::new(system, result.alphabet);
    let least = result.scale.min(result.last_scale) - known.digits as i64;
    let powers = least..result.scale.max(result.last_scale);

    let coarse = fraction_bits_of(known.compiled.derivation.geometry.modulus.middle(), least);
    let exact = coarse + weights.denominator.trailing_zeros().unwrap_or(0);
    let is_exact = powers.clone().all(|power| weights.is_exact(power, exact));
    let of_a_part = weights.rounding(known.digits);
    let fraction_bits = match is_exact {
        true => exact,
        false => coarse + guard_bits(&of_a_part, SHARE_BITS),
    };
    let rom = powers.rev().map(|power| weights.at(power, fraction_bits));
    let sum = weights.sum(&IBig::ONE, rom.collect());

    let last = system.enclose_base_power(least, fraction_bits + ENCLOSURE_BITS);
    let [re, im] = [&last.re, &last.im].map(|part| enclosed(part) + Interval::new(-1.0, 1.0));
    let last = Ball::from_parts(re, im).modulus() * power_of_two(-(ENCLOSURE_BITS as i32));
    let of_all_parts = enclosed(&of_a_part) * Interval::exact(weights.parts as f64).sqrt();
    let (rounding, error) = match is_exact {
        true => (0.0, known.error),
        false => (
            (of_all_parts / last).high,
            (of_all_parts / last + known.error).high,
        ),
    };
    OutputConverter {
        port: FixedPoint {
            parts: weights.parts,
            bits: sum.format.bits[0],
            fraction_bits: fraction_bits as i64,
            is_signed: true,
        },
        sum,
        rounding,
        error,
        error_in_bits: (result.scale == result.last_scale).then(|| (last * error).high),
    }
}
