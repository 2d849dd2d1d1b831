//! `numsys expand`: what the macro generates, formatted.

use numsys_interpreter::RustOptions;

use crate::failure::Outcome;
use crate::output::Destination;
use crate::spec::SpecArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// Add the parallel engine, as `numsys!(…, parallel)` does
    #[arg(long)]
    parallel: bool,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(args: &Args) -> Outcome {
    let mut options = RustOptions::default();
    options.parallel = args.parallel;
    args.destination.write(&args.spec.read()?.rust(&options)?)
}
