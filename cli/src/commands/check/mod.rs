//! `numsys check`: what the compiler found, as text or as JSON.

mod json;
mod parallel;
mod tables;
mod text;

use numsys_compiler::report::{Parameters, Report};
use numsys_plan::OperatorId;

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
    /// Add the tables and the automaton to the JSON, so that they can be verified elsewhere
    #[arg(long, requires = "json")]
    tables: bool,
    /// List every rule of preprocessing, however many there are
    #[arg(long)]
    all_rules: bool,
    /// Add the carry-free adder, and the parallel engine's pairs of delay and precision
    #[arg(long)]
    parallel: bool,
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
    let report = Report::new(&compiled.system, &compiled.derivation);
    let parallel = args.parallel.then(|| parallel::Findings::new(compiled));
    let parallel = parallel.transpose()?;
    if args.json {
        let mut object = json::object(compiled, &report);
        if args.tables {
            tables::add(&mut object, compiled, &report);
        }
        if let Some(findings) = parallel {
            object["parallel"] = findings.json();
        }
        return Ok(format!("{object}\n"));
    }
    let text = text::report(compiled, &report, args.all_rules);
    Ok(text + &parallel.map(|found| found.text()).unwrap_or_default())
}

/// What the paper's general formulas give. They say nothing of sums.
fn formulas(report: &Report, kind: OperatorId) -> Option<Parameters> {
    match kind {
        OperatorId::MULTIPLY => report.product,
        OperatorId::DIVIDE => report.quotient,
        _ => None,
    }
}
