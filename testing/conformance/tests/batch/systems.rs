//! The catalogue as generated code, and many other systems through the interpreter.

use numsys::__private::Compiled as _;
use numsys::__private::batch::{divides_in_lanes, multiplies_in_lanes};
use numsys::System;
use numsys_conformance::{
    Compiled, compile, families, listed, oracle_of, paper_systems, sample_size,
};
use numsys_oracle::Rng;

use super::{blocks, hold, hold_on, pairs};

/// `system` is the generated or the loaded form of the catalogue's system of this name.
fn hold_listed<S: System>(name: &str, system: S) {
    let compiled = listed(name);
    let (oracle, loaded) = (oracle_of(&compiled.system), compiled.loaded);
    let [product, quotient] = blocks(system.plan());
    assert!(
        multiplies_in_lanes(system.plan(), product) && divides_in_lanes(system.plan(), quotient)
    );
    hold(&system, &loaded, &oracle, sample_size(200, 1500));

    // Every way into the divisor's automaton, and every way to fill the last vectors of a tile.
    let mut rng = Rng::new(6);
    let length = sample_size(400, 3000).ilog(oracle.digit_count()) as usize;
    let every = oracle
        .all_words(length)
        .map(|d| (oracle.random_word(&mut rng, length), d));
    hold_on(&system, &loaded, &oracle, &every.collect());
    for count in (1..=9).chain(63..=65) {
        hold_on(
            &system,
            &loaded,
            &oracle,
            &pairs(&oracle, &mut rng, 11, count),
        );
    }
}

macro_rules! catalogue {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            // Each generated system is costly to compile, on every path.
            #[cfg(feature = "slow")]
            hold_listed(stringify!($name), numsys_systems::$name::System);
            #[cfg(not(feature = "slow"))]
            hold_listed(stringify!($name), listed(stringify!($name)).loaded);
        }
    )*};
}

catalogue!(binary radix4 ternary decimal golden golden_square knuth eisenstein penney);

#[test]
#[cfg(not(feature = "slow"))]
fn generated_types() {
    hold_listed("golden", numsys_systems::golden::System);
    hold_listed("knuth", numsys_systems::knuth::System);
}

fn interpreted(Compiled { system, loaded, .. }: &Compiled) {
    hold(loaded, loaded, &oracle_of(system), sample_size(12, 150));
}

#[test]
fn the_families() {
    let systems = families();
    systems.iter().for_each(interpreted);
    let in_lanes = |test: fn(&_, usize) -> bool| {
        systems
            .iter()
            .filter(|each| test(each.loaded.plan(), 3))
            .count()
    };
    for count in [in_lanes(multiplies_in_lanes), in_lanes(divides_in_lanes)] {
        assert!((20..systems.len()).contains(&count), "{count} run in lanes");
    }
}

#[test]
fn the_systems_of_the_paper() {
    paper_systems().iter().for_each(interpreted);
}

#[test]
fn large_and_irrational_alphabets() {
    for statements in [
        "base = 3; alphabet = {0, ±1, ±2, ±i, ±2i, ±1 ± i, ±2 ± i, ±1 ± 2i, ±2 ± 2i};",
        "base = 1 + 3i/2; alphabet = {0, ±1, ±i, ±1 ± i, ±1/2};",
        "base = root(x^2 + x + 2); alphabet = -2..=2;",
        "base = 2; alphabet = {0, ±60000};",
    ] {
        interpreted(&compile(statements));
    }
}

/// 1, −3 is 0, and these rules only ever move it along the zeros that follow.
#[test]
fn a_zero_divisor_that_the_rules_never_clear() {
    let Compiled { system, loaded, .. } = compile(
        "base = 3; alphabet = -3..=3;
        rule [1, -3, 0] -> [0, 1, -3]; rule [1, -2] -> [0, 1];
        rule [1, -3, 1] -> [0, 0, 1]; rule [1, -3, -1] -> [0, 0, -1];
        rule [1, -3, 2] -> [0, 0, 2]; rule [1, -3, -2] -> [0, 0, -2];
        rule [1, -3, 3] -> [0, 1, 0]; rule [1, -3, -3] -> [0, -1, 0];",
    );
    let oracle = oracle_of(&system);
    for length in [2, 9, 60] {
        let mut word = vec![oracle.zero(); length];
        word[..2].copy_from_slice(&[4, 0]);
        assert!(oracle.value(&word).is_zero());
        hold_on(&loaded, &loaded, &oracle, &vec![(word.clone(), word)]);
    }
}
