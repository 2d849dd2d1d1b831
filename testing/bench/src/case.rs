//! What is measured: a system, an operation, a length and a contender.

use std::fmt;

/// The longest operands for the textbook loop, whose time is quadratic.
const LONGEST_TEXTBOOK: usize = 100_000;
/// The longest operands for lazy reals, which start afresh for each bit.
const LONGEST_LAZY: usize = 10_000;

/// A system of the catalogue that has a textbook peer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum System {
    /// Base 2, digits −1..=1.
    Binary,
    /// Base (3+√5)/2, digits −1..=1.
    GoldenSquare,
    /// Base 2i, digits −2..=2.
    Knuth,
    /// Base −1+ω, digits 0, ±1, ±ω, ±ω².
    Eisenstein,
    /// Base −1+i, digits 0, ±1, ±i.
    Penney,
}

impl System {
    /// Every system, in the order of the tables.
    pub const ALL: [Self; 5] = [
        Self::Binary,
        Self::GoldenSquare,
        Self::Knuth,
        Self::Eisenstein,
        Self::Penney,
    ];

    /// The name in the catalogue.
    pub fn name(self) -> &'static str {
        match self {
            Self::Binary => "binary",
            Self::GoldenSquare => "golden_square",
            Self::Knuth => "knuth",
            Self::Eisenstein => "eisenstein",
            Self::Penney => "penney",
        }
    }
}

/// An arithmetic operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    /// X·Y.
    Multiply,
    /// N/D.
    Divide,
}

impl Operation {
    /// Both operations.
    pub const ALL: [Self; 2] = [Self::Multiply, Self::Divide];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Multiply => "mul",
            Self::Divide => "div",
        }
    }

    /// The sign in tables and plots.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Multiply => "×",
            Self::Divide => "÷",
        }
    }
}

/// A way to compute the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Contender {
    /// `push` on the generated types.
    Numsys,
    /// The recurrence of Trivedi and Ercegovac, a digit at a time on GMP integers.
    Textbook,
    /// The hyperreal crate, asked for one more bit at a time.
    Lazy,
    /// One GMP product or quotient of the same number of bits.
    Offline,
}

impl Contender {
    /// Every contender, in the order of the tables.
    pub const ALL: [Self; 4] = [Self::Numsys, Self::Textbook, Self::Lazy, Self::Offline];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Numsys => "numsys",
            Self::Textbook => "textbook",
            Self::Lazy => "lazy",
            Self::Offline => "offline",
        }
    }

    /// The name in tables and plots.
    pub fn title(self) -> &'static str {
        match self {
            Self::Numsys | Self::Textbook => self.name(),
            Self::Lazy => "lazy reals",
            Self::Offline => "off-line",
        }
    }
}

/// One figure of a benchmark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    /// The numeration system.
    pub system: System,
    /// The operation.
    pub operation: Operation,
    /// Digits in each operand.
    pub length: usize,
    /// Who computes it.
    pub contender: Contender,
}

impl Case {
    /// Whether the contender has this system, and finishes this length in reasonable time.
    pub fn is_contested(self) -> bool {
        match self.contender {
            Contender::Numsys | Contender::Offline => true,
            Contender::Textbook => self.length <= LONGEST_TEXTBOOK,
            Contender::Lazy => self.system == System::Binary && self.length <= LONGEST_LAZY,
        }
    }

    /// The same work, done by another contender.
    pub fn by(self, contender: Contender) -> Self {
        Self { contender, ..self }
    }
}

impl fmt::Display for Case {
    /// The words that select this case on the command line.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (system, operation) = (self.system.name(), self.operation.name());
        let (length, contender) = (self.length, self.contender.name());
        write!(formatter, "{system} {operation} {length} {contender}")
    }
}
