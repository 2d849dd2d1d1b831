//! Rows of digits from text that comes in pieces. A row is known as soon as a separator follows it.

mod characters;
mod spellings;

use numsys_plan::is_invisible;

use crate::{Digit, Error, ErrorKind, Operator};
use characters::Characters;
use spellings::Spellings;

/// Bytes in one cell. No digit prints as more.
const LONGEST_CELL: usize = 4 * numsys_spec::limits::MAX_DIGIT_CHARACTERS;

/// Reads a digit of each operand at a time, from the bytes of a pipe or a file.
///
/// A line holds whole rows, so that a lost digit cannot swap the operands unnoticed. Spaces, commas
/// or semicolons set the digits apart, `#` starts a comment, and the text may be UTF-8 or UTF-16.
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
    spellings: Spellings,
    arity: usize,
    row: Vec<Digit>,
    cell: String,
    line: usize,
    /// The character that ended the last cell, unless it has been dealt with.
    separator: Option<char>,
    previous: char,
    is_comment: bool,
    is_last_line_closed: bool,
}

impl RowReader {
    /// A reader of the rows that `operator` takes.
    #[must_use]
    pub fn new(operator: &Operator) -> RowReader {
        RowReader {
            characters: Characters::default(),
            spellings: Spellings::new(operator.system()),
            arity: operator.signature().arity(),
            row: Vec::new(),
            cell: String::new(),
            line: 1,
            separator: None,
            previous: ' ',
            is_comment: false,
            is_last_line_closed: false,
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

    fn next_character(&mut self) -> Option<char> {
        let next = self.separator.take().or_else(|| self.characters.read());
        if next.is_none() && self.characters.has_ended() && !self.is_last_line_closed {
            self.is_last_line_closed = true;
            return Some('\n');
        }
        next
    }

    fn take(&mut self, character: char) -> Result<(), Error> {
        let separates = character.is_whitespace() || matches!(character, ',' | ';' | '#');
        if separates && !self.cell.is_empty() {
            self.separator = Some(character);
            let digit = self.spellings.digit(&self.cell);
            self.row
                .push(digit.map_err(|error| self.mistake(&error.to_string()))?);
            self.cell.clear();
            return Ok(());
        }
        match character {
            '\r' | '\n' if !self.row.is_empty() => {
                let help = "write a digit of each operand on every line, and 0 once one has ended";
                return Err(self.mistake("a digit has no partner").with_help(help));
            }
            '\r' | '\n' => {
                self.line += usize::from(character == '\r' || self.previous != '\r');
                self.is_comment = false;
            }
            '#' => self.is_comment = true,
            '\0' => return Err(self.mistake("this is not text in UTF-8 or UTF-16")),
            _ if separates || self.is_comment || is_invisible(character) => {}
            _ if self.cell.len() > LONGEST_CELL => {
                return Err(self.mistake("this is too long to be a digit"));
            }
            _ => self.cell.push(character),
        }
        self.previous = character;
        Ok(())
    }

    fn mistake(&self, cause: &str) -> Error {
        let message = format!("line {} of the input: {cause}", self.line);
        Error::new(ErrorKind::Input, message)
    }
}
