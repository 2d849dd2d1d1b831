//! The subcommands. Each has its `Args`, and a `run` that takes them.

mod check;
mod completions;
mod expand;
mod list;
mod plot;

use crate::failure::Outcome;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Derive and prove a spec's operators, and report what was found
    Check(check::Args),
    /// Print the Rust that the macro generates for a spec
    Expand(expand::Args),
    /// Draw the Select table, the OL covering or the preprocessing automaton
    Plot(plot::Args),
    /// List the catalogue, or print one of its specs
    List(list::Args),
    /// Print a script that completes these commands in a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(&self) -> Outcome {
        match self {
            Command::Check(args) => check::run(args),
            Command::Expand(args) => expand::run(args),
            Command::Plot(args) => plot::run(args),
            Command::List(args) => list::run(args),
            Command::Completions(args) => completions::run(args),
        }
    }
}
