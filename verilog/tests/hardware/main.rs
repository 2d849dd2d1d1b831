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

use numsys_spec::Source;
use numsys_verilog::{Length, Operation, Unit};

const OPERATIONS: [Operation; 4] = [
    Operation::Multiply,
    Operation::Divide,
    Operation::Add,
    Operation::Subtract,
];

/// The unit of a spec's first system.
fn unit_of(spec: &str, operation: Operation) -> Unit {
    let compilation = numsys_compiler::compile_source(&Source::new("test.nsys", spec));
    let numsys_compiler::Compiled {
        system,
        derivation: word,
        ..
    } = &compilation.systems[0];
    Unit::new(system, &word.geometry, operation).unwrap()
}

/// A unit of the catalogue.
fn listed(name: &str, operation: Operation) -> Unit {
    let spec = numsys_systems::SPECS.iter().find(|spec| spec.0 == name);
    unit_of(spec.unwrap().1, operation)
}

fn length(digits: usize) -> Length {
    Length::new(digits).unwrap()
}
