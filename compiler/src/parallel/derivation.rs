//! What the compiler found for a system's parallel engine.
//!
//! The plan holds only indices and integers. The exact values that they stand for are kept beside
//! it, for those who print digits or choose their codes.

use numsys_algebra::{Element, RBig};
use numsys_plan::Notation;
use numsys_plan::parallel::ParallelPlan;
use numsys_spec::System;

/// A proved plan of the parallel engine, and the exact values behind it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParallelDerivation {
    /// What the runtime and the hardware run.
    pub plan: ParallelPlan,
    /// The value of each inner digit.
    pub inner: Vec<Element>,
    /// The value of each coordinate of a head.
    pub basis: Vec<Element>,
    /// A lower bound on the modulus of a normalised divisor, if there is a divider.
    pub d_min: Option<f64>,
    /// The most sums that decide one carry of the adder.
    pub carry_window: usize,
}

impl ParallelDerivation {
    /// How the inner digits of `system` print and parse.
    pub fn notation(&self, system: &System) -> Notation {
        system.notation_for(&self.inner)
    }

    /// The exact value of a head of `system` with these coordinates.
    pub fn head_value(&self, system: &System, head: &[i64]) -> Element {
        let terms = self.basis.iter().zip(head);
        terms.fold(system.field.zero(), |sum, (member, &coordinate)| {
            &sum + &member.scale(&RBig::from(coordinate))
        })
    }
}
