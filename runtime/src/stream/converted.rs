//! A node that gives the value of another in its own system's digits.
//!
//! No prefix shows that a complex stream is real, or that a stream near 0 is not negative. So this
//! is the one node that can fail after it has its exponent: it does so once the digits that it has
//! read prove that its system cannot hold the value.

use alloc::boxed::Box;
use core::ops::ControlFlow::{self, Break, Continue};

use smallvec::smallvec;

use super::determined;
use super::leading::LeadingZeros;
use super::leaf::Origin;
use super::node::{Demand, Link, Output, Progress, Source, Zeroness};
use crate::Error;
use crate::convert::{self, Effort, StreamConverter};
use crate::value::{Arithmetic, Word};

/// A finite operand of up to this many bits is first converted exactly, all at once. The result then
/// ends if it can, and is known as a constant.
const MAX_EXACT_BITS: f64 = 4096.0;

pub(super) struct Converted {
    pub operand: Link,
    converter: StreamConverter,
    leading_zeros: LeadingZeros,
}

/// The start of the conversion of `operand` to the system `target`.
pub(super) fn start_conversion(
    target: Arithmetic<'_>,
    operand: &Link,
    output: &mut Output,
) -> Result<ControlFlow<Progress, Source>, Error> {
    let (source, known) = (operand.host.arithmetic(), operand.output());
    let Some(exponent) = known.exponent else {
        return Ok(Break(Progress::NeedsExponent(operand.clone())));
    };
    if determined::applies(target, operand) {
        return determined::start(target, operand, false, output).map(Continue);
    }
    let finite_length = match known.zeroness {
        Zeroness::Zero => Some(0),
        _ => known.finite_length(),
    };
    let is_short = |&length: &usize| length as f64 * source.digit_bits() <= MAX_EXACT_BITS;
    if let Some(length) = finite_length.filter(is_short) {
        let digits = known.digits[..length].to_vec();
        let word = Word { digits, exponent };
        match convert::finite_in(target, source, &word, Effort::Brief) {
            Ok(word) => {
                let origin = Origin::written(target, word, 0);
                *output = origin.output;
                return Ok(Continue(Source::Leaf(origin.leaf)));
            }
            Err(Error::Endless | Error::SearchLimit) => {}
            Err(error) => return Err(error),
        }
    }
    let converter = StreamConverter::new(target, source, first_exponent(&known)?)?;
    output.lineage.can_fail_late = convert::can_fail(target, source);
    Ok(Continue(Converted::start(
        target, operand, converter, output,
    )))
}

/// The exponent of an operand's digits after its leading zeros, which a converter does not read.
pub(super) fn first_exponent(operand: &Output) -> Result<i64, Error> {
    i64::try_from(operand.size().exponent).map_err(|_| Error::ExponentOverflow)
}

impl Converted {
    /// `converter` must start from the operand's [`first_exponent`].
    pub fn start(
        target: Arithmetic<'_>,
        operand: &Link,
        converter: StreamConverter,
        output: &mut Output,
    ) -> Source {
        output.lineage.include(operand.output().lineage);
        output.zeroness = operand.output().zeroness;
        Source::Converted(Box::new(Converted {
            operand: operand.clone(),
            leading_zeros: LeadingZeros::new(StreamConverter::look_ahead(target)),
            converter,
        }))
    }

    pub fn seek_exponent(
        &mut self,
        target: Arithmetic<'_>,
        output: &mut Output,
    ) -> Result<Progress, Error> {
        loop {
            if let Some(dropped) = self
                .leading_zeros
                .drop_from(target.plan, &mut output.digits)
            {
                return output
                    .set_exponent(i128::from(self.converter.exponent()) - dropped as i128);
            }
            if let Some(demand) = Demand::unmet(&self.operand, self.digits_read(1)) {
                return Ok(Progress::NeedsDigits(smallvec![demand]));
            }
            self.compute(target, output, 1)?;
        }
    }

    /// The digits that the operand must have for this many more.
    pub fn digits_read(&self, more: usize) -> usize {
        let skipped = self.operand.output().leading_zeros;
        self.converter
            .source_digits_for(more)
            .saturating_add(skipped)
    }

    /// Appends at least this many more digits.
    pub fn compute(
        &mut self,
        target: Arithmetic<'_>,
        output: &mut Output,
        more: usize,
    ) -> Result<(), Error> {
        let (source, known) = (self.operand.host.arithmetic(), self.operand.output());
        let digits = &known.digits[known.leading_zeros..self.digits_read(more)];
        self.converter
            .extend(target, source, digits, more, &mut output.digits)
    }
}
