//! The report as JSON. `docs/json.md` documents each field, and none is ever renamed.

use numsys_compiler::report::{self, Shape, Witness, ZeroRepresentation};
use numsys_compiler::select::Selector;
use numsys_compiler::{Increment, Normalisation, Verdict};
use numsys_plan::{OperatorId, Role};
use numsys_spec::Base;
use serde_json::{Value, json};

use super::tables::{integers, point};
use super::{Bounds, Properties, formulas, operators};
use crate::System;

pub fn object(system: &System, properties: &Properties, bounds: &Bounds) -> Value {
    let (checked, geometry) = (system.checked(), system.geometry());
    let named = |text: &str, (re, im): (f64, f64)| json!({ "text": text, "re": re, "im": im });
    let digits = checked
        .digits
        .iter()
        .zip(system.derivation().plan.digits.iter());
    let roots = checked
        .roots
        .iter()
        .map(|root| named(&root.text, root.value));
    let mut object = json!({
        "name": system.name(),
        "base": named(&checked.base_text, system.derivation().plan.base),
        "alphabet": digits.map(|(digit, &value)| named(&digit.text, value)).collect::<Value>(),
        "roots": roots.collect::<Value>(),
        "complex": geometry.complex,
        "d_max": geometry.d_max,
        "ol_witness": properties.witness.as_ref().map(|found| witness(system, found)),
        "zero_representation": zero(&properties.zero),
    });
    let minimal = |base| integers(&checked.field.minimal_polynomial(base));
    object["base"]["polynomial"] = json!(checked.algebraic_base().map(minimal));
    if let Base::Transcendental(base) = &checked.base.value {
        object["base"]["transcendental"] = json!({
            "constant": base.constant.name(),
            "numerator": base.numerator.to_string(),
            "denominator": base.denominator.to_string(),
        });
    }
    let built_in = checked
        .operators
        .iter()
        .filter(|(_, operator)| operator.role == Role::BuiltIn);
    for (id, operator) in built_in {
        object[&*operator.keyword] = operation(system, properties, bounds, id);
    }
    add_normalisation(&mut object["divide"], system, OperatorId::DIVIDE);
    object["sqrt"]["radicand"] = json!(radicand(system, OperatorId::SQUARE_ROOT));
    object["operators"] = json!({});
    for (id, declaration) in operators::declared(system) {
        let own = &mut object["operators"][&declaration.name.value];
        *own = operation(system, properties, bounds, id);
        operators::describe(own, system, id, declaration);
    }
    object
}

/// The fields that only a quotient has.
pub fn add_normalisation(object: &mut Value, system: &System, id: OperatorId) {
    let found = system.derivation().normalisation_of(id);
    object["d_min"] = json!(found.map(Normalisation::d_min));
    object["normalisation"] = json!(found.map(|found| normalisation(system, found)));
}

fn witness(system: &System, witness: &Witness) -> Value {
    let kind = match witness.shape {
        Shape::Interval(_) => "interval",
        Shape::Parallelogram(_) => "parallelogram",
        Shape::Cells { .. } => "table",
    };
    let vertices = witness.vertices(system.geometry());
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

pub fn select(system: &System, id: OperatorId) -> Option<Value> {
    let outcome = system.derivation().operation(id);
    outcome.ok().map(|proof| {
        let (name, size) = match &proof.selector {
            Selector::Table(table) => ("table", Some(table.cells.len())),
            Selector::Thresholds(_) => ("thresholds", None),
            Selector::Exact => ("exact", None),
            Selector::Transducer => {
                let size = system.transducer(id).map(|found| found.table.cells.len());
                ("transducer", size)
            }
        };
        json!({ "kind": name, "size": size })
    })
}

fn operation(system: &System, properties: &Properties, bounds: &Bounds, id: OperatorId) -> Value {
    let outcome = system.derivation().operation(id);
    let missing = outcome.err().map(|refusal| {
        let verdict = match refusal.verdict {
            Verdict::Impossible => "impossible",
            // A mistake refuses the whole system, so no report has one.
            Verdict::NotFound | Verdict::Mistake => "not_found",
            Verdict::BeyondLimits => "beyond_limits",
        };
        json!({ "kind": verdict, "cause": refusal.cause, "help": refusal.help })
    });
    let bound = bounds[id].as_ref();
    let witness = bound
        .filter(|bound| !bound.witness.is_empty())
        .map(|bound| {
            let inputs = bound.witness.iter().map(|input| json!(input.words));
            json!({ "inputs": inputs.collect::<Value>() })
        });
    let paper = formulas(properties, id);
    json!({
        "delay": outcome.ok().map(|proof| proof.delay),
        "select": select(system, id),
        "missing": missing,
        "general_formulas": paper.map(|p| json!({ "delay": p.delay, "precision": p.precision })),
        "lower_bound": bound.map(|bound| bound.delay),
        "witness": witness,
    })
}

fn normalisation(system: &System, normalisation: &Normalisation) -> Value {
    let (kind, radius) = match normalisation {
        Normalisation::Derived(_) => ("derived", None),
        Normalisation::Written(_) => ("written", None),
        Normalisation::Value { radius, .. } => ("value", Some(radius)),
    };
    let spare_rules = normalisation.spare_rules();
    let automaton = normalisation.preprocessing().map(|found| &found.automaton);
    let rules = report::rules(system.checked(), system.geometry(), normalisation);
    let rules = rules
        .iter()
        .map(|rule| json!({ "from": rule.from, "to": rule.to }));
    json!({
        "kind": kind,
        "window": automaton.map(|automaton| automaton.window),
        "states": automaton.map(|automaton| automaton.states),
        "radius": radius,
        "spare_rules": spare_rules.map(|rules| json!({ "d_min": rules.d_min })),
        "rules": rules.collect::<Value>(),
    })
}

/// How a root's radicand is normalised, with the bounds that its Select is proved for.
pub fn radicand(system: &System, id: OperatorId) -> Option<Value> {
    let Increment::Root(radicand) = system.derivation().operation(id).ok()?.increment else {
        return None;
    };
    Some(json!({
        "radius": radicand.radius,
        "x_min": radicand.x_min,
        "least_root": radicand.least_root,
        "largest_first": radicand.largest_first,
    }))
}
