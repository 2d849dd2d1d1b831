//! A parallel plan that is known only at run time. It runs the same steps as generated code.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use numsys_plan::Text;
use numsys_plan::parallel::{Circuit, ParallelPlan};

use super::adder;
use super::divider::{Divider, Phase};
use super::multiplier::Multiplier;
use super::step::Residual;
use super::system::{Compiled, System};
use crate::loaded::DigitIndex;

/// A shared plan. Its constructors give the reason where an operation is missing.
#[derive(Clone)]
pub struct Loaded {
    plan: Arc<ParallelPlan>,
}

impl Loaded {
    /// `plan` must come from the compiler.
    pub fn new(plan: ParallelPlan) -> Loaded {
        Loaded {
            plan: Arc::new(plan),
        }
    }

    /// The plan.
    pub fn plan(&self) -> &ParallelPlan {
        &self.plan
    }

    /// A multiplier that has read nothing.
    pub fn multiplier(&self) -> Result<Multiplier<Loaded>, &Text> {
        self.plan
            .multiply
            .as_ref()
            .map(|_| Multiplier::start(self.clone()))
    }

    /// A divider that has read nothing.
    pub fn divider(&self) -> Result<Divider<Loaded>, &Text> {
        self.plan
            .divide
            .as_ref()
            .map(|_| Divider::start(self.clone()))
    }

    /// One of the plan's circuits on 0.`a` and 0.`b`, in the form that [`super::add`] gives.
    pub fn run(
        &self,
        circuit: &Circuit,
        a: &[DigitIndex],
        b: &[DigitIndex],
    ) -> (Vec<DigitIndex>, i64) {
        adder::run_circuit(&self.plan, circuit, a, b)
    }

    /// The residual that the last digit was selected from.
    pub fn product_residual(multiplier: &Multiplier<Loaded>) -> &Residual {
        &multiplier.state.residual
    }

    /// The residual that the last digit was selected from, once there is a digit.
    pub fn quotient_residual(divider: &Divider<Loaded>) -> Option<&Residual> {
        match &divider.phase {
            Phase::Running(state) => Some(&state.residual),
            Phase::Normalising(_) | Phase::Filling(_) => None,
        }
    }
}

impl fmt::Debug for Loaded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loaded").finish_non_exhaustive()
    }
}

impl Compiled for Loaded {
    fn parallel_plan(&self) -> &ParallelPlan {
        &self.plan
    }
}

impl System for Loaded {
    type Digit = DigitIndex;
    type InnerDigit = DigitIndex;
}
