//! Reads digit text, in a few passes over its characters.

use core::ops::Range;

use numsys_plan::{Plan, keyboard_form};

use super::characters::{Stretch, is_blank};
use super::doubts;
use super::places::Places;
use super::power::power;
use crate::Error;
use crate::value::Word;

/// What digit text spells.
pub(crate) struct Reading {
    pub word: Word,
    /// How many of the last digits repeat for ever.
    pub period: usize,
    /// Where those are written.
    pub tail: Range<usize>,
}

/// Whether a text opens as digit text does, and as no value does.
pub(crate) fn is_digit_text(text: &str) -> bool {
    let first = text.trim_start_matches(is_blank).chars().next();
    first.map(keyboard_form) == Some('[')
}

/// `text` must be digit text.
pub(crate) fn read(plan: &Plan, text: &str) -> Result<Reading, Error> {
    let all = Stretch::of(text);
    let open = all.find('[').unwrap_or(all.at(0..0));
    let Some(close) = all.after(open).find(']') else {
        return Err(Error::parse(text.len()..text.len(), "a `]` is missing"));
    };
    let body = all.after(open).before(close).trimmed();
    let Places {
        mut digits,
        point,
        period,
        tail,
    } = doubts::sole_reading(plan, body)?;
    if digits.is_empty() {
        return Err(Error::parse(
            open.start..close.end,
            "there is no digit; zero is `[0]`",
        ));
    }
    let mut whole = point.unwrap_or(digits.len());
    // The 0 of `[0 . 1]` only marks the point.
    if whole == 1 && digits[0] == plan.zero {
        digits.remove(0);
        whole = 0;
    }
    let exponent = power(text, close.end)?.checked_add(whole as i128);
    let exponent = exponent.and_then(|exponent| i64::try_from(exponent).ok());
    Ok(Reading {
        word: Word {
            digits,
            exponent: exponent.ok_or(Error::ExponentOverflow)?,
        },
        period,
        tail,
    })
}
