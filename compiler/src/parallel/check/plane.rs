//! The proof for a complex system: every cell that can follow a cell with a digit has a digit.
//!
//! The cells that can follow are among the integer points of a polygon, whose sides come from
//! [`Successors`]. The [kernel](crate::kernel) compares that polygon with the table.

use numsys_plan::Pair;
use numsys_plan::parallel::DigitTable;

use super::proved::Proved;
use crate::kernel::{CellSet, HalfPlane, Polygon};
use crate::outward::{Ball, Interval};
use crate::parallel::grid::EstimateGrid;
use crate::parallel::problem::Problem;
use crate::parallel::successors::{Side, Successors};

/// A rectangle of cells, with a digit for each one that an estimate can fall in.
#[derive(Clone, Debug)]
pub(crate) struct PartialTable {
    pub corner: [i64; 2],
    pub columns: usize,
    /// Row after row.
    pub cells: Vec<Option<u8>>,
}

impl PartialTable {
    /// Each cell with no digit repeats the one before it in its row, or else the first there is.
    /// That keeps a row to few runs, which is what hardware stores.
    fn filled(&self, zero: u8) -> DigitTable {
        let mut cells = Vec::with_capacity(self.cells.len());
        for row in self.cells.chunks(self.columns) {
            let mut last = row.iter().find_map(|&digit| digit).unwrap_or(zero);
            for digit in row {
                last = digit.unwrap_or(last);
                cells.push(last);
            }
        }
        DigitTable {
            corner: Pair(self.corner[0], self.corner[1]),
            columns: self.columns,
            cells: cells.into(),
        }
    }
}

/// The Select of `table`, if it keeps the residual bounded.
pub(crate) fn prove(
    problem: &Problem,
    grid: &EstimateGrid,
    table: &PartialTable,
) -> Option<Proved> {
    let members = table.cells.iter().map(Option::is_some);
    let with_digits = CellSet::new(table.corner, table.columns, members).ok()?;
    let (own, successors) = (problem.context.own, Successors::new(problem, grid));
    let first_side = |side: &Side| HalfPlane {
        normal: side.normal,
        bound: side.first,
    };
    let mut half_planes: Vec<_> = successors.sides.iter().map(first_side).collect();
    if !with_digits.holds(&Polygon::new(&half_planes).ok()?) {
        return None;
    }

    let (mut largest_middle, error) = (0f64, successors.error_radius);
    for (at, digit) in table.cells.iter().enumerate() {
        let Some(digit) = digit.map(usize::from) else {
            continue;
        };
        let x = (table.corner[0] + (at % table.columns) as i64) as f64;
        let y = (table.corner[1] + (at / table.columns) as i64) as f64;
        let [u, v] = grid.axes;
        let middle = successors.middle + u * Ball::exact(x, 0.0) + v * Ball::exact(y, 0.0);
        let (modulus, remainder) = (middle.modulus(), middle - *own.digits.get(digit)?);
        largest_middle = largest_middle.max(modulus.high);

        let radius =
            modulus * error.per_estimate + remainder.modulus() * error.per_remainder + error.fixed;
        set_next_bounds(&mut half_planes, &successors.sides, radius.high);
        let ([across, up], of_digit) = (&successors.axis_images, successors.digit_images[digit]);
        let image = |k: usize| across[k] * x + up[k] * y + of_digit[k];
        let next = Polygon::new(&half_planes).ok()?.moved([image(0), image(1)]);
        if !with_digits.holds(&next.ok()?) {
            return None;
        }
    }
    let largest_estimate = Interval::exact(largest_middle) + successors.half_diagonal;
    Proved::conclude(problem, grid, table.filled(own.zero), largest_estimate)
}

/// Sets each bound to `next` + `radius`·`length` of its side, with each operation rounded up.
fn set_next_bounds(half_planes: &mut [HalfPlane], sides: &[Side], radius: f64) {
    // Macros run unoptimised, and this loop runs for every cell.
    let mut k = 0;
    while k < sides.len() {
        half_planes[k].bound = ((radius * sides[k].length).next_up() + sides[k].next).next_up();
        k += 1;
    }
}
