//! The levels above the word level, and all else that an operator keeps on the heap.
//!
//! An operator has one pointer to them, and passes everything by value. Nothing then takes its
//! address, so the optimiser can keep the word level in registers.

use alloc::boxed::Box;
use alloc::collections::VecDeque;

use numsys_plan::{OperatorId, Pair, UpperLevels};
use smallvec::SmallVec;

use super::constants::{Context, recurrence};
use super::convolution::Convolver;
use super::heap::Heap;
use super::steady::Terms;
use super::word::Registers;
use crate::system::Compiled;

pub(crate) type Digits = SmallVec<[u8; 32]>;

/// R, X and Y before the first step.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// R is 0, and so are X and Y unless they are the plan's constants.
    Zero,
    /// R and X are 0, and Y is these digits read as an integer.
    Divisor(Digits),
}

/// Allocated on first use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Annex(Option<Box<Levels>>);

/// Only the kind of tower that the plan names is used.
#[derive(Clone, Debug, Default)]
pub(crate) struct Levels {
    /// `None` until the first block is full.
    pub origin: Option<Origin>,
    convolver: Convolver,
    heap: Heap,
    /// Empty until X and Y have settled.
    pub terms: Terms,
    /// What a divider's two queues have no room for.
    pub queues: [VecDeque<u8>; 2],
}

impl Annex {
    #[inline(always)]
    pub fn open(&mut self) -> &mut Levels {
        #[cold]
        #[inline(never)]
        fn allocate() -> Box<Levels> {
            Box::default()
        }
        self.0.get_or_insert_with(allocate)
    }

    #[inline(always)]
    pub fn peek(&self) -> Option<&Levels> {
        self.0.as_deref()
    }

    /// Forgets all steps, and keeps the queues.
    #[inline(always)]
    pub fn restart(&mut self) {
        #[cold]
        #[inline(never)]
        fn clear(levels: &mut Levels) {
            (levels.origin, levels.convolver, levels.heap) = Default::default();
        }
        if let Some(levels) = &mut self.0 {
            clear(levels);
        }
    }
}

impl Levels {
    #[inline(never)]
    pub fn start<S: Compiled>(&mut self, system: S, operator: OperatorId, origin: Origin) {
        let word = recurrence(system.plan(), operator);
        if let UpperLevels::Convolution(convolution) = &word.upper_levels {
            self.convolver
                .start(system.plan(), word, convolution, &origin);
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
        let word = recurrence(system.plan(), OperatorId(OPERATOR));
        let UpperLevels::Convolution(convolution) = &word.upper_levels else {
            unreachable!("only a convolution has values")
        };
        self.convolver.absorb(word, convolution, values)
    }

    /// Takes in the digits of a block's three streams.
    #[inline(never)]
    pub fn climb(&mut self, context: &Context<'_>, log: &[[u8; 3]]) -> Registers {
        self.heap
            .absorb(context, self.origin.as_ref().unwrap_or(&Origin::Zero), log)
    }
}
