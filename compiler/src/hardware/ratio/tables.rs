//! Regions from the table that the game finds, for a system in which the nearest digit is not safe.
//!
//! Such a table's cells make no convex regions, so the table's own checker proves it. It has a border along
//! most lines of its grid, and so makes a far larger Select.

use std::ops::Range;

use numsys_plan::hardware::{Border, Regions};

use super::closure::Dynamics;
use super::search::{Finder, Proved};
use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::outward::{Ball, power_of_two};
use crate::select::{Cell, Search, SelectTable, Selector, check, largest_start};

/// The game is played for a larger increment. This part of it pays for the margin of the test that an
/// operand is large.
const FOR_MARGIN: f64 = 1.0 / 64.0;
/// And one of these becomes tolerance: the first for which there is a table.
const FOR_TOLERANCE: [f64; 3] = [1.0, 1.0 / 8.0, 1.0 / 64.0];
/// The part of that tolerance which is claimed. The rest covers the checker's rounding.
const CLAIMED: f64 = 0.9;

/// The search for tables.
pub(super) struct Tables<'a> {
    geometry: &'a Geometry,
    search: Search<'a>,
    /// The latest increment, and the first residuals that its table covers. A root asks about each twice.
    latest: std::cell::Cell<(f64, Option<f64>)>,
}

impl<'a> Tables<'a> {
    /// `cells` is the spec's setting.
    pub fn new(geometry: &'a Geometry, cells: Option<usize>, budget: &'a Budget) -> Self {
        Tables {
            geometry,
            search: Search::new(geometry, None, cells, budget),
            latest: (f64::NAN, None).into(),
        }
    }

    /// For the increment of `dynamics`, and as large a first residual as the table covers.
    fn play(&self, dynamics: Dynamics, for_tolerance: f64) -> Option<Proved> {
        let (geometry, spare) = (self.geometry, for_tolerance * dynamics.increment);
        let increment = dynamics.increment * (1.0 + FOR_MARGIN);
        let mut table = self.search.table(&Increment::Disc(increment + spare))?;
        // A step multiplies the tolerance by β, and adds it once more.
        table.tolerance += CLAIMED * spare / (geometry.modulus.high + 1.0);
        check(geometry, &Increment::Disc(increment), &table).ok()?;
        let (tolerance, largest, mut regions) = (
            table.tolerance,
            largest(geometry, &table),
            Regions::default(),
        );
        halve(
            &mut regions,
            geometry,
            &table,
            [0..table.grid.columns, 0..table.grid.rows],
        )?;
        // The checker itself has shown that the table covers H.
        let first = largest_start(
            geometry,
            &Increment::Disc(increment),
            &Selector::Table(table),
        )
        .max(increment);
        Some(Proved {
            regions,
            dynamics: Dynamics {
                first,
                increment,
                ..dynamics
            },
            tolerance,
            largest,
            is_table: true,
        })
    }
}

impl Finder for Tables<'_> {
    fn regions(&self, dynamics: Dynamics) -> Option<Proved> {
        let mut tables = FOR_TOLERANCE
            .iter()
            .filter_map(|&part| self.play(dynamics, part));
        tables.find(|proved| dynamics.first <= proved.dynamics.first)
    }

    fn has_regions(&self, dynamics: Dynamics) -> bool {
        let (increment, mut covered) = self.latest.get();
        if increment != dynamics.increment {
            let [.., least] = FOR_TOLERANCE;
            covered = self
                .play(dynamics, least)
                .map(|proved| proved.dynamics.first);
            self.latest.set((dynamics.increment, covered));
        }
        covered.is_some_and(|covered| dynamics.first <= covered)
    }
}

/// An upper bound on a residual whose estimate is in a cell with a digit.
fn largest(geometry: &Geometry, table: &SelectTable) -> f64 {
    let (grid, sides) = (table.grid, table.grid.exponents.map(power_of_two));
    let mut farthest = 0f64;
    for (row, cells) in (0..).zip(table.cells.chunks(grid.columns)) {
        let is_reached = |cell: &Cell| *cell != Cell::Unreached;
        let ends = [
            cells.iter().position(is_reached),
            cells.iter().rposition(is_reached).map(|last| last + 1),
        ];
        for (column, row) in ends
            .into_iter()
            .flatten()
            .flat_map(|column| [(column, row), (column, row + 1)])
        {
            let u = (grid.corner[0] + column as i64) as f64 * sides[0];
            let v = if geometry.complex {
                (grid.corner[1] + row) as f64 * sides[1]
            } else {
                0.0
            };
            let corner = Ball::exact(u, 0.0) + geometry.tau * Ball::exact(v, 0.0);
            farthest = farthest.max((corner.modulus() + table.tolerance).high);
        }
    }
    farthest
}

/// Adds a tree for a rectangle of cells, and gives its root. `None` if no estimate falls there.
fn halve(
    regions: &mut Regions,
    geometry: &Geometry,
    table: &SelectTable,
    ranges: [Range<usize>; 2],
) -> Option<usize> {
    let [columns, rows] = ranges.clone();
    let cells = rows.flat_map(|row| &table.cells[row * table.grid.columns..][columns.clone()]);
    let mut digits = cells.filter_map(|cell| match *cell {
        Cell::Unreached => None,
        Cell::Opening => Some(geometry.zero),
        Cell::Digit(digit) => Some(digit),
    });
    let first = digits.next()?;
    if digits.all(|digit| digit == first) {
        return Some(regions.leaf(first));
    }
    let axis = usize::from(ranges[1].len() > ranges[0].len());
    let Range { start, end } = ranges[axis];
    let middle = start.midpoint(end);
    let halves = [start..middle, middle..end].map(|half| {
        let mut ranges = ranges.clone();
        ranges[axis] = half;
        halve(regions, geometry, table, ranges)
    });
    let [Some(below), Some(above)] = halves else {
        return halves[0].or(halves[1]);
    };
    let threshold = table.grid.corner[axis] + middle as i64;
    let normal = [0, 1].map(|k| i64::from(k == axis));
    let border = Border::new(normal, threshold, -table.grid.exponents[axis]);
    Some(regions.split(border, below, above))
}
