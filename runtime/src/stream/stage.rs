//! One operation of a pipeline at work: it hands its kernel the operands' digits, lined up, and
//! drops the result's leading zeros.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};

use numsys_plan::Plan;

use super::kernel::Kernel;
use super::leading::LeadingZeros;
use super::leaf::Leaf;
use super::node::{Demand, Lineage, Link, Output, PerOperand, Progress, Source, Zeroness};
use super::schedule::{DEEP, MAX_BLOCK};
use crate::Error;

/// The digits in which a stage looks for leading zeros, beyond twice its delay.
const LOOK_AHEAD: usize = 64;
/// A block has this many digits times the root of the depth d. Blocks of b digits take about d²/b
/// visits to nodes, and the last wastes about b·d/2 steps. Here those two costs are about equal.
const BLOCK_FACTOR: usize = 6;
/// The most zeros of padding that a kernel is handed at once.
const PADDING_CHUNK: usize = 256;

pub(super) struct Stage {
    kernel: Box<dyn Kernel>,
    /// One for each input of the kernel. Several may read one node.
    operands: PerOperand<Operand>,
    /// What the last of them is, if the kernel must bound it away from 0.
    normalised: Option<Normalised>,
    /// What the kernel reads in place of padding.
    zeros: Vec<u8>,
    /// The steps that the kernel has taken.
    steps: usize,
    /// The result's exponent, before the kernel's own is added and leading zeros are dropped.
    exponent: i128,
    leading_zeros: LeadingZeros,
}

/// An operand that a kernel normalises, which gives the result an exponent of the kernel's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Normalised {
    Divisor,
    Radicand,
}

/// Step k reads digit k + `offset` of the node, and 0 before its first.
struct Operand {
    node: Link,
    offset: i128,
}

impl Operand {
    /// How many of the node's digits the first `steps` read.
    fn digits_read(&self, steps: usize) -> usize {
        (steps as i128 + self.offset).clamp(0, usize::MAX as i128) as usize
    }

    /// How many steps after the first `steps` the node has the digits for.
    fn steps_ready(&self, steps: usize) -> usize {
        let known = self.node.output().digits.len() as i128;
        (known - self.offset - steps as i128).clamp(0, usize::MAX as i128) as usize
    }

    /// The zeros of padding that are left after `steps`.
    fn padding_left(&self, steps: usize) -> usize {
        (-self.offset - steps as i128).clamp(0, usize::MAX as i128) as usize
    }
}

impl Stage {
    /// `exponent` is that of the kernel's digits, before the kernel's own is added. Each operand
    /// comes with the zeros of padding that go before it.
    pub fn new<'a>(
        plan: &Plan,
        kernel: Box<dyn Kernel>,
        operands: impl IntoIterator<Item = (&'a Link, i128)>,
        normalised: Option<Normalised>,
        exponent: i128,
        delay: usize,
    ) -> Stage {
        let operand = |(node, padding): (&Link, i128)| Operand {
            node: node.clone(),
            offset: node.output().leading_zeros as i128 - padding,
        };
        let operands: PerOperand<Operand> = operands.into_iter().map(operand).collect();
        let padding = operands.iter().map(|operand| operand.padding_left(0)).max();
        Stage {
            kernel,
            zeros: alloc::vec![plan.zero; padding.unwrap_or(0).min(PADDING_CHUNK)],
            operands,
            normalised,
            steps: 0,
            exponent,
            leading_zeros: LeadingZeros::new(2 * delay + LOOK_AHEAD),
        }
    }

    pub fn into_operands(self) -> impl Iterator<Item = Link> {
        self.operands.into_iter().map(|operand| operand.node)
    }

    /// Takes steps until the result has its exponent, or an operand lacks digits. The root of a
    /// radicand that turns out to be exactly 0 gives way to zeros.
    pub fn seek_exponent(
        &mut self,
        plan: &Plan,
        output: &mut Output,
        zero_limit: usize,
    ) -> Result<ControlFlow<Progress, Source>, Error> {
        loop {
            let kernel_exponent = match self.normalised {
                Some(_) => self.kernel.own_exponent()?,
                None => Some(0),
            };
            if let Some(kernel_exponent) = kernel_exponent {
                if let Some(dropped) = self.leading_zeros.drop_from(plan, &mut output.digits) {
                    let exponent = self.exponent + i128::from(kernel_exponent) - dropped as i128;
                    return output.set_exponent(exponent).map(Break);
                }
            } else if self.has_zero_radicand(zero_limit)? {
                (output.zeroness, output.exponent) = (Zeroness::Zero, Some(0));
                return Ok(Continue(Source::Leaf(Leaf::Zeros)));
            }
            let mut steps = self.seeking_steps(output.lineage);
            if kernel_exponent.is_none() {
                steps = steps.min(zero_limit.saturating_sub(self.steps).max(1));
            }
            let unmet = |(operand, count)| Demand::unmet(operand, count);
            let demands: PerOperand<_> = self.demands(steps).filter_map(unmet).collect();
            if !demands.is_empty() {
                return Ok(Break(Progress::NeedsDigits(demands)));
            }
            self.run(steps, &mut output.digits);
        }
    }

    /// The steps to take next in the search for the exponent.
    ///
    /// One step would do, but each demand visits the whole pipeline. So a deep stage demands a
    /// block, and the stages after it take all that is ready before they demand the next. The
    /// spare digits thus travel on with the search, and never add up to more than one block.
    fn seeking_steps(&self, lineage: Lineage) -> usize {
        if lineage.depth < DEEP {
            return 1;
        }
        let mut block = (BLOCK_FACTOR * lineage.depth.isqrt()).min(MAX_BLOCK);
        if lineage.reads_iterator {
            block = block.min(self.leading_zeros.look_ahead());
        }
        let is_deep = |operand: &&Operand| operand.node.output().lineage.depth + 1 >= DEEP;
        let deep_operands = self.operands.iter().filter(is_deep);
        match deep_operands
            .map(|operand| operand.steps_ready(self.steps))
            .min()
        {
            Some(ready @ 1..) => ready.min(block),
            _ => block,
        }
    }

    /// It fails if a divisor is 0, or if the normalised operand seems so. One that is known not to be 0
    /// will show itself, so it has no limit.
    fn has_zero_radicand(&self, limit: usize) -> Result<bool, Error> {
        let is_radicand = self.normalised == Some(Normalised::Radicand);
        match self.operands[self.operands.len() - 1]
            .node
            .output()
            .zeroness
        {
            Zeroness::Zero if is_radicand => Ok(true),
            Zeroness::Zero => Err(Error::DivisionByZero),
            Zeroness::Unknown if self.steps >= limit => {
                Err(Error::ZeroLimit { limit, is_radicand })
            }
            _ => Ok(false),
        }
    }

    /// Each operand, with the digits that it must have for this many more steps.
    pub fn demands(&self, steps: usize) -> impl Iterator<Item = (&Link, usize)> {
        let end = self.steps.saturating_add(steps);
        let operands = self.operands.iter();
        operands.map(move |operand| (&operand.node, operand.digits_read(end)))
    }

    /// Takes this many more steps. The operands must have the digits for them.
    pub fn run(&mut self, steps: usize, result: &mut Vec<u8>) {
        let end = self.steps + steps;
        let mut outputs = PerOperand::new();
        for operand in &self.operands {
            outputs.push(operand.node.output());
        }
        while self.steps < end {
            // A run ends where some operand's padding does, or the zeros that stand for it.
            let mut length = end - self.steps;
            for operand in &self.operands {
                if let padding @ 1.. = operand.padding_left(self.steps) {
                    length = length.min(padding).min(self.zeros.len());
                }
            }
            let mut slices = PerOperand::new();
            for (operand, output) in self.operands.iter().zip(&outputs) {
                slices.push(match operand.padding_left(self.steps) {
                    0 => &output.digits[operand.digits_read(self.steps)..][..length],
                    _ => &self.zeros[..length],
                });
            }
            self.kernel.run(&slices, result);
            self.steps += length;
        }
    }
}
