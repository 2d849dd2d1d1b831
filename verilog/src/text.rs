//! Pieces of Verilog text: names, literals and concatenations.
//!
//! Every literal states its width, and a user's text reaches a file only through [`identifier`] or
//! [`printable`], so it can never be read as Verilog.

use std::fmt::Write;

/// The longest line that [`wrapped`] makes, where it can break.
const COLUMNS: usize = 100;

/// A valid identifier for any name. A character that Verilog lacks is spelt as `u` and its number.
pub(crate) fn identifier(name: &str) -> String {
    let spelt = |c: char| match c.is_ascii_alphanumeric() || c == '_' {
        true => c.to_string(),
        false => format!("u{:04x}", u32::from(c)),
    };
    name.chars().map(spelt).collect()
}

/// The user's text as printable ASCII. It must not open a comment, where tools look for directives.
pub(crate) fn printable(text: &str) -> String {
    let spelt = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => format!("<U+{:04X}>", u32::from(c)),
    };
    let keyboard = text.chars().map(numsys_plan::keyboard_form);
    keyboard.map(spelt).collect()
}

/// The bits, at least one, that hold every number below `count`.
pub(crate) fn bits_for(count: usize) -> usize {
    count.max(2).next_power_of_two().ilog2() as usize
}

/// The bits that hold all of `least..=greatest` in two's complement.
pub(crate) fn signed_bits(least: i128, greatest: i128) -> usize {
    let magnitude = greatest.max(!least).max(0);
    (i128::BITS - magnitude.leading_zeros() + 1) as usize
}

/// `value` modulo 2^`bits`, in binary.
pub(crate) fn binary(bits: usize, value: u32) -> String {
    format!("{bits}'b{:0bits$b}", value & ((1 << bits) - 1))
}

/// `value` modulo 2^`bits`, in decimal with its sign.
pub(crate) fn decimal(bits: usize, value: i128) -> String {
    let sign = if value < 0 { "-" } else { "" };
    let magnitude = value.unsigned_abs() & (u128::MAX >> 128usize.saturating_sub(bits));
    format!("{sign}{bits}'d{magnitude}")
}

/// The concatenation of those parts that are not empty.
pub(crate) fn joined(parts: impl IntoIterator<Item = String>) -> String {
    let mut parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    match parts.len() {
        1 => parts.remove(0),
        _ => format!("{{{}}}", parts.join(", ")),
    }
}

/// `count` copies of `part`, as a part for [`joined`].
pub(crate) fn repeated(count: usize, part: &str) -> String {
    match count {
        0 => String::new(),
        1 => part.to_owned(),
        _ => format!("{{{count}{{{part}}}}}"),
    }
}

/// `text` broken at spaces. Its first line starts with `first`, and the others with `later`.
pub(crate) fn wrapped(text: &str, first: &str, later: &str) -> String {
    let (mut lines, mut line, mut is_empty) = (String::new(), first.to_owned(), true);
    for word in text.split(' ') {
        if !is_empty && line.len() + 1 + word.len() > COLUMNS {
            let _ = writeln!(lines, "{line}");
            (line, is_empty) = (later.to_owned(), true);
        }
        line += if is_empty { "" } else { " " };
        line += word;
        is_empty = false;
    }
    lines + &line
}
