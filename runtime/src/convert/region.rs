//! A polygon that holds T, the set of all values 0.a₁a₂…. A residual outside it has no digits.
//!
//! In the direction γ, T reaches as far as Σₖ maxₐ Re(γ·a·β⁻ᵏ). The sum is taken in floating point,
//! whose errors are below 2⁻³⁰ of the largest modulus in T: there are at most 1,500 terms, and |β| is
//! at most 2¹⁶. Each side stands 2^−[`MARGIN_BITS`] of that modulus further out.

use alloc::vec::Vec;

use num_complex::Complex64;
use numsys_plan::Plan;

use crate::big::Vector;
use crate::value::{Arithmetic, sqrt};

/// A point within 2^−this of T, in units of T's largest modulus, is in the region.
pub(super) const MARGIN_BITS: i32 = 20;
/// The fraction bits that a residual needs. A margin is at least 2⁻⁵², by the limits on β and the digits.
pub(super) const POINT_BITS: usize = 64;
/// Directions that are spread over a quarter of the circle.
const QUARTER: [(f64, f64); 4] = [(1.0, 0.0), (2.0, 1.0), (1.0, 1.0), (1.0, 2.0)];
/// With real digits, T may be long and thin. Its longest edges lie along the first powers of 1/β.
const EDGES: i32 = 3;

pub(super) struct Region {
    digits: Vec<Complex64>,
    sides: Vec<Side>,
}

/// Re(`direction`·z) ≤ `reach`.
struct Side {
    direction: Complex64,
    reach: f64,
}

pub(super) fn complex((re, im): (f64, f64)) -> Complex64 {
    Complex64::new(re, im)
}

/// A number in the frame's coordinates, which has [`POINT_BITS`] fraction bits.
pub(super) fn point(plan: &Plan, fixed: &Vector) -> Complex64 {
    let part = |at: usize| fixed.0.get(at).map_or(0.0, |part| part.to_f64().value());
    let (trace, norm) = (plan.frame.trace as f64, plan.frame.norm as f64);
    let height = match (plan.frame.trace, plan.frame.norm) {
        (0, 1) => 1.0,
        _ => sqrt(norm - trace / 4.0),
    };
    (Complex64::new(-trace / 2.0, height) * part(1) + part(0)) / (1u128 << POINT_BITS) as f64
}

impl Region {
    pub fn new(arithmetic: Arithmetic<'_>) -> Region {
        let (plan, largest) = (arithmetic.plan, arithmetic.tail_bound());
        let (base, margin) = (complex(plan.base), 1.0 / f64::from(1 << MARGIN_BITS));
        let digits: Vec<Complex64> = plan.digits.iter().copied().map(complex).collect();
        let side = |direction: Complex64| {
            let direction = direction / sqrt(direction.norm_sqr());
            // One margin covers the terms that are left out, and another the roundings.
            let (mut reach, mut weight) = (3.0 * margin * largest, direction);
            while weight.norm_sqr() > margin * margin {
                weight /= base;
                reach += digits.iter().map(|a| (a * weight).re).fold(0.0, f64::max);
            }
            Side { direction, reach }
        };
        let mut directions = alloc::vec![Complex64::ONE];
        if plan.frame.complex {
            directions = QUARTER.map(complex).into();
            directions.extend(QUARTER.map(|direction| complex(direction) * Complex64::I));
            directions.extend((1..=EDGES).map(|power| base.powi(power) * Complex64::I));
        }
        let both_ways = directions.into_iter().flat_map(|way| [way, -way]);
        let sides = both_ways.map(side).collect();
        Region { digits, sides }
    }

    /// Each digit that leaves of `scaled` what may be in T.
    pub fn digits_for(&self, scaled: Complex64) -> impl Iterator<Item = u8> {
        let may_follow = move |&digit: &usize| {
            let rest = scaled - self.digits[digit];
            (self.sides.iter()).all(|side| (side.direction * rest).re <= side.reach)
        };
        let digits = (0..self.digits.len()).filter(may_follow);
        digits.map(|digit| digit as u8)
    }
}
