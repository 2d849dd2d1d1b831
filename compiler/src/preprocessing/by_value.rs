//! Normalising a divisor by its value, where no automaton within the limits allows as short a delay.
//!
//! The engine reads the divisor as an integer, v ← βv + d. It reads at least δ digits, and stops once
//! |v| is about ρ. Then v stands for the first δ digits, so Y = β^δ·D lies in v + T.
//!
//! The divider needs |Y| ≤ |β|^δ·D_max, as for any fraction. Before the last digit |v| was below ρ, so
//! |Y| ≤ |β|·ρ + A + D_max, and ρ is the largest that allows this. From below, |Y| ≥ |v| − D_max.

use crate::geometry::Geometry;
use crate::outward::Interval;

/// The engine knows |v| only after rounding. It stops once that reaches this part of ρ.
const STOPPING_MODULUS: f64 = 0.995;
/// The layout keeps the error of the engine's |v| within this part of the modulus at which it stops.
pub(crate) const MODULUS_ERROR: f64 = 0.004;
/// So the engine has surely stopped by the time that |v| reaches ρ, and never stops below this part of
/// it. Both hold with 0.001 to spare, which is far more than comparing squares in `f64` can lose.
pub(crate) const LEAST_MODULUS: f64 = 0.99;

const _: () = assert!(STOPPING_MODULUS * (1.0 + MODULUS_ERROR) < 1.0);
const _: () = assert!(STOPPING_MODULUS * (1.0 - MODULUS_ERROR) > LEAST_MODULUS);

/// What normalising by value achieves at one delay.
pub(crate) struct Bounds {
    /// ρ.
    pub radius: f64,
    /// A lower bound on |Y|. It is not positive if the delay is too small.
    pub least_divisor: f64,
    /// A lower bound on |D|.
    pub d_min: f64,
}

/// The bounds at this delay.
pub(crate) fn bounds(geometry: &Geometry, delay: usize) -> Bounds {
    let scale = geometry.modulus.pow(delay);
    let radius = (((scale - 1.0) * geometry.d_max - geometry.largest_digit) / geometry.modulus).low;
    let least_divisor = (Interval::exact(radius) * LEAST_MODULUS - geometry.d_max).low;
    Bounds {
        radius,
        least_divisor,
        d_min: (Interval::exact(least_divisor) / scale).low,
    }
}

/// The |v|² at which the engine stops, for ρ = `radius`.
pub(crate) fn stopping_norm(radius: f64) -> f64 {
    let modulus = STOPPING_MODULUS * radius;
    modulus * modulus
}
