//! Generated units in a simulator, a linter and a synthesiser.
//!
//! A test whose tool is missing says so and passes, unless `NUMSYS_REQUIRE_HARDWARE_TOOLS` is set.
//! Synthesis and most simulations are slow, and run only with `--include-ignored`.

mod baseline;
mod catalogue;
mod families;
mod faults;
mod simulation;
mod synthesis;
mod text;
mod tools;

use numsys_plan::OperatorId;
use numsys_spec::Source;
use numsys_verilog::{Length, Unit};

const OPERATIONS: [OperatorId; 4] = [
    OperatorId::MULTIPLY,
    OperatorId::DIVIDE,
    OperatorId::ADD,
    OperatorId::SUBTRACT,
];

/// The unit of a spec's first system.
fn unit_of(spec: &str, operation: OperatorId) -> Unit {
    let compilation = numsys_compiler::compile_source(&Source::new("test.nsys", spec));
    let compiled = &compilation.systems[0];
    let derivation = compiled.parallel_compiler().unwrap().operation(operation);
    Unit::new(&compiled.system, &derivation.unwrap(), operation).unwrap()
}

/// A unit of the catalogue.
fn listed(name: &str, operation: OperatorId) -> Unit {
    let spec = numsys_systems::SPECS.iter().find(|spec| spec.0 == name);
    unit_of(spec.unwrap().1, operation)
}

fn length(digits: usize) -> Length {
    Length::new(digits).unwrap()
}
