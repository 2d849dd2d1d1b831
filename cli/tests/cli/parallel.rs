//! `--parallel`, in `check`, `expand` and `trace`.

use serde_json::json;

use crate::{json, output, refuses};

#[test]
fn check_lists_the_adder_and_the_pairs() {
    let found = &json(&["check", "golden_square", "--parallel", "--json"])["parallel"];
    let pair = |delay: u8, precision: u8| json!({ "delay": delay, "precision": precision });
    assert_eq!(
        found["multiply"],
        json!([pair(2, 5), pair(3, 3), pair(4, 2)])
    );
    assert_eq!(found["divide"], json!([pair(4, 7), pair(5, 5)]));
    assert_eq!(
        ["memory", "anticipation", "size"].map(|key| &found["adder"][key]),
        [6, 6, 226]
    );
    assert_eq!(found["chosen"]["divide"]["precision"], 7);

    let text = output(&["check", "golden_square", "--parallel"]);
    assert!(
        text.contains("memory 6, anticipation 6, 226 table entries"),
        "{text}"
    );
    assert!(text.contains("(2, 5) (3, 3) (4, 2)"), "{text}");
    assert!(
        json(&["check", "golden_square", "--json"])
            .get("parallel")
            .is_none()
    );
}

#[test]
fn expand_adds_the_module_only_on_request() {
    assert!(output(&["expand", "binary", "--parallel"]).contains("pub mod parallel"));
    assert!(!output(&["expand", "binary"]).contains("parallel"));
}

/// W_k = 2^k·(2^−δ·X_k·Y_k − P_{k−1}). Every figure is a short binary fraction, so floats are exact.
#[test]
fn a_traced_head_and_tail_add_up_to_the_residual() {
    let text = output(&[
        "trace",
        "binary",
        "mul",
        "[0 . 1 1 -1 1 1]",
        "[0 . 1 0 1 1 -1]",
        "--parallel",
    ]);
    assert!(text.contains("δ = 3, L = 2"), "{text}");
    let numbers = |text: &str| -> Vec<f64> {
        text.split_whitespace()
            .map(|n| n.parse().unwrap())
            .collect()
    };
    let rows: Vec<_> = text
        .lines()
        .filter_map(|line| line.split_once('|'))
        .skip(1)
        .collect();
    assert_eq!(rows.len(), 12);
    let (mut x, mut y, mut product) = (0.0, 0.0, 0.0);
    for (row, tail) in rows {
        let [k, x_k, y_k, p_k, head] = numbers(row)[..] else {
            panic!("{row}")
        };
        let weight = 0.5f64.powi(k as i32);
        (x, y) = (x + x_k * weight, y + y_k * weight);
        let tail = numbers(tail)
            .iter()
            .rfold(0.0, |sum, digit| (sum + digit) / 2.0);
        assert_eq!(
            (head + tail) / 4.0,
            (x * y / 8.0 - product) / weight,
            "{row}"
        );
        product += p_k * weight;
    }
}

#[test]
fn a_traced_quotient_has_its_value() {
    let text = output(&[
        "trace",
        "knuth",
        "div",
        "[0 . 1 2]",
        "[0 . 0 0 1]",
        "--parallel",
    ]);
    assert!(
        text.contains("shifted by 2") && text.contains("= -4 + 4i\nerror"),
        "{text}"
    );
}

#[test]
fn the_adder_is_shown_where_nothing_else_is_parallel() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.nsys");
    let (spec, cause) = (path.to_str().unwrap(), "infinitely many values");
    std::fs::write(&path, "system A { base = sqrt(2); alphabet = -1..=1; }").unwrap();

    let found = &json(&["check", spec, "--parallel", "--json"])["parallel"];
    assert_eq!(found["adder"]["memory"], 4);
    for operation in ["multiply", "divide"] {
        assert_eq!(found[operation], json!([]));
        assert!(found["chosen"][operation].is_null());
        assert!(
            found["missing"][operation]
                .as_str()
                .unwrap()
                .contains(cause)
        );
    }
    let text = output(&["check", spec, "--parallel"]);
    assert!(
        text.contains("memory 4") && text.matches(cause).count() == 2,
        "{text}"
    );
    let rust = output(&["expand", spec, "--parallel"]);
    assert!(rust.contains("pub fn mul_digit") && rust.contains(cause));
    refuses(
        &["trace", spec, "mul", "1", "1", "--parallel"],
        1,
        &[cause, "a.nsys:1:"],
    );
}

#[test]
fn refusals_name_their_cause() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.nsys");
    let spec = path.to_str().unwrap();
    let cases = [
        ("base = 2; alphabet = 0..=2;", "no parallel subtraction"),
        (
            "base = 2; alphabet = -1..=1; multiply { delay = 2; }",
            "`delay = 3; precision = 2;`",
        ),
    ];
    for (statements, cause) in cases {
        std::fs::write(&path, format!("system A {{ {statements} }}")).unwrap();
        output(&["check", spec]);
        refuses(&["check", spec, "--parallel"], 1, &[cause, "a.nsys:1:"]);
        refuses(&["expand", spec, "--parallel"], 1, &[cause]);
        refuses(&["trace", spec, "mul", "1", "1", "--parallel"], 1, &[cause]);
    }
    refuses(
        &["trace", "binary", "add", "1", "1", "--parallel"],
        2,
        &["`mul` or `div`"],
    );
    refuses(
        &["trace", "binary", "div", "1", "0", "--parallel"],
        1,
        &["still 0"],
    );
}
