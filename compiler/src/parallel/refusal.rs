//! Why the parallel engine, or one of its operations, is missing.
//!
//! None of these causes touches the sequential engine, and each message says so.

use std::fmt;

use numsys_spec::{Diagnostic, Span, System};

use super::delay_precision::DelayPrecision;
use super::limits::{MAX_HEAD_BITS, MAX_SYMBOLS};

/// A cause. It prints as a clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ParallelRefusal {
    /// No two strings have one value, so a sum has no finite string.
    TranscendentalBase,
    /// A conjugate of β has modulus 1, so no alphabet has a carry-free adder.
    UnitConjugate,
    /// All numbers of the system have one sign.
    NoSubtraction,
    /// The search for an adder ended without one.
    AdderBudget,
    /// β is not an algebraic integer, so the head is infinite.
    FractionalBase,
    /// Another conjugate of β lies outside the unit circle, so the head is infinite.
    ExpandingConjugate,
    /// The head is finite, but too wide.
    HeadBudget,
    /// No automaton within the limits normalises divisors. There may be a second cause.
    NoPreprocessing(Option<Box<ParallelRefusal>>),
    /// No table of at most this many cells was found, within the work that they allow.
    SelectBudget { cells: usize },
    /// The spec pins what has no table.
    Pinned {
        /// The pinned δ.
        delay: Option<usize>,
        /// The pinned L.
        precision: Option<usize>,
        /// The pairs that no other beats.
        front: Vec<DelayPrecision>,
    },
}

impl ParallelRefusal {
    /// The message about `subject`, such as "parallel division", at the part of the spec to change.
    /// `pin` is where the spec pins its delay or precision.
    pub(crate) fn diagnostic(
        &self,
        subject: &str,
        system: &System,
        pin: Option<Span>,
    ) -> Diagnostic {
        let span = match self {
            Self::NoSubtraction | Self::AdderBudget | Self::SelectBudget { .. } => {
                system.alphabet_span
            }
            Self::Pinned { .. } => pin.unwrap_or(system.base.span),
            _ => system.base.span,
        };
        let error = Diagnostic::error(format!("{subject} is not available: {self}"), span);
        match self {
            Self::Pinned { front, .. } => {
                let pin = |DelayPrecision { delay, precision }: &DelayPrecision| {
                    format!("`delay = {delay}; precision = {precision};`")
                };
                let pins: Vec<_> = front.iter().map(pin).collect();
                error.with_help(format!(
                    "the parallel engine can have {}",
                    pins.join(" or ")
                ))
            }
            Self::SelectBudget { .. } => error
                .with_help("raise `cells` in the operation's block, or add digits")
                .with_help(NOT_NEEDED),
            _ => error.with_help(NOT_NEEDED),
        }
    }
}

const NOT_NEEDED: &str = "the sequential engine does not need this";

impl fmt::Display for ParallelRefusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const INFINITE: &str = "the residual's head takes infinitely many values";
        match self {
            Self::TranscendentalBase => write!(
                f,
                "the base is transcendental, and a carry-free adder needs an algebraic one"
            ),
            Self::UnitConjugate => write!(
                f,
                "the base has a conjugate of modulus 1, so no alphabet has a carry-free adder"
            ),
            Self::NoSubtraction => write!(
                f,
                "the alphabet has no parallel subtraction, since the base is positive \
                 and the digits are all of one sign"
            ),
            Self::AdderBudget => write!(
                f,
                "the search for a carry-free adder exceeded its budget, on this alphabet \
                 and on wider ones of up to {MAX_SYMBOLS} sums"
            ),
            Self::FractionalBase => {
                write!(f, "{INFINITE}, since the base is not an algebraic integer")
            }
            Self::ExpandingConjugate => write!(
                f,
                "{INFINITE}, since the base has modulus above 1 \
                 in another embedding of the system's field"
            ),
            Self::HeadBudget => write!(
                f,
                "the residual's head exceeds the budget of {MAX_HEAD_BITS} bits a coordinate"
            ),
            Self::NoPreprocessing(other) => {
                write!(
                    f,
                    "there is no finite preprocessing of divisors within the limits"
                )?;
                other
                    .iter()
                    .try_for_each(|other| write!(f, ", and {other}"))
            }
            Self::SelectBudget { cells } => write!(
                f,
                "the search for a Select table exceeded its budget of {cells} cells"
            ),
            Self::Pinned {
                delay, precision, ..
            } => {
                let pins = [("delay", delay), ("precision", precision)];
                let pins: Vec<_> = pins
                    .iter()
                    .filter_map(|(name, value)| Some(format!("{name} {}", value.as_ref()?)))
                    .collect();
                write!(
                    f,
                    "no Select table was found within the budget for {}",
                    pins.join(" and ")
                )
            }
        }
    }
}
