//! Figures as Markdown tables, aligned so that they also read well in a terminal.

use std::fmt;

/// A titled table. A column with no figure in it is left out, and so is a table with no rows.
pub struct Table {
    title: String,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table with these columns.
    pub fn new(title: &str, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            title: title.into(),
            rows: vec![columns.into_iter().map(Into::into).collect()],
        }
    }

    /// Adds a row. An empty string stands for no figure.
    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (header, body) = (&self.rows[0], &self.rows[1..]);
        if body.is_empty() {
            return Ok(());
        }
        let width = |column: usize| {
            self.rows
                .iter()
                .map(|row| row[column].chars().count())
                .max()
        };
        let columns: Vec<_> = (0..header.len())
            .filter(|&column| body.iter().any(|row| !row[column].is_empty()))
            .map(|column| (column, width(column).unwrap_or(0)))
            .collect();
        writeln!(formatter, "### {}\n", self.title)?;
        for (number, row) in self.rows.iter().enumerate() {
            for &(column, width) in &columns {
                match column {
                    0 => write!(formatter, "| {:<width$} ", row[column])?,
                    _ => write!(formatter, "| {:>width$} ", row[column])?,
                }
            }
            writeln!(formatter, "|")?;
            if number == 0 {
                for &(column, width) in &columns {
                    let end = if column == 0 { '-' } else { ':' };
                    write!(formatter, "|{}{end}", "-".repeat(width + 1))?;
                }
                writeln!(formatter, "|")?;
            }
        }
        writeln!(formatter)
    }
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// At least three significant figures, and two below 0.1.
pub fn figure(value: f64) -> String {
    match value {
        ..0.001 => format!("{value:.5}"),
        ..0.01 => format!("{value:.4}"),
        ..1.0 => format!("{value:.3}"),
        ..10.0 => format!("{value:.2}"),
        ..100.0 => format!("{value:.1}"),
        _ => grouped(value.round() as u64),
    }
}
