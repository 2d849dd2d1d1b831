//! `trace`.

use num_complex::Complex64;
use numsys_oracle::Rng;

use crate::{integer, output, real, refuses, stream, subject};

/// The entries of each step, which two spaces or more set apart.
fn rows(trace: &str) -> Vec<Vec<&str>> {
    let lines = trace.lines().skip(3).take_while(|line| !line.is_empty());
    lines
        .map(|line| {
            line.split("  ")
                .map(str::trim)
                .filter(|entry| !entry.is_empty())
                .collect()
        })
        .collect()
}

fn number(text: &str) -> Complex64 {
    text.replace(' ', "").parse().unwrap()
}

#[test]
fn the_residual_is_that_of_the_definition() {
    let mut rng = Rng::new(2);
    for name in [
        "Binary",
        "Golden",
        "Eisenstein",
        "ThreeHalves",
        "GoldenBits",
        "Exact",
        "ComplexThresholds",
    ] {
        let subject = subject(name);
        let oracle = subject.oracle();
        for (operator, key) in subject.operators() {
            let x = oracle.random_word(&mut rng, 20);
            let y = [vec![oracle.zero(); 2], oracle.random_word(&mut rng, 18)].concat();
            let trace = output(&subject.args(
                "trace",
                &[
                    operator,
                    &subject.spelt(&x),
                    &subject.spelt(&y),
                    "--digits",
                    "25",
                ],
            ));
            let (rows, delay) = (rows(&trace), integer(&subject.report[key]["delay"]));
            let waited = rows.len() - 25;
            let column = |k: usize| {
                rows.iter()
                    .map(|row| subject.index(row[k]))
                    .collect::<Vec<_>>()
            };
            let (xs, ys) = (column(1), column(2));
            assert!(xs.starts_with(&x) && ys.starts_with(&y), "{trace}");

            let mut result = Vec::new();
            for (j, row) in (1..).zip(&rows[waited..]) {
                assert_eq!(row[0], (waited + j).to_string());
                let (x, y) = (
                    oracle.value(&xs[..j]).shifted(-delay),
                    oracle.value(&ys[..waited + j]),
                );
                let given = oracle.value(&result);
                let residual = match operator {
                    "mul" => &(&x * &y) - &given,
                    "div" => &x - &(&given * &y.shifted(waited as i64 - delay)),
                    "add" => &(&x + &y.shifted(-delay)) - &given,
                    _ => &(&x - &y.shifted(-delay)) - &given,
                };
                let (re, im) = residual.shifted(j as i64).to_f64();
                assert!(
                    (number(row[3]) - Complex64::new(re, im)).norm() < 1e-6,
                    "{row:?} of {trace}"
                );
                // What the digit is selected from, less that digit, can be made up by later digits.
                let digit = subject.index(row[row.len() - 1]);
                let (re, im) = oracle.digits()[usize::from(digit)];
                let left = number(row[row.len() - 2]) - Complex64::new(re, im);
                assert!(
                    left.norm() <= real(&subject.report["d_max"]) + 1e-5,
                    "{row:?} of {trace}"
                );
                result.push(digit);
            }
            let exponent = if operator == "div" {
                waited as i64
            } else {
                delay
            };
            assert_eq!(
                stream::check(&oracle, operator, [&x, &y], &result, exponent),
                Ok(())
            );
        }
    }
}

#[test]
fn operands_may_be_values_of_any_size() {
    for (operator, value) in [
        ("mul", "-150"),
        ("div", "-0.00666667"),
        ("add", "149"),
        ("sub", "-151"),
    ] {
        let trace = output(&["trace", "decimal", operator, "-1", "150"]);
        assert!(trace.contains(&format!("] = {value}\nerror  ")), "{trace}");
    }
}

#[test]
fn the_result_is_within_its_error_bound() {
    for (digits, largest) in [("6", 1.0), ("20", 1e-3)] {
        let trace = output(&["trace", "golden", "div", "1", "3", "--digits", digits]);
        let (before, error) = trace.split_once("\nerror  at most ").unwrap();
        let value: f64 = before.rsplit(" = ").next().unwrap().parse().unwrap();
        let bound: f64 = error.split(',').next().unwrap().parse().unwrap();
        assert!(
            (value - 1.0 / 3.0).abs() <= bound && bound < largest,
            "{trace}"
        );
        assert!(trace.contains("\nn, d  the digits of X, Y"), "{trace}");
    }
}

#[test]
fn the_exact_residual_is_in_the_specs_names() {
    let trace = output(&["trace", "golden", "mul", "[0.1]", "[0.1]", "--exact"]);
    // φ·φ⁻⁴·φ⁻² = φ⁻⁵.
    assert_eq!(rows(&trace)[0][3], "(-11+5sqrt(5))/2");
}

#[test]
fn bad_operands_are_pointed_at() {
    refuses(
        &["trace", "binary", "mul", "[0.1]", "[0 . 1 7]"],
        1,
        &["Y:1:8", "not a digit"],
    );
    refuses(
        &["trace", "binary", "div", "1", "0"],
        1,
        &["the divisor is still 0"],
    );
    refuses(
        &["trace", "binary", "mul", "1", "1", "--digits", "2001"],
        2,
        &["2000"],
    );
}
