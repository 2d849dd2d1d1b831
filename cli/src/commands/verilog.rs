//! `numsys verilog`: an operator as hardware.

use numsys_interpreter::{Datapath, ErrorKind, VerilogOptions};

use crate::arguments;
use crate::failure::{Failure, Outcome, tell};
use crate::output::Destination;
use crate::spec::SpecArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// The operator: a built-in one, or one that the spec declares
    #[arg(long, value_name = "OP", value_parser = arguments::OperatorName)]
    op: String,
    /// The digits of the result, from 1 to 1024
    #[arg(long, value_name = "N", value_parser = length, allow_negative_numbers = true)]
    digits: usize,
    /// How the unit holds numbers [default: digits where the parallel engine has the operator, else binary]
    #[arg(long, value_name = "KIND", ignore_case = true)]
    datapath: Option<Kind>,
    /// Operands that are known in advance, each loaded as one word
    #[arg(long, value_name = "OPERANDS", value_delimiter = ',')]
    load: Vec<String>,
    /// Give both sides ready and valid, as in AXI4-Stream
    #[arg(long)]
    handshake: bool,
    /// Take operands in two's complement, with this many bits in each real or imaginary part
    #[arg(long, value_name = "BITS", value_parser = width, allow_negative_numbers = true)]
    convert_in: Option<usize>,
    /// Give the result in two's complement
    #[arg(long)]
    convert_out: bool,
    /// Give the sign of the result as soon as it is certain, in a real system
    #[arg(long)]
    sign: bool,
    /// As --sign, and end the result there
    #[arg(long)]
    stop_at_sign: bool,
    /// Add a self-checking bench, with vectors from the unit's model
    #[arg(long)]
    testbench: bool,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Kind {
    /// Binary words: small, and for every system and operator
    Binary,
    /// Strings of digits: the parallel engine, whose depth does not grow with N
    Digits,
}

fn length(text: &str) -> Result<usize, String> {
    let most = VerilogOptions::MAX_DIGITS;
    up_to(most, text).ok_or_else(|| format!("a unit has from 1 to {most} digits"))
}

fn width(text: &str) -> Result<usize, String> {
    let most = VerilogOptions::MAX_WORD_BITS;
    up_to(most, text).ok_or_else(|| format!("a word has from 1 to {most} bits"))
}

fn up_to(most: usize, text: &str) -> Option<usize> {
    (text.trim().parse().ok()).filter(|count| (1..=most).contains(count))
}

pub fn run(args: &Args) -> Outcome {
    let mut options = VerilogOptions::new(args.digits);
    options.testbench = args.testbench;
    options.loaded.clone_from(&args.load);
    options.handshake = args.handshake;
    options.convert_in = args.convert_in;
    options.convert_out = args.convert_out;
    options.sign = args.sign;
    options.stop_at_sign = args.stop_at_sign;
    options.datapath = args.datapath.map(|kind| match kind {
        Kind::Binary => Datapath::Binary,
        Kind::Digits => Datapath::Digits,
    });
    let system = args.spec.compile()?;
    let unit = system
        .hardware(&args.op, &options)
        .map_err(|error| match error.kind() {
            ErrorKind::Argument => Failure::Usage(error.to_string()),
            _ => error.into(),
        })?;
    if let Some(note) = unit.note() {
        tell(&format!("note: {note}"));
    }
    args.destination.write(&unit.verilog())
}
