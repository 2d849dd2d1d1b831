//! Verilog text: names, literals, expressions of exact width, and a module under construction.
//!
//! Every operand of an expression is resized to the expression's width, so nothing depends on
//! Verilog's rules of extension, and a linter has nothing to report.

use std::collections::BTreeSet;
use std::fmt::Write;

/// The longest line that [`wrapped`] makes, where it can break.
const COLUMNS: usize = 100;

/// Appends formatted lines to a [`Module`].
macro_rules! put {
    ($module:expr, $($format:tt)*) => {{
        let lines = format!($($format)*);
        $module.lines(&lines)
    }};
}
pub(crate) use put;

/// A valid identifier for any name. A character that Verilog lacks is spelt as `u` and its number.
pub(crate) fn identifier(name: &str) -> String {
    let spelt = |c: char| match c.is_ascii_alphanumeric() || c == '_' {
        true => c.to_string(),
        false => format!("u{:04x}", u32::from(c)),
    };
    name.chars().map(spelt).collect()
}

/// The user's text as printable ASCII. It must not open a comment, where tools look for directives.
pub(crate) fn printable(text: &str) -> String {
    let spelt = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => format!("<U+{:04X}>", u32::from(c)),
    };
    let keyboard = text.chars().map(numsys_plan::keyboard_form);
    keyboard.map(spelt).collect()
}

/// The bits, at least one, that hold every number below `count`.
pub(crate) fn bits_for(count: usize) -> usize {
    count.max(2).next_power_of_two().ilog2() as usize
}

/// The bits that hold all of `least..=greatest` in two's complement.
pub(crate) fn signed_bits(least: i128, greatest: i128) -> usize {
    let magnitude = greatest.max(!least).max(0);
    (129 - magnitude.leading_zeros()) as usize
}

/// `value` modulo 2^`bits`, in binary.
pub(crate) fn binary(bits: usize, value: u32) -> String {
    format!("{bits}'b{:0bits$b}", value & ((1 << bits) - 1))
}

/// `value` modulo 2^`bits`, in decimal with its sign.
pub(crate) fn decimal(bits: usize, value: i128) -> String {
    let sign = if value < 0 { "-" } else { "" };
    let magnitude = value.unsigned_abs() & (u128::MAX >> 128usize.saturating_sub(bits));
    format!("{sign}{bits}'d{magnitude}")
}

/// The concatenation of those parts that are not empty.
pub(crate) fn joined(parts: impl IntoIterator<Item = String>) -> String {
    let mut parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    match parts.len() {
        1 => parts.remove(0),
        _ => format!("{{{}}}", parts.join(", ")),
    }
}

/// `count` copies of `part`, as a part for [`joined`].
pub(crate) fn repeated(count: usize, part: &str) -> String {
    match count {
        0 => String::new(),
        1 => part.to_owned(),
        _ => format!("{{{count}{{{part}}}}}"),
    }
}

/// `text` broken at spaces. Its first line starts with `first`, and the others with `later`.
pub(crate) fn wrapped(text: &str, first: &str, later: &str) -> String {
    let (mut lines, mut line, mut is_empty) = (String::new(), first.to_owned(), true);
    for word in text.split(' ') {
        if !is_empty && line.len() + 1 + word.len() > COLUMNS {
            let _ = writeln!(lines, "{line}");
            (line, is_empty) = (later.to_owned(), true);
        }
        line += if is_empty { "" } else { " " };
        line += word;
        is_empty = false;
    }
    lines + &line
}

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

    pub fn sign(&self) -> String {
        self.part(self.bits - 1, 1)
    }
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

    /// Σ factor·signal modulo 2^`bits`, for signals in two's complement.
    pub fn linear(&mut self, terms: &[(i128, Signal)], bits: usize) -> String {
        let mut sum = String::new();
        for (factor, signal) in terms {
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
