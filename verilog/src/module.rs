//! A Verilog module under construction, and its signals.
//!
//! Every operand of an expression is resized to the expression's width, so nothing depends on
//! Verilog's rules of extension, and a linter has nothing to report.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::text::{decimal, joined, repeated, wrapped};

/// Appends formatted lines to a [`Module`].
macro_rules! put {
    ($module:expr, $($format:tt)*) => {{
        let lines = format!($($format)*);
        $module.lines(&lines)
    }};
}
pub(crate) use put;

/// A declared vector.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signal {
    pub name: String,
    pub bits: usize,
}

impl Signal {
    pub fn new(name: impl Into<String>, bits: usize) -> Signal {
        let name = name.into();
        Signal { name, bits }
    }

    /// Its range and name, as a declaration has them.
    pub fn declared(&self) -> String {
        format!("[{}:0] {}", self.bits - 1, self.name)
    }

    /// `bits` bits from `low` up, as a part for [`joined`].
    pub fn part(&self, low: usize, bits: usize) -> String {
        match bits {
            0 => String::new(),
            _ if bits == self.bits => self.name.clone(),
            1 => format!("{}[{low}]", self.name),
            _ => format!("{}[{}:{low}]", self.name, low + bits - 1),
        }
    }

    pub fn times(&self, factor: impl Into<i128>) -> Multiple {
        Multiple {
            factor: factor.into(),
            signal: self.clone(),
        }
    }

    /// Its highest bit.
    pub fn sign(&self) -> String {
        self.part(self.bits - 1, 1)
    }
}

/// A constant times a signal in two's complement.
#[derive(Clone, Debug)]
pub(crate) struct Multiple {
    pub factor: i128,
    pub signal: Signal,
}

impl std::fmt::Display for Signal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

/// The body of a module.
#[derive(Debug, Default)]
pub(crate) struct Module {
    body: String,
    /// The signals of which some bits are dropped on purpose.
    dropped: BTreeSet<String>,
}

impl Module {
    /// Appends lines, each indented once more.
    pub fn lines(&mut self, lines: &str) {
        for line in lines.split('\n') {
            let indent = if line.is_empty() { "" } else { "  " };
            let _ = writeln!(self.body, "{indent}{line}");
        }
    }

    /// Starts a paragraph with a comment.
    pub fn comment(&mut self, text: &str) {
        if !self.body.is_empty() {
            self.lines("");
        }
        self.lines(&wrapped(text, "// ", "// "));
    }

    /// Appends a statement that may be long.
    pub fn statement(&mut self, text: &str) {
        self.lines(&wrapped(text, "", "    "));
    }

    /// Declares and drives a wire.
    pub fn wire(&mut self, name: impl Into<String>, bits: usize, value: &str) -> Signal {
        let signal = Signal::new(name, bits);
        self.statement(&format!("wire {} = {value};", signal.declared()));
        signal
    }

    /// Declares a wire that something else drives.
    pub fn declare(&mut self, signal: &Signal) {
        put!(self, "wire {};", signal.declared());
    }

    /// Declares a register.
    pub fn register(&mut self, name: impl Into<String>, bits: usize) -> Signal {
        let signal = Signal::new(name, bits);
        put!(self, "reg {};", signal.declared());
        signal
    }

    /// Notes that some bits of a signal may be read by nothing.
    pub fn drop_bits_of(&mut self, signal: &Signal) {
        self.dropped.insert(signal.name.clone());
    }

    /// `signal` cut or extended to `bits`.
    pub fn resized(&mut self, signal: &Signal, bits: usize, is_signed: bool) -> String {
        match bits.checked_sub(signal.bits) {
            None => {
                self.drop_bits_of(signal);
                signal.part(0, bits)
            }
            Some(0) => signal.name.clone(),
            Some(more) if is_signed => joined([repeated(more, &signal.sign()), signal.to_string()]),
            Some(more) => joined([decimal(more, 0), signal.to_string()]),
        }
    }

    /// The sum of `terms`, modulo 2^`bits`.
    pub fn linear(&mut self, terms: &[Multiple], bits: usize) -> String {
        let mut sum = String::new();
        for Multiple { factor, signal } in terms {
            let size = factor.unsigned_abs();
            if size == 0 || size.trailing_zeros() as usize >= bits {
                self.drop_bits_of(signal);
                continue;
            }
            sum += match (sum.is_empty(), *factor < 0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let operand = self.resized(signal, bits, true);
            sum += &match size {
                1 => operand,
                _ if size.is_power_of_two() => format!("({operand} << {})", size.ilog2()),
                _ => format!("{} * {operand}", decimal(bits, factor.abs())),
            };
        }
        match sum.is_empty() {
            true => decimal(bits, 0),
            false => sum,
        }
    }

    /// The whole module. `name` may end in a list of parameters.
    pub fn finish(mut self, comment: &str, name: &str, ports: &[String]) -> String {
        if !self.dropped.is_empty() {
            let names = Vec::from_iter(std::mem::take(&mut self.dropped)).join(", ");
            self.comment("Some bits of these are not needed. Synthesis removes this wire.");
            self.statement(&format!("wire unused = &{{1'b0, {names}}};"));
        }
        let ports = match ports {
            [] => String::new(),
            _ => format!(" (\n  {}\n)", ports.join(",\n  ")),
        };
        let comment = wrapped(comment, "// ", "// ");
        format!("{comment}\nmodule {name}{ports};\n{}endmodule\n", self.body)
    }
}

/// The declaration of an input.
pub(crate) fn input(signal: &Signal) -> String {
    format!("input  wire {}", signal.declared())
}

/// The declaration of an output that is not a register.
pub(crate) fn output(signal: &Signal) -> String {
    format!("output wire {}", signal.declared())
}

/// Some signals side by side, the first in the highest bits.
pub(crate) fn bundle<'a>(signals: impl IntoIterator<Item = &'a Signal>) -> String {
    joined(signals.into_iter().map(Signal::to_string))
}

/// The bits of some signals together.
pub(crate) fn total_bits<'a>(signals: impl IntoIterator<Item = &'a Signal>) -> usize {
    signals.into_iter().map(|signal| signal.bits).sum()
}
