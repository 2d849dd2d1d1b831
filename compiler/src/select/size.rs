//! A quick test that an increment is too large for any table, which saves playing the game.
//!
//! Let S be the set of the values W − p that a table leaves, and let the *size* of a set be its length
//! on the line, or the root of its area in the plane. The safe cells hold βS + H, so by the
//! Brunn–Minkowski inequality their size is at least |β|·size(S) + size(H). They are covered by #𝒜
//! copies of S, so it is at most c·size(S), where c is #𝒜 on the line and √#𝒜 in the plane. And they
//! lie in βT. Together, size(H) ≤ (1 − |β|/c)·size(βT).
//!
//! The test is in plain floating point. A mistake could cost a digit of delay, but no wrong digit.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::outward::Ball;

/// In the plane, sizes are those of octagons around the sets. That overstates H, so only an excess by
/// this factor counts.
const OCTAGON_ALLOWANCE: f64 = 1.25;

/// Whether H is plainly too large for any table.
pub(super) fn is_too_large(geometry: &Geometry, increment: &Increment) -> bool {
    let digits = geometry.digits.len() as f64;
    let (copies, allowance) = match geometry.complex {
        true => (digits.sqrt(), OCTAGON_ALLOWANCE),
        false => (digits, 1.0),
    };
    let spare = 1.0 - geometry.modulus.low / copies;
    let room = size(geometry, |direction| {
        geometry.reach(direction * geometry.base)
    });
    let needed = size(geometry, |direction| increment.reach(geometry, direction));
    needed.is_nan() || needed > allowance * spare * room
}

/// The length of the set with this support function, or the root of the area of the octagon around it.
fn size(geometry: &Geometry, reach: impl Fn(Ball) -> f64) -> f64 {
    const SIDES: usize = 8;
    const COSINE: f64 = FRAC_1_SQRT_2;
    let both_ways = |re, im| [reach(Ball::exact(re, im)), reach(Ball::exact(-re, -im))];
    let [east, west] = both_ways(1.0, 0.0);
    if !geometry.complex {
        return east + west;
    }
    let [north_east, south_west] = both_ways(COSINE, COSINE);
    let [north, south] = both_ways(0.0, 1.0);
    let [north_west, south_east] = both_ways(-COSINE, COSINE);
    let reaches = [
        east, north_east, north, north_west, west, south_west, south, south_east,
    ];
    // The octagon is a fan of triangles from 0. Its neighbours cut each side to this length.
    let side = |k: usize| {
        (reaches[(k + SIDES - 1) % SIDES] + reaches[(k + 1) % SIDES]) / COSINE - 2.0 * reaches[k]
    };
    let area: f64 = (0..SIDES).map(|k| 0.5 * reaches[k] * side(k)).sum();
    area.max(0.0).sqrt()
}
