//! The proofs that a Select keeps the residual bounded. They trust nothing from the searches.
//!
//! A bounded residual makes the digits converge to the result whatever follows, and so makes each
//! digit final. On the line the proof is exact, ties included; in the plane it is rounded outward.

pub(crate) mod line;
pub(crate) mod plane;
#[cfg(test)]
mod tests;

use crate::outward::Interval;
use numsys_plan::parallel::{Head, Projection, Select};

use crate::parallel::grid::Grid;
use crate::parallel::problem::Problem;

/// A Select that is right for a problem on a grid, and a head that is wide enough for it.
#[derive(Clone, Debug)]
pub(crate) struct Proved {
    pub select: Select,
    pub head: Head,
    pub grid: Grid,
}

/// Ends a proof in which no estimate exceeded `reach`, by discharging what the grid assumed.
fn conclude(problem: &Problem, grid: &Grid, select: Select, reach: Interval) -> Option<Proved> {
    let (setting, doubt) = (problem.setting, grid.doubts.from_estimate.at(reach));
    let error = if problem.divisor.is_some() {
        doubt
    } else {
        problem.tail_radius()
    };
    let assumed = [reach.high, error.high, problem.increment_radius()];
    assumed
        .iter()
        .all(|&radius| radius <= setting.radius().low)
        .then_some(())?;
    let radius = if problem.divisor.is_some() {
        reach + doubt
    } else {
        reach
    };
    let mut head = setting
        .heads
        .layout(problem.precision, problem.head_modulus(radius))?;
    if grid.is_lattice {
        narrow(&mut head, grid, &select);
    }
    Some(Proved {
        select,
        head,
        grid: grid.clone(),
    })
}

/// Where cells are a head's own coordinates, the table's rectangle bounds those exactly.
fn narrow(head: &mut Head, grid: &Grid, select: &Select) {
    let Projection { weights, shift } = &grid.estimate;
    let ranges = [
        (select.corner.0, select.columns),
        (select.corner.1, select.cells.len() / select.columns),
    ];
    for ((bits, weight), (first, count)) in head
        .bits
        .to_mut()
        .iter_mut()
        .zip(weights.iter())
        .zip(ranges)
    {
        let ends = [first << shift, ((first + count as i64) << shift) - 1]
            .map(|end| end / (weight.0 + weight.1));
        let needed = ends.map(|end| i64::BITS + 1 - (end ^ (end >> 63)).leading_zeros());
        *bits = (*bits).min(needed[0].max(needed[1]));
    }
}
