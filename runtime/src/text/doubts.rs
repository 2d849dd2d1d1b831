//! Refuses digit text that has two readings, and spells each of them.
//!
//! A reading is spelt by reading the text again with that guess, and printing what comes out. So
//! the advice is always text that has just one reading.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use numsys_plan::Plan;

use super::characters::{Stretch, is_separator};
use super::places::{Doubt, Fault, Guess, Places, places};
use super::token::is_printed;
use crate::Error;
use crate::big::Fraction;
use crate::digit::quoted;
use crate::spelling::digit_of_value;

/// The most bytes of a text whose readings a message spells out.
const MAX_SPELT_BYTES: usize = 200;

/// The digits of `body`, which is what stands between the brackets.
pub(super) fn sole_reading(plan: &Plan, body: Stretch<'_>) -> Result<Places, Error> {
    let fault = if let Some(sign) = doubtful_sign(plan, body) {
        Fault::Doubt(sign.bytes(), Doubt::LeadingSign)
    } else if let Some(comma) = doubtful_comma(body) {
        Fault::Doubt(comma.bytes(), Doubt::Comma)
    } else {
        match places(plan, body, None) {
            Ok(places) => return Ok(places),
            Err(fault) => fault,
        }
    };
    let readings = Readings {
        plan,
        body,
        found: Vec::new(),
    };
    Err(match fault {
        Fault::Doubt(bytes, doubt) => readings.of_doubt(bytes, doubt),
        Fault::Mistake(bytes, message) => readings.of_mistake(bytes, message),
    })
}

/// A leading `-`, unless the text is all signs and zeros.
fn leading_minus(body: Stretch<'_>) -> Option<Stretch<'_>> {
    let (sign, '-') = body.placed_characters().next()? else {
        return None;
    };
    body.after(sign)
        .characters()
        .any(|c| c.is_alphanumeric() && c != '0')
        .then_some(sign)
}

/// The `-` of `-0 . 1`, and that of `-3.25`, where nothing shows that digits have signs of their own.
/// A number prints a negative first digit only among spaces.
fn doubtful_sign<'a>(plan: &Plan, body: Stretch<'a>) -> Option<Stretch<'a>> {
    let sign = leading_minus(body)?;
    let rest = body.after(sign);
    let first_token = rest
        .characters()
        .take_while(|&c| c != '.' && !is_separator(c));
    let is_on_zero = first_token.eq(['0']);
    let mut depth = 0_usize;
    let is_spaced = rest.characters().any(|c| {
        depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        depth == 0 && is_separator(c)
    });
    let is_bare = !is_spaced && rest.find('-').is_none();
    if !(is_on_zero || is_bare) || is_printed(&plan.notation, &body.typed()) {
        return None;
    }
    let matters = match places(plan, rest, None) {
        Ok(Places { digits, point, .. }) => digits
            .iter()
            .skip(usize::from(point != Some(0)))
            .any(|&digit| digit != plan.zero),
        Err(fault) => matches!(fault, Fault::Doubt(..)),
    };
    matters.then_some(sign)
}

/// The comma of `1,5`: the only one, between numerals, in text with no point and no space.
fn doubtful_comma(body: Stretch<'_>) -> Option<Stretch<'_>> {
    let comma = body.find(',')?;
    let mut whole = body
        .before(comma)
        .characters()
        .skip_while(|c| matches!(c, '+' | '-'))
        .peekable();
    let fraction = || body.after(comma).characters();
    let is_decimal = whole.peek().is_some() && whole.chain(fraction()).all(|c| c.is_ascii_digit());
    (is_decimal && fraction().any(|c| c != '0')).then_some(comma)
}

/// The readings of a text that is refused.
struct Readings<'a> {
    plan: &'a Plan,
    body: Stretch<'a>,
    /// Each as digit text, with what it is for.
    found: Vec<(String, String)>,
}

impl Readings<'_> {
    fn of_doubt(mut self, bytes: Range<usize>, doubt: Doubt) -> Error {
        let part = quoted(self.body.at(bytes.clone()).as_written());
        let (cause, advice) = match doubt {
            Doubt::Run => {
                self.try_guess(Guess::Several, "several digits");
                self.try_guess(Guess::Tail, "a repeating tail");
                self.try_guess(Guess::Single, "one digit");
                (
                    format!("{part:?} may be several digits, or one"),
                    "put a space between each two digits, end a repeating tail with `)*`, and write one digit as it prints",
                )
            }
            Doubt::LastGroup => {
                self.try_guess(Guess::Tail, "a repeating tail");
                self.try_guess(Guess::Single, "one last digit");
                (
                    format!("{part:?} may be a repeating tail, or one digit"),
                    "put `*` after a tail, and no parentheses around a digit",
                )
            }
            Doubt::SignedZero => {
                self.try_guess(Guess::Signs, "signs as digits");
                self.try_guess(Guess::Single, "zero");
                (
                    format!("in {part:?} a sign may be a digit, or the sign of 0"),
                    "write `1` for `+`, `-1` for `-`, and zero as `[0]`",
                )
            }
            Doubt::LeadingSign => {
                self.try_negation();
                self.try_guess(Guess::Several, "a sign on the first digit alone");
                (
                    "this `-` may be the sign of the number, or of its first digit".into(),
                    "negate every digit, or else put a space between each two and no sign on a 0",
                )
            }
            Doubt::Comma => {
                self.try_guess(Guess::DecimalComma, "a point");
                self.try_guess(Guess::Several, "separate digits");
                (
                    "this comma may be the point, or may separate digits".into(),
                    "write `.` for the point, and a space between digits",
                )
            }
        };
        Error::parse(
            bytes,
            format_args!("{cause}: {}", self.advice().as_deref().unwrap_or(advice)),
        )
    }

    fn of_mistake(mut self, bytes: Range<usize>, message: String) -> Error {
        self.try_negation();
        self.try_guess(Guess::Several, "several digits");
        self.try_guess(Guess::Tail, "a repeating tail");
        match self.advice() {
            Some(advice) => Error::parse(bytes, format_args!("{message}; {advice}")),
            None => Error::parse(bytes, message),
        }
    }

    fn advice(&self) -> Option<String> {
        let readings = self
            .found
            .iter()
            .map(|(text, purpose)| format!("`{text}` for {purpose}"));
        let readings: Vec<_> = readings.collect();
        (!readings.is_empty()).then(|| format!("write {}", readings.join(", or ")))
    }

    fn reading(&self, body: Stretch<'_>, guess: Guess) -> Option<Places> {
        if body.bytes().len() > MAX_SPELT_BYTES {
            return None;
        }
        places(self.plan, body, Some(guess))
            .ok()
            .filter(|places| !places.digits.is_empty())
    }

    fn try_guess(&mut self, guess: Guess, purpose: &str) {
        let Some(text) = self
            .reading(self.body, guess)
            .map(|places| self.spelt(&places))
        else {
            return;
        };
        if self.found.iter().all(|(known, _)| *known != text) {
            self.found.push((text, purpose.into()));
        }
    }

    /// A leading `-` as the sign of the whole number.
    fn try_negation(&mut self) {
        let unsigned = leading_minus(self.body).map(|sign| self.body.after(sign));
        let Some(places) = unsigned.and_then(|body| self.reading(body, Guess::Several)) else {
            return;
        };
        let notation = &self.plan.notation;
        let opposite = |&digit: &u8| {
            digit_of_value(
                notation,
                &Fraction::read(&notation.values[usize::from(digit)]).opposite(),
            )
        };
        let negation = format!("-{}", self.spelt(&places));
        self.found
            .push(match places.digits.iter().map(opposite).collect() {
                Some(digits) => (
                    self.spelt(&Places { digits, ..places }),
                    format!("the negated number (`{negation}` in `eval`)"),
                ),
                None => (
                    negation,
                    "the negated number (in `eval`; in Rust, negate the value)".into(),
                ),
            });
    }

    fn spelt(&self, places: &Places) -> String {
        let printed = |digits: &[u8]| {
            let texts = digits
                .iter()
                .map(|&digit| &*self.plan.notation.digits[usize::from(digit)]);
            texts.collect::<Vec<_>>().join(" ")
        };
        let (fixed, tail) = places.digits.split_at(places.digits.len() - places.period);
        let (whole, fraction) = fixed.split_at(places.point.unwrap_or(fixed.len()));
        let mut parts = Vec::from([printed(whole)]);
        if places.point.is_some() {
            parts.extend([".".into(), printed(fraction)]);
        }
        if !tail.is_empty() {
            parts.push(format!("({})*", printed(tail)));
        }
        parts.retain(|part| !part.is_empty());
        format!("[{}]", parts.join(" "))
    }
}
