//! Adders that only the extended search finds, on alphabets of the least size that can have one.

use numsys_conformance::{compile, sample_size};

use super::{Built, LIGHT, build, build_adder, strings};

const SEVEN_DIGITS: &str =
    "let r = sqrt(-3); base = -1 + r; alphabet = {0, ±1, ±r, 1 + r, -1 - r};";

/// The adder of a system, which must be on its own alphabet and keep exact values.
fn own_adder(statements: &str) -> Built {
    let built = build_adder(compile(statements));
    assert_eq!(
        built.plan().inner.len(),
        built.plan().digits,
        "{statements}"
    );
    strings::hold(&built, 2500);
    built
}

#[test]
fn a_window_may_be_too_long_for_one_table() {
    let built = own_adder(SEVEN_DIGITS);
    assert_eq!((built.engine.carry_window, built.plan().add.memory), (4, 4));
}

/// Every greedy choice leaves two carries for ever on some word that repeats one sum.
#[test]
fn repairs_find_what_no_preference_does() {
    own_adder("base = -2 + i; alphabet = {0, ±1, ±i, ±1 ± i, 2 + i};");
}

#[test]
fn sums_too_many_for_a_wire_are_added_in_parts() {
    let built = own_adder("base = 130; alphabet = -66..=66;");
    assert!(built.plan().add.memory > built.engine.carry_window);
}

#[test]
fn invented_alphabets_have_their_own_adders() {
    let systems = [
        "base = -2 + 2i; alphabet = {0, ±1, ±i, ±1 ± i, ±2, ±2i};",
        "base = -1 - 3i; alphabet = {0, ±1, ±2, ±i, ±1 ± i, 2 + i, -2 - i};",
    ];
    for statements in &systems[..sample_size(1, systems.len())] {
        own_adder(statements);
    }
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow")]
fn a_product_runs_on_a_layered_adder() {
    let built = build(SEVEN_DIGITS);
    assert!(built.plan().multiply.is_ok());
    built.hold_against(&built.inner_oracle(), LIGHT);
}
