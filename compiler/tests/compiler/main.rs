//! The compiler's proofs and refusals. Its digits are tested in `conformance`.

mod budgets;
mod checker;
mod enclosures;
mod lower_bounds;
mod refusals;

use numsys_compiler::{Compilation, Derivation, compile_source};
use numsys_spec::{Source, System};

/// Its coarsest table has five times the default budget of cells.
const BARELY_REDUNDANT: &str = "base = -1 - 3i; alphabet = {0, ±1, ±2, ±i, ±1 ± i, ±(2 + i)};";

fn source(statements: &str) -> Source {
    Source::new("test.nsys", format!("system Test {{\n{statements}\n}}"))
}

fn compile(statements: &str) -> (System, Derivation) {
    let Compilation {
        mut systems,
        diagnostics,
    } = compile_source(&source(statements));
    let compiled = systems.pop().unwrap_or_else(|| panic!("{diagnostics:?}"));
    (compiled.system, compiled.derivation)
}
