//! What `--tables` adds to the JSON: all that is needed to check the proofs elsewhere.

use numsys_algebra::{Element, Field, IBig};
use numsys_compiler::outward::Ball;
use numsys_compiler::preprocessing::Preprocessing;
use numsys_compiler::report::Shape;
use numsys_compiler::select::{Cell, SelectTable, Selector};
use numsys_compiler::{Increment, Proof};
use numsys_plan::{OperatorId, Role};
use serde_json::{Value, json};

use super::{Properties, operators};
use crate::System;
use crate::system::Ratio;

pub fn add(object: &mut Value, system: &System, properties: &Properties) {
    let (checked, derivation) = (system.checked(), system.derivation());
    object["field"] = field(&checked.field);
    object["field"]["tau"] = point(derivation.geometry.tau);
    object["coefficient_field"] = field(checked.scope.field());
    object["base"]["exact"] = json!(checked.algebraic_base().map(exact));
    for (index, digit) in checked.digits.iter().enumerate() {
        object["alphabet"][index]["exact"] = exact(&digit.value);
    }
    if let Some(Shape::Cells {
        table: cells,
        increment,
    }) = properties.witness.as_ref().map(|w| &w.shape)
    {
        object["ol_witness"]["increment"] = json!(increment);
        object["ol_witness"]["table"] = table(cells);
    }
    let built_in = checked
        .operators
        .iter()
        .filter(|(_, operator)| operator.role == Role::BuiltIn);
    for (id, operator) in built_in {
        add_operation(&mut object[&*operator.keyword], system, id);
    }
    for (id, declaration) in operators::declared(system) {
        let own = &mut object["operators"][&declaration.name.value];
        operators::add_tables(own, system, id, declaration);
    }
}

/// A number field, by its generator θ.
fn field(field: &Field) -> Value {
    json!({
        "polynomial": integers(field.polynomial()),
        "theta": point(Ball::of(field, &field.generator())),
    })
}

/// The data of a fused operation's Select, and in a quotient those of its divisor.
pub fn add_operation(operation: &mut Value, system: &System, id: OperatorId) {
    let Ok(proof) = system.derivation().operation(id) else {
        return;
    };
    let name = operation["select"]["kind"]
        .as_str()
        .unwrap_or_default()
        .to_owned();
    operation["select"][name] = json!(selector(system, id, proof));
    if let Increment::Quotient { least_divisor, .. } = proof.increment {
        operation["least_divisor"] = json!(least_divisor);
    }
    if let Some(radicand) = super::json::radicand(system, id) {
        operation["radicand"] = radicand;
    }
    if let Some(normalisation) = system.derivation().normalisation_of(id) {
        let object = &mut operation["normalisation"];
        match (normalisation.spare_rules(), normalisation.preprocessing()) {
            (Some(spare), _) => object["spare_rules"]["automaton"] = automaton(spare),
            (None, Some(found)) => object["automaton"] = automaton(found),
            (None, None) => {}
        }
    }
}

/// As strings, since they may be of any size.
pub fn integers(integers: &[IBig]) -> Value {
    integers.iter().map(IBig::to_string).collect()
}

pub fn point(point: Ball) -> Value {
    json!({ "re": point.re, "im": point.im })
}

pub fn exact(element: &Element) -> Value {
    json!({
        "numerators": integers(element.numerators()),
        "denominator": element.denominator().to_string(),
    })
}

fn selector(system: &System, id: OperatorId, proof: &Proof) -> Option<Value> {
    Some(match &proof.selector {
        Selector::Table(cells) => table(cells),
        Selector::Thresholds(rule) => json!({
            "form": point(rule.form),
            "offset": rule.offset,
            "tolerance": rule.tolerance,
            "invariant": [rule.invariant.low, rule.invariant.high],
        }),
        Selector::Exact => {
            let Ratio {
                numerator,
                denominator,
            } = system.rounding_offset(id)?;
            json!({ "numerator": numerator.to_string(), "denominator": denominator.to_string() })
        }
        Selector::Transducer => {
            let table = &system.transducer(id)?.table;
            json!({
                "corner": [table.corner.0, table.corner.1],
                "rows": table.cells.chunks(table.columns).collect::<Vec<_>>(),
            })
        }
    })
}

fn table(table: &SelectTable) -> Value {
    let cell = |cell: &Cell| match cell {
        Cell::Unreached => Value::Null,
        Cell::Opening => json!("opening"),
        Cell::Digit(digit) => json!(digit),
    };
    let rows = table.cells.chunks(table.grid.columns);
    json!({
        "exponents": table.grid.exponents,
        "corner": table.grid.corner,
        "tolerance": table.tolerance,
        "rows": rows.map(|row| row.iter().map(cell).collect::<Value>()).collect::<Value>(),
    })
}

fn automaton(preprocessing: &Preprocessing) -> Value {
    let graph = &preprocessing.graph;
    let states = graph.states().map(|state| {
        let next = graph
            .transitions(state)
            .map(|step| match graph[step.target].is_exit {
                true => json!(graph[step.target].word),
                false => json!(step.target.index()),
            });
        json!({ "word": graph[state].word, "next": next.collect::<Value>() })
    });
    states.collect()
}
