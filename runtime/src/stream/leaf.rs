//! The nodes at which a pipeline starts: written digits, a user's iterator, or a converted value.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::constant::Constant;
use super::leading::LeadingZeros;
use super::node::{Lineage, Output, Progress, Zeroness};
use crate::Error;
use crate::convert::{Endless, Exact, Expansion, Value, with_exponent};
use crate::value::{Arithmetic, Word};

/// Appends up to this many digits of a user's iterator, and fewer only at its end, or with an error.
pub(super) type Feed = Box<dyn FnMut(&mut Vec<u8>, usize) -> Result<(), Error>>;

/// A node that reads no other, before it joins a pipeline.
pub(crate) struct Origin {
    pub(super) leaf: Leaf,
    pub(super) output: Output,
}

/// Where the further digits of such a node come from.
pub(super) enum Leaf {
    /// They are all 0.
    Zeros,
    /// Each is the one `period` places before it.
    Repeating {
        period: usize,
    },
    Fed(Feed),
    /// A value for which no finite expansion is known.
    Endless(Box<Converting>),
    /// A value that the system cannot hold. It never gets an exponent.
    Failed(Box<Error>),
}

/// The digits of a value, which are moved by `places`.
pub(super) struct Converting {
    digits: Endless,
    places: i128,
    leading_zeros: LeadingZeros,
}

impl Origin {
    /// These digits, of which the last `period` repeat for ever.
    pub fn written(arithmetic: Arithmetic<'_>, word: Word, period: usize) -> Origin {
        let (leaf, is_zero) = match period {
            0 => (Leaf::Zeros, arithmetic.is_zero(&word)),
            _ => (
                Leaf::Repeating { period },
                arithmetic.is_zero_repeating(&word.digits, period),
            ),
        };
        let is_nonzero = |&digit: &u8| digit != arithmetic.plan.zero;
        let first = word.digits.iter().position(is_nonzero);
        let last = word.digits.iter().rposition(is_nonzero);
        let finite_digits = first.zip(last).filter(|_| period == 0 && !is_zero);
        let constant = finite_digits.map(|(first, last)| Constant::of_digits(first..last + 1));
        let output = Output {
            leading_zeros: first.unwrap_or(word.digits.len()),
            constant: constant.map(Box::new),
            digits: word.digits,
            exponent: Some(word.exponent),
            zeroness: Zeroness::exactly(is_zero),
            ..Output::default()
        };
        Origin { leaf, output }
    }

    /// It fails if the system cannot hold the value.
    pub fn of_value(arithmetic: Arithmetic<'_>, value: Value) -> Result<Origin, Error> {
        let exact = match &value {
            Value::Exact(exact) if !exact.is_zero() => Some(exact.clone()),
            _ => None,
        };
        let mut origin = Origin::expansion(arithmetic, value.expand(arithmetic)?);
        if let Some(exact) = exact {
            let constant = origin.output.constant.get_or_insert_default();
            constant.set_value(exact);
        }
        Ok(origin)
    }

    fn expansion(arithmetic: Arithmetic<'_>, expansion: Expansion) -> Origin {
        match expansion {
            Expansion::Finite(word) => Origin::written(arithmetic, word, 0),
            Expansion::Endless(digits) => Origin::endless(arithmetic, digits),
        }
    }

    pub(super) fn endless(arithmetic: Arithmetic<'_>, digits: Endless) -> Origin {
        let look_ahead = digits.look_ahead(arithmetic);
        let mut output = Output::default();
        output.lineage.can_fail_late = arithmetic.plan.conversion.recurrence.is_none();
        if look_ahead.is_none() {
            output.zeroness = Zeroness::NonZero;
        }
        let converting = Converting {
            digits,
            places: 0,
            // The leading zeros of a value that is not 0 come to an end.
            leading_zeros: LeadingZeros::new(look_ahead.unwrap_or(usize::MAX)),
        };
        let leaf = Leaf::Endless(Box::new(converting));
        Origin { leaf, output }
    }

    /// The origin of a value, times β^`places`.
    pub(super) fn shifted(
        mut self,
        arithmetic: Arithmetic<'_>,
        places: i128,
    ) -> Result<Origin, Error> {
        match (&mut self.leaf, self.output.exponent) {
            _ if places == 0 => {}
            (Leaf::Endless(converting), _) => {
                converting.places += places;
                self.output.constant = None;
            }
            (_, exponent) => {
                let exponent = i128::from(exponent.unwrap_or(0)) + places;
                let word = with_exponent(self.output.digits, exponent)?;
                return Ok(Origin::written(arithmetic, word, 0));
            }
        }
        Ok(self)
    }

    pub(super) fn fed(feed: Feed, exponent: i64) -> Origin {
        Origin {
            leaf: Leaf::Fed(feed),
            output: Output {
                exponent: Some(exponent),
                lineage: Lineage {
                    reads_iterator: true,
                    ..Lineage::default()
                },
                ..Output::default()
            },
        }
    }

    pub(super) fn failed(error: Error) -> Origin {
        Origin {
            leaf: Leaf::Failed(Box::new(error)),
            output: Output::default(),
        }
    }
}

impl Leaf {
    pub fn seek_exponent(
        &mut self,
        arithmetic: Arithmetic<'_>,
        output: &mut Output,
    ) -> Result<Progress, Error> {
        let converting = match self {
            Leaf::Endless(converting) => converting,
            Leaf::Failed(error) => return Err(Error::clone(error)),
            _ => unreachable!("every other leaf has its exponent from the start"),
        };
        loop {
            converting.digits.extend(arithmetic, &mut output.digits)?;
            if let Some(dropped) = converting
                .leading_zeros
                .drop_from(arithmetic.plan, &mut output.digits)
            {
                let exponent = i128::from(converting.digits.exponent()) + converting.places;
                return output.set_exponent(exponent - dropped as i128);
            }
        }
    }

    /// The value, if it is known and lies in the field. There must be an exponent.
    pub fn exact_value(&self, arithmetic: Arithmetic<'_>, output: &Output) -> Option<Exact> {
        let written = |period| {
            let (digits, exponent) = (output.digits.clone(), output.exponent?);
            Exact::of_digits(arithmetic, &Word { digits, exponent }, period)
        };
        match self {
            Leaf::Zeros => written(0),
            Leaf::Repeating { period } => written(*period),
            Leaf::Endless(converting) => Some(Exact {
                value: converting.digits.exact.clone()?,
                places: converting.places,
            }),
            Leaf::Fed(_) | Leaf::Failed(_) => None,
        }
    }

    /// Extends the digits to `count` or more.
    pub fn compute(
        &mut self,
        arithmetic: Arithmetic<'_>,
        output: &mut Output,
        count: usize,
    ) -> Result<(), Error> {
        let digits = &mut output.digits;
        while digits.len() < count {
            match self {
                Leaf::Zeros => digits.resize(count, arithmetic.plan.zero),
                Leaf::Repeating { period } => {
                    (digits.len()..count).for_each(|at| digits.push(digits[at - *period]));
                }
                Leaf::Fed(feed) => {
                    feed(digits, count - digits.len())?;
                    if digits.len() < count {
                        let all = Word {
                            digits: digits.clone(),
                            exponent: 0,
                        };
                        output.zeroness = Zeroness::exactly(arithmetic.is_zero(&all));
                        *self = Leaf::Zeros;
                    }
                }
                Leaf::Endless(converting) => converting.digits.extend(arithmetic, digits)?,
                Leaf::Failed(_) => unreachable!("digits are asked for only after the exponent"),
            }
        }
        Ok(())
    }
}
