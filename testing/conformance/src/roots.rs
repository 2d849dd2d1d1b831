//! The radicands that every square root must get right: short, random, extreme, small and long.

use numsys::__private::Indexed;
use numsys::{SquareRoot, SquareRootStatus, System};
use numsys_oracle::Rng;

use crate::Corpus;

/// A square root of any system, so that the corpus is compiled once. It runs a new operator on a word.
type Extract<'a> = &'a dyn Fn(&[u8]) -> Extracted;

/// What a square root gave for one word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extracted {
    /// The root's digits.
    pub digits: Vec<u8>,
    /// Its exponent.
    pub exponent: Option<i64>,
    /// The status after the last push.
    pub status: SquareRootStatus,
}

/// Runs a copy of `operator` on `x`.
///
/// # Panics
/// Unless the exponent comes with the first digit and stays, and every later push gives a digit.
pub fn extract<S: System>(operator: &SquareRoot<S>, x: &[u8]) -> Extracted {
    let (mut operator, mut digits) = (operator.clone(), Vec::new());
    for &x in x {
        let before = operator.exponent();
        let digit = operator.push(Indexed::from_raw(x));
        assert_eq!(digit.is_some(), operator.exponent().is_some());
        assert!(before.is_none() || before == operator.exponent());
        digits.extend(digit.map(Indexed::raw));
    }
    Extracted {
        digits,
        exponent: operator.exponent(),
        status: operator.status(),
    }
}

impl Corpus<'_> {
    /// Runs copies of `operator`, which has read nothing, on the whole corpus of radicands.
    ///
    /// # Panics
    /// At the first wrong or late digit.
    pub fn hold_root<S: System>(&self, operator: &SquareRoot<S>) {
        self.hold_extraction(&|x| extract(operator, x));
    }

    fn hold_extraction(&self, extract: Extract<'_>) {
        let (oracle, effort) = (self.oracle, self.effort);
        let mut rng = Rng::new(self.kind.0 as u64);
        let fits = |length: &u32| oracle.digit_count().pow(*length) <= effort.short_pairs / 3;
        let short = (1..).take_while(fits).last().unwrap_or(0) as usize;
        // Short words give the least and the greatest normalised radicands, at both parities of the
        // shift. An extreme tail then takes them further, and its digits make the largest increments.
        for (turn, word) in oracle.all_words(short).enumerate() {
            let length = 3 * self.delay + 24;
            let tail = match turn % 4 {
                0 => vec![oracle.zero(); length],
                _ => oracle.extreme_word(rng.direction(), length),
            };
            self.judge_root(extract, &[word, tail].concat());
        }

        let lengths = std::iter::repeat_n(effort.length, effort.samples).chain([effort.longest]);
        for length in lengths {
            // Two digits of a positive radicand's start, so that most of these have a real root.
            let start = oracle.extreme_word((1.0, 0.0), 2);
            let random = [start, oracle.random_word(&mut rng, length)].concat();
            self.judge_root(extract, &random);
            self.judge_root(extract, &oracle.extreme_word(rng.direction(), length));

            // A radicand that stays as small as it can for a while, and then strays.
            let prefix = oracle.random_word(&mut rng, 1 + length % 7);
            let held = prefix.len() + rng.below(length.min(3000) / 2);
            for start in [
                oracle.small_divisor(&prefix, held),
                oracle.toward_zero(&prefix, held),
            ] {
                let rest = oracle.random_word(&mut rng, length - held);
                self.judge_root(extract, &[start, rest].concat());
            }
        }
        for direction in [(1.0, 0.0), (-1.0, 0.0)] {
            self.judge_root(extract, &oracle.extreme_word(direction, effort.length));
        }
    }

    fn judge_root(&self, extract: Extract<'_>, x: &[u8]) {
        if let Err(cause) = self.verdict_on_root(extract, x) {
            let x = &x[..x.len().min(80)];
            panic!("square root in {}: {cause}\nx = {x:?}…", self.name);
        }
    }

    fn verdict_on_root(&self, extract: Extract<'_>, x: &[u8]) -> Result<(), String> {
        let (oracle, found) = (self.oracle, extract(x));
        let require = |holds: bool, cause: &str| if holds { Ok(()) } else { Err(cause.to_owned()) };
        if let Some(exponent) = found.exponent {
            let waited = x.len() - found.digits.len();
            let is_on_time = waited as i64 == self.delay as i64 - 2 * exponent;
            require(is_on_time, "the first digit is not on time")?;
            return oracle.check_root(x, &found.digits, exponent, waited + 1);
        }
        let value = oracle.value(x);
        match found.status {
            SquareRootStatus::ZeroRadicand => require(value.is_zero(), "the radicand is not 0"),
            // Not even the digits that raise it most may make it positive.
            SquareRootStatus::NegativeRadicand => {
                let shown = (1..=x.len()).collect::<Vec<_>>();
                let is_hidden = |&length: &usize| extract(&x[..length]).status != found.status;
                let length = shown.partition_point(is_hidden) + 1;
                let raised = [
                    &x[..length],
                    &oracle.extreme_word((1.0, 0.0), length + 40)[length..],
                ];
                let even = (length & !1) as i64;
                let (highest, _) = oracle.value(&raised.concat()).shifted(even).to_f64();
                require(highest < 0.0, "the radicand need not be negative")
            }
            // It may wait only while the radicand, read as an integer, is no larger than δ + 3 digits are.
            _ => {
                let (re, im) = value
                    .clone()
                    .shifted(x.len() as i64 - self.delay as i64 - 3)
                    .to_f64();
                let is_small = re.hypot(im) <= oracle.bound().powi(2);
                require(is_small && !value.is_zero(), "the exponent is late")
            }
        }
    }
}
