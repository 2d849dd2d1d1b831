//! Every witness of a lower bound, replayed from `check --json` alone, as the manual describes it.
//!
//! This is in plain floating point, which the witnesses' margins allow.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::TAU;

use num_complex::Complex64 as C;
use serde_json::Value;

use crate::files::Folder;
use crate::{SUBJECTS, integer, json, list, output, point, word};

type Formula = fn(&[C]) -> C;

/// An input, as its digits step by step, and what is still to be written of its result.
#[derive(Clone)]
struct Case<'a> {
    steps: &'a [Vec<u8>],
    rest: C,
}

struct Replay {
    base: C,
    digits: Vec<C>,
    zero: u8,
    /// Each direction γ, with the greatest Re(γ·t) over T.
    sides: Vec<(C, f64)>,
}

/// Whether an algorithm can go on, by the step, the first input of a group, and that input's rest.
type Known = HashMap<(usize, *const Vec<u8>, [i64; 2]), bool>;

impl Replay {
    fn new(report: &Value) -> Replay {
        let base = point(&report["base"]);
        let digits: Vec<C> = list(&report["alphabet"]).iter().map(point).collect();
        let count = if report["complex"] == true { 48 } else { 2 };
        let side = |turn: i32| {
            let direction = C::from_polar(1.0, TAU * f64::from(turn) / f64::from(count));
            let weights = (1..)
                .map(|k| base.powi(-k))
                .take_while(|w| w.norm() > 1e-16);
            let furthest = |w: C| {
                digits
                    .iter()
                    .map(|a| (direction * w * a).re)
                    .fold(0.0, f64::max)
            };
            (
                direction,
                weights.map(furthest).sum::<f64>() * (1.0 + 1e-10) + 1e-12,
            )
        };
        Replay {
            sides: (0..count).map(side).collect(),
            zero: digits.iter().position(|a| a.norm() == 0.0).unwrap() as u8,
            base,
            digits,
        }
    }

    /// Whether some algorithm of this delay might get all of the witness right.
    fn can_be_served(&self, witness: &Value, formula: Formula, delay: i64) -> bool {
        let inputs = list(&witness["inputs"]).iter();
        let inputs: Vec<Vec<Vec<u8>>> = inputs
            .map(|input| list(input).iter().map(word).collect())
            .collect();
        let length = inputs.iter().flatten().map(Vec::len).max().unwrap();
        let steps = |words: &Vec<Vec<u8>>| -> Vec<Vec<u8>> {
            let step = |k| {
                words
                    .iter()
                    .map(|word| *word.get(k).unwrap_or(&self.zero))
                    .collect()
            };
            (0..length).map(step).collect()
        };
        let steps: Vec<_> = inputs.iter().map(steps).collect();
        let value = |word: &Vec<u8>| {
            let terms = word.iter().zip(1..);
            terms
                .map(|(&a, k)| self.digits[usize::from(a)] * self.base.powi(-k))
                .sum()
        };
        let cases = inputs.iter().zip(&steps).map(|(words, steps)| Case {
            steps,
            rest: formula(&words.iter().map(value).collect::<Vec<C>>())
                * self.base.powi(-delay as i32),
        });
        self.can_go_on(0, &cases.collect::<Vec<_>>(), &mut Known::new())
    }

    fn can_go_on(&self, step: usize, cases: &[Case], known: &mut Known) -> bool {
        let is_in_hull = |case: &Case| {
            self.sides
                .iter()
                .all(|(g, reach)| (g * case.rest).re <= *reach)
        };
        if !cases.iter().all(is_in_hull) {
            return false;
        }
        if step == cases[0].steps.len() {
            return true;
        }
        let rest = [cases[0].rest.re, cases[0].rest.im].map(|part| (part * 1e9).round() as i64);
        let key = (step, cases[0].steps.as_ptr(), rest);
        if let Some(&answer) = known.get(&key) {
            return answer;
        }
        let mut groups: BTreeMap<&[u8], Vec<&Case>> = BTreeMap::new();
        for case in cases {
            groups.entry(&case.steps[step]).or_default().push(case);
        }
        let answer = groups.values().all(|group| {
            self.digits.iter().any(|digit| {
                let next = |case: &&Case| case.rest * self.base - digit;
                let group = group.iter().map(|case| Case {
                    steps: case.steps,
                    rest: next(case),
                });
                self.can_go_on(step + 1, &group.collect::<Vec<_>>(), known)
            })
        });
        known.insert(key, answer);
        answer
    }

    /// The witness must refute the delay below its bound, and not the delay that is achieved.
    #[track_caller]
    fn confirm(&self, operation: &Value, formula: Formula, name: &str) {
        let (bound, achieved) = (
            integer(&operation["lower_bound"]),
            integer(&operation["delay"]),
        );
        assert!(bound <= achieved, "{name}");
        assert_eq!(bound == 0, operation["witness"].is_null(), "{name}");
        if bound > 0 {
            assert!(
                !self.can_be_served(&operation["witness"], formula, bound - 1),
                "{name}"
            );
            assert!(
                self.can_be_served(&operation["witness"], formula, achieved),
                "{name}"
            );
        }
    }
}

#[test]
fn every_witness_holds() {
    let formulas: [(&str, Formula); 3] = [
        ("multiply", |v| v[0] * v[1]),
        ("add", |v| v[0] + v[1]),
        ("subtract", |v| v[0] - v[1]),
    ];
    for subject in SUBJECTS.iter() {
        let replay = Replay::new(&subject.report);
        assert!(subject.report["divide"]["lower_bound"].is_null());
        for (key, formula) in formulas {
            let operation = &subject.report[key];
            match operation["missing"].is_null() {
                true => replay.confirm(operation, formula, &format!("{} {key}", subject.name)),
                false => assert!(operation["lower_bound"].is_null()),
            }
        }
    }
}

#[test]
fn the_witnesses_of_declared_operators_hold() {
    let operators: [(&str, &str, Formula); 4] = [
        ("fma", "(x, y, z) = x*y + z", |v| v[0] * v[1] + v[2]),
        ("gap", "(x, y) = (x - y)^2", |v| (v[0] - v[1]).powi(2)),
        ("mix", "(x, y) = 5*x - y/3 + 1", |v| {
            5.0 * v[0] - v[1] / 3.0 + 1.0
        }),
        ("cubic", "(x, y) = x^2*y - x", |v| v[0] * v[0] * v[1] - v[0]),
    ];
    let declarations = operators
        .map(|(name, rest, _)| format!("operator {name}{rest};"))
        .concat();
    let folder = Folder::new();
    for system in [
        "base = -5/2; alphabet = -1..=2;",
        "base = pi; alphabet = -2..=2;",
        "base = 2i; alphabet = -2..=2;",
    ] {
        let spec = folder.file(
            "own.nsys",
            format!("system Own {{ {system} {declarations} }}"),
        );
        let report = json(&["check", &spec, "--json"]);
        for (name, _, formula) in operators {
            let operation = &report["operators"][name];
            assert!(integer(&operation["lower_bound"]) > 0, "{system} {name}");
            Replay::new(&report).confirm(operation, formula, &format!("{system} {name}"));
        }
    }
}

#[test]
fn the_readme_marks_the_optimal_delays() {
    let readme = std::fs::read_to_string(crate::workspace().join("README.md")).unwrap();
    for subject in SUBJECTS.iter().take(numsys_oracle::CATALOGUE.len()) {
        let start = format!("| {} |", subject.spec);
        let row = readme
            .lines()
            .find(|line| line.starts_with(&start))
            .unwrap();
        let marked = row.split("| ").skip(4).map(|cell| cell.starts_with("**"));
        let optimal = ["multiply", "divide", "add"]
            .map(|key| subject.report[key]["lower_bound"] == subject.report[key]["delay"]);
        assert!(marked.eq(optimal), "{row}");
    }
}

#[test]
fn the_text_gives_each_bound_and_its_witness() {
    let text = output(&["check", "binary"]);
    let words: Vec<&str> = text.split_whitespace().collect();
    let text = words.join(" ");
    for part in [
        "multiply 3 at least 2 table",
        "divide 3 - table",
        "add 2 optimal exact",
        "multiply any algorithm with a delay below 2 fails on one of these 2 inputs: x = [0 . ",
    ] {
        assert!(text.contains(part), "no `{part}` in {text}");
    }
}
