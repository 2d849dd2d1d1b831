//! `numsys eval`: an expression through the on-line operators.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use numsys_interpreter::{Approximation, Periodic, Source};

use crate::arguments::{self, ZeroLimit};
use crate::failure::{Outcome, RAISE_LIMIT, tell};
use crate::input;
use crate::output::Destination;
use crate::progress::ProgressLine;
use crate::spec::{self, SpecArgs};

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// Values, the spec's names and digit strings, as in "(0.3+0.2i) * [0 . 1 w -1] / (2-w)". Parts
    /// may be named first, as in "let x = 1/3; x*x". With `-`, it is read from standard input
    #[arg(
        value_name = "EXPR",
        allow_hyphen_values = true,
        required_unless_present = "file"
    )]
    expression: Option<String>,
    /// Read EXPR from this file
    #[arg(long, value_name = "FILE", conflicts_with = "expression")]
    file: Option<PathBuf>,
    /// Give the result in this system: a .nsys file, or a name from `numsys list`
    #[arg(long, value_name = "OTHER", value_hint = clap::ValueHint::FilePath)]
    to: Option<PathBuf>,
    /// The system of OTHER to use, if the file has several
    #[arg(long, value_name = "NAME", requires = "to")]
    to_system: Option<String>,
    /// How many significant digits to compute
    #[arg(long, value_name = "N", default_value_t = 30)]
    #[arg(value_parser = arguments::digits(Approximation::MAX_DIGITS))]
    digits: usize,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Run the digits together, with T for −1, if each is a single character
    #[arg(long, conflicts_with = "json")]
    compact: bool,
    /// Give all the digits of the exact value, with their period as (…)*
    #[arg(long, conflicts_with = "digits")]
    period: bool,
    #[command(flatten)]
    limit: ZeroLimit,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(args: &Args) -> Outcome {
    let zero_limit = args.limit.zero_limit;
    let system = args.spec.compile()?.with_zero_limit(zero_limit);
    let target = args
        .to
        .as_deref()
        .map(|path| spec::compile(&spec::read(path, args.to_system.as_deref())?, "--to-system"));
    let target = target
        .transpose()?
        .map(|target| target.with_zero_limit(zero_limit));
    let source = source(args)?;
    if args.period {
        let periodic = system.periodic_in(source, target.as_ref().unwrap_or(&system))?;
        return args.destination.write(&periodic_text(args, &periodic));
    }
    let stream = match &target {
        Some(target) => system.evaluate_in(source, target)?,
        None => system.evaluate(source)?,
    };
    let mut line = ProgressLine::new(args.digits);
    let result = stream.approximate_with(args.digits, move |progress| {
        line.show(progress);
        ControlFlow::Continue(())
    })?;
    args.destination.write(&text(args, &result))?;
    if result.has_reached_zero_limit() {
        tell(&format!(
            "note: the value cannot be told from 0 within the zero limit of {zero_limit} digits\nhelp: {RAISE_LIMIT}"
        ));
    }
    Ok(())
}

fn source(args: &Args) -> Outcome<Source> {
    match (&args.file, args.expression.as_deref()) {
        (Some(path), _) => input::read_file_or_input(path),
        (None, Some("-") | None) => input::read_file_or_input(Path::new("-")),
        (None, Some(text)) => Ok(Source::new("EXPR", text)),
    }
}

fn text(args: &Args, result: &Approximation) -> String {
    if args.json {
        return result.json() + "\n";
    }
    let digits = digit_text(args, result.number());
    let (value, error) = (result.value(), result.error_bound());
    format!("digits  {digits}\nvalue   {value}\nerror   at most {error}\n")
}

fn periodic_text(args: &Args, result: &Periodic) -> String {
    if args.json {
        return result.json() + "\n";
    }
    let (digits, period) = (digit_text(args, result), result.period());
    format!("digits  {digits}\nperiod  {period}\n")
}

fn digit_text(args: &Args, digits: &impl Display) -> String {
    match args.compact {
        true => format!("{digits:#}"),
        false => digits.to_string(),
    }
}
