//! The operands that every operator must get right: short, random, extreme, steered and long.

use numsys_oracle::{Goal, Rng, Steering, System};
use numsys_plan::OperatorId;

use crate::operator::Boxed;
use crate::{Operator, run, sample_size};

/// How much of each kind of operand to try.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// All pairs of words of the greatest length that has at most this many pairs.
    pub short_pairs: usize,
    /// Random pairs, extreme pairs and small divisors: this many of each.
    pub samples: usize,
    /// The length of those.
    pub length: usize,
    /// Steered runs of that length.
    pub steered: usize,
    /// The length of one random pair, one extreme pair and one disguised zero.
    pub longest: usize,
}

impl Effort {
    /// For the catalogue.
    pub const THOROUGH: Effort = Effort {
        short_pairs: sample_size(750, 7000),
        samples: sample_size(12, 40),
        length: 300,
        steered: 4,
        longest: 20_000,
    };
    /// For one system of a family.
    pub const MODERATE: Effort = Effort {
        short_pairs: 250,
        samples: sample_size(3, 8),
        length: 220,
        steered: 2,
        longest: 2300,
    };
    /// For each of many systems.
    pub const LIGHT: Effort = Effort {
        short_pairs: 30,
        samples: 4,
        length: 120,
        steered: 1,
        longest: 450,
    };
}

/// The trial of one operation of one system.
#[derive(Clone, Copy)]
pub struct Corpus<'a> {
    /// For messages.
    pub name: &'a str,
    /// The judge.
    pub oracle: &'a System,
    /// The operation.
    pub kind: OperatorId,
    /// Its delay.
    pub delay: usize,
    /// How much to try.
    pub effort: Effort,
}

impl Corpus<'_> {
    /// Runs copies of `operator`, which has read nothing, on the whole corpus.
    ///
    /// # Panics
    /// At the first wrong or late digit.
    pub fn hold(&self, operator: &impl Operator) {
        self.hold_boxed(&Boxed::new(operator));
    }

    fn hold_boxed(&self, operator: &Boxed) {
        let (oracle, effort) = (self.oracle, self.effort);
        let mut rng = Rng::new(self.kind.0 as u64);
        let fits = |length: &u32| oracle.digit_count().pow(2 * length) <= effort.short_pairs;
        let short = (1..).take_while(fits).last().unwrap_or(0) as usize;
        let padded = |word: &[u8]| [word, &vec![oracle.zero(); 2 * self.delay + 16]].concat();
        for x in oracle.all_words(short) {
            for y in oracle.all_words(short) {
                self.judge(operator, &padded(&x), &padded(&y));
            }
        }

        let lengths = std::iter::repeat_n(effort.length, effort.samples).chain([effort.longest]);
        for length in lengths {
            let [x, y] = [(); 2].map(|()| oracle.random_word(&mut rng, length));
            self.judge(operator, &x, &y);
            let [x, y] = [(); 2].map(|()| oracle.extreme_word(rng.direction(), length));
            self.judge(operator, &x, &y);
            if self.kind == OperatorId::DIVIDE {
                // A divisor that stays as small as it can for a while, and then strays.
                let prefix = oracle.random_word(&mut rng, 1 + length % 7);
                let held = prefix.len() + rng.below(length.min(3000) / 2);
                for start in [
                    oracle.small_divisor(&prefix, held),
                    oracle.toward_zero(&prefix, held),
                ] {
                    let rest = oracle.random_word(&mut rng, length - held);
                    self.judge(operator, &x, &[start, rest].concat());
                }
            }
        }
        (0..effort.steered).for_each(|turn| self.steer(operator, turn, &mut rng));
    }

    /// Checks the digits that a copy of `operator` gives for `x` and `y`.
    ///
    /// # Panics
    /// If one is wrong or late.
    pub fn judge(&self, operator: &impl Operator, x: &[u8], y: &[u8]) {
        let (oracle, delay) = (self.oracle, self.delay);
        let (digits, exponent) = run(operator, x, y);
        let verdict = match (self.kind, exponent) {
            (OperatorId::DIVIDE, Some(exponent)) => oracle.check_quotient(x, y, &digits, exponent),
            (OperatorId::DIVIDE, None) => self.is_undecided(operator, y),
            _ if digits.len() != x.len() => Err("a push gave no digit".to_owned()),
            (OperatorId::MULTIPLY, _) => oracle.check_product(x, y, &digits, delay),
            (OperatorId::ADD, _) => oracle.check_sum(x, y, &digits, delay),
            (OperatorId::SUBTRACT, _) => oracle.check_difference(x, y, &digits, delay),
            (other, _) => Err(format!("the oracle has no check for {other:?}")),
        };
        if let Err(cause) = verdict {
            let [x, y] = [x, y].map(|word| &word[..word.len().min(80)]);
            panic!(
                "{} in {}: {cause}\nx = {x:?}…\ny = {y:?}…",
                numsys_plan::BUILT_IN[self.kind].noun,
                self.name
            );
        }
    }

    /// A divider may withhold its exponent only while zeros would not yet reveal a divisor.
    fn is_undecided(&self, operator: &impl Operator, divisor: &[u8]) -> Result<(), String> {
        let zeros = vec![self.oracle.zero(); 4 * divisor.len() + 200];
        let longer = [divisor, &zeros].concat();
        match run(operator, &longer, &longer).1 {
            None if self.oracle.same_value(0, divisor, 0, &[]) => Ok(()),
            Some(exponent) if exponent + 1 >= divisor.len() as i64 => Ok(()),
            _ => Err("the exponent is late".to_owned()),
        }
    }

    /// Drives the residual toward the edge of the table.
    fn steer(&self, operator: &impl Operator, turn: usize, rng: &mut Rng) {
        fn steady(operator: &mut impl Operator, x: u8, y: u8) -> u8 {
            operator.step(x, y).expect("a digit for every push")
        }
        let (oracle, length) = (self.oracle, self.effort.length);
        let steering = Steering::new(rng.next_u64(), [Goal::Modulus, Goal::Direction][turn % 2]);
        let [x, y] = [(); 2].map(|()| oracle.extreme_word(rng.direction(), 12));
        let outcome = match self.kind {
            OperatorId::MULTIPLY => steering.product(
                oracle,
                self.delay,
                (&x, &y),
                length,
                operator.clone(),
                steady,
            ),
            OperatorId::DIVIDE => {
                let divisor =
                    oracle.small_divisor(&oracle.random_word(rng, self.delay + 1), self.delay + 12);
                steering.quotient(
                    oracle,
                    (&x, &divisor),
                    length,
                    operator.clone(),
                    Operator::step,
                    Operator::exponent,
                )
            }
            _ => return,
        };
        if let Err(cause) = outcome {
            panic!(
                "steered {} in {}: {cause}",
                numsys_plan::BUILT_IN[self.kind].noun,
                self.name
            );
        }
    }
}
