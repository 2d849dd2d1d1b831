//! The digit that a cell spells.

use std::collections::HashMap;

use crate::text::quoted;
use crate::{Digit, Error, ErrorKind, System};

/// Spellings that are remembered, since reading one may take exact arithmetic.
const REMEMBERED: usize = 1024;

#[derive(Clone, Debug)]
pub struct Spellings {
    system: System,
    known: HashMap<String, Digit>,
}

impl Spellings {
    pub fn new(system: &System) -> Spellings {
        Spellings {
            system: system.clone(),
            known: HashMap::new(),
        }
    }

    pub fn digit(&mut self, cell: &str) -> Result<Digit, Error> {
        if let Some(&digit) = self.known.get(cell) {
            return Ok(digit);
        }
        self.refuse_accounting_form(cell)?;
        let digit = self
            .system
            .digit(cell)
            .or_else(|error| self.barred(cell).ok_or(error))?;
        if self.known.len() < REMEMBERED {
            self.known.insert(cell.to_owned(), digit);
        }
        Ok(digit)
    }

    /// Whether it spells a number, which need not be a digit.
    pub fn is_value(&self, cell: &str) -> bool {
        let error = self.system.evaluate(cell).err();
        error.is_none_or(|error| error.kind() != ErrorKind::Input)
    }

    /// A spreadsheet may write −1 as `(1)`, which as an expression is 1.
    fn refuse_accounting_form(&self, cell: &str) -> Result<(), Error> {
        let inside = cell
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        let is_unsigned = |text: &&str| text.chars().all(|c| c.is_ascii_digit() || c == '.');
        let Some(number) = inside.map(str::trim).filter(is_unsigned) else {
            return Ok(());
        };
        match self.system.digit(&format!("-{number}")) {
            Ok(negative) if negative != self.system.zero() => {
                let message = format!(
                    "{} may be {number}, or in a spreadsheet -{number}",
                    quoted(cell)
                );
                let help = format!("write `{number}` or `-{number}`");
                Err(Error::new(ErrorKind::Input, message).with_help(help))
            }
            _ => Ok(()),
        }
    }

    /// `T` and `1̄`, which only digit text knows. It also takes a lone `-` for −1, but in a
    /// spreadsheet that is 0 or a gap.
    fn barred(&self, cell: &str) -> Option<Digit> {
        if !cell.contains(char::is_alphanumeric) {
            return None;
        }
        let number = self.system.number(&format!("[0 {cell} 0]")).ok()?;
        let is_one_digit = number.digits().len() == 3 && number.exponent() == 3;
        number.digits().nth(1).filter(|_| is_one_digit)
    }
}
