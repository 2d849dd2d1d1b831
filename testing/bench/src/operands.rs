//! Seeded operands, the same for every contender, and the oracle's verdict on a result.

use num_complex::Complex64;
use numsys_oracle::Rng;

use crate::{Case, Operation};

/// Digits of each operand in a timed pass: too many for a branch predictor to learn.
const DIGITS_A_PASS: usize = 1 << 17;
/// A divisor is drawn again if it is smaller than this, since a divider that waits for its divisor
/// does little work. Shifts of a few places remain.
const SMALLEST_DIVISOR: f64 = 0.05;
/// Leading digits by which the size of a divisor is judged.
const JUDGED_DIGITS: usize = 32;
/// No divisor above `SMALLEST_DIVISOR` keeps a divider, or a root, waiting for more pushes than this.
const LONGEST_WAIT: usize = 64;

/// Pairs of operands of one length, as digit indices, laid end to end.
#[derive(Clone, Debug)]
pub struct Operands {
    /// The oracle's view of the system.
    pub system: numsys_oracle::System,
    /// Digits in each operand.
    pub length: usize,
    /// The first factors, or the dividends.
    pub first: Vec<u8>,
    /// The second factors, the divisors, or the radicands.
    pub second: Vec<u8>,
}

impl Operands {
    /// Enough random pairs for one timed pass.
    pub fn for_pass(case: Case) -> Self {
        Self::random(case, (DIGITS_A_PASS / case.length).max(1))
    }

    /// `count` pairs of uniformly random words, with no tiny second operand and no negative radicand.
    pub fn random(case: Case, count: usize) -> Self {
        let (system, length) = (case.system.oracle(), case.length);
        let mut rng = Rng::new(length as u64);
        let first = system.random_word(&mut rng, count * length);
        let second = std::iter::repeat_with(|| system.random_word(&mut rng, length))
            .filter(|word| {
                let value = leading_value(&system, word);
                let is_negative = value.im == 0.0 && value.re < 0.0;
                value.norm() >= SMALLEST_DIVISOR
                    && !(is_negative && case.operation == Operation::ROOT)
            })
            .take(count)
            .flatten()
            .collect();
        Self {
            system,
            length,
            first,
            second,
        }
    }

    /// The pairs in order.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (&[u8], &[u8])> {
        let length = self.length;
        self.first.chunks(length).zip(self.second.chunks(length))
    }

    /// Checks that β^`exponent`·0.`result` is the result for a pair, and that no digit is missing.
    pub(crate) fn check(
        &self,
        operation: Operation,
        (first, second): (&[u8], &[u8]),
        result: &[u8],
        exponent: Option<i64>,
    ) -> Result<(), String> {
        if operation == Operation::ROOT {
            return self.check_root(second, result, exponent);
        }
        let due = match (operation.is_quotient(), exponent) {
            (false, _) => self.length,
            (true, Some(e)) => self.length.saturating_sub(e.max(0) as usize),
            (true, None) if self.length <= LONGEST_WAIT => 0,
            (true, None) => return Err("the divider never started".into()),
        };
        if result.len() < due {
            return Err(format!("{} digits came, of {due} due", result.len()));
        }
        match (operation.is_quotient(), exponent) {
            (_, None) if result.is_empty() => Ok(()),
            (_, None) => Err("digits came with no exponent".into()),
            (false, Some(e)) => {
                let delay = usize::try_from(e).map_err(|_| "the delay is negative")?;
                self.system.check_product(first, second, result, delay)
            }
            (true, Some(e)) => self.system.check_quotient(first, second, result, e),
        }
    }

    fn check_root(
        &self,
        radicand: &[u8],
        result: &[u8],
        exponent: Option<i64>,
    ) -> Result<(), String> {
        let waited = self.length - result.len();
        match exponent {
            _ if waited > LONGEST_WAIT => Err(format!("the root waited for {waited} digits")),
            None if result.is_empty() => Ok(()),
            None => Err("digits came with no exponent".into()),
            Some(e) => self.system.check_root(radicand, result, e, waited + 1),
        }
    }
}

fn leading_value(system: &numsys_oracle::System, word: &[u8]) -> Complex64 {
    let complex = |(re, im)| Complex64::new(re, im);
    let (base, digits) = (complex(system.base()), system.digits());
    let prepend = |value, &digit: &u8| (value + complex(digits[usize::from(digit)])) / base;
    let leading = word.iter().take(JUDGED_DIGITS);
    leading.rev().fold(Complex64::ZERO, prepend)
}
