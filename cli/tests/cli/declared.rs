//! Operators that a spec declares, in each command.

use std::sync::LazyLock;

use num_complex::Complex64;
use numsys_oracle::Rng;
use serde_json::json;

use crate::{Subject, command, finish, integer, list, output, refuses, subjects_of};

const SPEC: &str = "cli/tests/cli/declared.nsys";

/// The systems of [`SPEC`].
pub static DECLARING: LazyLock<Vec<Subject>> = LazyLock::new(|| subjects_of(SPEC));

/// A body, in floating point.
type Body = fn(&[Complex64]) -> Complex64;

/// The system, the name and the body of each operator that [`SPEC`] has.
const BODIES: [(usize, &str, Body); 9] = [
    (0, "fma", |v| v[0] * v[1] + v[2]),
    (0, "dot2", |v| v[0] * v[2] - v[1] * v[3]),
    (0, "cubic", |v| v[0].powi(3) + 2.0 * v[0] * v[1] - 1.0),
    (0, "over", |v| (v[0] * v[1] + 1.0) / v[2]),
    (0, "slope", |v| (v[0] - v[1]) / (v[0] * v[1] + 1.0)),
    (0, "norm", |v| (v[0] * v[0] + v[1] * v[1]).sqrt()),
    (0, "surd", |v| 2f64.sqrt() * v[0] * v[0] - v[0] / 3.0),
    (1, "fma", |v| {
        v[0] * v[1] + Complex64::new(-0.5, 0.75f64.sqrt()) * v[2]
    }),
    (2, "fma", |v| v[0] * v[1] + v[2] + 0.5),
];

fn arity(subject: &Subject, name: &str) -> usize {
    list(&subject.report["operators"][name]["operands"]).len()
}

#[test]
fn stream_and_trace_give_the_same_digits_of_the_body() {
    let mut rng = Rng::new(14);
    for (system, name, body) in BODIES {
        let subject = &DECLARING[system];
        let (oracle, texts) = (subject.oracle(), subject.texts());
        let value = |word: &[u8], exponent| {
            let (re, im) = oracle.value(word).shifted(exponent).to_f64();
            Complex64::new(re, im)
        };
        let words =
            Vec::from_iter((0..arity(subject, name)).map(|_| oracle.random_word(&mut rng, 12)));
        let line = |k: usize| {
            Vec::from_iter(words.iter().map(|word| texts[usize::from(word[k])])).join(" ") + "\n"
        };
        let input: String = (0..12).map(line).collect();
        let upper_case = name.to_uppercase();
        let args = subject.args("stream", &[&upper_case, "--pad", "70", "--exponent"]);
        let streamed = finish(command(&args), input.as_bytes()).out;
        let (exponent, digits) = streamed
            .strip_prefix("# exponent ")
            .unwrap()
            .split_once('\n')
            .unwrap();
        let result = Vec::from_iter(digits.lines().map(|text| subject.index(text)));
        let expected = body(&Vec::from_iter(words.iter().map(|word| value(word, 0))));
        let error = value(&result, exponent.parse().unwrap()) - expected;
        assert!(error.norm() < 1e-11, "{} {name}: {error}", subject.name);

        let spelt = Vec::from_iter(words.iter().map(|word| subject.spelt(word)));
        let mut args = subject.args("trace", &[name, "--digits", "30"]);
        args.extend(spelt.iter().map(String::as_str));
        let trace = output(&args);
        let mut table = trace.lines().skip(2).take_while(|line| !line.is_empty());
        let cells = |line: &'_ str| {
            Vec::from_iter(
                line.split("  ")
                    .filter(|cell| !cell.is_empty())
                    .map(|cell| cell.trim().to_owned()),
            )
        };
        let columns = cells(table.next().unwrap()).len();
        let rows = Vec::from_iter(table.map(cells).filter(|row| row.len() == columns));
        assert!(
            rows.iter()
                .map(|row| &row[columns - 1])
                .eq(digits.lines().take(30)),
            "{trace}"
        );
        // Once the operands have ended, a fused polynomial's W is what its digits from there on make up.
        if subject.report["operators"][name]["fused"] == true && !trace.contains("W/D") {
            for (k, row) in rows.iter().enumerate().skip(12) {
                let residual: Complex64 = row[columns - 2].replace(' ', "").parse().unwrap();
                assert!((residual - value(&result[k..], 1)).norm() < 1e-5, "{trace}");
            }
        }
    }
}

#[test]
fn eval_and_trace_take_operands_of_any_size() {
    for (system, name, body) in BODIES {
        let subject = &DECLARING[system];
        let texts = &["1000/3", "0.007", "25", "1/9"][..arity(subject, name)];
        let values = [1000.0 / 3.0, 0.007, 25.0, 1.0 / 9.0].map(Complex64::from);
        let is_near = |text: &str| {
            let value: Complex64 = text.replace(' ', "").parse().unwrap();
            (value / body(&values) - 1.0).norm() < 1e-5
        };
        let call = format!(
            "let k = [1]; {name}({})/k",
            texts.join(", ").replace("25", "25*k")
        );
        let evaluated = output(&subject.args("eval", &[&call, "--digits", "40"]));
        let value = evaluated
            .lines()
            .find_map(|line| line.strip_prefix("value"));
        assert!(is_near(value.unwrap()), "{call}: {evaluated}");

        let trace = output(&subject.args("trace", &[&[name], texts, &["--digits", "80"]].concat()));
        let (_, result) = trace
            .lines()
            .nth_back(1)
            .unwrap()
            .rsplit_once(" = ")
            .unwrap();
        assert!(is_near(result), "{trace}");
    }
}

#[test]
fn check_shows_the_delay_beside_that_of_the_chain() {
    let (subject, report) = (&DECLARING[0], &DECLARING[0].report);
    let fma = &report["operators"]["fma"];
    assert_eq!(
        [integer(&fma["delay"]), integer(&fma["chain_delay"])],
        [3, 5]
    );
    assert_eq!(
        (&fma["body"], &fma["operands"]),
        (&json!("x*y + z"), &json!(["x", "y", "z"]))
    );
    assert_eq!(
        [&fma["fused"], &report["operators"]["cubic"]["fused"]],
        [true, false]
    );
    let mut fields = report["multiply"].as_object().unwrap().keys();
    assert!(fields.all(|field| fma.get(field).is_some()) && report.get("fma").is_none());
    assert_eq!(report["operators"].as_object().unwrap().len(), 7);

    let text = output(&subject.args("check", &[]));
    let lines = Vec::from_iter(
        text.lines()
            .map(|line| Vec::from_iter(line.split_whitespace()).join(" ")),
    );
    for line in [
        "declared delay chain body",
        "fma 3 5 x*y + z, fused",
        "#1 3 x * x",
    ] {
        assert!(lines.iter().any(|shown| shown == line), "{line}: {text}");
    }
}

#[test]
fn plot_and_expand_show_a_declared_operator() {
    let subject = &DECLARING[0];
    assert!(output(&subject.args("plot", &["--op", "fma"])).contains("Select for fma, δ = 3"));
    assert!(output(&subject.args("plot", &["--op", "slope"])).contains("the last stage of slope"));
    assert!(
        output(&subject.args("expand", &[]))
            .contains("pub fn push(&mut self, digits: [Digit; 4]) -> Digit")
    );
}

#[test]
fn a_wrong_use_is_refused() {
    let (fused, complex) = (&DECLARING[0], &DECLARING[1]);
    refuses(
        &fused.args("stream", &["fam"]),
        2,
        &["no operator `fam`", "fma, dot2"],
    );
    refuses(
        &fused.args("trace", &["fma", "1", "-2"]),
        2,
        &["takes the operands x y z"],
    );
    refuses(
        &fused.args("trace", &["fma", "1", "2", "3", "--digit"]),
        2,
        &["no option `--digit`"],
    );
    refuses(
        &fused.args("trace", &["fma", "1", "2", "3", "--parallel"]),
        2,
        &["parallel engine"],
    );
    refuses(
        &fused.args("eval", &["fma([1], 2)"]),
        1,
        &["takes 3 operands", "fma(x, y, z)"],
    );
    refuses(
        &fused.args("eval", &["1 + over(1, 2, [0])"]),
        1,
        &["division by zero", "EXPR:1:5"],
    );
    refuses(
        &fused.args("eval", &["slope(3, -1/3)"]),
        1,
        &["division by zero"],
    );
    refuses(
        &complex.args("eval", &["cramped([1])"]),
        1,
        &["`cramped`", "EXPR:1:1"],
    );
    assert!(complex.report["operators"]["cramped"]["missing"]["cause"].is_string());
    for (input, message) in [
        (
            "1 0 1\n1 0\n",
            "line 2 of the input: it has 2 digits, and there are 3 operands",
        ),
        ("z,x,y\n1,0,1\n", "put the columns in the order x, y, z"),
    ] {
        let run = finish(command(&fused.args("stream", &["fma"])), input.as_bytes());
        assert!(run.status == 1 && run.err.contains(message), "{run:?}");
    }
}
