//! The text of a single digit.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use numsys_plan::Plan;
use numsys_plan::reading::plain_text;

use crate::spelling::{self, Role, SpellingError};
use crate::text::{Spacing, has_free_t, several_digits};

/// The most characters of a refused text that its error repeats.
const QUOTED_CHARACTERS: usize = 40;
/// The most digits that an error lists.
const LISTED_DIGITS: usize = 16;

/// A text that does not spell the value of any digit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseDigitError {
    /// The bytes in the whole text.
    length: usize,
    message: String,
}

impl ParseDigitError {
    pub(crate) fn not_a_digit(plan: &Plan, text: &str) -> Self {
        let alphabet = match &plan.notation.digits[..] {
            all @ [.., last] if all.len() > LISTED_DIGITS => {
                format!("{}, …, {last}", all[..3].join(", "))
            }
            all => all.join(", "),
        };
        let (quoted, system) = (quoted(text), &plan.name);
        ParseDigitError {
            length: text.len(),
            message: format!("{quoted:?} is not a digit of {system}, whose digits are {alphabet}"),
        }
    }
}

/// As much of a refused text as its error repeats.
pub(crate) fn quoted(text: &str) -> &str {
    let cut = text.char_indices().nth(QUOTED_CHARACTERS);
    &text[..cut.map_or(text.len(), |(offset, _)| offset)]
}

impl fmt::Display for ParseDigitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for ParseDigitError {}

impl From<ParseDigitError> for crate::Error {
    fn from(error: ParseDigitError) -> Self {
        Self::parse(0..error.length, error)
    }
}

/// The index of the digit whose value `text` spells, unless that may as well be several digits.
pub fn parse_digit(plan: &Plan, text: &str) -> Result<u8, ParseDigitError> {
    let notation = &plan.notation;
    let refusal = |message| ParseDigitError {
        length: text.len(),
        message,
    };
    let spelling = if text.trim() == "T" && has_free_t(notation) {
        "-1"
    } else {
        text
    };
    let index = match spelling::parse_digit(notation, spelling, Role::Digit) {
        Ok(Some(index)) => index,
        Err(SpellingError::Doubtful(message)) => return Err(refusal(message)),
        _ => return Err(ParseDigitError::not_a_digit(plan, text)),
    };
    let printed = |index: u8| &*notation.digits[usize::from(index)];
    if printed(index) == text {
        return Ok(index);
    }
    let plain = plain_text(text);
    let is_one_token = !plain.trim().contains(char::is_whitespace) || plain.trim().starts_with('(');
    let Some(several) =
        several_digits(notation, plain.trim(), Spacing::Alone).filter(|_| is_one_token)
    else {
        return Ok(index);
    };
    let several: Option<Vec<_>> = several
        .into_iter()
        .take(LISTED_DIGITS)
        .map(|digit| digit.map(printed))
        .collect();
    let several = several.map_or("them apart".into(), |digits| {
        format!("`{}`", digits.join(" "))
    });
    Err(refusal(format!(
        "{:?} may be several digits, or one: write {several} for several, or `{}` for one",
        quoted(text),
        printed(index)
    )))
}

/// Prints the digit with this index, padded as the formatter asks.
pub fn write_digit(plan: &Plan, index: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.pad(&plan.notation.digits[usize::from(index)])
}
