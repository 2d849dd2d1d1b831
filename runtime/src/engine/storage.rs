//! All that an operator allocates: its upper levels, its tables, and what its queues have no room for.
//!
//! An operator has one pointer to them, and passes everything by value. Nothing then takes its
//! address, so the optimiser can keep the register level in registers.

use alloc::boxed::Box;
use alloc::collections::VecDeque;

use numsys_plan::{OperatorId, Pair, UpperLevels};

use super::constants::{Context, recurrence};
use super::convolution::Convolver;
use super::fixed_point::FixedPoint;
use super::registers::{Origin, Registers};
use super::steady::Terms;
use crate::system::Compiled;

/// Allocated on first use.
#[derive(Clone, Debug, Default)]
pub(crate) struct LazyStorage(Option<Box<Storage>>);

/// Only the upper levels that the plan names are used.
#[derive(Clone, Debug, Default)]
pub(crate) struct Storage {
    /// `None` until the first block is full.
    pub origin: Option<Origin>,
    convolver: Convolver,
    fixed_point: FixedPoint,
    /// Empty until X and Y have settled.
    pub terms: Terms,
    /// What a divider's two queues have no room for.
    pub queues: [VecDeque<u8>; 2],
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
        fn clear(levels: &mut Storage) {
            (levels.origin, levels.convolver, levels.fixed_point) = Default::default();
        }
        if let Some(levels) = &mut self.0 {
            clear(levels);
        }
    }
}

impl Storage {
    #[inline(never)]
    pub fn start<S: Compiled>(&mut self, system: S, operator: OperatorId, origin: Origin) {
        let recurrence = recurrence(system.plan(), operator);
        if let UpperLevels::Convolution(convolution) = &recurrence.upper_levels {
            self.convolver
                .start(system.plan(), recurrence, convolution, &origin);
        }
        self.origin = Some(origin);
    }

    /// Takes in the values of a block's three streams. It is specialised to each operation.
    #[inline(never)]
    pub fn convolve<S: Compiled, const OPERATOR: usize>(
        &mut self,
        system: S,
        values: [Pair; 3],
    ) -> Registers {
        let recurrence = recurrence(system.plan(), OperatorId(OPERATOR));
        let UpperLevels::Convolution(convolution) = &recurrence.upper_levels else {
            unreachable!("only a convolution has values")
        };
        self.convolver.absorb(recurrence, convolution, values)
    }

    /// Takes in the digits of a block's three streams.
    #[inline(never)]
    pub fn advance_fixed_point(&mut self, context: &Context<'_>, log: &[[u8; 3]]) -> Registers {
        self.fixed_point
            .absorb(context, self.origin.as_ref().unwrap_or(&Origin::Zero), log)
    }
}
