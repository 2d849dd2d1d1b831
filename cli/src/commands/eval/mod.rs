//! `numsys eval`: an expression through the on-line operators.

mod decimal;
mod progress;

use clap::builder::RangedU64ValueParser;
use decimal::Decimal;
use progress::Progress;
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::operand::{self, ZeroLimit};
use crate::output::Destination;
use crate::spec::SpecArgs;

const MAX_DIGITS: u64 = 100_000_000;
/// The digits between two looks at the progress line.
const STRIDE: usize = 1 << 12;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// Values, the spec's names and digit strings, as in "(0.3+0.2i) * [0 . 1 w -1] / (2-w)"
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// How many digits to compute
    #[arg(long, value_name = "N", default_value_t = 30)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_DIGITS))]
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
    let compiled = args.spec.one()?;
    let (system, geometry) = (compiled.loaded(), &compiled.derivation.geometry);
    let result = operand::read(&compiled, &system, ("EXPR", &args.expression), &args.limit)?;
    decimal::check_size(geometry, result.exponent)?;

    let mut progress = Progress::new();
    let mut digits = result.stream.digits().map_err(Failure::of_stream)?;
    for strides in 1..=args.digits / STRIDE {
        digits.nth(STRIDE - 1);
        progress.count(strides * STRIDE, args.digits);
    }
    let prefix = result
        .stream
        .prefix(args.digits)
        .map_err(Failure::of_stream)?;
    progress.stage("converting to decimal");
    let decimal = Decimal::new(&system, geometry, &prefix);
    drop(progress);

    args.destination.write(&if args.json {
        // A `Value` for each digit would take far more memory than the rest of the run.
        let indices: Vec<u8> = prefix.digits().map(|digit| digit.0).collect();
        let indices = serde_json::to_string(&indices).map_err(std::io::Error::from)?;
        let rest = json!({
            "exponent": result.exponent,
            "re": decimal.re,
            "im": decimal.im,
            "error_bound": decimal.error,
        });
        format!("{{\"digits\":{indices},{}\n", &rest.to_string()[1..])
    } else {
        let digits = if args.compact {
            format!("{prefix:#}")
        } else {
            prefix.to_string()
        };
        format!(
            "digits  {digits}\nvalue   {}\nerror   at most {}\n",
            decimal.text(),
            decimal.error
        )
    })
}
