//! Systems and pins outside the catalogue, which take other paths through the generator.

use numsys_oracle::System;
use numsys_plan::OperatorId;

use crate::simulation::hold;
use crate::{OPERATIONS, unit_of};

/// A system whose base is a + bθ, with the digits `least..=greatest` over `denominator`.
fn oracle(
    field: (&[i64], (f64, f64)),
    base: [i64; 2],
    [least, greatest, denominator]: [i64; 3],
) -> System {
    let digits = Vec::from_iter((least..=greatest).map(|digit| [digit, 0]));
    let digits = Vec::from_iter(digits.iter().map(|digit| (&digit[..], denominator as _)));
    System::new(field.0, field.1, (&base, 1), &digits).unwrap()
}

const RATIONALS: (&[i64], (f64, f64)) = (&[0, 1], (0.0, 0.0));

fn hold_all(statements: &str, operations: &[OperatorId], oracle: &System) {
    for &operation in operations {
        let unit = unit_of(&format!("system Test {{ {statements} }}"), operation);
        hold(&unit, operation, 10, Some(oracle));
    }
}

#[test]
fn a_negative_base() {
    hold_all(
        "base = -2; alphabet = -1..=1;",
        &OPERATIONS,
        &oracle(RATIONALS, [-2, 0], [-1, 1, 1]),
    );
}

#[test]
#[ignore = "slow"]
fn an_imaginary_base_with_three_digits() {
    let oracle = oracle((&[2, 0, 1], (0.0, 1.4)), [0, 1], [-1, 1, 1]);
    hold_all(
        "base = i*sqrt(2); alphabet = -1..=1;",
        &OPERATIONS[..3],
        &oracle,
    );
}

#[test]
#[ignore = "slow"]
fn digits_that_are_fractions() {
    let oracle = oracle(RATIONALS, [3, 0], [-2, 2, 2]);
    hold_all(
        "base = 3; alphabet = {-1, -1/2, 0, 1/2, 1};",
        &OPERATIONS[..2],
        &oracle,
    );
}

#[test]
#[ignore = "slow"]
fn a_delay_beyond_the_precision() {
    let pins =
        "base = 2; alphabet = -1..=1; multiply { delay = 7; } divide { delay = 6; precision = 3; }";
    hold_all(pins, &OPERATIONS[..2], &numsys_oracle::catalogue("binary"));
}

#[test]
#[ignore = "slow"]
fn written_rules() {
    let unit = unit_of(
        include_str!("../../../systems/paper/binary.nsys"),
        OperatorId::DIVIDE,
    );
    hold(
        &unit,
        OperatorId::DIVIDE,
        10,
        Some(&numsys_oracle::catalogue("binary")),
    );
}

#[test]
fn an_adder_where_nothing_else_is_parallel() {
    let unit = unit_of(
        "system Test { base = 3/2; alphabet = -2..=2; }",
        OperatorId::ADD,
    );
    hold(&unit, OperatorId::ADD, 10, None);
}

#[test]
#[ignore = "slow"]
fn an_adder_whose_carry_is_decided_in_layers() {
    let spec =
        "system Test { let r = sqrt(-3); base = -1 + r; alphabet = {0, ±1, ±r, 1 + r, -1 - r}; }";
    hold(&unit_of(spec, OperatorId::ADD), OperatorId::ADD, 10, None);
}

#[test]
fn an_adder_with_too_many_entries_is_refused() {
    let source =
        numsys_spec::Source::new("test.nsys", "system Test { base = 2; alphabet = -1..=1; }");
    let compiled = &numsys_compiler::compile_source(&source).systems[0];
    let mut derivation = compiled.parallel_compiler().unwrap().adder();
    derivation.plan.add.lookups.to_mut()[0]
        .table
        .to_mut()
        .resize(1 << 20, 0);
    let refusal = numsys_verilog::Unit::on_digit_strings(
        &compiled.system,
        &derivation,
        OperatorId::ADD,
        "4".parse().unwrap(),
    )
    .unwrap_err();
    assert!(refusal.to_string().contains("at most 1048576"), "{refusal}");
}
