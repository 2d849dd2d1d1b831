//! Generated units in a simulator, a linter and a synthesiser.
//!
//! A test whose tool is missing says so and passes, unless `NUMSYS_REQUIRE_HARDWARE_TOOLS` is set.
//! Synthesis and most simulations are slow, and run only with `--include-ignored`.

mod baseline;
mod binary_words;
mod catalogue;
mod families;
mod faults;
mod ratios;
mod simulation;
mod synthesis;
mod text;
mod tools;
mod wrappers;

use numsys_compiler::Compiled;
use numsys_compiler::hardware::{Request, derive};
use numsys_compiler::parallel::ParallelDerivation;
use numsys_plan::{OperandId, OperatorId};
use numsys_spec::{Source, System};
use numsys_verilog::{Length, Unit};

const OPERATIONS: [OperatorId; 4] = [
    OperatorId::MULTIPLY,
    OperatorId::DIVIDE,
    OperatorId::ADD,
    OperatorId::SUBTRACT,
];

/// An operation of the parallel engine, from which units on digit strings are made.
struct Strings {
    system: System,
    derivation: ParallelDerivation,
    operation: OperatorId,
}

impl Strings {
    fn unit(&self, digits: usize) -> Unit {
        let length = Length::new(digits).unwrap();
        Unit::on_digit_strings(&self.system, &self.derivation, self.operation, length).unwrap()
    }
}

fn compiled(spec: &str) -> Compiled {
    let mut compilation = numsys_compiler::compile_source(&Source::new("test.nsys", spec));
    assert!(!compilation.has_errors(), "{:?}", compilation.diagnostics);
    compilation.systems.remove(0)
}

/// An operation of a spec's first system.
fn unit_of(spec: &str, operation: OperatorId) -> Strings {
    let compiled = compiled(spec);
    let derivation = compiled.parallel_compiler().unwrap().operation(operation);
    Strings {
        derivation: derivation.unwrap(),
        system: compiled.system,
        operation,
    }
}

/// A unit of the catalogue.
fn listed(name: &str, operation: OperatorId) -> Strings {
    unit_of(listed_spec(name), operation)
}

fn listed_spec(name: &str) -> &'static str {
    let spec = numsys_systems::SPECS.iter().find(|spec| spec.0 == name);
    spec.unwrap().1
}

/// The unit on binary words of the operator `name`, with the operands at these places loaded whole.
fn words_unit(compiled: &Compiled, name: &str, digits: usize, loaded: &[usize]) -> Unit {
    let operator = compiled.system.operators.named(name).unwrap();
    let loaded = &Vec::from_iter(loaded.iter().copied().map(OperandId));
    let plan = derive(
        compiled,
        Request {
            operator,
            digits,
            loaded,
        },
    );
    Unit::on_binary_words(&compiled.system, operator, plan.unwrap())
}
