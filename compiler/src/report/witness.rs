//! A witness of the OL Property: a bounded set I and a margin ε such that each point within ε of
//! βI has its whole ε-neighbourhood in I + a, for some digit a.
//!
//! For consecutive integer digits, the paper's two theorems give I in closed form. Elsewhere I
//! comes from a Select table that the checker has proved for every increment within some r of 0,
//! at the estimate error e. With C the union of its cells, each less its digit, every point within
//! r + (|β| + 1)·e of βC is in a cell. So ε = e + r/(|β| + 1) serves, for I = C widened by ε. The
//! largest such r is sought by about twenty searches, and only its table is built and proved.

use numsys_spec::System;

use super::theorems::{self, Parallelogram, Segment};
use crate::budget::Budget;
use crate::derivation::Derivation;
use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::limits::DEFAULT_CELLS;
use crate::outward::{Ball, Interval, power_of_two};
use crate::select::{Cell, Search, SelectTable};

/// How often r is halved before 0 is settled for.
const HALVINGS: usize = 16;
/// How often the gap between an r that works and one that does not is halved.
const BISECTIONS: usize = 5;

/// I and ε.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness {
    /// A lower bound on ε, above 0.
    pub margin: f64,
    /// I.
    pub shape: Shape,
}

/// The set I of a [`Witness`].
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// That of the theorem on real bases.
    Interval(Segment),
    /// That of the theorem on complex bases.
    Parallelogram(Parallelogram),
    /// The points within ε of a cell that has a digit, less that digit.
    Cells {
        /// Its opening cells are no part of I.
        table: SelectTable,
        /// r.
        increment: f64,
    },
}

impl Witness {
    /// The witness of the largest margin that a short search finds.
    pub fn find(system: &System, derivation: &Derivation) -> Option<Witness> {
        let theorem = Witness::by_theorem(derivation);
        if theorem.is_some() && !derivation.geometry.complex {
            return theorem;
        }
        // With a theorem's witness in hand, a large table is not worth its time.
        let cells = theorem.as_ref().map(|_| DEFAULT_CELLS as usize);
        let table = Witness::by_table(system, &derivation.geometry, cells);
        match (theorem, table) {
            (Some(theorem), Some(table)) if theorem.margin >= table.margin => Some(theorem),
            (theorem, table) => table.or(theorem),
        }
    }

    /// The interval of the theorem on real bases, or the best parallelogram of that on complex ones.
    pub fn by_theorem(derivation: &Derivation) -> Option<Witness> {
        theorems::witness(&derivation.geometry, derivation.range?)
    }

    /// From the table within the budget of `cells` that is proved for the largest r found.
    fn by_table(system: &System, geometry: &Geometry, cells: Option<usize>) -> Option<Witness> {
        let budget = Budget::new(std::slice::from_ref(system));
        let search = Search::new(geometry, None, cells, &budget);
        let serves = |radius: &f64| search.seems_to_have_table(&Increment::Disc(*radius));
        // No r reaches the radius of βT.
        let too_large = geometry.d_max * geometry.modulus.high;
        let halved = (1..=HALVINGS).map(|k| too_large * power_of_two(-(k as i32)));
        let mut increment = halved.chain([0.0]).find(serves)?;
        let mut step = increment;
        for _ in 0..BISECTIONS {
            step /= 2.0;
            if serves(&(increment + step)) {
                increment += step;
            }
        }
        let table = search.table(&Increment::Disc(increment))?;
        let margin = (Interval::exact(increment) / (geometry.modulus + 1.0) + table.tolerance).low;
        let has_digits = table
            .cells
            .iter()
            .any(|cell| matches!(cell, Cell::Digit(_)));
        let shape = Shape::Cells { table, increment };
        (has_digits && margin > 0.0).then_some(Witness { margin, shape })
    }

    /// The ends of an interval or the corners of a parallelogram, in order. Cells have none.
    pub fn vertices(&self, geometry: &Geometry) -> Vec<Ball> {
        match self.shape {
            Shape::Interval(Segment { left, right }) => vec![left.into(), right.into()],
            Shape::Parallelogram(parallelogram) => parallelogram.corners(geometry).to_vec(),
            Shape::Cells { .. } => Vec::new(),
        }
    }

    /// An upper bound on K, the largest modulus in I. Any I lies in T.
    pub fn radius(&self, geometry: &Geometry) -> f64 {
        let moduli = self
            .vertices(geometry)
            .into_iter()
            .map(|v| v.modulus().high);
        moduli.reduce(f64::max).unwrap_or(geometry.d_max)
    }

    /// Whether all of `point` is shown to have a representation 0.a₁a₂…. If it is, then so is
    /// β·`point` − a for some digit a, unless the ball is too wide.
    pub(super) fn represents(&self, geometry: &Geometry, point: Ball) -> bool {
        match &self.shape {
            Shape::Interval(segment) => segment.contains(point),
            Shape::Parallelogram(parallelogram) => parallelogram.contains(geometry, point),
            Shape::Cells { table, .. } => table.has_digit_for(geometry, geometry.base * point),
        }
    }
}
