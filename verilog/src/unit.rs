//! The driver: from a system and an operation to the text of a file.

use numsys_compiler::Geometry;
use numsys_compiler::parallel::{Adder, Operation as Derived};
use numsys_plan::parallel::{Circuit, Divide, Multiply, Plan};
use numsys_spec::{Diagnostic, System};

use crate::code::{Alphabets, Code};
use crate::text::identifier;
use crate::{Length, adder, bench, divider, header, multiplier};

/// What a unit computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// X·Y.
    Multiply,
    /// X/Y.
    Divide,
    /// X + Y.
    Add,
    /// X − Y.
    Subtract,
}

/// One operation of one system, derived and ready to be written for any number of digits.
#[derive(Clone, Debug)]
pub struct Unit {
    pub(crate) operation: Operation,
    pub(crate) plan: Plan,
    pub(crate) alphabets: Alphabets,
    /// The system's name and base, as written.
    pub(crate) system: [String; 2],
    /// The real and imaginary parts of β, rounded.
    pub(crate) base: (f64, f64),
    top: String,
}

/// The part of the plan that a unit is made from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Core<'a> {
    Product(&'a Multiply),
    Quotient(&'a Divide),
    Sum(&'a Circuit),
}

impl Unit {
    /// `geometry` is that of the system's word engine, which has checked the system's limits.
    ///
    /// # Errors
    /// The parallel engine's own refusal, if it lacks the operation.
    pub fn new(
        system: &System,
        geometry: &Geometry,
        operation: Operation,
    ) -> Result<Unit, Diagnostic> {
        let adder = Adder::new(system, geometry)?;
        let (engine, suffix) = match operation {
            Operation::Multiply => (adder.engine_for(Derived::Multiply)?, "mul"),
            Operation::Divide => (adder.engine_for(Derived::Divide)?, "div"),
            Operation::Add => (adder.alone(), "add"),
            Operation::Subtract => (adder.alone(), "sub"),
        };
        Ok(Unit {
            operation,
            alphabets: Alphabets::new(&engine),
            plan: engine.plan,
            system: [system.name.value.clone(), system.base_text.clone()],
            base: system.field.approximate(&system.base.value),
            top: format!("{}_{suffix}", identifier(&system.snake_name)),
        })
    }

    /// The name of the top module. That of every other module starts with it.
    pub fn top(&self) -> &str {
        &self.top
    }

    /// The plan whose digits the unit gives.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// A self-contained file with the unit for `digits` digits.
    pub fn design(&self, digits: Length) -> String {
        self.file(digits, None)
    }

    /// The same with a self-checking bench, which synthesis skips.
    pub fn design_with_bench(&self, digits: Length) -> String {
        self.file(digits, Some(bench::module(self, digits.get())))
    }

    fn file(&self, digits: Length, bench: Option<String>) -> String {
        let (top, plan, alphabets, steps) = (&self.top, &self.plan, &self.alphabets, digits.get());
        let mut parts = vec![
            header::comment(self, steps),
            "`default_nettype none\n".to_owned(),
        ];
        parts.extend(match self.core() {
            Core::Product(multiply) => multiplier::modules(top, plan, multiply, alphabets, steps),
            Core::Quotient(divide) => divider::modules(top, plan, divide, alphabets, steps),
            Core::Sum(circuit) => vec![adder::module(top, circuit, plan.zero, alphabets)],
        });
        parts.extend(bench.map(|bench| format!("`ifndef SYNTHESIS\n{bench}`endif\n")));
        parts.push("`default_nettype wire\n".to_owned());
        parts.join("\n")
    }

    pub(crate) fn core(&self) -> Core<'_> {
        let derived = "the unit's operation was derived";
        match self.operation {
            Operation::Multiply => Core::Product(self.plan.multiply.as_ref().expect(derived)),
            Operation::Divide => Core::Quotient(self.plan.divide.as_ref().expect(derived)),
            Operation::Add => Core::Sum(&self.plan.add),
            Operation::Subtract => Core::Sum(&self.plan.subtract),
        }
    }

    /// The code of the digits at the ports.
    pub(crate) fn code(&self) -> &Code {
        match self.core() {
            Core::Product(_) | Core::Quotient(_) => &self.alphabets.own,
            Core::Sum(_) => &self.alphabets.inner,
        }
    }

    /// δ.
    pub(crate) fn delay(&self) -> usize {
        match self.core() {
            Core::Product(multiply) => multiply.delay,
            Core::Quotient(divide) => divide.delay,
            Core::Sum(circuit) => adder::delay(circuit),
        }
    }

    /// The clocks from a pair to its digit.
    pub(crate) fn latency(&self) -> usize {
        match self.core() {
            Core::Product(_) => multiplier::LATENCY,
            Core::Quotient(_) => divider::LATENCY,
            Core::Sum(_) => adder::LATENCY,
        }
    }
}
