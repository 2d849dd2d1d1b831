//! Regroups a long sum or product as a balanced tree.
//!
//! Each operator reads a delay's worth of digits more than it gives. So k digits from a chain of n
//! operators take O(nk + n²) steps, and from a tree O(nk + n log n). Only an operation that has not
//! started and that nothing else refers to is regrouped, so no shared result is computed twice.

use alloc::rc::Rc;
use alloc::vec::Vec;

use numsys_plan::{OperandId, OperatorId, Plan, Sign};
use smallvec::smallvec;

use super::kernel::Host;
use super::node::{Application, Link, Node, Source};

/// Up to this many parts stay as they were written.
const AS_WRITTEN: usize = 8;

/// A term of a sum, or a factor of a product.
#[derive(Clone)]
struct Part {
    node: Link,
    is_subtracted: bool,
}

/// Rewrites an operation that has not started, once.
pub(super) fn balance(host: &Rc<dyn Host>, application: &mut Application) {
    if core::mem::replace(&mut application.is_balanced, true) {
        return;
    }
    let plan = host.arithmetic().plan;
    let Some(join) = joining_operator(plan, application.operator) else {
        return;
    };
    let mut parts = parts(plan, join, application);
    if parts.len() <= AS_WRITTEN {
        return;
    }
    let join_pair = |pair: &[Part]| match pair {
        [left, right] => Part {
            node: Node::new(host.clone(), Source::Waiting(joined(join, left, right))),
            is_subtracted: left.is_subtracted && right.is_subtracted,
        },
        _ => pair[0].clone(),
    };
    while parts.len() > 2 {
        parts = parts.chunks(2).map(join_pair).collect();
    }
    // The first part is never subtracted, and so neither is the whole.
    *application = joined(join, &parts[0], &parts[1]);
}

/// Addition for a sum or a difference, and multiplication for a product, if the system has it. A
/// declared operator stays as it is.
fn joining_operator(plan: &Plan, operator: OperatorId) -> Option<OperatorId> {
    let join = match operator {
        OperatorId::ADD | OperatorId::SUBTRACT => OperatorId::ADD,
        OperatorId::MULTIPLY => OperatorId::MULTIPLY,
        _ => return None,
    };
    plan.operation(join).is_ok().then_some(join)
}

/// The parts under an operation, from left to right.
fn parts(plan: &Plan, join: OperatorId, whole: &Application) -> Vec<Part> {
    // The leftmost operand goes on top.
    let open = |application: &Application, is_subtracted: bool, stack: &mut Vec<Part>| {
        let polynomial = plan.operators[application.operator].equation.polynomial();
        for term in polynomial.terms.iter().rev() {
            stack.extend(term.factors.iter().rev().map(|&OperandId(at)| Part {
                node: application.operands[at].clone(),
                is_subtracted: is_subtracted != (term.sign == Sign::Minus),
            }));
        }
    };
    let (mut parts, mut stack) = (Vec::new(), Vec::new());
    open(whole, false, &mut stack);
    while let Some(part) = stack.pop() {
        // One reference is that of its operation, and one is `part`.
        if Rc::strong_count(&part.node) == 2
            && let Source::Waiting(inner) = &*part.node.source.borrow()
            && !inner.is_balanced
            && joining_operator(plan, inner.operator) == Some(join)
        {
            open(inner, part.is_subtracted, &mut stack);
            continue;
        }
        parts.push(part);
    }
    parts
}

/// The operation on two parts. If both are subtracted, its result is still to be subtracted.
fn joined(join: OperatorId, left: &Part, right: &Part) -> Application {
    let (operator, first, second) = match (left.is_subtracted, right.is_subtracted) {
        (false, true) => (OperatorId::SUBTRACT, left, right),
        (true, false) => (OperatorId::SUBTRACT, right, left),
        _ => (join, left, right),
    };
    Application {
        operator,
        operands: smallvec![first.node.clone(), second.node.clone()],
        is_balanced: true,
    }
}
