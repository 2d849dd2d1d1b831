//! The report as text.

use numsys_compiler::Kind;

use crate::spec::Compiled;
use crate::text::columns;

pub fn report(compiled: &Compiled) -> String {
    let rows = Kind::ALL.map(|kind| {
        let found = match compiled.derivation.operation(kind) {
            Ok(proof) => format!("delay {}", proof.delay),
            Err(refusal) => refusal.sentence(kind.noun()),
        };
        vec![kind.keyword().to_owned(), found]
    });
    format!("system {}\n{}", compiled.system.name.value, columns(&rows))
}
