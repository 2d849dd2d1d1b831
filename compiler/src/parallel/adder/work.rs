//! A count of the steps that the searches for carry rules may still take.

use std::cell::Cell;

use crate::parallel::limits::MAX_ADDER_WORK;

/// A step is about one look-up in an ordered map.
pub(super) struct Work(Cell<usize>);

impl Work {
    pub fn new() -> Work {
        Work(Cell::new(MAX_ADDER_WORK))
    }

    /// `None` once nothing is left.
    pub fn spend(&self, steps: usize) -> Option<()> {
        self.0.set(self.0.get().saturating_sub(steps));
        (self.0.get() > 0).then_some(())
    }
}
