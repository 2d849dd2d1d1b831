//! On-line division in steps of constant depth.
//!
//! A finite automaton normalises the divisor. That and the delay take e pushes, and the numerator
//! waits that long in a queue.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::{fmt, mem};

use numsys_plan::parallel::{Divide, ParallelPlan};
use numsys_plan::{StateId, Transition};

use super::step::Quotient;
use super::system::{Divides, System};
use crate::DividerStatus;
use crate::system::Indexed;

/// Divides N = 0.n₁n₂… by D = 0.d₁d₂…, and gives N/D = β^e × 0.q₁q₂….
///
/// It keeps the contract of [`crate::Divider`], with a delay of its own. Step k has constant depth,
/// and takes O(k) work.
#[derive(Clone)]
pub struct Divider<S: System> {
    system: S,
    /// The numerator's digits that wait.
    waiting: VecDeque<u8>,
    exponent: Option<usize>,
    pub(super) phase: Phase,
}

#[derive(Clone)]
pub(super) enum Phase {
    /// The automaton is in this state.
    Normalising(StateId),
    /// With the normalised divisor so far, of at most δ digits between pushes.
    Filling(Vec<u8>),
    /// Each push is a step.
    Running(Quotient),
}

impl<S: Divides> Divider<S> {
    /// δ: with a normalised divisor, quotient digit j is known after δ + j digits of each operand.
    pub const DELAY: usize = <S as Divides>::DELAY;
    /// L: the fractional digits of the residual and of the divisor that Select reads.
    pub const PRECISION: usize = <S as Divides>::PRECISION;
}

impl<S: System> Divider<S> {
    /// A divider that has read nothing.
    #[must_use]
    pub fn new() -> Self
    where
        S: Divides,
    {
        Self::start(S::default())
    }

    /// The system's plan must have a quotient.
    pub(super) fn start(system: S) -> Self {
        Divider {
            system,
            waiting: VecDeque::new(),
            exponent: None,
            phase: Phase::Normalising(StateId::START),
        }
    }

    /// Reads the next digit of the numerator and of the divisor, and gives the next digit of the
    /// quotient. After its first digit it gives one every time; until then
    /// [`status`](Self::status) says why not.
    pub fn push(&mut self, numerator: S::Digit, divisor: S::Digit) -> Option<S::Digit> {
        let plan = self.system.parallel_plan();
        let (divide, mut d) = (division(plan), divisor.raw());
        self.waiting.push_back(numerator.raw());
        match &mut self.phase {
            Phase::Normalising(state) => match divide.preprocessing.read(*state, d) {
                Transition::To(next) => *state = next,
                Transition::Exit(word) => {
                    self.exponent = Some(divide.delay + self.waiting.len() - word.len());
                    self.phase = Phase::Filling(word.to_vec());
                }
            },
            Phase::Filling(leading) => leading.push(d),
            Phase::Running(_) => {}
        }
        // Digit δ + 1 of the normalised divisor, rewritten or not, belongs to the first step.
        if let Phase::Filling(leading) = &mut self.phase
            && leading.len() > divide.delay
        {
            d = leading.pop()?;
            self.phase = Phase::Running(Quotient::new(plan, divide, mem::take(leading)));
        }
        let Phase::Running(state) = &mut self.phase else {
            return None;
        };
        let n = self.waiting.pop_front()?;
        Some(Indexed::from_raw(state.step(plan, divide, n, d)))
    }

    /// e, as soon as the divisor's shift is known. It never changes afterwards.
    #[must_use]
    pub fn exponent(&self) -> Option<i64> {
        self.exponent.map(|exponent| exponent as i64)
    }

    /// Why [`push`](Self::push) has given no digit so far.
    #[must_use]
    pub fn status(&self) -> DividerStatus {
        match &self.phase {
            Phase::Normalising(StateId::START) => DividerStatus::ZeroDivisor,
            Phase::Normalising(_) => DividerStatus::SmallDivisor,
            Phase::Filling(leading)
                if leading.len() < division(self.system.parallel_plan()).delay =>
            {
                DividerStatus::Delay
            }
            Phase::Filling(_) | Phase::Running(_) => DividerStatus::Ready,
        }
    }
}

fn division(plan: &ParallelPlan) -> &Divide {
    let divide = plan.divide.as_ref();
    divide.expect("a divider is built only for a plan that has one")
}

impl<S: Divides> Default for Divider<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: System> fmt::Debug for Divider<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Divider")
            .field("system", &self.system)
            .field("status", &self.status())
            .field("exponent", &self.exponent)
            .finish_non_exhaustive()
    }
}
