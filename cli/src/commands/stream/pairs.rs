//! Pairs of digits from text. A pair is known as soon as a separator follows it.

use std::collections::HashMap;
use std::io::{Read, Write};

use numsys::__private::{Compiled, Loaded, parse_digit};
use numsys_plan::is_invisible;

use super::characters::Characters;
use crate::failure::{Failure, Outcome};

/// Bytes in one digit's text. No digit prints as more.
const LONGEST_TOKEN: usize = 4 * numsys_spec::limits::MAX_DIGIT_CHARACTERS;
/// Spellings that are remembered, since reading one may take exact arithmetic.
const REMEMBERED: usize = 1024;

pub struct Pairs<'a, R, W> {
    pub characters: Characters<R, W>,
    system: &'a Loaded,
    known: HashMap<String, u8>,
    token: String,
    line: usize,
    /// The character that ended the last token, unless it has been dealt with.
    separator: Option<char>,
    previous: char,
    is_comment: bool,
    has_ended: bool,
}

impl<'a, R: Read, W: Write> Pairs<'a, R, W> {
    pub fn new(system: &'a Loaded, characters: Characters<R, W>) -> Self {
        Pairs {
            characters,
            system,
            known: HashMap::new(),
            token: String::new(),
            line: 1,
            separator: None,
            previous: ' ',
            is_comment: false,
            has_ended: false,
        }
    }

    /// A line holds whole pairs, so that a lost digit cannot swap the operands unnoticed.
    pub fn read(&mut self) -> Outcome<Option<[u8; 2]>> {
        let mut first = None;
        loop {
            let character = match self.separator.take() {
                Some(separator) => separator,
                None if self.has_ended => return Ok(None),
                None => self.characters.read()?.unwrap_or_else(|| {
                    self.has_ended = true;
                    '\n'
                }),
            };
            let separates = character.is_whitespace() || matches!(character, ',' | ';' | '#');
            if separates && !self.token.is_empty() {
                self.separator = Some(character);
                let digit = self.digit()?;
                match first {
                    Some(first) => return Ok(Some([first, digit])),
                    None => first = Some(digit),
                }
                continue;
            }
            match character {
                '\r' | '\n' if first.is_some() => {
                    let help =
                        "write a digit of each operand on every line, and 0 once one has ended";
                    return Err(self.failure("a digit has no partner").with_help(help));
                }
                '\r' | '\n' => {
                    self.line += usize::from(character == '\r' || self.previous != '\r');
                    self.is_comment = false;
                }
                '#' => self.is_comment = true,
                '\0' => return Err(self.failure("this is not text in UTF-8 or UTF-16")),
                _ if separates || self.is_comment || is_invisible(character) => {}
                _ if self.token.len() > LONGEST_TOKEN => {
                    return Err(self.failure("this is too long to be a digit"));
                }
                _ => self.token.push(character),
            }
            self.previous = character;
        }
    }

    fn digit(&mut self) -> Outcome<u8> {
        let digit = match self.known.get(&self.token) {
            Some(&digit) => digit,
            None => {
                let digit = parse_digit(self.system.plan(), &self.token);
                let digit = digit.or_else(|error| self.barred().ok_or(error));
                let digit = digit.map_err(|error| self.failure(&error.to_string()))?;
                if self.known.len() < REMEMBERED {
                    self.known.insert(self.token.clone(), digit);
                }
                digit
            }
        };
        self.token.clear();
        Ok(digit)
    }

    /// `T` and `1̄`, which only digit text knows.
    fn barred(&self) -> Option<u8> {
        let number = self
            .system
            .parse_number(&format!("[0 {} 0]", self.token))
            .ok()?;
        let is_one_digit = number.digits().len() == 3 && number.exponent() == 3;
        Some(number.digits().nth(1).filter(|_| is_one_digit)?.0)
    }

    fn failure(&self, cause: &str) -> Failure {
        Failure::input(format!("line {} of the input: {cause}", self.line))
    }
}
