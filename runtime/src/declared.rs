//! What the generated type and function of a declared operator call.

use numsys_plan::OperatorId;

use crate::Stream;
use crate::engine::{Identity, Machine};
use crate::system::{Indexed, System};

/// The result of an operator that the plan has, for as many `operands` as it takes.
pub fn apply<S: System>(operator: OperatorId, operands: &[Stream<S>]) -> Stream<S> {
    Stream::of_operation(operator, operands)
}

impl<S: System, O: Identity> Machine<S, O> {
    /// [`Machine::push`], on the system's own digits.
    #[inline(always)]
    pub fn push_digits<const OPERANDS: usize>(
        &mut self,
        digits: [S::Digit; OPERANDS],
    ) -> Option<S::Digit> {
        self.push(&digits.map(Indexed::raw)).map(Indexed::from_raw)
    }

    /// The same for a polynomial, which never waits.
    #[inline(always)]
    pub fn push_polynomial<const OPERANDS: usize>(
        &mut self,
        digits: [S::Digit; OPERANDS],
    ) -> S::Digit {
        self.push_digits(digits)
            .expect("a polynomial gives a digit at every push")
    }
}
