//! Carry-free operations on whole strings, in O(length) work and constant depth.
//!
//! Each is one run of a circuit. The result is exact: it has every position at which the circuit
//! can give a digit other than 0, so its length depends only on those of the operands.

use alloc::vec::Vec;

use numsys_plan::parallel::{Circuit, ParallelPlan};

use super::string::DigitString;
use super::system::System;
use crate::system::Indexed;

/// 0.`a` + 0.`b`, as digits z and an exponent e: the sum is exactly β^e × 0.z₁z₂….
///
/// The slices may differ in length. e depends on the system alone, and so does the number of digits
/// beyond the longer slice's.
#[must_use]
pub fn add<S: System + Default>(
    a: &[S::InnerDigit],
    b: &[S::InnerDigit],
) -> (Vec<S::InnerDigit>, i64) {
    let system = S::default();
    let plan = system.parallel_plan();
    run_circuit(plan, &plan.add, a, b)
}

/// 0.`a` − 0.`b`, in the form that [`add`] gives.
#[must_use]
pub fn sub<S: System + Default>(
    a: &[S::InnerDigit],
    b: &[S::InnerDigit],
) -> (Vec<S::InnerDigit>, i64) {
    let system = S::default();
    let plan = system.parallel_plan();
    run_circuit(plan, &plan.subtract, a, b)
}

/// 0.`a` × `digit`, in the form that [`add`] gives.
#[must_use]
pub fn mul_digit<S: System + Default>(
    a: &[S::Digit],
    digit: S::Digit,
) -> (Vec<S::InnerDigit>, i64) {
    let system = S::default();
    let plan = system.parallel_plan();
    run_circuit(plan, &plan.times, &alloc::vec![digit; a.len()], a)
}

/// The output of one of the plan's circuits, at every position where it can be other than 0.
pub(super) fn run_circuit<I: Indexed + Copy, O: Indexed>(
    plan: &ParallelPlan,
    circuit: &Circuit,
    a: &[I],
    b: &[I],
) -> (Vec<O>, i64) {
    let string = |digits: &[I]| {
        let indices = digits.iter().map(|digit| digit.raw());
        DigitString::new(1, indices.collect(), plan.zero)
    };
    let output = string(a).run(circuit, &string(b));
    let positions = 1 - circuit.lead as isize..=(a.len().max(b.len()) + circuit.trail) as isize;
    let digits = positions.map(|position| O::from_raw(output.at(position)));
    (digits.collect(), circuit.lead as i64)
}
