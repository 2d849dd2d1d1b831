//! A trace, as the page steps through it.

use numsys_interpreter::{Complex64, Error, Operator, PlotOptions, Residual, Source, TraceOptions};
use serde_json::{Value, json};

pub fn steps(operator: &Operator, operands: &[String], digits: usize) -> Result<Value, Error> {
    let system = operator.system();
    let names = operator.signature().operands().into_iter();
    let sources: Vec<_> = names
        .zip(operands)
        .map(|(name, text)| Source::new(name, text))
        .collect();
    let mut options = TraceOptions::default();
    options.digits = Some(digits);
    let trace = operator.trace(&sources, &options)?;
    let mut untitled = PlotOptions::default();
    untitled.untitled = true;
    let figure = operator.plot_steps(trace.steps(), &untitled);

    let pair = |value: Complex64| [value.re, value.im];
    let (mut steps, mut given) = (Vec::new(), Vec::new());
    for (step, mark) in trace.steps().iter().zip(&figure.marks) {
        given.extend(step.digit);
        let so_far = system.number_of_digits(&given, trace.result().exponent())?;
        let point = match step.residual {
            Some(Residual::Sequential { point, .. }) => Some(pair(point)),
            _ => None,
        };
        steps.push(json!({
            "read": Vec::from_iter(step.read.iter().map(|&digit| system.digit_text(digit))),
            "digit": step.digit.map(|digit| system.digit_text(digit)),
            "point": point,
            "mark": mark.map(|mark| json!({ "residual": mark.residual, "remainder": mark.remainder })),
            "soFar": pair(so_far.to_complex()),
        }));
    }
    // An exponent may be too large for JavaScript's numbers.
    let exponents = trace.operands().iter().map(|x| x.exponent().to_string());
    Ok(json!({
        "svg": figure.svg,
        "delay": trace.delay(),
        "steps": steps,
        "operandExponents": Vec::from_iter(exponents),
        "exponent": trace.result().exponent().to_string(),
    }))
}
