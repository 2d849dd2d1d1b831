//! The kernel of any fused polynomial or quotient: a [`Machine`] that is handed runs of digits.

use alloc::boxed::Box;
use alloc::vec::Vec;

use numsys_plan::OperatorId;

use super::kernel::Kernel;
use crate::Error;
use crate::engine::{Identity, Machine, TwoStrings};
use crate::system::Compiled;

/// A kernel, in a form that generated code can name.
pub struct AnyKernel(pub(super) Box<dyn Kernel>);

/// For an equation that has this many `INPUTS`, whose digits then stay in registers.
struct Unrolled<S, O: Identity, const INPUTS: usize>(Machine<S, O>);

/// For an equation whose number of inputs is known only at run time.
struct Looped<S> {
    machine: Machine<S>,
    /// The digit of each input in one step.
    row: Vec<u8>,
}

impl AnyKernel {
    /// One that has read nothing, for an `operator` whose equation has this many `INPUTS`.
    pub fn unrolled<const INPUTS: usize>(system: impl Compiled, operator: impl Identity) -> Self {
        AnyKernel(Box::new(Unrolled::<_, _, INPUTS>(Machine::start(
            system, operator,
        ))))
    }

    /// The same for any fused operator of the plan.
    pub(crate) fn new(system: impl Compiled, id: OperatorId) -> Self {
        let plan = system.plan();
        let inputs = plan.operators[id].equation.inputs().count();
        if inputs == 2
            && plan
                .operation(id)
                .is_ok_and(|operation| operation.strings() == 2)
        {
            return AnyKernel::unrolled::<2>(system, TwoStrings(id));
        }
        AnyKernel(Box::new(Looped {
            row: alloc::vec![plan.zero; inputs],
            machine: Machine::start(system, id),
        }))
    }
}

impl<S: Compiled, O: Identity, const INPUTS: usize> Kernel for Unrolled<S, O, INPUTS> {
    fn run(&mut self, inputs: &[&[u8]], result: &mut Vec<u8>) {
        let steps = inputs[0].len();
        let inputs: [&[u8]; INPUTS] = core::array::from_fn(|place| &inputs[place][..steps]);
        let rows = (0..steps).map(|step| inputs.map(|digits| digits[step]));
        match self.0.is_polynomial() {
            true => result.extend(rows.map(|row| self.0.polynomial_step(&row))),
            false => result.extend(rows.filter_map(|row| {
                let (&divisor, numerator) = row.split_last()?;
                self.0.quotient_step(numerator, divisor)
            })),
        }
    }

    fn own_exponent(&self) -> Result<Option<i64>, Error> {
        Ok(self.0.quotient_exponent())
    }
}

impl<S: Compiled> Kernel for Looped<S> {
    fn run(&mut self, inputs: &[&[u8]], result: &mut Vec<u8>) {
        for step in 0..inputs[0].len() {
            for (digit, digits) in self.row.iter_mut().zip(inputs) {
                *digit = digits[step];
            }
            result.extend(self.machine.push_inputs(&self.row));
        }
    }

    fn own_exponent(&self) -> Result<Option<i64>, Error> {
        Ok(self.machine.quotient_exponent())
    }
}
