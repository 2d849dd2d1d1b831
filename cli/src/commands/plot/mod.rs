//! `numsys plot`: figures of what the compiler derived. They illustrate, and prove nothing.

mod automaton;
mod covering;
mod outline;
mod select;
mod style;
mod svg;

use crate::failure::{Failure, Outcome};
use crate::operator::Operator;
use crate::output::Destination;
use crate::spec::SpecArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// What to draw
    #[arg(value_enum, ignore_case = true, default_value_t = Figure::Select)]
    figure: Figure,
    /// The operator whose Select is drawn [default: mul]
    #[arg(long, value_enum, ignore_case = true)]
    op: Option<Operator>,
    /// Draw the automaton's states of at most this many digits [default: as many as stay legible]
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Figure {
    /// The digit that each estimate of the residual selects, as SVG
    Select,
    /// The OL witness: βI over the copies I + a, as SVG
    Covering,
    /// The automaton that preprocesses a divisor, as DOT
    Automaton,
}

pub fn run(args: &Args) -> Outcome {
    if args.op.is_some() && args.figure != Figure::Select {
        return Err(Failure::Usage(
            "`--op` applies only to the figure `select`".into(),
        ));
    }
    if args.depth.is_some() && args.figure != Figure::Automaton {
        return Err(Failure::Usage(
            "`--depth` applies only to the figure `automaton`".into(),
        ));
    }
    let (format, converter) = match args.figure {
        Figure::Automaton => ("DOT", "dot"),
        Figure::Select | Figure::Covering => ("SVG", "rsvg-convert"),
    };
    if let Some(extension) = args.destination.extension()
        && ["svg", "dot", "png", "pdf", "eps", "jpg", "jpeg"].contains(&&*extension)
        && !extension.eq_ignore_ascii_case(format)
    {
        let message = format!("this figure is written as {format}, not as a .{extension} file");
        let help = format!(
            "name a .{} file; `{converter}` can convert it",
            format.to_lowercase()
        );
        return Err(Failure::Usage(message).with_help(help));
    }
    let compiled = args.spec.one()?;
    let figure = match args.figure {
        Figure::Select => select::figure(&compiled, args.op.unwrap_or(Operator::Mul).kind())?,
        Figure::Covering => covering::figure(&compiled)?,
        Figure::Automaton => automaton::figure(&compiled, args.depth)?,
    };
    args.destination.write(&figure)
}
