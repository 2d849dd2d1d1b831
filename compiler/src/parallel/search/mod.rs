//! The searches for a Select. They use floating point, and what they find goes to a checker.

pub(super) mod line;
pub(super) mod plane;
mod stencil;

use super::check::{self, Proved};
use super::grid::{EstimateGrid, GridFamily};
use super::problem::Problem;
use super::successors::Successors;
use crate::budget::Budget;

/// Whether the finest grid of at most `cells` cells seems to have a Select.
pub(super) fn is_winnable(problem: &Problem, cells: usize, budget: &Budget) -> bool {
    let Some(family) = GridFamily::new(*problem) else {
        return false;
    };
    let mut finest_first = family.exponents(cells).into_iter().rev();
    let Some(grid) = finest_first.find_map(|exponents| family.grid(exponents)) else {
        return false;
    };
    match problem.context.own.complex {
        true => plane::play(problem, &grid, &Successors::new(problem, &grid), budget).is_some(),
        false => on_grid(problem, &grid, budget).is_some(),
    }
}

/// The proved Select on the coarsest grid that has one.
pub(super) fn coarsest(problem: &Problem, cells: usize, budget: &Budget) -> Option<Proved> {
    let family = GridFamily::new(*problem)?;
    let mut coarsest_first = family.exponents(cells).into_iter();
    coarsest_first.find_map(|exponents| on_grid(problem, &family.grid(exponents)?, budget))
}

fn on_grid(problem: &Problem, grid: &EstimateGrid, budget: &Budget) -> Option<Proved> {
    if !problem.context.own.complex {
        return check::line::prove(problem, grid, &line::runs(problem, grid)?);
    }
    let successors = Successors::new(problem, grid);
    let table = plane::play(problem, grid, &successors, budget)?.table()?;
    check::plane::prove(problem, grid, &table)
}
