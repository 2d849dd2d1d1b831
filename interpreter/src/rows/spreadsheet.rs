//! What spreadsheets and data libraries write in place of a digit, or above the digits.
//!
//! Each of these could pass for something harmless. A dropped row shifts every later digit, so where
//! a line has two readings it is refused.

use super::cells::{is_delimiter, is_quote};
use super::spellings::Spellings;

/// The error values that do not end in `!` or `?`: "not available" in several languages, and a cell
/// that is still loading.
const PLAIN_ERROR_VALUES: [&str; 16] = [
    "N/A",
    "N/D",
    "N/B",
    "I/T",
    "Н/Д",
    "Δ/Υ",
    "NA",
    "NV",
    "NB",
    "YOK",
    "ERROR",
    "HIÁNYZIK",
    "NEDOSTUPNÝ",
    "NEDOSTUPNÉ",
    "NENÍ_K_DISPOZICI",
    "GETTING_DATA",
];
/// The error values that are known in any letter case.
const USUAL_ERROR_VALUES: [&str; 7] = ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"];
/// Words that stand for a value, or for the lack of one, and so are not the name of a column.
const VALUE_WORDS: [&str; 13] = [
    "nan",
    "na",
    "n/a",
    "nat",
    "null",
    "none",
    "nil",
    "missing",
    "undefined",
    "inf",
    "infinity",
    "true",
    "false",
];

/// What a line above the digits is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    /// Other such lines may follow it.
    Title,
    /// The names of this many columns, which the digits follow.
    ColumnNames(usize),
}

/// The error value that a `comment` starts with, such as `#DIV/0!` or `#####`, if it does.
pub fn error_value<'a>(comment: &'a str, spellings: &mut Spellings) -> Option<&'a str> {
    let ends_cell = |c: char| c.is_whitespace() || is_delimiter(c) || is_quote(c);
    let (cell, rest) = comment.split_at(comment.find(ends_cell).unwrap_or(comment.len()));
    let name = cell.strip_prefix('#')?;
    let is_in_capitals = name.chars().any(char::is_alphabetic) && name == name.to_uppercase();
    let is_known = (is_in_capitals && name.ends_with(['!', '?']))
        || PLAIN_ERROR_VALUES.contains(&name)
        || USUAL_ERROR_VALUES
            .iter()
            .any(|usual| usual.eq_ignore_ascii_case(name));
    if is_known {
        return Some(cell);
    }

    // Any other is known by its place, as one cell of a row. A column that is too narrow has only `#`s.
    let starts_with_letter = name.starts_with(char::is_alphabetic);
    let is_all_marks = name.chars().all(|c| c == '#') && !comment.starts_with("#\t");
    let next = rest
        .trim_start_matches(is_quote)
        .strip_prefix(is_delimiter)?;
    let next = cells(next).into_iter().next()?;
    let is_in_row = next.starts_with('#') || spellings.digit(next).is_ok();
    (is_in_row && (is_all_marks || (is_in_capitals && starts_with_letter))).then_some(cell)
}

/// What `line` is, unless it may be a row of `arity` digits that has gone wrong.
pub fn heading(line: &str, arity: usize, spellings: &mut Spellings) -> Option<Heading> {
    let cells = cells(line);
    let is_word = |cell: &str| cell.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let stands_for_value = |cell: &str| {
        let lower_case = cell.to_lowercase();
        VALUE_WORDS.contains(&&*lower_case)
            || lower_case.starts_with("err:")
            || cell.starts_with('#')
    };
    let is_data = |cell: &&str| stands_for_value(cell) || spellings.digit(cell).is_ok();
    if !is_word(cells.first()?) || cells.iter().any(is_data) {
        return None;
    }
    if cells.len() == arity {
        let is_name = |(index, cell): (usize, &&str)| {
            is_word(cell) && !cells[..index].contains(cell) && !spellings.is_value(cell)
        };
        if !cells.iter().enumerate().all(is_name) {
            return None;
        }
    }
    Some(match cells.len() >= arity && line.contains(is_delimiter) {
        true => Heading::ColumnNames(cells.len()),
        false => Heading::Title,
    })
}

/// Whether `line` has a cell for each of `names`, in either letter case, but in another order.
pub fn reorders(line: &str, names: &[String]) -> bool {
    let mut found = Vec::from_iter(cells(line).into_iter().map(str::to_lowercase));
    let mut names = Vec::from_iter(names.iter().map(|name| name.to_lowercase()));
    let is_in_order = found == names;
    found.sort();
    names.sort();
    !is_in_order && found == names
}

/// Whether `line` can be read as one row of whole numbers with decimal commas, as `1,0;2,0` can.
pub fn may_have_decimal_commas(line: &str, arity: usize) -> bool {
    let has_zero_fraction = |field: &str| {
        let fraction = field.trim().split_once(',').map(|(_, fraction)| fraction);
        fraction.is_some_and(|zeros| !zeros.is_empty() && zeros.chars().all(|c| c == '0'))
    };
    let fields = || {
        line.split([';', '\t'])
            .filter(|field| !field.trim().is_empty())
    };
    fields().count() == arity && fields().all(has_zero_fraction)
}

/// The cells of a line that are not empty, without their quotes.
fn cells(line: &str) -> Vec<&str> {
    let is_delimited = line.contains(is_delimiter);
    let ends_cell = |c: char| {
        if is_delimited {
            is_delimiter(c)
        } else {
            c.is_whitespace()
        }
    };
    let is_wrapping = |c: char| c.is_whitespace() || is_quote(c) || c == '\'';
    let cells = line
        .split(ends_cell)
        .map(|cell| cell.trim_matches(is_wrapping));
    cells.filter(|cell| !cell.is_empty()).collect()
}
