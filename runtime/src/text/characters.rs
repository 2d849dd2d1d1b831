//! The characters of digit text, and their places in it.

use alloc::string::String;
use core::ops::Range;

use numsys_plan::{is_invisible, is_overbar, keyboard_form, superscript_digit};

pub(super) fn is_blank(character: char) -> bool {
    keyboard_form(character).is_whitespace() || is_invisible(character)
}

/// Whether a character in keyboard form stands between two digits.
pub(super) fn is_separator(character: char) -> bool {
    character.is_whitespace() || character == ','
}

/// Whether a character may stand in a run of compact digits.
pub(super) fn is_plain(character: char) -> bool {
    (character.is_alphanumeric() && superscript_digit(character).is_none()) || is_overbar(character)
}

/// A stretch of a text. Its characters are the visible ones, in keyboard form.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    whole: &'a str,
    pub start: usize,
    pub end: usize,
}

impl<'a> Stretch<'a> {
    pub fn of(whole: &'a str) -> Self {
        Stretch {
            whole,
            start: 0,
            end: whole.len(),
        }
    }

    /// Other bytes of the same text.
    pub fn at(self, bytes: Range<usize>) -> Self {
        Stretch {
            start: bytes.start,
            end: bytes.end,
            ..self
        }
    }

    pub fn bytes(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn as_written(self) -> &'a str {
        &self.whole[self.bytes()]
    }

    pub fn typed(self) -> String {
        self.characters().collect()
    }

    pub fn characters(self) -> impl DoubleEndedIterator<Item = char> {
        self.placed_characters().map(|(_, character)| character)
    }

    pub fn placed_characters(self) -> impl DoubleEndedIterator<Item = (Stretch<'a>, char)> {
        let visible = self
            .as_written()
            .char_indices()
            .filter(|&(_, c)| !is_invisible(c));
        visible.map(move |(offset, character)| {
            let start = self.start + offset;
            (
                self.at(start..start + character.len_utf8()),
                keyboard_form(character),
            )
        })
    }

    pub fn find(self, wanted: char) -> Option<Stretch<'a>> {
        let mut characters = self.placed_characters();
        characters.find_map(|(place, character)| (character == wanted).then_some(place))
    }

    /// What is left before `part`.
    pub fn before(self, part: Stretch<'_>) -> Self {
        self.at(self.start..part.start)
    }

    /// What is left after `part`.
    pub fn after(self, part: Stretch<'_>) -> Self {
        self.at(part.end..self.end)
    }

    pub fn trimmed(self) -> Self {
        let rest = self.as_written().trim_start_matches(is_blank);
        let start = self.end - rest.len();
        self.at(start..start + rest.trim_end_matches(is_blank).len())
    }
}
