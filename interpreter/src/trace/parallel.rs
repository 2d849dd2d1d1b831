//! A run of the parallel engine, with the residual as it holds it: a head and a string of digits.

use numsys::__private::DigitIndex;
use numsys::__private::parallel::{self, Loaded};
use numsys::parallel::{Divider, Multiplier};
use numsys_compiler::parallel::ParallelDerivation;
use numsys_plan::Text;

use super::{Operands, ParallelLayout, Residual, Run, Step};
use crate::running::check_zero_limit;
use crate::{Digit, Error, ErrorKind, Operator};

/// The parallel operations that take steps.
enum Engine {
    Product(Multiplier<Loaded>),
    Quotient(Divider<Loaded>),
}

/// Searches for the operation, which must have steps to show.
pub(super) fn derive(operator: &Operator) -> Result<ParallelDerivation, Error> {
    if operator.signature().is_declared() {
        let message = "the parallel engine does not run the operators that a spec declares";
        return Err(Error::new(ErrorKind::Argument, message));
    }
    if operator.id == numsys_plan::OperatorId::SQUARE_ROOT {
        let message = "the parallel engine has no square root";
        return Err(Error::new(ErrorKind::Argument, message));
    }
    if operator.equation().is_linear() {
        let message =
            "a carry-free sum takes one pass, so the parallel engine has no steps to show";
        return Err(Error::new(ErrorKind::Argument, message));
    }
    let system = operator.system();
    let derivation = system.parallel()?.operation(operator.id);
    derivation.map_err(|refusal| system.unavailable([refusal]))
}

/// Pushes until as many digits have been given as `count` asks for at the engine's delay.
pub(super) fn run(
    operator: &Operator,
    derivation: &ParallelDerivation,
    operands: &mut Operands,
    count: impl Fn(usize) -> usize,
) -> Result<Run, Error> {
    let operation = derivation.plan.operation(operator.equation()).ok();
    let selection = operation.and_then(|operation| operation.selection());
    let selection = selection.expect("`derive` found an operation that selects digits");
    let (delay, precision) = (selection.delay, selection.head.precision);

    let loaded = Loaded::new(derivation.plan.clone());
    let engine = match operator.equation().divisor() {
        Some(_) => loaded.divider().map(Engine::Quotient),
        None => loaded.multiplier().map(Engine::Product),
    };
    let mut engine =
        engine.map_err(|reason: &Text| Error::new(ErrorKind::Unavailable, &**reason))?;

    let (mut steps, mut given, mut exponent) = (Vec::new(), 0, delay as i64);
    while given < count(delay) {
        let read = operands.next_row();
        let [x, y] = [read[0], read[1]].map(|digit| DigitIndex(digit.0));
        let (digit, residual) = match &mut engine {
            Engine::Product(multiplier) => (
                Some(multiplier.push(x, y)),
                Some(Loaded::product_residual(multiplier)),
            ),
            Engine::Quotient(divider) => {
                let digit = divider.push(x, y);
                match divider.exponent() {
                    Some(known) => exponent = known,
                    None => {
                        check_zero_limit(operator.system(), || divider.status(), steps.len() + 1)?
                    }
                }
                (digit, digit.and(Loaded::quotient_residual(divider)))
            }
        };
        given += usize::from(digit.is_some());
        steps.push(Step {
            read,
            stages: Vec::new(),
            digit: digit.map(|digit| Digit(digit.0)),
            residual: residual.map(|residual| shown(operator, derivation, residual, precision)),
        });
    }
    let widths = derivation
        .plan
        .inner
        .iter()
        .map(|text| text.chars().count());
    Ok(Run {
        steps,
        delay,
        parallel: Some(ParallelLayout {
            precision,
            digit_width: widths.max().unwrap_or(0),
        }),
        exponent,
    })
}

/// The tail runs from position L + 1 to its last digit that is not 0.
fn shown(
    operator: &Operator,
    derivation: &ParallelDerivation,
    residual: &parallel::Residual,
    precision: usize,
) -> Residual {
    let (system, first) = (operator.system().checked(), precision as isize + 1);
    let positions = first..residual.tail.end().max(first + 1);
    let text =
        |position| derivation.plan.inner[usize::from(residual.tail.at(position))].to_string();
    Residual::Parallel {
        head: system.show(&derivation.head_value(system, &residual.head)),
        tail: positions.map(text).collect(),
    }
}
