//! The digit that a cell spells.

use std::collections::HashMap;

use crate::{Digit, Error, System};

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
        let digit = self
            .system
            .digit(cell)
            .or_else(|error| self.barred(cell).ok_or(error))?;
        if self.known.len() < REMEMBERED {
            self.known.insert(cell.to_owned(), digit);
        }
        Ok(digit)
    }

    /// `T` and `1̄`, which only digit text knows.
    fn barred(&self, cell: &str) -> Option<Digit> {
        let number = self.system.number(&format!("[0 {cell} 0]")).ok()?;
        let is_one_digit = number.digits().len() == 3 && number.exponent() == 3;
        number.digits().nth(1).filter(|_| is_one_digit)
    }
}
