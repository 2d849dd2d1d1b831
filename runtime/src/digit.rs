//! The text of a single digit.

use alloc::string::String;
use core::fmt;

use numsys_plan::Plan;

/// The most characters of a refused text that its error repeats.
const QUOTED_CHARACTERS: usize = 40;
/// The most digits that an error lists.
const LISTED_DIGITS: usize = 16;

/// A text that does not spell the value of any digit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseDigitError {
    /// The bytes in the whole text.
    length: usize,
    text: String,
    system: String,
    alphabet: String,
}

impl fmt::Display for ParseDigitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ParseDigitError {
            text,
            system,
            alphabet,
            ..
        } = self;
        write!(
            f,
            "{text:?} is not a digit of {system}, whose digits are {alphabet}"
        )
    }
}

impl core::error::Error for ParseDigitError {}

impl From<ParseDigitError> for crate::Error {
    fn from(error: ParseDigitError) -> Self {
        Self::parse(0..error.length, error)
    }
}

/// The index of the digit whose value `text` spells.
pub fn parse_digit(plan: &Plan, text: &str) -> Result<u8, ParseDigitError> {
    crate::spelling::parse_digit(&plan.notation, text).ok_or_else(|| {
        let alphabet = match &plan.notation.digits[..] {
            all @ [.., last] if all.len() > LISTED_DIGITS => {
                alloc::format!("{}, …, {last}", all[..3].join(", "))
            }
            all => all.join(", "),
        };
        ParseDigitError {
            length: text.len(),
            text: text.chars().take(QUOTED_CHARACTERS).collect(),
            system: String::from(&*plan.name),
            alphabet,
        }
    })
}

/// Prints the digit with this index, padded as the formatter asks.
pub fn write_digit(plan: &Plan, index: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.pad(&plan.notation.digits[usize::from(index)])
}
