//! The levels above the word level: the limb level where the plan has one, then the heap levels.

use alloc::boxed::Box;

use numsys_plan::MAX_BLOCK;

use super::Context;
use super::heap::{Chunk, Heap};
use super::limb_kernel::word_of;
use super::limbs::LimbLevel;
use super::word::{Log, Registers};

/// R, X and Y before the first step.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin<'a> {
    /// All are 0.
    Zero,
    /// R is 0, and X and Y are the plan's constants.
    Sum,
    /// R and X are 0, and Y is these digits read as an integer.
    Divisor(&'a [u8]),
}

#[derive(Clone, Debug)]
pub(crate) struct Tower {
    limbs: Option<Box<LimbLevel>>,
    heap: Heap,
}

impl Tower {
    /// Takes in a full block, and gives R, X and Y after it, within 2 units in each coordinate.
    #[cold]
    #[inline(never)]
    pub fn refresh(
        tower: &mut Option<Box<Tower>>,
        context: &Context<'_>,
        origin: Origin<'_>,
        log: &Log,
    ) -> Registers {
        let constants = context.constants();
        let log = &log[..context.word.block];
        let tower = tower.get_or_insert_with(|| {
            let limbs = constants.limbs.as_ref();
            Box::new(Tower {
                limbs: limbs.map(|limbs| LimbLevel::new(context, limbs, origin)),
                heap: Heap::default(),
            })
        });
        if let (Some(level), Some(constants)) = (&mut tower.limbs, &constants.limbs) {
            if let Some(epoch) = level.absorb(constants, log) {
                let (state, precision) = tower.heap.absorb(context, origin, epoch);
                level.restart(constants, state, precision);
            }
            return level.registers(constants, context.word.fraction_bits);
        }
        let block: Chunk = core::array::from_fn(|stream| {
            let mut digits = [0; MAX_BLOCK];
            digits
                .iter_mut()
                .zip(log)
                .for_each(|(digit, step)| *digit = step[stream]);
            context.numbers().word_numerator(&digits[..log.len()])
        });
        let (state, precision) = tower.heap.absorb(context, origin, block);
        let dropped = precision - context.word.fraction_bits as usize;
        Registers {
            r: word_of(&state.r, dropped),
            x: word_of(&state.x, dropped),
            y: word_of(&state.y, dropped),
        }
    }
}
