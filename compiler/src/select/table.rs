//! A Select table as plain data: a grid over the estimates, and what each cell gives.
//!
//! A table says nothing of how it was found, so the checker can prove one from any source. Its cells
//! have powers of two as their sides, in the coordinates u + vτ that engines hold. An engine thus finds
//! a cell by shifting each coordinate, and reads one byte.

use std::cmp::Ordering;

use crate::geometry::Geometry;
use crate::outward::{Ball, power_of_two};

/// A rectangle of cells. Cell (i, j) holds u + vτ for u/2^e₀ in [i, i + 1) and v/2^e₁ in [j, j + 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    /// e₀ and e₁. A real system has one row, and no use for e₁.
    pub exponents: [i32; 2],
    /// The i and j of the first cell.
    pub corner: [i64; 2],
    /// The cells in a row.
    pub columns: usize,
    /// The rows.
    pub rows: usize,
}

impl Grid {
    /// The number of its cells.
    pub(crate) fn size(self) -> usize {
        self.columns * self.rows
    }
}

/// What Select gives for the estimates in one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// No estimate falls here.
    Unreached,
    /// The digit 0. An estimate falls here only while every digit given has been 0.
    Opening,
    /// The digit with this index.
    Digit(u8),
}

/// A digit for each cell that an estimate of the residual can fall in.
#[derive(Clone, Debug, PartialEq)]
pub struct SelectTable {
    /// Where the cells lie.
    pub grid: Grid,
    /// How far an estimate may be from the residual.
    pub tolerance: f64,
    /// Row after row.
    pub cells: Vec<Cell>,
}

impl SelectTable {
    /// The cell (i, j), which is unreached if it lies outside the grid.
    pub(super) fn cell(&self, i: i64, j: i64) -> Cell {
        let Grid {
            corner: [left, bottom],
            columns,
            rows,
            ..
        } = self.grid;
        let (column, row) = (i.saturating_sub(left), j.saturating_sub(bottom));
        if !(0..columns as i64).contains(&column) || !(0..rows as i64).contains(&row) {
            return Cell::Unreached;
        }
        self.cells[row as usize * columns + column as usize]
    }

    /// Whether all of `point` lies in cells that have a digit.
    pub(crate) fn has_digit_for(&self, geometry: &Geometry, point: Ball) -> bool {
        let coordinates = geometry.coordinates(point);
        let indices = |k: usize| {
            let in_cells = coordinates[k] / power_of_two(self.grid.exponents[k]);
            in_cells.low.floor() as i64..=in_cells.high.floor() as i64
        };
        let mut rows = if geometry.complex { indices(1) } else { 0..=0 };
        rows.all(|j| indices(0).all(|i| matches!(self.cell(i, j), Cell::Digit(_))))
    }

    /// In a table of one row, fills the gap from the two cells that touch 0 to the first cell with a
    /// digit, on the side of `sign`.
    pub(crate) fn add_opening_cells(&mut self, sign: Ordering) {
        let origin = -self.grid.corner[0] as usize;
        let fill = |gap: &mut dyn Iterator<Item = &mut Cell>| {
            gap.take_while(|cell| **cell == Cell::Unreached)
                .for_each(|cell| *cell = Cell::Opening);
        };
        match sign {
            Ordering::Less => fill(&mut self.cells[..=origin].iter_mut().rev()),
            _ => fill(&mut self.cells[origin - 1..].iter_mut()),
        }
    }
}

/// The outward normals, in cells, of the polygons that stand for convex sets.
pub(crate) fn normals(complex: bool) -> Vec<[i64; 2]> {
    /// The largest part of a normal. It gives 80 sides, none more than 12° from the next.
    const LARGEST: i64 = 5;
    if !complex {
        return vec![[1, 0], [-1, 0]];
    }
    crate::kernel::normals(LARGEST)
}
