//! The map W ↦ β(W − a) as one grid sees it, with all lengths in cells and in plain floating point.

use crate::geometry::Geometry;
use crate::outward::{Ball, power_of_two};
use crate::select::Grid;

/// The estimate's tolerance, as a part of a cell's shorter side. A smaller one would leave the game a
/// little more room, and make the engine's blocks shorter.
const TOLERANCE: f64 = 1.0 / 64.0;
/// A length in cells that is this near to an integer is taken for one.
pub(super) const NEARLY_WHOLE: f64 = 1e-9;
/// Where targets fall between corners, they are told apart to this part of a cell, on the line.
const LINE_RESOLUTION: f64 = 16.0;
/// The same in the plane, where the cost is its square.
const PLANE_RESOLUTION: f64 = 4.0;

/// Hardware tells targets apart this many times more finely, since a coarser table saves it logic.
const HARDWARE_REFINEMENT: f64 = 4.0;

/// Whom a table is for, and so how closely the game follows an estimate.
#[derive(Clone, Copy, Debug)]
pub(in crate::select) enum Fineness {
    /// An engine, which keeps its estimate within whatever tolerance the table has.
    Engine,
    /// Hardware, whose estimate errs by this much.
    Hardware { tolerance: f64 },
}

/// The middle of a cell or a slot, from its corner.
pub(super) const MIDDLE: f64 = 0.5;

/// A displacement along the grid's rows and columns.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Offset {
    pub x: f64,
    pub y: f64,
}

/// One step of one system, on one grid.
pub(super) struct Step<'a> {
    pub geometry: &'a Geometry,
    pub grid: Grid,
    /// The coordinates u and v that one cell spans.
    pub sides: [f64; 2],
    /// The radius of E, which is not in cells.
    pub tolerance: f64,
    /// How far β·corner moves from one column to the next.
    pub per_column: Offset,
    /// How far it moves from one row to the next.
    pub per_row: Offset,
    /// Where each digit lies.
    pub digits: Vec<Offset>,
    /// Whether those two, and βa for each digit a, are whole cells, so that every target is a corner.
    pub is_whole: bool,
    refinement: f64,
}

impl<'a> Step<'a> {
    pub fn new(geometry: &'a Geometry, grid: Grid, fineness: Fineness) -> Self {
        let sides = grid.exponents.map(power_of_two);
        let image = |point: Ball| in_cells(geometry, sides, geometry.base * point);
        let per_column = image(Ball::exact(sides[0], 0.0));
        let (per_row, shorter_side) = match geometry.complex {
            true => (
                image(geometry.tau * Ball::exact(sides[1], 0.0)),
                sides[0].min(sides[1] * geometry.tau.im),
            ),
            false => (Offset::default(), sides[0]),
        };
        let digits = geometry.digits.iter();
        let is_integer = |length: f64| (length - length.round()).abs() < NEARLY_WHOLE;
        let is_whole = digits
            .clone()
            .map(|&digit| image(digit))
            .chain([per_column, per_row])
            .all(|offset| is_integer(offset.x) && is_integer(offset.y));
        let (tolerance, refinement) = match fineness {
            Fineness::Engine => (TOLERANCE * shorter_side, 1.0),
            Fineness::Hardware { tolerance } => (tolerance, HARDWARE_REFINEMENT),
        };
        Step {
            geometry,
            grid,
            sides,
            tolerance,
            refinement,
            is_whole,
            per_column,
            per_row,
            digits: digits.map(|&a| in_cells(geometry, sides, a)).collect(),
        }
    }

    /// `point`/β. On the line, only its x changes.
    pub fn divided(&self, point: Offset) -> Offset {
        let (across, up) = match self.geometry.complex {
            true => (self.per_column, self.per_row),
            false => (self.per_column, Offset { x: 0.0, y: 1.0 }),
        };
        let determinant = across.x * up.y - across.y * up.x;
        Offset {
            x: (point.x * up.y - point.y * up.x) / determinant,
            y: (point.y * across.x - point.x * across.y) / determinant,
        }
    }

    /// How many targets are told apart along one side of a cell.
    pub fn resolution(&self) -> f64 {
        match (self.is_whole, self.geometry.complex) {
            (true, _) => 1.0,
            (false, true) => PLANE_RESOLUTION * self.refinement,
            (false, false) => LINE_RESOLUTION * self.refinement,
        }
    }
}

fn in_cells(geometry: &Geometry, sides: [f64; 2], point: Ball) -> Offset {
    let [u, v] = geometry.coordinates(point);
    Offset {
        x: u.middle() / sides[0],
        y: v.middle() / sides[1],
    }
}
