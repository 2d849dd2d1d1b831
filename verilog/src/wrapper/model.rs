//! The bit-exact model of a wrapped unit. Stalls change when things happen, and never what.

use numsys_plan::Sign;
use numsys_plan::hardware::{OutputConverter, SignDetector, Word, entry};

use super::{Wrapped, converter};
use crate::circuit::Outcome;

/// What a wrapped unit gives for one operation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Delivery {
    /// The digits up to the end of the result, whether or not they leave as a word.
    pub outcome: Outcome,
    /// The parts of the word, if the result is converted.
    pub value: Option<Word>,
    /// The sign, if it is tested and becomes certain.
    pub sign: Option<CertainSign>,
    /// The pairs that the core takes if nothing stalls.
    pub pairs: usize,
}

/// The sign of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CertainSign {
    /// Which it is.
    pub sign: Sign,
    /// The digits that prove it.
    pub digits: usize,
}

impl Wrapped {
    /// The N digits of an operand whose port has the parts of `word`, if operands are converted.
    ///
    /// # Panics
    /// It may if a part is missing, or is outside the port's range.
    pub fn convert(&self, word: &Word) -> Option<Vec<u8>> {
        let input = self.plan.input.as_ref()?;
        Some(converter::digits(input, word, self.steps()))
    }

    /// What it gives for one operation. An operand that is converted is given by the digits that it becomes.
    ///
    /// # Panics
    /// As [`Unit::run`](crate::Unit::run) does.
    pub fn run(&self, operands: &[Vec<u8>]) -> Delivery {
        let (given, steps) = (operands[0].len(), self.steps());
        let is_completed = self.has_feeder() && given >= steps;
        let mut operands = operands.to_vec();
        for digits in operands.iter_mut().filter(|_| is_completed) {
            digits.resize(given.max(self.most_pairs()), self.core.alphabet.zero);
        }
        let mut outcome = self.core.run(&operands);
        let sign = (self.plan.sign.as_ref()).and_then(|plan| self.sign(plan, &outcome));
        let stop = sign
            .filter(|_| self.stops_at_sign())
            .map(|sign| sign.digits);
        if self.is_bounded() {
            outcome.digits.truncate(stop.unwrap_or(steps));
        }
        if !outcome.digits.is_empty() {
            outcome.flags.fill(false);
        }
        let made = self.pairs_made(&outcome, stop);
        Delivery {
            value: (self.plan.output.as_ref()).map(|plan| self.value(plan, &outcome)),
            sign,
            pairs: match self.plan.input {
                Some(_) => made,
                None if is_completed => made.max(given),
                None => given,
            },
            outcome,
        }
    }

    /// The pairs up to the first that the feeder knows to be enough. It sees a register a clock after it is set.
    fn pairs_made(&self, outcome: &Outcome, stop: Option<usize>) -> usize {
        let sees_first_digit = self.core.latency() + 2;
        let for_all_digits = (self.pads() && !outcome.digits.is_empty())
            .then(|| outcome.wait + self.steps().max(sees_first_digit));
        let for_the_sign = stop.map(|digits| outcome.wait + digits + self.clocks_to_outlet() + 1);
        let enough = for_all_digits.into_iter().chain(for_the_sign);
        enough.fold(self.most_pairs(), usize::min)
    }

    fn sign(&self, plan: &SignDetector, outcome: &Outcome) -> Option<CertainSign> {
        let is_opposite = plan.is_opposite != (plan.alternates && outcome.exponent % 2 == 1);
        let mut prefix = plan.prefix.format.zero();
        let mut digits = outcome.digits.iter().take(self.steps()).enumerate();
        digits.find_map(|(at, &digit)| {
            prefix = plan.prefix.with_digit(&prefix, at, digit);
            let is_above = prefix > *entry(&plan.above, at);
            (is_above || prefix < *entry(&plan.below, at)).then_some(CertainSign {
                sign: if is_above == is_opposite {
                    Sign::Minus
                } else {
                    Sign::Plus
                },
                digits: at + 1,
            })
        })
    }

    fn value(&self, plan: &OutputConverter, outcome: &Outcome) -> Word {
        let result = self.core.result_digits();
        let first = (result.scale.max(result.last_scale) - self.core.scale(outcome)) as usize;
        let digits = outcome.digits.iter().enumerate();
        digits.fold(plan.sum.format.zero(), |sum, (at, &digit)| {
            plan.sum.with_digit(&sum, first + at, digit)
        })
    }
}
