//! A set of cells, and the test of a polygon against it.
//!
//! The set counts the gaps before each cell of its rectangle. A run of cells in one row is then in
//! the set just if the counts at its two ends agree, so a polygon costs one look-up for each row.

use std::ops::RangeInclusive;

use super::polygon::{FRACTION_BITS, Lengths, MAX_CELLS, ONE, OutOfRange, Polygon, Row};
use crate::outward::Interval;

/// Moves whose heights agree in this many fraction bits share their rows.
const PHASE_BITS: u32 = 8;
/// The height of one such *phase*, in fixed point.
const PHASE: i64 = ONE >> PHASE_BITS;
/// How far below its phase the enclosure of a move's height may start and still share those rows.
/// Any value is sound. An enclosure in floating point is two or three units wide.
const SLACK: i64 = 64;

/// Some cells of a rectangle.
#[derive(Clone, Debug)]
pub(crate) struct CellSet {
    corner: [i64; 2],
    columns: i64,
    rows: i64,
    /// For each cell, row after row, and for the end: how many cells before it are not in the set.
    gaps_before: Vec<usize>,
    /// Every cell before the first of these columns or after the second is in the set too.
    tested_columns: [i64; 2],
}

/// A polygon that is tested at many places, with the rows of each phase that has been needed.
#[derive(Clone, Debug)]
pub(crate) struct MovingPolygon {
    polygon: Polygon,
    rows_by_phase: Vec<Option<Vec<Row>>>,
}

impl MovingPolygon {
    pub fn new(polygon: Polygon) -> MovingPolygon {
        MovingPolygon {
            polygon,
            rows_by_phase: vec![None; 1 << PHASE_BITS],
        }
    }

    /// The polygon, where it has not been moved.
    pub fn polygon(&self) -> &Polygon {
        &self.polygon
    }

    /// The rows that hold the polygon when it is raised by any height of `phase`, or of its slack.
    fn rows(&mut self, phase: i64) -> Result<&[Row], OutOfRange> {
        match &mut self.rows_by_phase[phase as usize] {
            Some(rows) => Ok(rows),
            unknown => {
                let heights = Lengths {
                    low: phase * PHASE - SLACK,
                    high: (phase + 1) * PHASE,
                };
                let raised = self.polygon.clone().swept(Lengths::ZERO, heights)?;
                Ok(unknown.insert(raised.rows()))
            }
        }
    }
}

impl CellSet {
    /// `members` says of each cell whether it is in the set. It lists whole rows of `columns`
    /// cells, starting from the cell `corner`.
    pub fn new(
        corner: [i64; 2],
        columns: usize,
        members: impl Iterator<Item = bool>,
    ) -> Result<CellSet, OutOfRange> {
        let (mut gaps_before, mut gaps) = (vec![0], 0);
        for is_member in members {
            gaps += !is_member as usize;
            gaps_before.push(gaps);
        }
        let cells = gaps_before.len() - 1;
        let is_near = |start: &i64| (-MAX_CELLS..MAX_CELLS).contains(start);
        if cells == 0 || !cells.is_multiple_of(columns) || !corner.iter().all(is_near) {
            return Err(OutOfRange);
        }
        Ok(CellSet {
            corner,
            columns: columns as i64,
            rows: (cells / columns) as i64,
            gaps_before,
            tested_columns: [i64::MIN, i64::MAX],
        })
    }

    /// This set, and every cell of the plane outside `columns`. It is for a caller that has its
    /// own proof that no estimate falls out there.
    pub fn with_all_outside(self, columns: RangeInclusive<i64>) -> CellSet {
        CellSet {
            tested_columns: [*columns.start(), *columns.end()],
            ..self
        }
    }

    /// Whether the set has every integer point of `polygon`.
    pub fn holds(&self, polygon: &Polygon) -> bool {
        self.holds_rows(&polygon.rows(), Lengths::ZERO, 0)
    }

    /// Whether it does so wherever the polygon is moved by an x and a y from `offset`.
    pub fn holds_moved(
        &self,
        moving: &mut MovingPolygon,
        offset: [Interval; 2],
    ) -> Result<bool, OutOfRange> {
        let (x, y) = (Lengths::around(offset[0])?, Lengths::around(offset[1])?);
        let (whole_rows, phase) = (y.high >> FRACTION_BITS, (y.high & (ONE - 1)) / PHASE);
        if y.high - y.low > SLACK {
            return Ok(self.holds(&moving.polygon.clone().swept(x, y)?));
        }
        Ok(self.holds_rows(moving.rows(phase)?, x, whole_rows))
    }

    /// Whether the set has the integer points of `rows`, moved by any of `across` and by `up` rows.
    fn holds_rows(&self, rows: &[Row], across: Lengths, up: i64) -> bool {
        let (gaps_before, mut k) = (self.gaps_before.as_slice(), 0);
        while k < rows.len() {
            let Row { y, x } = rows[k];
            k += 1;
            let mut first = (x.low + across.low + ONE - 1) >> FRACTION_BITS;
            let mut last = (x.high + across.high) >> FRACTION_BITS;
            if first < self.tested_columns[0] {
                first = self.tested_columns[0];
            }
            if last > self.tested_columns[1] {
                last = self.tested_columns[1];
            }
            if first > last {
                continue;
            }
            let (first, last) = (first - self.corner[0], last - self.corner[0]);
            let row = y + up - self.corner[1];
            if row < 0 || row >= self.rows || first < 0 || last >= self.columns {
                return false;
            }
            let start = row * self.columns;
            if gaps_before[(start + first) as usize] != gaps_before[(start + last + 1) as usize] {
                return false;
            }
        }
        true
    }
}
