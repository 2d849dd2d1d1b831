//! What the register level and the upper levels hand to each other.

use numsys_plan::{MAX_BLOCK, OperatorId, Plan, Recurrence};
use smallvec::SmallVec;

/// Digit indices, the most significant first.
pub(crate) type Digits = SmallVec<[u8; 32]>;

/// R, and each X and Y, before the first step.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// All are 0.
    Zero,
    /// The first Y is these digits read as an integer, and all others are 0.
    Divisor(Digits),
    /// With both strings read as integers, X and Y are the root, and R is its square less the radicand.
    Root { root: Digits, radicand: Digits },
}

/// The digits of a block.
#[derive(Clone, Copy)]
pub(crate) struct Log<'a> {
    /// Those of each string, and what is left of earlier blocks.
    pub strings: &'a [[u8; MAX_BLOCK]],
    /// Those of p, one for each step.
    pub subtracted: &'a [u8],
}

impl<'a> Log<'a> {
    /// The digits of the string with this index. After the last string comes p.
    #[inline(always)]
    pub fn string(self, index: usize) -> &'a [u8] {
        let steps = self.subtracted.len();
        (self.strings.get(index)).map_or(self.subtracted, |digits| &digits[..steps])
    }
}

/// The recurrence of an operation that estimates its residual.
#[inline(always)]
pub(crate) fn recurrence(plan: &Plan, operator: OperatorId) -> &Recurrence {
    let operation = plan.operation(operator).ok();
    let recurrence = operation.and_then(|operation| operation.engine.recurrence());
    recurrence.expect("only an operation that has a recurrence asks for it")
}
