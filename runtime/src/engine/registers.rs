//! R, X and Y: what the upper levels hand down to the register level, and how they start.

use numsys_plan::{OperatorId, Pair, Plan, Recurrence};
use smallvec::SmallVec;

/// Digit indices, the most significant first.
pub(crate) type Digits = SmallVec<[u8; 32]>;

/// R, X and Y at the register level's precision.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Registers {
    pub r: Pair,
    pub x: Pair,
    pub y: Pair,
}

/// R, X and Y before the first step.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// R is 0, and so are X and Y unless they are the plan's constants.
    Zero,
    /// R and X are 0, and Y is these digits read as an integer.
    Divisor(Digits),
}

/// The digits x, y and p of each step of a block.
pub(crate) type Log = [[u8; 3]];

/// The recurrence of an operation that estimates its residual.
#[inline(always)]
pub(crate) fn recurrence(plan: &Plan, operator: OperatorId) -> &Recurrence {
    let operation = plan.operation(operator).ok();
    let recurrence = operation.and_then(|operation| operation.engine.recurrence());
    recurrence.expect("only an operation that has a recurrence asks for it")
}
