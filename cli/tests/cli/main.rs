//! The command line, through its binary.

mod check;
mod compatibility;
mod conventional;
mod declared;
mod declared_proofs;
mod eval;
mod files;
mod library;
mod lower_bounds;
mod manual;
mod parallel;
mod plot;
mod programs;
mod proofs;
mod roots;
mod significance;
mod spellings;
mod spreadsheets;
mod stream;
mod trace;
mod verifier;
mod verilog;
mod wrappers;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use num_complex::Complex64;
use serde_json::Value;

const FAMILIES: &str = "cli/tests/cli/families.nsys";

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The binary, in the workspace's folder, with pipes all round.
fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_numsys"));
    command.args(args).current_dir(workspace());
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

fn finish(mut command: Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A command that fails need not read all of its input.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    Run {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

fn run(args: &[&str]) -> Run {
    finish(command(args), b"")
}

/// The output of a command that must succeed.
#[track_caller]
fn output(args: &[&str]) -> String {
    let run = run(args);
    assert_eq!(run.status, 0, "{args:?}: {}", run.err);
    run.out
}

/// The command must end with `status`, print no result, and say all of `parts`.
#[track_caller]
fn refuses(args: &[&str], status: i32, parts: &[&str]) {
    let run = run(args);
    assert_eq!(
        (run.status, &*run.out),
        (status, ""),
        "{args:?}: {}",
        run.err
    );
    for part in parts {
        assert!(
            run.err.contains(part),
            "{args:?} does not say {part:?}: {}",
            run.err
        );
    }
}

fn json(args: &[&str]) -> Value {
    serde_json::from_str(&output(args)).unwrap()
}

/// A system under test, with its report from `check --json --tables`.
struct Subject {
    spec: &'static str,
    name: String,
    report: Value,
}

/// The catalogue, the paper's rules for one system, and the families.
static SUBJECTS: LazyLock<Vec<Subject>> = LazyLock::new(|| {
    let specs = numsys_oracle::CATALOGUE.into_iter();
    let specs = specs.chain(["systems/paper/eisenstein.nsys", FAMILIES]);
    specs.flat_map(subjects_of).collect()
});

fn subjects_of(spec: &'static str) -> Vec<Subject> {
    let subject = |line: &str| {
        let report: Value = serde_json::from_str(line).unwrap();
        let name = report["name"].as_str().unwrap().to_owned();
        Subject { spec, name, report }
    };
    let reports = output(&["check", spec, "--json", "--tables"]);
    reports.lines().map(subject).collect()
}

fn subject(name: &str) -> &'static Subject {
    SUBJECTS
        .iter()
        .find(|subject| subject.name == name)
        .unwrap()
}

/// Each operator's name on the command line, and in a report.
const OPERATORS: [(&str, &str); 4] = [
    ("mul", "multiply"),
    ("div", "divide"),
    ("add", "add"),
    ("sub", "subtract"),
];

impl Subject {
    fn args<'a>(&'a self, subcommand: &'a str, rest: &[&'a str]) -> Vec<&'a str> {
        [&[subcommand, self.spec, "--system", &self.name], rest].concat()
    }

    /// Those that the system has.
    fn operators(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        OPERATORS
            .into_iter()
            .filter(|(_, key)| self.report[key]["missing"].is_null())
    }

    fn texts(&self) -> Vec<&str> {
        list(&self.report["alphabet"])
            .iter()
            .map(|digit| digit["text"].as_str().unwrap())
            .collect()
    }

    fn index(&self, text: &str) -> u8 {
        self.texts()
            .iter()
            .position(|&digit| digit == text)
            .unwrap() as u8
    }

    /// 0.`word`, as digit text.
    fn spelt(&self, word: &[u8]) -> String {
        let texts = self.texts();
        let digits: Vec<&str> = word
            .iter()
            .map(|&digit| texts[usize::from(digit)])
            .collect();
        format!("[0 . {}]", digits.join(" "))
    }

    /// Exact arithmetic that knows the system only from its report.
    fn oracle(&self) -> numsys_oracle::System {
        let strings = |value: &Value| {
            list(value)
                .iter()
                .map(|n| n.as_str().unwrap().to_owned())
                .collect()
        };
        let exact = |number: &Value| -> (Vec<String>, String) {
            let exact = &number["exact"];
            (
                strings(&exact["numerators"]),
                exact["denominator"].as_str().unwrap().to_owned(),
            )
        };
        let digits: Vec<_> = list(&self.report["alphabet"]).iter().map(exact).collect();
        let (field, base) = (&self.report["field"], exact(&self.report["base"]));
        let (polynomial, theta): (Vec<String>, _) =
            (strings(&field["polynomial"]), point(&field["theta"]));
        numsys_oracle::System::from_decimal(&polynomial, (theta.re, theta.im), &base, &digits)
            .unwrap()
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn real(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn integer(value: &Value) -> i64 {
    value.as_i64().unwrap()
}

fn point(value: &Value) -> Complex64 {
    Complex64::new(real(&value["re"]), real(&value["im"]))
}

fn word(value: &Value) -> Vec<u8> {
    list(value)
        .iter()
        .map(|digit| integer(digit) as u8)
        .collect()
}
