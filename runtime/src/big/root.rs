//! θ and its powers to any precision, by Newton's method from the start that the compiler proved.

use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::Root;

use super::{Factor, Order, Vector, integer};

/// The bits that cover the sizes of a step and of its errors, in two coordinates.
const SLOPE_GUARD_BITS: usize = 8;

/// A root θ of `exact`'s polynomial, with coordinates in `plane`.
pub(crate) struct Newton<'a> {
    pub exact: &'a Order,
    pub plane: &'a Order,
    pub start: &'a Root,
}

impl Newton<'_> {
    /// 1, θ, …, θ^(degree − 1) at `bits`, within 2 in each coordinate.
    pub fn powers(&self, bits: usize) -> Vec<Vector> {
        let working = bits + self.start.loss;
        let mut powers = alloc::vec![self.plane.integer(IBig::ONE << working)];
        if self.exact.degree() > 1 {
            let root = self.root(working);
            powers.push(root.clone());
            while powers.len() < self.exact.degree() {
                let next = self.plane.mul(&powers[powers.len() - 1], &root);
                powers.push(next.shifted(-(working as isize)));
            }
        }
        powers
            .iter()
            .map(|power| power.truncated(self.start.loss))
            .collect()
    }

    /// θ at `bits`, within 2 in each coordinate.
    fn root(&self, bits: usize) -> Vector {
        if let Some(excess) = self.start.bits.checked_sub(bits) {
            let parts = [&self.start.re, &self.start.im];
            let start: Vector = parts[..self.plane.degree()]
                .iter()
                .map(|t| integer(t))
                .collect();
            return start.truncated(excess);
        }
        let half = (bits + self.start.loss).div_ceil(2);
        let working = 2 * half;
        let rough = self.root(half);
        let at = Factor::new(rough.clone(), half);
        // The step is below 2^(2 − half), so at these bits its slope adds less than a unit to it.
        let slope_bits = half + self.start.loss + SLOPE_GUARD_BITS;
        let slope = Factor::new(self.slope(&at, slope_bits), slope_bits);
        let reciprocal = self.plane.reciprocal(&slope, slope_bits);
        let value = Factor::new(self.value(&at, working), slope_bits);
        let mut root = rough.shifted(half as isize);
        root -= &self.plane.apply(&value, &reciprocal, 0);
        root.truncated(working - bits)
    }

    /// The polynomial, by Horner's rule.
    fn value(&self, at: &Factor, bits: usize) -> Vector {
        let lower = self.exact.polynomial.iter().cloned();
        self.horner(lower.chain([IBig::ONE]), at, bits)
    }

    /// Its derivative.
    fn slope(&self, at: &Factor, bits: usize) -> Vector {
        let lower = self.exact.polynomial.iter().enumerate().skip(1);
        let leading = IBig::from(self.exact.degree());
        self.horner(lower.map(|(k, c)| c * k).chain([leading]), at, bits)
    }

    /// `coefficients` start with the constant term. The sum keeps its factors of 2 apart, since the
    /// first steps leave it shorter than `bits`.
    fn horner(
        &self,
        coefficients: impl DoubleEndedIterator<Item = IBig>,
        at: &Factor,
        bits: usize,
    ) -> Vector {
        coefficients.rfold(self.plane.zero(), |sum, coefficient| {
            let sum = Factor::new(sum, 0);
            let next = self.plane.mul(&sum.mantissa, &at.mantissa);
            let mut next = next.shifted(sum.exponent + at.exponent);
            next.0[0] += coefficient << bits;
            next
        })
    }
}
