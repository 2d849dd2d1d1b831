//! The registers of a tile, and what one step of the register level looks up.

use alloc::vec;
use alloc::vec::Vec;

use numsys_plan::{Frame, Pair, Recurrence, Select, Table};

use super::frame::{Point, scaled, times};
use super::tile::Column;
use super::vector::{BYTE_TABLE, INTEGER_TABLE, Vector};
use crate::engine::FrameExt;

/// A [`Pair`] for each operation of a tile. A real frame leaves the second column alone.
pub(super) struct Register([Column; 2]);

impl Register {
    pub const ZERO: Register = Register([Column::ZERO; 2]);

    #[inline(always)]
    pub fn clear(&mut self, frame: &Frame) {
        self.0[..=usize::from(frame.complex)].fill(Column::ZERO);
    }

    #[inline(always)]
    pub fn get<V: Vector>(&self, group: usize) -> Point<V> {
        Point(self.0[0].get(group), self.0[1].get(group))
    }

    #[inline(always)]
    pub fn set<V: Vector>(&mut self, frame: &Frame, group: usize, value: Point<V>) {
        self.0[0].set(group, value.0);
        if frame.complex {
            self.0[1].set(group, value.1);
        }
    }
}

/// Whether lanes can take `steps` steps of this register level.
#[inline]
pub(super) fn suits(frame: &Frame, recurrence: &Recurrence, steps: usize) -> bool {
    let fits = |&Pair(a, b): &Pair, shift: u32| match shift {
        0 => (a.unsigned_abs() | b.unsigned_abs()).saturating_mul(frame.norm as u64 + 1) < 1 << 31,
        // The product of two such low halves, taken twice, would be 2^63.
        32..64 => a as i32 != i32::MIN || b as i32 != i32::MIN,
        _ => false,
    };
    steps <= recurrence.block
        && matches!(recurrence.select, Select::Table(_))
        && fits(&frame.base, frame.base_shift)
        && frame
            .digits
            .iter()
            .all(|digit| fits(digit, frame.digit_shift))
}

/// The plan's tables, laid out for lanes.
pub(super) struct Tables {
    /// For the digits, the addends and then each power's multiples: all first coordinates, and
    /// all second ones.
    rows: Vec<i64>,
    /// Select's cells, or the first of them.
    cells: [u8; BYTE_TABLE],
}

#[inline(always)]
fn row_length(frame: &Frame) -> usize {
    frame.digits.len().max(INTEGER_TABLE)
}

#[inline(always)]
fn table(recurrence: &Recurrence) -> &Table {
    match &recurrence.select {
        Select::Table(table) => table,
        Select::Thresholds(_) => unreachable!("lanes run only where Select is a table"),
    }
}

impl Tables {
    /// With the multiples of the first `powers` powers.
    #[inline]
    pub fn new(frame: &Frame, recurrence: &Recurrence, powers: usize) -> Tables {
        let length = row_length(frame);
        let mut rows = vec![0; (2 + powers) * 2 * length];
        for (row, entries) in rows.chunks_exact_mut(2 * length).enumerate() {
            for digit in 0..frame.digits.len() {
                Pair(entries[digit], entries[length + digit]) = match row {
                    0 => frame.digits[digit],
                    1 => recurrence.addends[digit],
                    _ => match recurrence.powers.get(row - 2) {
                        Some(&power) => frame.times_digit(digit as u8, power),
                        None => Pair(0, 0),
                    },
                };
            }
        }
        let mut cells = [0; BYTE_TABLE];
        cells
            .iter_mut()
            .zip(&*table(recurrence).cells)
            .for_each(|(to, &cell)| *to = cell);
        Tables { rows, cells }
    }

    /// What a step needs, if the power with this index weighs its digits.
    #[inline(always)]
    pub fn step<'a>(
        &'a self,
        frame: &'a Frame,
        recurrence: &'a Recurrence,
        power: usize,
    ) -> Step<'a> {
        let length = 2 * row_length(frame);
        let row = |index: usize| &self.rows[index * length..][..length];
        Step {
            frame,
            recurrence,
            has_unit_matrices: has_unit_matrices(frame),
            digits: row(0),
            addends: row(1),
            power: recurrence.powers.get(power).copied().unwrap_or_default(),
            multiples: row(2 + power),
            cells: &self.cells,
        }
    }
}

/// The constants of one step. A digit is its index.
pub(super) struct Step<'a> {
    frame: &'a Frame,
    recurrence: &'a Recurrence,
    has_unit_matrices: bool,
    digits: &'a [i64],
    addends: &'a [i64],
    power: Pair,
    multiples: &'a [i64],
    cells: &'a [u8; BYTE_TABLE],
}

impl Step<'_> {
    #[inline(always)]
    fn pick<V: Vector>(&self, row: &[i64], is_real: bool, digit: V) -> Point<V> {
        let (first, second) = row.split_at(row_length(self.frame));
        let count = self.frame.digits.len();
        Point(
            digit.pick_integer(first, count),
            if is_real {
                V::splat(0)
            } else {
                digit.pick_integer(second, count)
            },
        )
    }

    /// The digit times this step's power.
    #[inline(always)]
    pub fn multiple<V: Vector>(&self, digit: V) -> Point<V> {
        match self.frame.first_of_range {
            Some(first) if self.frame.digits.len() > 8 => {
                let factor = digit.add(V::splat(first));
                Point(
                    factor.mul_short(V::splat(self.power.0)),
                    factor.mul_short(V::splat(self.power.1)),
                )
            }
            _ => self.pick(self.multiples, !self.frame.complex, digit),
        }
    }

    #[inline(always)]
    pub fn addend<V: Vector>(&self, digit: V) -> Point<V> {
        match self.frame.first_of_range {
            Some(first) if self.frame.digits.len() > V::QUICK_INTEGERS => Point(
                digit
                    .add(V::splat(first))
                    .shift_up(self.recurrence.fraction_bits),
                V::splat(0),
            ),
            _ => self.pick(self.addends, self.frame.real_digits, digit),
        }
    }

    /// `sum` plus the digit times `value`.
    #[inline(always)]
    pub fn add_times_digit<V: Vector>(&self, sum: Point<V>, digit: V, value: Point<V>) -> Point<V> {
        let frame = self.frame;
        let factor = match frame.first_of_range {
            Some(first) => Point(digit.add(V::splat(first)), V::splat(0)),
            None => self.pick(self.digits, frame.real_digits, digit),
        };
        if frame.digit_shift > 0 {
            return sum.add(scaled(factor, frame.digit_shift, frame.real_digits, value));
        }
        let (Point(a, b), Point(u, v), is_unit) = (factor, value, self.has_unit_matrices);
        if frame.real_digits {
            return Point(
                add_product(sum.0, a, u, is_unit),
                add_product(sum.1, a, v, is_unit),
            );
        }
        let (above, beside) = (times(b, -frame.norm), a.sub(times(b, frame.trace)));
        Point(
            add_product(add_product(sum.0, a, u, is_unit), above, v, is_unit),
            add_product(add_product(sum.1, b, u, is_unit), beside, v, is_unit),
        )
    }

    /// The first half of Select: the digit if the table is small, and otherwise its cell.
    #[inline(always)]
    pub fn locate<V: Vector>(&self, estimate: Point<V>) -> V {
        let table = table(self.recurrence);
        let mut cell = place(estimate.0, table.shifts[0], table.corner.0);
        if self.frame.complex {
            let row = place(estimate.1, table.shifts[1], table.corner.1);
            cell = cell.add(row.mul_halves(V::splat(table.columns as i64)));
        }
        match table.cells.len() {
            count @ ..=BYTE_TABLE => cell.pick_byte(self.cells, count),
            _ => cell,
        }
    }

    /// The second half. Plain loads beat gather instructions, by far where microcode slows those.
    #[inline(always)]
    pub fn look_up(&self, located: &mut Column, lanes: usize) {
        let cells = &*table(self.recurrence).cells;
        if cells.len() > BYTE_TABLE {
            for eight in &mut located.0.as_chunks_mut::<8>().0[..lanes.div_ceil(8)] {
                for lane in eight {
                    // A lane with no operation may fall outside the table.
                    *lane = match cells.get(*lane as usize) {
                        Some(&digit) => digit.into(),
                        None => {
                            core::hint::cold_path();
                            0
                        }
                    };
                }
            }
        }
    }
}

/// Whether a product by any digit takes only the factors −1, 0 and 1.
#[inline(always)]
fn has_unit_matrices(frame: &Frame) -> bool {
    // There are only nine such digits, and so short a loop folds away for a constant plan.
    let mut result = frame.digit_shift == 0 && frame.digits.len() <= 9;
    if result {
        for &Pair(a, b) in &*frame.digits {
            result &= (a.abs() | (b * frame.norm).abs() | (a - b * frame.trace).abs()) <= 1;
        }
    }
    result
}

#[inline(always)]
fn add_product<V: Vector>(sum: V, factor: V, value: V, is_unit: bool) -> V {
    match is_unit {
        true => sum.add_signed(factor, value),
        false => sum.add(factor.mul_short(value)),
    }
}

/// (`value` >> `shift`) − `first`, where that is not negative.
#[inline(always)]
fn place<V: Vector>(value: V, shift: u32, first: i64) -> V {
    match first.checked_mul(1 << shift).filter(|_| shift < 63) {
        Some(corner) => value.sub(V::splat(corner)).shift_down(shift),
        None => value.shift_signed(shift).sub(V::splat(first)),
    }
}
