//! Where the next estimate of a complex system can fall, in cells and rounded outward.
//!
//! From the cell c with the digit a, the next cell c′ obeys n·c′ ≤ n·t + `next` + r·`length` on each
//! side n. Here t is β(c − a) in cells, `next` is the reach of β(cell + E) + H − E − cell, with E the
//! tails, and r is the radius that a quotient's doubts add.

use crate::outward::{Ball, Interval};

use crate::parallel::grid::{Grid, functionals};
use crate::parallel::problem::Problem;

/// The largest coordinate of a side's normal.
const STEEPEST: i64 = 4;

/// One side of the polygons that stand for convex sets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub normal: [i64; 2],
    /// The bound on n·c for the first cell.
    pub first: f64,
    pub next: f64,
    /// The reach of the unit disc.
    pub length: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Motion {
    /// β·u and β·v, in cells.
    pub steps: [[Interval; 2]; 2],
    /// −β·a for each digit, in cells.
    pub offsets: Vec<[Interval; 2]>,
    pub sides: Vec<Side>,
    /// The middle of cell (0, 0).
    pub middle: Ball,
    /// No estimate is farther than this from the middle of its cell.
    pub half_diagonal: f64,
    /// With m the middle of the cell, r is these times 1, |m| and |m − a|.
    pub swell: [f64; 3],
}

impl Motion {
    pub fn new(problem: &Problem, grid: &Grid) -> Motion {
        let own = problem.setting.own;
        let gammas = functionals(grid.axes);
        let in_cells = |point: Ball| gammas.map(|gamma| (gamma * point).real());
        let point = |x: f64, y: f64| {
            grid.axes[0] * Ball::exact(x, 0.0) + grid.axes[1] * Ball::exact(y, 0.0)
        };
        let [across, up] = grid.extent;
        let middle = point(across.middle(), up.middle());
        let corners = [across.low, across.high].map(|x| [up.low, up.high].map(|y| point(x, y)));
        let corners = corners.as_flattened();
        let half_diagonal = corners
            .iter()
            .map(|&corner| (corner - middle).modulus().high)
            .fold(0.0, f64::max);
        let cell_reach = |direction: Ball| {
            let reaches = corners
                .iter()
                .map(|&corner| (direction * corner).real().high);
            Interval::exact(reaches.fold(f64::MIN, f64::max))
        };

        let (before, after) = (grid.doubts.from_estimate, grid.doubts.from_value);
        let (increment, largest) = (
            problem.increment(),
            Interval::exact(problem.increment_radius()),
        );
        let side = |normal: [i64; 2]| {
            let direction = gammas[0] * Ball::exact(normal[0] as f64, 0.0)
                + gammas[1] * Ball::exact(normal[1] as f64, 0.0);
            let (turned, length) = (direction * own.base, direction.modulus());
            let first = cell_reach(-direction)
                + problem.tail_reach(-direction)
                + increment.reach(own, direction)
                + after.at(largest) * length;
            let next = first + cell_reach(turned) + problem.tail_reach(turned);
            Side {
                normal,
                first: first.high,
                next: next.high,
                length: length.high,
            }
        };
        let range = || -STEEPEST..=STEEPEST;
        let normals = range().flat_map(|x| range().map(move |y| [x, y]));
        let normals = normals.filter(|[x, y]| (2..=STEEPEST).all(|p| x % p != 0 || y % p != 0));

        // V is within ρ = before(|m| + half) of its estimate, so that the next V has a modulus of at
        // most |β|(|m − a| + half + ρ) + |h|. The doubt of |h| alone is in `first`.
        let by_remainder = own.modulus * after.relative;
        let by_doubt = own.modulus + by_remainder;
        let fixed =
            by_doubt * before.at(Interval::exact(half_diagonal)) + by_remainder * half_diagonal;
        Motion {
            steps: grid.axes.map(|axis| in_cells(own.base * axis)),
            offsets: own
                .digits
                .iter()
                .map(|&digit| in_cells(-own.base * digit))
                .collect(),
            sides: normals.map(side).collect(),
            middle,
            half_diagonal,
            swell: [
                fixed.high,
                (by_doubt * before.relative).high,
                by_remainder.high,
            ],
        }
    }
}
