//! Input at each limit is read, and input past it is refused by name.

use numsys_spec::Source;
use numsys_spec::limits::*;

use crate::{read_text, rendered, sound, system, wrapped};

#[track_caller]
fn assert_refused(text: &str, phrase: &str) {
    let (source, spec) = read_text(text);
    let all = rendered(&source, &spec.diagnostics);
    assert!(
        spec.has_errors() && all.contains(phrase),
        "no {phrase:?} in\n{all}"
    );
    assert!(all.len() < 50_000);
}

/// Asserts that the statements which `body` makes are read at `limit`, and refused one above.
#[track_caller]
fn assert_limit(limit: usize, body: impl Fn(usize) -> String) {
    system(&body(limit));
    assert_refused(&wrapped(&body(limit + 1)), &format!("the limit is {limit}"));
}

fn named(value: String) -> String {
    format!("let a = {value}; base = 2; alphabet = -1..=1;")
}

#[test]
fn sizes_are_bounded() {
    assert_limit(MAX_DIGITS, |n| {
        format!("base = 100; alphabet = 0..={};", n - 1)
    });
    assert_limit(MAX_DIGITS, |n| {
        format!("base = 100; alphabet = {{-9..=-1, 0, ..., {}}};", n - 10)
    });
    assert_limit(MAX_FIELD_DEGREE, |n| {
        format!("base = root(x^{n} - x - 1); alphabet = -1..=1;")
    });
    assert_limit(MAX_POLYNOMIAL_DEGREE, |n| {
        named(format!("root((x - 2)(x^{} - 1))", n - 1))
    });
    assert_limit(MAX_NESTING, |n| {
        named(format!("{}1{}", "(".repeat(n), ")".repeat(n)))
    });
    assert_limit(MAX_NESTING, |n| named(format!("{}1", "√".repeat(n))));
    assert_limit(MAX_NESTING, |n| named(format!("1{}", "^1".repeat(n))));
    assert_limit(MAX_NUMBER_DIGITS, |n| named("7".repeat(n)));
    assert_limit(MAX_EXPONENT as usize, |n| named(format!("i^{n}")));
    assert_limit(MAX_VALUE_BITS, |n| named(format!("2^{}", n - 1)));
    assert_limit(MAX_COEFFICIENT_BITS, |n| {
        named(format!("sqrt(2^{} + 1)", n - 1))
    });
    assert_limit(MAX_NAME_CHARACTERS, |n| {
        named(format!("1; let {} = 1", "ω".repeat(n)))
    });
    assert_limit(MAX_WORD_LENGTH, |n| {
        named(format!("1; zero [{}1, -2]", "0, ".repeat(n - 2)))
    });
    assert_limit(MAX_STATEMENTS, |n| {
        named("1".to_owned()) + &"add {}".repeat(n - 3)
    });
    assert_limit(MAX_SIGN_CHOICES, |n| {
        let terms: String = (0..n).map(|k| format!("±{}", 1 << k)).collect();
        format!("base = 2; alphabet = {{0, {terms}}};")
    });
}

#[test]
fn a_file_is_bounded() {
    let binary = wrapped("base = 2; alphabet = -1..=1;");
    let full = format!(
        "{binary}//{}",
        "x".repeat(MAX_FILE_BYTES - binary.len() - 2)
    );
    assert_eq!(
        sound(&Source::decode("a.nsys", full.as_bytes()).unwrap()).len(),
        1
    );
    assert_refused(&format!("{full}x"), "1 MB");
    assert!(Source::decode("a.nsys", format!("{full}x").as_bytes()).is_err());
    assert_refused(&wrapped(&";".repeat(MAX_CODE_CHARACTERS)), "too much text");

    let systems = |n| {
        let one = |k| format!("system S{k} {{ base = root(x^3 - x - {k}); alphabet = -9..=9; }}");
        (1..=n).map(one).collect::<String>()
    };
    assert_eq!(
        sound(&Source::new("a.nsys", systems(MAX_SYSTEMS))).len(),
        MAX_SYSTEMS
    );
    assert_refused(&systems(MAX_SYSTEMS + 1), "too many systems");
}

#[test]
fn the_degree_counts_every_root_together() {
    let roots = "sqrt(2) + sqrt(3) + sqrt(5) + i";
    assert_eq!(
        system(&format!("base = {roots}; alphabet = {{0, sqrt(30)}};"))
            .field
            .degree(),
        16
    );
    assert_refused(
        &wrapped(&named(format!("{roots} + sqrt(7)"))),
        "too high a degree",
    );
}

#[test]
fn the_largest_alphabet_fits_in_the_largest_field() {
    let digits: Vec<_> = (1..128)
        .map(|k| format!("±(base^{} + {k})", k % 16))
        .collect();
    let alphabet = format!("{{0, {}}}", digits.join(", "));
    let system = system(&format!(
        "base = root(x^16 - x - 1); alphabet = {alphabet};"
    ));
    assert_eq!((system.digits.len(), system.symmetries().len()), (255, 2));
    assert_eq!(system.notation().values.len(), 255);
}

#[test]
fn short_texts_with_huge_meanings_are_refused() {
    for (statement, phrase) in [
        ("let a = 9^9^9^9", "exponent is too large"),
        ("let a = ((9^999)^999)^999", "value is too large"),
        ("let a = root((x + 1)^4096)", "too high a degree"),
        ("let a = root(x^64 - x - 1)", "too high a degree"),
        (
            "let a = root(x^16 - 2) + root(x^16 - 3)",
            "too high a degree",
        ),
        (
            "zero [1, -2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]",
            "too many rules",
        ),
    ] {
        assert_refused(
            &wrapped(&format!("base = 2; alphabet = -1..=1; {statement};")),
            phrase,
        );
    }
    assert_refused(
        &wrapped("base = 2; alphabet = -10^100..=10^100;"),
        "too many digits",
    );
    let inverses = "1/(base + 2) + ".repeat(5000);
    let body = format!("base = root(x^16 - 2); let a = {inverses}1; alphabet = -1..=1;");
    assert_refused(&wrapped(&body), "units of work");
}

#[test]
fn messages_are_bounded() {
    let (_, spec) = read_text(&wrapped(&"oops;".repeat(1000)));
    assert_eq!(spec.diagnostics.len(), MAX_DIAGNOSTICS + 1);
    assert!(
        spec.diagnostics[MAX_DIAGNOSTICS]
            .message
            .contains("only 50")
    );
}

#[test]
fn the_roots_of_a_file_share_its_work() {
    let systems = |count: usize| {
        let base = |k| format!("2 + root(x^16 - 2((10^6 + {k})x - 1)^2, near 1)");
        let one = |k| format!("system S{k} {{ base = {}; alphabet = -1..=1; }}", base(k));
        (0..count).map(one).collect::<String>()
    };
    assert_eq!(sound(&Source::new("a.nsys", systems(4))).len(), 4);
    assert_refused(&systems(100), "units of work");
}
