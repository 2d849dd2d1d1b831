//! Proofs that an operator's delay cannot be lowered.

use numsys_compiler::lower_bound as compiler;
use numsys_plan::OperatorId;

use crate::{Digit, Operator, System};

/// The least delay that an operator could have, as far as is proved.
///
/// It covers every algorithm that writes the result as β^δ·0.p₁p₂… in the system's own digits, where
/// p_k depends only on the first k digits of each operand.
///
/// ```
/// use numsys_interpreter::System;
///
/// let binary = System::parse("system Binary { base = 2; alphabet = -1..=1; }")?;
/// let multiply = binary.operator("mul")?;
/// let bound = multiply.lower_bound().unwrap();
/// assert_eq!((multiply.delay(), bound.delay(), bound.is_optimal()), (3, 2, false));
/// assert!(binary.operator("add")?.lower_bound().unwrap().is_optimal());
/// assert!(binary.operator("div")?.lower_bound().is_none());
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LowerBound {
    delay: usize,
    is_optimal: bool,
    witness: Vec<Vec<Vec<Digit>>>,
}

impl LowerBound {
    /// The least delay that is not refuted.
    #[must_use]
    pub fn delay(&self) -> usize {
        self.delay
    }

    /// Whether the operator has that delay.
    #[must_use]
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }

    /// Inputs of which any algorithm with a smaller delay gets at least one wrong. There are none if
    /// the bound is 0.
    ///
    /// An input has a word for each operand: the digits after its point, which zeros follow for ever.
    #[must_use]
    pub fn witness(&self) -> &[Vec<Vec<Digit>>] {
        &self.witness
    }
}

impl Operator {
    /// Searches for a lower bound on the delay, and proves it. Each call does so anew, in a bounded
    /// number of steps. `None` if the result is no polynomial in the operands.
    #[must_use]
    pub fn lower_bound(&self) -> Option<LowerBound> {
        let found = self.system.lower_bound(self.id)?;
        let word = |word: Vec<u8>| word.into_iter().map(Digit).collect();
        let input = |input: compiler::Input| input.words.into_iter().map(word).collect();
        Some(LowerBound {
            delay: found.delay,
            is_optimal: found.delay == self.delay(),
            witness: found.witness.into_iter().map(input).collect(),
        })
    }
}

impl System {
    /// `None` if the operation is missing, or is no polynomial.
    pub(crate) fn lower_bound(&self, id: OperatorId) -> Option<compiler::LowerBound> {
        let achieved = self.derivation().operation(id).ok()?.delay;
        compiler::LowerBound::find(self.checked(), self.geometry(), id, achieved)
    }
}
