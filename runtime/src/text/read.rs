//! Reads digit text, in one pass over its characters and one over its digits.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use numsys_plan::{Plan, is_invisible, is_overbar, keyboard_form, superscript_digit};

use super::{allows_compact, has_free_t};
use crate::Error;
use crate::digit::parse_digit;
use crate::value::Word;

/// The different spellings in one text that are not the printed form of a digit.
const MAX_SPELLINGS: usize = 1024;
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

/// What digit text spells.
pub(crate) struct Reading {
    pub word: Word,
    /// How many of the last digits repeat for ever.
    pub period: usize,
    /// Where those are written.
    pub tail: Range<usize>,
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || is_invisible(character)
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || keyboard_form(character) == ','
}

/// Whether a character may stand in a run of compact digits.
fn is_plain(character: char) -> bool {
    (character.is_alphanumeric() && superscript_digit(character).is_none()) || is_overbar(character)
}

/// Whether a text opens as digit text does, and as no value does.
pub(crate) fn is_digit_text(text: &str) -> bool {
    let first = text.trim_start_matches(is_blank).chars().next();
    first.map(keyboard_form) == Some('[')
}

/// `text` must be digit text.
pub(crate) fn read(plan: &Plan, text: &str) -> Result<Reading, Error> {
    let mut reader = Reader {
        plan,
        text,
        is_compact: false,
        spellings: BTreeMap::new(),
        digits: Vec::new(),
        point: None,
    };
    let open = reader.find('[', 0).unwrap_or_default();
    let Some(close) = reader.find(']', open.end) else {
        return Err(Error::parse(text.len()..text.len(), "a `]` is missing"));
    };
    let body = reader.trimmed(open.end..close.start);
    let (front, tail) = reader.split_tail(body.clone())?;
    reader.is_compact = allows_compact(&plan.notation) && !text[body].contains(is_separator);

    reader.digits(front)?;
    let fixed = reader.digits.len();
    if let Some(tail) = tail.clone() {
        if reader.point.is_none() {
            return Err(Error::parse(tail, "a repeating tail must follow the point"));
        }
        reader.digits(tail.clone())?;
        if reader.digits.len() == fixed {
            return Err(Error::parse(tail, "the repeating tail has no digit"));
        }
    }
    let Reader {
        mut digits, point, ..
    } = reader;
    if digits.is_empty() {
        return Err(Error::parse(
            open.start..close.end,
            "there is no digit; zero is `[0]`",
        ));
    }
    let (period, mut whole) = (digits.len() - fixed, point.unwrap_or(fixed));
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
        tail: tail.unwrap_or_default(),
    })
}

/// The n of a `* base^n` from byte `start` to the end, or 0 if there is nothing.
fn power(text: &str, start: usize) -> Result<i128, Error> {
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
    exponent.and_then(|n| n.parse().ok()).ok_or_else(|| {
        let message = "only a power such as `* base^-3` may follow the `]`";
        Error::parse(start..text.len(), message)
    })
}

struct Reader<'a> {
    plan: &'a Plan,
    text: &'a str,
    /// Whether digits may be run together.
    is_compact: bool,
    spellings: BTreeMap<&'a str, u8>,
    digits: Vec<u8>,
    /// How many digits come before the point.
    point: Option<usize>,
}

impl<'a> Reader<'a> {
    /// The visible characters in `span`, in keyboard form, each with its own span.
    fn characters(
        &self,
        span: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (Range<usize>, char)> + use<'a> {
        let start = span.start;
        let visible = (self.text[span].char_indices()).filter(|&(_, c)| !is_invisible(c));
        visible.map(move |(at, c)| (start + at..start + at + c.len_utf8(), keyboard_form(c)))
    }

    fn find(&self, wanted: char, start: usize) -> Option<Range<usize>> {
        let mut characters = self.characters(start..self.text.len());
        characters.find_map(|(span, character)| (character == wanted).then_some(span))
    }

    fn trimmed(&self, span: Range<usize>) -> Range<usize> {
        let rest = self.text[span.clone()].trim_start_matches(is_blank);
        let start = span.end - rest.len();
        start..start + rest.trim_end_matches(is_blank).len()
    }

    /// What comes before a final `(…)*`, and what is within it.
    fn split_tail(
        &self,
        body: Range<usize>,
    ) -> Result<(Range<usize>, Option<Range<usize>>), Error> {
        let backward = self.characters(body.clone()).rev();
        let mut backward = backward.filter(|&(_, character)| !is_separator(character));
        let (Some((_, '*')), Some((close, ')'))) = (backward.next(), backward.next()) else {
            return Ok((body, None));
        };
        let mut depth = 1;
        for (span, character) in backward {
            depth += i64::from(character == ')') - i64::from(character == '(');
            if depth == 0 {
                return Ok((body.start..span.start, Some(span.end..close.start)));
            }
        }
        Err(Error::parse(close, "this `)` has no `(`"))
    }

    /// Reads the digits and any point in `span`. A space within parentheses does not end a digit.
    fn digits(&mut self, span: Range<usize>) -> Result<(), Error> {
        let (mut start, mut depth, mut awaits_item) = (None, 0usize, true);
        for (at, character) in self.characters(span.clone()) {
            if depth > 0 || !(character == '.' || is_separator(character)) {
                depth += usize::from(character == '(');
                depth = depth.saturating_sub(usize::from(character == ')'));
                (start, awaits_item) = (start.or(Some(at.start)), false);
                continue;
            }
            if let Some(start) = start.take() {
                self.token(start..at.start)?;
            }
            match character {
                '.' if self.point.is_some() => {
                    let message = "there is a second point; a repeating tail is written `(1 0)*`";
                    return Err(Error::parse(at, message));
                }
                '.' => (self.point, awaits_item) = (Some(self.digits.len()), false),
                ',' if awaits_item => {
                    return Err(Error::parse(at, "a digit is missing before this comma"));
                }
                ',' => awaits_item = true,
                _ => {}
            }
        }
        start.map_or(Ok(()), |start| self.token(start..span.end))
    }

    /// Reads one digit, or in compact text a run of them.
    fn token(&mut self, span: Range<usize>) -> Result<(), Error> {
        let mut characters = self.characters(span.clone());
        if !(self.is_compact && characters.all(|(_, character)| is_plain(character))) {
            return self.digit(span);
        }
        let (mut start, starts) = (span.start, self.characters(span.clone()).skip(1));
        for (next, _) in starts.filter(|&(_, character)| !is_overbar(character)) {
            self.digit(start..next.start)?;
            start = next.start;
        }
        self.digit(start..span.end)
    }

    fn digit(&mut self, span: Range<usize>) -> Result<(), Error> {
        let token = &self.text[span.clone()];
        let digit = match self.spellings.get(token) {
            Some(&digit) => digit,
            None if self.spellings.len() >= MAX_SPELLINGS + self.plan.digits.len() => {
                let message = format_args!("digits are spelt in over {MAX_SPELLINGS} ways");
                return Err(Error::parse(span, message));
            }
            None => self.spelt(span)?,
        };
        self.spellings.insert(token, digit);
        self.digits.push(digit);
        Ok(())
    }

    fn spelt(&self, span: Range<usize>) -> Result<u8, Error> {
        let token = &self.text[span.clone()];
        let characters: Vec<char> = self.characters(span.clone()).map(|(_, c)| c).collect();
        let hint = Hint {
            characters: &characters,
            is_compact: self.is_compact,
        };
        let error = match parse_digit(self.plan, token) {
            Ok(_) if self.may_be_several(&characters) => {
                return Err(Error::parse(
                    span,
                    format_args!("{token:?} may be several digits{hint}"),
                ));
            }
            Ok(digit) => return Ok(digit),
            Err(error) => error,
        };
        let barred = |letter: char| BARRED.iter().find(|(barred, _)| *barred == letter);
        let negated = match characters[..] {
            ['T'] if has_free_t(&self.plan.notation) => Some('1'),
            [letter] => barred(letter).map(|&(_, plain)| plain),
            [letter, bar] if is_overbar(bar) => Some(letter),
            _ => None,
        };
        let negation = negated.map(|letter| parse_digit(self.plan, &alloc::format!("-{letter}")));
        let negation = negation.and_then(Result::ok);
        negation.ok_or_else(|| Error::parse(span, format_args!("{error}{hint}")))
    }

    /// Whether a token that has a digit's value, as `01`, `1w` and `1-1` have, looks like a run.
    fn may_be_several(&self, token: &[char]) -> bool {
        let token = token.strip_prefix(&['-']).unwrap_or(token);
        let [first @ '0'..='9', second, ..] = *token else {
            return false;
        };
        let is_signed_run = match first {
            '0' => token.contains(&'-'),
            _ => token.contains(&'-') && token.iter().all(|&c| c == '-' || c.is_ascii_digit()),
        };
        let is_run = !is_overbar(second) && token.iter().all(|&c| is_plain(c));
        is_signed_run || (is_run && allows_compact(&self.plan.notation))
    }
}

/// What the writer of a token that is no digit may have meant.
struct Hint<'a> {
    characters: &'a [char],
    is_compact: bool,
}

impl fmt::Display for Hint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_run = |run: &[char]| run.iter().all(|&c| is_plain(c));
        f.write_str(match self.characters {
            ['-' | '+'] => "; a digit has no space in it, except within parentheses",
            [.., ')', '*'] | ['(', .., ')'] | ['…'] => "; a repeating tail is a final `(…)*`",
            run @ [_, _, ..] if is_run(run) => "; put a space between each two digits",
            [_, _, ..] if self.is_compact => "; with no spaces, a minus sign is `T` or an overbar",
            ['0'..='9', ..] if self.characters.contains(&'-') => "; put a space before each sign",
            _ => "",
        })
    }
}
