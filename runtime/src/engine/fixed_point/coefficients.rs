//! The coefficients of the terms, at the precision of one level.

use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::{Coordinates, ExactCoefficient, LinearTerm, Pair, ProductTerm, Text};

use super::constants::{Context, Places};
use crate::big::{AlgebraicNumber, LIMB_BITS, Matrix, Vector, integer};

/// Both factors of a linear term's weight have this many more bits than it. Each is below 2^64 and
/// errs by 2 units, and a product by τ is below 2^16, so the weight stays within 2 of its own units.
const WEIGHT_GUARD_BITS: usize = 2 * LIMB_BITS;

impl Context<'_> {
    /// For each product, the product by its coefficient, unless that is 1. With one limb more than
    /// c·X has, its error times an X is about a unit of c·X.
    pub(super) fn coefficients(&self, places: &Places) -> Vec<Option<Matrix>> {
        let lowest = places.scaled_operands().start - 1;
        let matrix = |term: &ProductTerm| {
            let is_one = term.coefficient == ExactCoefficient::Whole(Pair(1, 0));
            (!is_one).then(|| {
                let value = self.coefficient(&term.coefficient, LIMB_BITS * lowest.unsigned_abs());
                Matrix::of_vectors(&self.numbers.plane.multiples(&value), lowest)
            })
        };
        self.recurrence.products.iter().map(matrix).collect()
    }

    /// For each linear term, the product by c·β^−lag, scaled like R.
    pub(super) fn linear_weights(&self, places: &Places) -> Vec<Matrix> {
        let (numbers, lag) = (self.numbers, self.recurrence.lag);
        if self.recurrence.linear.is_empty() {
            return Vec::new();
        }
        let lowest = places.operands.start;
        let bits = self.scaled_bits(lowest) + WEIGHT_GUARD_BITS;
        let power = numbers.inverse_power(lag, bits);
        let matrix = |term: &LinearTerm| {
            let power = match (term.is_constant, lag) {
                (false, _) => &power,
                (true, 0) => &numbers.fixed_power(1, bits),
                (true, _) => &numbers.inverse_power(lag - 1, bits),
            };
            let weight = (numbers.plane).mul(&self.coefficient(&term.coefficient, bits), power);
            let weight = weight.truncated(bits + WEIGHT_GUARD_BITS);
            Matrix::of_vectors(&numbers.plane.multiples(&weight), lowest)
        };
        self.recurrence.linear.iter().map(matrix).collect()
    }

    /// The frame's coordinates of a coefficient at `bits`, each within 2.
    fn coefficient(&self, coefficient: &ExactCoefficient, bits: usize) -> Vector {
        let coordinates = match coefficient {
            ExactCoefficient::Whole(Pair(u, v)) => [u, v].map(|&part| IBig::from(part) << bits),
            ExactCoefficient::Cartesian(value) => self.enclose(value, bits),
            ExactCoefficient::Oblique(parts) => parts.each_ref().map(|part| {
                let [real, _] = self.enclose(part, bits);
                real
            }),
        };
        let degree = self.numbers.plane.degree();
        coordinates.into_iter().take(degree).collect()
    }

    /// The real and imaginary parts of an element of the notation's field at `bits`, each within 2.
    fn enclose(&self, value: &Coordinates, bits: usize) -> [IBig; 2] {
        let integers = |texts: &[Text]| Vec::from_iter(texts.iter().map(|text| integer(text)));
        let (numerators, denominator) = (integers(&value.numerators), integer(&value.denominator));
        if numerators[1..].iter().all(IBig::is_zero) {
            return [(&numerators[0] << bits) / denominator, IBig::ZERO];
        }
        let polynomial = integers(&self.plan.notation.polynomial);
        let start = self.plan.conversion.notation.root.clone();
        AlgebraicNumber::new(&polynomial, start, &numerators, denominator).enclose(bits)
    }
}
