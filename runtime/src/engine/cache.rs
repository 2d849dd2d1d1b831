//! The constants of a system that are computed on first use, and then shared by all threads.

use alloc::boxed::Box;
use alloc::vec::Vec;

use numsys_plan::{OperatorId, Plan};
use once_cell::race::OnceBox;

use super::fixed_point::{Constants, Context};
use super::registers::recurrence;
use crate::big::Numbers;

/// The constants of one system.
#[derive(Debug, Default)]
pub struct Cache {
    numbers: OnceBox<Numbers>,
    /// By [`OperatorId`].
    operations: OnceBox<Vec<OnceBox<Constants>>>,
}

impl Cache {
    /// With nothing computed yet.
    pub const fn new() -> Cache {
        Cache {
            numbers: OnceBox::new(),
            operations: OnceBox::new(),
        }
    }

    pub(crate) fn numbers(&self, plan: &Plan) -> &Numbers {
        self.numbers.get_or_init(|| Box::new(Numbers::new(plan)))
    }

    /// All that the fixed-point levels of one operation read.
    pub(super) fn context<'a>(&'a self, plan: &'a Plan, operator: OperatorId) -> Context<'a> {
        let (numbers, recurrence) = (self.numbers(plan), recurrence(plan, operator));
        let empty = || Box::new(plan.operators.ids().map(|_| OnceBox::new()).collect());
        let constants = self.operations.get_or_init(empty)[operator.0]
            .get_or_init(|| Box::new(Constants::new(numbers)));
        Context {
            plan,
            numbers,
            recurrence,
            constants,
        }
    }
}
