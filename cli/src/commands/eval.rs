//! `numsys eval`: an expression through the on-line operators.

use std::ops::ControlFlow;

use numsys_interpreter::{Approximation, Source};

use crate::arguments::{self, ZeroLimit};
use crate::failure::Outcome;
use crate::output::Destination;
use crate::progress::ProgressLine;
use crate::spec::SpecArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// Values, the spec's names and digit strings, as in "(0.3+0.2i) * [0 . 1 w -1] / (2-w)"
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// How many digits to compute
    #[arg(long, value_name = "N", default_value_t = 30)]
    #[arg(value_parser = arguments::digits(Approximation::MAX_DIGITS))]
    digits: usize,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Run the digits together, with T for −1, if each is a single character
    #[arg(long, conflicts_with = "json")]
    compact: bool,
    #[command(flatten)]
    limit: ZeroLimit,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(args: &Args) -> Outcome {
    let system = args.spec.compile()?.with_zero_limit(args.limit.zero_limit);
    let stream = system.evaluate(Source::new("EXPR", &args.expression))?;
    let mut line = ProgressLine::new(args.digits);
    let result = stream.approximate_with(args.digits, move |progress| {
        line.show(progress);
        ControlFlow::Continue(())
    })?;
    if args.json {
        return args.destination.write(&(result.json() + "\n"));
    }
    let digits = match args.compact {
        true => format!("{:#}", result.number()),
        false => result.number().to_string(),
    };
    let (value, error) = (result.value(), result.error_bound());
    args.destination.write(&format!(
        "digits  {digits}\nvalue   {value}\nerror   at most {error}\n"
    ))
}
