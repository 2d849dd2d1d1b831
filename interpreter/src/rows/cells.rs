//! Splits characters into cells and lines. It knows nothing of digits.

use numsys_plan::is_invisible;

/// Bytes in one cell. No digit prints as more.
const LONGEST_CELL: usize = 4 * numsys_spec::limits::MAX_DIGIT_CHARACTERS;
/// Bytes that are kept of a line, and of a comment. Their start is enough to judge them.
const KEPT_BYTES: usize = 1024;
/// What old Windows programs put at the end of a file.
const END_OF_FILE: char = '\u{1A}';

/// What a character has completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completed {
    Nothing,
    /// [`Cells::cell`]. The character must be taken again, after [`Cells::start_cell`].
    Cell,
    /// [`Cells::line`]. [`Cells::start_line`] must follow.
    Line,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Plain,
    Quoted,
    Comment,
    /// The rest of the line holds no cells.
    Skipping,
}

#[derive(Clone, Debug, Default)]
pub struct Cells {
    mode: Mode,
    cell: String,
    open_parentheses: usize,
    /// The commas and semicolons since the last cell.
    delimiters: usize,
    line: String,
    comment: String,
    follows_carriage_return: bool,
}

pub fn is_quote(character: char) -> bool {
    matches!(character, '"' | '“' | '”' | '„')
}

/// Whether a character ends a cell in a spreadsheet's file. A space does so only in typed text.
pub fn is_delimiter(character: char) -> bool {
    matches!(character, ',' | ';' | '\t')
}

fn ends_line(character: char) -> bool {
    matches!(character, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

impl Cells {
    /// The cell, without its quotes, or the apostrophe by which a spreadsheet marks text.
    pub fn cell(&self) -> &str {
        self.cell.trim().trim_matches(['\'', '‘', '’'])
    }

    /// Whether an empty cell lies between this one and the one before.
    pub fn follows_empty_cell(&self) -> bool {
        self.delimiters > 1
    }

    /// The start of the line, up to any comment.
    pub fn line(&self) -> &str {
        &self.line
    }

    /// The start of the line's comment, with its `#`. It is empty if there is none.
    pub fn comment(&self) -> &str {
        &self.comment
    }

    pub fn start_cell(&mut self) {
        self.cell.clear();
        (self.open_parentheses, self.delimiters) = (0, 0);
    }

    pub fn start_line(&mut self) {
        self.start_cell();
        self.line.clear();
        self.comment.clear();
        self.mode = Mode::Plain;
    }

    pub fn skip_line(&mut self) {
        self.mode = Mode::Skipping;
    }

    /// Fails with the cause.
    pub fn take(&mut self, character: char) -> Result<Completed, &'static str> {
        if character == '\0' {
            return Err("this is not text in UTF-8 or UTF-16");
        }
        if self.mode == Mode::Plain && !self.cell.is_empty() && self.ends_cell(character) {
            return Ok(Completed::Cell);
        }
        let follows_return =
            std::mem::replace(&mut self.follows_carriage_return, character == '\r');
        if ends_line(character) {
            return match self.mode {
                Mode::Quoted => Err("a quote is not closed"),
                _ if character == '\n' && follows_return => Ok(Completed::Nothing),
                _ => Ok(Completed::Line),
            };
        }
        if is_invisible(character) || character == END_OF_FILE {
            return Ok(Completed::Nothing);
        }
        self.advance(character);
        let kept = match self.mode {
            Mode::Comment => &mut self.comment,
            _ => &mut self.line,
        };
        if kept.len() < KEPT_BYTES {
            kept.push(character);
        }
        match self.cell.len() > LONGEST_CELL {
            true => Err("this is too long to be a digit"),
            false => Ok(Completed::Nothing),
        }
    }

    /// A space within parentheses does not.
    fn ends_cell(&self, character: char) -> bool {
        let is_break = is_delimiter(character) || ends_line(character) || character == '#';
        is_break || (character.is_whitespace() && self.open_parentheses == 0)
    }

    /// For a character that ends neither a cell nor a line.
    fn advance(&mut self, character: char) {
        match (self.mode, character) {
            (Mode::Comment | Mode::Skipping, _) => {}
            (_, '#') if self.cell.is_empty() => self.mode = Mode::Comment,
            (Mode::Quoted, _) if is_quote(character) => self.mode = Mode::Plain,
            (Mode::Quoted, _) => self.cell.push(character),
            // `="1"` is how a spreadsheet is made to keep a cell as text.
            (Mode::Plain, _) if is_quote(character) && matches!(&*self.cell, "" | "=") => {
                self.cell.clear();
                self.mode = Mode::Quoted;
            }
            (Mode::Plain, ',' | ';') => self.delimiters += 1,
            (Mode::Plain, _) if character.is_whitespace() && self.cell.is_empty() => {}
            (Mode::Plain, _) => {
                self.open_parentheses += usize::from(character == '(');
                self.open_parentheses -= usize::from(character == ')').min(self.open_parentheses);
                self.cell.push(character);
            }
        }
    }
}
