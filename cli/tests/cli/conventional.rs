//! Systems with no redundancy: `eval` takes them, and what needs an operator says why there is none.

use crate::files::Folder;
use crate::{json, output, refuses};

const PLAIN: &str = "system Plain { base = 10; alphabet = 0..=9; }";

fn digits(args: &[&str]) -> String {
    let text = output(&[&["eval", "--compact"], args].concat());
    text.lines().next().unwrap().replace("digits  ", "")
}

#[test]
fn a_mistake_elsewhere_in_the_file_is_the_only_one_reported() {
    let folder = Folder::new();
    let text = format!("{PLAIN} system Other {{ base = two; alphabet = -1..=1; }}");
    let error = crate::run(&["eval", &folder.file("two.nsys", &text), "1"]).err;
    assert!(
        error.contains("`two`") && !error.contains("redundancy"),
        "{error}"
    );
}

#[test]
fn eval_converts_the_exact_value() {
    let folder = Folder::new();
    let plain = folder.file("plain.nsys", PLAIN);
    for (expression, expected) in [
        ("1/3 * 3", "[1.0000]"),
        ("let x = [0.(3)*]; 1 - x - x", "[0.33333]"),
        ("sqrt([2]) * sqrt(8) - 1/4", "[3.7500]"),
        ("[1 6]^(1/4) + sqrt(2)", "[3.4142]"),
        ("2^5000 - 2^4999 * 2 + pi", "[3.1415]"),
        ("[0.(9)*]", "[0.99999]"),
    ] {
        assert_eq!(digits(&[&plain, expression, "--digits", "5"]), expected);
    }
    assert_eq!(
        digits(&[
            "golden",
            "6 * [10000.0001]",
            "--to",
            &plain,
            "--digits",
            "4"
        ]),
        "[42.00]"
    );
    refuses(&["eval", &plain, "1 - 2"], 1, &["negative", "EXPR:1:1"]);
    refuses(
        &["eval", &plain, "1 / ([1] - 1)"],
        1,
        &["division by zero", "EXPR:1:5"],
    );
    refuses(
        &["eval", &plain, "[1 x] + 1"],
        1,
        &["not a digit", "EXPR:1:4"],
    );
    refuses(&["eval", &plain, "10^(10^9)"], 1, &["524288 bits"]);
}

#[test]
fn a_period_is_printed_and_read_back() {
    let folder = Folder::new();
    let plain = folder.file("plain.nsys", PLAIN);
    let phi = folder.file(
        "phi.nsys",
        "system Phi { base = (1 + sqrt(5))/2; alphabet = {0, 1}; }",
    );
    let pi = folder.file("pi.nsys", "system Pi { base = pi; alphabet = 0..=3; }");
    for system in ["binary", "eisenstein", &phi] {
        let written = digits(&[system, "22/7", "--period"]);
        assert!(written.ends_with(")*]"), "{written}");
        assert_eq!(
            digits(&[system, &written, "--to", &plain, "--period"]),
            "[3.(142857)*]"
        );
    }
    assert_eq!(
        digits(&["binary", "sqrt(5)", "--to", &phi, "--period"]),
        "[10.1]"
    );
    assert_eq!(digits(&[&pi, "pi + 1", "--period"]), "[11]");
    // Nobody knows whether this sum is rational.
    refuses(
        &["eval", "decimal", "pi + e", "--period"],
        1,
        &["may exist"],
    );
    assert_eq!(digits(&[&pi, "10", "--digits", "9"]), "[100.010221]");
    let sixth = json(&["eval", &plain, "1/6", "--period", "--json"]);
    assert_eq!(
        sixth,
        serde_json::json!({ "digits": [1, 6], "exponent": 0, "period": 1 })
    );
    refuses(
        &["eval", &plain, "sqrt(2)", "--period"],
        1,
        &["no digit string that ends or repeats"],
    );
    refuses(
        &["eval", "knuth", "[1 0]", "--to", &plain, "--period"],
        1,
        &["not real"],
    );
}

#[test]
fn what_needs_an_operator_gives_the_reason() {
    let folder = Folder::new();
    let plain = folder.file("plain.nsys", PLAIN);
    for command in [
        &["check", &plain][..],
        &["stream", &plain, "add"],
        &["trace", &plain, "mul", "1", "2"],
        &["plot", &plain, "covering"],
        &["verilog", &plain, "--op", "add", "--digits", "8"],
        &["expand", &plain, "--parallel"],
    ] {
        refuses(
            command,
            1,
            &["impossible", "too little redundancy", "alphabet = -5..=5"],
        );
    }
    assert!(output(&["expand", &plain]).contains("pub type Periodic"));
}

#[test]
fn only_generated_code_is_advised_to_leave_out_parallel() {
    let folder = Folder::new();
    let spec = folder.file("a.nsys", "system A { base = 3/2; alphabet = -1..=1; }");
    assert!(!output(&["check", &spec, "--parallel"]).contains("leave out"));
    let unsigned = folder.file("b.nsys", "system B { base = 2; alphabet = 0..=2; }");
    refuses(
        &["expand", &unsigned, "--parallel"],
        1,
        &["leave out `parallel`"],
    );
}
