//! The text of a spec, decoded from the bytes that an editor saved, and places in it.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::limits::MAX_FILE_BYTES;

/// What Windows-1252 has at 0x80 to 0x9F. Elsewhere it agrees with Unicode.
const WINDOWS_1252: [char; 32] = [
    '€', '�', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '�', 'Ž', '�', '�', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '�', 'ž', 'Ÿ',
];

/// A range of bytes of [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of `last`.
    #[must_use]
    pub fn to(self, last: Span) -> Span {
        Span {
            start: self.start,
            end: last.end,
        }
    }
}

/// A value, and where it was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Spanned<T> {
    /// The value.
    pub value: T,
    /// Where it was written.
    pub span: Span,
}

/// The decoded text of a spec, with the name that messages call it by.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
    /// The size that counts against the limit: decoding may lengthen a file.
    saved_bytes: usize,
    /// Whether the bytes were not valid UTF-8.
    pub(crate) is_legacy: bool,
}

impl Source {
    /// A source whose spans index `text` as given.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let text = text.into();
        Source {
            name: name.into(),
            saved_bytes: text.len(),
            is_legacy: false,
            text,
        }
    }

    /// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. In UTF-8, bytes that
    /// are not valid are read as Windows-1252.
    ///
    /// # Errors
    ///
    /// If there are more than [`MAX_FILE_BYTES`], or they are not text.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Source, Diagnostic> {
        let name = name.into();
        if bytes.len() > MAX_FILE_BYTES {
            return Err(too_large(&name));
        }
        let mut is_legacy = false;
        let text = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
            [0, 0, ..] => utf32(bytes, u32::from_be_bytes),
            [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
            [0xFE, 0xFF, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes),
            _ => {
                is_legacy = str::from_utf8(bytes).is_err();
                utf8_or_legacy(bytes)
            }
        };
        let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\0');
        if text.contains('\0') {
            return Err(Diagnostic::unplaced(format!("`{name}` is not a text file"))
                .with_help("save it as plain text, in UTF-8"));
        }
        Ok(Source {
            name,
            text: text.to_owned(),
            saved_bytes: bytes.len(),
            is_legacy,
        })
    }

    /// Reads and decodes the file at `path`, which messages will call `name`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or [`Source::decode`] refuses it.
    pub fn load(path: &Path, name: impl Into<String>) -> Result<Source, Diagnostic> {
        let name = name.into();
        let refusal = |cause: &str| Diagnostic::unplaced(format!("cannot read `{name}`: {cause}"));
        if path.is_dir() {
            return Err(refusal("it is a folder").with_help("name a `.nsys` file in it"));
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| match error.kind() {
                ErrorKind::NotFound => refusal("there is no such file"),
                ErrorKind::PermissionDenied => refusal("permission is denied"),
                _ => refusal(&error.to_string()),
            })?;
        Source::decode(name, &bytes)
    }

    /// The name that messages show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text at `span`; empty if the span is not one of this source.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.start..span.end).unwrap_or_default()
    }

    /// The line and the column, in characters, of the byte at `offset`. Both count from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let (mut line, mut line_start, mut previous) = (1, 0, 0);
        for (index, &byte) in before.as_bytes().iter().enumerate() {
            if byte == b'\r' || byte == b'\n' {
                line += usize::from(byte == b'\r' || previous != b'\r');
                line_start = index + 1;
            }
            previous = byte;
        }
        (line, before[line_start..].chars().count() + 1)
    }

    /// The text at `span`, with each run of white space as one space.
    pub(crate) fn one_line(&self, span: Span) -> String {
        let words: Vec<_> = self.slice(span).split_whitespace().collect();
        words.join(" ")
    }

    pub(crate) fn check_size(&self) -> Result<(), Diagnostic> {
        if self.saved_bytes > MAX_FILE_BYTES {
            return Err(too_large(&self.name));
        }
        Ok(())
    }
}

fn too_large(name: &str) -> Diagnostic {
    Diagnostic::unplaced(format!(
        "`{name}` is too large: the limit is 1 MB ({MAX_FILE_BYTES} bytes)"
    ))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().map(|&chunk| unit(chunk));
    units
        .map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// An odd last byte is dropped: it is a newline that a byte-oriented tool appended.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    char::decode_utf16(bytes.as_chunks().0.iter().map(|&chunk| unit(chunk)))
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf8_or_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| match byte {
            0x80..=0x9F => WINDOWS_1252[usize::from(byte - 0x80)],
            _ => char::from(byte),
        }));
    }
    text
}
