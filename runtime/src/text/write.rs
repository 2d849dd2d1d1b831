//! Prints digit text.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::iter::repeat_n;

use numsys_plan::{Notation, Plan, is_overbar};

use super::{allows_compact, has_free_t, lone_character};
use crate::value::Word;

/// The most zeros that are written between the digits and the point. More become a power.
const MAX_PADDING: i128 = 64;

/// The compact form of each digit, if every one has one.
fn compact_forms(notation: &Notation) -> Option<Vec<String>> {
    if !allows_compact(notation) {
        return None;
    }
    let form = |digit: &str| match digit.strip_prefix('-') {
        Some("1") if has_free_t(notation) => Some("T".into()),
        Some(name) => Some([lone_character(name)?, '\u{305}'].iter().collect()),
        None => lone_character(digit).map(String::from),
    };
    notation.digits.iter().map(|digit| form(digit)).collect()
}

/// The last `period` digits repeat for ever.
///
/// The alternate flag asks for the compact form. The precision is ignored: it would cut the text.
pub(crate) fn write(
    plan: &Plan,
    word: &Word,
    period: usize,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let compact = f.alternate().then(|| compact_forms(&plan.notation));
    let text = text(plan, word, period, compact.flatten().as_deref());
    let shown = text.chars().filter(|&character| !is_overbar(character));
    let spare = f
        .width()
        .map_or(0, |width| width.saturating_sub(shown.count()));
    let before = match f.align() {
        Some(fmt::Alignment::Left) => 0,
        Some(fmt::Alignment::Center) => spare / 2,
        Some(fmt::Alignment::Right) | None => spare,
    };
    let fill = f.fill();
    repeat_n(fill, before).try_for_each(|fill| f.write_char(fill))?;
    f.write_str(&text)?;
    repeat_n(fill, spare - before).try_for_each(|fill| f.write_char(fill))
}

fn text(plan: &Plan, word: &Word, period: usize, compact: Option<&[String]>) -> String {
    let (length, exponent) = (word.digits.len() as i128, i128::from(word.exponent));
    let before_period = length - period as i128;
    let (point, power) = match exponent {
        _ if length == 0 => (0, 0),
        _ if (-MAX_PADDING..=before_period + MAX_PADDING).contains(&exponent) => (exponent, 0),
        _ => (0, exponent),
    };
    let space = if compact.is_some() { "" } else { " " };
    let mut text = String::from("[");
    // Place 0 is that of the first digit, and the units are at place `point` − 1.
    let first = (point - 1).min(0);
    // A tail starts after the point, so the period is written out up to there.
    let tail = before_period.max(point);
    for place in first..tail + period as i128 {
        if place == point {
            text.extend([space, "."]);
        }
        let repeated = (place - before_period)
            .checked_rem(period as i128)
            .filter(|_| place >= length);
        let given = usize::try_from(repeated.map_or(place, |offset| before_period + offset))
            .ok()
            .and_then(|at| word.digits.get(at));
        let digit = usize::from(*given.unwrap_or(&plan.zero));
        text += if place == first { "" } else { space };
        text += if place == tail { "(" } else { "" };
        text += compact.map_or(&*plan.notation.digits[digit], |forms| &forms[digit]);
    }
    text += if period > 0 { ")*" } else { "" };
    match power {
        0 => text + "]",
        _ => alloc::format!("{text}] * base^{power}"),
    }
}
