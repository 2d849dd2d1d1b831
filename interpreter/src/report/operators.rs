//! The operators that a spec declares, in the report: what each computes, and in which stages.

use numsys_algebra::Element;
use numsys_compiler::outward::Ball;
use numsys_plan::{Engine, Equation, Input, OperandId, OperatorId, Role, Sign, Stage, Term, Wire};
use numsys_spec::{Body, Declaration, Monomial};
use serde_json::{Value, json};

use super::{json, tables};
use crate::System;
use crate::operator::formula::{Formula, stage_name, wire_names};
use crate::text::{columns, counted, shortened};

/// The stages of one operator that the text lists.
const SHOWN_STAGES: usize = 12;

/// Each declared operator, with its statement.
pub fn declared(system: &System) -> impl Iterator<Item = (OperatorId, &Declaration)> {
    let checked = system.checked();
    let operators = checked.operators.iter();
    let operators = operators.filter(|(_, operator)| operator.role == Role::Declared);
    operators.filter_map(|(id, _)| Some((id, checked.declaration(id)?)))
}

fn delay(system: &System, id: OperatorId) -> Option<usize> {
    Some(system.derivation().operation(id).ok()?.delay)
}

fn chain_delay(system: &System, id: OperatorId) -> Option<usize> {
    system.derivation().chain_delay(system.checked(), id)
}

/// The table of their delays beside those of the chains of built-in operators, or nothing.
pub fn text(system: &System) -> String {
    let (checked, mut rows) = (system.checked(), Vec::new());
    let shown = |delay: Option<usize>| delay.map_or("-".to_owned(), |delay| delay.to_string());
    for (id, declaration) in declared(system) {
        let operator = &checked.operators[id];
        let stages = operator
            .equation
            .graph()
            .map_or(&[][..], |graph| &graph.stages);
        let how = match stages.len() {
            0 | 1 => "fused".to_owned(),
            count => format!("in {count} stages"),
        };
        let (name, body) = (&declaration.name.value, shortened(&declaration.text));
        let delays = [delay(system, id), chain_delay(system, id)].map(shown);
        rows.push(
            [
                vec![name.clone()],
                delays.to_vec(),
                vec![format!("{body}, {how}")],
            ]
            .concat(),
        );
        for (index, stage) in stages
            .iter()
            .enumerate()
            .take(SHOWN_STAGES)
            .filter(|_| stages.len() > 1)
        {
            let formula = Formula {
                names: &wire_names(operator, stage),
                coefficients: &checked.coefficients,
            };
            let formula = formula.of(&checked.operators[stage.operator].equation);
            let (name, delay) = (
                format!("  {}", stage_name(index)),
                delay(system, stage.operator),
            );
            rows.push(vec![name, shown(delay), String::new(), shortened(&formula)]);
        }
        if let left @ 1.. = stages.len().saturating_sub(SHOWN_STAGES) {
            let more = format!("and {}", counted(left, "more stage"));
            rows.push(vec!["  …".to_owned(), String::new(), String::new(), more]);
        }
    }
    if rows.is_empty() {
        return String::new();
    }
    rows.insert(
        0,
        ["declared", "delay", "chain", "body"]
            .map(String::from)
            .to_vec(),
    );
    columns(&rows) + "(a chain computes the same body with the built-in operators)\n"
}

/// What a declared operator has in the JSON, beside the fields of a built-in one.
pub fn describe(object: &mut Value, system: &System, id: OperatorId, declaration: &Declaration) {
    object["operands"] = json!(declaration.operands);
    object["body"] = json!(declaration.text);
    object["fused"] = json!(system.stages(id).len() == 1);
    object["chain_delay"] = json!(chain_delay(system, id));
}

/// What `--tables` adds: the body multiplied out, and each stage with its Select.
pub fn add_tables(object: &mut Value, system: &System, id: OperatorId, declaration: &Declaration) {
    let sum = |terms: &[Monomial]| -> Value {
        let term = |term: &Monomial| {
            let factors = term
                .factors
                .iter()
                .map(|&operand| wire(Wire::Operand(operand)));
            json!({ "coefficient": coefficient(system, &term.coefficient), "factors": factors.collect::<Value>() })
        };
        terms.iter().map(term).collect()
    };
    let (kind, terms, divisor) = match &declaration.body.value {
        Body::Polynomial(terms) => ("polynomial", terms, None),
        Body::Quotient { numerator, divisor } => ("quotient", numerator, Some(divisor)),
        Body::Root(terms) => ("root", terms, None),
    };
    object["expanded"] =
        json!({ "kind": kind, "terms": sum(terms), "divisor": divisor.map(|terms| sum(terms)) });
    let Ok(operation) = system.derivation().plan.operation(id) else {
        object["stages"] = Value::Null;
        return;
    };
    let lines = match &operation.engine {
        Engine::Graph(lines) => Some(lines),
        _ => None,
    };
    let stage = |(index, stage): (usize, &Stage)| {
        self::stage(
            system,
            stage,
            lines.map_or(&[], |lines| &lines.lengths[index]),
        )
    };
    let stages = Vec::from_iter(system.stages(id).iter().enumerate().map(stage));
    object["select"] = stages[stages.len() - 1]["select"].clone();
    object["stages"] = stages.into();
    object["added_exponent"] = json!(lines.map_or(0, |lines| lines.exponent));
}

/// `lags` has the length of the delay line before each input, or is empty if there is none.
fn stage(system: &System, stage: &Stage, lags: &[usize]) -> Value {
    let (checked, id) = (system.checked(), stage.operator);
    let equation = &checked.operators[id].equation;
    let mut term_lags = vec![0; equation.polynomial().terms.len()];
    for (input, lag) in equation.inputs().zip(lags) {
        if let Input::Factor { term, .. } | Input::Constant { term } = input {
            term_lags[term] += lag;
        }
    }
    let source = |&OperandId(place): &OperandId| wire(stage.operands[place]);
    let term = |(term, lag): (&Term, usize)| {
        let size = term
            .coefficient
            .map(|id| checked.coefficients[id.0].value.clone());
        let size = size.unwrap_or_else(|| checked.scope.field().one());
        let value = if term.sign == Sign::Minus {
            -&size
        } else {
            size
        };
        let factors: Value = term.factors.iter().map(source).collect();
        json!({ "coefficient": coefficient(system, &value), "factors": factors, "lag": lag })
    };
    let terms = equation.polynomial().terms.iter().zip(term_lags).map(term);
    let mut object = json!({
        "kind": match equation {
            Equation::Quotient { .. } => "quotient",
            Equation::Root => "root",
            _ => "polynomial",
        },
        "terms": terms.collect::<Value>(),
        "divisor": equation.divisor().as_ref().map(source),
        "delay": delay(system, id),
        "select": json::select(system, id),
    });
    if equation.divisor().is_some() {
        json::add_normalisation(&mut object, system, id);
    }
    tables::add_operation(&mut object, system, id);
    object
}

fn wire(wire: Wire) -> Value {
    match wire {
        Wire::Operand(OperandId(place)) => json!({ "operand": place }),
        Wire::Stage(index) => json!({ "stage": index }),
    }
}

/// A point with its text, and its exact value in the field of the spec's values.
fn coefficient(system: &System, value: &Element) -> Value {
    let checked = system.checked();
    let mut object = tables::point(Ball::of(checked.scope.field(), value));
    object["text"] = json!(checked.show_with_coefficients(value));
    object["exact"] = tables::exact(value);
    object
}
