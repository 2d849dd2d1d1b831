//! Mistakes of meaning, and notes.

use crate::{read_text, refuses, refuses_file, rendered, system, wrapped};

#[test]
fn a_base_must_have_modulus_above_one() {
    for (base, phrase) in [
        ("1", "has modulus 1"),
        ("-1", "has modulus 1"),
        ("0", "is zero"),
        ("(3 + 4i)/5", "has modulus 1"),
        ("root(x^4 - x^3 - x^2 - x + 1, near i)", "has modulus 1"),
        ("(sqrt(5) - 1)/2", "`1/((sqrt(5) - 1)/2)`"),
        ("1 - 10^-40", "below 1"),
    ] {
        refuses(
            &format!("base = {base}; alphabet = -1..=1;"),
            base,
            &[phrase],
        );
    }
    assert_eq!(
        system("base = 1 + i/10^40; alphabet = -1..=1;")
            .field
            .degree(),
        2
    );
}

#[test]
fn names_and_statements_come_once() {
    for (statements, place, phrase) in [
        ("let a = 1; let a = 2;", "a", "defined twice"),
        ("let a = b; let b = 2;", "b", "before it is defined"),
        ("let a = a + 1;", "a", "before it is defined"),
        ("let i = 2;", "i", "imaginary unit"),
        ("let sqrt = 2;", "sqrt", "keyword"),
        ("base = 3;", "base = 3;", "given twice"),
        ("alphabet = 0..=2;", "alphabet = 0..=2;", "given twice"),
        (
            "multiply { delay = 3; } multiply { delay = 4; }",
            "delay",
            "set twice",
        ),
        ("divide { dealy = 3; }", "dealy", "did you mean `delay`?"),
        ("divide { delay = -1; }", "-1", "from 0 to"),
        ("add { delay = 2.5; }", "2.5", "must be an integer"),
    ] {
        refuses(
            &format!("base = 2; alphabet = -1..=1; {statements}"),
            place,
            &[phrase],
        );
    }
    refuses("base = 2;", "S", &["has no alphabet"]);
    refuses("alphabet = -1..=1;", "S", &["has no base"]);
    refuses(
        "let base = 2; alphabet = -1..=1;",
        "base",
        &["without `let`"],
    );
}

#[test]
fn statements_may_stand_in_any_order() {
    let system = system("alphabet = {0, a}; let a = base - 1; base = 3; let i = sqrt(-1);");
    assert_eq!(crate::texts(&system), ["0", "2"]);
}

#[test]
fn systems_need_distinct_modules() {
    let file = |names: [&str; 2]| {
        names
            .map(|name| format!("system {name} {{ base = 2; alphabet = -1..=1; }}"))
            .concat()
    };
    refuses_file(&file(["A", "A"]), "A", &["two systems are named `A`"]);
    refuses_file(
        &file(["MyBase", "my_base"]),
        "my_base",
        &["both be the module `my_base`"],
    );
    refuses_file(&file(["A", "_2"]), "_2", &["cannot name a Rust module"]);
}

#[test]
fn several_mistakes_are_reported_together_and_once_each() {
    let (source, spec) = read_text(
        "system A {
    let a = 1/0;
    let b = a + 1;
    base = 1/2
    alphabet = {0, q, 1/2i};
    multiply { delay = b; speed = 1; }
}
system Fine { base = 2; alphabet = -1..=1; }
system B { base = 2; alphabet = {0, 1, -1, 2/2}; zero [1, 1]; }",
    );
    let found = spec.diagnostics.iter().map(|d| {
        let (line, column) = source.line_and_column(d.span.unwrap().start);
        format!("{line}:{column} {}", d.message)
    });
    assert_eq!(
        found.collect::<Vec<_>>(),
        [
            "2:15 division by zero",
            "4:12 the base must have modulus above 1, and `1/2` has modulus below 1",
            "4:15 a `;` is missing at the end of this statement",
            "5:23 `1/2i` is ambiguous",
            "6:27 unknown setting `speed`",
            "9:44 the digit `1` is written twice",
            "9:55 `[1, 1]` is not zero: its value is 3",
        ]
    );
    assert_eq!(spec.systems.len(), 1);
}

#[test]
fn a_message_shows_the_line_and_the_remedy() {
    let (source, spec) =
        read_text("system A {\r\n\tlet ω = 2;\r\n\tbase = ω;\talphabet = −2..2;\r\n}");
    let expected = "\
`−2..2` is ambiguous: mathematics includes 2, and Rust does not
 --> test.nsys:3:23
  |
3 |     base = ω;    alphabet = −2..2;
  |                             ^^^^^
help: write `−2..=2` to include it";
    assert_eq!(rendered(&source, &spec.diagnostics), expected);
}

#[test]
fn a_rounded_base_is_exact_and_gets_a_note() {
    let notes = |statements: &str| {
        let (source, spec) = read_text(&wrapped(&format!("{statements}; alphabet = -1..=1;")));
        assert_eq!(spec.systems.len(), 1);
        assert!(!spec.has_errors());
        rendered(&source, &spec.diagnostics)
    };
    let golden = notes("base = 1.618034");
    assert!(golden.contains("exact fraction 809017/500000"), "{golden}");
    assert!(
        golden.contains("`root(x^2 - x - 1, near 1.618034)`"),
        "{golden}"
    );
    assert!(notes("let t = 1.839287; base = -t").contains("root(x^3 - x^2 - x - 1, near"));
    assert!(notes("base = -1.5 + 0.866i").contains("`root(…)`"));
    assert_eq!(notes("base = 1.5"), "");
    assert_eq!(notes("base = root(x^2 - 2, near 1.414)"), "");
}
