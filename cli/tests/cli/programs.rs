//! `let` in `eval` and `trace`, and programs from files and pipes.

use numsys_algebra::{RBig, UBig};
use serde_json::Value;

use crate::eval::{eval, exact, is_within, part};
use crate::files::{Folder, as_saved};
use crate::{command, finish, json, output, refuses, subject};

fn ratio(numerator: i64, denominator: u64) -> RBig {
    RBig::from_parts(numerator.into(), denominator.into())
}

#[track_caller]
fn assert_close(result: &Value, expected: &RBig) {
    assert!(is_within(result, expected, &RBig::ZERO), "{result}");
    assert!(part(result, "error_bound").sqr() < (expected * exact("1e-6")).sqr());
}

fn piped(spec: &str, program: &str) -> Value {
    let run = finish(command(&["eval", spec, "-", "--json"]), program.as_bytes());
    assert_eq!((run.status, &*run.err), (0, ""));
    serde_json::from_str(&run.out).unwrap()
}

#[test]
fn names_have_their_values() {
    let logistic = "let x = 1/3; let x = 4*x*(1-x); x*x";
    for (name, program, expected) in [
        ("Binary", logistic, ratio(64, 81)),
        ("Eisenstein", logistic, ratio(64, 81)),
        ("ThreeHalves", logistic, ratio(64, 81)),
        (
            "Binary",
            "let x = [0 . (1 0)*]; let y = 3x; -y^2 + x;",
            ratio(-10, 3),
        ),
        (
            "Binary",
            "let a = 1; let b = a + 1; let a = 10; a*b",
            ratio(20, 1),
        ),
        ("Decimal", "let n = 4; let a = 1/2; sqrt(a)^n", ratio(1, 4)),
        (
            "Decimal",
            "let a = 2; let r = sqrt(a); let a = 8; r*sqrt(a)",
            ratio(4, 1),
        ),
        ("Decimal", "let a = 1/8; a^(2/3)", ratio(1, 4)),
        // The same text has another value once its name is taken, but a digit stays itself.
        (
            "Eisenstein",
            "let c = w^3; let w = 2; c * w^3 * [w]^3",
            ratio(8, 1),
        ),
        // A Greek letter and its name are one.
        (
            "Knuth",
            "let ω = [2]; let phi = 4; omega * sqrt(φ)",
            ratio(4, 1),
        ),
        // Neither part is a number of its system.
        ("NonNegative", "let n = -2; [2]^n", ratio(1, 4)),
        ("Binary", "let z = 2i; z*z", ratio(-4, 1)),
    ] {
        assert_close(&eval(subject(name), program, 60), &expected);
    }
    let trace = output(&["trace", "decimal", "mul", "let x = 1/2; x*x", "3"]);
    assert!(trace.contains("] = 0.75\n"), "{trace}");
}

/// Without sharing, this would be a tree of 2^200 sums. Digit text keeps exact arithmetic out.
#[test]
fn each_part_is_computed_once() {
    let program = format!("let x = [1];{} x", "let x = x + x;".repeat(200));
    assert_close(&piped("binary", &program), &RBig::from(UBig::ONE << 200));
}

#[test]
fn ten_thousand_statements_work() {
    let steps = (1..10_000).map(|k| format!("let s{k} = s{} + {}/8;\n", k - 1, k % 7));
    let program = format!("let s0 = [1];\n{}s9999", steps.collect::<String>());
    let eighths: i64 = (1..10_000).map(|k| k % 7).sum();
    assert_close(&piped("decimal", &program), &ratio(8 + eighths, 8));
}

#[test]
fn a_program_reads_alike_however_it_is_saved() {
    let (folder, program) = (
        Folder::new(),
        "# 𝑥 is a third\nlet x = 1/3;\nlet y = x - 1;\nx * y\n",
    );
    let expected = piped("binary", program);
    assert_close(&expected, &ratio(-2, 9));
    for bytes in as_saved(program) {
        let path = folder.file("a program.txt", &bytes);
        assert_eq!(
            json(&["eval", "binary", "--json", "--file", &path]),
            expected
        );
    }
}

#[test]
fn a_mistake_in_a_program_is_pointed_at() {
    for (program, parts) in [
        (
            "let third = 1/3;\nthrid * 2",
            ["did you mean `third`", "EXPR:2:1"],
        ),
        ("let unused = 1/0; 2", ["division by zero", "EXPR:1:16"]),
        ("let x = 1/3; 1/(x - x)", ["division by zero", "EXPR:1:16"]),
        ("let x = [1]; 1/(x - x)", ["--zero-limit", "EXPR:1:16"]),
        ("let x = [1]; x^(1/3)", ["without digit text", "EXPR:1:14"]),
        ("let z = 2i; z * [1]", ["not real", "EXPR:1:9"]),
        ("let x = x + 1; x", ["unknown name `x`", "EXPR:1:9"]),
        ("let x = -8; x^(1/3)", ["for the real root", "EXPR:1:"]),
        ("let x = 1;", ["expected a result", "such as `x`"]),
    ] {
        refuses(&["eval", "binary", program], 1, &parts);
    }
    let folder = Folder::new();
    let path = folder.file("p.txt", "let x = 1;\nx + [2]");
    refuses(&["eval", "binary", "--file", &path], 1, &["p.txt:2:6"]);
    refuses(
        &["eval", "binary", "--file", &folder.path("none")],
        1,
        &["no such file"],
    );
    refuses(&["eval", "binary", "1", "--file", &path], 2, &["--file"]);
    refuses(&["eval", "binary"], 2, &["EXPR"]);
    let large = folder.file("large.txt", "1+".repeat(1 << 20));
    refuses(&["eval", "binary", "--file", &large], 1, &["1 MB"]);
}
