//! Carries that run both ways, for a base with conjugates on both sides of the unit circle.
//!
//! A pass adds 0 or one unit at each position, and each position subtracts the zero word once or
//! not at all. Which windows do so is a satisfiability problem, with a variable for each window and
//! a constraint for each longer window that decides an output digit.

use super::recipe::{CarryRule, Decision, Effect, constant_window, count_words};
use super::solver::{Constraint, MAX_VARIABLES, Solver};
use super::zero_word::ZeroWord;
use crate::budget::Budget;
use crate::parallel::limits::MAX_CONSTRAINTS;
use crate::parallel::point::{Point, combine, is_zero};

/// The constraints that the solver looks at in one step of the budget.
const PROPAGATIONS_PER_STEP: usize = 4;
/// The set of just the case in which every variable is false.
const NO_CARRY: u32 = 1;

/// A rule that takes `sums` to `digits`, with the carries 0 and `unit`.
pub(super) fn rule(
    word: &ZeroWord,
    unit: &Point,
    sums: &[Point],
    digits: &[Point],
    budget: &Budget,
) -> Option<CarryRule> {
    let effects = word.effects(&[vec![0; unit.len()], unit.clone()]);
    let offsets = Vec::from_iter(effects.iter().map(|effect| effect.offset / word.stride));
    let (first, last) = (*offsets.iter().min()?, *offsets.iter().max()?);
    if effects.len() > MAX_VARIABLES || first == 0 || last == 0 {
        return None;
    }
    let allowed = Vec::from_iter(sums.iter().map(|sum| allowed_cases(sum, &effects, digits)));
    let (radix, zero) = (sums.len(), sums.iter().position(|sum| is_zero(sum))?);
    // A window has `reach` sums on each side of its own.
    for reach in 0.. {
        let length = 2 * reach + 1;
        let long_windows = count_words(radix, length + (last - first) as usize, MAX_CONSTRAINTS)?;
        budget.spend(long_windows)?;
        let windows = radix.pow(length as u32);
        let divisors = Vec::from_iter(offsets.iter().map(|k| radix.pow((last - k) as u32)));
        let constraints = (0..long_windows).map(|long| {
            let variables = Vec::from_iter(divisors.iter().map(|divisor| long / divisor % windows));
            let own_sum = variables[0] / radix.pow(reach as u32) % radix;
            Constraint {
                variables,
                allowed: allowed[own_sum],
            }
        });
        let at_rest = Constraint {
            variables: vec![constant_window(zero, radix, length)],
            allowed: NO_CARRY,
        };
        let mut solver = Solver::new(windows, constraints.chain([at_rest]).collect());
        let solution = solver.solve();
        budget.spend(solver.work / PROPAGATIONS_PER_STEP)?;
        if let Some(carries) = solution {
            let reach = reach as isize;
            return Some(CarryRule {
                window: (-reach..=reach).map(|k| k * word.stride).collect(),
                decision: Decision::Table(carries.into_iter().map(u8::from).collect()),
                effects,
                output: digits.to_vec(),
            });
        }
    }
    None
}

/// The set of the cases in which `sum` and the effects add up to a digit. Bit k of a case is the
/// carry behind effect k.
fn allowed_cases(sum: &Point, effects: &[Effect], digits: &[Point]) -> u32 {
    let total = |case: usize| {
        let effects = effects.iter().enumerate();
        let chosen = effects.map(|(k, effect)| &effect.values[case >> k & 1]);
        chosen.fold(sum.clone(), |total, value| combine(&total, 1, value))
    };
    let allowed = (0..1 << effects.len()).filter(|&case| digits.contains(&total(case)));
    allowed.fold(0, |set, case| set | 1 << case)
}
