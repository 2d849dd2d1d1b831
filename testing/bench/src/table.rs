//! Figures as Markdown tables, aligned so that they also read well in a terminal.

use std::collections::BTreeSet;
use std::fmt;

use crate::{Case, Contender, Operation, Timings};

/// The lengths between which growth is reported.
const GROWTH: (usize, usize) = (100_000, 1_000_000);

/// A titled table with a row for each case. A column with no figure in it is left out, and so is
/// a table with no rows.
pub struct Table {
    title: String,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table with these columns after those for the system, the operation and the length.
    pub fn new(title: &str, columns: &[&str]) -> Self {
        let header = ["system", "op", "digits"].iter().chain(columns);
        Self {
            title: title.into(),
            rows: vec![header.map(|&name| name.into()).collect()],
        }
    }

    /// Adds a row. An empty string stands for no figure.
    pub fn row(&mut self, case: Case, cells: impl IntoIterator<Item = String>) {
        let (system, sign) = (case.system.name(), case.operation.sign());
        let key = [system.into(), sign.into(), grouped(case.length as u64)];
        self.rows.push(key.into_iter().chain(cells).collect());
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

/// At least three significant figures, down to 0.1.
fn figure(value: Option<f64>) -> String {
    match value {
        None => String::new(),
        Some(value @ ..1.0) => format!("{value:.3}"),
        Some(value @ ..10.0) => format!("{value:.2}"),
        Some(value @ ..100.0) => format!("{value:.1}"),
        Some(value) => grouped(value.round() as u64),
    }
}

/// The times and their ratios, and the growth of the time between the two longest lengths.
pub fn speed_tables(timings: &Timings) -> String {
    let time = |case: Case| timings.get(&case).copied();
    let ratio = |top: Case, bottom: Case| Some(time(top)? / time(bottom)?);
    let contenders = Contender::ALL.map(Contender::title);
    let ratios = ["times faster than textbook", "numsys ÷ over ×"];
    let mut speed = Table::new(
        "Nanoseconds per digit, construction included",
        &[&contenders[..], &ratios].concat(),
    );
    let (short, long) = GROWTH;
    let title = format!(
        "Total time, as a multiple of that for {} digits",
        grouped(short as u64)
    );
    let mut growth = Table::new(&title, &contenders);
    let rows: BTreeSet<_> = timings
        .keys()
        .map(|case| case.by(Contender::Numsys))
        .collect();
    for ours in rows {
        let times = Contender::ALL.map(|contender| time(ours.by(contender)));
        let product = Case {
            operation: Operation::Multiply,
            ..ours
        };
        let ratios = [
            ratio(ours.by(Contender::Textbook), ours),
            ratio(ours, product).filter(|_| ours != product),
        ];
        speed.row(ours, times.into_iter().chain(ratios).map(figure));
        let shorter = Case {
            length: short,
            ..ours
        };
        let factors = Contender::ALL.map(|contender| {
            Some(ratio(ours.by(contender), shorter.by(contender))? * (long / short) as f64)
        });
        if ours.length == long && factors.iter().any(Option::is_some) {
            growth.row(ours, factors.map(figure));
        }
    }
    format!("{speed}{growth}")
}
