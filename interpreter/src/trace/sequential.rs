//! A run of the sequential engine, with the exact residual beside it.

use numsys_algebra::Element;

use super::residual::{ExactResidual, Values};
use super::{Operands, Residual, Run, Step, root};
use crate::{Complex64, Error, Operator, Running};

/// Pushes until `count` digits have been given.
pub(super) fn run(
    operator: &Operator,
    operands: &mut Operands,
    count: usize,
    writes_exactly: bool,
) -> Result<Run, Error> {
    let wiring = operands.wiring.clone();
    let (last, earlier) = (wiring.last(), &wiring.units[..wiring.units.len() - 1]);
    let mut engines: Vec<Running> = earlier.iter().map(|unit| unit.operator.start()).collect();
    // A scale that does not fit is an error later, whichever root is taken.
    let mut running = last.operator.start_scaled(wiring.scale as i64);
    let (mut steps, mut given) = (Vec::new(), 0);
    while given < count {
        let now = steps.len();
        steps.push(Step {
            read: operands.next_row(),
            stages: Vec::new(),
            digit: None,
            residual: None,
        });
        for (unit, engine) in earlier.iter().zip(&mut engines) {
            let digit = engine.push_inputs(&unit.inputs(&steps))?;
            steps[now]
                .stages
                .push(digit.expect("only the last stage waits"));
        }
        steps[now].digit = running.push_inputs(&last.inputs(&steps))?;
        given += usize::from(steps[now].digit.is_some());
    }

    // The residuals wait until the run has succeeded, since a divisor of 0 takes many steps to fail.
    let system = operator.system().checked();
    let rounded = |element: &Element| {
        let (re, im) = system.scope.field().approximate(element);
        Complex64::new(re, im)
    };
    let digits = Vec::from_iter(steps.iter().filter_map(|step| step.digit));
    let destination = match operator.is_root() {
        true => root::destination(operator.system(), &running, &digits, last.operator.delay())?,
        false => Complex64::ZERO,
    };
    let mut power = Complex64::ONE;
    let mut shown = |Values {
                         residual,
                         divisor,
                         of_root,
                     }| {
        let value = rounded(&residual);
        power *= operator.system().base();
        Residual::Sequential {
            value,
            point: match (divisor, of_root) {
                (Some(divisor), _) => value / rounded(&divisor),
                (_, Some(parts)) => {
                    root::point(value, parts.each_ref().map(rounded), power, destination)
                }
                (None, None) => value,
            },
            exact: writes_exactly.then(|| system.show_with_coefficients(&residual)),
        }
    };
    let mut exact = ExactResidual::new(&last.operator, steps.len());
    for now in 0..steps.len() {
        let inputs = last.inputs(&steps[..=now]);
        steps[now].residual = exact.push(inputs, steps[now].digit).map(&mut shown);
    }
    Ok(Run {
        steps,
        delay: operator.delay(),
        parallel: None,
        exponent: running.exponent()?,
    })
}
