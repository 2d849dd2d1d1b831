//! The on-line operators behind one interface, so that a pipeline has no type parameter.

use alloc::boxed::Box;
use alloc::vec::Vec;

use numsys_plan::{Plan, Text};

use crate::big::Fraction;
use crate::system::{Indexed, System};
use crate::value::Arithmetic;
use crate::{Adder, Divider, Multiplier, Subtractor};

/// An operation on two streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// X + Y.
    Add,
    /// X − Y.
    Subtract,
    /// X·Y.
    Multiply,
    /// N/D.
    Divide,
}

impl Operator {
    /// Its delay, or why the plan lacks it.
    pub(crate) fn delay(self, plan: &Plan) -> Result<usize, &Text> {
        match self {
            Operator::Add => plan
                .operation(numsys_plan::OperatorId::ADD)
                .map(|operation| operation.delay),
            Operator::Subtract => plan
                .operation(numsys_plan::OperatorId::SUBTRACT)
                .map(|operation| operation.delay),
            Operator::Multiply => plan
                .operation(numsys_plan::OperatorId::MULTIPLY)
                .map(|operation| operation.delay),
            Operator::Divide => plan
                .operation(numsys_plan::OperatorId::DIVIDE)
                .map(|operation| operation.delay),
        }
    }
}

/// An operator at work on digit indices.
pub(crate) trait Kernel {
    /// Pushes each pair, and appends the digits that come.
    fn run(&mut self, x: &[u8], y: &[u8], result: &mut Vec<u8>);

    /// A divider's exponent, once it is known.
    fn quotient_exponent(&self) -> Option<i64> {
        None
    }
}

/// What a pipeline needs of its system.
pub(crate) trait Host {
    fn arithmetic(&self) -> Arithmetic<'_>;
    /// The plan must have the operation.
    fn kernel(&self, operator: Operator) -> Box<dyn Kernel>;
}

impl<S: System> Host for S {
    fn arithmetic(&self) -> Arithmetic<'_> {
        Arithmetic::of(self)
    }

    fn kernel(&self, operator: Operator) -> Box<dyn Kernel> {
        match operator {
            Operator::Add => Box::new(Adder::start(self.clone())),
            Operator::Subtract => Box::new(Subtractor::start(self.clone())),
            Operator::Multiply => Box::new(Multiplier::start(self.clone())),
            Operator::Divide => Box::new(Divider::start(self.clone())),
        }
    }
}

fn pairs<D: Indexed>(x: &[u8], y: &[u8]) -> impl Iterator<Item = (D, D)> {
    let pairs = x.iter().zip(y);
    pairs.map(|(&x, &y)| (D::from_raw(x), D::from_raw(y)))
}

macro_rules! kernels {
    ($($name:ident)*) => {$(
        impl<S: System> Kernel for $name<S> {
            fn run(&mut self, x: &[u8], y: &[u8], result: &mut Vec<u8>) {
                result.extend(pairs(x, y).map(|(x, y)| self.push(x, y).raw()));
            }
        }
    )*};
}

kernels!(Adder Subtractor Multiplier);

impl<S: System> Kernel for Divider<S> {
    fn run(&mut self, x: &[u8], y: &[u8], result: &mut Vec<u8>) {
        result.extend(pairs(x, y).filter_map(|(n, d)| Some(self.push(n, d)?.raw())));
    }

    fn quotient_exponent(&self) -> Option<i64> {
        self.exponent()
    }
}

/// The index of the negation of each digit, if the alphabet is symmetric.
pub(crate) fn negations(plan: &Plan) -> Option<Vec<u8>> {
    let values: Vec<Fraction> = plan.notation.values.iter().map(Fraction::read).collect();
    let opposite = |digit: &Fraction| {
        let negated = digit.opposite();
        let index = values
            .iter()
            .position(|value| value.has_coordinates_of(&negated))?;
        Some(index as u8)
    };
    values.iter().map(opposite).collect()
}
