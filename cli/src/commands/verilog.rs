//! `numsys verilog`: the parallel engine as hardware.

use numsys_verilog::{Length, Operation, Unit};

use crate::failure::{Failure, Outcome};
use crate::operator::Operator;
use crate::output::Destination;
use crate::spec::SpecArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// The operator
    #[arg(long, value_name = "OP", ignore_case = true)]
    op: Operator,
    /// The digits of the result, from 1 to 1024
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    digits: Length,
    /// Add a self-checking bench, with vectors from the Rust engine
    #[arg(long)]
    testbench: bool,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(args: &Args) -> Outcome {
    let compiled = args.spec.one()?;
    let operation = match args.op {
        Operator::Mul => Operation::Multiply,
        Operator::Div => Operation::Divide,
        Operator::Add => Operation::Add,
        Operator::Sub => Operation::Subtract,
    };
    let unit = Unit::new(&compiled.system, &compiled.derivation.geometry, operation)
        .map_err(|error| Failure::at(&compiled.source, &error))?;
    args.destination.write(&match args.testbench {
        true => unit.design_with_bench(args.digits),
        false => unit.design(args.digits),
    })
}
