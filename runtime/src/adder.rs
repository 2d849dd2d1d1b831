//! On-line addition and subtraction.

use core::fmt;

use numsys_plan::OperatorId;

use crate::engine::{Known, Machine};
use crate::system::{Adds, Indexed, Subtracts, System};

macro_rules! operator {
    ($(#[$docs:meta])* $name:ident, $bound:ident, $operator:ident) => {
        $(#[$docs])*
        #[derive(Clone)]
        pub struct $name<S: System>(Machine<S, Known<{ OperatorId::$operator.0 }, 2>>);

        impl<S: $bound> $name<S> {
            /// δ: result digit k has the weight β^(δ − k), and is known after k digits of each
            /// operand.
            pub const DELAY: usize = S::DELAY;
        }

        impl<S: System> $name<S> {
            /// An operator that has read nothing. It allocates nothing.
            #[inline(always)]
            #[must_use]
            pub fn new() -> Self
            where
                S: $bound,
            {
                Self::start(S::default())
            }

            /// The system's plan must have this operation.
            #[inline(always)]
            pub(crate) fn start(system: S) -> Self {
                $name(Machine::start(system, Known))
            }

            /// Reads the next digit of each operand, and gives the next digit of the result.
            #[inline(always)]
            pub fn push(&mut self, x: S::Digit, y: S::Digit) -> S::Digit {
                Indexed::from_raw(self.0.polynomial_step(&[x.raw(), y.raw()]))
            }
        }

        impl<S: $bound> Default for $name<S> {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<S: System> fmt::Debug for $name<S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let system = &self.0.system().plan().name;
                f.debug_struct(stringify!($name)).field("system", system).finish_non_exhaustive()
            }
        }
    };
}

operator! {
    /// Adds X = 0.x₁x₂… and Y = 0.y₁y₂…, and gives X + Y = β^[`DELAY`](Self::DELAY) × 0.s₁s₂….
    ///
    /// It has the contract of a [`Multiplier`](crate::Multiplier). Where β and the digits are
    /// integers, real or of an imaginary quadratic field, a step takes constant time and memory.
    ///
    /// ```
    /// numsys::numsys! { system Decimal { base = 10; alphabet = -6..=6; } }
    /// use decimal::{Adder, Digit};
    ///
    /// // 0.66 + 0.55 = 10 × 0.121
    /// let digit = |text: &str| text.parse::<Digit>().unwrap();
    /// let mut adder = Adder::new();
    /// let sum = [("6", "5"), ("6", "5"), ("0", "0")].map(|(x, y)| adder.push(digit(x), digit(y)));
    /// assert_eq!((Adder::DELAY, sum), (1, ["1", "2", "1"].map(digit)));
    /// ```
    Adder, Adds, ADD
}

operator! {
    /// Takes Y = 0.y₁y₂… from X = 0.x₁x₂…, and gives X − Y = β^[`DELAY`](Self::DELAY) × 0.s₁s₂….
    ///
    /// It has the contract and the cost of an [`Adder`].
    Subtractor, Subtracts, SUBTRACT
}
