//! `numsys plot`: figures of what the compiler derived.

use numsys_interpreter::{PlotOptions, System};

use crate::arguments;
use crate::failure::{Failure, Outcome, tell};
use crate::output::Destination;
use crate::spec::SpecArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// What to draw
    #[arg(value_enum, ignore_case = true, default_value_t = Figure::Select)]
    figure: Figure,
    /// The operator, built-in or declared, whose Select is drawn [default: mul]
    #[arg(long, value_parser = arguments::OperatorName)]
    op: Option<String>,
    /// Draw the automaton's states of at most this many digits [default: as many as stay legible]
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Draw the automaton as a tree, with one box for all symmetric states [default: if it is large]
    #[arg(long)]
    reduced: bool,
    /// Leave the title out, for a paper that has its own caption
    #[arg(long)]
    no_title: bool,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Figure {
    /// The digit that each estimate of the residual selects, as SVG
    Select,
    /// The OL witness: βI over the copies I + a, as SVG
    Covering,
    /// The set T of all values 0.a₁a₂…, as SVG
    #[value(alias = "t")]
    Fractions,
    /// The automaton that preprocesses a divisor, as DOT, or as SVG in a .svg file
    Automaton,
}

impl Args {
    fn asks_for_svg(&self) -> bool {
        self.destination.extension().as_deref() == Some("svg")
    }
}

/// Refuses an option, or a type of file, that does not go with the figure.
fn check_usage(args: &Args) -> Outcome {
    if args.op.is_some() && args.figure != Figure::Select {
        return Err(Failure::Usage(
            "`--op` applies only to the figure `select`".into(),
        ));
    }
    if (args.depth.is_some() || args.reduced) && args.figure != Figure::Automaton {
        return Err(Failure::Usage(
            "`--depth` and `--reduced` apply only to the figure `automaton`".into(),
        ));
    }
    let (format, converter) = match args.figure {
        Figure::Automaton if !args.asks_for_svg() => ("DOT", "dot"),
        _ => ("SVG", "rsvg-convert"),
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
    Ok(())
}

pub fn run(args: &Args) -> Outcome {
    check_usage(args)?;
    let system = args.spec.compile()?;
    let mut options = PlotOptions::default();
    options.depth = args.depth;
    options.reduced = args.reduced || args.asks_for_svg();
    options.untitled = args.no_title;
    args.destination.write(&match args.figure {
        Figure::Select => arguments::find_operator(&system, args.op.as_deref().unwrap_or("mul"))?
            .plot_select(&options),
        Figure::Covering => system.plot_covering(&options)?,
        Figure::Fractions => system.plot_fractions(&options),
        Figure::Automaton => automaton(&system, &options, args.asks_for_svg())?,
    })
}

fn automaton(system: &System, options: &PlotOptions, as_svg: bool) -> Outcome<String> {
    let figure = system.plot_automaton(options)?;
    if options.depth.is_none() && figure.drawn_states < figure.states {
        tell(&format!(
            "note: {} of {} states are drawn; `--reduced --depth {}` draws them all",
            figure.drawn_states, figure.states, figure.full_depth
        ));
    }
    Ok(figure.svg.filter(|_| as_svg).unwrap_or(figure.dot))
}
