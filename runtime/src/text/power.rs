//! The power of the base that may follow the `]` of digit text.

use alloc::string::String;

use numsys_plan::{keyboard_form, superscript_digit};

use super::characters::is_blank;
use crate::Error;

/// The n of a `* base^n` from byte `start` to the end, or 0 if there is nothing.
pub(super) fn power(text: &str, start: usize) -> Result<i128, Error> {
    let refusal = || {
        let message = "only a power such as `* base^-3` may follow the `]`";
        Error::parse(start..text.len(), message)
    };
    // `base^2³` is not `base^23`.
    let has = |is_numeral: fn(char) -> bool| text[start..].contains(is_numeral);
    if has(|c| superscript_digit(c).is_some()) && has(|c| keyboard_form(c).is_ascii_digit()) {
        return Err(refusal());
    }
    let mut clean = String::new();
    for character in text[start..].trim_matches(is_blank).chars() {
        let raised = superscript_digit(character).or((character == '⁻').then_some('-'));
        if raised.is_some() && !clean.contains('^') {
            clean.push('^');
        }
        // A space between numerals stays, and is refused.
        if !is_blank(character) || clean.ends_with(|last: char| last.is_ascii_digit()) {
            clean.push(raised.unwrap_or(keyboard_form(character).to_ascii_lowercase()));
        }
    }
    let exponent = match clean.strip_prefix("*base") {
        None if clean.is_empty() => return Ok(0),
        Some("") => return Ok(1),
        rest => rest.and_then(|rest| rest.strip_prefix('^').or(rest.strip_prefix("**"))),
    };
    let exponent = exponent.map(|n| {
        let inner = n.strip_prefix('(').and_then(|n| n.strip_suffix(')'));
        inner.unwrap_or(n)
    });
    exponent.and_then(|n| n.parse().ok()).ok_or_else(refusal)
}
