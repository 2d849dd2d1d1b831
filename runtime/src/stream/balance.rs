//! Regroups a long sum or product as a balanced tree.
//!
//! Each operator reads a delay's worth of digits more than it gives. So k digits from a chain of n
//! operators take O(nk + n²) steps, and from a tree O(nk + n log n). Only an operation that has not
//! started and that nothing else refers to is regrouped, so no shared result is computed twice.

use alloc::rc::Rc;
use alloc::vec::Vec;

use numsys_plan::Plan;

use super::kernel::Operator;
use super::node::{Link, Node, Source};

/// Up to this many terms stay as they were written.
const AS_WRITTEN: usize = 8;

/// An operand, and whether it is subtracted.
type Term = (Link, bool);

/// Rewrites an operation that has not started.
pub(super) fn balance(plan: &Plan, operator: &mut Operator, operands: &mut [Link; 2]) {
    let join = match operator {
        Operator::Multiply => Operator::Multiply,
        Operator::Add | Operator::Subtract
            if plan.operation(numsys_plan::OperatorId::ADD).is_ok() =>
        {
            Operator::Add
        }
        _ => return,
    };
    let mut terms = terms(join, *operator, operands);
    if terms.len() <= AS_WRITTEN {
        return;
    }
    while terms.len() > 2 {
        let pair = |pair: &[Term]| match pair {
            [a, b] => {
                let (operator, operands, is_subtracted) = joined(join, a, b);
                let node = Node::new(Source::Waiting(operator, operands, true));
                (node.link(), is_subtracted)
            }
            _ => pair[0].clone(),
        };
        terms = terms.chunks(2).map(pair).collect();
    }
    // The first term is never subtracted, and so neither is the whole.
    (*operator, *operands, _) = joined(join, &terms[0], &terms[1]);
}

/// The terms under an operation, from left to right.
fn terms(join: Operator, operator: Operator, operands: &[Link; 2]) -> Vec<Term> {
    let parts = |operator: Operator, [x, y]: &[Link; 2], is_subtracted: bool| {
        let flips = operator == Operator::Subtract;
        [
            (y.clone(), is_subtracted != flips),
            (x.clone(), is_subtracted),
        ]
    };
    let (mut terms, mut stack) = (Vec::new(), Vec::from(parts(operator, operands, false)));
    while let Some((link, is_subtracted)) = stack.pop() {
        // One reference is that of its operation, and one is `link`.
        if Rc::strong_count(&link) == 2
            && let Source::Waiting(operator, operands, false) = &link.borrow().source
            && (*operator == join || (*operator, join) == (Operator::Subtract, Operator::Add))
        {
            stack.extend(parts(*operator, operands, is_subtracted));
            continue;
        }
        terms.push((link, is_subtracted));
    }
    terms
}

/// The operation on two terms, and whether its result is subtracted.
fn joined(join: Operator, a: &Term, b: &Term) -> (Operator, [Link; 2], bool) {
    let (x, y) = (a.0.clone(), b.0.clone());
    match (a.1, b.1) {
        (false, true) => (Operator::Subtract, [x, y], false),
        (true, false) => (Operator::Subtract, [y, x], false),
        (both, _) => (join, [x, y], both),
    }
}
