//! A node that copies the digits of another, with no arithmetic and no delay.

use alloc::vec::Vec;

use super::node::{Demand, Link, Output, Progress};
use crate::Error;
use crate::big::Vector;

pub(super) struct View {
    pub operand: Link,
    /// What stands in place of each digit, by index.
    replacements: Vec<u8>,
}

impl View {
    /// −`operand` digit by digit, if the alphabet is symmetric.
    pub fn negation(operand: &Link) -> Option<View> {
        let digits = &operand.host.arithmetic().numbers.digits;
        let opposite = |digit: &Vector| {
            let negated = digit.map(|coordinate| -coordinate);
            Some(digits.iter().position(|other| *other == negated)? as u8)
        };
        Some(View {
            operand: operand.clone(),
            replacements: digits.iter().map(opposite).collect::<Option<_>>()?,
        })
    }

    pub fn seek_exponent(&self, output: &mut Output) -> Result<Progress, Error> {
        let operand = self.operand.output();
        let Some(exponent) = operand.exponent else {
            return Ok(Progress::NeedsExponent(self.operand.clone()));
        };
        output.depend_on(&operand);
        output.leading_zeros = operand.leading_zeros;
        output.zeroness = operand.zeroness;
        output.set_exponent(exponent.into())
    }

    /// What the operand lacks for `count` digits of the view.
    pub fn demand(&self, count: usize) -> Option<Demand> {
        Demand::unmet(&self.operand, count)
    }

    pub fn compute(&self, output: &mut Output, count: usize) {
        let operand = self.operand.output();
        output.zeroness = operand.zeroness;
        let fresh = operand.digits[output.digits.len()..count].iter();
        let replaced = fresh.map(|&digit| self.replacements[usize::from(digit)]);
        output.digits.extend(replaced);
    }
}
