//! Select by rounding, for consecutive integer digits. It needs no table, however little the
//! redundancy, and covers the systems of the two theorems of Frougny, Pavelka, Pelantová and
//! Svobodová. Each search is followed by its own proof in intervals.

use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::outward::{Ball, Interval};

/// The digit ⌊ℓ(estimate) − `offset`⌋, or the nearest digit that there is.
///
/// ℓ(W) is W in a real base, and Im(βW)/Im β in a complex one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ThresholdRule {
    /// ℓ(W) = Re(`form`·W).
    pub form: Ball,
    /// ℓ(estimate) less the digit lies in [`offset`, `offset` + 1), unless the digit is an end.
    pub offset: f64,
    /// How far the computed ℓ(estimate) − `offset` may be from ℓ(W) − `offset`.
    pub tolerance: f64,
    /// Holds ℓ(W) less the digit, from the first digit that is not 0 on.
    pub invariant: Interval,
}

/// A proved rule for the digits `first`..=`last`.
pub(crate) fn derive(
    geometry: &Geometry,
    [first, last]: [i64; 2],
    increment: &Increment,
) -> Option<ThresholdRule> {
    match geometry.complex {
        true => in_the_plane(geometry, last.min(-first) as f64, increment),
        false => on_the_line(geometry, first as f64, last as f64, increment),
    }
}

fn range(geometry: &Geometry, increment: &Increment, form: Ball) -> Interval {
    Interval::new(
        -increment.reach(geometry, -form),
        increment.reach(geometry, form),
    )
}

fn on_the_line(
    geometry: &Geometry,
    first: f64,
    last: f64,
    increment: &Increment,
) -> Option<ThresholdRule> {
    let (form, base) = (Ball::exact(1.0, 0.0), geometry.base.re);
    let h = range(geometry, increment, form);
    let slack = (last - first - (h.high - h.low)) / (base.abs() - 1.0) - 1.0;
    let centre = (first + last - h.low - h.high) / (2.0 * (base - 1.0));
    let half = 0.5 + 0.375 * slack;
    let rule = ThresholdRule {
        form,
        offset: centre - 0.5,
        tolerance: 0.25 * slack,
        invariant: Interval::new(centre - half, centre + half),
    };

    let Interval { low, high } = rule.invariant;
    let rounded =
        Interval::new(0.0, 1.0) + rule.offset + Interval::new(-rule.tolerance, rule.tolerance);
    let next = geometry.base.real() * rule.invariant + h;
    // Until a digit other than 0 is given, the opening sign stands in for the end nearer to 0.
    let sign = increment.opening_sign(geometry);
    let starts = (low <= 0.0 || sign.is_some_and(|sign| sign.is_gt()))
        && (0.0 <= high || sign.is_some_and(|sign| sign.is_lt()));
    let holds = low <= rounded.low
        && rounded.high <= high
        && low <= (next - first).low
        && (next - last).high <= high;
    (slack > 0.0 && starts && holds).then_some(rule)
}

/// With W = ℓ + v/β, s = β + β̄ and n = ββ̄, multiplying by β takes (ℓ, v) to (sℓ + v, −nℓ).
fn in_the_plane(geometry: &Geometry, largest: f64, increment: &Increment) -> Option<ThresholdRule> {
    let (base, one) = (geometry.base, Interval::exact(1.0));
    let (norm, trace) = (geometry.modulus.pow(2), (base.real() * 2.0).magnitude());
    let form = base * Ball::from_parts(Interval::exact(0.0), -one / base.imaginary());
    let second = Ball::from_parts(Interval::exact(0.0), norm / base.imaginary());
    let [h_form, h_second] =
        [form, second].map(|form| range(geometry, increment, form).magnitude());
    let slack = (largest - h_form - h_second) / (norm.high + trace - 1.0) - 0.5;
    let tolerance = 0.75 * slack;

    let radius = (Interval::exact(0.5) + tolerance).high;
    let next = (norm + trace) * radius + h_form + h_second;
    let rule = ThresholdRule {
        form,
        offset: -0.5,
        tolerance,
        invariant: Interval::new(-radius, radius),
    };
    (slack > 0.0 && (next - largest).high <= radius).then_some(rule)
}
