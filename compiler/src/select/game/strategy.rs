//! A game that is won, and the table that it gives.
//!
//! Each safe cell takes, of the digits that keep it safe, the nearest to its middle, and the first among
//! equals. Along a stretch of a row where those digits are the same, each is the nearest in one run. So
//! the runs are found by bisection, and only writing them down takes time for each cell.

use std::cmp::Ordering;
use std::ops::Range;

use super::position::Position;
use super::runs::{Run, contains};
use super::step::{MIDDLE, Step};
use crate::select::{Cell, Grid, SelectTable};

/// The safe cells at the end of a game, and the digits that keep them so.
pub(in crate::select) struct Strategy<'a> {
    step: Step<'a>,
    position: Position,
    opening_sign: Option<Ordering>,
    /// The columns of the grid that the table keeps.
    columns: Range<i64>,
    /// Its rows.
    rows: Range<usize>,
}

/// A run of one row in which a digit may be played.
struct Playable {
    digit: u8,
    run: Run,
}

impl<'a> Strategy<'a> {
    /// `None` if no cell is safe.
    pub(super) fn new(
        step: Step<'a>,
        position: Position,
        opening_sign: Option<Ordering>,
    ) -> Option<Self> {
        let safe = position.safe.iter();
        let is_kept = |runs: &Vec<Run>| !runs.is_empty();
        let rows = safe.clone().position(is_kept)?..safe.clone().rposition(is_kept)? + 1;
        let starts = safe.clone().filter_map(|runs| Some(runs.first()?.start));
        let ends = safe.filter_map(|runs| Some(runs.last()?.end));
        let mut columns = starts.min()?..ends.max()?;
        if opening_sign.is_some() {
            // The opening cells start from the two that touch 0.
            let origin = -step.grid.corner[0];
            columns = columns.start.min(origin - 1)..columns.end.max(origin + 1);
        }
        Some(Strategy {
            step,
            position,
            opening_sign,
            columns,
            rows,
        })
    }

    /// That of the table: the least rectangle around the cells that an estimate may fall in.
    pub fn grid(&self) -> Grid {
        let [left, bottom] = self.step.grid.corner;
        Grid {
            exponents: self.step.grid.exponents,
            corner: [left + self.columns.start, bottom + self.rows.start as i64],
            columns: (self.columns.end - self.columns.start) as usize,
            rows: self.rows.len(),
        }
    }

    /// Whether the digit 0 may be played in each safe cell that touches 0.
    pub fn gives_zero_near_zero(&self) -> bool {
        let [left, bottom] = self.step.grid.corner;
        let Position { safe, moves, .. } = &self.position;
        let is_zero = |digit| digit == self.step.geometry.zero;
        let rows = (self.rows.clone()).filter(|&row| matches!(bottom + row as i64, -1 | 0));
        let mut near_zero = rows.flat_map(|row| [(-1 - left, row), (-left, row)]);
        near_zero.all(|(column, row)| {
            !contains(&safe[row], column) || moves.allows(column, row, is_zero)
        })
    }

    /// The table, which is not yet proved.
    pub fn table(&self) -> SelectTable {
        let grid = self.grid();
        let mut cells = Vec::with_capacity(grid.size());
        for row in self.rows.clone() {
            self.write_row(row, &mut cells);
        }
        let mut table = SelectTable {
            grid,
            tolerance: self.step.tolerance,
            cells,
        };
        if let Some(sign) = self.opening_sign {
            table.add_opening_cells(sign);
        }
        table
    }

    fn write_row(&self, row: usize, cells: &mut Vec<Cell>) {
        let safe = &self.position.safe[row];
        let mut playable = Vec::new();
        self.position.moves.in_row(row, |digit, runs, across| {
            playable.extend(runs.iter().map(|run| Playable {
                digit,
                run: Run {
                    start: run.start + across,
                    end: run.end + across,
                },
            }));
            true
        });
        playable.sort_by_key(|each| each.run.start);

        // The two cells that touch 0 have a rule of their own, so they make stretches of their own.
        let origin = -self.step.grid.corner[0];
        let mut ends = vec![origin - 1, origin, origin + 1, self.columns.end];
        let runs = playable.iter().map(|each| &each.run).chain(safe);
        ends.extend(runs.flat_map(|run| [run.start, run.end]));
        ends.retain(|&end| self.columns.start < end && end <= self.columns.end);
        ends.sort_unstable();
        ends.dedup();

        let (mut waiting, mut safe) = (playable.iter().peekable(), safe.iter().peekable());
        let (mut start, mut choices) = (self.columns.start, Vec::new());
        for end in ends {
            choices.extend(std::iter::from_fn(|| {
                waiting.next_if(|each| each.run.start <= start)
            }));
            choices.retain(|each| each.run.end > start);
            safe.next_if(|run| run.end <= start);
            let is_safe = safe.peek().is_some_and(|run| run.start <= start);
            let choices = if is_safe { &choices[..] } else { &[] };
            while start < end {
                let cell = self.nearest(choices, start, row);
                let run_end = first_failure(start + 1, end, |column| {
                    self.nearest(choices, column, row) == cell
                });
                cells.resize(cells.len() + (run_end - start) as usize, cell);
                start = run_end;
            }
        }
    }

    /// What one cell gives. One that touches 0 takes the digit 0 if it can.
    fn nearest(&self, choices: &[&Playable], column: i64, row: usize) -> Cell {
        let Step {
            geometry,
            grid,
            sides,
            ref digits,
            ..
        } = self.step;
        let x = (grid.corner[0] + column) as f64 + MIDDLE;
        let y = (grid.corner[1] + row as i64) as f64 + MIDDLE;
        let (digits, mut k) = (digits.as_slice(), 0);
        let (mut nearest, mut least_distance) = (None, f64::MAX);
        while k < choices.len() {
            let digit = choices[k].digit;
            k += 1;
            if digit == geometry.zero && x.abs() < 1.0 && y.abs() < 1.0 {
                return Cell::Digit(digit);
            }
            let u = (x - digits[digit as usize].x) * sides[0];
            let v = (y - digits[digit as usize].y) * sides[1];
            let (re, im) = (u + v * geometry.tau.re, v * geometry.tau.im);
            let distance = re * re + if geometry.complex { im * im } else { 0.0 };
            if distance < least_distance || (distance == least_distance && Some(digit) < nearest) {
                (nearest, least_distance) = (Some(digit), distance);
            }
        }
        nearest.map_or(Cell::Unreached, Cell::Digit)
    }
}

/// The first column from `start` at which `holds` fails, or `end`. It must fail from there on.
fn first_failure(mut start: i64, mut end: i64, holds: impl Fn(i64) -> bool) -> i64 {
    // It mostly holds throughout, so the last column is tried first.
    let mut tried = end - 1;
    while start < end {
        match holds(tried) {
            true => start = tried + 1,
            false => end = tried,
        }
        tried = (start + end) >> 1;
    }
    end
}
