//! One operation of one system, with all that its Verilog is written from.
//!
//! A [`Unit`] exists only if its plan has the operation, so writing it cannot fail.

use std::fmt;

use numsys_compiler::parallel::ParallelDerivation;
use numsys_plan::parallel::{ParallelOperation, ParallelPlan};
use numsys_plan::{Operator, OperatorId};
use numsys_spec::System;

use crate::code::{Alphabets, Code};
use crate::text::identifier;
use crate::{adder, divider, multiplier};

/// The most table entries of an adder that is written out. Each may take a line of Verilog.
const MAX_ADDER_ENTRIES: usize = 1 << 20;

/// One operation of one system, ready to be written for any number of digits.
#[derive(Clone, Debug)]
pub struct Unit {
    pub(crate) operator: Operator,
    pub(crate) plan: ParallelPlan,
    pub(crate) alphabets: Alphabets,
    /// The system's name and base, as written.
    pub(crate) system_name: String,
    pub(crate) base_text: String,
    /// The real and imaginary parts of β, rounded.
    pub(crate) base: (f64, f64),
    top: String,
}

/// A derivation has no hardware for the operation that a unit was asked for. This prints as the reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingOperation {
    reason: String,
}

impl fmt::Display for MissingOperation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for MissingOperation {}

impl Unit {
    /// The unit of one of the operators of `system`, from that system's `derivation`.
    ///
    /// # Errors
    /// If the operation was refused or was not derived, or if the adder is too large for hardware.
    pub fn new(
        system: &System,
        derivation: &ParallelDerivation,
        operator: OperatorId,
    ) -> Result<Unit, MissingOperation> {
        let operator = &system.operators[operator];
        if let Err(reason) = derivation.plan.operation(&operator.equation) {
            let reason = reason.to_owned();
            return Err(MissingOperation { reason });
        }
        let entries = derivation.plan.add.entries();
        if entries > MAX_ADDER_ENTRIES {
            let reason = format!(
                "the carry-free adder has {entries} table entries, and Verilog is written for \
                 at most {MAX_ADDER_ENTRIES}; more digits usually give a smaller adder"
            );
            return Err(MissingOperation { reason });
        }
        let top = format!("{}_{}", system.snake_name, operator.abbreviation);
        Ok(Unit {
            operator: operator.clone(),
            plan: derivation.plan.clone(),
            alphabets: Alphabets::new(derivation),
            system_name: system.name.value.clone(),
            base_text: system.base_text.clone(),
            base: system.approximate_base_power(1),
            top: identifier(&top),
        })
    }

    /// The name of the top module. That of every other module starts with it.
    pub fn top(&self) -> &str {
        &self.top
    }

    /// The plan whose digits the unit gives.
    pub fn plan(&self) -> &ParallelPlan {
        &self.plan
    }

    /// The part of that plan that the unit is made from.
    pub fn operation(&self) -> ParallelOperation<'_> {
        let operation = self.plan.operation(&self.operator.equation);
        operation.expect("`new` found the operation")
    }

    /// The code of the digits at the ports.
    pub(crate) fn code(&self) -> &Code {
        match self.operation() {
            ParallelOperation::Product(_) | ParallelOperation::Quotient(_) => &self.alphabets.own,
            ParallelOperation::Sum(_) => &self.alphabets.inner,
        }
    }

    /// δ.
    pub(crate) fn delay(&self) -> usize {
        match self.operation() {
            ParallelOperation::Product(multiply) => multiply.delay,
            ParallelOperation::Quotient(divide) => divide.delay,
            ParallelOperation::Sum(circuit) => adder::delay(circuit),
        }
    }

    /// The clocks from a pair to its digit.
    pub(crate) fn latency(&self) -> usize {
        match self.operation() {
            ParallelOperation::Product(_) => multiplier::LATENCY,
            ParallelOperation::Quotient(_) => divider::LATENCY,
            ParallelOperation::Sum(_) => adder::LATENCY,
        }
    }
}
