//! The digits of a value, to any length.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::determined::Determined;
use super::{Converter, Value};
use crate::Error;
use crate::big::Fraction;
use crate::value::{Arithmetic, Float};

/// Gives digits a block at a time.
pub(crate) struct Endless {
    /// The value, if it is an element of the field.
    pub exact: Option<Fraction>,
    source: Source,
}

enum Source {
    /// Select chooses each digit from an estimate.
    Chosen(Box<Converter>),
    Determined {
        digits: Box<Determined>,
        /// How many have been handed out.
        given: usize,
    },
}

impl Endless {
    /// `value` is not 0, and has about the `size`.
    pub(super) fn new(arithmetic: Arithmetic<'_>, value: Value, size: &Float) -> Endless {
        let (conversion, exact) = (&arithmetic.plan.conversion, value.exact().cloned());
        if conversion.is_determined() {
            let digits = Determined::of_value(arithmetic, value, size);
            return Endless {
                exact,
                ..digits.into()
            };
        }
        let exponent =
            Converter::least_exponent(arithmetic, size, conversion.recurrence().start_bits);
        let source = Source::Chosen(Box::new(Converter::new(arithmetic, value, exponent)));
        Endless { exact, source }
    }

    /// Fails if the first block shows that no string has the value. That can be only where the digits are
    /// not greedy, and have no redundancy.
    pub(super) fn checked(mut self, arithmetic: Arithmetic<'_>) -> Result<Endless, Error> {
        if let Source::Determined { digits, .. } = &mut self.source
            && !arithmetic.plan.conversion.is_greedy
            && let Err(Error::NoExpansion) = digits.extend(arithmetic)
        {
            return Err(Error::NoExpansion);
        }
        Ok(self)
    }

    /// The value is β^this × 0.p₁p₂….
    pub fn exponent(&self) -> i64 {
        match &self.source {
            Source::Chosen(converter) => converter.exponent,
            Source::Determined { digits, .. } => digits.exponent,
        }
    }

    /// How many leading digits are worth reading in search of one that counts, if the value may be 0.
    pub fn look_ahead(&self, arithmetic: Arithmetic<'_>) -> Option<usize> {
        match &self.source {
            Source::Chosen(_) => None,
            Source::Determined { digits, .. } => digits.look_ahead(arithmetic),
        }
    }

    /// Appends the next block. Only digits that the value determines can fail to come.
    pub fn extend(
        &mut self,
        arithmetic: Arithmetic<'_>,
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        match &mut self.source {
            Source::Chosen(converter) => converter.extend(arithmetic, output),
            Source::Determined { digits, given } => {
                if *given == digits.digits().len() {
                    digits.extend(arithmetic)?;
                }
                output.extend(&digits.digits()[*given..]);
                *given = digits.digits().len();
            }
        }
        Ok(())
    }
}

impl From<Determined> for Endless {
    fn from(digits: Determined) -> Endless {
        let digits = Box::new(digits);
        let source = Source::Determined { digits, given: 0 };
        Endless {
            exact: None,
            source,
        }
    }
}
