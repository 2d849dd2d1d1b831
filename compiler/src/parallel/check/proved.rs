//! The last step of both proofs: checking what the grid assumed, and sizing the head.

use numsys_plan::Pair;
use numsys_plan::parallel::{DigitTable, Head, Projection};

use crate::outward::Interval;
use crate::parallel::grid::EstimateGrid;
use crate::parallel::problem::{Problem, Recurrence};

/// A Select that is right for a problem on a grid, and a head that is wide enough for it.
#[derive(Clone, Debug)]
pub(crate) struct Proved {
    pub table: DigitTable,
    pub head: Head,
    pub grid: EstimateGrid,
}

impl Proved {
    /// Ends a proof that `table` is closed, and that no estimate in it exceeds `largest_estimate`.
    /// `None` if that breaks the assumption under which the grid's errors were bounded.
    pub(super) fn conclude(
        problem: &Problem,
        grid: &EstimateGrid,
        table: DigitTable,
        largest_estimate: Interval,
    ) -> Option<Proved> {
        let context = problem.context;
        // A product's head is its estimate, while a quotient's head follows from V.
        let (error, radius) = match problem.recurrence {
            Recurrence::Product => (problem.tail_radius(), largest_estimate),
            Recurrence::Quotient { .. } => {
                let error = grid.errors.given_estimate.at(largest_estimate);
                (error, largest_estimate + error)
            }
        };
        let assumed = [
            largest_estimate.high,
            error.high,
            problem.increment_radius(),
        ];
        if !assumed.iter().all(|&size| size <= context.radius().low) {
            return None;
        }
        let mut head = (context.heads).layout(problem.precision, problem.head_modulus(radius))?;
        if grid.is_lattice {
            narrow(&mut head, &grid.projection, &table);
        }
        Some(Proved {
            table,
            head,
            grid: grid.clone(),
        })
    }
}

/// Where cells are a head's own coordinates, the table's rectangle bounds those exactly.
fn narrow(head: &mut Head, projection: &Projection, table: &DigitTable) {
    let Projection { weights, shift } = projection;
    let Pair(left, bottom) = table.corner;
    let cells = [
        left..left + table.columns as i64,
        bottom..bottom + table.rows() as i64,
    ];
    for (axis, bits) in head.bits.to_mut().iter_mut().enumerate() {
        let Pair(x, y) = weights[axis];
        let ends = [cells[axis].start << shift, (cells[axis].end << shift) - 1];
        let [first, last] = ends.map(|end| signed_bits(end / [x, y][axis]));
        *bits = (*bits).min(first.max(last));
    }
}

/// The bits of `value` in two's complement: those of its magnitude, and a sign.
fn signed_bits(value: i64) -> u32 {
    let magnitude = if value < 0 { !value } else { value };
    i64::BITS - magnitude.leading_zeros() + 1
}
