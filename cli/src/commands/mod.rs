//! The subcommands. Each has its `Args`, and a `run` that takes them.

mod check;
mod completions;
mod eval;
mod expand;
mod list;
mod plot;
mod stream;
mod trace;
mod verilog;

use crate::failure::Outcome;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Derive and prove a spec's operators, and report what was found
    Check(check::Args),
    /// Evaluate an expression through the on-line operators
    Eval(eval::Args),
    /// Read rows of digits, and write each digit of the result as soon as it is known
    Stream(stream::Args),
    /// Show the steps of one operator: the digits in, the residual and the digit out
    Trace(trace::Args),
    /// Print the Rust that the macro generates for a spec
    Expand(expand::Args),
    /// Draw the Select table, the OL covering or the preprocessing automaton
    Plot(plot::Args),
    /// Write an operator as synthesisable Verilog
    Verilog(verilog::Args),
    /// List the catalogue, or print one of its specs
    List(list::Args),
    /// Print a script that completes these commands in a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(&self) -> Outcome {
        match self {
            Command::Check(args) => check::run(args),
            Command::Eval(args) => eval::run(args),
            Command::Stream(args) => stream::run(args),
            Command::Trace(args) => trace::run(args),
            Command::Expand(args) => expand::run(args),
            Command::Plot(args) => plot::run(args),
            Command::Verilog(args) => verilog::run(args),
            Command::List(args) => list::run(args),
            Command::Completions(args) => completions::run(args),
        }
    }
}
