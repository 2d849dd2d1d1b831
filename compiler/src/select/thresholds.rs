//! Select by rounding an estimate, for consecutive integer digits.
//!
//! A rule rounds one real number ℓ(W), and keeps ℓ(W) less the digit within an invariant interval.
//! It needs no table, however little the redundancy, and covers the systems of the two theorems of
//! Frougny, Pavelka, Pelantová and Svobodová. A formula in floating point proposes the rule, and a
//! separate test in intervals proves it. Both take a fixed number of operations.
//!
//! The formulas share out a *slack*: the amount by which the widest possible invariant exceeds what
//! exact rounding needs. Part goes to the estimate's error, and the rest keeps the proof's
//! inequalities strict, so that outward rounding does not break them.

use std::cmp::Ordering;

use crate::geometry::Geometry;
use crate::increment::Increments;
use crate::outward::{Ball, Interval};

/// Exact rounding to the nearest integer leaves at most this.
const HALF: f64 = 0.5;
/// On the line, the invariant may be up to 1 + slack long, and must be at least 1 + 2·tolerance. The
/// tolerance takes this part of the slack, which makes the latter 1 + slack/2.
const LINE_TOLERANCE: f64 = 0.25;
/// The invariant takes this part at each end, so its length 1 + 3·slack/4 is midway between the two.
const LINE_WIDENING: f64 = 0.375;
/// In the plane, the invariant's radius is 1/2 + tolerance, and may be up to 1/2 + slack. The
/// tolerance takes this part of the slack.
const PLANE_TOLERANCE: f64 = 0.75;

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
    increment: &dyn Increments,
) -> Option<ThresholdRule> {
    match geometry.complex {
        true => in_the_plane(geometry, last.min(-first) as f64, increment),
        false => on_the_line(geometry, first as f64, last as f64, increment),
    }
}

/// The values of Re(`form`·h) over H.
fn range(geometry: &Geometry, increment: &dyn Increments, form: Ball) -> Interval {
    Interval::new(
        -increment.reach(geometry, -form),
        increment.reach(geometry, form),
    )
}

/// For an invariant J, the next residual lies in βJ + H, which must fit in [`first`, `last`] + J.
/// Comparing their lengths gives the slack, and comparing their middles gives the centre of J.
fn on_the_line(
    geometry: &Geometry,
    first: f64,
    last: f64,
    increment: &dyn Increments,
) -> Option<ThresholdRule> {
    let (form, base) = (Ball::exact(1.0, 0.0), geometry.base.re);
    let h = range(geometry, increment, form);
    let slack = (last - first - (h.high - h.low)) / (base.abs() - 1.0) - 1.0;
    let centre = (first + last - h.low - h.high) / (2.0 * (base - 1.0));
    let radius = HALF + LINE_WIDENING * slack;
    let rule = ThresholdRule {
        form,
        offset: centre - HALF,
        tolerance: LINE_TOLERANCE * slack,
        invariant: Interval::new(centre - radius, centre + radius),
    };

    let Interval { low, high } = rule.invariant;
    // The residual starts at 0. Until a digit other than 0 is given, the opening sign can stand in
    // for the end of the invariant that is nearer to 0.
    let sign = increment.opening_sign(geometry);
    let holds_at_first = (low <= 0.0 || sign == Some(Ordering::Greater))
        && (0.0 <= high || sign == Some(Ordering::Less));
    let error = Interval::new(-rule.tolerance, rule.tolerance);
    let rounded = Interval::new(0.0, 1.0) + rule.offset + error;
    let holds_if_rounded = low <= rounded.low && rounded.high <= high;
    let next = geometry.base.real() * rule.invariant + h;
    let holds_if_clamped = low <= (next - first).low && (next - last).high <= high;
    (slack > 0.0 && holds_at_first && holds_if_rounded && holds_if_clamped).then_some(rule)
}

/// For the digits −`largest`..=`largest`.
///
/// With W = ℓ + v/β, s = β + β̄ and n = ββ̄, multiplying by β takes (ℓ, v) to (sℓ + v, −nℓ). A digit
/// changes ℓ alone. If it leaves |ℓ| ≤ r at every step, then |v| ≤ nr + |v(h)|, and the next |ℓ| is at
/// most (|s| + n)·r + |ℓ(h)| + |v(h)|. That must not exceed `largest` + r.
fn in_the_plane(
    geometry: &Geometry,
    largest: f64,
    increment: &dyn Increments,
) -> Option<ThresholdRule> {
    let (norm, trace) = (
        geometry.modulus.pow(2),
        (geometry.base.real() * 2.0).magnitude(),
    );
    let forms = geometry.base_forms();
    let [h_l, h_v] = forms.map(|form| range(geometry, increment, form).magnitude());
    let slack = (largest - h_l - h_v) / (norm.high + trace - 1.0) - HALF;
    let tolerance = PLANE_TOLERANCE * slack;

    let radius = (Interval::exact(HALF) + tolerance).high;
    let next = (norm + trace) * radius + h_l + h_v;
    let [form, _] = forms;
    let rule = ThresholdRule {
        form,
        offset: -HALF,
        tolerance,
        invariant: Interval::new(-radius, radius),
    };
    (slack > 0.0 && (next - largest).high <= radius).then_some(rule)
}
