//! `stream`.

use std::io::{BufRead, BufReader, Write};

use numsys_oracle::{Rng, System};

use crate::files::as_saved;
use crate::{Run, SUBJECTS, command, finish, refuses, subject};

fn piped(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    finish(command(args), input.as_ref())
}

/// Holds 0.`x` `operator` 0.`y` = β^`exponent` × 0.`result` against exact arithmetic.
pub fn check(
    oracle: &System,
    operator: &str,
    [x, y]: [&[u8]; 2],
    result: &[u8],
    exponent: i64,
) -> Result<(), String> {
    match operator {
        "mul" => oracle.check_product(x, y, result, exponent as usize),
        "div" => oracle.check_quotient(x, y, result, exponent),
        "add" => oracle.check_sum(x, y, result, exponent as usize),
        _ => oracle.check_difference(x, y, result, exponent as usize),
    }
}

#[test]
#[ignore = "slow"]
fn every_operator_agrees_with_exact_arithmetic() {
    let mut rng = Rng::new(1);
    for subject in SUBJECTS.iter() {
        let (oracle, texts) = (subject.oracle(), subject.texts());
        for (operator, _) in subject.operators() {
            let [x, y] = [(); 2].map(|()| oracle.random_word(&mut rng, 300));
            let line = |(&x, &y): (&u8, &u8)| {
                format!("{} {}\n", texts[usize::from(x)], texts[usize::from(y)])
            };
            let input: String = x.iter().zip(&y).map(line).collect();
            let run = piped(&subject.args("stream", &[operator, "--pad", "40"]), input);
            let exponent: i64 = run
                .err
                .trim()
                .strip_prefix("exponent ")
                .unwrap()
                .parse()
                .unwrap();
            let result: Vec<u8> = run.out.lines().map(|digit| subject.index(digit)).collect();
            let waited = if operator == "div" {
                exponent as usize
            } else {
                0
            };
            assert_eq!((run.status, result.len()), (0, 340 - waited));
            // A divider has read fewer of the numerator's digits than it was given, but all 300.
            assert_eq!(
                check(&oracle, operator, [&x, &y], &result, exponent),
                Ok(()),
                "{}",
                subject.name
            );
        }
    }
}

#[test]
fn each_digit_comes_before_the_next_pair_is_written() {
    use numsys_systems::eisenstein::{Digit, Multiplier};
    let mut child = command(&["stream", "eisenstein", "mul"]).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut multiplier = Multiplier::new();
    for k in 0..100 {
        let (x, y) = (Digit::ALL[k % 7], Digit::ALL[k * k % 7]);
        writeln!(input, "{x} {y}").unwrap();
        assert_eq!(
            lines.next().unwrap().unwrap(),
            multiplier.push(x, y).to_string()
        );
    }
    // The reader goes away while the input is still open.
    drop(lines);
    while writeln!(input, "1 1").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn pairs_read_alike_however_they_are_saved() {
    let args = ["stream", "binary", "add", "--pad", "3", "--exponent"];
    let clean = "# 𝑥 and y\n1 -1\n\n-1 -1\n0 1\n";
    let expected = piped(&args, clean);
    // 1/4 − 5/8 = 4 × (−1/8 + 1/32).
    assert_eq!(
        (&*expected.out, &*expected.err),
        ("# exponent 2\n0\n0\n-1\n0\n1\n0\n", "")
    );
    let others = [
        "1,-1\n-1;-1\n0, 1",
        "1 -1 -1 -1 0 1",
        "+1 T\n1\u{305} -2/2 # two\n0 2/2\n",
    ];
    for bytes in as_saved(clean).into_iter().chain(others.map(Vec::from)) {
        assert_eq!(piped(&args, &bytes), expected, "{bytes:?}");
    }
}

#[test]
fn bad_input_names_its_line_and_keeps_the_digits_so_far() {
    let long = format!("1 1\r\n{}", "1".repeat(1 << 20));
    for (input, message) in [
        (
            "1 1\r\n1 2\n",
            "line 2 of the input: \"2\" is not a digit of Binary",
        ),
        (
            "1 1\n\n1\n1 1\n",
            "line 3 of the input: a digit has no partner",
        ),
        ("1 1\n1", "line 2 of the input: a digit has no partner"),
        ("1 1\n1 11\n", "\"11\" is not a digit"),
        ("1 1\n1 1.0.\n", "is not a digit"),
        ("1 1\n\0\0", "not text"),
        (&long, "line 2 of the input: this is too long"),
    ] {
        let run = piped(&["stream", "binary", "mul"], input);
        assert!(
            run.status == 1 && run.out == "0\n" && run.err.contains(message),
            "{run:?}"
        );
    }
    refuses(
        &subject("NonNegative").args("stream", &["sub"]),
        1,
        &["subtraction is impossible"],
    );
}

#[test]
fn a_zero_divisor_ends_in_an_error() {
    let ended = piped(&["stream", "golden", "div"], "1 1\n0 -1\n0 -1\n");
    assert!(
        ended.status == 1 && ended.err.contains("still 0 after 3 digits"),
        "{ended:?}"
    );
    let late = "1 0\n".repeat(10_050) + &"1 1\n".repeat(10);
    let stopped = piped(&["stream", "binary", "div"], &late);
    assert!(
        stopped.status == 1 && stopped.err.contains("--zero-limit"),
        "{stopped:?}"
    );
    assert_eq!(
        piped(&["stream", "binary", "div", "--zero-limit", "20000"], &late).err,
        "exponent 10053\n"
    );
    let empty = piped(&["stream", "binary", "div"], "");
    assert_eq!((empty.status, &*empty.out), (0, ""));
}
