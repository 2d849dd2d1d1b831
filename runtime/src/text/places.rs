//! From what stands between the brackets of digit text to its digits, its point and its tail.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use numsys_plan::{Plan, is_overbar};

use super::allows_compact;
use super::characters::{Stretch, is_plain, is_separator};
use super::runs::{Spacing, group_contents, several_digits};
use super::token::{digit_in_text, hint, is_printed};
use crate::digit::ParseDigitError;

/// The different spellings in one text that are not the printed form of a digit.
const MAX_SPELLINGS: usize = 1024;

/// The digits of a text, in order.
#[derive(Default)]
pub(super) struct Places {
    pub digits: Vec<u8>,
    /// How many digits come before the point.
    pub point: Option<usize>,
    /// How many of the last digits repeat for ever.
    pub period: usize,
    /// Where those are written.
    pub tail: Range<usize>,
}

/// A way to settle doubts, which serves only to spell each reading in a message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guess {
    /// Whatever can be several digits is.
    Several,
    /// The same, and a last `(…)` repeats.
    Tail,
    /// Whatever has the value of a digit is that digit.
    Single,
    /// `+` and `-` are digits.
    Signs,
    /// A comma is the point.
    DecimalComma,
}

/// A part of a text that has two readings.
#[derive(Clone, Copy)]
pub(super) enum Doubt {
    /// `1(-1)`, `01` or `(0 -1)`: several digits, or one.
    Run,
    /// The end of `[0 . (1)]`: a digit, or a tail that lacks its `*`.
    LastGroup,
    /// `[+0]`: two digits, or zero.
    SignedZero,
    /// The sign of `[-1.1]`: that of the number, or of its first digit.
    LeadingSign,
    /// The comma of `[1,5]`: a separator, or the point.
    Comma,
}

/// Why a text is not read, and the bytes at fault.
pub(super) enum Fault {
    Doubt(Range<usize>, Doubt),
    Mistake(Range<usize>, String),
}

fn mistake<T>(place: Stretch<'_>, message: impl fmt::Display) -> Result<T, Fault> {
    Err(Fault::Mistake(place.bytes(), format!("{message}")))
}

/// How the digits of a text are written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// Each token is one digit.
    Tokens,
    /// A run of letters and numerals is one digit for each character.
    Compact,
    /// `+`, `-` and `0` are the digits 1, −1 and 0.
    Signs,
}

struct Reader<'a> {
    plan: &'a Plan,
    guess: Option<Guess>,
    style: Style,
    spacing: Spacing,
    /// The digit of each token met so far.
    spellings: BTreeMap<&'a str, u8>,
    places: Places,
    last_token: Option<Stretch<'a>>,
}

/// With no `guess`, the first doubt within a digit or a tail ends the reading.
pub(super) fn places(
    plan: &Plan,
    body: Stretch<'_>,
    guess: Option<Guess>,
) -> Result<Places, Fault> {
    let (front, tail) = split_tail(body, guess)?;
    let is_spaced = guess != Some(Guess::DecimalComma) && body.characters().any(is_separator);
    let style = if guess != Some(Guess::Single) && is_in_signs(plan, body) {
        Style::Signs
    } else if !is_spaced && allows_compact(&plan.notation) {
        Style::Compact
    } else {
        Style::Tokens
    };
    if guess.is_none() && style == Style::Signs && has_only_signed_zeros(body) {
        return Err(Fault::Doubt(body.bytes(), Doubt::SignedZero));
    }
    let mut reader = Reader {
        plan,
        guess,
        style,
        spacing: if is_spaced {
            Spacing::Spaced
        } else {
            Spacing::Unspaced
        },
        spellings: BTreeMap::new(),
        places: Places::default(),
        last_token: None,
    };
    reader.digits(front)?;
    match tail {
        Some(tail) => reader.tail(tail)?,
        None if guess.is_none() => reader.check_last_group(front)?,
        None => {}
    }
    Ok(reader.places)
}

/// What comes before a final `(…)*`, and what is within it.
fn split_tail(
    body: Stretch<'_>,
    guess: Option<Guess>,
) -> Result<(Stretch<'_>, Option<Stretch<'_>>), Fault> {
    let backward = body.placed_characters().rev();
    let mut backward = backward
        .filter(|&(_, character)| !is_separator(character))
        .peekable();
    let has_star = backward
        .next_if(|&(_, character)| character == '*')
        .is_some();
    let close = match backward.next() {
        Some((close, ')')) if has_star || guess == Some(Guess::Tail) => close,
        _ => return Ok((body, None)),
    };
    let mut depth = 1;
    for (place, character) in backward {
        depth += i64::from(character == ')') - i64::from(character == '(');
        if depth == 0 {
            return Ok((body.before(place), Some(body.after(place).before(close))));
        }
    }
    mistake(close, "this `)` has no `(`")
}

/// Whether the text is such as `+-0+`, in a system that has the digits 1 and −1.
fn is_in_signs(plan: &Plan, body: Stretch<'_>) -> bool {
    body.characters()
        .all(|c| "+-0.()*".contains(c) || is_separator(c))
        && body.characters().any(|c| matches!(c, '+' | '-'))
        && ["1", "-1"]
            .iter()
            .all(|digit| is_printed(&plan.notation, digit))
}

/// Whether each sign starts a token and has a 0 after it, as in `-0.0`.
fn has_only_signed_zeros(body: Stretch<'_>) -> bool {
    let previous = [' '].into_iter().chain(body.characters());
    let following = body.characters().skip(1).chain([' ']);
    let mut signs =
        (previous.zip(following).zip(body.characters())).filter(|(_, c)| matches!(c, '+' | '-'));
    signs.all(|((previous, following), _)| following == '0' && !"+-0".contains(previous))
}

impl<'a> Reader<'a> {
    fn tail(&mut self, tail: Stretch<'a>) -> Result<(), Fault> {
        if self.places.point.is_none() {
            return mistake(tail, "a repeating tail must follow the point");
        }
        let fixed = self.places.digits.len();
        self.digits(tail)?;
        (self.places.period, self.places.tail) = (self.places.digits.len() - fixed, tail.bytes());
        match self.places.period {
            0 => mistake(tail, "the repeating tail has no digit"),
            _ => Ok(()),
        }
    }

    /// A last digit in parentheses looks like a tail, unless it is a sum, or negative digits
    /// before it have them too.
    fn check_last_group(&self, front: Stretch<'a>) -> Result<(), Fault> {
        let Places { digits, point, .. } = &self.places;
        let is_fraction = point.is_some_and(|point| point < digits.len());
        let Some(last) = self
            .last_token
            .filter(|_| is_fraction && digits.last() != Some(&self.plan.zero))
        else {
            return Ok(());
        };
        let typed = last.typed();
        let is_sum = |inside: &str| {
            inside
                .trim()
                .trim_start_matches(['+', '-'])
                .contains(['+', '-'])
        };
        let is_lone_group = group_contents(&typed).is_some_and(|inside| !is_sum(inside))
            && !is_printed(&self.plan.notation, &typed)
            && !front
                .before(last)
                .characters()
                .zip(front.characters().skip(1))
                .any(|pair| pair == ('(', '-'));
        match is_lone_group {
            true => Err(Fault::Doubt(last.bytes(), Doubt::LastGroup)),
            false => Ok(()),
        }
    }

    /// Reads the digits and any point in `stretch`. A space within parentheses does not end a digit.
    fn digits(&mut self, stretch: Stretch<'a>) -> Result<(), Fault> {
        let point = if self.guess == Some(Guess::DecimalComma) {
            ','
        } else {
            '.'
        };
        let (mut start, mut depth, mut awaits_item) = (None, 0usize, true);
        for (place, character) in stretch.placed_characters() {
            if depth > 0 || !(character == point || is_separator(character)) {
                depth += usize::from(character == '(');
                depth = depth.saturating_sub(usize::from(character == ')'));
                (start, awaits_item) = (start.or(Some(place.start)), false);
                continue;
            }
            if let Some(start) = start.take() {
                self.token(stretch.at(start..place.start))?;
            }
            if character == point {
                if self
                    .places
                    .point
                    .replace(self.places.digits.len())
                    .is_some()
                {
                    return mistake(
                        place,
                        "there is a second point; a repeating tail is written `(1 0)*`",
                    );
                }
                awaits_item = false;
            } else if character == ',' && core::mem::replace(&mut awaits_item, true) {
                return mistake(place, "a digit is missing before this comma");
            }
        }
        start.map_or(Ok(()), |start| self.token(stretch.at(start..stretch.end)))
    }

    /// Reads one digit or, where the style allows, a run of them.
    fn token(&mut self, token: Stretch<'a>) -> Result<(), Fault> {
        self.last_token = Some(token);
        let is_run = match self.style {
            Style::Tokens => false,
            Style::Compact => token.characters().all(is_plain),
            Style::Signs => true,
        };
        if !is_run {
            return self.digit(token);
        }
        let (mut rest, starts) = (token, token.placed_characters().skip(1));
        for (next, _) in starts.filter(|&(_, character)| !is_overbar(character)) {
            self.digit(rest.before(next))?;
            rest = rest.at(next.start..rest.end);
        }
        self.digit(rest)
    }

    fn digit(&mut self, token: Stretch<'a>) -> Result<(), Fault> {
        if let Some(&digit) = self.spellings.get(token.as_written()) {
            self.places.digits.push(digit);
            return Ok(());
        }
        if self.spellings.len() >= MAX_SPELLINGS + self.plan.digits.len() {
            return mistake(
                token,
                format_args!("digits are spelt in over {MAX_SPELLINGS} ways"),
            );
        }
        let (notation, typed) = (&self.plan.notation, token.typed());
        let spelling = match (self.style, &*typed) {
            (Style::Signs, "+") => "1",
            (Style::Signs, "-") => "-1",
            (_, spelling) => spelling,
        };
        let several = || several_digits(notation, spelling, self.spacing);
        if self.guess.is_some_and(|guess| guess != Guess::Single)
            && let Some(several) = several()
        {
            let digits: Option<Vec<u8>> = several.into_iter().collect();
            self.places
                .digits
                .extend(digits.ok_or(Fault::Doubt(token.bytes(), Doubt::Run))?);
            return Ok(());
        }
        let Some(digit) = digit_in_text(notation, spelling) else {
            let error = ParseDigitError::not_a_digit(self.plan, token.as_written());
            return mistake(
                token,
                format_args!("{error}{}", hint(spelling, self.style == Style::Compact)),
            );
        };
        if self.guess.is_none() && several().is_some() {
            return Err(Fault::Doubt(token.bytes(), Doubt::Run));
        }
        if digit == self.plan.zero && spelling.ends_with(is_overbar) {
            return mistake(
                token,
                "a bar makes a digit negative; a repeating tail is written `(0 1)*`",
            );
        }
        self.spellings.insert(token.as_written(), digit);
        self.places.digits.push(digit);
        Ok(())
    }
}
