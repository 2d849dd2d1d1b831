//! The register level's precision, and its block length for a product, a sum or a difference.
//!
//! This follows the steps of `runtime/src/engine/register_level.rs` with a bound on each error, for
//! as long as the estimate stays within Select's tolerance. `docs/engine.md` derives the
//! recurrences. A *unit* is the value of a register's last bit.

use numsys_plan::{
    EvenRuns, MAX_BLOCK, OperandId, Operands, Pair, Pairs, Polynomial, REFRESH_ERROR, Recurrence,
    Select, Sign,
};

use super::Layout;
use super::numbers::{fixed, product};
use crate::outward::{Interval, bits_above, power_of_two};
use crate::select::Selector;

/// A register's true value is below 2^this units. That leaves an `i64` one bit for the sign, and
/// one for [`ERROR_ALLOWANCE`].
pub(super) const REGISTER_BITS: i32 = 62;
/// A computed value is at most this many times the bound on the true one, since its error is within
/// a tolerance, which is smaller than that bound.
pub(super) const ERROR_ALLOWANCE: f64 = 2.0;
/// With more fraction bits than this, a register could not hold the numbers up to 4.
const MOST_FRACTION_BITS: i32 = 60;
/// The upper levels are proved for registers, and for an A/(|β| − 1), below this.
const LARGEST_REGISTER: f64 = (1u64 << 40) as f64;
/// The products by a digit in one step: x·Y and y·X.
const PRODUCTS_IN_A_STEP: f64 = 2.0;
/// The most products of a digit and a power that a plan lists. They take 16 bytes each.
const MOST_MULTIPLES: usize = 1 << 13;

/// Upper bounds on the errors of single roundings, at one precision.
#[derive(Clone, Copy)]
pub(super) struct Roundings {
    pub fraction_bits: u32,
    /// ε: of a number that is within one unit in each coordinate.
    pub unit: Interval,
    /// ε_β: of β·R, beyond |β| times that of R.
    pub base: Interval,
    /// ε_a: of a digit times X, Y or a power, beyond A times that of the factor.
    pub digit: Interval,
}

impl Roundings {
    /// The error of a register as the upper levels hand it down.
    pub fn refreshed(&self) -> Interval {
        self.unit * f64::from(REFRESH_ERROR)
    }
}

/// What a [`Recurrence`] is built from.
pub(super) struct Steps {
    pub fraction_bits: u32,
    /// The most steps that keep the estimate within the tolerance.
    pub longest_block: usize,
    pub powers: Vec<Pair>,
    pub lead: usize,
    pub operands: Operands,
    pub select: Select,
    pub even_runs: Option<EvenRuns>,
}

impl Layout<'_> {
    /// The recurrence of a product, a sum or a difference.
    pub fn combination(
        &self,
        delay: usize,
        polynomial: &Polynomial,
        selector: &Selector,
    ) -> Option<Recurrence> {
        let largest_residual = self.geometry.modulus * self.geometry.d_max;
        let roundings = self.roundings(largest_residual.high.max(1.0))?;
        let fraction_bits = roundings.fraction_bits;
        let (select, tolerance) = self.select(selector, fraction_bits)?;
        let (operands, powers) = match polynomial.sign_of(OperandId::SECOND) {
            None => (
                Operands::Growing { lag: delay },
                self.powers(-1 - delay as i64, fraction_bits),
            ),
            Some(sign) => {
                let powers = self.powers(-(delay as i64), fraction_bits);
                let operands = Operands::Constant {
                    lag: delay,
                    opposite: sign == Sign::Minus,
                    y: powers.first().copied().unwrap_or_default(),
                };
                (operands, Vec::new())
            }
        };
        self.recurrence(Steps {
            fraction_bits,
            longest_block: self.steps_within(tolerance, &roundings),
            powers,
            lead: 0,
            operands,
            select,
            even_runs: self.even_runs(selector, fraction_bits),
        })
    }

    /// Follows e_X, e_W and e_R through the steps of a product. Those of a sum are no larger.
    fn steps_within(&self, tolerance: f64, roundings: &Roundings) -> usize {
        let (b, a) = (self.geometry.modulus, self.geometry.largest_digit);
        let Roundings {
            unit, base, digit, ..
        } = *roundings;
        let (mut residual, mut operand) =
            (roundings.refreshed(), self.first_operand_error(roundings));
        let steps = (0..MAX_BLOCK).take_while(|_| {
            operand = operand + unit * a + digit;
            let estimate = residual * b + base + (operand * a + digit) * PRODUCTS_IN_A_STEP;
            residual = estimate + unit;
            estimate.high <= tolerance
        });
        steps.count()
    }

    /// The error of X or Y as a block begins. It includes A·ε·|β|/(|β| − 1) for all later digits,
    /// since the register stands still once their weights are below a unit.
    pub(super) fn first_operand_error(&self, roundings: &Roundings) -> Interval {
        let (b, a) = (self.geometry.modulus, self.geometry.largest_digit);
        roundings.unit * a * b / (b - 1.0) + roundings.refreshed()
    }

    /// C = A/(|β| − 1), which bounds any fraction 0.a₁a₂….
    pub(super) fn fraction_bound(&self) -> Interval {
        Interval::exact(self.geometry.largest_digit) / (self.geometry.modulus - 1.0)
    }

    /// For registers whose modulus is at most `largest`.
    pub(super) fn roundings(&self, largest: f64) -> Option<Roundings> {
        let coordinate = (Interval::exact(largest) * self.geometry.coordinate_per_modulus()).high;
        if !(coordinate < LARGEST_REGISTER && self.fraction_bound().high < LARGEST_REGISTER) {
            return None;
        }
        let fraction_bits = (REGISTER_BITS - bits_above(coordinate)).min(MOST_FRACTION_BITS);
        let modulus_per_coordinate = Interval::exact(self.geometry.modulus_per_coordinate());
        let unit = modulus_per_coordinate * power_of_two(-fraction_bits);
        // A factor of `shift` fraction bits errs by one of its own units, and the product is rounded.
        let product = |shift: u32| match shift {
            0 => Interval::exact(0.0),
            _ => {
                modulus_per_coordinate * (ERROR_ALLOWANCE * largest) * power_of_two(-(shift as i32))
                    + unit
            }
        };
        Some(Roundings {
            fraction_bits: fraction_bits as u32,
            unit,
            base: product(self.frame.base_shift),
            digit: product(self.frame.digit_shift),
        })
    }

    /// Adds the upper levels and the tables to `steps`.
    pub(super) fn recurrence(&self, steps: Steps) -> Option<Recurrence> {
        let (upper_levels, block) =
            self.upper_levels(steps.fraction_bits, steps.longest_block, steps.operands)?;
        let is_tabulated = !self.frame.real_digits
            && steps.powers.len() * self.frame.digits.len() <= MOST_MULTIPLES;
        let addend = |digit: &numsys_spec::Digit| {
            fixed(
                &self.system.field,
                self.geometry,
                &digit.value,
                steps.fraction_bits,
            )
        };
        Some(Recurrence {
            fraction_bits: steps.fraction_bits,
            block,
            addends: self.system.digits.iter().map(addend).collect(),
            multiples: if is_tabulated {
                self.multiples(&steps.powers)
            } else {
                Pairs::default()
            },
            powers: steps.powers.into(),
            lead: steps.lead,
            operands: steps.operands,
            select: steps.select,
            even_runs: steps.even_runs,
            upper_levels,
        })
    }

    /// Each power times each digit in turn, rounded as the engine would round it.
    fn multiples(&self, powers: &[Pair]) -> Pairs {
        let multiple = |digit: Pair, power: Pair| match self.frame.digit_shift {
            0 => product(self.frame, digit, power),
            shift => {
                let [a, b, c, d] = [digit.0, digit.1, power.0, power.1].map(i128::from);
                Pair(
                    ((a * c - b * d) >> shift) as i64,
                    ((a * d + b * c) >> shift) as i64,
                )
            }
        };
        let row = |&power| {
            self.frame
                .digits
                .iter()
                .map(move |&digit| multiple(digit, power))
        };
        powers.iter().flat_map(row).collect()
    }
}
