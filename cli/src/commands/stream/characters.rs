//! Characters from a pipe, in UTF-8 or UTF-16, with no reading ahead.

use std::io::{self, ErrorKind, Read, Write};

use crate::failure::{Failure, Outcome};

const BUFFER: usize = 1 << 14;

/// The decoded input, tied to the output, which is flushed before each wait for more.
pub struct Characters<R, W> {
    input: R,
    pub output: W,
    buffer: Vec<u8>,
    at: usize,
    /// How to join two bytes, in UTF-16.
    wide: Option<fn([u8; 2]) -> u16>,
}

impl<R: Read, W: Write> Characters<R, W> {
    /// Waits for two bytes, which tell the encoding and are less than any pair of digits.
    pub fn new(input: R, output: W) -> Outcome<Self> {
        let mut characters = Characters {
            input,
            output,
            buffer: Vec::new(),
            at: 0,
            wide: None,
        };
        characters.wide = match characters.peek(2)? {
            [0xFF, 0xFE] | [_, 0] => Some(u16::from_le_bytes),
            [0xFE, 0xFF] | [0, _] => Some(u16::from_be_bytes),
            _ => None,
        };
        Ok(characters)
    }

    /// The next `count` bytes, or fewer at the end.
    fn peek(&mut self, count: usize) -> Outcome<&[u8]> {
        while self.buffer.len() - self.at < count && self.refill()? {}
        Ok(&self.buffer[self.at..self.buffer.len().min(self.at + count)])
    }

    fn refill(&mut self) -> Outcome<bool> {
        self.output.flush()?;
        self.buffer.drain(..std::mem::take(&mut self.at));
        let mut block = [0; BUFFER];
        let unreadable =
            |error: io::Error| Failure::input(format!("cannot read the input: {error}"));
        loop {
            match self.input.read(&mut block) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                read => {
                    let read = read.map_err(unreadable)?;
                    self.buffer.extend(&block[..read]);
                    return Ok(read > 0);
                }
            }
        }
    }

    /// What is not valid in the encoding comes as U+FFFD.
    pub fn read(&mut self) -> Outcome<Option<char>> {
        let (character, length) = match self.wide {
            Some(unit) => {
                let &[first, second] = self.peek(2)? else {
                    return Ok(None);
                };
                let is_pair = (0xD800..0xDC00).contains(&unit([first, second]));
                let units = self.peek(if is_pair { 4 } else { 2 })?.as_chunks().0;
                let character = char::decode_utf16(units.iter().map(|&bytes| unit(bytes))).next();
                let character = character.and_then(Result::ok);
                (character, 2 * character.map_or(1, char::len_utf16))
            }
            None => {
                let &[first] = self.peek(1)? else {
                    return Ok(None);
                };
                let bytes = self.peek(first.leading_ones().clamp(1, 4) as usize)?;
                let character = str::from_utf8(bytes)
                    .ok()
                    .and_then(|text| text.chars().next());
                (character, character.map_or(1, char::len_utf8))
            }
        };
        self.at += length;
        Ok(Some(character.unwrap_or(char::REPLACEMENT_CHARACTER)))
    }
}
