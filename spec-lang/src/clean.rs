//! The text that the grammar sees: no comments, no typeset characters, no LaTeX, single spaces.
//!
//! Every byte of it remembers its place in the source. Cleaning takes linear time, and also
//! refuses text too long or too deeply nested to parse.

use std::mem::take;

use numsys_plan::reading::translate_pasted;
use numsys_plan::{is_invisible, keyboard_form};

use crate::diagnostic::Diagnostic;
use crate::limits::{MAX_CODE_CHARACTERS, MAX_NESTING};
use crate::source::{Source, Span};

const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
/// DOS editors end a file with it.
const END_OF_FILE: char = '\u{1A}';
const NO_BREAK_SPACES: [char; 3] = ['\u{A0}', '\u{2007}', '\u{202F}'];

#[derive(Clone, Copy, PartialEq, Eq)]
enum TextKind {
    Spec,
    /// It may hold digit text, and the limit on characters is for each statement. A comment must
    /// start a line or follow a `;`, so that `7 // 2` is a mistake and not 7.
    Program,
}

pub(crate) struct CleanText<'a> {
    pub source: &'a Source,
    pub text: String,
    /// For each byte of `text`, the source character that it came from.
    origins: Vec<Span>,
    /// Each `///` line, with its offset in the source.
    pub docs: Vec<(usize, String)>,
    /// A note on the first `///` line that seems to be in another code page than Windows-1252.
    pub garbled_doc: Option<Diagnostic>,
}

impl<'a> CleanText<'a> {
    /// Cleans a spec.
    pub fn spec(source: &'a Source) -> Result<Self, Diagnostic> {
        Self::new(source, TextKind::Spec)
    }

    /// Cleans a program.
    pub fn program(source: &'a Source) -> Result<Self, Diagnostic> {
        Self::new(source, TextKind::Program)
    }

    fn new(source: &'a Source, kind: TextKind) -> Result<Self, Diagnostic> {
        source.check_size()?;
        let mut clean = CleanText {
            source,
            text: String::new(),
            origins: Vec::new(),
            docs: Vec::new(),
            garbled_doc: None,
        };
        clean.strip(kind)?;
        clean.translate(kind)?;
        clean.check_nesting()?;
        Ok(clean)
    }

    /// Takes the source without its comments, in keyboard form.
    fn strip(&mut self, kind: TextKind) -> Result<(), Diagnostic> {
        let (text, mut start, mut in_brackets) = (self.source.text(), 0, false);
        while let Some(character) = text[start..].chars().next() {
            let rest = &text[start..];
            let allows_comment =
                || kind == TextKind::Spec || (!in_brackets && self.is_between_statements());
            let comment = match character {
                '#' | '/' if allows_comment() => self.comment(rest, start)?,
                _ => None,
            };
            let end = start + comment.unwrap_or(character.len_utf8());
            let origin = Span { start, end };
            start = end;
            if comment.is_some() || character.is_whitespace() || character == END_OF_FILE {
                self.push_space(LINE_ENDS.contains(&character), origin);
            } else if character == 'r' && self.starts_raw_name(rest) {
                start += 1;
            } else if !is_invisible(character) {
                let character = keyboard_form(character);
                in_brackets = character == '[' || (in_brackets && !matches!(character, ']' | ';'));
                self.push(character, origin);
            }
        }
        Ok(())
    }

    /// Replaces what is pasted with plain expressions. Digit text loses what is between its
    /// brackets, which is read from the source, so that its length does not count.
    fn translate(&mut self, kind: TextKind) -> Result<(), Diagnostic> {
        let (pasted, origins) = (take(&mut self.text), take(&mut self.origins));
        let (mut characters, mut in_digits, mut excess) = (0, false, None);
        translate_pasted(&pasted, |character, bytes| {
            let origin = origins[bytes.start].to(origins[bytes.end - 1]);
            in_digits &= !matches!(character, '[' | ']' | ';');
            if in_digits || excess.is_some() {
                return;
            }
            if character.is_whitespace() {
                return self.push_space(character == '\n', origin);
            }
            self.push(character, origin);
            characters += 1;
            if characters > MAX_CODE_CHARACTERS {
                excess = Some(origin);
            }
            match (kind, character) {
                (TextKind::Program, '[') => in_digits = true,
                (TextKind::Program, ';') => characters = 0,
                _ => {}
            }
        });
        let Some(origin) = excess else {
            return Ok(());
        };
        let message = format!(
            "there is too much text: the limit is {MAX_CODE_CHARACTERS} characters outside \
             comments and white space"
        );
        Err(Diagnostic::error(message, origin))
    }

    /// The length of the comment that `rest` starts with, if any.
    fn comment(&mut self, rest: &str, start: usize) -> Result<Option<usize>, Diagnostic> {
        if rest.starts_with("/*") {
            let end = start + 2;
            return block_comment_length(rest).map(Some).ok_or_else(|| {
                Diagnostic::error("this comment is never closed", Span { start, end })
                    .with_help("end it with `*/`")
            });
        }
        if !rest.starts_with('#') && !rest.starts_with("//") {
            return Ok(None);
        }
        let line = rest.split(LINE_ENDS).next().unwrap_or_default();
        if let Some(doc) = line.strip_prefix("///").filter(|d| !d.starts_with('/')) {
            let doc = doc.strip_prefix(char::is_whitespace).unwrap_or(doc);
            let doc = doc.trim_end().replace(NO_BREAK_SPACES, " ");
            // Western text seldom has three letters beyond ASCII in a row, and other scripts do.
            let mut runs = doc.split(|c: char| c.is_ascii());
            if self.source.is_legacy && runs.any(|run| run.chars().count() >= 3) {
                let end = start + line.len();
                self.garbled_doc.get_or_insert_with(|| {
                    let message = "the file is not UTF-8, so these docs are read as Windows-1252";
                    Diagnostic::note(message, Span { start, end })
                        .with_help("if they look wrong here, save the file as UTF-8")
                });
            }
            self.docs.push((start, doc));
        }
        Ok(Some(line.len()))
    }

    /// Whether the text so far ends with a line or a statement.
    fn is_between_statements(&self) -> bool {
        let before = self.text.trim_end_matches(' ');
        before.is_empty() || before.ends_with(['\n', ';'])
    }

    /// Whether `rest` starts like Rust's `r#type`.
    fn starts_raw_name(&self, rest: &str) -> bool {
        !self
            .text
            .ends_with(|c: char| c.is_alphanumeric() || c == '_')
            && rest
                .strip_prefix("r#")
                .is_some_and(|name| name.starts_with(char::is_alphabetic))
    }

    fn push_space(&mut self, ends_line: bool, origin: Span) {
        if ends_line && self.text.ends_with(' ') {
            self.text.pop();
            self.text.push('\n');
        } else if !self.text.ends_with([' ', '\n']) {
            self.push(if ends_line { '\n' } else { ' ' }, origin);
        }
    }

    fn push(&mut self, character: char, origin: Span) {
        match character {
            '→' | '⟶' | '↦' | '⇒' | '➔' => self.text.push_str("->"),
            '…' | '⋯' => self.text.push_str("..."),
            '\u{37E}' => self.text.push(';'),
            // The other control characters are kept for marks. Messages quote the source.
            _ if character.is_ascii_control() && character != '\n' => self.text.push('\u{1}'),
            _ => self.text.push(character),
        }
        self.origins.resize(self.text.len(), origin);
    }

    /// Bounds the parser's recursion. A `)` between square brackets may close nothing outside.
    fn check_nesting(&self) -> Result<(), Diagnostic> {
        let (mut depth, mut floor) = (0, 0);
        for (offset, byte) in self.text.bytes().enumerate() {
            match byte {
                b'(' if depth == MAX_NESTING => return Err(too_deep(self.origins[offset])),
                b'(' => depth += 1,
                b')' if depth > floor => depth -= 1,
                b'[' => floor = depth,
                b']' => floor = 0,
                b';' => (depth, floor) = (0, 0),
                _ => {}
            }
        }
        Ok(())
    }

    /// The place in the source of `text[start..end]`, less any space at its end. If that is
    /// empty, the place is just after what precedes it.
    pub fn span(&self, start: usize, end: usize) -> Span {
        let end = self.text[..end].trim_end().len();
        let after = end.checked_sub(1).map_or(0, |last| self.origins[last].end);
        Span {
            start: if start < end {
                self.origins[start].start
            } else {
                after
            },
            end: after,
        }
    }
}

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this is nested too deeply: the limit is {MAX_NESTING} levels");
    Diagnostic::error(message, span).with_help("name an inner part with `let`")
}

/// Block comments nest, as in Rust.
fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut offset) = (0_usize, 0);
    loop {
        match text.as_bytes().get(offset..offset + 2)? {
            b"/*" => (depth, offset) = (depth + 1, offset + 2),
            b"*/" if depth == 1 => return Some(offset + 2),
            b"*/" => (depth, offset) = (depth - 1, offset + 2),
            _ => offset += 1,
        }
    }
}
