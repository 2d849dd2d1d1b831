//! All that an operator allocates: its upper levels, its tables, and what its queues have no room for.
//!
//! An operator has one pointer to them, and passes everything by value. Nothing then takes its
//! address, so the optimiser can keep the register level in registers.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use numsys_plan::Pair;

use super::exact_product::ExactProduct;
use super::identity::Identity;
use super::machine::RunningStage;
use super::registers::{Origin, recurrence};
use super::steady::Terms;
use super::upper_levels::UpperState;
use crate::system::Compiled;

/// Allocated on first use.
#[derive(Clone, Debug, Default)]
pub(crate) struct LazyStorage(Option<Box<Storage>>);

#[derive(Clone, Debug, Default)]
pub(crate) struct Storage {
    /// `None` until the first block is full.
    pub(super) upper_levels: Option<UpperState>,
    /// Empty until X and Y have settled.
    pub terms: Terms,
    /// What a divider's two queues have no room for.
    pub queues: [VecDeque<u8>; 2],
    /// The residual of a product that keeps it exactly.
    pub exact_product: Option<Box<ExactProduct>>,
    /// The stages of a graph, from its first step on.
    pub stages: Vec<RunningStage>,
}

impl LazyStorage {
    #[inline(always)]
    pub fn get_or_allocate(&mut self) -> &mut Storage {
        #[cold]
        #[inline(never)]
        fn allocate() -> Box<Storage> {
            Box::default()
        }
        self.0.get_or_insert_with(allocate)
    }

    #[inline(always)]
    pub fn get(&self) -> Option<&Storage> {
        self.0.as_deref()
    }

    /// Forgets all steps, and keeps the queues.
    #[inline(always)]
    pub fn restart(&mut self) {
        #[cold]
        #[inline(never)]
        fn clear(storage: &mut Storage) {
            storage.upper_levels = None;
        }
        if let Some(storage) = &mut self.0 {
            clear(storage);
        }
    }
}

/// These are specialised to each operation, and kept out of the loop of its steps.
impl Storage {
    #[inline(never)]
    pub fn start<S: Compiled, O: Identity>(&mut self, system: S, operator: O, origin: Origin) {
        let recurrence = recurrence(system.plan(), operator.id());
        self.upper_levels = Some(UpperState::new(recurrence, origin));
    }

    /// See [`UpperState::absorb_values`].
    #[inline(never)]
    pub fn absorb_values<S: Compiled, O: Identity>(
        &mut self,
        system: S,
        operator: O,
        values: &mut O::PerString<Pair>,
        subtracted: Pair,
    ) -> Pair {
        let recurrence = recurrence(system.plan(), operator.id());
        (self.started()).absorb_values(recurrence, values.as_mut(), subtracted)
    }

    #[inline(always)]
    pub(super) fn started(&mut self) -> &mut UpperState {
        self.upper_levels
            .as_mut()
            .expect("the first full block starts the upper levels")
    }
}
