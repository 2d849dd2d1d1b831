//! The search for a Select that serves a given increment: a table if one fits the budget, and
//! otherwise thresholds.
//!
//! Nothing leaves here unproved. Each table that the game proposes goes to the checker, and one that
//! it rejects is passed over like a lost game. A search plays at most one game on each grid.

use super::thresholds::{self, ThresholdRule};
use super::{Grid, SelectTable, Selector, check, game, grids, size};
use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::increment::Increment;

/// How many finer tables are tried for one that gives 0 near 0.
const FINER_TABLES: usize = 3;

/// Finds selectors for one system, within one budget of cells.
#[derive(Debug)]
pub(crate) struct Search<'a> {
    geometry: &'a Geometry,
    /// The least and greatest digit, if the digits are consecutive integers.
    range: Option<[i64; 2]>,
    /// Those that are fine enough for an increment of 0, coarsest first.
    grids: Vec<Grid>,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    /// `range` has the least and greatest digit, if the digits are consecutive integers.
    pub fn new(
        geometry: &'a Geometry,
        range: Option<[i64; 2]>,
        cells: usize,
        budget: &'a Budget,
    ) -> Self {
        let mut search = Search {
            geometry,
            range,
            grids: grids::within(geometry, cells),
            budget,
        };
        // A grid that is too coarse for an increment of 0 is too coarse at every delay.
        let coarsest = search.table(&Increment::Disc(0.0));
        let coarsest = coarsest.map(|table| table.grid.exponents);
        let is_too_coarse = |grid: &&Grid| Some(grid.exponents) != coarsest;
        let too_coarse = search.grids.iter().take_while(is_too_coarse).count();
        search.grids.drain(..too_coarse);
        search
    }

    /// Whether even an increment of 0 has no selector, so that no delay can help.
    pub fn fails_at_every_delay(&self) -> bool {
        self.grids.is_empty() && self.thresholds(&Increment::Disc(0.0)).is_none()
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
        if self.is_too_large(increment) {
            return None;
        }
        let geometry = self.geometry;
        let solve = |&grid| game::solve(geometry, increment, grid, self.budget);
        let proposed = self.grids.iter().filter_map(solve);
        let mut proved = proposed.filter(|table| check(geometry, increment, table).is_ok());
        let coarsest = proved.next()?;
        // A small result should start with zeros, and not with digits that cancel. Digits of one
        // sign cannot cancel.
        let gives_zeros = |table: &SelectTable| table.gives_zero_near_zero(geometry.zero);
        if geometry.sign.is_some() || gives_zeros(&coarsest) {
            return Some(coarsest);
        }
        Some(
            proved
                .take(FINER_TABLES)
                .find(gives_zeros)
                .unwrap_or(coarsest),
        )
    }

    /// A proved rule of thresholds.
    pub fn thresholds(&self, increment: &Increment) -> Option<ThresholdRule> {
        thresholds::derive(self.geometry, self.range?, increment)
    }
}
