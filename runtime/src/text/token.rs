//! The digit that one token of digit text spells. A token here is in keyboard form.

use alloc::format;

use numsys_plan::{Notation, is_overbar};

use super::characters::is_plain;
use super::has_free_t;
use crate::spelling::{Role, parse_digit};

/// The letters that text in composed form has a macron built into.
const BARRED: [(char, char); 9] = [
    ('ā', 'a'),
    ('ē', 'e'),
    ('ḡ', 'g'),
    ('ī', 'i'),
    ('ō', 'o'),
    ('ū', 'u'),
    ('ȳ', 'y'),
    ('ᾱ', 'α'),
    ('ῑ', 'ι'),
];

pub(super) fn is_printed(notation: &Notation, token: &str) -> bool {
    notation.digits.iter().any(|digit| digit == token)
}

/// LaTeX is not read here, since its `\overline` marks a period as often as a negative digit. Nor
/// are two signs in a row, which in `+-1` may be two digits, or ±.
pub(super) fn digit_in_text(notation: &Notation, token: &str) -> Option<u8> {
    let signs = token.chars().take_while(|c| matches!(c, '+' | '-'));
    if token.contains(['\\', '$', '{']) || signs.count() > 1 {
        return None;
    }
    let digit = |text: &str| {
        parse_digit(notation, text, Role::InDigitText)
            .ok()
            .flatten()
    };
    digit(token).or_else(|| {
        let mut characters = token.chars();
        let negated = match (characters.next()?, characters.next(), characters.next()) {
            ('T', None, _) if has_free_t(notation) => '1',
            (letter, None, _) => BARRED.iter().find(|(barred, _)| *barred == letter)?.1,
            (letter, Some(bar), None) if is_overbar(bar) => letter,
            _ => return None,
        };
        digit(&format!("-{negated}"))
    })
}

/// What the writer of a token that is no digit may have meant, to follow the message.
pub(super) fn hint(token: &str, is_compact: bool) -> &'static str {
    let is_long = token.chars().nth(1).is_some();
    if matches!(token, "-" | "+") {
        "; a digit has no space in it, except within parentheses"
    } else if token.contains('\\') {
        "; LaTeX is not read in digit text: a negative digit is `-1`, and a repeating tail is `(0 1)*`"
    } else if token.ends_with(")*") || token.ends_with([')', '…']) || token == "(" {
        "; a repeating tail is a final `(…)*`"
    } else if is_long && token.chars().all(is_plain) {
        "; put a space between each two digits"
    } else if is_long && is_compact {
        "; with no spaces, a minus sign is `T` or an overbar"
    } else if token.starts_with(|c: char| c.is_ascii_digit()) && token.contains('-') {
        "; put a space before each sign"
    } else {
        ""
    }
}
