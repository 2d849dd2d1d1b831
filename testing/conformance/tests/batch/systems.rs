//! The catalogue as generated code, and many other systems through the interpreter.

use numsys::__private::Compiled as _;
use numsys::__private::batch::{divides_in_lanes, multiplies_in_lanes};
use numsys::System;
use numsys_conformance::{Compiled, compile, compile_all, oracle_of};
use numsys_oracle::Rng;

use crate::{blocks, hold, hold_on, pairs};

fn generated<S: System + Default>(name: &str) {
    let spec = numsys_systems::SPECS
        .iter()
        .find(|spec| spec.0 == name)
        .unwrap()
        .1;
    let Compiled { system, loaded, .. } = compile_all(spec).unwrap().remove(0);
    let (oracle, system) = (oracle_of(&system), S::default());
    let [product, quotient] = blocks(system.plan());
    assert!(
        multiplies_in_lanes(system.plan(), product) && divides_in_lanes(system.plan(), quotient)
    );
    hold(&system, &loaded, &oracle, 1500);

    // Every way into the divisor's automaton, and every way to fill the last vectors of a tile.
    let mut rng = Rng::new(6);
    let length = 3000usize.ilog(oracle.digit_count()) as usize;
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
            generated::<numsys_systems::$name::System>(stringify!($name));
        }
    )*};
}

catalogue!(binary radix4 ternary decimal golden golden_square knuth eisenstein penney);

fn interpreted(Compiled { system, loaded, .. }: &Compiled) {
    hold(loaded, loaded, &oracle_of(system), 150);
}

#[test]
fn families() {
    let systems = compile_all(include_str!("../../specs/families.nsys")).unwrap();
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
    for text in [
        include_str!("../../../../systems/paper/binary.nsys"),
        include_str!("../../../../systems/paper/eisenstein.nsys"),
        include_str!("../../../../systems/paper/golden.nsys"),
        include_str!("../../../../systems/paper/shift_only.nsys"),
        include_str!("../../../../systems/paper/ternary.nsys"),
    ] {
        compile_all(text).unwrap().iter().for_each(interpreted);
    }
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
