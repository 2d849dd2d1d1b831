//! Why a number or a stream has no digits.

use alloc::string::{String, ToString};
use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

/// Why a [`Number`](crate::Number) cannot be made, or a [`Stream`](crate::Stream) has no digits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A divisor is exactly 0.
    DivisionByZero,
    /// A divisor or a radicand could not be told from 0 within the
    /// [zero limit](crate::Stream::with_zero_limit).
    #[non_exhaustive]
    ZeroLimit {
        /// The limit, in digits of that operand.
        limit: usize,
        /// Whether it is the radicand of a square root, and not a divisor.
        is_radicand: bool,
    },
    /// The system is real, and the radicand of a square root is negative.
    NegativeRadicand,
    /// The value is not real, and the base and the digits are.
    NotReal,
    /// The value is negative, and no number of the system is.
    Negative,
    /// The value is an infinity or NaN.
    NotFinite,
    /// No finite digit string was found for the value. A [`Stream`](crate::Stream) can hold it.
    NoFiniteExpansion,
    /// No finite digit string has the value of an exact sum, difference or product. That is proved.
    Endless,
    /// No digit string that ends or repeats has the value. That is proved.
    NotPeriodic,
    /// A search for digits gave up. They may exist.
    SearchLimit,
    /// No digit string has the value, not even an endless one. The system has no redundancy, and its
    /// strings do not reach every value.
    NoExpansion,
    /// The system has no redundancy, and the value cannot be told from the border between two digits.
    Undecided,
    /// The exponent of a result does not fit an `i64`.
    ExponentOverflow,
    /// A stream's digits cancel up to the zero limit, and its point is over ten million decimal
    /// places on, so its value is not read.
    Cancellation,
    /// A text is neither digit text nor a value.
    Parse(ParseError),
    /// An integer is not a digit of the system.
    NotADigit,
    /// A digit's value is not an integer of the type that was asked for.
    DigitDoesNotFit,
    /// The interpreter was asked to stop. A later reading goes on from there.
    #[doc(hidden)]
    Interrupted,
}

/// What is wrong with a text, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    span: Range<usize>,
    message: String,
}

impl ParseError {
    /// The bytes of the text that are at fault. It is empty where something is missing.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl Error {
    /// A conversion to a `Number` has one error for a string that does not exist and one that is not found.
    pub(crate) fn of_conversion(self) -> Error {
        match self {
            Error::Endless | Error::SearchLimit => Error::NoFiniteExpansion,
            other => other,
        }
    }

    pub(crate) fn parse(span: Range<usize>, message: impl fmt::Display) -> Error {
        let message = message.to_string();
        Error::Parse(ParseError { span, message })
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Error::DivisionByZero => "division by zero",
            Error::ZeroLimit { limit, is_radicand } => {
                let operand = if *is_radicand { "radicand" } else { "divisor" };
                return write!(
                    f,
                    "a {operand} cannot be told from zero within the zero limit of {limit} digits"
                );
            }
            Error::NegativeRadicand => "the square root of a negative number is not real, and this system has only real numbers",
            Error::NotReal => "the value is not real, and this system has only real numbers",
            Error::Negative => "the value is negative, and this system has no negative numbers",
            Error::NotFinite => "the value is infinite or NaN",
            Error::NoFiniteExpansion => {
                "no finite digit string was found for the value; a `Stream` can hold it"
            }
            Error::Endless => "the value has no finite digit string in this system",
            Error::NotPeriodic => "the value has no digit string that ends or repeats in this system",
            Error::SearchLimit => "the search for such a digit string gave up at its limit; one may exist",
            Error::NoExpansion => {
                "no digit string of this system has the value, not even an endless one: its digits do not reach it"
            }
            Error::Undecided => {
                "the value cannot be told from the border between two digits, and this system has no redundancy to allow either"
            }
            Error::ExponentOverflow => "an exponent does not fit in 64 bits",
            Error::Cancellation => "the digits cancel up to the zero limit, far before the point",
            Error::NotADigit => "the integer is not a digit of this system",
            Error::DigitDoesNotFit => "the digit's value is not an integer of this type",
            Error::Interrupted => "interrupted",
            Error::Parse(error) => return error.fmt(f),
        })
    }
}

/// So that `?` follows `i64::try_from(digit)` in every system, also where that cannot fail.
impl From<Infallible> for Error {
    fn from(never: Infallible) -> Error {
        match never {}
    }
}

impl core::error::Error for ParseError {}
impl core::error::Error for Error {}
