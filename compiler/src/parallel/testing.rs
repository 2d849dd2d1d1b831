//! What the unit tests share.

use numsys_algebra::Element;
use numsys_spec::{Source, System};

use crate::parallel::lattice::Span;

/// The system with these statements.
pub(crate) fn system(statements: &str) -> System {
    let source = Source::new("test.nsys", format!("system Test {{ {statements} }}"));
    numsys_spec::read(&source).systems.remove(0)
}

/// The digits of `system`, and the lattice that they and its base span.
pub(crate) fn span(system: &System) -> (Vec<Element>, Span) {
    let digits: Vec<_> = system
        .digits
        .iter()
        .map(|digit| digit.value.clone())
        .collect();
    let span = Span::of_system(&system.field, &system.base.value, &digits);
    (digits, span)
}
