//! The state of the game: the cells that are still safe, and the targets that lead only to those.
//!
//! Rows and columns are counted from the grid's first cell. A cell blocks its targets as it is removed.

use super::moves::Moves;
use super::regions::Region;
use super::runs::{Cutter, Run, Stretch, contains};
use super::step::{MIDDLE, Offset, Step};
use super::targets::Targets;
use crate::budget::Budget;

/// A game in progress.
pub(super) struct Position {
    /// By row.
    pub safe: Vec<Vec<Run>>,
    /// As they were when the latest round began.
    pub moves: Moves,
    targets: Targets,
    /// For each row, the cells that the first estimate may fall in, if there are any.
    start: Vec<Option<Run>>,
    cutter: Cutter,
}

impl Position {
    /// Removes the grid's border and the cells outside `domain`. `None` if that loses the game.
    pub fn new(
        step: &Step<'_>,
        targets: Targets,
        domain: &Region,
        start: Option<&Region>,
    ) -> Option<Self> {
        let ([left, bottom], rows) = (step.grid.corner, step.grid.rows);
        let columns = step.grid.columns as i64;
        // The cells of `region` in one row, but for a margin at each end.
        let cells = |region: &Region, row: usize, margin: i64| {
            let run = region.run(bottom + row as i64, 1.0)?;
            let start = (run.start - left).max(margin);
            let end = (run.end - left).min(columns - margin);
            (start < end).then_some(Run { start, end })
        };
        let whole_row = Run {
            start: 0,
            end: columns,
        };
        let mut position = Position {
            safe: vec![vec![whole_row]; rows],
            moves: Moves::new(step, targets.free.len()),
            targets,
            start: (0..rows).map(|row| cells(start?, row, 0)).collect(),
            cutter: Cutter::default(),
        };
        for row in 0..rows {
            let is_border = step.geometry.complex && (row == 0 || row == rows - 1);
            let inside = cells(domain, row, 1).filter(|_| !is_border);
            let mut outside = vec![whole_row];
            (position.cutter).cut(&mut outside, inside.as_slice(), Stretch::shift(0));
            position.remove(row, &outside)?;
        }
        Some(position)
    }

    /// Plays until every cell left is safe. `None` if the game is lost or the budget is spent.
    pub fn remove_unsafe_cells(&mut self, step: &Step<'_>, budget: &Budget) -> Option<()> {
        loop {
            let filling = self.moves.update(&self.targets.free);
            let has_removed = self.round(step);
            budget.spend(filling + std::mem::take(&mut self.cutter.work))?;
            if !has_removed? {
                return Some(());
            }
        }
    }

    /// Removes each cell in which no digit may be played, and tells if there was one. `None` once it
    /// is plain that a starting cell must go.
    fn round(&mut self, step: &Step<'_>) -> Option<bool> {
        let (mut stuck, mut has_removed) = (Vec::new(), false);
        for row in 0..self.safe.len() {
            let safe = self.safe.as_slice()[row].as_slice();
            if safe.is_empty() {
                continue;
            }
            stuck.clear();
            stuck.extend_from_slice(safe);
            self.moves.in_row(row, |_, runs, across| {
                self.cutter.cut(&mut stuck, runs, Stretch::shift(across));
                !stuck.is_empty()
            });
            if !stuck.is_empty() {
                if self.dooms_start(step, row, &stuck) {
                    return None;
                }
                self.remove(row, &stuck)?;
                has_removed = true;
            }
        }
        Some(has_removed)
    }

    /// Whether the digit 0 is forced all the way from a starting cell to the one of the `stuck` cells
    /// that is nearest to 0.
    ///
    /// Later rounds would find that too, one step at a time. But each would copy the hole once for
    /// every digit, until the safe cells had as many runs as the grid can hold.
    fn dooms_start(&self, step: &Step<'_>, row: usize, stuck: &[Run]) -> bool {
        let [left, bottom] = step.grid.corner;
        let columns = stuck
            .iter()
            .map(|run| (-left).clamp(run.start, run.end - 1));
        let Some(column) = columns.min_by_key(|column| (column + left).abs()) else {
            return false;
        };
        let mut point = Offset {
            x: (left + column) as f64 + MIDDLE,
            y: (bottom + row as i64) as f64 + MIDDLE,
        };
        while point.x.abs() >= 1.0 || point.y.abs() >= 1.0 {
            point = step.divided(point);
            let (column, row) = (
                point.x.floor() as i64 - left,
                point.y.floor() as i64 - bottom,
            );
            let Some(start) = self.start.get(row as usize) else {
                return false;
            };
            if (self.moves).allows(column, row as usize, |digit| digit != step.geometry.zero) {
                return false;
            }
            if contains(start.as_slice(), column) {
                return true;
            }
        }
        false
    }

    /// `None` if a starting cell is among `cells`.
    fn remove(&mut self, row: usize, cells: &[Run]) -> Option<()> {
        if let Some(start) = self.start[row]
            && (cells.iter()).any(|run| run.start < start.end && start.start < run.end)
        {
            return None;
        }
        (self.cutter).cut(&mut self.safe[row], cells, Stretch::shift(0));
        self.targets.block(row, cells, &mut self.cutter);
        Some(())
    }
}
