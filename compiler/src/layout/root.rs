//! The register level's precisions and block length for a square root.
//!
//! The engine holds the root so far, Q, and V = −W·(Z + Q), where Z is the root of the radicand so
//! far. Its errors are those of a quotient by Z + Q. The first steps take Z in floating point, and
//! the very first follow W itself. `docs/square-root.md` derives the bounds.

use numsys_plan::{Extraction, Normalise, Polynomial};

use super::Layout;
use super::quotient::{Division, SHARE_OF_DRIFT, Sizes};
use super::register_level::Roundings;
use crate::outward::{Ball, Interval, power_of_two};
use crate::preprocessing::by_value::{self, MODULUS_ERROR};
use crate::root::Radicand;
use crate::select::Selector;

/// Z and the first residual, as formed in floating point from a register, are within 2^−this of their moduli.
///
/// In units of 2^−53: v errs by at most 12, since u + vτ cancels by a factor of at most 3. So the first
/// Z errs by 16, and the first residual by 40. The radicand over v errs by 80, and its root by 46. Their
/// products, and the passage to coordinates, keep all below 2^8.
const ACCURATE_ROOT_BITS: i32 = 45;
/// Each step multiplies a float by the rounded β, which adds less than 2^−this to its relative error.
const ACCURATE_PRODUCT_BITS: i32 = 50;
/// The radicand's register errs by at most this part of the radicand. Z is then near enough to
/// its true value that they do not cancel, and the register's ratio to v keeps a positive real part.
const LARGEST_RELATIVE_ERROR: f64 = 0.01;
/// No Z exceeds √2 times the first, since |v| > D_max. The rest covers errors of second order.
const GROWTH_OF_ROOT: f64 = 1.5;
/// The plan's bound on the squared modulus of v's tail has this much to spare. That covers the error
/// of the engine's v, which only matters where v's angle is in doubt.
const ROOM_IN_TAIL: f64 = 1.01;
/// A radicand whose leading digits are this many more than δ is summed in machine words in any frame.
const USUAL_LEAD: usize = 1;
/// Every block is shortened by what the first δ steps cost the first one, up to one part in this many.
const MOST_LOST: usize = 4;

/// Bounds on what the first steps work with.
struct FirstSteps<'a> {
    layout: &'a Layout<'a>,
    delay: usize,
    radicand: &'a Radicand,
    roundings: Roundings,
    /// The error of the radicand's register, in any step.
    leading_error: Interval,
}

impl FirstSteps<'_> {
    /// The error of a Z whose modulus is at most `largest`. That of its square counts over the sum of the
    /// true and the computed root.
    fn error_of_root(&self, largest: Interval) -> Interval {
        let of_square = self.leading_error * self.layout.geometry.modulus.pow(self.delay - 1);
        of_square / self.radicand.least_root + largest * power_of_two(-ACCURATE_ROOT_BITS)
    }

    /// The bound on |Z − Q| in step k, which is |β|^(δ − k)·|W|.
    fn gap(&self, step: usize) -> Interval {
        let geometry = self.layout.geometry;
        geometry.modulus.pow(self.delay + 1) * geometry.d_max / geometry.modulus.pow(step)
    }

    /// The most that Z + Q moves after step k. Z gains |β|^(δ − j)·h in each later step j.
    fn drift(&self, step: usize) -> Interval {
        let b = self.layout.geometry.modulus;
        let gain = self.largest_increment() * b.pow(self.delay) / b.pow(step) / (b - 1.0);
        (gain + self.gap(step)) * 2.0
    }

    fn largest_increment(&self) -> Interval {
        self.radicand.largest_increment(self.layout.geometry)
    }

    /// The steps, up to `most`, for which W ← β(W − q) + h in a register stays within `tolerance`.
    ///
    /// h is β^(k − δ) times the difference of the last two Z. So the errors of the earlier Z cancel, and
    /// only that of the latest counts.
    fn direct_steps(&self, tolerance: f64, most: usize) -> usize {
        let Roundings { unit, base, .. } = self.roundings;
        let b = self.layout.geometry.modulus;
        let scale = b.pow(self.delay - 1);
        let mut of_root =
            self.error_of_root(scale * self.radicand.largest_first * GROWTH_OF_ROOT) / scale;
        let (mut of_weight, mut rounding) =
            (Interval::exact(power_of_two(-ACCURATE_ROOT_BITS)), unit);
        let steps = (0..most).take_while(|_| {
            let is_close = (of_root + rounding).high <= tolerance;
            of_root = of_root * b;
            of_weight = of_weight + power_of_two(-ACCURATE_PRODUCT_BITS);
            rounding = (rounding + unit) * b + base + of_weight * self.largest_increment() + unit;
            is_close
        });
        steps.count()
    }
}

impl Layout<'_> {
    /// The engine of a square root. `None` if machine words are too short.
    pub fn root(
        &self,
        delay: usize,
        radicand: &Radicand,
        selector: &Selector,
    ) -> Option<Extraction> {
        let geometry = self.geometry;
        let (b, twice_least_root) = (geometry.modulus, Interval::exact(radicand.least_root) * 2.0);
        let largest_sum = b.pow(delay) * geometry.d_max * 2.0;
        // The precisions are shared out for a sum of 2Z. The errors are followed for the true bound.
        let mut sizes = Sizes::new(geometry, largest_sum, twice_least_root.low);
        let precision = self.precision(
            &sizes,
            self.terms_of_quotient(&Polynomial::OPERAND),
            delay,
            selector,
        )?;
        let (roundings, tolerance) = (precision.roundings, precision.tolerance);

        let lead = self.lead_by_value(delay + USUAL_LEAD);
        let powers = self.powers(lead as i64 - 1, roundings.fraction_bits);
        let growth = roundings.unit * geometry.largest_digit + roundings.digit;
        let first = FirstSteps {
            layout: self,
            delay,
            radicand,
            roundings,
            leading_error: self.first_operand_error(&roundings) + growth * powers.len() as f64,
        };
        if (first.leading_error / radicand.least_leading).high > LARGEST_RELATIVE_ERROR {
            return None;
        }
        let is_settled = |&step: &usize| {
            let error = first.drift(step) * sizes.largest_w / twice_least_root;
            error.high <= SHARE_OF_DRIFT * tolerance && first.gap(step).high <= radicand.least_root
        };
        let reciprocal_steps = (delay + 1..=delay + powers.len() - lead).find(is_settled)?;
        // Taking W to the precision of an estimate may round it once more.
        let estimate_unit = precision.estimate_unit(geometry);
        let direct_tolerance = (Interval::exact(tolerance) - estimate_unit).low;
        let direct_steps = first.direct_steps(direct_tolerance, reciprocal_steps - 1);

        let error_of_root = first.error_of_root(largest_sum) + roundings.unit;
        sizes.least_y = (twice_least_root - first.gap(direct_steps + 1) - error_of_root).low;
        let stopping_norm = by_value::stopping_norm(radicand.radius);
        let allowed_in_leading = Interval::exact(stopping_norm).sqrt() * MODULUS_ERROR;
        let division = Division {
            sizes,
            lead,
            powers,
            reciprocal_steps,
            drift: first.drift(reciprocal_steps) + error_of_root,
            first_error: match geometry.is_lattice {
                true => Interval::exact(0.0),
                false => {
                    growth * (Interval::exact(lead as f64) + geometry.largest_digit)
                        + roundings.digit
                }
            },
            allowed_in_divisor: Some(allowed_in_leading),
        };
        // The first block goes on from the errors of the δ steps before it, of which the first
        // is in `first_error`. In a lattice there are none: those steps add and multiply only integers.
        let steps = self.quotient_steps_within(&precision, &division)?;
        let lost_steps = if geometry.is_lattice { 0 } else { delay - 1 };
        let renews_registers = lost_steps * MOST_LOST > steps;
        let longest_block = if renews_registers {
            steps
        } else {
            steps - lost_steps
        };

        let beyond = |side: f64| (allowed_in_leading + geometry.reach(Ball::exact(side, 0.0))).high;
        let tail = allowed_in_leading + geometry.d_max;
        let scale = Ball::of_base_power(self.system, delay as i64 - 1);
        let length = geometry.base.length();
        let normalise = Normalise::Value(stopping_norm);
        Some(Extraction {
            quotient: self.quotient_engine(precision, division, normalise, longest_block)?,
            stopping_norm,
            signed_beyond: (-beyond(1.0), beyond(-1.0)),
            tail_norm: (tail.pow(2) * ROOM_IN_TAIL).high,
            direct_steps,
            renews_registers,
            scale: (scale.re, scale.im),
            direction: (geometry.base.re / length, geometry.base.im / length),
            tau: (geometry.tau.re, geometry.tau.im),
        })
    }
}
