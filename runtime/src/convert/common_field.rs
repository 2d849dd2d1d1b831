//! The numbers that the fields of two systems share, such as √5 in bases φ and 2 + √5.
//!
//! With generators θ and η, a shared number is an integer *relation* Σ aᵢθⁱ + Σ bⱼηʲ = 0. Lattice
//! reduction proposes relations from enclosures of the powers. One is accepted only when its sum
//! is closer to 0 than any algebraic integer of that size and degree can be.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use super::Effort;
use super::reduction::reduce;
use crate::big::{Fraction, Vector};
use crate::value::{Arithmetic, Float, ZERO_TEST_BITS, common_divisor, is_negative};

/// The fraction bits of the first enclosures. They then double.
const FIRST_BITS: usize = 64;
/// Each enclosure is within 2^this units.
const ENCLOSURE_ERROR_BITS: usize = 1;

/// Independent relations, each with the source's coefficients first.
pub(super) struct CommonField {
    /// The first coefficient of each that is not 0 is 0 in all the later ones.
    relations: Vec<Vector>,
    /// Whether they span all relations. Otherwise the work ran out.
    pub is_complete: bool,
    source_degree: usize,
    target_degree: usize,
}

/// The fields of the source and the target.
#[derive(Clone, Copy)]
struct Fields<'a>([Arithmetic<'a>; 2]);

impl CommonField {
    pub fn of(source: Arithmetic<'_>, target: Arithmetic<'_>, effort: Effort) -> CommonField {
        let (relations, is_complete) = Fields([source, target]).relations(effort);
        let mut field = CommonField {
            relations: Vec::new(),
            is_complete,
            source_degree: source.numbers.exact.degree(),
            target_degree: target.numbers.exact.degree(),
        };
        for mut relation in relations {
            field.eliminate(&mut relation);
            let common = common_divisor(&relation.0);
            field.relations.push(relation.map(|part| part / &common));
        }
        field
    }

    /// An element of the source's field in the target's coordinates, if it has any.
    pub fn in_target(&self, value: &Fraction) -> Option<Fraction> {
        let zeros = core::iter::repeat_n(IBig::ZERO, self.target_degree);
        let mut sum: Vector = value.numerator.0.iter().cloned().chain(zeros).collect();
        let multiple = self.eliminate(&mut sum);
        let (in_source, in_target) = sum.0.split_at(self.source_degree);
        in_source.iter().all(IBig::is_zero).then(|| Fraction {
            numerator: in_target.iter().cloned().collect(),
            denominator: multiple * &value.denominator,
        })
    }

    /// Clears the first coefficient of each relation from `sum`. That multiplies its value by the
    /// positive integer that is returned.
    fn eliminate(&self, sum: &mut Vector) -> IBig {
        let mut multiple = IBig::ONE;
        for relation in &self.relations {
            let pivot = relation.0.iter().position(|part| !part.is_zero());
            let pivot = pivot.expect("relations are independent");
            let sign = if is_negative(&relation.0[pivot]) {
                -1
            } else {
                1
            };
            let (scale, share) = (&relation.0[pivot] * sign, &sum.0[pivot] * sign);
            for (part, coefficient) in sum.0.iter_mut().zip(&relation.0) {
                *part = &*part * &scale - coefficient * &share;
            }
            multiple *= scale;
        }
        multiple
    }
}

impl Fields<'_> {
    fn degrees(self) -> [usize; 2] {
        self.0.map(|field| field.numbers.exact.degree())
    }

    /// A basis of the relations, and `true`; or those that were found before the work ran out.
    fn relations(self, effort: Effort) -> (Vec<Vector>, bool) {
        let [first, second] = self.degrees();
        let count = first + second;
        // The degree of the shared field divides both.
        let most = first.gcd(second);
        let unit = |at: usize| (0..count).map(|i| IBig::from(i == at)).collect();
        let mut rows: Vec<Vector> = (0..count).map(unit).collect();
        let mut bits = FIRST_BITS;
        loop {
            let powers: Vec<_> = (0..count).map(|at| self.sum(&unit(at), bits)).collect();
            for row in &mut rows {
                let part = |part: usize| -> IBig {
                    let terms = row.0.iter().zip(&powers);
                    terms.map(|(factor, power)| factor * &power.0[part]).sum()
                };
                let parts = [part(0), part(1)];
                row.0.extend(parts);
            }
            // A vector that is shorter than every later row's height is a sum of the earlier ones.
            let height_bits = reduce(&mut rows);
            let longest = self.relation_bits() + count.ilog2() as usize + ENCLOSURE_ERROR_BITS + 3;
            let kept = height_bits.iter().rposition(|&bits| bits <= longest);
            rows.truncate(kept.map_or(0, |last| last + 1));
            rows.iter_mut().for_each(|row| row.0.truncate(count));

            let found = rows.iter().filter(|row| self.is_relation(row));
            let found: Vec<Vector> = found.cloned().collect();
            bits *= 2;
            let is_complete = found.len() == rows.len().min(most);
            if is_complete || bits * count * count > effort.reduction_work() {
                return (found, is_complete);
            }
        }
    }

    /// Some basis of the relations has coefficients below 2^this.
    ///
    /// The traces of θ's powers span the shared field, and their conjugates are at most d·M^(d−1),
    /// where M bounds the Mahler measure. The discriminant clears the denominators of their
    /// coordinates. Both it and the products of determinants in Cramer's rule are at most
    /// dᵈ·M^(2d−2), by Hadamard's inequality.
    fn relation_bits(self) -> usize {
        let bits = |field: Arithmetic<'_>| {
            let degree = field.numbers.exact.degree();
            let degree_bits = degree.next_power_of_two().ilog2() as usize;
            (degree + 2) * degree_bits + 3 * (degree - 1) * field.measure_bits()
        };
        self.0.into_iter().map(bits).sum()
    }

    /// The real and imaginary parts of Σ aᵢθⁱ + Σ bⱼηʲ at `bits`, each within 2 units for each sum
    /// that is not empty.
    fn sum(self, coefficients: &Vector, bits: usize) -> Vector {
        let mut sum = Vector::from_iter([IBig::ZERO, IBig::ZERO]);
        for (field, element) in self.0.into_iter().zip(self.elements(coefficients)) {
            sum += &field.fixed_parts(&element, bits).into_iter().collect();
        }
        sum
    }

    fn elements(self, coefficients: &Vector) -> [Vector; 2] {
        let (first, second) = coefficients.0.split_at(self.degrees()[0]);
        [first, second].map(|part| part.iter().cloned().collect())
    }

    /// The product of a nonzero algebraic integer's conjugates is at least 1 in modulus.
    fn is_relation(self, coefficients: &Vector) -> bool {
        let ([first, second], [a, b]) = (self.0, self.elements(coefficients));
        let conjugate_bits = first.conjugate_bits(&a).max(second.conjugate_bits(&b)) + 1;
        let others = self.degrees().iter().product::<usize>() - 1;
        let limit = others * conjugate_bits + ZERO_TEST_BITS;
        Float::refine(0, limit, |bits| self.sum(coefficients, bits)).is_none()
    }
}
