//! The report as JSON. `docs/cli.md` documents each field, and none is ever renamed.

use numsys_compiler::report::{self, Report, Shape, Witness, ZeroRepresentation};
use numsys_compiler::select::Selector;
use numsys_compiler::{Normalisation, Verdict};
use numsys_plan::OperatorId;
use serde_json::{Value, json};

use super::formulas;
use super::tables::{integers, point};
use crate::spec::Compiled;

pub fn object(compiled: &Compiled, report: &Report) -> Value {
    let (system, geometry) = (&compiled.system, &compiled.derivation.geometry);
    let named = |text: &str, (re, im): (f64, f64)| json!({ "text": text, "re": re, "im": im });
    let digits = system
        .digits
        .iter()
        .zip(compiled.derivation.plan.digits.iter());
    let roots = system
        .roots
        .iter()
        .map(|root| named(&root.text, root.value));
    let mut object = json!({
        "name": system.name.value,
        "base": named(&system.base_text, compiled.derivation.plan.base),
        "alphabet": digits.map(|(digit, &value)| named(&digit.text, value)).collect::<Value>(),
        "roots": roots.collect::<Value>(),
        "complex": geometry.complex,
        "d_max": geometry.d_max,
        "ol_witness": report.witness.as_ref().map(|found| witness(compiled, found)),
        "zero_representation": zero(&report.zero),
    });
    object["base"]["polynomial"] = integers(&system.field.minimal_polynomial(&system.base.value));
    for kind in numsys_plan::BUILT_IN.ids() {
        object[&*numsys_plan::BUILT_IN[kind].keyword] = operation(compiled, report, kind);
    }
    let found = compiled.derivation.normalisation.as_ref();
    object["divide"]["d_min"] = json!(found.map(Normalisation::d_min));
    object["divide"]["normalisation"] = json!(found.map(|found| normalisation(compiled, found)));
    object
}

fn witness(compiled: &Compiled, witness: &Witness) -> Value {
    let kind = match witness.shape {
        Shape::Interval(_) => "interval",
        Shape::Parallelogram(_) => "parallelogram",
        Shape::Cells { .. } => "table",
    };
    let vertices = witness.vertices(&compiled.derivation.geometry);
    let vertices =
        (!vertices.is_empty()).then(|| vertices.into_iter().map(point).collect::<Value>());
    json!({ "kind": kind, "epsilon": witness.margin, "vertices": vertices })
}

fn zero(zero: &ZeroRepresentation) -> Value {
    let (kind, digits, repeat) = match zero {
        ZeroRepresentation::Found { digits, repeat } => ("found", Some(digits), Some(repeat)),
        ZeroRepresentation::Prefix(digits) => ("prefix", Some(digits), None),
        ZeroRepresentation::OnlyTrivial => ("none", None, None),
        ZeroRepresentation::Undecided => ("undecided", None, None),
    };
    json!({ "kind": kind, "digits": digits, "repeat": repeat })
}

fn operation(compiled: &Compiled, report: &Report, kind: OperatorId) -> Value {
    let outcome = compiled.derivation.operation(kind);
    let select = outcome.ok().map(|proof| {
        let (name, size) = match &proof.selector {
            Selector::Table(table) => ("table", Some(table.cells.len())),
            Selector::Thresholds(_) => ("thresholds", None),
            Selector::Exact => ("exact", None),
            Selector::Transducer => {
                let size = compiled
                    .transducer(kind)
                    .map(|found| found.table.cells.len());
                ("transducer", size)
            }
        };
        json!({ "kind": name, "size": size })
    });
    let missing = outcome.err().map(|refusal| {
        let verdict = match refusal.verdict {
            Verdict::Impossible => "impossible",
            // A mistake refuses the whole system, so no report has one.
            Verdict::NotFound | Verdict::Mistake => "not_found",
            Verdict::BeyondLimits => "beyond_limits",
        };
        json!({ "kind": verdict, "cause": refusal.cause, "help": refusal.help })
    });
    let paper = formulas(report, kind);
    json!({
        "delay": outcome.ok().map(|proof| proof.delay),
        "select": select,
        "missing": missing,
        "general_formulas": paper.map(|p| json!({ "delay": p.delay, "precision": p.precision })),
    })
}

fn normalisation(compiled: &Compiled, normalisation: &Normalisation) -> Value {
    let (kind, radius) = match normalisation {
        Normalisation::Derived(_) => ("derived", None),
        Normalisation::Written(_) => ("written", None),
        Normalisation::Value { radius, .. } => ("value", Some(radius)),
    };
    let automaton = normalisation.preprocessing().map(|found| &found.automaton);
    let rules = report::rules(&compiled.system, &compiled.derivation);
    let rules = rules
        .iter()
        .map(|rule| json!({ "from": rule.from, "to": rule.to }));
    json!({
        "kind": kind,
        "window": automaton.map(|automaton| automaton.window),
        "states": automaton.map(|automaton| automaton.states),
        "radius": radius,
        "rules": rules.collect::<Value>(),
    })
}
