//! The upper levels that a plan names, and the form in which each takes a block.

use alloc::boxed::Box;

use numsys_plan::{
    Convolution, MAX_CONVOLUTION_DEGREE, OperatorId, Pair, Plan, Recurrence, UpperLevels,
};

use super::cache::Cache;
use super::convolution::Convolver;
use super::fixed_point::FixedPoint;
use super::registers::{Log, Origin, recurrence};

/// The convolution, if a block's value fits a [`Pair`]. The register level then sums that value as
/// it goes, and the upper levels are specialised to the system. Otherwise it logs the digits.
#[inline(always)]
pub(super) fn takes_values(recurrence: &Recurrence) -> Option<&Convolution> {
    match &recurrence.upper_levels {
        UpperLevels::Convolution(convolution) if convolution.polynomial.len() <= 2 => {
            Some(convolution)
        }
        _ => None,
    }
}

/// The state of the upper levels. A convolution goes by the degree of θ.
#[derive(Clone, Debug)]
#[allow(
    clippy::large_enum_variant,
    reason = "a second allocation would slow short operations"
)]
pub(super) enum UpperState {
    Integers(Convolver<1>),
    Quadratic(Convolver<2>),
    Cubic(Box<Convolver<3>>),
    Quartic(Box<Convolver<4>>),
    Higher(Box<Convolver<MAX_CONVOLUTION_DEGREE>>),
    FixedPoint(Box<FixedPoint>),
}

impl UpperState {
    #[inline(always)]
    pub fn new(recurrence: &Recurrence, origin: Origin) -> UpperState {
        match takes_values(recurrence) {
            Some(plan) if plan.polynomial.len() == 1 => {
                UpperState::Integers(Convolver::new(recurrence, plan, &origin))
            }
            Some(plan) => UpperState::Quadratic(Convolver::new(recurrence, plan, &origin)),
            None => UpperState::for_digits(recurrence, origin),
        }
    }

    #[inline(never)]
    fn for_digits(recurrence: &Recurrence, origin: Origin) -> UpperState {
        let UpperLevels::Convolution(plan) = &recurrence.upper_levels else {
            return UpperState::FixedPoint(Box::new(FixedPoint::new(origin)));
        };
        match plan.polynomial.len() {
            3 => UpperState::Cubic(Box::new(Convolver::new(recurrence, plan, &origin))),
            4 => UpperState::Quartic(Box::new(Convolver::new(recurrence, plan, &origin))),
            _ => UpperState::Higher(Box::new(Convolver::new(recurrence, plan, &origin))),
        }
    }

    /// Takes in a block's `values` of each string, and that of p, where the plan [`takes_values`].
    /// Gives R, and puts each X and Y in the place of its string's value.
    #[inline(always)]
    pub fn absorb_values(
        &mut self,
        recurrence: &Recurrence,
        values: &mut [Pair],
        subtracted: Pair,
    ) -> Pair {
        let plan = takes_values(recurrence).expect("the register level has asked the same");
        match (plan.polynomial.len(), self) {
            (1, UpperState::Integers(convolver)) => {
                let r = convolver.absorb(recurrence, plan, |at| [values[at].0], [subtracted.0]);
                convolver.hand_down(recurrence, values);
                r
            }
            (2, UpperState::Quadratic(convolver)) => {
                let short = |Pair(a, b)| [a, b];
                let r =
                    convolver.absorb(recurrence, plan, |at| short(values[at]), short(subtracted));
                convolver.hand_down(recurrence, values);
                r
            }
            _ => unreachable!("the state was made for this plan"),
        }
    }

    /// Takes in the digits of a block, for any other plan. Gives R, and sets each X and Y in `operands`.
    #[inline(never)]
    pub fn absorb_digits(
        &mut self,
        plan: &Plan,
        cache: &Cache,
        operator: OperatorId,
        log: Log<'_>,
        operands: &mut [Pair],
    ) -> Pair {
        let recurrence = recurrence(plan, operator);
        match (self, &recurrence.upper_levels) {
            (UpperState::Cubic(convolver), UpperLevels::Convolution(plan)) => {
                convolver.absorb_digits(recurrence, plan, log, operands)
            }
            (UpperState::Quartic(convolver), UpperLevels::Convolution(plan)) => {
                convolver.absorb_digits(recurrence, plan, log, operands)
            }
            (UpperState::Higher(convolver), UpperLevels::Convolution(plan)) => {
                convolver.absorb_digits(recurrence, plan, log, operands)
            }
            (UpperState::FixedPoint(levels), _) => {
                levels.absorb(cache.context(plan, operator), log, operands)
            }
            _ => unreachable!("the state was made for this plan"),
        }
    }
}
