//! The `numsys` command line. It holds arguments, pipes and exit codes, and `numsys-interpreter`
//! does the rest.

mod arguments;
mod commands;
mod failure;
mod input;
mod operands;
mod output;
mod progress;
mod spec;

use std::process::ExitCode;

use clap::Parser;

/// On-line (most significant digit first) arithmetic in any algebraic base, real or complex, and in π or e.
#[derive(Debug, Parser)]
#[command(name = "numsys", version, after_help = EXIT_STATUS)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const EXIT_STATUS: &str = "Exit status: 0 for success, 1 for bad input, 2 for bad usage.";

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
