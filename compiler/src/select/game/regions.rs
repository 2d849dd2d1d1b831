//! The three convex sets that the game needs, as polygons in cells.
//!
//! Each polygon has one side for each of the fixed [`normals`], at the distance that the set's support
//! function gives. The support functions of a sum of sets add, so each bound below is a plain sum.

use super::runs::Run;
use super::step::{Offset, Step};
use crate::increment::Increments;
use crate::select::table::normals;

/// Room left for the checker's outward rounding, in cells.
const CHECKER_ROOM: f64 = 1.0 / 128.0;

/// The points (x, y) with `a`·x + `b`·y ≤ `bound`.
#[derive(Clone, Copy)]
struct HalfPlane {
    a: f64,
    b: f64,
    bound: f64,
}

/// The points that lie in all of some half-planes.
#[derive(Default)]
pub(super) struct Region {
    sides: Vec<HalfPlane>,
}

/// The regions of one increment on one grid.
#[derive(Default)]
pub(super) struct Regions {
    /// The corners that lie in βT. A bounded residual never leaves that set.
    pub domain: Region,
    /// The corners of the cells that meet H + E, where the first estimate falls.
    pub start: Region,
    /// The targets from which the next estimate may fall in the cell whose corner is 0.
    pub blocked: Region,
}

impl Regions {
    pub fn new(step: &Step<'_>, increment: &dyn Increments) -> Regions {
        let (geometry, mut regions) = (step.geometry, Regions::default());
        for normal in normals(geometry.complex) {
            let [a, b] = normal.map(|weight| weight as f64);
            let direction = geometry.functional([a / step.sides[0], b / step.sides[1]]);

            // How far each of these sets reaches in that direction.
            let error = direction.length() * step.tolerance;
            let room = CHECKER_ROOM * (a.abs() + b.abs());
            let negated_cell = (-a).max(0.0) + (-b).max(0.0);
            let edge = |edge: Offset| (a * edge.x + b * edge.y).max(0.0);
            let scaled_cell = edge(step.per_column) + edge(step.per_row);
            let scaled_error = error * geometry.modulus.high;
            let target_rounding = match step.is_whole {
                true => 0.0,
                false => (a.max(0.0) + b.max(0.0)) / step.resolution(),
            };

            let domain = geometry.reach(direction * geometry.base);
            let start = increment.reach(geometry, direction) + error + room + negated_cell;
            let next = start + scaled_cell + scaled_error + target_rounding;
            regions.domain.cut(a, b, domain);
            regions.start.cut(a, b, start);
            regions.blocked.cut(-a, -b, next);
        }
        regions
    }

    /// The number of sides that each has.
    pub fn sides(&self) -> usize {
        self.domain.sides.len()
    }
}

impl Region {
    fn cut(&mut self, a: f64, b: f64, bound: f64) {
        self.sides.push(HalfPlane { a, b, bound });
    }

    /// The integer points of one row, if it has any, once the region is enlarged `scale` times.
    pub fn run(&self, row: i64, scale: f64) -> Option<Run> {
        let y = row as f64 / scale;
        let (mut left, mut right) = (f64::MIN, f64::MAX);
        let (sides, mut k) = (self.sides.as_slice(), 0);
        while k < sides.len() {
            let HalfPlane { a, b, bound } = sides[k];
            k += 1;
            let room = bound - b * y;
            if a > 0.0 && room < right * a {
                right = room / a;
            } else if a < 0.0 && room < left * a {
                left = room / a;
            } else if a == 0.0 && room < 0.0 {
                return None;
            }
        }
        let (first, last) = ((left * scale).ceil() as i64, (right * scale).floor() as i64);
        (left <= right && first <= last).then_some(Run {
            start: first,
            end: last + 1,
        })
    }
}
