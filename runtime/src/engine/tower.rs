//! The levels above the word level. They are built when the first block is full.
//!
//! All goes in and out by value, so that the word level's state can stay in registers.

use alloc::boxed::Box;

use numsys_plan::{Pair, Tower};
use smallvec::SmallVec;

use super::convolution::Convolver;
use super::heap::Heap;
use super::word::Registers;
use super::{Context, Slot};
use crate::system::Compiled;

/// R, X and Y before the first step.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// R is 0, and so are X and Y unless they are the plan's constants.
    Zero,
    /// R and X are 0, and Y is these digits read as an integer.
    Divisor(SmallVec<[u8; 32]>),
}

/// Only the kind that the plan names is used.
#[derive(Clone, Debug)]
pub(crate) struct Levels {
    origin: Origin,
    convolver: Convolver,
    heap: Heap,
}

impl Levels {
    #[inline(never)]
    pub fn new<S: Compiled>(system: &S, slot: Slot, origin: Origin) -> Box<Levels> {
        let (convolver, heap) = Default::default();
        let mut levels = Box::new(Levels {
            origin,
            convolver,
            heap,
        });
        let word = slot.word(system.plan());
        if let Tower::Convolution(convolution) = &word.tower {
            levels
                .convolver
                .start(system.plan(), word, convolution, &levels.origin);
        }
        levels
    }

    /// Takes in the values of a block's three streams. It is specialised to each operation.
    #[inline(never)]
    pub fn convolve<S: Compiled, const SLOT: usize>(
        &mut self,
        system: &S,
        values: [Pair; 3],
    ) -> Registers {
        let word = Slot::ALL[SLOT].word(system.plan());
        let Tower::Convolution(convolution) = &word.tower else {
            unreachable!("only a convolution has values")
        };
        self.convolver.absorb(word, convolution, values)
    }

    /// Takes in the digits of a block's three streams.
    #[inline(never)]
    pub fn climb(&mut self, context: &Context<'_>, log: &[[u8; 3]]) -> Registers {
        self.heap.absorb(context, &self.origin, log)
    }
}
