//! The state of the game: the cells that are still safe, and the digit that keeps each one so.
//!
//! Each cell of the grid is in exactly one of three states. It is safe; or it is removed and waits to
//! block its targets; or it has blocked them.

use super::regions::{Region, Run};
use super::step::{Offset, Step};
use super::targets::Targets;
use crate::budget::Budget;
use crate::select::{Cell, Grid};

/// The middle of a slot or a cell, from its corner.
const MIDDLE: f64 = 0.5;

/// A cell that has not been removed.
#[derive(Clone, Copy)]
struct SafeCell {
    /// Its place in the grid, row after row.
    index: usize,
    /// β·corner, in slots from the first one.
    image: Offset,
    /// The first digit that it has not seen blocked.
    digit: usize,
    /// The slot of that digit's target.
    slot: usize,
}

/// A game in progress.
pub(super) struct Position<'a> {
    step: &'a Step<'a>,
    targets: Targets,
    /// By ascending index.
    safe: Vec<SafeCell>,
    /// The indices of the removed cells that have not yet blocked their targets, ascending.
    removed: Vec<usize>,
    /// For each cell, whether the first estimate may fall in it.
    is_start: Vec<bool>,
}

impl<'a> Position<'a> {
    /// Removes the grid's border and the cells outside `domain`. `None` if that loses the game.
    pub fn new(
        step: &'a Step<'a>,
        targets: Targets,
        domain: &Region,
        start: Option<&Region>,
    ) -> Option<Self> {
        let Grid {
            corner: [_, bottom],
            columns,
            rows,
            ..
        } = step.grid;
        let mut position = Position {
            step,
            targets,
            safe: Vec::new(),
            removed: Vec::new(),
            is_start: vec![false; columns * rows],
        };
        let top = bottom + rows as i64 - 1;
        for row in bottom..=top {
            let empty = Run {
                row,
                first: 1,
                last: 0,
            };
            let is_border = step.geometry.complex && (row == bottom || row == top);
            let inside = domain.run(row, 1.0).filter(|_| !is_border);
            let start = start.and_then(|start| start.run(row, 1.0));
            position.add_row(inside.unwrap_or(empty), start.unwrap_or(empty))?;
        }
        Some(position)
    }

    /// Adds the row of the two runs. `None` if a starting cell is not inside.
    fn add_row(&mut self, inside: Run, start: Run) -> Option<()> {
        let step = self.step;
        let [left, bottom] = step.grid.corner;
        let right = left + step.grid.columns as i64 - 1;
        let (scale, j) = (step.resolution(), inside.row as f64);
        // A whole target is put in the middle of its slot, where no rounding can move it out.
        let centre = if step.is_whole { MIDDLE } else { 0.0 };
        let starts = self.is_start.as_mut_slice();
        let (mut column, mut index) = (left, (inside.row - bottom) as usize * step.grid.columns);
        while column <= right {
            let is_start = start.first <= column && column <= start.last;
            starts[index] = is_start;
            if inside.first <= column && column <= inside.last && left < column && column < right {
                let i = column as f64;
                let x = step.per_column.x * i + step.per_row.x * j - left as f64;
                let y = step.per_column.y * i + step.per_row.y * j - bottom as f64;
                let image = Offset {
                    x: x * scale + centre,
                    y: if step.geometry.complex {
                        y * scale + centre
                    } else {
                        MIDDLE
                    },
                };
                let slot = self.targets.slot(image, 0);
                self.safe.push(SafeCell {
                    index,
                    image,
                    digit: 0,
                    slot,
                });
            } else if is_start {
                return None;
            } else {
                self.removed.push(index);
            }
            (column, index) = (column + 1, index + 1);
        }
        Some(())
    }

    pub fn safe_cells(&self) -> usize {
        self.safe.len()
    }

    /// Plays until every cell left is safe. `None` if the game is lost or the budget is spent.
    pub fn remove_unsafe_cells(&mut self, budget: &Budget) -> Option<()> {
        while !self.removed.is_empty() {
            let blocking = self.targets.block(&self.removed, self.step.grid.columns);
            budget.spend(blocking + self.safe.len())?;
            self.removed.clear();
            budget.spend(self.round()?)?;
        }
        Some(())
    }

    /// Moves each cell on to a digit that is not blocked, or else removes it. Gives the number of
    /// digits tried, or `None` once it removes a starting cell.
    fn round(&mut self) -> Option<usize> {
        let (blocked, cells) = (self.targets.blocked.as_slice(), self.safe.as_mut_slice());
        let digits = self.step.per_digit.len();
        let (mut k, mut kept, mut tried) = (0, 0, 0);
        while k < cells.len() {
            let cell = &mut cells[k];
            while blocked[cell.slot] != 0 && cell.digit + 1 < digits {
                cell.digit += 1;
                cell.slot = self.targets.slot(cell.image, cell.digit);
                tried += 1;
            }
            if blocked[cell.slot] == 0 {
                cells[kept] = cells[k];
                kept += 1;
            } else if self.is_start[cell.index] {
                return None;
            } else {
                self.removed.push(cell.index);
            }
            k += 1;
        }
        self.safe.truncate(kept);
        Some(tried)
    }

    /// The table's cells, once the game is over.
    pub fn nearest_digits(&self) -> Vec<Cell> {
        let digits = self.step.digits();
        let mut cells = vec![Cell::Unreached; self.is_start.len()];
        for cell in &self.safe {
            cells[cell.index] = self.nearest_digit(cell, &digits);
        }
        cells
    }

    /// Of the digits that keep `cell` safe, the nearest to its middle, and the first among equals. A
    /// cell that touches 0 takes the digit 0 if it can.
    fn nearest_digit(&self, cell: &SafeCell, digits: &[Offset]) -> Cell {
        let Step {
            geometry,
            grid,
            sides,
            ..
        } = self.step;
        let blocked = self.targets.blocked.as_slice();
        let x = (grid.corner[0] + (cell.index % grid.columns) as i64) as f64 + MIDDLE;
        let y = (grid.corner[1] + (cell.index / grid.columns) as i64) as f64 + MIDDLE;
        let (mut nearest, mut least_distance) = (Cell::Unreached, f64::MAX);
        let mut digit = cell.digit;
        while digit < digits.len() {
            if blocked[self.targets.slot(cell.image, digit)] == 0 {
                if digit == geometry.zero as usize && x.abs() < 1.0 && y.abs() < 1.0 {
                    return Cell::Digit(geometry.zero);
                }
                let u = (x - digits[digit].x) * sides[0];
                let v = (y - digits[digit].y) * sides[1];
                let (re, im) = (u + v * geometry.tau.re, v * geometry.tau.im);
                let distance = re * re + if geometry.complex { im * im } else { 0.0 };
                if distance < least_distance {
                    (nearest, least_distance) = (Cell::Digit(digit as u8), distance);
                }
            }
            digit += 1;
        }
        nearest
    }
}
