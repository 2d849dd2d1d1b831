//! Conversion to digits that the value determines: greedy ones, or those of a system with no redundancy.
//!
//! How far the operand must be read for such a digit has no bound. So the result is a leaf, which reads
//! the operand by itself. Where the operand's value is known exactly, that is converted instead.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::converted::first_exponent;
use super::leaf::Origin;
use super::node::{Link, Output, Source};
use super::schedule::pull;
use crate::Error;
use crate::convert::{Determined, Exact, Foreign, Prefixes, Value, can_fail};
use crate::value::Arithmetic;

/// The digits of a node that has its exponent, after its leading zeros.
struct Significant(Link);

impl Prefixes for Significant {
    fn system(&self) -> Arithmetic<'_> {
        self.0.host.arithmetic()
    }

    fn prefix(&self, count: usize) -> Result<Vec<u8>, Error> {
        let skipped = self.0.output().leading_zeros;
        // The zero limit plays no part once there is an exponent.
        pull(&self.0, skipped + count, 0)?;
        Ok(self.0.output().digits[skipped..][..count].to_vec())
    }
}

/// The value of a node that has its exponent, if that was written or converted, and lies in its field.
pub(super) fn exact_value(node: &Link) -> Option<Exact> {
    let (mut node, mut views) = (node.clone(), Vec::new());
    let exact = loop {
        let operand = match &*node.source.borrow() {
            Source::Leaf(leaf) => {
                break leaf.exact_value(node.host.arithmetic(), &node.output())?;
            }
            Source::View(view) => view.operand.clone(),
            _ => return None,
        };
        views.push(core::mem::replace(&mut node, operand));
    };
    views
        .iter()
        .try_fold(exact, |exact, node| match &*node.source.borrow() {
            Source::View(view) => view.applied_to(exact),
            _ => None,
        })
}

/// Whether `operand` should get the digits that its value determines in `target`. With redundancy, the
/// result of a pipeline is converted on-line instead, with a bounded look-ahead.
pub(super) fn applies(target: Arithmetic<'_>, operand: &Link) -> bool {
    let is_value = matches!(*operand.source.borrow(), Source::Leaf(_))
        && !operand.output().lineage.reads_iterator;
    let conversion = &target.plan.conversion;
    conversion.recurrence.is_none()
        || (conversion.is_greedy && (is_value || exact_value(operand).is_some()))
}

/// The source of the digits of `operand` in `target`, or of its absolute value. It must have its exponent.
pub(super) fn start(
    target: Arithmetic<'_>,
    operand: &Link,
    takes_magnitude: bool,
    output: &mut Output,
) -> Result<Source, Error> {
    let source = operand.host.arithmetic();
    let exact = exact_value(operand).and_then(|exact| exact.in_system(target, source).ok());
    let origin = match exact {
        Some(exact) => {
            let Exact { value, places } = if takes_magnitude {
                exact.magnitude(target)
            } else {
                exact
            };
            Origin::of_value(target, Value::Exact(value))?.shifted(target, places)?
        }
        None => {
            let known = operand.output();
            let foreign = Foreign {
                digits: Box::new(Significant(operand.clone())),
                exponent: first_exponent(&known)?,
                takes_magnitude,
            };
            let mut origin =
                Origin::endless(target, Determined::of_stream(target, foreign)?.into());
            origin.output.zeroness = known.zeroness;
            origin.output.lineage.include(known.lineage);
            origin.output.lineage.can_fail_late |= can_fail(target, source);
            origin
        }
    };
    *output = origin.output;
    Ok(Source::Leaf(origin.leaf))
}
