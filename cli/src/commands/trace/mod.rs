//! `numsys trace`: the steps of one operator, a row each.
//!
//! The digits are the engine's. The residual is the exact one, of which the engine has an estimate.

mod parallel;
mod residual;

use clap::builder::RangedU64ValueParser;
use numsys::__private::Loaded;
use numsys::Complex64;
use numsys_algebra::Element;
use residual::Residual;

use crate::failure::{Failure, Outcome};
use crate::operand::{self, Operand, ZeroLimit};
use crate::operator::{Operator, Running};
use crate::output::Destination;
use crate::spec::{Compiled, SpecArgs};
use crate::text::{right_columns, short_complex};

const MAX_DIGITS: usize = 2000;
/// The digits of the result, unless the operands are long or a number is asked for.
const DEFAULT_DIGITS: usize = 12;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// The operator
    #[arg(value_enum, ignore_case = true)]
    op: Operator,
    /// A digit string such as "[0 . 1 -1]", or any other expression of `eval`
    #[arg(allow_hyphen_values = true)]
    x: String,
    /// Likewise
    #[arg(allow_hyphen_values = true)]
    y: String,
    /// How many digits of the result to give [default: 12, or more for long digit strings]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_DIGITS as u64))]
    digits: Option<usize>,
    /// Show the residual exactly, in the spec's names
    #[arg(long)]
    exact: bool,
    /// Run the parallel engine, and show its residual as an exact head and a string of digits
    #[arg(long)]
    parallel: bool,
    #[command(flatten)]
    limit: ZeroLimit,
    #[command(flatten)]
    destination: Destination,
}

/// The operands as the operator reads them: X = β^e × 0.x₁x₂…, and likewise Y.
struct Inputs {
    digits: [Box<dyn Iterator<Item = u8>>; 2],
    exponents: [i64; 2],
}

/// One push, with the digit that it gave.
struct Step {
    pair: [u8; 2],
    digit: Option<u8>,
}

pub fn run(args: &Args) -> Outcome {
    let compiled = args.spec.one()?;
    if args.parallel {
        return parallel::run(args, &compiled);
    }
    let (system, delay) = (compiled.loaded(), compiled.proof(args.op.kind())?.delay);
    let mut inputs = inputs(args, &compiled, &system)?;
    let written =
        [&args.x, &args.y].map(|text| system.parse_number(text).map_or(0, |n| n.digits().len()));
    let longest = (written[0].max(written[1]) + delay).clamp(DEFAULT_DIGITS, MAX_DIGITS);

    let (mut running, mut steps) = (Running::new(&compiled, args.op)?, Vec::new());
    let mut missing = args.digits.unwrap_or(longest);
    while missing > 0 {
        let pair = inputs
            .digits
            .each_mut()
            .map(|digits| digits.next().unwrap_or(compiled.system.zero));
        let digit = running.push(pair);
        missing -= usize::from(digit.is_some());
        steps.push(Step { pair, digit });
        if running.exponent().is_none() {
            args.limit
                .check(steps.len(), || running.stalled(steps.len()))?;
        }
    }
    let exponent = running.exponent().unwrap_or_default();
    let table = table(args, &compiled, &steps, exponent);
    let summary = summary(args.op, &system, &steps, inputs.exponents, exponent)?;
    args.destination.write(&format!("{table}\n{summary}"))
}

/// The terms of a sum are brought to one exponent, by zeros before the smaller.
fn inputs(args: &Args, compiled: &Compiled, system: &Loaded) -> Outcome<Inputs> {
    let read = |name, text| operand::read(compiled, system, (name, text), &args.limit);
    let [x, y] = [read("X", &args.x)?, read("Y", &args.y)?];
    let exponents = match args.op {
        Operator::Mul | Operator::Div => [x.exponent, y.exponent],
        Operator::Add | Operator::Sub => [x.exponent.max(y.exponent); 2],
    };
    let digits = |operand: Operand, exponent: i64| -> Outcome<Box<dyn Iterator<Item = u8>>> {
        let zeros = usize::try_from(exponent.abs_diff(operand.exponent)).unwrap_or(usize::MAX);
        let own = operand.stream.digits().map_err(Failure::of_stream)?;
        let zeros = std::iter::repeat_n(compiled.system.zero, zeros);
        Ok(Box::new(zeros.chain(own.map(|digit| digit.0))))
    };
    Ok(Inputs {
        digits: [digits(x, exponents[0])?, digits(y, exponents[1])?],
        exponents,
    })
}

fn table(args: &Args, compiled: &Compiled, steps: &[Step], exponent: i64) -> String {
    let (system, kind) = (&compiled.system, args.op.kind());
    let delay = compiled
        .derivation
        .operation(kind)
        .map_or(0, |proof| proof.delay);
    let (names, heading): (&[&str], _) = match args.op {
        Operator::Div => (
            &["k", "n", "d", "W", "W/D", "q"],
            format!(
                "δ = {delay}, and the divisor is shifted by {}",
                exponent - delay as i64
            ),
        ),
        _ => (&["k", "x", "y", "W", "p"], format!("δ = {delay}")),
    };
    let text = |digit: u8| system.digits[usize::from(digit)].text.clone();
    let value = |element: &Element| {
        let (re, im) = system.field.approximate(element);
        Complex64::new(re, im)
    };
    let fixed = |value: Complex64| {
        let [re, im] =
            [value.re, value.im].map(|part| format!("{part:.6}").replace("-0.000000", "0.000000"));
        match (compiled.derivation.geometry.complex, im.strip_prefix('-')) {
            (false, _) => re,
            (true, Some(im)) => format!("{re} - {im}i"),
            (true, None) => format!("{re} + {im}i"),
        }
    };

    let mut rows = vec![names.iter().map(|&name| name.to_owned()).collect()];
    let mut residual = Residual::new(system, args.op, delay, exponent);
    for (k, &Step { pair, digit }) in (1..).zip(steps) {
        let mut row = vec![usize::to_string(&k), text(pair[0]), text(pair[1])];
        if let Some((digit, (w, divisor))) = digit.zip(residual.push(pair, digit)) {
            row.push(if args.exact {
                system.show(&w)
            } else {
                fixed(value(&w))
            });
            row.extend(divisor.map(|divisor| fixed(value(&w) / value(&divisor))));
            row.push(text(digit));
        }
        rows.push(row);
    }
    format!(
        "{}: {}, {heading}\n\n{}",
        system.name.value,
        &*numsys_plan::BUILT_IN[kind].noun,
        right_columns(&rows)
    )
}

/// The operands as far as they were read, and the result.
fn summary(
    operator: Operator,
    system: &Loaded,
    steps: &[Step],
    [x, y]: [i64; 2],
    exponent: i64,
) -> Outcome<String> {
    let (name, scale) = match operator {
        Operator::Mul => ("X * Y", x.checked_add(y)),
        Operator::Div => ("X / Y", x.checked_sub(y)),
        Operator::Add => ("X + Y", Some(x)),
        Operator::Sub => ("X - Y", Some(x)),
    };
    let exponent = scale.and_then(|scale| scale.checked_add(exponent));
    let exponent = exponent.ok_or_else(|| Failure::of_stream(numsys::Error::ExponentOverflow))?;
    let operand = |k: usize| steps.iter().map(|step| step.pair[k]).collect();
    let result = steps.iter().filter_map(|step| step.digit).collect();
    let lines = [
        ("X", operand(0), x),
        ("Y", operand(1), y),
        (name, result, exponent),
    ];
    let lines = lines.map(|(name, digits, exponent)| {
        let number = system.number(digits, exponent);
        let Complex64 { re, im } = number.to_complex();
        format!("{name:5}  {number} = {}\n", short_complex(re, im))
    });
    Ok(lines.concat())
}
