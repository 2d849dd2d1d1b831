//! The start of an operation: what is known of its operands decides what computes it.

use alloc::boxed::Box;
use alloc::rc::Rc;
use core::ops::ControlFlow::{self, Break, Continue};

use numsys_plan::{Equation, Input, OperandId, OperatorId};
use smallvec::smallvec;

use super::alignment::{Alignment, Size};
use super::balance::balance;
use super::constant::Shortcut;
use super::kernel::Host;
use super::leaf::{Leaf, Origin};
use super::node::{Application, Link, Node, Output, PerOperand, Progress, Source, Zeroness};
use super::stage::{Normalised, Stage};
use super::view::View;
use crate::Error;
use crate::value::Word;

/// The source of the digits of −`operand`: digit by digit in a symmetric alphabet, and otherwise as
/// 0 − x, if the plan has that.
pub(super) fn negation(operand: &Link) -> Option<Source> {
    if let Some(view) = View::negation(operand) {
        return Some(Source::View(view));
    }
    let arithmetic = operand.host.arithmetic();
    arithmetic.plan.operation(OperatorId::SUBTRACT).ok()?;
    let zero = Origin::written(arithmetic, Word::default(), 0);
    Some(Source::Waiting(Application {
        operator: OperatorId::SUBTRACT,
        operands: smallvec![Node::leaf(operand.host.clone(), zero), operand.clone()],
        is_balanced: false,
    }))
}

/// The source of an operation's digits, or the operand whose exponent must be found first.
pub(super) fn start_operation(
    host: &Rc<dyn Host>,
    application: &mut Application,
    output: &mut Output,
) -> Result<ControlFlow<Progress, Source>, Error> {
    balance(host, application);
    for operand in &application.operands {
        if operand.output().exponent.is_none() {
            return Ok(Break(Progress::NeedsExponent(operand.clone())));
        }
    }
    choose_source(&**host, application, output).map(Continue)
}

fn choose_source(
    host: &dyn Host,
    application: &Application,
    output: &mut Output,
) -> Result<Source, Error> {
    let (operator, operands) = (application.operator, &application.operands);
    let plan = host.arithmetic().plan;
    let equation = &plan.operators[operator].equation;
    let sizes: PerOperand<Size> = operands.iter().map(|node| node.output().size()).collect();
    let alignment = Alignment::new(equation, &sizes)?;
    output.zeroness = alignment.zeroness;
    if output.zeroness == Zeroness::Zero {
        output.exponent = Some(0);
        return Ok(Source::Leaf(Leaf::Zeros));
    }

    for operand in operands {
        output.lineage.include(operand.output().lineage);
    }
    let operation = plan.operation(operator);
    let delay = operation.expect("the plan has the operation").delay;
    let stage = match Shortcut::find(equation, operands, delay) {
        Some(Shortcut {
            operand,
            multiplication,
        }) => {
            let Some(tables) = multiplication.tables else {
                return Ok(Source::View(View::shift(operand, multiplication.places)));
            };
            let exponent = operand.output().size().exponent + multiplication.places;
            Stage::new(
                plan,
                host.scaler(tables),
                [(operand, 0)],
                None,
                exponent,
                delay,
            )
        }
        None => {
            let source = |input: Input| match input.operand() {
                Some(OperandId(place)) => operands[place].clone(),
                None => pulse(&operands[0].host),
            };
            let inputs: PerOperand<Link> = equation.inputs().map(source).collect();
            let (kernel, normalised, exponent) = match equation {
                // An exponent that does not fit is an error later, whichever root is taken.
                Equation::Root => (
                    host.root(operator, alignment.exponent as i64),
                    Some(Normalised::Radicand),
                    alignment.exponent,
                ),
                Equation::Quotient { .. } => (
                    host.kernel(operator),
                    Some(Normalised::Divisor),
                    alignment.exponent,
                ),
                _ => (
                    host.kernel(operator),
                    None,
                    alignment.exponent + delay as i128,
                ),
            };
            let inputs = inputs.iter().zip(alignment.padding);
            Stage::new(plan, kernel, inputs, normalised, exponent, delay)
        }
    };
    Ok(Source::Running(Box::new(stage)))
}

/// The digits that feed a constant term.
fn pulse(host: &Rc<dyn Host>) -> Link {
    let arithmetic = host.arithmetic();
    let (digits, exponent) = (alloc::vec![arithmetic.plan.pulse()], 0);
    Node::leaf(
        host.clone(),
        Origin::written(arithmetic, Word { digits, exponent }, 0),
    )
}
