//! The adder's proof accepts what the search finds, and no circuit with a wrong entry.

use numsys_plan::parallel::Role;

use super::builder::Built;
use super::circuits::INPUTS;
use super::strategy::AdderSearch;
use crate::parallel::basis::IntegerBasis;
use crate::parallel::testing::system;

/// Changes each entry of an adder's tables in turn.
///
/// Gives how many changes were refused, and how many were made.
fn refused_changes(statements: &str) -> (usize, usize) {
    let system = system(statements);
    let basis = IntegerBasis::of_system(&system);
    let search = AdderSearch::new(&system, &basis).unwrap();
    let (assembler, recipe) = (&search.assembler, search.own_recipe().unwrap());
    let Built {
        circuit,
        identities,
    } = assembler.adder(&assembler.digits, &recipe).unwrap();
    let prover = assembler.prover(&assembler.digits);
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
    for (index, lookup) in circuit.lookups.iter().enumerate() {
        for entry in 0..lookup.table.len() {
            let mut changed = circuit.clone();
            let symbol = &mut changed.lookups.to_mut()[index].table.to_mut()[entry];
            *symbol = (*symbol + 1) % lookup.symbols as u8;
            let is_refused = !prover.proves(&changed, &identities, &INPUTS);
            assert!(
                is_refused || lookup.role != Role::Sum,
                "entry {entry} of lookup {index}"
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
