//! The square root, in each command.

use num_complex::Complex64;
use numsys_oracle::Rng;

use crate::{SUBJECTS, command, finish, json, output, refuses};

fn value(system: &str, expression: &str) -> Complex64 {
    let result = json(&["eval", system, expression, "--digits", "110", "--json"]);
    let part = |name: &str| result[name].as_str().unwrap().parse().unwrap();
    Complex64::new(part("re"), part("im"))
}

#[test]
fn stream_gives_the_root_of_its_rows() {
    let mut rng = Rng::new(7);
    for subject in SUBJECTS
        .iter()
        .filter(|subject| subject.report["divide"]["missing"].is_null())
    {
        let (oracle, texts) = (subject.oracle(), subject.texts());
        let start = [
            vec![oracle.zero(); 3],
            oracle.extreme_word((1.0, 0.0), 9)[3..].to_vec(),
        ]
        .concat();
        let x = [start, oracle.random_word(&mut rng, 80)].concat();
        let input: String = x
            .iter()
            .map(|&digit| format!("{}\n", texts[usize::from(digit)]))
            .collect();
        let run = finish(
            command(&subject.args("stream", &["sqrt", "--exponent"])),
            input.as_bytes(),
        );
        let mut lines = run.out.lines();
        let exponent = lines
            .next()
            .unwrap()
            .strip_prefix("# exponent ")
            .unwrap()
            .parse()
            .unwrap();
        let digits: Vec<u8> = lines.map(|line| subject.index(line)).collect();
        assert!(digits.len() > 50, "{}", subject.name);
        let verdict = oracle.check_root(&x, &digits, exponent, x.len() - digits.len() + 1);
        assert_eq!(verdict, Ok(()), "{}", subject.name);
    }
}

#[test]
fn stream_says_why_a_radicand_has_no_root() {
    for (input, pad, cause) in [
        ("-1\n1\n0\n", "0", "square root of a negative number"),
        (
            "0\n0\n",
            "0",
            "the input has ended, and the radicand is still 0 after 2 digits",
        ),
        (
            "1\n-1\n-1\n",
            "0",
            "the radicand is not yet bounded away from 0",
        ),
        ("0\n", "20000", "the radicand is still 0 after 10000 digits"),
    ] {
        let run = finish(
            command(&["stream", "binary", "sqrt", "--pad", pad]),
            input.as_bytes(),
        );
        assert!(run.out.is_empty() && run.err.contains(cause), "{}", run.err);
        assert_eq!(run.status, 1);
    }
}

#[test]
fn eval_takes_the_root_of_any_subexpression() {
    let nested = (0..12).fold(2f64, |x, _| (1.0 + x).sqrt());
    let program = format!("let x = 2; {} x", "let x = sqrt(1 + x);".repeat(12));
    for (system, expression, expected) in [
        (
            "binary",
            "sqrt([1 . 1] + 1/2)",
            Complex64::from(2f64.sqrt()),
        ),
        (
            "golden",
            "2 * (1 + sqrt([1] * 3))",
            (2.0 + 2.0 * 3f64.sqrt()).into(),
        ),
        ("decimal", &program, nested.into()),
        ("decimal", "let x = [0 . 0 0 4]; √x", 0.004f64.sqrt().into()),
        (
            "decimal",
            "pi^(1/2) + [4]^(-3/2)",
            (std::f64::consts::PI.sqrt() + 0.125).into(),
        ),
        ("decimal", "sqrt([0]) + 1", 1.0.into()),
        ("eisenstein", "sqrt([1] - 5)", Complex64::new(0.0, 2.0)),
        ("knuth", "sqrt([1] * (-3 - 4i))", Complex64::new(1.0, -2.0)),
        // No real system holds these factors, but it holds their exact product.
        ("binary", "sqrt(-2) * sqrt(-8)", (-4.0).into()),
    ] {
        let found = value(system, expression);
        assert!(
            (found - expected).norm_sqr() < 1e-28,
            "{expression}: {found}"
        );
    }
}

#[test]
fn eval_points_at_a_radicand_that_has_no_root() {
    for (expression, parts) in [
        (
            "1 + sqrt([1] - 2)",
            ["square root of a negative number", "1:10"],
        ),
        (
            "let x = [1]; 2 * (1 + sqrt(-x))",
            ["square root of a negative number", "1:28"],
        ),
        (
            "let x = [1]/3; sqrt(x - x)",
            ["a radicand cannot be told from zero", "1:21"],
        ),
        ("let x = [1]; sqrt(x + y)", ["unknown name", "1:23"]),
        ("sqrt(-2)", ["the value is not real", "1:1"]),
    ] {
        refuses(&["eval", "binary", expression], 1, &parts);
    }
}

/// The digit is within a unit or so of the point that it was selected from, whichever root is taken.
#[test]
fn trace_shows_the_point_that_select_sees() {
    for (system, radicand, root) in [
        ("binary", "2", "1.414"),
        ("penney", "-300 + 400i", "10+20i"),
        ("knuth", "-1/64", "0.125i"),
    ] {
        let text = output(&["trace", system, "sqrt", radicand, "--digits", "70"]);
        let result = text
            .lines()
            .find(|line| line.starts_with("sqrt(X)"))
            .unwrap();
        assert!(result.replace(' ', "").contains(root), "{result}");
    }
    let text = output(&["trace", "decimal", "sqrt", "0.002", "--digits", "40"]);
    let rows = text
        .lines()
        .map(|line| Vec::from_iter(line.split_whitespace().map(str::parse::<f64>)));
    let mut count = 0;
    for row in rows {
        if let [Ok(_), Ok(_), Ok(_), Ok(point), Ok(digit)] = row[..] {
            assert!((point - digit).abs() < 2.0 / 3.0, "{text}");
            count += 1;
        }
    }
    assert_eq!(count, 40);
    refuses(&["trace", "binary", "sqrt", "-1/3"], 1, &["negative"]);
    refuses(
        &["trace", "binary", "sqrt", "2", "--parallel"],
        2,
        &["has no square root"],
    );
}

#[test]
fn plot_draws_the_roots_select() {
    assert!(
        output(&["plot", "eisenstein", "select", "--op", "sqrt"])
            .contains("Select for square root")
    );
}
