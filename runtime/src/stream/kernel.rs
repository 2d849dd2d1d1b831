//! The on-line operators behind one interface, so that a pipeline has no type parameter.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

use numsys_plan::OperatorId;

use super::root::RootKernel;
use super::scaler::{Scaler, Tables};
use crate::square_root::BuiltInRoot;
use crate::system::{Compiled, System};
use crate::value::Arithmetic;

/// An operation at work on digit indices.
pub(crate) trait Kernel {
    /// Takes one step for each digit of `inputs`, which has a slice for each input, all of one
    /// length. It appends the digits that come to `result`.
    fn run(&mut self, inputs: &[&[u8]], result: &mut Vec<u8>);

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
    /// The kernel of a fused polynomial or quotient, which has read nothing. The plan must have the operation.
    fn kernel(&self, operator: OperatorId) -> Box<dyn Kernel>;
    /// The same for a square root whose result is then multiplied by β^`scale`.
    fn root(&self, operator: OperatorId, scale: i64) -> Box<dyn Kernel>;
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
        Compiled::kernel(self, operator).0
    }

    fn root(&self, operator: OperatorId, scale: i64) -> Box<dyn Kernel> {
        match operator {
            OperatorId::SQUARE_ROOT => {
                Box::new(RootKernel::new(self.clone(), BuiltInRoot::default(), scale))
            }
            _ => Box::new(RootKernel::new(self.clone(), operator, scale)),
        }
    }

    fn scaler(&self, tables: Rc<Tables>) -> Box<dyn Kernel> {
        Box::new(Scaler::new(self.clone(), tables))
    }
}
