//! θ and its powers to any precision, by Newton's method from the start that the compiler proved.

use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::Root;

use super::{Factor, Order, Vector, integer};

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
        let mut root = self.root(half).shifted(half as isize);
        let (value, slope) = self.evaluate(&Factor::new(root.clone(), working), working);
        let reciprocal = self.plane.reciprocal(&Factor::new(slope, working), working);
        root -= &self
            .plane
            .apply(&Factor::new(value, working), &reciprocal, 0);
        root.truncated(working - bits)
    }

    /// The polynomial and its derivative, by Horner's rule.
    fn evaluate(&self, at: &Factor, bits: usize) -> (Vector, Vector) {
        let mut value = self.plane.integer(IBig::ONE << bits);
        let mut slope = self.plane.zero();
        for coefficient in self.exact.polynomial.iter().rev() {
            slope = self.plane.apply(at, &slope, 0);
            slope += &value;
            value = self.plane.apply(at, &value, 0);
            value.0[0] += coefficient << bits;
        }
        (value, slope)
    }
}
