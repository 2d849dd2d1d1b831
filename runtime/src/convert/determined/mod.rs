//! Digits that the value determines: the greedy ones, or the only ones of a system with no redundancy.
//!
//! No bounded estimate chooses such a digit, since the residual may be as near as it likes to the border
//! between two. So the value is estimated anew, to twice the bits, whenever the digits have doubled or
//! none is settled. A value that lies on a border is settled by exact arithmetic, if it is known exactly.

mod estimate;
mod foreign;
mod rule;

use alloc::vec::Vec;

use super::converter::first_residual;
use super::residuals::{self, Goal, Residuals};
use super::stream_converter::LOOK_AHEAD_BITS;
use super::{Effort, Value, finite};
use crate::Error;
use crate::big::Fraction;
use crate::value::{AlgebraicArithmetic, Arithmetic, Float};
use estimate::{Estimate, bits_lost};

pub(crate) use foreign::{Foreign, Prefixes};
pub(super) use rule::Rule;

/// The least bits by which the value is estimated past the digits given.
const LEAST_LOOK_AHEAD_BITS: usize = 256;
/// A value that is not known exactly, and is within 2^−this units of a border, gets no more digits.
const MAX_LOOK_AHEAD_BITS: usize = 1 << 15;
/// The digits of a repeating tail that are given at once.
const REPEATED_BLOCK: usize = 256;

/// Gives a value's digits, a block at a time.
pub(crate) struct Determined {
    /// The value is β^this × 0.p₁p₂….
    pub exponent: i64,
    subject: Subject,
    rule: Rule,
    digits: Vec<u8>,
    state: State,
}

enum Subject {
    Value(Value),
    Stream(Foreign),
}

enum State {
    Open,
    /// Each further digit is the one this many places before it.
    Repeating(usize),
    /// The next digit has been given up on.
    Undecided,
}

impl Determined {
    /// For a value that is not 0, and has about the `size`.
    pub(super) fn of_value(arithmetic: Arithmetic<'_>, value: Value, size: &Float) -> Determined {
        let rule = Rule::of(arithmetic);
        Determined::new(
            rule.first_exponent(arithmetic, size),
            Subject::Value(value),
            rule,
        )
    }

    pub fn of_stream(arithmetic: Arithmetic<'_>, stream: Foreign) -> Result<Determined, Error> {
        let rule = Rule::of(arithmetic);
        let least = stream.least_exponent(arithmetic, rule.start_bits(arithmetic))?;
        let exponent = least.checked_add(rule.leading_places() as i64);
        Ok(Determined::new(
            exponent.ok_or(Error::ExponentOverflow)?,
            Subject::Stream(stream),
            rule,
        ))
    }

    fn new(exponent: i64, subject: Subject, rule: Rule) -> Determined {
        Determined {
            exponent,
            subject,
            rule,
            digits: Vec::new(),
            state: State::Open,
        }
    }

    /// For a stream, which may be 0: how many leading digits are worth reading in search of one that counts.
    pub(super) fn look_ahead(&self, arithmetic: Arithmetic<'_>) -> Option<usize> {
        let bits = f64::from(self.rule.start_bits(arithmetic)) + LOOK_AHEAD_BITS;
        let places = arithmetic.digits_for(bits).max(1.0) as usize + self.rule.leading_places();
        matches!(self.subject, Subject::Stream(_)).then_some(places)
    }

    /// The digits so far.
    pub fn digits(&self) -> &[u8] {
        &self.digits
    }

    /// Computes at least one more digit.
    pub fn extend(&mut self, arithmetic: Arithmetic<'_>) -> Result<(), Error> {
        match &self.state {
            State::Undecided => return Err(Error::Undecided),
            &State::Repeating(period) => {
                let places = self.digits.len()..self.digits.len() + REPEATED_BLOCK;
                places.for_each(|at| self.digits.push(self.digits[at - period]));
                return Ok(());
            }
            State::Open => {}
        }
        let given = self.digits.len();
        self.settle_more(arithmetic).map_err(|error| {
            self.digits.truncate(given);
            if error == Error::Undecided {
                self.state = State::Undecided;
            }
            // More leading places are of no use where no digits cancel.
            match arithmetic.algebraic() {
                Some(arithmetic) => residuals::qualified(arithmetic, &self.rule, error),
                None if error == Error::NoExpansion && !arithmetic.plan.conversion.is_unsigned => {
                    Error::SearchLimit
                }
                None => error,
            }
        })
    }

    fn settle_more(&mut self, arithmetic: Arithmetic<'_>) -> Result<(), Error> {
        let given = self.digits.len();
        let given_bits = bits_lost(arithmetic, given);
        let leading_bits = bits_lost(arithmetic, self.rule.leading_places());
        let mut look_ahead = given_bits.max(LEAST_LOOK_AHEAD_BITS + leading_bits);
        loop {
            let estimate = self.first_residual(arithmetic, given_bits + look_ahead)?;
            let estimate = estimate.after(arithmetic, &self.digits);
            self.rule.settle(arithmetic, estimate, &mut self.digits)?;
            if self.digits.len() > given {
                return Ok(());
            }
            match (&self.subject, arithmetic.algebraic()) {
                // A short value that is not on a border is seldom so near to one.
                (Subject::Value(Value::Exact(value)), Some(algebraic))
                    if look_ahead > 2 * value.bits() =>
                {
                    return self.settle_exactly(algebraic, &value.clone());
                }
                (Subject::Value(Value::Exact(value)), _) if look_ahead <= 2 * value.bits() => {}
                _ if look_ahead >= MAX_LOOK_AHEAD_BITS => return self.give_up(arithmetic),
                _ => {}
            }
            look_ahead *= 2;
        }
    }

    fn first_residual(
        &self,
        arithmetic: Arithmetic<'_>,
        accuracy: usize,
    ) -> Result<Estimate, Error> {
        let bits = Estimate::bits_for(accuracy);
        let value = match &self.subject {
            Subject::Value(value) => first_residual(arithmetic, value, self.exponent, bits),
            Subject::Stream(stream) => stream.residual(arithmetic, self.exponent, bits)?,
        };
        Ok(Estimate { value, accuracy })
    }

    /// At a border, a greedy digit takes one exact comparison. Any other is known to be right only with
    /// the whole of a tail after it.
    fn settle_exactly(
        &mut self,
        arithmetic: AlgebraicArithmetic<'_>,
        value: &Fraction,
    ) -> Result<(), Error> {
        let residual = residuals::after(arithmetic, value, self.exponent, &self.digits);
        let search = || Residuals::new(arithmetic, &self.rule, &residual);
        let tail = match self.rule {
            Rule::Greedy(_) => match search().greedy_step() {
                (digit, false) => {
                    self.digits.push(digit);
                    return Ok(());
                }
                (digit, true) => residuals::Tail::finite(alloc::vec![digit]),
            },
            Rule::Within(_) => {
                let may_end = finite::ending_place(arithmetic, &residual).is_some();
                let finite = may_end.then(|| search().tail(Goal::End, Effort::Thorough).ok());
                match finite.flatten() {
                    Some(tail) => tail,
                    None => search()
                        .tail(Goal::Repeat, Effort::Thorough)
                        .map_err(|_| Error::Undecided)?,
                }
            }
        };
        self.digits.extend(tail.digits);
        if tail.period == 0 {
            self.digits.push(arithmetic.plan.zero);
        }
        self.state = State::Repeating(tail.period.max(1));
        Ok(())
    }

    /// With redundancy, the lower of two greedy digits in doubt is right too, though it may not be greedy.
    fn give_up(&mut self, arithmetic: Arithmetic<'_>) -> Result<(), Error> {
        let (Rule::Greedy(ranked), Some(_)) = (&self.rule, &arithmetic.plan.conversion.recurrence)
        else {
            return Err(Error::Undecided);
        };
        let accuracy = bits_lost(arithmetic, self.digits.len()) + LEAST_LOOK_AHEAD_BITS;
        let estimate = self.first_residual(arithmetic, accuracy)?;
        let zero = [arithmetic.plan.zero];
        let scaled = (estimate.after(arithmetic, &self.digits)).after(arithmetic, &zero);
        let twice = usize::try_from(&scaled.value.0[0] >> (scaled.bits() - 1));
        let border = twice.expect("βW is near a digit other than 0").div_ceil(2);
        self.digits.push(ranked[border - 1]);
        Ok(())
    }
}
