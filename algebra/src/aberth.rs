//! Aberth's iteration, which moves n points towards the n roots of a polynomial all at once.
//!
//! Each point takes Newton's step, corrected so that the other points repel it and no two settle on
//! one root. It proves nothing: `roots` certifies the points. A sweep costs O(n²) products.

use crate::ball::FixedBall;
use crate::budget::Budget;
use crate::embedding::FIRST_BITS;
use crate::roots::Tangent;
use crate::{Error, IBig, UBig};

/// The cosine and sine of the golden angle, whose multiples spread evenly round a circle.
const GOLDEN_COSINE: i32 = -791_743_806;
const GOLDEN_SINE: i32 = 725_302_180;
/// Their binary places.
const GOLDEN_BITS: usize = 30;
/// No starting point is nearer to 0 than 2^-this.
const SMALLEST_START_BITS: usize = 32;

/// Moves the points until none is worth moving, or for `sweeps` sweeps, which breaks any cycle.
pub(crate) fn converge(
    coefficients: &[FixedBall],
    points: &mut [FixedBall],
    sweeps: usize,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut is_settled = vec![false; points.len()];
    for _ in 0..sweeps {
        for (k, is_settled) in is_settled.iter_mut().enumerate() {
            if !*is_settled {
                *is_settled = !step(coefficients, points, k, budget)?;
            }
        }
    }
    Ok(())
}

/// Takes the points from one precision to another, each moved by a few units of its own, so that
/// points which coincide or cycle come apart.
pub(crate) fn nudge(points: &mut [FixedBall], old_bits: usize, new_bits: usize) {
    for (k, point) in points.iter_mut().enumerate() {
        let offset = FixedBall::point(IBig::from(k + 1), IBig::from(k * k + 2), old_bits);
        *point = point.add(&offset).with_bits(new_bits);
    }
}

/// Moves the kth point, and says whether it is worth moving again.
fn step(
    coefficients: &[FixedBall],
    points: &mut [FixedBall],
    k: usize,
    budget: &mut Budget,
) -> Result<bool, Error> {
    let z = &points[k];
    let Some(newton) = Tangent::new(coefficients, z, budget)?.newton_step() else {
        return Ok(false);
    };
    let mut divisor = FixedBall::integer(&IBig::ONE, z.bits);
    for other in points.iter() {
        let gap = z.sub(other);
        budget.products(14, gap.size(), gap.size().max(z.bits))?;
        if let Some(repulsion) = newton.rough_quotient(&gap) {
            divisor = divisor.sub(&repulsion);
        }
    }
    points[k] = z.sub(&newton.rough_quotient(&divisor).unwrap_or(newton));
    Ok(true)
}

/// Points on the circles that the Newton polygon of the coefficients suggests.
pub(crate) fn starting_points(coefficients: &[FixedBall]) -> Vec<FixedBall> {
    const STEPS_PER_OCTAVE: i64 = 16;
    let sizes: Vec<i64> = coefficients.iter().map(|c| c.size() as i64).collect();
    let turn = FixedBall::point(GOLDEN_COSINE.into(), GOLDEN_SINE.into(), GOLDEN_BITS)
        .with_bits(FIRST_BITS);
    let mut direction = turn.clone();
    let point = |k: usize| {
        // The slope of the upper convex hull between k and k + 1.
        let slope = |i: usize, j: usize| STEPS_PER_OCTAVE * (sizes[i] - sizes[j]) / (j - i) as i64;
        let steepest = |i: usize| (k + 1..sizes.len()).map(|j| slope(i, j)).min();
        let logarithm = (0..=k).filter_map(steepest).max().unwrap_or(0);
        let octave = logarithm
            .div_euclid(STEPS_PER_OCTAVE)
            .max(-(SMALLEST_START_BITS as i64));
        let mantissa = IBig::from(STEPS_PER_OCTAVE + logarithm.rem_euclid(STEPS_PER_OCTAVE));
        direction = direction.mul(&turn);
        let scaled = direction.times(&(mantissa << (octave + SMALLEST_START_BITS as i64) as usize));
        scaled
            .divided_by(&(UBig::from(STEPS_PER_OCTAVE as u64) << SMALLEST_START_BITS))
            .centre()
    };
    (0..sizes.len() - 1).map(point).collect()
}
