//! What the header, the bench and the model ask of a unit, whichever datapath it has.

use numsys_plan::hardware::{Format, Word};

use crate::code::Code;
use crate::module::{Signal, input};
use crate::vectors::Trials;

/// A unit or one of its stages: modules with the ports of every unit, and their bit-exact model.
pub(crate) trait Circuit {
    /// δ.
    fn delay(&self) -> usize;

    /// The clocks from a pair to its digit.
    fn latency(&self) -> usize;

    /// The port `exponent`, if the result's scale depends on the operands.
    fn exponent(&self) -> Option<Exponent> {
        None
    }

    /// The one-bit outputs that are read with `out_last`.
    fn flags(&self) -> Vec<Flag> {
        Vec::new()
    }

    /// How the operand with this place is loaded whole, unless it arrives by digits.
    fn loading(&self, _operand: usize) -> Option<Loading<'_>> {
        None
    }

    /// The module `name`, and then those that it uses. `operands` are its ports for them.
    fn modules(&self, name: &str, operands: &[Signal], code: &Code) -> Vec<String>;

    /// What it gives for one whole operation. The operands have one length, which is at least 1.
    fn run(&self, operands: &[Vec<u8>]) -> Outcome;

    /// The pairs of zeros that must follow these operands of N digits, for all of the result to come.
    fn padding(&self, _operands: &[Vec<u8>]) -> usize {
        0
    }

    /// Adds to the bench the operands that are hard for this circuit in particular.
    fn add_trials(&self, _trials: &mut Trials) {}

    /// The header's words on what it computes. `formula` is the result, in the operands' names.
    fn operation(&self, formula: &str) -> String;

    /// The header's lines on its registers.
    fn formats(&self) -> Vec<String> {
        Vec::new()
    }

    /// The header's lines on where its error comes from.
    fn budget(&self) -> Vec<String> {
        Vec::new()
    }

    /// A bound on its error in units of the last digit, if it is not known to be within A/(|β| − 1).
    fn larger_error(&self) -> Option<f64> {
        None
    }
}

/// The port `exponent`, which is unsigned.
#[derive(Clone, Debug)]
pub(crate) struct Exponent {
    pub bits: usize,
    /// The header's words on it.
    pub meaning: String,
    /// The power of the base by which the result is scaled, such as `e`.
    pub scale: String,
    /// The pairs before the first digit, such as `e`.
    pub wait: String,
}

/// An output that says why no digit came.
#[derive(Clone, Debug)]
pub(crate) struct Flag {
    pub name: &'static str,
    /// The header's words on it.
    pub meaning: String,
}

/// The port of an operand that is loaded whole.
pub(crate) struct Loading<'a> {
    pub format: &'a Format,
    /// The header's words on the number that it holds.
    pub meaning: String,
    pub word: WordOfDigits<'a>,
}

/// Gives the word of a string of digits.
type WordOfDigits<'a> = Box<dyn Fn(&[u8]) -> Word + 'a>;

/// What a unit gives for one operation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// The indices of the result's digits.
    pub digits: Vec<u8>,
    /// The pairs before the first digit.
    pub wait: usize,
    /// The port `exponent`, or 0 if there is none.
    pub exponent: usize,
    /// Each flag at `out_last`, in the order of the ports.
    pub flags: Vec<bool>,
}

/// The ports of every unit. Those of `results` follow `result`, and all outputs are of this `kind`.
pub(crate) fn ports(
    operands: &[Signal],
    bits: usize,
    results: &[String],
    kind: &str,
) -> Vec<String> {
    let flags = ["clk", "rst", "in_valid", "in_last"].map(|name| format!("input  wire {name}"));
    let outputs = [
        "out_valid".to_owned(),
        "out_last".to_owned(),
        Signal::new("result", bits).declared(),
    ];
    let outputs = outputs.iter().chain(results);
    let outputs = outputs.map(|port| format!("output {kind:<4} {port}"));
    (flags
        .into_iter()
        .chain(operands.iter().map(input))
        .chain(outputs))
    .collect()
}

/// The outputs of `circuit` that follow `result`.
pub(crate) fn further_outputs(circuit: &dyn Circuit) -> Vec<Signal> {
    let exponent = circuit
        .exponent()
        .map(|port| Signal::new("exponent", port.bits));
    let flags = circuit
        .flags()
        .into_iter()
        .map(|flag| Signal::new(flag.name, 1));
    exponent.into_iter().chain(flags).collect()
}
