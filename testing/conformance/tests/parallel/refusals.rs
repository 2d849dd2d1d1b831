//! A refusal names its cause, and leaves the sequential engine alone.

use numsys_conformance::compile;

use super::{build, try_build};

/// The one error of a system whose sequential engine compiles.
fn error(statements: &str) -> String {
    let errors = try_build(compile(statements)).err().expect("it is refused");
    assert_eq!(errors.len(), 1);
    errors.concat()
}

fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn a_system_with_no_adder_is_refused() {
    let cases = [
        (
            "base = root(x^4 - x^3 - x^2 - x + 1); alphabet = -1..=1;",
            "a conjugate of modulus 1",
        ),
        ("base = 2; alphabet = 0..=2;", "no parallel subtraction"),
        ("base = 255; alphabet = -127..=128;", "exceeded its budget"),
    ];
    for (statements, cause) in cases {
        assert_has(&error(statements), &[cause, "the sequential engine"]);
    }
}

#[test]
fn an_infinite_head_refuses_both_operations() {
    for (base, cause) in [
        ("3/2", "not an algebraic integer"),
        ("sqrt(2)", "another embedding"),
    ] {
        let built = build(&format!("base = {base}; alphabet = -1..=1;"));
        assert_has(
            built.plan().multiply.as_ref().unwrap_err(),
            &["multiplication", "infinitely many values", cause],
        );
        assert_has(
            built.plan().divide.as_ref().unwrap_err(),
            &[
                "division",
                "no finite preprocessing",
                "infinitely many values",
            ],
        );
    }
}

#[test]
fn no_preprocessing_leaves_the_multiplier() {
    let built = build("base = root(x^3 - x - 1); alphabet = -1..=1;");
    assert!(built.plan().multiply.is_ok());
    assert_has(
        built.plan().divide.as_ref().unwrap_err(),
        &["no finite preprocessing"],
    );
}

#[test]
fn too_few_cells_are_a_budget_exceeded() {
    let built = build("base = 2i; alphabet = -2..=2; multiply { cells = 64; }");
    assert_has(
        built.plan().multiply.as_ref().unwrap_err(),
        &["budget of 64 cells", "raise `cells`"],
    );
    assert!(built.plan().divide.is_ok());
}

#[test]
fn a_pin_that_has_no_table_is_an_error_with_the_pairs_to_paste() {
    let cases = [
        (
            "multiply { delay = 2; }",
            "for delay 2",
            "`delay = 3; precision = 2;`",
        ),
        (
            "multiply { precision = 1; }",
            "for precision 1",
            "`delay = 3; precision = 2;`",
        ),
        (
            "multiply { precision = 0; }",
            "for precision 0",
            "`delay = 3; precision = 2;`",
        ),
        (
            "multiply { precision = 4000000000; }",
            "for precision 4000000000",
            "`delay = 3; precision = 2;`",
        ),
        (
            "divide { delay = 3; precision = 4; }",
            "for delay 3 and precision 4",
            "`delay = 3; precision = 5;` or `delay = 4; precision = 4;`",
        ),
    ];
    for (pin, cause, help) in cases {
        assert_has(
            &error(&format!("base = 2; alphabet = -1..=1; {pin}")),
            &[cause, help],
        );
    }
}

#[test]
fn a_pin_off_the_front_is_kept() {
    let built = build(
        "base = 2; alphabet = -1..=1; multiply { delay = 6; precision = 9; } divide { precision = 20; }",
    );
    assert_eq!(built.pairs(), [Some((6, 9)), Some((3, 20))]);
    built.hold_against(&numsys_oracle::catalogue("binary"), super::LIGHT);
}
