//! `numsys check`: what the compiler found, as text or as JSON.

mod json;
mod text;

use crate::failure::Outcome;
use crate::output::Destination;
use crate::spec::{Compiled, SpecArgs};

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// Print one JSON object for each system, a line each
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(args: &Args) -> Outcome {
    let mut reports = Vec::new();
    for compiled in args.spec.all()? {
        reports.push(report(args, &compiled)?);
    }
    args.destination
        .write(&reports.join(if args.json { "" } else { "\n" }))
}

/// One system's report, with its final newline.
fn report(args: &Args, compiled: &Compiled) -> Outcome<String> {
    if args.json {
        let object = json::object(compiled);
        return Ok(format!("{object}\n"));
    }
    let text = text::report(compiled);
    Ok(text)
}
