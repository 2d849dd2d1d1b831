//! Rows of digits from text that comes in pieces. A row is known as soon as a separator follows it.

mod cells;
mod characters;
mod spellings;
mod spreadsheet;

use crate::text::{counted, quoted};
use crate::{Diagnostic, Digit, Error, ErrorKind, Operator};
use cells::{Cells, Completed};
use characters::Characters;
use spellings::Spellings;
use spreadsheet::Heading;

/// The lines of titles and column names that may stand above the digits.
const MAX_HEADINGS: usize = 5;

const FILL_ROWS: &str = "write a digit of each operand on every line, and 0 once one has ended";

/// Reads a digit of each operand at a time, from the bytes of a pipe or a file.
///
/// A line holds whole rows, so that a lost digit cannot swap the operands unnoticed. Spaces, commas
/// or semicolons set the digits apart, `#` starts a comment, and the text may be UTF-8 or UTF-16.
/// As in a spreadsheet's file, cells may be quoted and headings may come first. An error value such
/// as `#DIV/0!` is an error, and no comment.
///
/// ```
/// use numsys_interpreter::{RowReader, System};
///
/// let binary = System::parse("system Binary { base = 2; alphabet = -1..=1; }")?;
/// let mut rows = RowReader::new(&binary.operator("add")?);
/// rows.feed(b"1, 0\n0, -");
/// assert_eq!(rows.next_row()?, Some(&[binary.digit("1")?, binary.zero()][..]));
/// assert_eq!(rows.next_row()?, None);
/// rows.feed(b"1");
/// rows.end();
/// assert_eq!(rows.next_row()?, Some(&[binary.zero(), binary.digit("-1")?][..]));
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RowReader {
    characters: Characters,
    cells: Cells,
    spellings: Spellings,
    arity: usize,
    /// The operands of a declared operator, which a heading may not list in another order.
    declared_operands: Vec<String>,
    row: Vec<Digit>,
    /// The number of the line at hand, from 1.
    line_number: usize,
    line: Line,
    /// The character that ended the last cell, unless it has been dealt with.
    separator: Option<char>,
    /// How many more lines may be headings. None may follow a digit.
    headings_left: usize,
    /// Whether some line has shown that a comma sets digits apart, and is no decimal comma.
    do_commas_separate: bool,
    is_last_line_closed: bool,
    notes: Vec<Diagnostic>,
}

/// What is known of the line at hand.
#[derive(Clone, Debug, Default)]
struct Line {
    digits: usize,
    /// Whether an empty cell lies within one of its rows.
    has_gap: bool,
    /// Why its first cell is no digit, while it may still turn out to be a heading.
    unless_heading: Option<Error>,
}

impl RowReader {
    /// A reader of the rows that `operator` takes.
    #[must_use]
    pub fn new(operator: &Operator) -> RowReader {
        RowReader {
            characters: Characters::default(),
            cells: Cells::default(),
            spellings: Spellings::new(operator.system()),
            arity: operator.signature().arity(),
            declared_operands: match operator.signature().is_declared() {
                true => operator.signature().operands(),
                false => Vec::new(),
            },
            row: Vec::new(),
            line_number: 1,
            line: Line::default(),
            separator: None,
            headings_left: MAX_HEADINGS,
            do_commas_separate: false,
            is_last_line_closed: false,
            notes: Vec::new(),
        }
    }

    /// Hands over the next bytes, which may stop anywhere.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.characters.feed(bytes);
    }

    /// Says that no more bytes will come, which ends the last line.
    pub fn end(&mut self) {
        self.characters.end();
    }

    /// The next row, or `None` if the bytes so far hold no more.
    ///
    /// # Errors
    /// If a line is not made of whole rows of digits. The message names the line.
    pub fn next_row(&mut self) -> Result<Option<&[Digit]>, Error> {
        if self.row.len() == self.arity {
            self.row.clear();
        }
        while self.row.len() < self.arity {
            let Some(character) = self.next_character() else {
                return Ok(None);
            };
            self.take(character)?;
        }
        Ok(Some(&self.row))
    }

    /// The notes since the last call: one for each line that was skipped as a heading.
    pub fn take_notes(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.notes)
    }

    fn next_character(&mut self) -> Option<char> {
        let next = self.separator.take().or_else(|| self.characters.read());
        if next.is_none() && self.characters.has_ended() && !self.is_last_line_closed {
            self.is_last_line_closed = true;
            return Some('\n');
        }
        next
    }

    fn take(&mut self, character: char) -> Result<(), Error> {
        let outcome = match self.cells.take(character) {
            Ok(Completed::Nothing) => Ok(()),
            Ok(Completed::Cell) => {
                self.separator = Some(character);
                self.finish_cell()
            }
            Ok(Completed::Line) => self.finish_line(),
            Err(cause) => Err(mistake(cause)),
        };
        outcome
            .map_err(|error| error.with_prefix(&format!("line {} of the input", self.line_number)))
    }

    fn finish_cell(&mut self) -> Result<(), Error> {
        let digit = self.spellings.digit(self.cells.cell());
        self.line.has_gap |= self.cells.follows_empty_cell() && !self.row.is_empty();
        self.cells.start_cell();
        match digit {
            Err(error) if self.headings_left > 0 => {
                self.line.unless_heading = Some(error);
                self.cells.skip_line();
            }
            // An empty column between two operands is harmless. Among more, it may be a lost digit.
            Ok(_) if self.line.has_gap && self.line.digits >= self.arity => {
                return Err(mistake("a cell is empty").with_help(FILL_ROWS));
            }
            digit => {
                self.row.push(digit?);
                self.line.digits += 1;
                self.headings_left = 0;
            }
        }
        Ok(())
    }

    fn finish_line(&mut self) -> Result<(), Error> {
        if let Some(value) = spreadsheet::error_value(self.cells.comment(), &mut self.spellings) {
            let message = format!(
                "{} is a spreadsheet's error value, and no digit",
                quoted(value)
            );
            return Err(mistake(&message)
                .with_help("mend that cell; if it is a comment, put a space after the `#`"));
        }
        if let Some(error) = self.line.unless_heading.take() {
            self.skip_heading(error)?;
        }
        if !self.row.is_empty() {
            let (digits, operands) = (counted(self.line.digits, "digit"), self.arity);
            let cause = match operands {
                2 => "a digit has no partner".to_owned(),
                _ => format!("it has {digits}, and there are {operands} operands"),
            };
            return Err(mistake(&cause).with_help(FILL_ROWS));
        }
        if !self.do_commas_separate && self.line.digits > 0 {
            self.check_commas()?;
        }
        self.cells.start_line();
        self.line = Line::default();
        self.line_number += 1;
        Ok(())
    }

    /// Fails with `error` if the line is no heading.
    fn skip_heading(&mut self, error: Error) -> Result<(), Error> {
        let text = self.cells.line().trim();
        if spreadsheet::reorders(text, &self.declared_operands) {
            let order = self.declared_operands.join(", ");
            return Err(
                mistake("it names the operands in another order than the spec does")
                    .with_help(format!("put the columns in the order {order}")),
            );
        }
        self.headings_left = match spreadsheet::heading(text, self.arity, &mut self.spellings) {
            Some(Heading::Title) => self.headings_left - 1,
            Some(Heading::ColumnNames(columns)) if columns == self.arity => 0,
            Some(Heading::ColumnNames(columns)) => {
                let message = format!(
                    "it names {columns} columns, and there {} {}",
                    if self.arity == 1 { "is" } else { "are" },
                    counted(self.arity, "operand")
                );
                let help =
                    "save only the operands' columns; if this line is a title, start it with `# `";
                return Err(mistake(&message).with_help(help));
            }
            None => return Err(error.with_help("if this line is a heading, start it with `# `")),
        };
        let (number, text) = (self.line_number, quoted(&text.replace('\t', " ")));
        let note = format!("line {number} of the input, {text}, is skipped as a heading");
        self.notes.push(Diagnostic::note(note));
        Ok(())
    }

    fn check_commas(&mut self) -> Result<(), Error> {
        let text = self.cells.line().trim();
        if spreadsheet::may_have_decimal_commas(text, self.arity) {
            let text = text.replace('\t', " ");
            let message = format!(
                "the commas of {} may be decimal commas, or set digits apart",
                quoted(&text)
            );
            let [whole, apart] = [text.replace(',', "."), text.replace([',', ';'], " ")];
            return Err(mistake(&message).with_help(format!("write `{whole}` or `{apart}`")));
        }
        self.do_commas_separate = text.contains(',');
        Ok(())
    }
}

fn mistake(cause: &str) -> Error {
    Error::new(ErrorKind::Input, cause)
}
