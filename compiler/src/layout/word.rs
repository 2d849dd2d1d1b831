//! The word level's precision and block length.
//!
//! This follows the steps of `runtime/src/engine/word.rs` with a bound on each error, for as long
//! as the estimate stays within what Select tolerates. `docs/engine.md` derives the recurrences.

use numsys_plan::{
    MAX_BLOCK, Normalise, OperandId, Operands, Pair, Polynomial, Quotient, Recurrence, Select,
    Sign, Table, Thresholds, UpperLevels, WEIGHT_BITS,
};

use super::Layout;
use super::numbers::{fixed, product};
use crate::outward::{Ball, Interval, bits_above, power_of_two};
use crate::select::{Cell, Selector};

/// The upper levels need every register below this.
const LARGEST_REGISTER: f64 = (1u64 << 40) as f64;
/// How many digits past the delay a divisor that is normalised by value is summed in words.
const EXTRA_LEAD: usize = 32;

/// Upper bounds on the errors of single roundings, at one precision.
pub(super) struct Roundings {
    pub fraction_bits: u32,
    /// Of a number that is within one unit in each coordinate.
    pub unit: Interval,
    /// Of β·R, beyond |β| times that of R.
    pub base: Interval,
    /// Of a digit times X, Y or a power, beyond A times that of the factor.
    digit: Interval,
}

impl Layout<'_> {
    /// The word level of a product, a sum or a difference.
    pub fn combination(
        &self,
        delay: usize,
        polynomial: &Polynomial,
        selector: &Selector,
    ) -> Option<Recurrence> {
        let geometry = self.geometry;
        let (b, a) = (geometry.modulus, geometry.largest_digit);
        let Roundings {
            fraction_bits,
            unit,
            base,
            digit,
        } = self.roundings((b * geometry.d_max).high.max(1.0))?;
        let (select, tolerance) = self.select(selector, fraction_bits)?;

        let (mut residual, mut operand) = (unit * 2.0, self.settled(unit));
        let steps = (0..MAX_BLOCK).take_while(|_| {
            operand = operand + unit * a + digit;
            let estimate = residual * b + base + (operand * a + digit) * 2.0;
            residual = estimate + unit;
            estimate.high <= tolerance
        });
        let (operands, powers) = match polynomial.sign_of(OperandId::SECOND) {
            None => (
                Operands::Growing { lag: delay },
                self.powers(-1 - delay as i64, fraction_bits),
            ),
            Some(sign) => {
                let y = self
                    .powers(-(delay as i64), fraction_bits)
                    .first()
                    .copied()
                    .unwrap_or_default();
                (
                    Operands::Constant {
                        lag: delay,
                        opposite: sign == Sign::Minus,
                        y,
                    },
                    Vec::new(),
                )
            }
        };
        self.word(fraction_bits, steps.count(), (powers, 0), operands, select)
    }

    /// The word level of a quotient whose Y = β^δ·D has at least the modulus `least`.
    pub fn quotient(
        &self,
        delay: usize,
        least: f64,
        normalise: Normalise,
        selector: &Selector,
    ) -> Option<Quotient> {
        let geometry = self.geometry;
        let (b, a) = (geometry.modulus, geometry.largest_digit);
        let (largest_u, scale) = (b * geometry.d_max, b.pow(delay));
        let largest_y = scale * geometry.d_max;
        let largest_v = largest_u * largest_y;
        let largest = largest_v
            .high
            .max(largest_y.high)
            .max(largest_u.high)
            .max(scale.high);
        let Roundings {
            fraction_bits,
            unit,
            base,
            digit,
        } = self.roundings(largest)?;

        // The estimate's bits are shared so that its two factors err about equally.
        let estimate_bits = 61 - bits_above((largest_u * geometry.stretch()).high);
        let lead_of_reciprocal = bits_above((largest_v * least).high);
        let reciprocal_bits = ((estimate_bits + lead_of_reciprocal) / 2)
            .min(48 + bits_above((Interval::exact(least) / geometry.stretch()).low));
        let head_bits = (estimate_bits - reciprocal_bits).min(fraction_bits as i32);
        let dropped_bits = u32::try_from(fraction_bits as i32 - head_bits)
            .ok()
            .filter(|&bits| bits < 64)?;
        let (select, tolerance) =
            self.select(selector, u32::try_from(head_bits + reciprocal_bits).ok()?)?;

        // A divisor's leading digits may cancel, so only exact products can sum a long word.
        let tracked = match normalise {
            Normalise::Value(threshold) => Some(Interval::exact(threshold).sqrt() * 0.004),
            Normalise::Rules(_) => None,
        };
        let lead = delay
            + if tracked.is_some() && self.frame.digit_shift == 0 {
                EXTRA_LEAD
            } else {
                0
            };
        let growth = unit * a + digit;
        // One rounding of a prescaled term or residual, as an error in V.
        let prescaling =
            largest_y * 2.0 * geometry.diagonal() * power_of_two(-head_bits - reciprocal_bits);
        let (mut residual, mut x, mut y) = (
            unit * 2.0 + prescaling,
            self.settled(unit),
            self.settled(unit) + growth * lead as f64,
        );
        let powers = self.powers(lead as i64 - 1, fraction_bits);
        // Half the tolerance goes to all that Y gains after its last reciprocal.
        let drift = |steps: usize| Interval::exact(geometry.d_max) / b.pow(steps);
        let mut reciprocal_steps = 1..=powers.len() - lead;
        let reciprocal_steps = reciprocal_steps
            .find(|&steps| (drift(steps) * largest_u / least).high <= 0.5 * tolerance)?;
        let stale = y + growth * MAX_BLOCK as f64;
        let inverse = Interval::exact(1.0) / (Interval::exact(least) - stale);
        let stale = stale + drift(reciprocal_steps);
        let steps = (0..MAX_BLOCK).take_while(|_| {
            y = y + growth;
            let v = residual * b + base + x * a + digit + unit + prescaling * 3.0;
            residual = v + y * a + digit + prescaling;
            x = x + growth;
            let head = v + geometry.diagonal() * power_of_two(-head_bits);
            let reciprocal = (inverse * power_of_two(-45) + power_of_two(-reciprocal_bits))
                * geometry.diagonal();
            let estimate = (largest_v + head) * reciprocal + (head + largest_u * stale) * inverse;
            inverse.low > 0.0
                && estimate.high <= tolerance
                && tracked.is_none_or(|allowed| residual.high <= allowed.low)
        });
        let word = self.word(
            fraction_bits,
            steps.count(),
            (powers, lead),
            Operands::Growing { lag: 0 },
            select,
        )?;
        Some(Quotient {
            word,
            dropped_bits,
            reciprocal_bits: reciprocal_bits.try_into().ok()?,
            reciprocal_steps,
            normalise,
        })
    }

    /// The error of X or Y as a block begins: 2 units, and all that it gains once it is frozen.
    fn settled(&self, unit: Interval) -> Interval {
        unit * self.geometry.largest_digit * self.geometry.modulus / (self.geometry.modulus - 1.0)
            + unit * 2.0
    }

    /// For registers whose modulus is at most `largest`.
    pub(super) fn roundings(&self, largest: f64) -> Option<Roundings> {
        let bound = Interval::exact(self.geometry.largest_digit) / (self.geometry.modulus - 1.0);
        let coordinate = (Interval::exact(largest) * self.geometry.stretch()).high;
        if !(coordinate < LARGEST_REGISTER && bound.high < LARGEST_REGISTER) {
            return None;
        }
        let fraction_bits = (62 - bits_above(coordinate)).min(60);
        let diagonal = Interval::exact(self.geometry.diagonal());
        let unit = diagonal * power_of_two(-fraction_bits);
        let product = |shift: u32| match shift {
            0 => Interval::exact(0.0),
            _ => diagonal * (2.0 * largest) * power_of_two(-(shift as i32)) + unit,
        };
        Some(Roundings {
            fraction_bits: fraction_bits as u32,
            unit,
            base: product(self.frame.base_shift),
            digit: product(self.frame.digit_shift),
        })
    }

    /// Select for estimates of `fraction_bits`, and how far those may be from the residual.
    pub(super) fn select(&self, selector: &Selector, fraction_bits: u32) -> Option<(Select, f64)> {
        let geometry = self.geometry;
        match selector {
            Selector::Table(table) => {
                let shift = |k: usize| {
                    fraction_bits
                        .checked_add_signed(table.grid.exponents[k])
                        .filter(|&s| s < 64)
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
                let (ranked, first) = self.ranked();
                let largest = geometry.modulus * geometry.d_max * geometry.stretch() * 2.0;
                let unit = power_of_two(-(fraction_bits as i32));
                let mut error = Interval::exact(unit);
                let mut round = |value: Interval, unit: f64, factor: Interval| {
                    let whole = (value.middle() / unit).round();
                    error = error + factor * (value - whole * unit).magnitude();
                    (whole.abs() < power_of_two(63)).then_some(whole as i64)
                };
                let weight_unit = power_of_two(-(WEIGHT_BITS as i32));
                let mut weight = |of: Ball| round((rule.form * of).real(), weight_unit, largest);
                let weights = Pair(weight(Ball::exact(1.0, 0.0))?, weight(geometry.tau)?);
                let offset = round(
                    Interval::exact(rule.offset) + first as f64,
                    unit,
                    1.0.into(),
                )?;
                let tolerance = (Interval::exact(rule.tolerance) - error) / rule.form.modulus();
                let thresholds = Thresholds {
                    weights,
                    offset,
                    fraction_bits,
                    ranked: ranked.into(),
                };
                Some((Select::Thresholds(thresholds), tolerance.low))
            }
            Selector::Exact | Selector::Transducer => None,
        }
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

    fn word(
        &self,
        fraction_bits: u32,
        block: usize,
        (powers, lead): (Vec<Pair>, usize),
        operands: Operands,
        select: Select,
    ) -> Option<Recurrence> {
        self.is_long_enough(block).then_some(())?;
        let (upper_levels, block) = self.upper_levels(fraction_bits, block, operands);
        let is_tabulated =
            matches!(upper_levels, UpperLevels::Convolution(_)) && !self.frame.real_digits;
        let tabulated = powers.iter().filter(|_| is_tabulated);
        let row = |&power| {
            self.frame
                .digits
                .iter()
                .map(move |&digit| product(self.frame, digit, power))
        };
        let multiples = tabulated.flat_map(row).collect();
        let addend = |digit: &numsys_spec::Digit| {
            fixed(
                &self.system.field,
                self.geometry,
                &digit.value,
                fraction_bits,
            )
        };
        let addends = self.system.digits.iter().map(addend).collect();
        Some(Recurrence {
            fraction_bits,
            block,
            addends,
            powers: powers.into(),
            multiples,
            lead,
            operands,
            select,
            upper_levels,
        })
    }
}
