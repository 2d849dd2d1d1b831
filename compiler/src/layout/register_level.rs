//! The register level's precision, and its block length for a polynomial.
//!
//! This follows the steps of `runtime/src/engine/register_level.rs` with a bound on each error, for
//! as long as the estimate stays within Select's tolerance. `docs/engine.md` derives the
//! recurrences. A *unit* is the value of a register's last bit.

use numsys_plan::{
    EvenRuns, MAX_BLOCK, Pair, Pairs, Polynomial, REFRESH_ERROR, Recurrence, Select,
};

use super::Layout;
use super::numbers::{fixed, product};
use super::terms::{Coefficient, Terms};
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
    /// The bound on every register that these are for.
    largest: f64,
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
    pub terms: Terms,
    pub select: Select,
    pub even_runs: Option<EvenRuns>,
}

impl Layout<'_> {
    /// The recurrence of a polynomial.
    pub fn combination(
        &self,
        delay: usize,
        polynomial: &Polynomial,
        selector: &Selector,
    ) -> Option<Recurrence> {
        let terms = self.terms_of_polynomial(polynomial, delay);
        let largest_residual = self.geometry.modulus * self.geometry.d_max;
        let largest = largest_residual.high.max(self.largest_of(&terms));
        let roundings = self.roundings(largest.max(1.0))?;
        let fraction_bits = roundings.fraction_bits;
        let (select, tolerance) = self.select(selector, fraction_bits)?;
        self.recurrence(Steps {
            fraction_bits,
            longest_block: self.steps_within(tolerance, &roundings, &terms)?,
            powers: match terms.products.is_empty() {
                true => Vec::new(),
                false => self.powers(-1 - delay as i64, fraction_bits),
            },
            lead: 0,
            terms,
            select,
            even_runs: self.even_runs(selector, fraction_bits),
        })
    }

    /// Follows e_X, e_W and e_R through the steps of a polynomial.
    fn steps_within(&self, tolerance: f64, roundings: &Roundings, terms: &Terms) -> Option<usize> {
        let (b, a) = (self.geometry.modulus, self.geometry.largest_digit);
        let Roundings {
            unit, base, digit, ..
        } = *roundings;
        let increment = self.increment_error(&terms.products, terms.linear.len(), roundings)?;
        let (mut residual, mut operand) =
            (roundings.refreshed(), self.first_operand_error(roundings));
        let steps = (0..MAX_BLOCK).take_while(|_| {
            operand = operand + unit * a + digit;
            let estimate = residual * b + base + increment(operand);
            residual = estimate + unit;
            estimate.high <= tolerance
        });
        Some(steps.count())
    }

    /// The error of what `products` and this many `linear` terms add to R in a step, from that of
    /// their X and Y. A linear term multiplies its digit by a weight, which errs less than an X does.
    pub(super) fn increment_error(
        &self,
        products: &[Coefficient],
        linear: usize,
        roundings: &Roundings,
    ) -> Option<impl Fn(Interval) -> Interval + use<>> {
        let (mut weight, mut rounding) = (Interval::exact(linear as f64), Interval::exact(0.0));
        for coefficient in products {
            // The steady steps multiply x·Y and y·X by the coefficient one by one.
            let shift = self.shift_of(coefficient)?;
            weight = weight + coefficient.size * Terms::STRINGS_OF_A_PRODUCT;
            rounding =
                rounding + self.product_error(roundings, shift) * Terms::STRINGS_OF_A_PRODUCT;
        }
        let (a, digit) = (self.geometry.largest_digit, roundings.digit);
        Some(move |operand: Interval| (operand * a + digit) * weight + rounding)
    }

    /// A factor of `shift` fraction bits errs by one of its own units, and the product is rounded.
    fn product_error(&self, roundings: &Roundings, shift: u32) -> Interval {
        if shift == 0 {
            return Interval::exact(0.0);
        }
        let factor_error =
            Interval::exact(self.geometry.modulus_per_coordinate()) * power_of_two(-(shift as i32));
        factor_error * (ERROR_ALLOWANCE * roundings.largest) + roundings.unit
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
        let exact = Roundings {
            fraction_bits: fraction_bits as u32,
            unit,
            base: Interval::exact(0.0),
            digit: Interval::exact(0.0),
            largest,
        };
        Some(Roundings {
            base: self.product_error(&exact, self.frame.base_shift),
            digit: self.product_error(&exact, self.frame.digit_shift),
            ..exact
        })
    }

    /// Adds the upper levels and the tables to `steps`.
    pub(super) fn recurrence(&self, steps: Steps) -> Option<Recurrence> {
        let (upper_levels, block) =
            self.upper_levels(steps.fraction_bits, steps.longest_block, &steps.terms)?;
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
            lag: steps.terms.lag,
            products: self.product_terms(&steps.terms)?.into(),
            linear: self.linear_terms(&steps.terms, steps.fraction_bits).into(),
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
