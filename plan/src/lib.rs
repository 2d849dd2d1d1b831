//! The plain data that the numsys compiler hands to its engines.
//!
//! Generated code holds a [`Plan`] as a constant, and the command line holds one on the heap, so
//! every list is a `Cow`. This crate is a detail of `numsys`: it makes no promise of stability.

#![no_std]

extern crate alloc;

mod automaton;
mod characters;
mod conversion;
mod equation;
pub mod hardware;
mod notation;
mod numbers;
mod operation;
mod operator;
pub mod parallel;
pub mod reading;
mod root;
mod scaling;
mod transcendental;

use alloc::borrow::Cow;

pub use automaton::*;
pub use characters::*;
pub use conversion::*;
pub use equation::*;
pub use notation::*;
pub use numbers::*;
pub use operation::*;
pub use operator::*;
pub use root::*;
pub use scaling::*;
pub use transcendental::*;

/// Text that is a constant in generated code.
pub type Text = Cow<'static, str>;
/// A list that is a constant in generated code.
pub type List<T> = Cow<'static, [T]>;

/// All that the engines need to know of one system.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// The system's name, as written.
    pub name: Text,
    /// How digits print and parse.
    pub notation: Notation,
    /// The index of the digit 0.
    pub zero: u8,
    /// The real and imaginary parts of β, rounded.
    pub base: (f64, f64),
    /// The real and imaginary parts of each digit, rounded.
    pub digits: List<(f64, f64)>,
    /// β and the digits in machine words.
    pub frame: Frame,
    /// β and the digits, exactly.
    pub ring: Ring,
    /// What each operator computes.
    pub operators: PerOperator<Operator>,
    /// How each operator runs, or why the system lacks it.
    pub operations: PerOperator<Result<Operation, Text>>,
    /// From a value to its digits.
    pub conversion: Conversion,
    /// The product by a short constant, if the system has a stage for it.
    pub scaling: Option<Scaling>,
}

impl Plan {
    /// How an operator runs, or why the system lacks it.
    #[inline(always)]
    pub fn operation(&self, id: OperatorId) -> Result<&Operation, &Text> {
        self.operations[id].as_ref()
    }

    /// The digit u that feeds a constant term: its [`Input::Constant`] reads u once, and 0 otherwise.
    #[inline(always)]
    pub fn pulse(&self) -> u8 {
        pulse(self.zero)
    }

    /// The delay and the engine of N/D, if the system can divide.
    #[inline(always)]
    pub fn division(&self) -> Option<(usize, &Quotient)> {
        let operation = self.operation(OperatorId::DIVIDE).ok()?;
        match &operation.engine {
            Engine::Quotient(quotient) => Some((operation.delay, quotient)),
            _ => None,
        }
    }

    /// The delay and the engine of √X, if the system has it.
    #[inline(always)]
    pub fn extraction(&self) -> Option<(usize, &Extraction)> {
        let operation = self.operation(OperatorId::SQUARE_ROOT).ok()?;
        match &operation.engine {
            Engine::Root(extraction) => Some((operation.delay, extraction)),
            _ => None,
        }
    }

    /// The automaton that rewrites leading digits, if the system divides and has finite rules.
    #[inline(always)]
    pub fn preprocessing(&self) -> Option<&Automaton> {
        let (_, quotient) = self.division()?;
        match &quotient.normalise {
            Normalise::Rules(automaton) => Some(automaton),
            Normalise::Value(_) => quotient.spare_rules.as_ref(),
        }
    }
}
