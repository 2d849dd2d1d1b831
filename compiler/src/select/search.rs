//! The search for a Select that serves a given increment: a table if one fits the budget, and
//! otherwise thresholds.
//!
//! Nothing leaves here unproved. Each table that the game proposes goes to the checker, and one that
//! it rejects is passed over like a lost game. A search plays at most one game on each grid.
//!
//! The budget counts the cells that a table keeps. Unless the spec sets it, it grows for a system that
//! is barely redundant, whose coarsest table is large already.

use super::game::{self, Fineness, Strategy};
use super::thresholds::{self, ThresholdRule};
use super::{Grid, SelectTable, Selector, check, grids, size};
use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::limits::{DEFAULT_CELLS, GROWTH_OF_CELLS, MAX_CELLS, WORK_OF_GROWTH};

/// How many finer tables are tried for one that gives 0 near 0.
const FINER_TABLES: usize = 3;
/// A table keeps only the part of its grid that is safe, so a grid may have this many times the budget.
const SEARCHED_PER_KEPT: usize = 2;
/// The work of writing and proving one cell of a table.
const WORK_PER_KEPT: usize = 4;
/// The limit of an increment as the delay grows.
const NO_INCREMENT: Increment = Increment::Disc(0.0);

/// Finds selectors for one system, within one budget of cells.
#[derive(Debug)]
pub(crate) struct Search<'a> {
    geometry: &'a Geometry,
    /// The least and greatest digit, if the digits are consecutive integers.
    range: Option<[i64; 2]>,
    /// Those that are fine enough for an increment of 0, coarsest first.
    grids: Vec<Grid>,
    /// The most that a table may keep.
    cells: usize,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    /// `range` has the least and greatest digit, if the digits are consecutive integers. `cells` is
    /// the spec's setting.
    pub fn new(
        geometry: &'a Geometry,
        range: Option<[i64; 2]>,
        cells: Option<usize>,
        budget: &'a Budget,
    ) -> Self {
        let (default, most) = (DEFAULT_CELLS as usize, MAX_CELLS as usize);
        let mut search = Search {
            geometry,
            range,
            grids: Vec::new(),
            cells: default,
            budget,
        };
        // Where thresholds serve, no large table is needed.
        let has_thresholds = search.thresholds(&NO_INCREMENT).is_some();
        let cells = cells.or(has_thresholds.then_some(default));
        let largest_grid = |cells: usize| SEARCHED_PER_KEPT * cells.max(default);
        search.grids = grids::within(geometry, largest_grid(cells.unwrap_or(most)));

        // A grid that is too coarse for an increment of 0 is too coarse at every delay.
        let coarsest = search.coarsest_grid(cells.is_none());
        let is_too_coarse = |grid: &&Grid| Some(grid.exponents) != coarsest.map(|g| g.exponents);
        let too_coarse = search.grids.iter().take_while(is_too_coarse).count();
        search.grids.drain(..too_coarse);

        let needed = search.grids.first().map_or(0, |grid| grid.size());
        search.cells = cells.unwrap_or((GROWTH_OF_CELLS * needed).clamp(default, most));
        (search.grids).retain(|grid| grid.size() <= largest_grid(search.cells));
        search
    }

    /// The same search, which draws on another budget of work.
    pub fn with_budget<'b>(&self, budget: &'b Budget) -> Search<'b>
    where
        'a: 'b,
    {
        Search {
            geometry: self.geometry,
            range: self.range,
            grids: self.grids.clone(),
            cells: self.cells,
            budget,
        }
    }

    /// That of the table for an increment of 0. No such table is used, so none is built or proved.
    ///
    /// A system with no table at all may cut its safe cells into ever more runs. So if the budget of
    /// cells `is_growing`, a grid past the default is tried only while the work so far is small.
    fn coarsest_grid(&self, is_growing: bool) -> Option<Grid> {
        let reserve = self.budget.left().saturating_sub(WORK_OF_GROWTH);
        let is_worth_trying = |grid: &&Grid| {
            !is_growing || grid.size() <= DEFAULT_CELLS as usize || self.budget.left() > reserve
        };
        let grids = self.grids.iter().take_while(is_worth_trying);
        let won = grids.filter_map(|&grid| self.play(&NO_INCREMENT, grid));
        let preferred = self.preferred(won, Strategy::gives_zero_near_zero);
        preferred.map(|strategy| strategy.grid())
    }

    fn play(&self, increment: &Increment, grid: Grid) -> Option<Strategy<'a>> {
        game::solve(
            self.geometry,
            increment,
            grid,
            Fineness::Engine,
            self.budget,
        )
    }

    /// Whether even an increment of 0 has no selector, so that no delay can help.
    pub fn fails_at_every_delay(&self) -> bool {
        self.grids.is_empty() && self.thresholds(&NO_INCREMENT).is_none()
    }

    /// Whether H is plainly too large for any table. This costs far less than a search.
    pub fn is_too_large(&self, increment: &Increment) -> bool {
        size::is_too_large(self.geometry, increment)
    }

    /// A table if one fits the budget, and otherwise thresholds.
    pub fn selector(&self, increment: &Increment) -> Option<Selector> {
        let table = self.table(increment).map(Selector::Table);
        table.or_else(|| self.thresholds(increment).map(Selector::Thresholds))
    }

    /// The coarsest proved table, or one a little finer that gives 0 near 0.
    pub fn table(&self, increment: &Increment) -> Option<SelectTable> {
        let proved = self.strategies(increment).filter_map(|strategy| {
            self.budget.spend(WORK_PER_KEPT * strategy.grid().size())?;
            let table = strategy.table();
            check(self.geometry, increment, &table).ok()?;
            Some((table, strategy.gives_zero_near_zero()))
        });
        let (table, _) = self.preferred(proved, |&(_, gives_zeros)| gives_zeros)?;
        Some(table)
    }

    /// Whether a game is won within the budget of cells. That proves nothing, but costs less than a table.
    pub fn seems_to_have_table(&self, increment: &Increment) -> bool {
        self.strategies(increment).next().is_some()
    }

    /// The games that are won, coarsest first, up to the first that keeps too many cells.
    fn strategies(&self, increment: &Increment) -> impl Iterator<Item = Strategy<'a>> {
        let grids = match self.is_too_large(increment) {
            true => &[],
            false => &self.grids[..],
        };
        let won = grids.iter().filter_map(|&grid| self.play(increment, grid));
        won.take_while(|strategy| strategy.grid().size() <= self.cells)
    }

    /// A small result should start with zeros, and not with digits that cancel. So the first of
    /// `tables` gives way to one soon after it that `gives_zeros`. Digits of one sign cannot cancel.
    fn preferred<T>(
        &self,
        mut tables: impl Iterator<Item = T>,
        gives_zeros: impl Fn(&T) -> bool,
    ) -> Option<T> {
        let coarsest = tables.next()?;
        if self.geometry.sign.is_some() || gives_zeros(&coarsest) {
            return Some(coarsest);
        }
        let finer = tables.take(FINER_TABLES).find(gives_zeros);
        finer.or(Some(coarsest))
    }

    /// A proved rule of thresholds.
    pub fn thresholds(&self, increment: &Increment) -> Option<ThresholdRule> {
        thresholds::derive(self.geometry, self.range?, increment)
    }
}
