//! A few bits of √X, as the tangent that belongs to the square in which the estimate of X lies.
//!
//! For any g, and z = g²·(1 + ε), the tangent g/2 + z/(2g) is within |g|·(1 − |ε|/2 − √(1 − |ε|)) of the root
//! of z that is near g. That error falls as the square of a square's side, so few squares serve. Each is cut in
//! four, or on the line in two, until its tangent is proved close enough.

use numsys_algebra::IBig;
use numsys_plan::hardware::{Form, Format, RootTable, Tangent, Word};

use super::normaliser::Sizes;
use super::precision::{Product, trace_and_norm};
use super::reading::{Reading, farthest_corner, inverse};
use crate::geometry::Geometry;
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// The table may err by this many units in each coordinate. Its own last place takes one, the estimate of X
/// at most one, and the curvature most of the rest.
const UNITS_ON_THE_LINE: f64 = 3.0;
/// In the plane the number of tangents is inverse to the curvature's share, so more bits cost less.
const UNITS_IN_THE_PLANE: f64 = 11.0;
/// The guard bits keep the rounding of the product and of the intercept within 2^−this of a unit.
const BITS_BELOW_ROUNDING: i32 = 2;
/// The most tangents of a table.
const MOST_TANGENTS: usize = 1 << 17;

/// How far the table's root may be from √X, for a sum that is read as `root`.
pub(super) fn allowed_error(geometry: &Geometry, root: &Reading) -> f64 {
    let units = if geometry.complex {
        UNITS_IN_THE_PLANE
    } else {
        UNITS_ON_THE_LINE
    };
    (root.unit.modulus() * farthest_corner(geometry, [units; 2])).high
}

/// All that the table depends on. Here numbers are counted in the units of their estimates.
pub(super) struct Tangents<'a> {
    pub geometry: &'a Geometry,
    /// The estimate of β^δ·X, and its sizes.
    pub radicand: &'a Reading,
    pub sizes: Sizes,
    /// The estimate that the root is added to.
    pub root: &'a Reading,
    /// The square of the root is this times the radicand.
    pub per_unit: Ball,
    /// For each even shift, the e for which the result is β^e·R.
    pub exponents: Vec<i64>,
}

/// A square of estimates, as a [`Tangent`] has it.
#[derive(Clone, Copy)]
struct Square {
    side_bits: usize,
    place: [i64; 2],
}

/// The fraction bits of a slope, and of a tangent's value.
#[derive(Clone, Copy)]
struct Fractions {
    dropped: usize,
    guard_bits: usize,
    /// A bound on the product's rounding, in last places of the tangent.
    rounding: f64,
}

impl Tangents<'_> {
    fn axes(&self) -> usize {
        1 + usize::from(self.geometry.complex)
    }

    /// `None` if the estimate of X is too coarse, or the table too large.
    pub fn table(&self) -> Option<RootTable> {
        let bits = self.radicand.estimate.format.bits[0];
        let (dropped, rows) = (bits - 2, self.axes() * bits);
        let guard_bits = (bits_above(rows as f64) + BITS_BELOW_ROUNDING) as usize;
        let fractions = Fractions {
            dropped,
            guard_bits,
            rounding: rows as f64 / 2.0,
        };
        // The first cut is along the axes, so no square lies across the negative one.
        let mut squares = self.parts(bits - 1, [-1, -i64::from(self.geometry.complex)]);
        let mut tangents = Vec::new();
        while let Some(square) = squares.pop() {
            if !self.has_radicands(square) {
                continue;
            }
            match self.tangent(square, fractions) {
                _ if tangents.len() == MOST_TANGENTS => return None,
                Some(tangent) => tangents.push(tangent),
                None => squares.extend(self.parts(
                    square.side_bits.checked_sub(1)?,
                    square.place.map(|at| 2 * at),
                )),
            }
        }
        tangents.reverse();

        let slopes = Format::holding(tangents.iter().map(|tangent| &tangent.slope));
        let [trace, norm] = trace_and_norm(self.geometry);
        let weights = match self.geometry.complex {
            true => vec![
                vec![vec![1, 0], vec![0, -norm]],
                vec![vec![0, 1], vec![1, trace]],
            ],
            false => vec![vec![vec![1]]],
        };
        let format = self.root.estimate.format.clone();
        // The sum with the intercept fits these bits, so the product is needed only modulo their range.
        let form = |weights| Form {
            bits: format.bits[0] + guard_bits,
            ..Product::new(weights, slopes.clone(), dropped, 1.0).form
        };
        let product = weights.into_iter().map(form).collect();
        Some(RootTable {
            tangents,
            product,
            guard_bits,
            format,
        })
    }

    /// The squares of one size that start at `first`, two along each axis.
    fn parts(&self, side_bits: usize, first: [i64; 2]) -> Vec<Square> {
        let part = |index: i64| Square {
            side_bits,
            place: [first[0] + index % 2, first[1] + index / 2],
        };
        (0..1 << self.axes()).map(part).collect()
    }

    fn number(&self, [u, v]: [f64; 2]) -> Ball {
        let v = if self.geometry.complex { v } else { 0.0 };
        Ball::exact(u, 0.0) + self.geometry.tau * Ball::exact(v, 0.0)
    }

    /// The middle of its estimates, and how far they may be from it.
    fn middle(&self, square: Square) -> (Ball, f64) {
        let side = power_of_two(square.side_bits as i32);
        let middle = self.number(square.place.map(|at| (2 * at + 1) as f64 * side));
        (middle, farthest_corner(self.geometry, [side - 1.0; 2]))
    }

    /// How far a radicand may be from its estimate.
    fn radicand_error(&self) -> Interval {
        Interval::exact(self.radicand.error) / self.radicand.unit.modulus()
    }

    fn has_radicands(&self, square: Square) -> bool {
        let (middle, radius) = self.middle(square);
        let reach = (self.radicand_error() + radius).high;
        let moduli =
            (middle.modulus() + Interval::new(-reach, reach)) * self.radicand.unit.modulus();
        let has_root = self.geometry.complex || middle.re * self.per_unit.re > 0.0;
        has_root && moduli.high >= self.sizes.least && moduli.low <= self.sizes.largest
    }

    /// `None` unless it is proved to be within the allowed error.
    fn tangent(&self, square: Square, fractions: Fractions) -> Option<Tangent> {
        let (geometry, (middle, radius)) = (self.geometry, self.middle(square));
        let near = match geometry.complex {
            true => principal_root(self.per_unit) * principal_root(middle),
            false => principal_root(self.per_unit * middle),
        };
        let near = Ball::exact(near.re, near.im);
        let half = Ball::exact(0.5, 0.0);
        let slope = self.per_unit * inverse(near) * half;

        // A unit is 2^(guard bits − 1) last places, since the root's coordinate s stands for 2s.
        let fine = fractions.guard_bits as i32 - 1;
        let rounded = |number: Ball, bits: i32| {
            geometry
                .coordinates(number)
                .map(|part| (part.middle() * power_of_two(bits)).round())
        };
        let value =
            |parts: [f64; 2], bits: i32| self.number(parts.map(|part| part * power_of_two(-bits)));
        let slope_bits = fine + fractions.dropped as i32;
        let slope_parts = rounded(slope, slope_bits);
        let slope_error = value(slope_parts, slope_bits) - slope;
        let intercept = near * half - slope_error * middle;
        let intercept_parts = rounded(intercept, fine);

        let of_constants =
            (value(intercept_parts, fine) - intercept).modulus() + slope_error.modulus() * radius;
        let of_rounding = (Interval::exact(fractions.rounding) * power_of_two(-fine) + 1.0).high;
        let of_rounding = farthest_corner(geometry, [of_rounding; 2]);
        let spread = (self.per_unit * middle - near * near).modulus()
            + self.per_unit.modulus() * (self.radicand_error() + radius);
        let epsilon = Interval::exact((spread / near.modulus().pow(2)).high);
        let of_curvature = near.modulus() * (-epsilon / 2.0 + 1.0 - (-epsilon + 1.0).sqrt());
        let error =
            of_constants + of_rounding + of_curvature + slope.modulus() * self.radicand_error();
        let allowed =
            Interval::exact(allowed_error(geometry, self.root)) / self.root.unit.modulus();
        let is_proved = epsilon.high < 1.0 && error.high <= allowed.low;

        let word = |parts: [f64; 2]| {
            Word::from_iter(
                parts[..self.axes()]
                    .iter()
                    .map(|&part| IBig::from(part as i64)),
            )
        };
        is_proved.then(|| Tangent {
            side_bits: square.side_bits,
            square: word(square.place.map(|at| at as f64)),
            // The half of a last place makes the cut of the guard bits round to nearest.
            intercept: word(intercept_parts.map(|part| part + power_of_two(fine))),
            slope: word(slope_parts),
            negated: self
                .exponents
                .iter()
                .map(|&exponent| self.is_negative(near * self.root.unit, exponent))
                .collect(),
        })
    }

    /// Whether β^`exponent`·`root` seems to have a negative real part. This only chooses between two roots.
    fn is_negative(&self, root: Ball, exponent: i64) -> bool {
        let base = self.geometry.base;
        let turn = Ball::exact(base.re / base.length(), base.im / base.length());
        let turn = if exponent < 0 { turn.conjugate() } else { turn };
        (root * turn.pow(exponent.unsigned_abs() as usize)).re < 0.0
    }
}

/// About the root of the centre that has no negative real part.
fn principal_root(number: Ball) -> Ball {
    let larger = ((number.length() + number.re.abs()) / 2.0).sqrt();
    let smaller = number.im.abs() / (2.0 * larger);
    let (re, im) = if number.re >= 0.0 {
        (larger, smaller)
    } else {
        (smaller, larger)
    };
    Ball::exact(re, im.copysign(number.im))
}
