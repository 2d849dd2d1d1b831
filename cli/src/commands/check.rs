//! `numsys check`: what the compiler found, as text or as JSON.

use numsys_interpreter::ReportOptions;

use crate::failure::Outcome;
use crate::output::Destination;
use crate::spec::SpecArgs;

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
    let mut options = ReportOptions::default();
    options.parallel = args.parallel;
    options.tables = args.tables;
    options.all_rules = args.all_rules;
    options.all_rules_name = Some("--all-rules".to_owned());
    let mut reports = Vec::new();
    for system in args.spec.read()?.compile_on_line()? {
        let report = system.report(&options)?;
        reports.push(if args.json {
            report.json() + "\n"
        } else {
            report.text()
        });
    }
    args.destination
        .write(&reports.join(if args.json { "" } else { "\n" }))
}
