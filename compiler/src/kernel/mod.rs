//! The trusted kernel of the checkers: is every integer point of a convex polygon in a set of cells?
//!
//! A checker proves that a table is closed: from a cell with a digit, the next estimate can only
//! fall in a cell with a digit. It encloses the cells that can follow in a [`Polygon`], lists the
//! cells that may follow in a [`CellSet`], and asks this module to compare the two. Lengths are
//! counted in cells, and the cell (i, j) is named by the integer point (i, j).
//!
//! # Contract
//!
//! - **Sound.** If [`CellSet::holds`] or [`CellSet::holds_moved`] gives `true`, then the set has
//!   every integer point of the real polygon that the caller described. A bound is rounded once,
//!   upward, as it enters. All that follows is exact integer arithmetic.
//! - **Tight.** `holds` gives `false` only for a point that is missing from the set and satisfies
//!   every side after that rounding, which adds at most 2^−24 to a bound or a coordinate of a move.
//!   `holds_moved` may also raise or lower the polygon by up to 2^−7 of a row.
//! - **Total.** No input overflows or panics. A number that is too large or is not a number, or a
//!   polygon that is not bounded, gives [`OutOfRange`], which proves nothing.
//!
//! Where regions are not cells of a grid, a checker follows [`Figure`]s instead. They are exact or rounded
//! outward too, but their caller must keep them within range.
//!
//! The kernel knows nothing of bases, digits or searches. That a polygon does enclose all that can
//! follow is the caller's half of the proof.

mod cell_set;
mod figure;
mod point;
mod polygon;
#[cfg(test)]
mod tests;

pub(crate) use cell_set::{CellSet, MovingPolygon};
pub(crate) use figure::{FIGURE_BITS, Figure, NORMAL_BITS};
pub(crate) use point::{Point, convex_hull};
pub(crate) use polygon::{HalfPlane, OutOfRange, Polygon, normals};
