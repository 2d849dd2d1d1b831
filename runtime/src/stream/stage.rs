//! One operator of a pipeline: it aligns its operands, and drops its result's leading zeros.

use alloc::boxed::Box;

use numsys_plan::Plan;

use super::kernel::{Host, Kernel, Operator};
use super::leading::Leading;
use super::node::{Link, Need, Output};
use crate::Error;

/// The digits in which a stage looks for leading zeros, beyond twice its delay.
const LOOK_AHEAD: usize = 64;
/// The most digits that an operator is handed at once.
const CHUNK: usize = 512;

pub(super) struct Stage {
    kernel: Box<dyn Kernel>,
    operands: [Operand; 2],
    pushed: usize,
    /// The result's exponent, before a divider's own is added and leading zeros are dropped.
    exponent: i128,
    is_quotient: bool,
    leading: Leading,
}

/// Push k reads digit k + `offset` of the node, and 0 before its first.
struct Operand {
    node: Link,
    offset: i128,
}

impl Operand {
    /// How many of the node's digits the first `pushes` read.
    fn reach(&self, pushes: usize) -> usize {
        (pushes as i128 + self.offset).clamp(0, usize::MAX as i128) as usize
    }

    /// The digits of `length` pushes from `first` on, or of fewer where the padding ends.
    fn digits<'a>(&self, own: &'a [u8], zeros: &'a [u8], first: usize, length: usize) -> &'a [u8] {
        match first as i128 + self.offset {
            at @ 0.. => &own[at as usize..][..length],
            before => &zeros[..(-before).min(length as i128) as usize],
        }
    }
}

impl Stage {
    /// The operands must have their exponents. It is `None` if `output` is then known to be 0.
    pub fn start(
        host: &dyn Host,
        operator: Operator,
        nodes: &[Link; 2],
        output: &mut Output,
    ) -> Result<Option<Stage>, Error> {
        let [x, y] = nodes.each_ref().map(|node| {
            let operand = &node.borrow().output;
            let skipped = operand.leading_zeros as i128;
            let exponent = i128::from(operand.exponent.unwrap_or(0)) - skipped;
            (exponent, skipped, operand.is_zero)
        });
        output.is_zero = match (operator, x.2, y.2) {
            (Operator::Divide, _, Some(true)) => return Err(Error::DivisionByZero),
            (Operator::Multiply, Some(true), _) | (Operator::Multiply, _, Some(true)) => Some(true),
            (Operator::Divide, is_zero, Some(false)) => is_zero,
            (Operator::Multiply, Some(false), Some(false)) => Some(false),
            (Operator::Add | Operator::Subtract, Some(true), is_zero)
            | (Operator::Add | Operator::Subtract, is_zero, Some(true)) => is_zero,
            _ => None,
        };
        if output.is_zero == Some(true) {
            output.exponent = Some(0);
            return Ok(None);
        }

        let delay = operator.delay(host.arithmetic().plan).unwrap_or(0);
        let (exponent, padding) = match operator {
            Operator::Multiply => (x.0 + y.0 + delay as i128, [0, 0]),
            Operator::Divide => (x.0 - y.0, [0, 0]),
            Operator::Add | Operator::Subtract => {
                // A zero has no size, so it is padded for ever.
                let [a, b] = [x, y].map(|(exponent, _, is_zero)| match is_zero {
                    Some(true) => i128::MIN / 4,
                    _ => exponent,
                });
                (a.max(b) + delay as i128, [a.max(b) - a, a.max(b) - b])
            }
        };
        let operand = |at: usize, skipped: i128| Operand {
            node: nodes[at].clone(),
            offset: skipped - padding[at],
        };
        Ok(Some(Stage {
            kernel: host.kernel(operator),
            operands: [operand(0, x.1), operand(1, y.1)],
            pushed: 0,
            exponent,
            is_quotient: operator == Operator::Divide,
            leading: Leading::new(2 * delay + LOOK_AHEAD),
        }))
    }

    pub fn into_operands(self) -> [Link; 2] {
        self.operands.map(|operand| operand.node)
    }

    /// Works toward the exponent and `count` digits, and says what it lacks for them.
    pub fn advance(
        &mut self,
        plan: &Plan,
        output: &mut Output,
        count: usize,
        limit: usize,
    ) -> Result<Option<Need>, Error> {
        while output.exponent.is_none() {
            let own = match self.is_quotient {
                true => self.kernel.quotient_exponent(),
                false => Some(0),
            };
            match own.zip(self.leading.shorten(plan, &mut output.digits)) {
                Some((own, dropped)) => {
                    let exponent = i64::try_from(self.exponent + i128::from(own) - dropped as i128);
                    output.exponent = Some(exponent.map_err(|_| Error::ExponentOverflow)?);
                    break;
                }
                None if own.is_none() => self.check_divisor(limit)?,
                None => {}
            }
            if let Some(need) = self.push(plan.zero, output, 1) {
                return Ok(Some(need));
            }
        }
        Ok(self.push(plan.zero, output, count.saturating_sub(output.digits.len())))
    }

    /// A divisor that is known not to be 0 will show itself, so it has no limit.
    fn check_divisor(&self, limit: usize) -> Result<(), Error> {
        match self.operands[1].node.borrow().output.is_zero {
            Some(true) => Err(Error::DivisionByZero),
            None if self.pushed >= limit => Err(Error::ZeroLimit { limit }),
            _ => Ok(()),
        }
    }

    /// Makes all of these pushes, or none if an operand lacks digits.
    fn push(&mut self, zero: u8, output: &mut Output, pushes: usize) -> Option<Need> {
        let end = self.pushed.saturating_add(pushes);
        for operand in &self.operands {
            if let Some(need) = Need::unless_met(&operand.node, operand.reach(end)) {
                return Some(need);
            }
        }
        let [x, y] = &self.operands;
        let (first, second, zeros) = (x.node.borrow(), y.node.borrow(), [zero; CHUNK]);
        while self.pushed < end {
            let length = (end - self.pushed).min(CHUNK);
            let x = x.digits(&first.output.digits, &zeros, self.pushed, length);
            let y = y.digits(&second.output.digits, &zeros, self.pushed, length);
            self.kernel.run(x, y, &mut output.digits);
            self.pushed += x.len().min(y.len());
        }
        None
    }
}
