//! One operation of a pipeline at work: it hands its kernel the operands' digits, lined up, and
//! drops the result's leading zeros.

use alloc::boxed::Box;
use alloc::vec::Vec;

use numsys_plan::{OperandId, OperatorId, Plan};

use super::alignment::{Alignment, Size};
use super::kernel::{Host, Kernel};
use super::leading::LeadingZeros;
use super::node::{Demand, Link, Output, PerOperand, Progress, Zeroness};
use crate::Error;

/// The digits in which a stage looks for leading zeros, beyond twice its delay.
const LOOK_AHEAD: usize = 64;
/// The most zeros of padding that a kernel is handed at once.
const PADDING_CHUNK: usize = 256;

pub(super) struct Stage {
    kernel: Box<dyn Kernel>,
    operands: PerOperand<Operand>,
    divisor: Option<OperandId>,
    /// The steps that the kernel has taken.
    steps: usize,
    /// The result's exponent, before a divider's own is added and leading zeros are dropped.
    exponent: i128,
    leading_zeros: LeadingZeros,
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

    /// The zeros of padding that are left after `steps`.
    fn padding_left(&self, steps: usize) -> usize {
        (-self.offset - steps as i128).clamp(0, usize::MAX as i128) as usize
    }
}

impl Stage {
    /// The operands must have their exponents. It is `None` if `output` is then known to be 0.
    pub fn start(
        host: &dyn Host,
        operator: OperatorId,
        nodes: &[Link],
        output: &mut Output,
    ) -> Result<Option<Stage>, Error> {
        let plan = host.arithmetic().plan;
        let equation = &plan.operators[operator].equation;
        let sizes: PerOperand<Size> = nodes.iter().map(|node| node.output().size()).collect();
        let alignment = Alignment::new(equation, &sizes)?;
        output.zeroness = alignment.zeroness;
        if output.zeroness == Zeroness::Zero {
            output.exponent = Some(0);
            return Ok(None);
        }

        let operation = plan.operation(operator);
        let delay = operation.expect("the plan has the operation").delay;
        let operand = |(node, padding): (&Link, i128)| Operand {
            node: node.clone(),
            offset: node.output().leading_zeros as i128 - padding,
        };
        Ok(Some(Stage {
            kernel: host.kernel(operator),
            operands: nodes.iter().zip(alignment.padding).map(operand).collect(),
            divisor: equation.divisor(),
            steps: 0,
            exponent: match equation.divisor() {
                Some(_) => alignment.exponent,
                None => alignment.exponent + delay as i128,
            },
            leading_zeros: LeadingZeros::new(2 * delay + LOOK_AHEAD),
        }))
    }

    pub fn into_operands(self) -> impl Iterator<Item = Link> {
        self.operands.into_iter().map(|operand| operand.node)
    }

    /// Takes steps until the result has its exponent, or an operand lacks digits.
    pub fn seek_exponent(
        &mut self,
        plan: &Plan,
        output: &mut Output,
        zero_limit: usize,
    ) -> Result<Progress, Error> {
        loop {
            let kernel_exponent = match self.divisor {
                Some(_) => self.kernel.quotient_exponent(),
                None => Some(0),
            };
            if let Some(kernel_exponent) = kernel_exponent {
                if let Some(dropped) = self.leading_zeros.drop_from(plan, &mut output.digits) {
                    let exponent = self.exponent + i128::from(kernel_exponent) - dropped as i128;
                    return output.set_exponent(exponent);
                }
            } else {
                self.check_divisor(zero_limit)?;
            }
            let demands = self.demands(1);
            if !demands.is_empty() {
                return Ok(Progress::NeedsDigits(demands));
            }
            self.run(plan, 1, &mut output.digits);
        }
    }

    /// A divisor that is known not to be 0 will show itself, so it has no limit.
    fn check_divisor(&self, limit: usize) -> Result<(), Error> {
        let Some(OperandId(divisor)) = self.divisor else {
            return Ok(());
        };
        match self.operands[divisor].node.output().zeroness {
            Zeroness::Zero => Err(Error::DivisionByZero),
            Zeroness::Unknown if self.steps >= limit => Err(Error::ZeroLimit { limit }),
            _ => Ok(()),
        }
    }

    /// What the operands lack for this many more steps. Once the result has its exponent, each
    /// step gives one digit.
    pub fn demands(&self, steps: usize) -> PerOperand<Demand> {
        let end = self.steps.saturating_add(steps);
        let demand = |operand: &Operand| Demand::unmet(&operand.node, operand.digits_read(end));
        self.operands.iter().filter_map(demand).collect()
    }

    /// Takes this many more steps. The operands must have the digits for them.
    pub fn run(&mut self, plan: &Plan, steps: usize, result: &mut Vec<u8>) {
        let end = self.steps + steps;
        let nodes = self.operands.iter().map(|operand| operand.node.output());
        let outputs: PerOperand<_> = nodes.collect();
        let zeros = [plan.zero; PADDING_CHUNK];
        while self.steps < end {
            let remaining =
                self.operands.iter().zip(&outputs).map(|(operand, output)| {
                    match operand.padding_left(self.steps) {
                        0 => &output.digits[operand.digits_read(self.steps)..],
                        padding => &zeros[..padding.min(PADDING_CHUNK)],
                    }
                });
            let mut slices: PerOperand<&[u8]> = remaining.collect();
            let lengths = slices.iter().map(|slice| slice.len());
            let length = lengths.fold(end - self.steps, usize::min);
            assert!(
                length > 0,
                "the operands have the digits that were demanded"
            );
            slices
                .iter_mut()
                .for_each(|slice| *slice = &slice[..length]);
            self.kernel.run(&slices, result);
            self.steps += length;
        }
    }
}
