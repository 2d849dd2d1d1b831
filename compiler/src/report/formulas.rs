//! The general bounds on δ and L of Frougny, Pavelka, Pelantová and Svobodová.
//!
//! Each is the least n with c < |β|^n, for a c of its own. The comparison is in intervals, so a
//! tie counts as a failure, as the strict inequalities ask.

use crate::outward::Interval;

/// More than any δ or L that the limits on the base and the digits allow.
const LARGEST: usize = 1 << 16;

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
    /// The increment and the digits that Select leaves unread each stay below ε/2.
    pub fn product(&self) -> Option<Parameters> {
        let half = self.margin * 0.5;
        Some(Parameters {
            delay: self.least_power(self.largest_digit * self.tail() * 2.0 / half)?,
            precision: self.least_power(self.tail() / half)?,
        })
    }

    /// The same for the residual over a divisor of modulus `d_min` or more.
    pub fn quotient(&self, d_min: Interval) -> Option<Parameters> {
        let room = self.margin * 0.5 * d_min;
        let increment = self.largest_digit * (self.tail() + self.radius + self.margin + 1.0);
        let alpha = room / (self.modulus * self.radius + self.margin + 1.0);
        Some(Parameters {
            delay: self.least_power(increment / room)?,
            precision: self.least_power(self.tail() / alpha)?,
        })
    }

    /// A/(|β| − 1).
    fn tail(&self) -> Interval {
        self.largest_digit / (self.modulus - 1.0)
    }

    fn least_power(&self, bound: Interval) -> Option<usize> {
        (1..LARGEST).find(|&n| bound.high < self.modulus.pow(n).low)
    }
}
