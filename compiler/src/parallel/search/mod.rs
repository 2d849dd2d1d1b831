//! The searches for a Select. They use floating point, and what they find goes to a checker.

pub(crate) mod line;
pub(crate) mod plane;
mod stencil;

use crate::parallel::check::{self, Proved};
use crate::parallel::grid::{Grid, Ladder};
use crate::parallel::motion::Motion;
use crate::parallel::problem::Problem;

/// Whether the finest grid of at most `cells` cells seems to have a Select.
pub(crate) fn is_winnable(problem: &Problem, cells: usize, work: &mut u64) -> bool {
    let finest = Ladder::new(*problem).and_then(|ladder| {
        ladder
            .rungs(cells)
            .into_iter()
            .rev()
            .find_map(|rung| ladder.grid(rung))
    });
    finest.is_some_and(|grid| match problem.setting.own.complex {
        true => plane::play(problem, &grid, &Motion::new(problem, &grid), work).is_some(),
        false => on_grid(problem, &grid, work).is_some(),
    })
}

/// The proved Select on the coarsest grid that has one.
pub(crate) fn coarsest(problem: &Problem, cells: usize, work: &mut u64) -> Option<Proved> {
    let ladder = Ladder::new(*problem)?;
    let mut grids = ladder
        .rungs(cells)
        .into_iter()
        .filter_map(|rung| ladder.grid(rung));
    grids.find_map(|grid| on_grid(problem, &grid, work))
}

fn on_grid(problem: &Problem, grid: &Grid, work: &mut u64) -> Option<Proved> {
    if !problem.setting.own.complex {
        return check::line::prove(problem, grid, &line::runs(problem, grid)?);
    }
    let motion = Motion::new(problem, grid);
    check::plane::prove(
        problem,
        grid,
        &plane::play(problem, grid, &motion, work)?.table()?,
    )
}
