//! A table for hardware, whose estimate errs by a known tolerance and whose every cell costs logic.
//!
//! The game is played with that tolerance. Of its table, only the cells that an estimate can reach are
//! kept, and that smaller table goes to the checker.

use super::checker::{Start, Step};
use super::game::{self, Fineness};
use super::{Cell, Grid, SelectTable, check};
use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::increment::Increments;
use crate::kernel::Polygon;
use crate::outward::Interval;

/// How far the checker may raise or lower a polygon, in rows, and a little more.
const CHECKER_SWAY: f64 = 1.01 / 128.0;

/// A larger table is kept whole, since following every cell would take long.
const MAX_FOLLOWED_CELLS: usize = 1 << 15;

/// A proved table on `grid`, for estimates that err by at most `tolerance`. The first residual lies in H, or
/// in `start`.
pub(crate) fn table(
    geometry: &Geometry,
    increment: &dyn Increments,
    start: Option<&dyn Increments>,
    grid: Grid,
    tolerance: f64,
    budget: &Budget,
) -> Option<SelectTable> {
    let fineness = Fineness::Hardware { tolerance };
    let safe = game::solve(geometry, increment, grid, fineness, budget)?.table();
    let holds_start = |table: &SelectTable| {
        start.is_none_or(|start| {
            let reach = |direction| start.reach(geometry, direction);
            Start::new(geometry, increment, table)
                .is_ok_and(|cells| cells.covers(reach) == Ok(true))
        })
    };
    if !holds_start(&safe) {
        return None;
    }
    let is_small = safe.cells.len() <= MAX_FOLLOWED_CELLS;
    let reached = is_small.then(|| reached_part(geometry, increment, start, &safe));
    let is_proved =
        |table: &SelectTable| check(geometry, increment, table).is_ok() && holds_start(table);
    reached.flatten().into_iter().chain([safe]).find(is_proved)
}

fn reached_part(
    geometry: &Geometry,
    increment: &dyn Increments,
    start: Option<&dyn Increments>,
    safe: &SelectTable,
) -> Option<SelectTable> {
    let (step, grid) = (Step::new(geometry, increment, safe, 0).ok()?, safe.grid);
    let sway = if geometry.complex { CHECKER_SWAY } else { 0.0 };
    let mut cells = vec![Cell::Unreached; grid.size()];
    let mut reach = |polygon: &Polygon, open: &mut Vec<([i64; 2], u8)>| {
        for row in polygon.rows() {
            for column in row.columns() {
                let cell = safe.cell(column, row.y);
                let digit = match cell {
                    Cell::Unreached => continue,
                    Cell::Opening => geometry.zero,
                    Cell::Digit(digit) => digit,
                };
                let (across, up) = (column - grid.corner[0], row.y - grid.corner[1]);
                let kept = &mut cells[up as usize * grid.columns + across as usize];
                if std::mem::replace(kept, cell) == Cell::Unreached {
                    open.push(([column, row.y], digit));
                }
            }
        }
    };
    let mut open = Vec::new();
    reach(&step.first, &mut open);
    if let Some(start) = start {
        reach(&Step::new(geometry, start, safe, 0).ok()?.first, &mut open);
    }
    while let Some((place, digit)) = open.pop() {
        let [x, y] = step.image(place, digit)?;
        let next = step.next[0].polygon().clone();
        reach(
            &next.moved([x, y + Interval::new(-sway, sway)]).ok()?,
            &mut open,
        );
    }
    Some(SelectTable { cells, ..*safe })
}
