//! The contender `numsys`: the generated types of the catalogue, as a user gets them.

use crate::{Case, Engine, Online, Operands, Operation, Stream, System};

macro_rules! digit_conversions {
    ($system:ident) => {
        type Digit = numsys_systems::$system::Digit;

        fn digit(index: u8) -> Self::Digit {
            Self::Digit::from_index(usize::from(index)).expect("the index of a digit")
        }

        fn index(digit: Self::Digit) -> u8 {
            digit.index() as u8
        }
    };
}

macro_rules! engines {
    ($($variant:ident => $system:ident),*) => {
        $(
            impl Engine for numsys_systems::$system::Multiplier {
                digit_conversions!($system);
                const OPERATION: Operation = Operation::Multiply;

                #[inline(always)]
                fn start() -> Self {
                    Self::new()
                }

                #[inline(always)]
                fn step(&mut self, x: Self::Digit, y: Self::Digit) -> Option<Self::Digit> {
                    Some(self.push(x, y))
                }

                fn scale(&self) -> Option<i64> {
                    Some(Self::DELAY as i64)
                }
            }

            impl Engine for numsys_systems::$system::Divider {
                digit_conversions!($system);
                const OPERATION: Operation = Operation::Divide;

                #[inline(always)]
                fn start() -> Self {
                    Self::new()
                }

                #[inline(always)]
                fn step(&mut self, n: Self::Digit, d: Self::Digit) -> Option<Self::Digit> {
                    self.push(n, d)
                }

                fn scale(&self) -> Option<i64> {
                    self.exponent()
                }
            }
        )*

        pub fn job(case: Case, operands: Operands) -> Box<dyn Online> {
            match (case.system, case.operation) {
                $(
                    (System::$variant, Operation::Multiply) => {
                        Stream::<numsys_systems::$system::Multiplier>::boxed(operands)
                    }
                    (System::$variant, Operation::Divide) => {
                        Stream::<numsys_systems::$system::Divider>::boxed(operands)
                    }
                )*
            }
        }
    };
}

engines!(
    Binary => binary,
    GoldenSquare => golden_square,
    Knuth => knuth,
    Eisenstein => eisenstein,
    Penney => penney
);
