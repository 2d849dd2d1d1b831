//! `numsys verilog`: the parallel engine as hardware.

use numsys_interpreter::VerilogOptions;

use crate::arguments;
use crate::failure::Outcome;
use crate::output::Destination;
use crate::spec::SpecArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// The operator
    #[arg(long, value_name = "OP", value_parser = arguments::operator(), ignore_case = true)]
    op: String,
    /// The digits of the result, from 1 to 1024
    #[arg(long, value_name = "N", value_parser = length, allow_negative_numbers = true)]
    digits: usize,
    /// Add a self-checking bench, with vectors from the Rust engine
    #[arg(long)]
    testbench: bool,
    #[command(flatten)]
    destination: Destination,
}

fn length(text: &str) -> Result<usize, String> {
    let (most, digits) = (VerilogOptions::MAX_DIGITS, text.trim().parse().ok());
    let digits = digits.filter(|digits| (1..=most).contains(digits));
    digits.ok_or_else(|| format!("a unit has from 1 to {most} digits"))
}

pub fn run(args: &Args) -> Outcome {
    let mut options = VerilogOptions::new(args.digits);
    options.testbench = args.testbench;
    args.destination
        .write(&args.spec.compile()?.verilog(&args.op, &options)?)
}
