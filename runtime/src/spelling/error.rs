//! Why a text has no value.

use alloc::string::String;
use core::fmt;

use super::MAX_DECIMAL_EXPONENT;

/// Why a text has no value in a system's field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SpellingError {
    /// This character cannot stand where it does.
    Unexpected(char),
    /// The text is empty, or stops in the middle of an expression.
    Unfinished,
    /// The text has two readings, as `1/2i` has.
    Ambiguous,
    /// The spec has no such name, or no such `root(…)`.
    UnknownName(String),
    DivisionByZero,
    /// An exponent is not an integer.
    FractionalExponent,
    /// The value needs a square root that the field is not known to hold.
    OutsideField,
    /// The text, its nesting, a value or the work is past its limit.
    TooLarge,
    /// The exponent in `1e-5` is past its limit.
    DecimalExponent,
}

impl fmt::Display for SpellingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unexpected(character) => return write!(f, "{character:?} is out of place"),
            Self::UnknownName(name) => return write!(f, "the system does not define {name:?}"),
            Self::Unfinished => "the expression is unfinished",
            Self::Ambiguous => "the expression is ambiguous: add `*` or parentheses",
            Self::DivisionByZero => "division by zero",
            Self::FractionalExponent => "an exponent must be an integer",
            Self::OutsideField => "the value needs a square root that the system does not have",
            Self::TooLarge => "the expression is too large to evaluate exactly",
            Self::DecimalExponent => {
                return write!(
                    f,
                    "a decimal exponent may be at most {MAX_DECIMAL_EXPONENT}"
                );
            }
        })
    }
}

impl core::error::Error for SpellingError {}
