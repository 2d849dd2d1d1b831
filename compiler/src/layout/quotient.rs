//! The register level's precisions and block length for a quotient.
//!
//! The engine holds Y = β^δ·D and V = −W·Y. Its estimate of W is the *head* of V, which is V without
//! its low bits, times a stored reciprocal G close to −1/Y. `docs/engine.md` derives the bound.

use numsys_plan::{EvenRuns, MAX_BLOCK, Normalise, Pair, Polynomial, Quotient, Select};

use super::Layout;
use super::register_level::{ERROR_ALLOWANCE, Roundings, Steps};
use super::terms::Terms;
use crate::geometry::Geometry;
use crate::outward::{Interval, bits_above, power_of_two};
use crate::preprocessing::by_value::MODULUS_ERROR;
use crate::select::Selector;

/// A true estimate is below 2^this of its own units. That is one bit less than a register has, since
/// its two factors both err.
const ESTIMATE_BITS: i32 = 61;
/// G is below 2^(1 + this) of its own units. The engine rounds it by adding a float, which needs it
/// below 2^51, and the two bits between allow for a computed Y that is smaller than the true one.
const MOST_RECIPROCAL_BITS: i32 = 48;
/// Before G is rounded to its own precision, each coordinate is within 2^−this of |G|.
///
/// The engine forms −conj(Y)/|Y|² by fewer than 16 operations on `f64`, each with a relative error
/// of 2^−53. Only u² − uv + norm·v² can cancel, and by a factor of at most 3. A coordinate is at
/// most 2/√3 of the modulus. And 16·3·(2/√3)·2^−53 < 2^−47.
const ACCURATE_RECIPROCAL_BITS: i32 = 45;
/// The share of the tolerance that goes to all that Y gains after G is last computed.
pub(super) const SHARE_OF_DRIFT: f64 = 0.5;
/// How many digits past the delay a divisor that is normalised by value is summed in machine words.
const EXTRA_LEAD: usize = 32;

/// Bounds on the moduli of the true values.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub largest_w: Interval,
    largest_v: Interval,
    largest_y: Interval,
    pub least_y: f64,
}

/// The fraction bits of the estimate's two factors.
struct Factors {
    head_bits: i32,
    reciprocal_bits: i32,
}

/// The bits of the registers and of the estimate, and Select for such an estimate.
pub(super) struct Precision {
    pub roundings: Roundings,
    pub tolerance: f64,
    terms: Terms,
    factors: Factors,
    select: Select,
    even_runs: Option<EvenRuns>,
}

/// All else that a quotient's steps and their errors depend on.
pub(super) struct Division {
    pub sizes: Sizes,
    /// The divisor's digits that are summed in machine words before the first step.
    pub lead: usize,
    pub powers: Vec<Pair>,
    pub reciprocal_steps: usize,
    /// The most that Y gains after G is last computed.
    pub drift: Interval,
    /// An error that R may have before the first step, beyond that of a refresh.
    pub first_error: Interval,
    /// The error that R may have while it sums a divisor that is normalised by value.
    pub allowed_in_divisor: Option<Interval>,
}

impl Sizes {
    pub fn new(geometry: &Geometry, largest_y: Interval, least_y: f64) -> Sizes {
        let largest_w = geometry.modulus * geometry.d_max;
        Sizes {
            largest_w,
            largest_v: largest_w * largest_y,
            largest_y,
            least_y,
        }
    }
}

impl Precision {
    /// The error of an estimate that is within one of its own units in each coordinate.
    pub fn estimate_unit(&self, geometry: &Geometry) -> Interval {
        let bits = self.factors.head_bits + self.factors.reciprocal_bits;
        Interval::exact(geometry.modulus_per_coordinate()) * power_of_two(-bits)
    }
}

impl Layout<'_> {
    /// The engine of a quotient whose Y = β^δ·D has at least the modulus `least`.
    pub fn quotient(
        &self,
        numerator: &Polynomial,
        delay: usize,
        least: f64,
        normalise: Normalise,
        selector: &Selector,
    ) -> Option<Quotient> {
        let geometry = self.geometry;
        let sizes = Sizes::new(
            geometry,
            geometry.modulus.pow(delay) * geometry.d_max,
            least,
        );
        let precision =
            self.precision(&sizes, self.terms_of_quotient(numerator), delay, selector)?;
        let (allowed_in_divisor, lead) = match normalise {
            Normalise::Value(threshold) => (
                Some(Interval::exact(threshold).sqrt() * MODULUS_ERROR),
                self.lead_by_value(delay),
            ),
            Normalise::Rules(_) => (None, delay),
        };
        let powers = self.powers(lead as i64 - 1, precision.roundings.fraction_bits);
        let drift = |steps: usize| Interval::exact(geometry.d_max) / geometry.modulus.pow(steps);
        let reciprocal_steps = (1..=powers.len() - lead).find(|&steps| {
            (drift(steps) * sizes.largest_w / least).high <= SHARE_OF_DRIFT * precision.tolerance
        })?;
        let division = Division {
            sizes,
            lead,
            powers,
            reciprocal_steps,
            drift: drift(reciprocal_steps),
            first_error: Interval::exact(0.0),
            allowed_in_divisor,
        };
        let longest_block = self.quotient_steps_within(&precision, &division)?;
        self.quotient_engine(precision, division, normalise, longest_block)
    }

    /// For registers of these `sizes`, which also hold β^`delay` and the `terms`.
    pub(super) fn precision(
        &self,
        sizes: &Sizes,
        terms: Terms,
        delay: usize,
        selector: &Selector,
    ) -> Option<Precision> {
        let scale = self.geometry.modulus.pow(delay);
        let bounds =
            [sizes.largest_v, sizes.largest_y, sizes.largest_w, scale].map(|bound| bound.high);
        let roundings =
            self.roundings(bounds.into_iter().fold(self.largest_of(&terms), f64::max))?;
        let factors = self.factors(sizes, roundings.fraction_bits);
        let estimate_bits = u32::try_from(factors.head_bits + factors.reciprocal_bits).ok()?;
        let (select, tolerance) = self.select(selector, estimate_bits)?;
        Some(Precision {
            roundings,
            tolerance,
            terms,
            factors,
            select,
            even_runs: self.even_runs(selector, estimate_bits),
        })
    }

    /// The leading digits that are summed in machine words, of a number that is normalised by value
    /// and has `usual` of them. They may cancel, so only exact products can sum a longer word.
    pub(super) fn lead_by_value(&self, usual: usize) -> usize {
        match self.frame.digit_shift {
            0 => usual + EXTRA_LEAD,
            _ => usual,
        }
    }

    pub(super) fn quotient_engine(
        &self,
        precision: Precision,
        division: Division,
        normalise: Normalise,
        longest_block: usize,
    ) -> Option<Quotient> {
        let (fraction_bits, factors) = (precision.roundings.fraction_bits, precision.factors);
        let dropped_bits = u32::try_from(fraction_bits as i32 - factors.head_bits)
            .ok()
            .filter(|&bits| bits < i64::BITS)?;
        let reciprocal_bits = u32::try_from(factors.reciprocal_bits).ok()?;
        let recurrence = self.recurrence(Steps {
            fraction_bits,
            longest_block,
            powers: division.powers,
            lead: division.lead,
            terms: precision.terms,
            select: precision.select,
            even_runs: precision.even_runs,
        })?;
        Some(Quotient {
            recurrence,
            dropped_bits,
            reciprocal_bits,
            reciprocal_steps: division.reciprocal_steps,
            normalise,
            spare_rules: None,
        })
    }

    /// Shares the estimate's bits so that its two factors err about equally.
    fn factors(&self, sizes: &Sizes, fraction_bits: u32) -> Factors {
        let coordinate_per_modulus = self.geometry.coordinate_per_modulus();
        let estimate_bits =
            ESTIMATE_BITS - bits_above((sizes.largest_w * coordinate_per_modulus).high);
        // An error in G counts |V| times, and one in the head 1/|Y| times.
        let excess_of_reciprocal = bits_above((sizes.largest_v * sizes.least_y).high);
        let most = MOST_RECIPROCAL_BITS
            + bits_above((Interval::exact(sizes.least_y) / coordinate_per_modulus).low);
        let reciprocal_bits = ((estimate_bits + excess_of_reciprocal) / 2).min(most);
        Factors {
            head_bits: (estimate_bits - reciprocal_bits).min(fraction_bits as i32),
            reciprocal_bits,
        }
    }

    /// Follows the errors of R, X, Y, V and the estimate through the steps of a block.
    pub(super) fn quotient_steps_within(
        &self,
        precision: &Precision,
        division: &Division,
    ) -> Option<usize> {
        let (sizes, factors, terms) = (&division.sizes, &precision.factors, &precision.terms);
        let (roundings, tolerance) = (&precision.roundings, precision.tolerance);
        let Roundings {
            unit, base, digit, ..
        } = *roundings;
        let (b, a) = (self.geometry.modulus, self.geometry.largest_digit);
        let modulus_per_coordinate = self.geometry.modulus_per_coordinate();
        // What a step adds to the error of X or Y.
        let growth = unit * a + digit;
        // One rounding of a product by G, as an error in V.
        let prescaling = sizes.largest_y
            * ERROR_ALLOWANCE
            * modulus_per_coordinate
            * power_of_two(-factors.head_bits - factors.reciprocal_bits);
        // Those that can enter V in one step: an entry for each string but the result's, one for p,
        // and R itself.
        let prescaled_terms = (terms.strings() + 1) as f64;
        let numerator =
            self.increment_error(&terms.products[1..], terms.linear.len(), roundings)?;
        let mut residual = roundings.refreshed() + prescaling + division.first_error;
        let mut x = self.first_operand_error(roundings);
        let mut y = x + growth * division.lead as f64;

        // Ŷ is the register that G was made from. These bound 1/|Ŷ|, |Y − Ŷ| and |G + 1/Ŷ|.
        let largest_error_of_y = y + growth * MAX_BLOCK as f64;
        let inverse = Interval::exact(1.0) / (Interval::exact(sizes.least_y) - largest_error_of_y);
        let distance = largest_error_of_y + division.drift;
        let reciprocal = (inverse * power_of_two(-ACCURATE_RECIPROCAL_BITS)
            + power_of_two(-factors.reciprocal_bits))
            * modulus_per_coordinate;
        let steps = (0..MAX_BLOCK).take_while(|_| {
            y = y + growth;
            let v = residual * b
                + base
                + x * a
                + digit
                + unit
                + prescaling * prescaled_terms
                + numerator(x + growth);
            residual = v + y * a + digit + prescaling;
            x = x + growth;
            let head = v + modulus_per_coordinate * power_of_two(-factors.head_bits);
            let estimate = (sizes.largest_v + head) * reciprocal
                + (head + sizes.largest_w * distance) * inverse;
            inverse.low > 0.0
                && estimate.high <= tolerance
                && (division.allowed_in_divisor).is_none_or(|allowed| residual.high <= allowed.low)
        });
        Some(steps.count())
    }
}
