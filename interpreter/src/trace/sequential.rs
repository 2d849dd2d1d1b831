//! A run of the sequential engine, with the exact residual beside it.

use numsys_algebra::Element;

use super::residual::{ExactResidual, Values};
use super::{Operands, Residual, Run, Step};
use crate::{Complex64, Error, Operator};

/// Pushes until `count` digits have been given.
pub(super) fn run(
    operator: &Operator,
    operands: &mut Operands,
    count: usize,
    writes_exactly: bool,
) -> Result<Run, Error> {
    let (mut running, mut steps, mut given) = (operator.start(), Vec::new(), 0);
    while given < count {
        let read = operands.next_row();
        let digit = running.push(&read)?;
        given += usize::from(digit.is_some());
        steps.push(Step {
            read,
            digit,
            residual: None,
        });
    }

    // The residuals wait until the run has succeeded, since a divisor of 0 takes many steps to fail.
    let system = operator.system().checked();
    let rounded = |element: &Element| {
        let (re, im) = system.field.approximate(element);
        Complex64::new(re, im)
    };
    let shown = |Values { residual, divisor }| {
        let value = rounded(&residual);
        Residual::Sequential {
            value,
            point: divisor.map_or(value, |divisor: Element| value / rounded(&divisor)),
            exact: writes_exactly.then(|| system.show(&residual)),
        }
    };
    if let Some(base) = system.algebraic_base() {
        let mut exact = ExactResidual::new(operator, base);
        for step in &mut steps {
            step.residual = exact.push(&step.read, step.digit).map(shown);
        }
    }
    Ok(Run {
        steps,
        delay: operator.delay(),
        parallel: None,
        exponent: running.exponent()?,
    })
}
