//! What the unit tests share.

use numsys_spec::{Source, System};

/// The system with these statements.
pub(crate) fn system(statements: &str) -> System {
    let source = Source::new("test.nsys", format!("system Test {{ {statements} }}"));
    numsys_spec::read(&source).systems.remove(0)
}
