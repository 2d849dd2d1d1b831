//! Every proof, checked again from `check --json --tables` alone, as the manual describes it.
//!
//! This is in plain floating point, which the proofs' own margins allow.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use num_complex::Complex64 as C;
use serde_json::{Value, json};

use crate::verifier::{Plane, Reach, greatest};
use crate::{SUBJECTS, Subject, integer, list, point, real, subject, word};

#[test]
fn every_select_is_verified_from_the_json() {
    let mut kinds = BTreeSet::new();
    for subject in SUBJECTS.iter() {
        for (_, key) in subject.operators() {
            assert!(
                Plane::new(&subject.report).operation_holds(key),
                "{} {key}",
                subject.name
            );
            kinds.extend(subject.report[key]["select"]["kind"].as_str());
        }
    }
    assert_eq!(
        Vec::from_iter(kinds),
        ["exact", "table", "thresholds", "transducer"]
    );
}

#[test]
fn the_verifier_rejects_a_smaller_delay() {
    for name in [
        "Binary",
        "Eisenstein",
        "GoldenBits",
        "Exact",
        "RealThresholds",
        "ComplexThresholds",
    ] {
        for key in ["multiply", "add"] {
            let mut report = subject(name).report.clone();
            report[key]["delay"] = json!(integer(&report[key]["delay"]) - 1);
            assert!(!Plane::new(&report).operation_holds(key), "{name} {key}");
        }
    }
}

#[test]
#[ignore = "slow"]
fn every_root_is_verified_and_a_larger_start_is_not() {
    for subject in SUBJECTS
        .iter()
        .filter(|subject| subject.report["divide"]["missing"].is_null())
    {
        assert!(
            Plane::new(&subject.report).operation_holds("sqrt"),
            "{}",
            subject.name
        );
        let mut report = subject.report.clone();
        let first = &mut report["sqrt"]["radicand"]["largest_first"];
        *first = json!(real(first) * 2.0);
        assert!(
            !Plane::new(&report).operation_holds("sqrt"),
            "{}",
            subject.name
        );
    }
}

#[test]
fn the_verifier_rejects_a_wrong_cell() {
    let mut report = subject("Eisenstein").report.clone();
    let rows = report["multiply"]["select"]["table"]["rows"]
        .as_array_mut()
        .unwrap();
    let middle = rows.len() / 2;
    let mut cells = rows[middle].as_array_mut().unwrap().iter_mut();
    *cells.find(|cell| **cell == 1).unwrap() = json!(2);
    assert!(!Plane::new(&report).operation_holds("multiply"));
}

#[test]
fn d_max_bounds_every_value_closely() {
    for subject in SUBJECTS.iter() {
        let plane = Plane::new(&subject.report);
        let farthest = greatest((0..720).map(|k| plane.reach(C::cis(TAU * f64::from(k) / 720.0))));
        let ratio = real(&subject.report["d_max"]) / farthest;
        assert!(
            (1.0 - 1e-12..1.0001).contains(&ratio),
            "{}: {ratio}",
            subject.name
        );
    }
}

#[test]
fn every_automaton_keeps_the_value_and_earns_its_d_min() {
    for subject in SUBJECTS.iter() {
        check_automaton(subject, &subject.report["divide"]);
    }
}

/// `divide` is the built-in quotient, or a stage that is one.
pub fn check_automaton(subject: &Subject, divide: &Value) {
    let (plane, oracle) = (Plane::new(&subject.report), subject.oracle());
    let spare = &divide["normalisation"]["spare_rules"];
    let (automaton, d_min) = match divide["normalisation"]["kind"] == "value" {
        true if spare.is_null() => return,
        true => (&spare["automaton"], &spare["d_min"]),
        false => (&divide["normalisation"]["automaton"], &divide["d_min"]),
    };
    let states = list(automaton);
    assert_eq!(divide["normalisation"]["states"], states.len());
    for state in states {
        for (digit, next) in list(&state["next"]).iter().enumerate() {
            let read = [word(&state["word"]), vec![digit as u8]].concat();
            let kept = word(
                next.as_u64()
                    .map_or(next, |next| &states[next as usize]["word"]),
            );
            assert!(oracle.same_value(read.len() as i64, &read, kept.len() as i64, &kept));
            if next.is_array() {
                let ((re, im), weight) = (
                    oracle.value(&kept).to_f64(),
                    plane.base.powi(-(kept.len() as i32)),
                );
                assert!(plane.stays_beyond(C::new(re, im), weight, 0.99 * real(d_min)));
            }
        }
    }
    for rule in list(&divide["normalisation"]["rules"]) {
        assert!(oracle.same_value(0, &word(&rule["from"]), 0, &word(&rule["to"])));
    }
}

/// The least distance from `z` to the outside of a convex set, or a negative number if it is out.
fn depth(vertices: &[C], z: C) -> f64 {
    if let [low, high] = vertices {
        return (z.re - low.re).min(high.re - z.re);
    }
    let centre = vertices.iter().sum::<C>() / vertices.len() as f64;
    let edges = vertices.iter().zip(vertices.iter().cycle().skip(1));
    -greatest(edges.map(|(a, b)| {
        let across = |z: C| ((z - a) / (b - a)).im * (b - a).norm();
        -across(z) * across(centre).signum()
    }))
}

#[test]
#[ignore = "slow"]
fn every_witness_has_the_ol_property() {
    for subject in SUBJECTS.iter() {
        let (plane, witness) = (Plane::new(&subject.report), &subject.report["ol_witness"]);
        let margin = real(&witness["epsilon"]);
        assert!(margin > 0.0);
        if witness["kind"] == "table" {
            let radius = real(&witness["increment"]);
            let disc: Reach<'_> = Box::new(|g| radius * g.norm());
            assert!(
                plane.table_holds(&witness["table"], &disc, &disc),
                "{}",
                subject.name
            );
            assert!(
                margin <= real(&witness["table"]["tolerance"]) + radius / (plane.base.norm() + 1.0)
            );
            continue;
        }
        // The definition, along the edges of βI and a step of ε from them.
        let vertices: Vec<C> = list(&witness["vertices"]).iter().map(point).collect();
        let turns = if plane.is_complex { 16 } else { 2 };
        for (a, b) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
            for (along, turn) in
                (0..=200).flat_map(|along| (0..turns).map(move |turn| (along, turn)))
            {
                let edge = plane.base * (a + (b - a) * f64::from(along) / 200.0);
                let x = edge + margin * C::cis(TAU * f64::from(turn) / f64::from(turns));
                let deepest =
                    greatest(plane.digits.iter().map(|digit| depth(&vertices, x - digit)));
                assert!(deepest >= margin - 1e-12, "{}: {x}", subject.name);
            }
        }
    }
}

#[test]
fn every_representation_of_zero_is_one() {
    let mut kinds = BTreeSet::new();
    for subject in SUBJECTS.iter() {
        let (oracle, zero) = (subject.oracle(), &subject.report["zero_representation"]);
        kinds.extend(zero["kind"].as_str());
        if zero["kind"] == "none" {
            let plane = Plane::new(&subject.report);
            let firsts = plane.digits.iter().filter(|a| **a != C::ZERO);
            assert!(firsts.into_iter().all(|a| plane.stays_beyond(
                a / plane.base,
                plane.base.inv(),
                1e-3
            )));
            continue;
        }
        let digits = word(&zero["digits"]);
        assert_ne!(digits[0], oracle.zero());
        let length = digits.len() as i64;
        match zero["repeat"].as_array().map(|_| word(&zero["repeat"])) {
            Some(repeat) if repeat.is_empty() => assert!(oracle.value(&digits).is_zero()),
            // The prefix, read as an integer, is the same after one more period.
            Some(repeat) => {
                let longer = [&digits[..], &repeat].concat();
                assert!(oracle.same_value(length, &digits, longer.len() as i64, &longer));
            }
            None => {
                let (re, im) = oracle.value(&digits).shifted(length).to_f64();
                assert!(length >= 12 && re.hypot(im) <= real(&subject.report["d_max"]));
            }
        }
    }
    assert_eq!(Vec::from_iter(kinds), ["found", "none", "prefix"]);
}
