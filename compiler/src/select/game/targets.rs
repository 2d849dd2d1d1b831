//! A map of the targets t = β(corner − a) that are *blocked*: those from which the next estimate may
//! fall in a removed cell.
//!
//! The map covers the grid, and cuts each side of a cell into [`Step::resolution`] parts. One such
//! piece of a cell is a *slot*, and is blocked if any target in it is.

use super::regions::{Region, Run};
use super::step::{Offset, Step};

/// The slot that stands for every target outside the grid. It is the first, in the grid's border, and
/// is blocked from the start.
const OUTSIDE: usize = 0;

/// Which slots are blocked.
pub(super) struct Targets {
    /// 1 for a blocked slot and 0 for a free one, row after row. Bytes are filled by `memset` even in
    /// an unoptimised build.
    pub blocked: Vec<u8>,
    resolution: i64,
    width: i64,
    height: i64,
    /// The slots that the grid's first cell blocks once it is removed.
    pattern: Vec<Run>,
    /// βa for each digit a, in slots.
    per_digit: Vec<Offset>,
}

impl Targets {
    /// With nothing blocked but the outside. `pattern` is what the cell at 0 blocks.
    pub fn new(step: &Step<'_>, pattern: &Region) -> Targets {
        let scale = step.resolution();
        let resolution = scale as i64;
        let width = step.grid.columns as i64 * resolution;
        let height = match step.geometry.complex {
            true => step.grid.rows as i64 * resolution,
            false => 1,
        };
        let run = |row| pattern.run(row, scale);
        let upward = (0..height).map_while(run);
        let downward = (1 - height..0).rev().map_while(run);
        let in_slots = |offset: &Offset| Offset {
            x: offset.x * scale,
            y: offset.y * scale,
        };
        let mut blocked = vec![0; (width * height) as usize];
        blocked[OUTSIDE] = 1;
        Targets {
            blocked,
            resolution,
            width,
            height,
            pattern: upward.chain(downward).collect(),
            per_digit: step.per_digit.iter().map(in_slots).collect(),
        }
    }

    /// The slot of a cell's target for one digit. `image` is β·corner, in slots from the first one.
    pub fn slot(&self, image: Offset, digit: usize) -> usize {
        let offset = self.per_digit.as_slice()[digit];
        let (x, y) = (image.x - offset.x, image.y - offset.y);
        if x < 0.0 || y < 0.0 || x >= self.width as f64 || y >= self.height as f64 {
            return OUTSIDE;
        }
        (y as i64 * self.width + x as i64) as usize
    }

    /// Blocks all that leads into the `removed` cells, whose indices ascend. Gives the work done.
    pub fn block(&mut self, removed: &[usize], columns: usize) -> usize {
        let (mut k, mut runs) = (0, 0);
        while k < removed.len() {
            let (first, mut last) = (removed[k], removed[k]);
            k += 1;
            while k < removed.len() && removed[k] == last + 1 && !removed[k].is_multiple_of(columns)
            {
                (last, k) = (last + 1, k + 1);
            }
            self.block_run(Run {
                row: (first / columns) as i64,
                first: (first % columns) as i64,
                last: (last % columns) as i64,
            });
            runs += 1;
        }
        runs * self.pattern.len()
    }

    /// Neighbouring cells block overlapping patterns, so a run of them is one fill for each row.
    fn block_run(&mut self, cells: Run) {
        let (pattern, blocked) = (self.pattern.as_slice(), self.blocked.as_mut_slice());
        let mut k = 0;
        while k < pattern.len() {
            let slots = pattern[k];
            k += 1;
            let row = cells.row * self.resolution + slots.row;
            let first = cells.first * self.resolution + slots.first;
            let last = cells.last * self.resolution + slots.last;
            if row >= 0 && row < self.height && last >= 0 && first < self.width {
                let first = if first < 0 { 0 } else { first };
                let end = if last < self.width {
                    last + 1
                } else {
                    self.width
                };
                let start = row * self.width;
                blocked[(start + first) as usize..(start + end) as usize].fill(1);
            }
        }
    }
}
