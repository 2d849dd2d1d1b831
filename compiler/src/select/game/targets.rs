//! The targets t = β(corner − a) that are *free*: those from which the next estimate cannot fall in a
//! removed cell. The others are *blocked*, as are all outside the grid.
//!
//! Each side of a cell is cut into [`Step::resolution`] parts. One such piece of a cell is a *slot*,
//! and is blocked if any target in it is.

use super::regions::Region;
use super::runs::{Cutter, Run, Stretch};
use super::step::Step;

/// One row of the slots that a removed cell blocks.
#[derive(Clone, Copy)]
struct PatternRow {
    /// How far it lies above the cell's first row of slots.
    rise: i64,
    /// From a run of cells to the slots that they block there. Neighbours' patterns overlap.
    stretch: Stretch,
}

/// Which slots are free.
pub(super) struct Targets {
    /// By row, counted from the grid's first slot.
    pub free: Vec<Vec<Run>>,
    resolution: i64,
    pattern: Vec<PatternRow>,
}

impl Targets {
    /// With the whole grid free. `pattern` is what the cell at 0 blocks.
    pub fn new(step: &Step<'_>, pattern: &Region) -> Targets {
        let scale = step.resolution();
        let resolution = scale as i64;
        let whole_row = Run {
            start: 0,
            end: step.grid.columns as i64 * resolution,
        };
        let height = match step.geometry.complex {
            true => step.grid.rows as i64 * resolution,
            false => 1,
        };
        let row = |rise| {
            let slots = pattern.run(rise, scale)?;
            let stretch = Stretch {
                scale: resolution,
                start: slots.start,
                end: slots.end - resolution,
            };
            Some(PatternRow { rise, stretch })
        };
        let upward = (0..height).map_while(row);
        let downward = (1 - height..0).rev().map_while(row);
        Targets {
            free: vec![vec![whole_row]; height as usize],
            resolution,
            pattern: upward.chain(downward).collect(),
        }
    }

    /// Blocks all that leads into the `removed` cells of one row of the grid.
    pub fn block(&mut self, row: usize, removed: &[Run], cutter: &mut Cutter) {
        let (pattern, free) = (self.pattern.as_slice(), self.free.as_mut_slice());
        let mut k = 0;
        while k < pattern.len() {
            let slot_row = row as i64 * self.resolution + pattern[k].rise;
            if slot_row >= 0 && slot_row < free.len() as i64 {
                cutter.cut(&mut free[slot_row as usize], removed, pattern[k].stretch);
            }
            k += 1;
        }
    }
}
