//! The proof for a complex system: every cell that can follow a cell with a digit has a digit.
//!
//! The cells that can follow are the integer points of a polygon, whose sides are rounded outward
//! to fixed point. It is compared with the table a row at a time.

use crate::outward::{Ball, Interval};
use numsys_plan::Pair;
use numsys_plan::parallel::Select;

use super::{Proved, conclude};
use crate::parallel::grid::Grid;
use crate::parallel::motion::Motion;
use crate::parallel::problem::Problem;

/// The fraction bits of a length in cells.
const BITS: u32 = 24;
/// No length is accepted beyond this, so that nothing overflows.
const FARTHEST: f64 = (1u64 << 26) as f64;

/// A digit for each cell of a rectangle that an estimate can fall in.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub corner: [i64; 2],
    pub columns: usize,
    /// Row after row.
    pub cells: Vec<Option<u8>>,
}

/// An upper bound in fixed point.
fn above(value: f64) -> Option<i64> {
    (value.abs() < FARTHEST).then_some((value * (1u64 << BITS) as f64) as i64 + 1)
}

/// The Select of `table`, if it keeps the residual bounded.
pub(crate) fn prove(problem: &Problem, grid: &Grid, table: &Table) -> Option<Proved> {
    (table.columns > 0 && table.cells.len().is_multiple_of(table.columns)).then_some(())?;
    let motion = Motion::new(problem, grid);
    let target = Target::new(table);
    let mut sides = Vec::new();
    for side in &motion.sides {
        sides.push([side.normal[0], side.normal[1], above(side.first)?]);
    }
    target.holds(&sides).then_some(())?;

    let mut reach = 0f64;
    for (at, digit) in table.cells.iter().enumerate() {
        let Some(digit) = digit.map(usize::from) else {
            continue;
        };
        let x = (table.corner[0] + (at % table.columns) as i64) as f64;
        let y = (table.corner[1] + (at / table.columns) as i64) as f64;
        let middle =
            motion.middle + grid.axes[0] * Ball::exact(x, 0.0) + grid.axes[1] * Ball::exact(y, 0.0);
        let remainder = middle - *problem.setting.own.digits.get(digit)?;
        let radius = middle.modulus() * motion.swell[1]
            + remainder.modulus() * motion.swell[2]
            + motion.swell[0];
        reach = reach.max(middle.modulus().high);
        let mut image = [[0; 2]; 2];
        for (k, ends) in image.iter_mut().enumerate() {
            let exact = motion.steps[0][k] * x + motion.steps[1][k] * y + motion.offsets[digit][k];
            *ends = [-above(-exact.low)?, above(exact.high)?];
        }
        for (side, [p, q, bound]) in motion.sides.iter().zip(&mut sides) {
            let own = ((radius.high * side.length).next_up() + side.next).next_up();
            *bound = *p * image[0][usize::from(*p > 0)]
                + *q * image[1][usize::from(*q > 0)]
                + above(own)?;
        }
        target.holds(&sides).then_some(())?;
    }

    let rows = table.cells.chunks(table.columns);
    let select = Select {
        corner: Pair(table.corner[0], table.corner[1]),
        columns: table.columns,
        cells: rows
            .flat_map(|row| filled(row, problem.setting.own.zero))
            .collect(),
    };
    conclude(
        problem,
        grid,
        select,
        Interval::exact(reach) + motion.half_diagonal,
    )
}

/// A row in which each cell with no digit repeats the one before it, or else the first there is.
fn filled(row: &[Option<u8>], zero: u8) -> impl Iterator<Item = u8> {
    let first = row.iter().find_map(|&digit| digit).unwrap_or(zero);
    row.iter().scan(first, |last, digit| {
        *last = digit.unwrap_or(*last);
        Some(*last)
    })
}

struct Target<'a> {
    table: &'a Table,
    /// How many cells before each one have no digit.
    gaps: Vec<u32>,
}

impl<'a> Target<'a> {
    fn new(table: &'a Table) -> Self {
        let mut gaps = vec![0];
        for cell in &table.cells {
            gaps.push(gaps[gaps.len() - 1] + u32::from(cell.is_none()));
        }
        Target { table, gaps }
    }

    /// Whether every cell (x, y) with p·x + q·y ≤ bound, for each side [p, q, bound], has a digit.
    fn holds(&self, sides: &[[i64; 3]]) -> bool {
        let Table {
            corner, columns, ..
        } = *self.table;
        let (columns, rows) = (columns as i64, (self.table.cells.len() / columns) as i64);
        let height = |sign: i64| {
            sides
                .iter()
                .find(|side| side[..2] == [0, sign])
                .map(|side| side[2] >> BITS)
        };
        let (Some(down), Some(up)) = (height(-1), height(1)) else {
            return false;
        };
        (-down..=up).all(|y| {
            let (mut left, mut right, mut k) = (i64::MIN, i64::MAX, 0);
            while k < sides.len() {
                let [p, q, bound] = sides[k];
                let room = (bound >> BITS) - q * y;
                if p > 0 && right as i128 * p as i128 > room as i128 {
                    right = room.div_euclid(p);
                } else if p < 0 && left as i128 * p as i128 > room as i128 {
                    left = -room.div_euclid(-p);
                }
                k += 1;
            }
            let (first, last, row) = (
                left.saturating_sub(corner[0]),
                right.saturating_sub(corner[0]),
                y - corner[1],
            );
            let is_inside = 0 <= first && last < columns && 0 <= row && row < rows;
            left > right
                || (is_inside
                    && self.gaps[(row * columns + first) as usize]
                        == self.gaps[(row * columns + last + 1) as usize])
        })
    }
}
