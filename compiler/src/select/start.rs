//! How large a first residual a proved Select can take. A square root starts away from 0, and so does the
//! conversion of a word in hardware.
//!
//! The first residual lies in a disc around 0. In a real system with a positive base, a root's is not
//! negative either, and its own half of the disc is enough.

use super::checker::Start;
use super::{Selector, ThresholdRule};
use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::outward::{Ball, Interval};

/// They find the radius to a part in 2^this of |β|·D_max.
const BISECTIONS: usize = 9;

/// A radius that is proved for the first residual. `selector` must be proved for `increment`.
pub(crate) fn largest_start(
    geometry: &Geometry,
    increment: &Increment,
    selector: &Selector,
) -> f64 {
    match selector {
        Selector::Table(table) => {
            let Ok(start) = Start::new(geometry, increment, table) else {
                return 0.0;
            };
            let (mut proved, mut failed) = (0.0, (geometry.modulus * geometry.d_max).high);
            for _ in 0..BISECTIONS {
                let middle = f64::midpoint(proved, failed);
                match start.covers(|direction| reach(geometry, middle, direction)) {
                    Ok(true) => proved = middle,
                    _ => failed = middle,
                }
            }
            proved
        }
        Selector::Thresholds(rule) => {
            start_of_thresholds(geometry, rule, geometry.has_positive_base())
        }
        Selector::Exact | Selector::Transducer => 0.0,
    }
}

/// An upper bound on Re(`direction`·W), for a first residual W within `radius`.
fn reach(geometry: &Geometry, radius: f64, direction: Ball) -> f64 {
    match geometry.has_positive_base() {
        true => (direction.real() * radius).high.max(0.0),
        false => (direction.modulus() * radius).high,
    }
}

/// The first digit must leave ℓ(W) in the invariant, as the least and the greatest digit do from up to
/// that far beyond them. In the plane, v(W) must also be within |β|² times the invariant's radius.
pub(crate) fn start_of_thresholds(
    geometry: &Geometry,
    rule: &ThresholdRule,
    is_never_negative: bool,
) -> f64 {
    // Integers are exact, and the centres of their enclosures.
    let digits = || geometry.digits.iter().map(|digit| digit.re);
    let (first, last) = (digits().fold(0.0, f64::min), digits().fold(0.0, f64::max));
    let above = Interval::exact(last) + rule.invariant.high;
    let below = -(Interval::exact(first) + rule.invariant.low);
    let both_ways = above.low.min(below.low);
    if !geometry.complex {
        return if is_never_negative {
            above.low
        } else {
            both_ways
        };
    }
    let [along, across] = geometry.base_forms().map(Ball::modulus);
    let by_rounded_part = Interval::exact(both_ways) / along;
    let by_other_part = geometry.modulus.pow(2) * rule.invariant.high / across;
    by_rounded_part.low.min(by_other_part.low)
}
