//! Where the next estimate of a complex system can fall, in cells and rounded outward.
//!
//! Take the cell c with the digit a, and let t be its *image* β(c − a). For each of a few dozen
//! normals n, the next cell c′ obeys n·c′ ≤ n·t + `next` + r·`length`. Here `next` is the reach of
//! β(cell + E) + H − E − cell, with E the set of tails, and r is the [`ErrorRadius`] of a quotient.
//! The checker proves a table from these bounds, and the search aims at the same ones.

use super::grid::{EstimateGrid, functionals};
use super::problem::Problem;
use crate::kernel::normals;
use crate::outward::{Ball, Interval};

/// The largest coordinate of a side's normal.
const STEEPEST: i64 = 4;

/// One side of the polygons that stand for convex sets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub normal: [i64; 2],
    /// The bound on n·c for the cell of the first estimate.
    pub first: f64,
    /// The bound on n·(c′ − t) for a product.
    pub next: f64,
    /// The reach of the unit disc.
    pub length: f64,
}

/// What a quotient's estimate errors add to the uncertainty of its next estimate. With m the middle
/// of the cell, r = `fixed` + `per_estimate`·|m| + `per_remainder`·|m − a|.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ErrorRadius {
    pub fixed: f64,
    pub per_estimate: f64,
    pub per_remainder: f64,
}

impl ErrorRadius {
    /// V is within ρ = given_estimate(|m| + `half_diagonal`) of its estimate, and the step
    /// multiplies that by |β|. The next V has a modulus of at most |β|(|m − a| + `half_diagonal` + ρ)
    /// + |h|, and its own estimate is within given_value of that. The share of |h| is in each side.
    fn new(problem: &Problem, grid: &EstimateGrid, half_diagonal: f64) -> ErrorRadius {
        let (modulus, before) = (problem.context.own.modulus, grid.errors.given_estimate);
        let per_remainder = modulus * grid.errors.given_value.relative;
        let per_error = modulus + per_remainder;
        let fixed =
            per_error * before.at(Interval::exact(half_diagonal)) + per_remainder * half_diagonal;
        ErrorRadius {
            fixed: fixed.high,
            per_estimate: (per_error * before.relative).high,
            per_remainder: per_remainder.high,
        }
    }
}

/// The bounds on the cells that can follow any cell of one grid.
#[derive(Clone, Debug)]
pub(crate) struct Successors {
    /// β·u and β·v, in cells.
    pub axis_images: [[Interval; 2]; 2],
    /// −β·a for each digit a, in cells.
    pub digit_images: Vec<[Interval; 2]>,
    pub sides: Vec<Side>,
    /// The middle of cell (0, 0).
    pub middle: Ball,
    /// No estimate is farther than this from the middle of its cell.
    pub half_diagonal: f64,
    pub error_radius: ErrorRadius,
}

impl Successors {
    pub fn new(problem: &Problem, grid: &EstimateGrid) -> Successors {
        let own = problem.context.own;
        let gammas = functionals(grid.axes);
        let in_cells = |point: Ball| gammas.map(|gamma| (gamma * point).real());
        let point = |x: f64, y: f64| {
            grid.axes[0] * Ball::exact(x, 0.0) + grid.axes[1] * Ball::exact(y, 0.0)
        };
        let [across, up] = grid.extent;
        let middle = point(across.middle(), up.middle());
        let corners = [across.low, across.high].map(|x| [up.low, up.high].map(|y| point(x, y)));
        let corners = corners.as_flattened();
        let half_diagonals = corners
            .iter()
            .map(|&corner| (corner - middle).modulus().high);
        let half_diagonal = half_diagonals.fold(0.0, f64::max);
        let digits = own.digits.iter();
        Successors {
            axis_images: grid.axes.map(|axis| in_cells(own.base * axis)),
            digit_images: digits.map(|&digit| in_cells(-own.base * digit)).collect(),
            sides: sides(problem, grid, corners),
            middle,
            half_diagonal,
            error_radius: ErrorRadius::new(problem, grid, half_diagonal),
        }
    }
}

/// `corners` are those of the cell (0, 0). The reach of a sum of sets is the sum of their reaches.
fn sides(problem: &Problem, grid: &EstimateGrid, corners: &[Ball]) -> Vec<Side> {
    let (own, gammas) = (problem.context.own, functionals(grid.axes));
    let cell_reach = |direction: Ball| {
        let reaches = corners
            .iter()
            .map(|&corner| (direction * corner).real().high);
        Interval::exact(reaches.fold(f64::MIN, f64::max))
    };
    let increment = problem.increment();
    let increment_error = (grid.errors.given_value).at(Interval::exact(problem.increment_radius()));
    let side = |normal: [i64; 2]| {
        let direction = gammas[0] * Ball::exact(normal[0] as f64, 0.0)
            + gammas[1] * Ball::exact(normal[1] as f64, 0.0);
        let (turned, length) = (direction * own.base, direction.modulus());
        let first = cell_reach(-direction)
            + problem.tail_reach(-direction)
            + increment.reach(own, direction)
            + increment_error * length;
        let next = first + cell_reach(turned) + problem.tail_reach(turned);
        Side {
            normal,
            first: first.high,
            next: next.high,
            length: length.high,
        }
    };
    normals(STEEPEST).into_iter().map(side).collect()
}
