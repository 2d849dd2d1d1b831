//! Tables, numbers and quotations for a terminal.

use crate::{Digit, System};

/// Rows as lines, each column as wide as its widest entry. A row's last entry widens nothing.
pub fn columns(rows: &[Vec<String>]) -> String {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, entry) in widths.iter_mut().zip(&row[..row.len().saturating_sub(1)]) {
            *width = entry.chars().count().max(*width);
        }
    }
    let mut text = String::new();
    for row in rows {
        let entries = row.iter().zip(&widths);
        let line: String = entries
            .map(|(entry, &width)| format!("{entry:width$}  "))
            .collect();
        text += line.trim_end();
        text.push('\n');
    }
    text
}

/// Rows as lines, with each entry set to the right of its column.
pub fn right_columns(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        let entries = rows.iter().filter_map(|row| row.get(column));
        entries.map(|entry| entry.chars().count()).max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let entries = row
            .iter()
            .zip(&widths)
            .map(|(entry, &width)| format!("{entry:>width$}"));
        entries.collect::<Vec<_>>().join("  ") + "\n"
    };
    rows.iter().map(line).collect()
}

/// To six significant digits, with no trailing zeros.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    match rounded.abs() {
        0.0 => "0".to_owned(),
        1e-5..1e9 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

/// A complex number from the text of its parts, as an expression that reads back.
pub fn complex(re: &str, im: &str) -> String {
    let is_zero = |part: &str| part.contains('0') && part.chars().all(|c| "-0.".contains(c));
    let im = if matches!(im, "1" | "-1") {
        &im[..im.len() - 1]
    } else {
        im
    };
    match im.strip_prefix('-') {
        _ if is_zero(im) => re.to_owned(),
        _ if is_zero(re) => format!("{im}i"),
        Some(im) => format!("{re} - {im}i"),
        None => format!("{re} + {im}i"),
    }
}

/// [`complex`], of [`short`] parts.
pub fn short_complex(re: f64, im: f64) -> String {
    complex(&short(re), &short(im))
}

/// Such as `1 state` and `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Digits by index, as they print, with `separator` between them.
pub fn word(system: &System, digits: &[u8], separator: &str) -> String {
    let texts = digits.iter().map(|&digit| system.digit_text(Digit(digit)));
    texts.collect::<Vec<_>>().join(separator)
}

/// The user's text in backquotes, short enough to stand in a message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 200;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// An expression, short enough to stand in a table.
pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 100;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}
