//! `numsys trace --parallel`: the residual as the engine holds it, a head and a string of digits.

use numsys::__private::DigitIndex;
use numsys::__private::parallel::{Loaded, Residual};
use numsys::DividerStatus;
use numsys::parallel::{Divider, Multiplier};
use numsys_algebra::RBig;
use numsys_compiler::parallel::{Adder, Engine, Operation};
use numsys_spec::System;

use super::{Args, DEFAULT_DIGITS, MAX_DIGITS, Step, inputs, summary};
use crate::failure::{Failure, Outcome};
use crate::operator::Operator;
use crate::spec::Compiled;
use crate::text::{counted, right_columns};

enum Running {
    Product(Multiplier<Loaded>),
    Quotient(Divider<Loaded>),
}

pub fn run(args: &Args, compiled: &Compiled) -> Outcome {
    let (operation, names, noun) = match args.op {
        Operator::Mul => (Operation::Multiply, ["k", "x", "y", "p"], "multiplication"),
        Operator::Div => (Operation::Divide, ["k", "n", "d", "q"], "division"),
        Operator::Add | Operator::Sub => {
            let message = "a carry-free sum takes one pass, so `--parallel` has no steps to show";
            return Err(Failure::Usage(message.to_owned())
                .with_help("trace `mul` or `div`, or leave out `--parallel`"));
        }
    };
    let (system, word) = (&compiled.system, compiled.loaded());
    let engine = Adder::new(system, &compiled.derivation.geometry)
        .and_then(|adder| adder.engine_for(operation));
    let engine = engine.map_err(|error| Failure::at(&compiled.source, &error))?;
    let (plan, loaded) = (&engine.plan, Loaded::new(engine.plan.clone()));
    let missing = |reason: &numsys_plan::Text| Failure::input(&**reason);
    let (mut running, delay, precision) = match operation {
        Operation::Multiply => {
            let found = plan.multiply.as_ref().map_err(missing)?;
            (
                Running::Product(loaded.multiplier().map_err(missing)?),
                found.delay,
                found.head.precision,
            )
        }
        Operation::Divide => {
            let found = plan.divide.as_ref().map_err(missing)?;
            (
                Running::Quotient(loaded.divider().map_err(missing)?),
                found.delay,
                found.head.precision,
            )
        }
    };

    let mut inputs = inputs(args, compiled, &word)?;
    let written =
        [&args.x, &args.y].map(|text| word.parse_number(text).map_or(0, |n| n.digits().len()));
    let mut wanted = args
        .digits
        .unwrap_or((written[0].max(written[1]) + delay).clamp(DEFAULT_DIGITS, MAX_DIGITS));
    let text = |digit: u8| system.digits[usize::from(digit)].text.clone();
    let mut rows = vec![
        names
            .iter()
            .chain(&["head"])
            .map(|&name| name.to_owned())
            .collect(),
    ];
    let (mut tails, mut steps, mut exponent) =
        (vec![Some("tail".to_owned())], Vec::new(), delay as i64);
    while wanted > 0 {
        let pair = inputs
            .digits
            .each_mut()
            .map(|digits| digits.next().unwrap_or(system.zero));
        let ([x, y], pushes) = (pair.map(DigitIndex), steps.len() + 1);
        let given = match &mut running {
            Running::Product(multiplier) => Some((
                multiplier.push(x, y).0,
                Loaded::product_residual(multiplier),
            )),
            Running::Quotient(divider) => {
                let digit = divider.push(x, y).map(|digit| digit.0);
                match divider.exponent() {
                    Some(known) => exponent = known,
                    None => args
                        .limit
                        .check(pushes, || stalled(divider.status(), pushes))?,
                }
                digit.zip(Loaded::quotient_residual(divider))
            }
        };
        let mut row = vec![pushes.to_string(), text(pair[0]), text(pair[1])];
        row.extend(
            given
                .iter()
                .flat_map(|(digit, residual)| [text(*digit), head(system, &engine, residual)]),
        );
        rows.push(row);
        tails.push(given.map(|(_, residual)| tail(&engine, residual, precision)));
        wanted -= usize::from(given.is_some());
        steps.push(Step {
            pair,
            digit: given.map(|(digit, _)| digit),
        });
    }

    let mut report = format!(
        "{}: parallel {noun}, δ = {delay}, L = {precision}",
        system.name.value
    );
    if operation == Operation::Divide {
        report += &format!(
            ", and the divisor is shifted by {}",
            exponent - delay as i64
        );
    }
    report += &format!("\nW = β^-{precision} × (head + 0.tail)\n\n");
    for (line, tail) in right_columns(&rows).lines().zip(tails) {
        report += &tail.map_or(format!("{line}\n"), |tail| format!("{line} | {tail}\n"));
    }
    let summary = summary(args.op, &word, &steps, inputs.exponents, exponent)?;
    args.destination.write(&format!("{report}\n{summary}"))
}

fn stalled(status: DividerStatus, pushes: usize) -> String {
    let state = if status == DividerStatus::ZeroDivisor {
        "still 0"
    } else {
        "not yet bounded away from 0"
    };
    format!("the divisor is {state} after {}", counted(pushes, "digit"))
}

/// The exact value of a head, in the spec's names.
fn head(system: &System, engine: &Engine, residual: &Residual) -> String {
    let terms = engine.basis.iter().zip(&residual.head);
    let terms = terms.map(|(member, &coordinate)| member.scale(&RBig::from(coordinate)));
    system.show(&terms.fold(system.field.zero(), |sum, term| &sum + &term))
}

/// The digits from position L + 1 to the last that is not 0, each as wide as the widest.
fn tail(engine: &Engine, residual: &Residual, precision: usize) -> String {
    let (texts, first) = (&engine.plan.inner, precision as isize + 1);
    let width = texts
        .iter()
        .map(|text| text.chars().count())
        .max()
        .unwrap_or(0);
    let digits =
        (first..residual.tail.end().max(first + 1)).map(|position| residual.tail.at(position));
    let digits: Vec<_> = digits
        .map(|digit| format!("{:>width$}", texts[usize::from(digit)]))
        .collect();
    digits.join(" ")
}
