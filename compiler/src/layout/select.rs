//! A proved Select, packed for estimates of a given precision.

use numsys_plan::{EvenRuns, Pair, Select, Table, Thresholds, WEIGHT_BITS};

use super::Layout;
use super::register_level::ERROR_ALLOWANCE;
use crate::outward::{Ball, Interval, power_of_two};
use crate::select::{Cell, Selector};

impl Layout<'_> {
    /// Select for estimates of `fraction_bits`, and how far those may be from the residual.
    pub(super) fn select(&self, selector: &Selector, fraction_bits: u32) -> Option<(Select, f64)> {
        let geometry = self.geometry;
        match selector {
            Selector::Table(table) => {
                let shift = |k: usize| {
                    fraction_bits
                        .checked_add_signed(table.grid.exponents[k])
                        .filter(|&shift| shift < i64::BITS)
                };
                let digit = |cell: &Cell| match *cell {
                    Cell::Digit(digit) => digit,
                    Cell::Opening | Cell::Unreached => geometry.zero,
                };
                let packed = Table {
                    shifts: [shift(0)?, if geometry.complex { shift(1)? } else { 0 }],
                    corner: Pair(table.grid.corner[0], table.grid.corner[1]),
                    columns: table.grid.columns,
                    cells: table.cells.iter().map(digit).collect(),
                };
                Some((Select::Table(packed), table.tolerance))
            }
            Selector::Thresholds(rule) => {
                self.thresholds(rule.form, rule.offset, rule.tolerance, fraction_bits)
            }
            Selector::Exact | Selector::Transducer => None,
        }
    }

    /// The rounding of Re(`form`·W) − `offset`, which may err by `tolerance`. The roundings of the
    /// weights, of the offset and of the result come out of that tolerance.
    fn thresholds(
        &self,
        form: Ball,
        offset: f64,
        tolerance: f64,
        fraction_bits: u32,
    ) -> Option<(Select, f64)> {
        let geometry = self.geometry;
        let (ranked, first) = self.ranked();
        let largest_coordinate =
            geometry.modulus * geometry.d_max * geometry.coordinate_per_modulus() * ERROR_ALLOWANCE;
        let unit = power_of_two(-(fraction_bits as i32));
        let mut error = Interval::exact(unit);
        let mut round = |value: Interval, unit: f64, factor: Interval| {
            let whole = (value.middle() / unit).round();
            error = error + factor * (value - whole * unit).magnitude();
            (whole.abs() < -(i64::MIN as f64)).then_some(whole as i64)
        };
        let weight_unit = power_of_two(-(WEIGHT_BITS as i32));
        let mut weight = |of: Ball| round((form * of).real(), weight_unit, largest_coordinate);
        let weights = Pair(weight(Ball::exact(1.0, 0.0))?, weight(geometry.tau)?);
        let offset = round(Interval::exact(offset) + first as f64, unit, 1.0.into())?;
        let tolerance = (Interval::exact(tolerance) - error) / form.modulus();
        let thresholds = Thresholds {
            weights,
            offset,
            fraction_bits,
            ranked: ranked.into(),
        };
        Some((Select::Thresholds(thresholds), tolerance.low))
    }

    /// Runs of width 1 that agree with a real table in every cell that an estimate can reach.
    pub(super) fn even_runs(&self, selector: &Selector, fraction_bits: u32) -> Option<EvenRuns> {
        let (Selector::Table(table), false) = (selector, self.geometry.complex) else {
            return None;
        };
        let digit = |(column, cell): (i64, &Cell)| match *cell {
            Cell::Digit(digit) => Some((column, i64::from(digit))),
            Cell::Opening => Some((column, i64::from(self.geometry.zero))),
            Cell::Unreached => None,
        };
        let reached = || (table.grid.corner[0]..).zip(&table.cells).filter_map(digit);
        let run_bits = u32::try_from(-table.grid.exponents[0]).ok()?;
        let cells_in_a_run = 2i64.checked_pow(run_bits)?;
        let mut starts =
            reached().map(|(column, digit)| column.checked_sub(digit.checked_mul(cells_in_a_run)?));
        let start = starts.try_fold(i64::MAX, |least, start| Some(least.min(start?)))?;
        if reached().any(|(column, digit)| (column - start) >> run_bits != digit) {
            return None;
        }
        // The engine reads the difference as unsigned, so that it has all 64 bits.
        let fits = (self.frame.digits.len() as u128) << fraction_bits <= 1 << u64::BITS;
        let start = start.checked_mul(2i64.checked_pow(fraction_bits.checked_sub(run_bits)?)?)?;
        fits.then_some(EvenRuns {
            start,
            shift: fraction_bits,
        })
    }

    /// The indices of integer digits by ascending value, and the least value.
    pub fn ranked(&self) -> (Vec<u8>, i64) {
        let mut ranked: Vec<u8> = (0..self.frame.digits.len())
            .map(|index| index as u8)
            .collect();
        ranked.sort_by_key(|&index| self.frame.digits[usize::from(index)]);
        let first = self.frame.digits[usize::from(ranked[0])].0;
        (ranked, first)
    }
}
