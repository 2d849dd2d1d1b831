//! Each declared operator, checked again from `check --json --tables` alone: the Select of every
//! stage holds, and the stages with their delay lines compute the body.

use num_complex::Complex64 as C;
use serde_json::{Value, json};

use crate::declared::DECLARING;
use crate::proofs::check_automaton;
use crate::verifier::{Plane, Term};
use crate::{Subject, integer, list, point, real};

/// Each declared operator that its system has.
fn operators() -> impl Iterator<Item = (&'static Subject, &'static String, &'static Value)> {
    DECLARING.iter().flat_map(|subject| {
        let all = subject.report["operators"].as_object().unwrap().iter();
        let present = all.filter(|(_, operator)| operator["missing"].is_null());
        present.map(move |(name, operator)| (subject, name, operator))
    })
}

fn stage_holds(subject: &Subject, stage: &Value) -> bool {
    let term = |term: &Value| Term {
        coefficient: point(&term["coefficient"]),
        degree: list(&term["factors"]).len(),
    };
    let terms = Vec::from_iter(list(&stage["terms"]).iter().map(term));
    Plane::new(&subject.report).select_holds(stage, &terms)
}

/// Whether the stages give the body at one point that is on no curve of note.
fn stages_give_the_body(base: C, operator: &Value) -> bool {
    // `fractions` has the value 0.r₁r₂… that each stage so far gives.
    let value = |wire: &Value, fractions: &[C]| match wire["operand"].as_f64() {
        Some(place) => C::cis(1.0 + place * place) * 0.7,
        None => fractions[integer(&wire["stage"]) as usize],
    };
    let sum = |terms: &Value, fractions: &[C]| -> C {
        let term = |term: &Value| {
            let product: C = list(&term["factors"])
                .iter()
                .map(|wire| value(wire, fractions))
                .product();
            let lag = term["lag"].as_i64().unwrap_or(0);
            point(&term["coefficient"]) * product * base.powi(-lag as i32)
        };
        list(terms).iter().map(term).sum()
    };
    let (last, earlier) = list(&operator["stages"]).split_last().unwrap();
    let mut fractions = Vec::new();
    for stage in earlier {
        assert_eq!(stage["kind"], "polynomial");
        fractions
            .push(sum(&stage["terms"], &fractions) * base.powi(-integer(&stage["delay"]) as i32));
    }
    let (body, added) = (&operator["expanded"], integer(&operator["added_exponent"]));
    let (given, expected) = (sum(&last["terms"], &fractions), sum(&body["terms"], &[]));
    let scale = base.powi(added as i32);
    let ratio = match last["kind"].as_str().unwrap() {
        "quotient" => {
            given * scale
                / value(&last["divisor"], &fractions)
                / (expected / sum(&body["divisor"], &[]))
        }
        "root" => given * scale * scale / expected,
        _ if added + integer(&last["delay"]) != integer(&operator["delay"]) => return false,
        _ => given * scale / expected,
    };
    last["kind"] == body["kind"] && (ratio - 1.0).norm() < 1e-9
}

#[test]
fn every_stage_is_verified_from_the_json() {
    let mut count = 0;
    for (subject, name, operator) in operators() {
        for stage in list(&operator["stages"]) {
            assert!(stage_holds(subject, stage), "{} {name}", subject.name);
            if stage["kind"] == "quotient" {
                check_automaton(subject, stage);
            }
            count += 1;
        }
        let base = point(&subject.report["base"]);
        assert!(
            stages_give_the_body(base, operator),
            "{} {name}",
            subject.name
        );
    }
    assert!(count > operators().count());
}

#[test]
fn the_verifier_rejects_a_stage_that_is_changed() {
    for (subject, name, operator) in operators() {
        let last = list(&operator["stages"]).last().unwrap();
        let mut changed = last.clone();
        let (bound, factor) = match last["kind"].as_str().unwrap() {
            "quotient" => ("/least_divisor", 0.5),
            "root" => ("/radicand/least_root", 0.25),
            _ => ("/terms/0/coefficient/re", 4.0),
        };
        let bound = changed.pointer_mut(bound).unwrap();
        *bound = json!(real(bound) * factor);
        assert!(!stage_holds(subject, &changed), "{} {name}", subject.name);

        let mut shifted = operator.clone();
        let lag = &mut shifted["stages"][0]["terms"][0]["lag"];
        *lag = json!(integer(lag) + 1);
        assert!(
            !stages_give_the_body(point(&subject.report["base"]), &shifted),
            "{name}"
        );
    }
}
