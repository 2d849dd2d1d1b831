//! What is measured: a system, an operation, a length and a contender.

use std::fmt;

use numsys::__private::plan::{BUILT_IN, OperatorId};

use crate::{Family, System, grouped};

/// The longest operands for the textbook loop, whose time is quadratic.
const LONGEST_TEXTBOOK: usize = 100_000;
/// The longest operands for lazy reals, which start afresh for each bit.
const LONGEST_LAZY: usize = 10_000;

/// One of the built-in operators that are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Operation(OperatorId);

impl Operation {
    /// X·Y.
    pub const MULTIPLY: Self = Self(OperatorId::MULTIPLY);
    /// N/D.
    pub const DIVIDE: Self = Self(OperatorId::DIVIDE);
    /// √X.
    pub const ROOT: Self = Self(OperatorId::SQUARE_ROOT);
    /// Those whose cost a digit grows with the length.
    pub const ALL: [Self; 3] = [Self::MULTIPLY, Self::DIVIDE, Self::ROOT];

    /// The name on the command line.
    pub fn name(self) -> String {
        BUILT_IN[self.0].abbreviation.to_string()
    }

    /// Whether it has a divisor.
    pub fn is_quotient(self) -> bool {
        BUILT_IN[self.0].equation.divisor().is_some()
    }

    /// The sign in tables and plots.
    pub fn sign(self) -> &'static str {
        match self {
            Self::DIVIDE => "÷",
            Self::ROOT => "√",
            _ => "×",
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
    /// The titles of [`Case::cells`].
    pub const HEADER: [&str; 4] = ["system", "op", "digits", "contender"];

    /// Whether the contender has this system, and finishes this length in reasonable time.
    pub fn is_contested(self) -> bool {
        match self.contender {
            Contender::Numsys => true,
            _ if self.operation == Operation::ROOT => false,
            Contender::Offline => self.system.family() == Family::Catalogue,
            Contender::Textbook => {
                self.system.textbook().is_some() && self.length <= LONGEST_TEXTBOOK
            }
            Contender::Lazy => self.system.name() == "binary" && self.length <= LONGEST_LAZY,
        }
    }

    /// The cells that name it in a table, under [`Case::HEADER`].
    pub fn cells(self) -> [String; 4] {
        [
            self.system.name().into(),
            self.operation.sign().into(),
            grouped(self.length as u64),
            self.contender.title().into(),
        ]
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
