//! The adder's proof accepts what the search finds, and no circuit with a wrong entry.

use numsys_plan::parallel::{Circuit, Role};

use super::builder::Built;
use super::circuits::{Assembler, INPUTS};
use super::extended;
use super::strategy::AdderSearch;
use crate::parallel::basis::IntegerBasis;
use crate::parallel::testing::system;

/// Changes each entry of an adder's tables in turn.
///
/// Gives how many changes were refused, and how many were made.
fn refused_changes(statements: &str) -> (usize, usize) {
    let system = system(statements);
    let basis = IntegerBasis::of_system(&system, system.algebraic_base().unwrap());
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

/// A wire's symbol at a position, by the definition of a circuit. The operands start at position 0.
fn symbol(circuit: &Circuit, operands: [&[u8]; 2], zero: u8, wire: usize, at: isize) -> u8 {
    let Some(lookup) = circuit.driver(wire) else {
        return *operands[wire].get(at as usize).unwrap_or(&zero);
    };
    let taps = lookup.taps.iter();
    let read = taps.map(|tap| symbol(circuit, operands, zero, tap.wire, at + tap.offset));
    lookup.table[circuit.entry(&lookup.taps, read)]
}

/// The proof merges windows. Here it must agree with trying them all, in base 2 with −1..=1.
#[test]
fn a_changed_layered_adder_is_proved_only_if_it_still_adds() {
    const LENGTH: u32 = 3;
    let system = system("base = 2; alphabet = -1..=1;");
    let basis = IntegerBasis::of_system(&system, system.algebraic_base().unwrap());
    let assembler = Assembler::new(&system, &basis).unwrap();
    let (digits, zero) = (&assembler.digits, system.zero);
    let recipe = extended::recipes(&assembler).next().unwrap();
    let built = assembler.adder(digits, &recipe).unwrap();
    assert!(built.circuit.memory < LENGTH as usize);

    let word = |index: u8| Vec::from_iter((0..LENGTH).map(|place| index / 3u8.pow(place) % 3));
    let words = Vec::from_iter((0..3u8.pow(LENGTH)).map(word));
    let value = |word: &[u8]| {
        word.iter()
            .fold(0, |sum, &d| 2 * sum + digits[usize::from(d)][0])
    };
    let adds = |circuit: &Circuit| {
        let mut pairs = words.iter().flat_map(|a| words.iter().map(move |b| (a, b)));
        pairs.all(|(a, b)| {
            let places = -(LENGTH as isize)..LENGTH as isize;
            let sum = places.map(|at| symbol(circuit, [a, b], zero, circuit.output(), at));
            value(&Vec::from_iter(sum)) == value(a) + value(b)
        })
    };
    let prover = assembler.prover(digits);
    let is_proved = |circuit: &Circuit| prover.proves(circuit, &built.identities, &INPUTS);
    assert!(is_proved(&built.circuit) && adds(&built.circuit));

    let mut wrong = 0;
    for (index, lookup) in built.circuit.lookups.iter().enumerate() {
        for entry in 0..lookup.table.len() {
            let mut changed = built.circuit.clone();
            let symbol = &mut changed.lookups.to_mut()[index].table.to_mut()[entry];
            *symbol = (*symbol + 1) % lookup.symbols as u8;
            if !adds(&changed) {
                assert!(!is_proved(&changed), "entry {entry} of lookup {index}");
                wrong += 1;
            }
        }
    }
    assert!(
        2 * wrong > built.circuit.entries(),
        "only {wrong} changes mattered"
    );
}

#[test]
fn a_layer_with_more_states_than_a_wire_holds_is_proved() {
    let system = system("base = -1 + i; alphabet = {0, ±1, ±i};");
    let basis = IntegerBasis::of_system(&system, system.algebraic_base().unwrap());
    let assembler = Assembler::new(&system, &basis).unwrap();
    let recipe = extended::recipes(&assembler).next().unwrap();
    let built = assembler.adder(&assembler.digits, &recipe).unwrap();
    assert!(
        built
            .circuit
            .lookups
            .iter()
            .any(|lookup| lookup.taps.len() == 3)
    );
    let prover = assembler.prover(&assembler.digits);
    assert!(prover.proves(&built.circuit, &built.identities, &INPUTS));
}
