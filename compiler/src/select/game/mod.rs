//! The search for a Select table, as a safety game on a grid. It proves nothing: the checker does.
//!
//! A cell is *safe* while some digit a keeps every next estimate, β(cell + E − a) + H + E, inside safe
//! cells. The game starts with all the cells that meet βT, and removes unsafe ones until none is
//! left. This is the usual greatest fixed point, so the order of removal does not matter. The game is
//! lost as soon as it removes a *starting* cell, which is one that meets H + E.
//!
//! The set of next estimates is t + K, where the *target* t = β(corner − a) depends on the cell and
//! the digit, but the convex set K does not. So each removed cell blocks a shifted copy of one shape
//! among the targets, and a digit is tested by one look-up. Nothing is ever unblocked, so a cell tries
//! each digit only once. The cost is O(cells·#𝒜) for that, a pass over the safe cells in each round,
//! and a pass over the rows of K for each run of removed cells.
//!
//! Macros run unoptimised, where every iterator step is a call. That is why the inner loops keep to
//! slices, casts and `while`.

mod position;
mod regions;
mod step;
mod targets;

use super::table::{Grid, SelectTable};
use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::increment::Increment;

use position::Position;
use regions::Regions;
use step::Step;
use targets::Targets;

/// The work of finding one side of the [`Regions`], for each digit.
const WORK_PER_SIDE: usize = 100;
/// The work of setting up one cell.
const WORK_PER_CELL: usize = 4;

/// A table on `grid`, unless the game is lost or the budget is spent.
pub(super) fn solve(
    geometry: &Geometry,
    increment: &Increment,
    grid: Grid,
    budget: &Budget,
) -> Option<SelectTable> {
    let digits = geometry.digits.len();
    let step = Step::new(geometry, grid);
    let regions = Regions::new(&step, increment);
    budget.spend(WORK_PER_SIDE * regions.sides() * digits)?;

    // With an opening sign, the first estimates fall in opening cells, which need not be safe.
    let opening_sign = increment.opening_sign(geometry);
    let start = opening_sign.is_none().then_some(&regions.start);
    let targets = Targets::new(&step, &regions.blocked);
    let mut position = Position::new(&step, targets, &regions.domain, start)?;
    budget.spend(WORK_PER_CELL * grid.columns * grid.rows)?;
    position.remove_unsafe_cells(budget)?;

    budget.spend(position.safe_cells() * digits)?;
    if position.safe_cells() == 0 {
        return None;
    }
    let mut table = SelectTable {
        grid,
        tolerance: step.tolerance,
        cells: position.nearest_digits(),
    };
    if let Some(sign) = opening_sign {
        table.add_opening_cells(sign);
    }
    Some(table.trimmed())
}
