//! Each refusal gives its place, its cause and a remedy that works.

use numsys_compiler::{Verdict, compile_source};
use numsys_plan::OperatorId;
use numsys_spec::Source;

use crate::{compile, source};

fn errors(source: &Source) -> Vec<String> {
    let diagnostics = compile_source(source).diagnostics;
    diagnostics
        .iter()
        .filter(|each| each.is_error())
        .map(|error| error.render(source))
        .collect()
}

/// The one error, which must hold each of `parts`.
fn assert_refused(statements: &str, parts: &[&str]) -> String {
    let [error] = errors(&source(statements)).try_into().unwrap();
    for part in parts {
        assert!(error.contains(part), "no `{part}` in:\n{error}");
    }
    error
}

#[test]
fn too_little_redundancy_names_an_alphabet_that_works() {
    let cases = [
        ("2", "{0, 1}"),
        ("2i", "0..=3"),
        ("-10", "-4..=5"),
        ("-1 + i", "0..=1"),
        ("2 + sqrt(2)", "-1..=1"),
        ("3", "{0, ±1, ±i}"),
    ];
    for (base, alphabet) in cases {
        let parts = ["are impossible", "too little redundancy", "test.nsys:3:12"];
        let error = assert_refused(&format!("base = {base};\nalphabet = {alphabet};"), &parts);
        let suggested = error.rsplit('`').nth(1).unwrap();
        let (_, derivation) = compile(&format!("base = {base}; {suggested}"));
        assert!(
            numsys_plan::BUILT_IN
                .ids()
                .all(|kind| derivation.operation(kind).is_ok()),
            "{suggested}"
        );
    }
}

#[test]
fn results_with_no_representation_are_impossible() {
    assert_refused(
        "base = 2; alphabet = -2..=0;",
        &["are impossible", "no positive number", "-1..=1"],
    );
    assert_refused(
        "base = 2; alphabet = {0, ±1, ±2, i, 2i};",
        &["are impossible", "one side"],
    );
}

#[test]
fn one_missing_operation_leaves_the_others() {
    let (_, derivation) = compile("base = 2; alphabet = 0..=2;");
    let verdicts = numsys_plan::BUILT_IN.ids().map(|kind| {
        derivation
            .operation(kind)
            .err()
            .map(|refusal| refusal.verdict)
    });
    assert_eq!(
        verdicts.collect::<Vec<_>>(),
        [None, None, None, Some(Verdict::Impossible), None]
    );
    assert!(
        derivation
            .plan
            .operation(OperatorId::SUBTRACT)
            .unwrap_err()
            .contains("subtraction is impossible")
    );
}

#[test]
fn a_small_budget_is_told_from_impossibility_and_can_be_raised() {
    let penney = "base = -1 + i; alphabet = {0, ±1, ±i};";
    let (_, derivation) = compile(&format!("{penney} divide {{ cells = 100; }}"));
    let refusal = derivation.operation(OperatorId::DIVIDE).unwrap_err();
    assert_eq!(refusal.verdict, Verdict::NotFound);
    let setting = refusal.help[0].split('`').nth(1).unwrap();
    assert!(
        compile(&format!("{penney} {setting}"))
            .1
            .operation(OperatorId::DIVIDE)
            .is_ok()
    );

    assert_refused(
        "base = 3; alphabet = {0, 1, ±100};",
        &["not found within the budget", "cells = "],
    );
}

#[test]
fn a_search_that_runs_to_the_longest_delay_ends_in_a_refusal() {
    assert_refused(
        "base = root(x^2 - x + 4); alphabet = {-1..=2, 6};",
        &["not found"],
    );
}

#[test]
fn incomplete_rules_show_a_divisor_that_defeats_them() {
    let golden = "base = (1 + sqrt(5))/2; alphabet = -1..=1;\nrule [1, -1, -1] -> [0, 0, 0];";
    // φ⁴ = φ³ + φ + 1
    assert_refused(golden, &["incomplete", "[0 . -1 1 0 1 1]", "test.nsys:3:"]);
    assert_refused(
        "base = 2; alphabet = -1..=1; rules = none;",
        &["a shift alone", "[0 . -1 1 1 1 1"],
    );
}

#[test]
fn a_pinned_delay_that_is_too_small_gives_the_least_found() {
    assert_refused(
        "base = 2i; alphabet = -2..=2; divide { delay = 0; }",
        &["the least found is 5"],
    );
    // This delay is neither reached nor refuted.
    assert_refused(
        "base = -1 + i; alphabet = {0, ±1, ±i}; multiply { delay = 8; }",
        &["no multiplication was found", "the least found is 9"],
    );
}

#[test]
fn a_delay_pinned_below_the_lower_bound_is_impossible() {
    let knuth = "base = 2i; alphabet = -2..=2;";
    assert_refused(
        &format!("{knuth}\nmultiply {{ delay = 4; }}"),
        &[
            "multiplication is impossible",
            "must be at least 5",
            "x = [0 . ",
            "test.nsys:3:20",
        ],
    );
    assert_refused(
        &format!("{knuth} add {{ delay = 0; }}"),
        &[
            "addition is impossible",
            "must be at least 4",
            "write `delay = 4;`",
        ],
    );
    assert_refused(
        "base = 2; alphabet = -1..=1; multiply { delay = 1; }",
        &[
            "is impossible",
            "a delay below 2 fails on",
            "write `delay = 2;`",
        ],
    );
}

#[test]
fn the_longest_delay_can_be_pinned() {
    let pins = "multiply { delay = 1024; } add { delay = 1024; }";
    let (_, derivation) = compile(&format!("base = 10; alphabet = -6..=6; {pins}"));
    assert_eq!(derivation.operation(OperatorId::ADD).unwrap().delay, 1024);
}

#[test]
fn limits_are_named() {
    let binary = "base = 2; alphabet = -1..=1;";
    assert_refused(
        &format!("{binary} multiply {{ delay = 1025; }}"),
        &["at most 1024"],
    );
    assert_refused(
        &format!("{binary} divide {{ delay = 200; }}"),
        &["beyond the limits", "smaller delay"],
    );
    assert_refused(
        &format!("{binary} multiply {{ cells = 2^23; }}"),
        &["from 1 to 4194304"],
    );
    assert_refused(
        "base = 1001/1000; alphabet = -1..=1;",
        &["beyond the limits", "1.01"],
    );
    assert_refused(
        "base = 2; alphabet = {0, ±10^400};",
        &["beyond the limits", "2^16"],
    );
    assert_refused(
        "base = 10^400; alphabet = -1..=1;",
        &["too little redundancy", "smaller base"],
    );
}

#[test]
fn mistakes_of_the_reader_and_the_compiler_come_together() {
    let text = "system A { base = 2; alphabet = 0..=1; }\n\
                system B { base = 1; alphabet = 0..=1; }\n\
                system C { base = 2; alphabet = -1..=1; multiply { delay = 1; } divide { delay = 1; } }";
    let errors = errors(&Source::new("test.nsys", text));
    let lines = errors
        .iter()
        .map(|error| &error.split("test.nsys:").nth(1).unwrap()[..1]);
    assert!(lines.eq(["1", "2", "3", "3"]));
}
