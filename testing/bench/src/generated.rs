//! The contender `numsys`: the generated types, as a user gets them.

use numsys::__private::Indexed;
use numsys::{Divider, Divides, Multiplier, Multiplies, SquareRoot, TakesRoots};

use crate::{Engine, Online, Operands, Operation, Stream};

/// The items of [`Engine`] that are the same for every generated type of the system `S`.
macro_rules! generated_type {
    () => {
        type Digit = S::Digit;

        fn digit(index: u8) -> S::Digit {
            Indexed::from_raw(index)
        }

        fn index(digit: S::Digit) -> u8 {
            digit.raw()
        }

        #[inline(always)]
        fn start() -> Self {
            Self::new()
        }
    };
}

impl<S: Multiplies> Engine for Multiplier<S> {
    const OPERATION: Operation = Operation::MULTIPLY;
    generated_type!();

    #[inline(always)]
    fn step(&mut self, x: S::Digit, y: S::Digit) -> Option<S::Digit> {
        Some(self.push(x, y))
    }

    fn scale(&self) -> Option<i64> {
        Some(Self::DELAY as i64)
    }
}

impl<S: Divides> Engine for Divider<S> {
    const OPERATION: Operation = Operation::DIVIDE;
    generated_type!();

    #[inline(always)]
    fn step(&mut self, n: S::Digit, d: S::Digit) -> Option<S::Digit> {
        self.push(n, d)
    }

    fn scale(&self) -> Option<i64> {
        self.exponent()
    }
}

/// The radicand is the second operand, which is not tiny.
impl<S: TakesRoots> Engine for SquareRoot<S> {
    const OPERATION: Operation = Operation::ROOT;
    generated_type!();

    #[inline(always)]
    fn step(&mut self, _: S::Digit, x: S::Digit) -> Option<S::Digit> {
        self.push(x)
    }

    fn scale(&self) -> Option<i64> {
        self.exponent()
    }
}

pub fn job<S: Multiplies + Divides + TakesRoots>(
    operation: Operation,
    operands: Operands,
) -> Box<dyn Online> {
    match operation {
        Operation::DIVIDE => Stream::<Divider<S>>::boxed(operands),
        Operation::ROOT => Stream::<SquareRoot<S>>::boxed(operands),
        _ => Stream::<Multiplier<S>>::boxed(operands),
    }
}
