//! `eval` through cancellation, and into another system.

use numsys_algebra::RBig;
use serde_json::Value;

use crate::eval::{eval, exact, is_within, part};
use crate::{
    FAMILIES, SUBJECTS, Subject, integer, json, output, point, real, refuses, run, subject, word,
};

const RUMP: &str = "let a = 77617; let b = 33096;
    333.75*b^6 + a^2*(11*a^2*b^2 - b^6 - 121*b^4 - 2) + 5.5*b^8 + a/(2b)";

/// The result holds `expected`, and is as close as `count` digits are when the first is not 0.
#[track_caller]
fn assert_significant(subject: &Subject, result: &Value, expected: &RBig, count: usize) {
    let name = &subject.name;
    assert!(is_within(result, expected, &RBig::ZERO), "{name}: {result}");
    let digits = word(&result["digits"]);
    assert!(
        digits.len() == count && digits[0] != subject.index("0"),
        "{name}: {result}"
    );
    // A normalised string is at least D_min, where rules give one.
    let modulus = point(&subject.report["base"]).norm();
    let d_min = subject.report["divide"]["d_min"].as_f64().unwrap_or(1.0);
    let least = d_min.min(0.1 / modulus) * modulus.powi(integer(&result["exponent"]) as i32);
    assert!(
        expected.to_f64().value().abs() >= 0.9 * least,
        "{name}: {result}"
    );
    assert_eq!(result["zero_limit_reached"], false);
}

#[test]
fn every_system_reads_on_through_cancellation() {
    let third = RBig::from_parts(1.into(), 3u8.into());
    for subject in SUBJECTS.iter() {
        if subject.operators().count() == 4 {
            let result = eval(subject, "10^60 + 1/3 - 10^60", 25);
            assert_significant(subject, &result, &third, 25);
        }
    }
}

#[test]
fn the_known_examples_are_right() {
    let binary = subject("Binary");
    assert_significant(binary, &eval(binary, "10^30+1-10^30", 30), &RBig::ONE, 30);
    let trace = output(&["trace", "binary", "mul", "10^30+1-10^30", "3"]);
    assert!(trace.contains("] = 3\nerror"), "{trace}");
    let rump = RBig::from_parts((-54767).into(), 66192u32.into());
    for name in ["Golden", "Binary", "Penney"] {
        assert_significant(subject(name), &eval(subject(name), RUMP, 30), &rump, 30);
    }
}

#[test]
fn written_digits_that_do_not_count_are_passed_over() {
    let binary = subject("Binary");
    let tiny = exact("0.5").pow(201);
    for leading in ["0 ".repeat(200) + "1", "1".to_owned() + &" -1".repeat(200)] {
        assert_significant(
            binary,
            &eval(binary, &format!("[0 . {leading}]"), 5),
            &tiny,
            5,
        );
    }
}

#[test]
fn a_value_that_cannot_be_told_from_zero_says_so() {
    for (spec, expression) in [("binary", "1/3 - 1/3"), ("golden", "sqrt(2)*sqrt(2) - 2")] {
        let run = run(&["eval", spec, expression, "--json", "--zero-limit", "400"]);
        let result: Value = serde_json::from_str(&run.out).unwrap();
        assert!(
            run.status == 0 && run.err.contains("cannot be told from 0"),
            "{run:?}"
        );
        assert!(run.err.contains("--zero-limit"), "{run:?}");
        assert_eq!(result["zero_limit_reached"], true);
        assert!(part(&result, "re").is_zero() && part(&result, "error_bound") < exact("1e-80"));
    }
    // The bound holds for a value that is not 0 after all, and a higher limit finds it.
    let (hidden, tiny) = ("1 + 10^-200 - 1", exact("1e-200"));
    let limited = json(&["eval", "binary", hidden, "--json", "--zero-limit", "400"]);
    assert!(limited["zero_limit_reached"] == true && is_within(&limited, &tiny, &RBig::ZERO));
    assert_significant(
        subject("Binary"),
        &eval(subject("Binary"), hidden, 9),
        &tiny,
        9,
    );

    let zero = run(&["eval", "binary", "0 * [1]"]);
    assert_eq!((zero.status, &*zero.err), (0, ""));
}

#[test]
fn a_result_converts_to_any_system_that_holds_it() {
    let expected = RBig::from_parts(1000.into(), 7u8.into());
    let sources = ["binary", "golden", "eisenstein", "decimal"]
        .into_iter()
        .cycle();
    for (target, source) in SUBJECTS.iter().zip(sources) {
        let to = ["--to", target.spec, "--to-system", &target.name];
        let result = json(
            &[
                &["eval", source, "10^40 + 1000/7 - 10^40", "--json"][..],
                &to,
            ]
            .concat(),
        );
        assert_significant(target, &result, &expected, 30);
        // The digits themselves, by the oracle.
        let value = target.oracle().value(&word(&result["digits"]));
        let (re, im) = value.shifted(integer(&result["exponent"])).to_f64();
        let bound = part(&result, "error_bound").to_f64().value();
        assert!(
            (re - 1000.0 / 7.0).hypot(im) <= bound + 1e-12,
            "{}",
            target.name
        );
    }
    let complex = json(&["eval", "penney", "(1 + 2i)/4", "--to", "knuth", "--json"]);
    assert!(
        is_within(&complex, &exact("0.25"), &exact("0.5")),
        "{complex}"
    );
    assert!(real(&complex["error_bound"].as_str().unwrap().parse().unwrap()) < 1e-7);
}

#[test]
fn a_system_that_cannot_hold_the_result_says_why() {
    refuses(
        &["eval", "knuth", "1 + i", "--to", "binary"],
        1,
        &["not real"],
    );
    let unsigned = [
        "eval",
        "binary",
        "-1/3",
        "--to",
        FAMILIES,
        "--to-system",
        "NonNegative",
    ];
    refuses(&unsigned, 1, &["negative"]);
    refuses(&unsigned[..5], 2, &["`--to-system "]);
    refuses(&["eval", "binary", "1", "--to", "goldne"], 1, &["`golden`"]);
}

#[test]
fn the_zero_limit_is_not_reported_for_a_value_that_the_digits_show() {
    let options = ["--zero-limit", "10", "--digits", "120", "--json"];
    let result = json(&[&["eval", "decimal", "10^100 + 1/3 - 10^100"], &options[..]].concat());
    let third = RBig::from_parts(1.into(), 3u8.into());
    assert_significant(subject("Decimal"), &result, &third, 120);
}

#[test]
fn a_zero_is_never_out_of_range() {
    let tiny = "[1]*base^-99999999 * (sqrt(2)*sqrt(2) - 2)";
    for (expression, is_at_limit) in [("[0]*base^99999999", false), (tiny, true)] {
        let result = json(&[
            "eval",
            "decimal",
            expression,
            "--zero-limit",
            "50",
            "--json",
        ]);
        let value = result["re"].as_str().unwrap();
        assert!(value.chars().all(|c| "0.".contains(c)), "{expression}");
        assert_eq!(result["zero_limit_reached"], is_at_limit, "{expression}");
    }
}
