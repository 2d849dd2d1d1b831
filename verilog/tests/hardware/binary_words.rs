//! Polynomial units on binary words: each is linted, and its bench compares every clock with its model.

use numsys_oracle::CATALOGUE;
use numsys_plan::OperatorId;

use crate::simulation::{check, pass, read, stated};
use crate::{compiled, listed, listed_spec, tools, words_unit};

pub const DOT4: &str = "operator dot4(a, b, c, d, p, q, r, s) = a*p + b*q + c*r + d*s;";

/// The digits at the ports, decoded by the header's table, must meet the exact error bound too.
fn hold_listed(name: &str, operators: &[(&str, OperatorId)], digits: usize) {
    let (system, oracle) = (compiled(listed_spec(name)), numsys_oracle::catalogue(name));
    for &(operator, id) in operators {
        let Some((text, trace)) = pass(&words_unit(&system, operator, digits, &[])) else {
            return;
        };
        let (mut all, delay) = (read(&text, &trace), stated(&text, "The on-line delay is "));
        assert!(all.len() > 20, "{name}");
        for seen in &mut all {
            seen.x.truncate(seen.result.len());
            seen.y.truncate(seen.result.len());
            assert_eq!(check(&oracle, id, seen, delay), Ok(()), "{name}: {seen:?}");
        }
    }
}

#[test]
fn a_complex_multiplier_is_right_at_its_ports() {
    hold_listed("eisenstein", &[("mul", OperatorId::MULTIPLY)], 10);
}

#[test]
#[ignore = "slow"]
fn the_catalogue_is_right_at_its_ports() {
    for name in CATALOGUE {
        hold_listed(
            name,
            &[("mul", OperatorId::MULTIPLY), ("sub", OperatorId::SUBTRACT)],
            16,
        );
    }
}

#[test]
#[ignore = "slow"]
fn each_kind_of_word_and_of_select_passes() {
    for (statements, digits) in [
        ("base = pi; alphabet = -2..=2;", 9),
        ("base = 3i/2; alphabet = -1..=1;", 14),
        ("base = 3/2; alphabet = 0..=1;", 14),
        ("base = root(x^3 - x^2 - x - 1); alphabet = -1..=1;", 12),
        ("base = 3 + 4i; alphabet = -16..=16;", 8),
        ("base = 299999/100000; alphabet = -1..=1;", 16),
        ("base = 3; alphabet = {0, ±1/2, ±1};", 1),
        ("base = 10; alphabet = 0..=10;", 70),
    ] {
        let system = compiled(&format!("system Test {{ {statements} }}"));
        pass(&words_unit(&system, "mul", digits, &[]));
    }
}

#[test]
fn declared_operators_pass_whatever_their_operands_are_called() {
    let system = compiled(&format!(
        "system Test {{ base = 2; alphabet = -1..=1; {DOT4}
            operator cubic(weight, s1_digit, W, w) = weight^3 - 3*W*s1_digit + w/3 + 1/2;
            operator ratio(count, first, given) = (count*first + given)/(count^2 + 1);
            operator inverse(x, y) = 3/(x + y);
            operator reciprocal(x) = 1/x;
            operator successor(x) = x + 1;
        }}"
    ));
    for (name, loaded) in [
        ("dot4", &[4, 5, 6, 7][..]),
        ("cubic", &[2, 3]),
        ("ratio", &[]),
        ("inverse", &[]),
        ("reciprocal", &[]),
        ("successor", &[]),
    ] {
        pass(&words_unit(&system, name, 8, loaded));
    }
    let text = words_unit(&system, "dot4", 8, &[7]).design();
    assert!(
        text.contains("  input  wire [1:0] r,\n  input  wire [8:0] s,\n"),
        "{text}"
    );
}

#[test]
fn both_datapaths_have_the_same_ports_and_codes() {
    for name in ["radix4", "penney"] {
        let interface = |text: String| {
            let between = |start: &str, end: &str| {
                text.split_once(start)
                    .unwrap()
                    .1
                    .split_once(end)
                    .unwrap()
                    .0
                    .to_owned()
            };
            [
                between("// Ports", "// Operation"),
                between(&format!("module {name}_mul ("), ");"),
            ]
        };
        let words = words_unit(&compiled(listed_spec(name)), "mul", 8, &[]);
        let strings = listed(name, OperatorId::MULTIPLY).unit(8);
        assert_eq!(interface(words.design()), interface(strings.design()));
        assert_eq!(words.latency(), strings.latency());
    }
}

#[test]
fn the_bench_fails_for_a_wrong_weight_or_a_word_that_is_loaded_late() {
    let system = compiled(listed_spec("radix4"));
    for (loaded, right, wrong) in [
        (&[][..], "next_weight_of = 8'd4;", "next_weight_of = 8'd5;"),
        (&[1], "if (first) y_whole", "if (in_valid) y_whole"),
    ] {
        let text = words_unit(&system, "mul", 8, loaded).design_with_bench();
        assert_eq!(text.matches(right).count(), 1, "{right}");
        if tools::has("iverilog") {
            let (trace, has_passed) = tools::simulate(&text.replace(right, wrong));
            assert!(!has_passed && trace.contains("result is"), "{trace}");
        }
    }
}

#[test]
fn a_pinned_delay_grows_by_one_where_no_small_select_serves() {
    for (pinned, built) in [(1, 2), (2, 2), (3, 3)] {
        let spec =
            format!("system S {{ base = 4; alphabet = -3..=3; multiply {{ delay = {pinned}; }} }}");
        let unit = words_unit(&compiled(&spec), "mul", 8, &[]);
        assert_eq!(unit.delay(), built);
    }
}
