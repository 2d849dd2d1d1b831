//! Select: the choice of a digit from the residual, derived and proved.

mod checker;
mod game;
pub(crate) mod rounding;
mod table;
pub(crate) mod thresholds;
pub(crate) mod transducer;

pub use checker::{Flaw, check};
pub use table::{Cell, Grid, SelectTable};
pub use thresholds::ThresholdRule;

use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::outward::Ball;

/// A proved way to choose digits.
#[derive(Clone, Debug, PartialEq)]
pub enum Selector {
    /// By the cell of an estimate.
    Table(SelectTable),
    /// By rounding an estimate.
    Thresholds(ThresholdRule),
    /// By rounding the exact residual of a product.
    Exact,
    /// By the exact residual of a sum, which takes finitely many values.
    Transducer,
}

/// Finds selectors for one system, within one budget of cells.
#[derive(Debug)]
pub struct Search<'a> {
    geometry: &'a Geometry,
    /// The least and greatest digit, if the digits are consecutive integers.
    range: Option<[i64; 2]>,
    /// Those that are fine enough for an increment of 0, coarsest first.
    grids: Vec<Grid>,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    /// `range` has the least and greatest digit, if the digits are consecutive integers.
    pub(crate) fn new(
        geometry: &'a Geometry,
        range: Option<[i64; 2]>,
        cells: usize,
        budget: &'a Budget,
    ) -> Self {
        let mut search = Search {
            geometry,
            range,
            grids: game::grids(geometry, cells),
            budget,
        };
        let coarsest = search
            .table(&Increment::Disc(0.0))
            .map(|table| table.grid.exponents);
        let useless = search
            .grids
            .iter()
            .take_while(|grid| Some(grid.exponents) != coarsest);
        search.grids.drain(..useless.count());
        search
    }

    /// Whether no delay can help.
    pub fn is_hopeless(&self) -> bool {
        self.grids.is_empty() && self.thresholds(&Increment::Disc(0.0)).is_none()
    }

    /// A table if one fits the budget, and otherwise thresholds.
    pub fn selector(&self, increment: &Increment) -> Option<Selector> {
        let table = self.table(increment).map(Selector::Table);
        table.or_else(|| self.thresholds(increment).map(Selector::Thresholds))
    }

    /// The coarsest proved table, or one a little finer that gives 0 near 0.
    pub fn table(&self, increment: &Increment) -> Option<SelectTable> {
        if self.is_crowded(increment) {
            return None;
        }
        let game = game::Game {
            geometry: self.geometry,
            increment,
        };
        let mut tables = self
            .grids
            .iter()
            .filter_map(|&grid| game.solve(grid, self.budget));
        let mut proved = || tables.find(|table| check(self.geometry, increment, table).is_ok());
        let coarsest = proved()?;
        // A small result should start with zeros, and not with digits that cancel.
        let is_quiet = |table: &SelectTable| table.gives_zero_near_zero(self.geometry.zero);
        if self.geometry.sign.is_some() || is_quiet(&coarsest) {
            return Some(coarsest);
        }
        Some(
            std::iter::from_fn(proved)
                .take(3)
                .find(is_quiet)
                .unwrap_or(coarsest),
        )
    }

    /// A proved rule of thresholds.
    pub fn thresholds(&self, increment: &Increment) -> Option<ThresholdRule> {
        thresholds::derive(self.geometry, self.range?, increment)
    }

    /// Whether H is plainly too large for any table, by the Brunn–Minkowski inequality: the safe
    /// set lies in βT, holds βS + H for its residuals S, and is covered by #𝒜 copies of S.
    pub fn is_crowded(&self, increment: &Increment) -> bool {
        let geometry = self.geometry;
        let count = geometry.digits.len() as f64;
        let spare = 1.0
            - geometry.modulus.low
                / if geometry.complex {
                    count.sqrt()
                } else {
                    count
                };
        let room = self.size(|direction| geometry.reach(direction * geometry.base));
        // The octagon overstates H, so only a clear excess counts.
        let allowance = if geometry.complex { 1.25 } else { 1.0 };
        let needed = self.size(|direction| increment.reach(geometry, direction));
        needed.is_nan() || needed > allowance * spare * room
    }

    /// A set's length, or the root of the area of the octagon around it.
    fn size(&self, reach: impl Fn(Ball) -> f64) -> f64 {
        let half = std::f64::consts::FRAC_1_SQRT_2;
        let both = |re, im| [reach(Ball::exact(re, im)), reach(Ball::exact(-re, -im))];
        let [east, west] = both(1.0, 0.0);
        if !self.geometry.complex {
            return east + west;
        }
        let [[a, e], [b, f], [c, g]] = [both(half, half), both(0.0, 1.0), both(-half, half)];
        let reaches = [east, a, b, c, west, e, f, g];
        let side =
            |k: usize| (reaches[(k + 7) % 8] + reaches[(k + 1) % 8]) / half - 2.0 * reaches[k];
        (0..8)
            .map(|k| 0.5 * reaches[k] * side(k))
            .sum::<f64>()
            .max(0.0)
            .sqrt()
    }
}
