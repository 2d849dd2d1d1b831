//! `numsys trace`: the steps of one operator, a row each.

use numsys_interpreter::{ErrorKind, TraceOptions};

use crate::arguments::{self, ZeroLimit};
use crate::failure::{Failure, Outcome};
use crate::operands::Operands;
use crate::output::Destination;
use crate::spec::SpecArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// A built-in operator, or one that the spec declares
    #[arg(value_parser = arguments::OperatorName)]
    op: String,
    #[command(flatten)]
    operands: Operands,
    /// How many digits of the result to give [default: 12, or more for long digit strings]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = arguments::digits(TraceOptions::MAX_DIGITS))]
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

pub fn run(args: &Args) -> Outcome {
    let system = args.spec.compile()?.with_zero_limit(args.limit.zero_limit);
    let mut options = TraceOptions::default();
    options.digits = args.digits;
    options.exact = args.exact;
    options.parallel = args.parallel;
    let operator = arguments::find_operator(&system, &args.op)?;
    let operands = args.operands.sources(operator.signature())?;
    let trace = operator.trace(&operands, &options);
    let trace = trace.map_err(|error| match error.kind() {
        // The counts have been checked, so the parallel engine has no steps for this operator.
        ErrorKind::Argument => Failure::Usage(error.to_string())
            .with_help("trace `mul` or `div`, or leave out `--parallel`"),
        _ => error.into(),
    })?;
    args.destination.write(&trace.to_string())
}
