//! The adder's proof accepts what the search finds, and no circuit with a wrong entry.

use super::*;
use crate::parallel::testing::{span, system};

/// Changes each entry of an adder's tables in turn.
///
/// Gives how many changes were refused, and how many were made.
fn refused_changes(statements: &str) -> (usize, usize) {
    let system = system(statements);
    let (_, span) = span(&system);
    let search = Search::new(&system, &span).unwrap();
    let passes = search.best(
        &search.digits,
        search.candidates(&search.digits, &Work::new()),
    );
    let (circuit, identities) = search.wire(&search.digits, &passes.unwrap()).unwrap();
    let prover = search.prover(&search.digits);
    assert!(prover.proves(&circuit, &identities, &INPUTS));
    assert!(
        !prover.proves(&circuit, &identities, &INPUTS[..1]),
        "a + b is not a"
    );
    assert!(
        !prover.proves(&circuit, &identities[1..], &INPUTS),
        "every identity is needed"
    );

    let (mut refused, mut made) = (0, 0);
    for (index, cell) in circuit.cells.iter().enumerate() {
        for entry in 0..cell.table.len() {
            let mut changed = circuit.clone();
            let symbol = &mut changed.cells.to_mut()[index].table.to_mut()[entry];
            *symbol = (*symbol + 1) % cell.symbols as u8;
            let is_refused = !prover.proves(&changed, &identities, &INPUTS);
            assert!(
                is_refused || cell.role != Role::Sum,
                "entry {entry} of cell {index}"
            );
            (refused, made) = (refused + usize::from(is_refused), made + 1);
        }
    }
    (refused, made)
}

#[test]
fn every_entry_of_the_binary_adder_is_proved() {
    let (refused, made) = refused_changes("base = 2; alphabet = -1..=1;");
    assert_eq!(refused, made);
}

/// The others have entries that cannot occur, and carries that may go either way.
#[test]
fn most_changes_to_other_adders_are_refused() {
    for statements in [
        "base = 2i; alphabet = -2..=2;",
        "base = (3 + sqrt(5))/2; alphabet = -1..=1;",
    ] {
        let (refused, made) = refused_changes(statements);
        assert!(3 * refused > 2 * made, "{refused} of {made}");
    }
}
