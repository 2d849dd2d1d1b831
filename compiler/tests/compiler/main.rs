//! The compiler's proofs and refusals. Its digits are tested in `conformance`.

mod checker;
mod enclosures;
mod refusals;

use numsys_compiler::{Compilation, Derivation, compile_source};
use numsys_spec::{Source, System};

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
