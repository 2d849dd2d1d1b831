//! What an operator makes of its operands, as text such as `X * Y + Z`.

use numsys_plan::{Equation, OperatorId, Polynomial, Sign, Term, Wire};
use numsys_spec::System;

use crate::text::printable;

/// The result of the operator `id`, whose operands have these `names`.
pub(crate) fn of_operator(system: &System, id: OperatorId, names: &[String]) -> String {
    match &system.operators[id].equation {
        Equation::Polynomial(polynomial) => of_polynomial(system, polynomial, names),
        Equation::Quotient { numerator, divisor } => {
            let (numerator, divisor) = (of_polynomial(system, numerator, names), &names[divisor.0]);
            match divisor.contains(' ') {
                true => format!("{} / ({divisor})", as_factor(&numerator)),
                false => format!("{} / {divisor}", as_factor(&numerator)),
            }
        }
        Equation::Root => format!("sqrt({})", names[0]),
        Equation::Graph(graph) => {
            let mut results: Vec<String> = Vec::new();
            for stage in graph.stages.iter() {
                let operands = stage.operands.iter().map(|wire| match *wire {
                    Wire::Operand(operand) => names[operand.0].clone(),
                    Wire::Stage(index) => results[index].clone(),
                });
                results.push(of_operator(
                    system,
                    stage.operator,
                    &Vec::from_iter(operands),
                ));
            }
            results.pop().expect("a graph has a stage")
        }
    }
}

fn of_polynomial(system: &System, polynomial: &Polynomial, names: &[String]) -> String {
    let mut text = String::new();
    for term in polynomial.terms.iter() {
        let Term {
            sign,
            coefficient,
            factors,
        } = term;
        text += match (sign, text.is_empty()) {
            (Sign::Plus, true) => "",
            (Sign::Minus, true) => "-",
            (Sign::Plus, false) => " + ",
            (Sign::Minus, false) => " - ",
        };
        let coefficient = coefficient.map(|id| printable(&system.coefficients[id.0].text));
        let factors = factors.iter().map(|operand| names[operand.0].clone());
        let parts = Vec::from_iter(coefficient.into_iter().chain(factors));
        text += &match &parts[..] {
            [] => "1".to_owned(),
            [only] if polynomial.terms.len() == 1 && *sign == Sign::Plus => only.clone(),
            _ => Vec::from_iter(parts.iter().map(|part| as_factor(part))).join(" * "),
        };
    }
    text
}

/// `text`, in parentheses if it may be a sum.
fn as_factor(text: &str) -> String {
    match text.contains(['+', '-']) {
        true => format!("({text})"),
        false => text.to_owned(),
    }
}
