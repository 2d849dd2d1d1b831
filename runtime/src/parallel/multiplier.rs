//! On-line multiplication in steps of constant depth.
//!
//! This is the typed face of [`Product`]: it turns digits into indices and back, and holds no
//! state of its own.

use core::fmt;

use numsys_plan::parallel::{Multiply, ParallelPlan};

use super::step::Product;
use super::system::{Multiplies, System};
use crate::system::Indexed;

/// Multiplies X = 0.x₁x₂… by Y = 0.y₁y₂…, and gives X·Y = β^[`DELAY`](Self::DELAY) × 0.p₁p₂….
///
/// It keeps the contract of [`crate::Multiplier`], with a delay of its own. Step k has constant
/// depth, and takes O(k) work.
#[derive(Clone)]
pub struct Multiplier<S: System> {
    system: S,
    pub(super) state: Product,
}

impl<S: Multiplies> Multiplier<S> {
    /// δ: product digit k has the weight β^(δ − k), and is known after k digits of each operand.
    pub const DELAY: usize = <S as Multiplies>::DELAY;
    /// L: the fractional digits of the residual that Select reads.
    pub const PRECISION: usize = <S as Multiplies>::PRECISION;
}

impl<S: System> Multiplier<S> {
    /// A multiplier that has read nothing.
    #[must_use]
    pub fn new() -> Self
    where
        S: Multiplies,
    {
        Self::start(S::default())
    }

    /// The system's plan must have a product.
    pub(super) fn start(system: S) -> Self {
        let plan = system.parallel_plan();
        Multiplier {
            state: Product::new(plan, multiplication(plan)),
            system,
        }
    }

    /// Reads the next digit of each operand, and gives the next digit of the product.
    pub fn push(&mut self, x: S::Digit, y: S::Digit) -> S::Digit {
        let plan = self.system.parallel_plan();
        let multiply = multiplication(plan);
        Indexed::from_raw(self.state.step(plan, multiply, x.raw(), y.raw()))
    }
}

fn multiplication(plan: &ParallelPlan) -> &Multiply {
    let multiply = plan.multiply.as_ref();
    multiply.expect("a multiplier is built only for a plan that has one")
}

impl<S: Multiplies> Default for Multiplier<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: System> fmt::Debug for Multiplier<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Multiplier")
            .field("system", &self.system)
            .finish_non_exhaustive()
    }
}
