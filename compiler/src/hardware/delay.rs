//! The delay of a polynomial stage: the word engine's if a small Select serves, and otherwise one more.

use numsys_plan::hardware::PolynomialStage;
use numsys_plan::{Engine, OperatorId};

use super::polynomial::{Method, Problem};
use crate::driver::Compiled;
use crate::limits::MAX_CELLS;
use crate::select::Selector;

/// A table is small if its grid has at most this many cells.
const SMALL_GRID: usize = 1 << 16;
/// A loaded operand lowers the delay only where a grid of this many cells has the Select.
const GRID_OF_A_LOWER_DELAY: usize = 1 << 13;
/// A loaded term arrives whole in one step, and so may need this much more delay than the word engine.
const MOST_DELAY_FOR_LOADING: usize = 8;

/// The stage of `problem`. `id` is the operator that has its polynomial, if the word engine has one.
pub(super) fn choose(
    compiled: &Compiled,
    id: Option<OperatorId>,
    problem: &Problem,
) -> Option<PolynomialStage> {
    let derivation = &compiled.derivation;
    let proof = derivation
        .operation(id.unwrap_or(OperatorId::DIVIDE))
        .ok()?;
    // Where the word engine has no table, none is small enough.
    let has_table = !matches!(proof.selector, Selector::Thresholds(_));
    let at = |delay: usize, cells: usize| {
        let table = has_table.then_some(Method::Table(cells));
        let mut methods = table
            .into_iter()
            .chain(derivation.range.map(Method::Thresholds));
        methods.find_map(|method| problem.solve(delay, method))
    };
    let Some(id) = id else {
        let (_, stage) = crate::delay::least(|delay| at(delay, SMALL_GRID))
            .or_else(|| crate::delay::least(|delay| at(delay, MAX_CELLS as usize)))?;
        return Some(stage);
    };

    let delay = proof.delay;
    let of_transducer = match &derivation.plan.operation(id).ok()?.engine {
        Engine::Transducer(transducer) => problem.of_transducer(delay, transducer),
        _ => None,
    };
    let has_loaded = (problem.monomials.iter()).any(|monomial| monomial.factors.has_loaded());
    let longest = delay
        + if has_loaded {
            MOST_DELAY_FOR_LOADING
        } else {
            1
        };
    let may_fall = has_loaded && compiled.system.settings[id].delay.is_none();
    let lower = (1..delay).rev().filter(|_| may_fall);
    let lower = lower.map_while(|delay| problem.solve(delay, Method::Table(GRID_OF_A_LOWER_DELAY)));
    (of_transducer.or_else(|| lower.last()))
        .or_else(|| (delay..=longest).find_map(|delay| at(delay, SMALL_GRID)))
        .or_else(|| at(longest, MAX_CELLS as usize))
}
