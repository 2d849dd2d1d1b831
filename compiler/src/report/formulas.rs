//! The general bounds on δ and L of Frougny, Pavelka, Pelantová and Svobodová.
//!
//! Each is the least n with c < |β|^n, for a c of its own. The comparison is in intervals, so a
//! tie counts as a failure, as the strict inequalities ask.

use crate::outward::Interval;

/// More than any δ or L that the limits on the base and the digits allow.
const MAX_EXPONENT: usize = 1 << 16;

/// What the formulas are given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Formulas {
    /// |β|.
    pub modulus: Interval,
    /// A, the largest modulus of a digit.
    pub largest_digit: Interval,
    /// K, the largest modulus in I.
    pub radius: Interval,
    /// ε.
    pub margin: Interval,
}

/// What they give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameters {
    /// δ.
    pub delay: usize,
    /// L, the fractional digits that Select reads.
    pub precision: usize,
}

impl Formulas {
    /// δ and L for X·Y. The increment, at most 2A·D·|β|^−δ, and the digits that Select leaves unread,
    /// at most D·|β|^−L, each stay below ε/2. Here D = A/(|β| − 1).
    pub fn product(&self) -> Option<Parameters> {
        let half = self.margin * 0.5;
        Some(Parameters {
            delay: self.least_power(self.largest_digit * self.largest_fraction() * 2.0 / half)?,
            precision: self.least_power(self.largest_fraction() / half)?,
        })
    }

    /// δ and L for a quotient whose divisor has a modulus of `d_min` or more. The residual is read over
    /// the divisor, so ε/2 becomes ε·D_min/2. The increment is at most A·(1 + D + K + ε)·|β|^−δ. Select
    /// may misread the residual and the divisor by α each, where α·(1 + |β|K + ε) fills that room.
    pub fn quotient(&self, d_min: Interval) -> Option<Parameters> {
        let room = self.margin * 0.5 * d_min;
        let increment =
            self.largest_digit * (self.largest_fraction() + self.radius + self.margin + 1.0);
        let alpha = room / (self.modulus * self.radius + self.margin + 1.0);
        Some(Parameters {
            delay: self.least_power(increment / room)?,
            precision: self.least_power(self.largest_fraction() / alpha)?,
        })
    }

    /// A/(|β| − 1), which the formulas take for D_max.
    fn largest_fraction(&self) -> Interval {
        self.largest_digit / (self.modulus - 1.0)
    }

    /// The least n ≥ 1 for which |β|^n is proved to exceed `bound`.
    fn least_power(&self, bound: Interval) -> Option<usize> {
        (1..MAX_EXPONENT).find(|&n| bound.high < self.modulus.pow(n).low)
    }
}
