//! The last position that a datapath needs, to give exactly the Rust engine's digits for N steps.
//!
//! Everything after that position is taken to be at rest. That is true in the early steps. Once it
//! is not, wrong digits spread left by a bounded distance a step, and must not reach the head by
//! step N. So a multiplier whose adder has memory m needs about (m + 1)/(m + 2) of N slices.

use numsys_plan::parallel::{Circuit, End, ParallelPlan};

use crate::occurrence::activity_beyond;

/// The circuits that a step's digits pass through, as far as they matter at the strings' far end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Truncation<'a> {
    pub plan: &'a ParallelPlan,
    /// The product by a digit.
    pub times: &'a Circuit,
    pub delay: usize,
    pub precision: usize,
    /// The additions between a product and the one that takes in the tail.
    pub additions: usize,
    /// How far a product is moved to the left.
    pub shift: usize,
}

impl Truncation<'_> {
    /// For each step, the last position at which any wire is not at rest.
    fn last_active(&self, steps: usize) -> Vec<usize> {
        let (add, times) = (&self.plan.add, self.times);
        let beyond = |circuit| activity_beyond(circuit, self.plan.zero, End::Trailing);
        let (beyond_add, beyond_times) = (beyond(add), beyond(times));
        let mut tail_end = 0usize;
        let after_step = |step: usize| {
            let operand_end = self.delay + step;
            let addend_end = operand_end + times.trail + self.additions * add.trail;
            // The step moves the tail one place to the left before it adds to it.
            let summands_end = addend_end.max(tail_end.saturating_sub(1));
            tail_end = summands_end + add.trail;
            (summands_end + beyond_add).max(operand_end + beyond_times)
        };
        (1..=steps).map(after_step).collect()
    }

    pub fn last_position(&self, steps: usize) -> isize {
        let (add, last_active) = (&self.plan.add, self.last_active(steps));
        // A wrong digit passes through every circuit of its own step. In each later step it moves
        // one place with the tail, and then through the last addition again.
        let first_spread = self.shift + self.times.memory + (self.additions + 1) * add.memory;
        let spread_per_step = 1 + add.memory;
        let serves = |&last: &usize| {
            let exact_steps = last_active.iter().take_while(|&&end| end <= last).count();
            match (steps - exact_steps).checked_sub(1) {
                None => true,
                Some(later) => last >= self.precision + first_spread + later * spread_per_step,
            }
        };
        let least = self.precision.max(self.delay) + 1;
        let last = (least..).find(serves);
        last.expect("a long enough string cuts nothing") as isize
    }
}
