//! A count of the work that searches may still do.

use std::cell::Cell;

use numsys_spec::System;

use crate::limits::{DEFAULT_CELLS, MAX_CELLS, WORK_PER_CELL};

/// The work left for one search, or for the systems of one file. A step is about one look-up in a table.
#[derive(Debug)]
pub(crate) struct Budget(Cell<u64>);

impl Budget {
    /// In proportion to the largest `cells` that any of `systems` asks for.
    pub fn new(systems: &[System]) -> Budget {
        let settings = systems.iter().flat_map(|system| &*system.settings.values);
        let cells = settings
            .filter_map(|settings| settings.cells)
            .map(|cells| cells.value);
        let cells = cells.fold(DEFAULT_CELLS, u32::max).min(MAX_CELLS);
        Budget::of_steps(WORK_PER_CELL * u64::from(cells))
    }

    /// For a search that has a budget of its own.
    pub fn of_steps(steps: u64) -> Budget {
        Budget(Cell::new(steps))
    }

    /// `None` once nothing is left.
    pub(crate) fn spend(&self, steps: usize) -> Option<()> {
        self.0.set(self.0.get().saturating_sub(steps as u64));
        (!self.is_spent()).then_some(())
    }

    /// The steps that may still be taken.
    pub fn left(&self) -> u64 {
        self.0.get()
    }

    /// Whether nothing is left, so that every further search would fail.
    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}
