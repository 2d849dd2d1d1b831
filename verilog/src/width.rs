//! The last position that a datapath needs, to give exactly the model's digits for N steps.
//!
//! Everything after that position is taken to be at rest. That is true in the early steps. Once it
//! is not, wrong digits spread left by a bounded distance a step, and must not reach the head by
//! step N. So a multiplier whose adder has memory m needs about (m + 1)/(m + 2) of N slices.

use numsys_plan::parallel::{Circuit, Plan};

use crate::reach::overhang;

/// What a step does to the far end of its strings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recurrence<'a> {
    pub plan: &'a Plan,
    /// The product by a digit.
    pub times: &'a Circuit,
    pub delay: usize,
    pub precision: usize,
    /// The additions between a product and the one that takes in the tail.
    pub additions: usize,
    /// How far a product is moved to the left.
    pub shift: usize,
}

impl Recurrence<'_> {
    pub fn last_position(&self, steps: usize) -> isize {
        let (add, times) = (&self.plan.add, self.times);
        let stir = |circuit| overhang(circuit, self.plan.zero, 1);
        let (add_stir, times_stir) = (stir(add), stir(times));
        // For each step, the last position at which any wire is off its rest.
        let mut tail = 0usize;
        let stirred = Vec::from_iter((1..=steps).map(|step| {
            let operand = self.delay + step;
            let addend = operand + times.trail + self.additions * add.trail;
            let end = addend.max(tail.saturating_sub(1));
            tail = end + add.trail;
            (end + add_stir).max(operand + times_stir)
        }));
        let at_once = self.shift + times.memory + (self.additions + 1) * add.memory;
        let serves = |&last: &usize| {
            let exact = stirred.iter().take_while(|&&end| end <= last).count();
            let Some(later) = (steps - exact).checked_sub(1) else {
                return true;
            };
            last >= self.precision + at_once + later * (1 + add.memory)
        };
        let least = self.precision.max(self.delay) + 1;
        (least..)
            .find(serves)
            .expect("a long enough string cuts nothing") as isize
    }
}
