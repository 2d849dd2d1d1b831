//! For each digit a, the cells in which it may be played: those whose target β(corner − a) is free.
//!
//! They are the corners inside one outline, the border of the free slots divided by β, once that is
//! moved by a. So they are found as a polygon is filled: each row is inside from one crossing of the
//! outline to the next. Digits that differ by whole cells share that work, and in a lattice all do.

use super::runs::{Edge, Run, contains, trace_border};
use super::step::{MIDDLE, NEARLY_WHOLE, Offset, Step};

/// A whole target is put in the middle of its slot, where no rounding can move it out. Any other is
/// moved by this part of a slot, so that one on an edge falls on a definite side.
const NUDGE: f64 = 1e-6;

/// An edge of the outline, in cells, with `low` no higher than `high`.
#[derive(Clone, Copy)]
struct Segment {
    low: Offset,
    high: Offset,
}

/// The corners inside the outline, once it is moved by a part of a cell.
struct Filling {
    fraction: Offset,
    /// From the row [`Moves::bottom`] up.
    rows: Vec<Vec<Run>>,
}

/// A digit, as the whole cells by which it moves one of the fillings.
#[derive(Clone, Copy)]
struct Placement {
    filling: usize,
    /// Added to a column of the filling, this gives that of the grid.
    across: i64,
    /// The same for the index of a row.
    up: i64,
}

/// The map from a corner of a slot to the corner − a that has it as its target.
#[derive(Clone, Copy)]
struct Division {
    origin: Offset,
    per_column: Offset,
    per_row: Offset,
}

/// Where each digit may be played.
pub(super) struct Moves {
    division: Division,
    /// A row below any outline.
    bottom: i64,
    fillings: Vec<Filling>,
    placements: Vec<Placement>,
    /// For each row, room for the columns at which the outline crosses it.
    crossings: Vec<Vec<i64>>,
}

impl Division {
    fn new(step: &Step<'_>) -> Division {
        let scale = step.resolution();
        let inset = if step.is_whole { MIDDLE } else { NUDGE };
        // On the line, the one row of cells leads to the middle of the one row of slots.
        let inset = [inset, if step.geometry.complex { inset } else { MIDDLE }];
        let divided = |x, y| step.divided(Offset { x, y });
        let [x, y] = [0, 1].map(|k| step.grid.corner[k] as f64 - inset[k] / scale);
        Division {
            origin: divided(x, y),
            per_column: divided(1.0 / scale, 0.0),
            per_row: divided(0.0, 1.0 / scale),
        }
    }

    fn of(&self, corner: [i64; 2]) -> Offset {
        let (i, j) = (corner[0] as f64, corner[1] as f64);
        Offset {
            x: self.origin.x + self.per_column.x * i + self.per_row.x * j,
            y: self.origin.y + self.per_column.y * i + self.per_row.y * j,
        }
    }
}

impl Moves {
    /// With no digit playable yet, for targets in `slot_rows` rows.
    pub fn new(step: &Step<'_>, slot_rows: usize) -> Moves {
        let division = Division::new(step);
        let width = step.grid.columns as i64 * step.resolution() as i64;
        let height = slot_rows as i64;
        let heights =
            [[0, 0], [width, 0], [0, height], [width, height]].map(|at| division.of(at).y);
        // A fraction raises an outline by less than a row, and one more at each end is to spare.
        let bottom = heights.into_iter().fold(f64::MAX, f64::min).floor() as i64 - 1;
        let top = heights.into_iter().fold(f64::MIN, f64::max).ceil() as i64 + 2;
        let rows = (top - bottom) as usize;

        let mut fillings: Vec<Filling> = Vec::new();
        let place = |digit: &Offset| {
            let [x, y] = [digit.x, digit.y].map(|length| (length + NEARLY_WHOLE).floor());
            let fraction = Offset {
                x: digit.x - x,
                y: digit.y - y,
            };
            let is_shared = |filling: &Filling| {
                let other = filling.fraction;
                (other.x - fraction.x).abs() + (other.y - fraction.y).abs() < NEARLY_WHOLE
            };
            let filling = fillings.iter().position(is_shared).unwrap_or_else(|| {
                let rows = vec![Vec::new(); rows];
                fillings.push(Filling { fraction, rows });
                fillings.len() - 1
            });
            Placement {
                filling,
                across: x as i64 - step.grid.corner[0],
                up: y as i64 + bottom - step.grid.corner[1],
            }
        };
        let placements = step.digits.iter().map(place).collect();
        Moves {
            division,
            bottom,
            fillings,
            placements,
            crossings: vec![Vec::new(); rows],
        }
    }

    /// Brings the moves up to date with the `free` slots. Gives the work done.
    pub fn update(&mut self, free: &[Vec<Run>]) -> usize {
        let mut outline = Vec::new();
        trace_border(free, |Edge { from, to }| {
            let (from, to) = (self.division.of(from), self.division.of(to));
            let (low, high) = if from.y < to.y {
                (from, to)
            } else {
                (to, from)
            };
            outline.push(Segment { low, high });
        });
        for filling in &mut self.fillings {
            let shift = Offset {
                x: filling.fraction.x,
                y: filling.fraction.y - self.bottom as f64,
            };
            cross_rows(&outline, shift, &mut self.crossings);
            fill(&mut filling.rows, &mut self.crossings);
        }
        (outline.len() + self.crossings.len()) * self.fillings.len()
    }

    /// Whether some digit that is `wanted` may be played in one cell of the grid.
    pub fn allows(&self, column: i64, row: usize, wanted: impl Fn(u8) -> bool) -> bool {
        let mut is_allowed = false;
        self.in_row(row, |digit, runs, across| {
            is_allowed = wanted(digit) && contains(runs, column - across);
            !is_allowed
        });
        is_allowed
    }

    /// Gives `visit` each digit that may be played in one row of the grid, with the runs where it
    /// may and the number to add to their columns, until it returns false.
    pub fn in_row(&self, row: usize, mut visit: impl FnMut(u8, &[Run], i64) -> bool) {
        let (placements, fillings) = (self.placements.as_slice(), self.fillings.as_slice());
        let (rows, mut digit) = (self.crossings.len() as i64, 0);
        while digit < placements.len() {
            let placement = &placements[digit];
            let index = row as i64 - placement.up;
            if index >= 0 && index < rows {
                let runs = fillings[placement.filling].rows.as_slice()[index as usize].as_slice();
                if !matches!(runs, []) && !visit(digit as u8, runs, placement.across) {
                    return;
                }
            }
            digit += 1;
        }
    }
}

/// Notes the first column past each crossing of a row by the `outline`, moved by `shift`. A segment
/// has its upper end and not its lower one, so that a corner on a row keeps the count even.
fn cross_rows(outline: &[Segment], shift: Offset, crossings: &mut [Vec<i64>]) {
    let mut k = 0;
    while k < outline.len() {
        let Segment { low, high } = outline[k];
        k += 1;
        // Heights are positive, so a cast rounds them down.
        let (mut row, last) = ((low.y + shift.y) as usize, (high.y + shift.y) as usize);
        while row < last {
            row += 1;
            let part = ((row as f64 - shift.y - low.y) / (high.y - low.y)).clamp(0.0, 1.0);
            let x = low.x + part * (high.x - low.x) + shift.x;
            let column = x as i64;
            crossings[row].push(column + (x > column as f64) as i64);
        }
    }
}

/// Sets `rows` to what lies between each pair of their `crossings`, and clears those.
fn fill(rows: &mut [Vec<Run>], crossings: &mut [Vec<i64>]) {
    let mut index = 0;
    while index < rows.len() {
        let (runs, columns) = (&mut rows[index], crossings[index].as_mut_slice());
        runs.clear();
        match columns {
            [] => {}
            [first, second] if *first > *second => std::mem::swap(first, second),
            [_, _] => {}
            _ => columns.sort_unstable(),
        }
        let mut k = 1;
        while k < columns.len() {
            let (start, end) = (columns[k - 1], columns[k]);
            if start < end {
                runs.push(Run { start, end });
            }
            k += 2;
        }
        crossings[index].clear();
        index += 1;
    }
}
