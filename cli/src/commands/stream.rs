//! `numsys stream`: one operator between two pipes.

use std::io::{self, BufRead, BufWriter, ErrorKind, Write};

use numsys_interpreter::{Digit, RowReader, Running, System};

use crate::arguments::{self, ZeroLimit};
use crate::failure::{Failure, Outcome, tell};
use crate::input::unreadable;
use crate::spec::SpecArgs;

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Each line of the input holds the next digit of each operand, such as \
    X = 0.x1 x2 … and Y = 0.y1 y2 …. The result is base^e × 0.r1 r2 …, a digit a line."
)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// A built-in operator, or one that the spec declares
    #[arg(value_parser = arguments::OperatorName)]
    op: String,
    /// Go on with this many rows of zeros once the input has ended
    #[arg(long, value_name = "N", default_value_t = 0)]
    pad: usize,
    /// Print `# exponent e` before the digits, instead of to standard error after them
    #[arg(long)]
    exponent: bool,
    #[command(flatten)]
    limit: ZeroLimit,
}

/// An operator, and where its digits go.
struct Pipe<'a, W> {
    system: &'a System,
    running: Running,
    output: W,
    /// Whether the exponent is to come before the digits, and has not been written.
    owes_exponent: bool,
}

pub fn run(args: &Args) -> Outcome {
    let system = args.spec.compile()?.with_zero_limit(args.limit.zero_limit);
    let operator = arguments::find_operator(&system, &args.op)?;
    let mut pipe = Pipe {
        system: &system,
        running: operator.start(),
        output: BufWriter::new(io::stdout().lock()),
        owes_exponent: args.exponent,
    };
    let (mut rows, mut input) = (RowReader::new(&operator), io::stdin().lock());
    let mut has_ended = false;
    while !has_ended {
        has_ended = feed(&mut rows, &mut input)?;
        while let Some(row) = rows.next_row()? {
            pipe.push(row)?;
        }
        for note in rows.take_notes() {
            tell(&format!("note: {note}"));
        }
        // Each digit is out before more input is waited for.
        pipe.output.flush()?;
    }
    let zeros = vec![system.zero(); operator.signature().arity()];
    for _ in 0..args.pad {
        pipe.push(&zeros)?;
    }
    pipe.output.flush()?;
    if pipe.running.pushes() > 0 {
        let exponent = pipe.running.exponent().map_err(|unsettled| {
            Failure::input(format!("the input has ended, and {unsettled}"))
                .with_help("`--pad N` goes on with N rows of zeros")
        })?;
        if !args.exponent {
            tell(&format!("exponent {exponent}"));
        }
    }
    Ok(())
}

/// Waits for bytes and hands them over. It says whether the input has ended instead.
fn feed(rows: &mut RowReader, input: &mut impl BufRead) -> Outcome<bool> {
    let bytes = match input.fill_buf() {
        Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(false),
        bytes => bytes.map_err(unreadable)?,
    };
    let length = bytes.len();
    match length {
        0 => rows.end(),
        _ => rows.feed(bytes),
    }
    input.consume(length);
    Ok(length == 0)
}

impl<W: Write> Pipe<'_, W> {
    fn push(&mut self, row: &[Digit]) -> Outcome {
        let digit = self.running.push(row)?;
        if self.owes_exponent && self.running.has_exponent() {
            self.owes_exponent = false;
            writeln!(self.output, "# exponent {}", self.running.exponent()?)?;
        }
        if let Some(digit) = digit {
            self.output
                .write_all(self.system.digit_text(digit).as_bytes())?;
            self.output.write_all(b"\n")?;
        }
        Ok(())
    }
}
