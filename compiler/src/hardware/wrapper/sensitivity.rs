//! What the errors of converted operands do to a polynomial.
//!
//! A product moves by |X·Y − X′·Y′| ≤ |X|·|Y − Y′| + |Y′|·|X − X′|. A quotient or a root has no such bound,
//! since its divisor or radicand may be as small as the error.

use numsys_plan::hardware::InputConverter;
use numsys_plan::{Equation, OperandId, OperatorId, Wire};
use numsys_spec::System;

use super::input::largest_modulus;
use crate::driver::Compiled;
use crate::hardware::{Constant, Request};
use crate::outward::{Ball, Interval};

/// A value that is computed twice: from the operands' words, and from their digits.
#[derive(Clone, Copy)]
struct Bounds {
    /// On the modulus of either.
    size: Interval,
    /// On their distance, in units of an operand's last digit.
    error: Interval,
}

/// How far the conversions move the result, whose scale is β^`scale`, in units of its last digit.
pub(super) fn inherited(
    compiled: &Compiled,
    request: Request,
    input: &InputConverter,
    scale: i64,
) -> Option<f64> {
    let (system, d_max) = (&compiled.system, compiled.derivation.geometry.d_max);
    let of_operand = |place: usize| Bounds {
        size: largest_modulus(&input.port).max(d_max).into(),
        error: match request.loaded.contains(&OperandId(place)) {
            true => 0.0.into(),
            false => input.error.into(),
        },
    };
    let count = system.operators[request.operator].operands.len();
    let operands = Vec::from_iter((0..count).map(of_operand));
    let result = of_operator(system, request.operator, &operands)?;
    Some((result.error * Ball::of_base_power(system, -scale).modulus()).high)
}

fn of_operator(system: &System, id: OperatorId, operands: &[Bounds]) -> Option<Bounds> {
    let equation = &system.operators[id].equation;
    if let Some(graph) = equation.graph() {
        let mut results = Vec::new();
        for stage in graph.stages.iter() {
            let sources = Vec::from_iter(stage.operands.iter().map(|wire| match *wire {
                Wire::Operand(operand) => operands[operand.0],
                Wire::Stage(index) => results[index],
            }));
            results.push(of_operator(system, stage.operator, &sources)?);
        }
        return results.pop();
    }
    if equation.divisor().is_some() || *equation == Equation::Root {
        return None;
    }
    let terms = equation.polynomial().terms.iter().map(|term| {
        let constant = Bounds {
            size: Constant::of_term(system, term).ball(system).modulus(),
            error: 0.0.into(),
        };
        let factors = term.factors.iter().map(|factor| operands[factor.0]);
        factors.fold(constant, |x, y| Bounds {
            size: x.size * y.size,
            error: x.size * y.error + y.size * x.error,
        })
    });
    terms.reduce(|x, y| Bounds {
        size: x.size + y.size,
        error: x.error + y.error,
    })
}
