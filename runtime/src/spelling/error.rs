//! Why a text has no value.

use alloc::string::String;
use core::fmt;

use numsys_plan::reading::{DoubtfulNumber, Function};

use super::{MAX_DECIMAL_EXPONENT, MAX_RING_DIMENSION};

/// The most characters of a text that a message repeats.
const QUOTED_CHARACTERS: usize = 60;

/// Why a text has no value in a system's field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SpellingError {
    /// This character cannot stand where it does.
    Unexpected(char),
    /// The text is empty, or stops in the middle of an expression.
    Unfinished,
    /// A part may not mean what it would be read as. The message spells each reading.
    Doubtful(String),
    /// The spec has no such name, or no such `root(…)`.
    UnknownName(String),
    DivisionByZero,
    /// An exponent is not rational.
    IrrationalExponent,
    /// The argument of this function gives no algebraic value.
    BadArgument(Function),
    /// π or e stands where only an algebraic value will do.
    NotAlgebraic,
    /// The value needs a root that the field is not known to hold.
    OutsideField,
    /// The degrees of the roots from outside the field are past their limit.
    TooManyRoots,
    /// The text, its nesting, a value or the work is past its limit.
    TooLarge,
    /// The exponent in `1e-5` is past its limit.
    DecimalExponent,
}

impl SpellingError {
    /// `text` is the number that is in `doubt`.
    pub(super) fn doubtful(text: &str, doubt: &DoubtfulNumber) -> Self {
        let (text, fault, remedy) = (brief(text), doubt.fault, &doubt.remedy);
        Self::Doubtful(alloc::format!("`{text}` {fault}: {remedy}"))
    }

    /// `text` has the readings `first` and `second`.
    pub(super) fn ambiguous(
        text: &str,
        first: fmt::Arguments<'_>,
        second: fmt::Arguments<'_>,
    ) -> Self {
        Self::Doubtful(alloc::format!(
            "`{}` is ambiguous: write `{first}` or `{second}`",
            brief(text)
        ))
    }
}

/// `text`, short enough to stand in a message.
pub(super) fn brief(text: &str) -> String {
    let text = text.trim();
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((cut, _)) => alloc::format!("{}…", &text[..cut]),
        None => text.into(),
    }
}

impl fmt::Display for SpellingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unexpected(character) => return write!(f, "{character:?} is out of place"),
            Self::UnknownName(name) => return write!(f, "the system does not define {:?}", brief(name)),
            Self::Unfinished => "the expression is unfinished",
            Self::Doubtful(message) => message,
            Self::DivisionByZero => "division by zero",
            Self::IrrationalExponent => "an exponent must be an integer or a fraction",
            Self::BadArgument(Function::Zeta) => "the order of a root of unity must be a positive integer",
            Self::BadArgument(Function::Exp) => {
                "`exp` is exact only for an integer or a rational multiple of πi, as in `exp(2*pi*i/5)`; write any other value as a decimal"
            }
            Self::BadArgument(function) => {
                let name = function.name();
                return write!(f, "`{name}` is exact only for a rational multiple of π, as in `{name}(pi/5)`; write any other value as a decimal");
            }
            Self::NotAlgebraic => "an algebraic value is needed in place of one with π or e: use π in an angle, as in `cos(pi/5)`, or write a decimal",
            Self::OutsideField => "the value needs a root that the system does not have",
            Self::TooManyRoots => {
                return write!(f, "the degrees of the roots from outside the system may multiply to at most {MAX_RING_DIMENSION}");
            }
            Self::TooLarge => "the expression is too large to evaluate exactly",
            Self::DecimalExponent => return write!(f, "a decimal exponent may be at most {MAX_DECIMAL_EXPONENT}"),
        })
    }
}

impl core::error::Error for SpellingError {}
