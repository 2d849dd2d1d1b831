//! The on-line operators behind one interface, so that a pipeline has no type parameter.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

use numsys_plan::OperatorId;

use super::root::RootKernel;
use super::scaler::{Scaler, Tables};
use crate::system::{Indexed, System};
use crate::value::Arithmetic;
use crate::{Adder, Divider, Multiplier, Subtractor};

/// An operation at work on digit indices.
pub(crate) trait Kernel {
    /// Takes one step for each digit of `operands`, which has a slice for each operand, all of one
    /// length. It appends the digits that come to `result`.
    fn run(&mut self, operands: &[&[u8]], result: &mut Vec<u8>);

    /// The exponent that a quotient or a root gives its result, once it is known. It fails if it never will be.
    fn own_exponent(&self) -> Result<Option<i64>, crate::Error> {
        Ok(None)
    }
}

/// A system, as a pipeline sees it.
pub(crate) trait Host {
    fn arithmetic(&self) -> Arithmetic<'_>;
    /// Fails if the pipeline should stop for now.
    fn check_interruption(&self) -> Result<(), crate::Error>;
    /// A kernel that has read nothing. The plan must have the operation.
    fn kernel(&self, operator: OperatorId) -> Box<dyn Kernel>;
    /// The same for a square root whose result is then multiplied by β^`scale`.
    fn root(&self, scale: i64) -> Box<dyn Kernel>;
    /// The same for a product by a short constant. The plan must have a scaling.
    fn scaler(&self, tables: Rc<Tables>) -> Box<dyn Kernel>;
}

impl<S: System> Host for S {
    fn arithmetic(&self) -> Arithmetic<'_> {
        Arithmetic::of(self)
    }

    fn check_interruption(&self) -> Result<(), crate::Error> {
        match self.is_interrupted() {
            true => Err(crate::Error::Interrupted),
            false => Ok(()),
        }
    }

    fn kernel(&self, operator: OperatorId) -> Box<dyn Kernel> {
        match operator {
            OperatorId::MULTIPLY => Box::new(Multiplier::start(self.clone())),
            OperatorId::DIVIDE => Box::new(Divider::start(self.clone())),
            OperatorId::ADD => Box::new(Adder::start(self.clone())),
            OperatorId::SUBTRACT => Box::new(Subtractor::start(self.clone())),
            _ => unreachable!("a plan has only the built-in operators"),
        }
    }

    fn root(&self, scale: i64) -> Box<dyn Kernel> {
        Box::new(RootKernel::new(self.clone(), scale))
    }

    fn scaler(&self, tables: Rc<Tables>) -> Box<dyn Kernel> {
        Box::new(Scaler::new(self.clone(), tables))
    }
}

/// The digits of each step of an operator that has two operands.
fn pairs<D: Indexed>(operands: &[&[u8]]) -> impl Iterator<Item = (D, D)> {
    let pairs = operands[0].iter().zip(operands[1]);
    pairs.map(|(&x, &y)| (D::from_raw(x), D::from_raw(y)))
}

/// Implements [`Kernel`] for the types whose `push` always gives a digit.
macro_rules! kernels {
    ($($name:ident)*) => {$(
        impl<S: System> Kernel for $name<S> {
            fn run(&mut self, operands: &[&[u8]], result: &mut Vec<u8>) {
                result.extend(pairs(operands).map(|(x, y)| self.push(x, y).raw()));
            }
        }
    )*};
}

kernels!(Adder Subtractor Multiplier);

impl<S: System> Kernel for Divider<S> {
    fn run(&mut self, operands: &[&[u8]], result: &mut Vec<u8>) {
        let digits = pairs(operands).filter_map(|(n, d)| self.push(n, d));
        result.extend(digits.map(Indexed::raw));
    }

    fn own_exponent(&self) -> Result<Option<i64>, crate::Error> {
        Ok(self.exponent())
    }
}
