//! `rule`, `zero` and `rules = none`.

use std::collections::BTreeSet;

use crate::{read_text, refuses, system, wrapped};

const BINARY: &str = "base = 2; alphabet = -1..=1;";
const GOLDEN: &str = "base = (1 + sqrt(5))/2; alphabet = -1..=1;";

fn rules(body: &str) -> Vec<String> {
    let system = system(body);
    let word = |word: &[u8]| {
        let digits = word
            .iter()
            .map(|&k| system.digits[usize::from(k)].text.as_str());
        digits.collect::<Vec<_>>().join(" ")
    };
    let rules = system.rules.iter().flat_map(|rules| &rules.value);
    rules
        .map(|rule| format!("{} > {}", word(&rule.from), word(&rule.to)))
        .collect()
}

#[test]
fn written_rules_are_closed_under_the_units() {
    let written = format!("{BINARY} rule [1, -1] -> [0, 1];");
    assert_eq!(rules(&written), ["1 -1 > 0 1", "-1 1 > 0 -1"]);
    assert_eq!(
        rules(&format!("{written} rule [-1, 1] -> [0, -1]; zero [1, -2];")),
        rules(&written)
    );
    assert_eq!(
        rules("base = 3; alphabet = -1..=2; rule [-1, 2] -> [0, -1];"),
        ["-1 2 > 0 -1"]
    );
}

#[test]
fn the_eisenstein_rules_of_the_paper_keep_their_values() {
    let rules = rules(
        "let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};
        rule [1, 1] -> [0, w];                 rule [1, -w] -> [0, -1];
        rule [1, 0, w] -> [0, w, 1];           rule [1, 0, -w^2] -> [0, -1, -w];
        rule [1, -w^2, w] -> [0, w, w^2];      rule [1, -w^2, -w^2] -> [0, w, -w];
        rule [1, 0, -1] -> [0, w, -w];         rule [1, w^2, -1] -> [0, -1, -w];
        rule [1, w^2, w] -> [0, -1, 1];",
    );
    assert_eq!(rules.len(), 9 * 6);
    assert!(rules.contains(&"w w > 0 w^2".to_owned()));
}

/// The definition, by trying every word and every multiple.
fn yielded(digits: &[i32], zero: [i32; 3]) -> BTreeSet<String> {
    let mut rules = BTreeSet::new();
    let n = digits.len();
    for k in 0..n.pow(4) {
        let [a, b, c, multiple] = [1, n, n * n, n * n * n].map(|place| digits[k / place % n]);
        let (y, z) = (b + multiple * zero[1], c + multiple * zero[2]);
        if a != 0 && a + multiple * zero[0] == 0 && digits.contains(&y) && digits.contains(&z) {
            rules.insert(format!("{a} {b} {c} > 0 {y} {z}"));
        }
    }
    rules
}

#[test]
fn a_zero_word_yields_every_rule_of_its_definition() {
    for (base, digits, zero) in [
        ("(1 + sqrt(5))/2", &[-1, 0, 1][..], [1, -1, -1]),
        ("(3 + sqrt(5))/2", &[-2, -1, 0, 1, 2], [1, -3, 1]),
        ("(1 + sqrt(5))/2", &[-1, 0, 1, 3], [-1, 1, 1]),
        ("2i", &[-2, -1, 0, 1, 2], [1, 0, 4]),
        ("sqrt(3/2)", &[-2, -1, 0, 1, 2], [2, 0, -3]),
    ] {
        let set = format!("{digits:?}").replace('[', "{").replace(']', "}");
        let found = rules(&format!("base = {base}; alphabet = {set}; zero {zero:?};"));
        let expected = yielded(digits, zero);
        assert!(!expected.is_empty());
        assert_eq!(found.len(), expected.len(), "{base}");
        assert_eq!(BTreeSet::from_iter(found), expected, "{base}");
    }
}

#[test]
fn no_rules_is_not_the_same_as_derived_rules() {
    assert_eq!(system(BINARY).rules, None);
    assert_eq!(
        system(&format!("{BINARY} rules = none;"))
            .rules
            .unwrap()
            .value,
        []
    );
}

#[test]
fn a_zero_word_that_yields_nothing_gets_a_note() {
    let (_, spec) = read_text(&wrapped("base = 10; alphabet = -1..=1; zero [1, -10];"));
    assert!(!spec.has_errors());
    assert_eq!(spec.diagnostics[0].message, "this word yields no rule");
}

#[test]
fn a_bad_rule_is_refused() {
    for (head, rule, place, phrase) in [
        (
            BINARY,
            "rule [1, 1] -> [0, 1];",
            "[1, 1] -> [0, 1]",
            "`[1, 1]` is 3, and `[0, 1]` is 1",
        ),
        (
            GOLDEN,
            "rule [1, 0] -> [0, 1];",
            "[1, 0] -> [0, 1]",
            "is (1+sqrt(5))/2, and `[0, 1]` is 1",
        ),
        (BINARY, "rule [1, 0] -> [0, 2];", "2", "`2` is not a digit"),
        (
            BINARY,
            "rule [1, 0, 1] -> [1, 1, -1];",
            "1",
            "does not clear the leading digit",
        ),
        (
            BINARY,
            "rule [0, 1, -1] -> [0, 0, 1];",
            "0",
            "starts with 0",
        ),
        (
            BINARY,
            "rule [1, -1] -> [1];",
            "[1, -1] -> [1]",
            "differ in length: 2 and 1",
        ),
        (BINARY, "rule [1, -1] [0, 1];", "[", "expected `->`"),
        (BINARY, "rule [1 -1] -> [0 1];", "1", "expected `,` or `]`"),
        (
            BINARY,
            "zero [1, -1];",
            "[1, -1]",
            "is not zero: its value is 1",
        ),
        (BINARY, "zero [];", "[]", "empty"),
        (
            BINARY,
            "zero [1, -2]; rules = none;",
            "rules = none;",
            "contradicts",
        ),
        (BINARY, "rules = all;", "all", "expected `none`"),
    ] {
        refuses(&format!("{head} {rule}"), place, &[phrase]);
    }
}
