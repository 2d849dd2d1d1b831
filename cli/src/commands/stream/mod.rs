//! `numsys stream`: one operator between two pipes.

mod characters;
mod pairs;

use std::io::{self, BufWriter, Write};

use characters::Characters;
use pairs::Pairs;

use crate::failure::{Failure, Outcome, tell};
use crate::operand::ZeroLimit;
use crate::operator::{Operator, Running};
use crate::spec::{Compiled, SpecArgs};

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Each line of the input holds a digit of X and a digit of Y, where \
    X = 0.x1 x2 … and Y = 0.y1 y2 …. The result is base^e × 0.r1 r2 …, a digit a line."
)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// The operator
    #[arg(value_enum, ignore_case = true)]
    op: Operator,
    /// Go on with this many pairs of zeros once the input has ended
    #[arg(long, value_name = "N", default_value_t = 0)]
    pad: usize,
    /// Print `# exponent e` before the digits, instead of to standard error after them
    #[arg(long)]
    exponent: bool,
    #[command(flatten)]
    limit: ZeroLimit,
}

struct Pipe<'a> {
    args: &'a Args,
    compiled: &'a Compiled,
    running: Running,
    pushes: usize,
    exponent: Option<i64>,
}

pub fn run(args: &Args) -> Outcome {
    let compiled = args.spec.one()?;
    let mut pipe = Pipe {
        args,
        compiled: &compiled,
        running: Running::new(&compiled, args.op)?,
        pushes: 0,
        exponent: None,
    };
    let characters = Characters::new(io::stdin().lock(), BufWriter::new(io::stdout().lock()))?;
    let system = compiled.loaded();
    let mut pairs = Pairs::new(&system, characters);
    while let Some(pair) = pairs.read()? {
        pipe.push(pair, &mut pairs.characters.output)?;
    }
    let output = &mut pairs.characters.output;
    for _ in 0..args.pad {
        pipe.push([compiled.system.zero; 2], output)?;
    }
    output.flush()?;
    match pipe.exponent {
        None if pipe.pushes > 0 => {
            let message = format!(
                "the input has ended, and {}",
                pipe.running.stalled(pipe.pushes)
            );
            return Err(
                Failure::input(message).with_help("`--pad N` goes on with N pairs of zeros")
            );
        }
        Some(exponent) if !args.exponent => tell(&format!("exponent {exponent}")),
        _ => {}
    }
    Ok(())
}

impl Pipe<'_> {
    fn push(&mut self, pair: [u8; 2], output: &mut impl Write) -> Outcome {
        let digit = self.running.push(pair);
        self.pushes += 1;
        if self.exponent.is_none() {
            self.exponent = self.running.exponent();
            match self.exponent {
                Some(exponent) if self.args.exponent => writeln!(output, "# exponent {exponent}")?,
                Some(_) => {}
                None => self
                    .args
                    .limit
                    .check(self.pushes, || self.running.stalled(self.pushes))?,
            }
        }
        if let Some(digit) = digit {
            output.write_all(
                self.compiled.system.digits[usize::from(digit)]
                    .text
                    .as_bytes(),
            )?;
            output.write_all(b"\n")?;
        }
        Ok(())
    }
}
