//! The search for a Select table, as a safety game on a grid. It proves nothing: the checker does.
//!
//! A cell is *safe* while some digit a keeps every next estimate, β(cell + E − a) + H + E, inside safe
//! cells. The game starts with all the cells that meet βT, and removes unsafe ones until none is
//! left. This is the usual greatest fixed point, so the order of removal does not matter. The game is
//! lost as soon as it removes a *starting* cell, which is one that meets H + E.
//!
//! The set of next estimates is t + K, where the *target* t = β(corner − a) depends on the cell and
//! the digit, but the convex set K does not. So each removed cell blocks a shifted copy of one shape
//! among the `targets`. Each round finds from them the `moves`, which are the cells where each digit may
//! be played, and removes the cells that have none.
//!
//! All these sets are held as `runs` along rows, so a round pays for their borders and not for their
//! area: a pass over the moves of each digit, and one over the rows of K for each run that it removes.
//!
//! Macros run unoptimised, where every iterator step is a call. That is why the inner loops keep to
//! slices, casts and `while`.

mod moves;
mod position;
mod regions;
mod runs;
mod step;
mod strategy;
mod targets;

use super::table::Grid;
use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::increment::Increments;

use position::Position;
use regions::Regions;
pub(super) use step::Fineness;
use step::Step;
pub(super) use strategy::Strategy;
use targets::Targets;

/// The work of finding one side of the [`Regions`], for each digit.
const WORK_PER_SIDE: usize = 100;

/// How to win on `grid`, unless the game is lost or the budget is spent.
pub(super) fn solve<'a>(
    geometry: &'a Geometry,
    increment: &dyn Increments,
    grid: Grid,
    fineness: Fineness,
    budget: &Budget,
) -> Option<Strategy<'a>> {
    let step = Step::new(geometry, grid, fineness);
    let regions = Regions::new(&step, increment);
    budget.spend(regions.sides() * (WORK_PER_SIDE * geometry.digits.len() + grid.rows))?;

    // With an opening sign, the first estimates fall in opening cells, which need not be safe.
    let opening_sign = increment.opening_sign(geometry);
    let start = opening_sign.is_none().then_some(&regions.start);
    let targets = Targets::new(&step, &regions.blocked);
    let mut position = Position::new(&step, targets, &regions.domain, start)?;
    position.remove_unsafe_cells(&step, budget)?;
    Strategy::new(step, position, opening_sign)
}
