//! Real intervals.
//!
//! Each end of a result is one operation on ends of the operands, so it errs by less than the gap to
//! the next `f64`, and one step outward encloses the exact value.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The reals from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// A lower bound.
    pub low: f64,
    /// An upper bound.
    pub high: f64,
}

impl Interval {
    /// Exactly `value`.
    pub const fn exact(value: f64) -> Interval {
        Interval::new(value, value)
    }

    /// From `low` to `high`.
    pub const fn new(low: f64, high: f64) -> Interval {
        Interval { low, high }
    }

    /// For ends that were each rounded once.
    pub(super) fn rounded(low: f64, high: f64) -> Interval {
        Interval::new(low.next_down(), high.next_up())
    }

    /// A point inside, for searching.
    pub fn middle(self) -> f64 {
        0.5 * (self.low + self.high)
    }

    /// An upper bound on the absolute value.
    pub fn magnitude(self) -> f64 {
        self.high.max(-self.low)
    }

    /// The square root of the part that is not negative.
    pub fn sqrt(self) -> Interval {
        Interval::rounded(self.low.max(0.0).sqrt(), self.high.sqrt())
    }

    /// A power, by squaring.
    pub fn pow(self, exponent: usize) -> Interval {
        match exponent {
            0 => Interval::exact(1.0),
            1 => self,
            _ if exponent % 2 == 1 => self * self.pow(exponent - 1),
            _ => (self * self).pow(exponent / 2),
        }
    }

    /// Encloses four results that were each rounded once. If any is undefined, it is the whole line.
    fn spanning(corners: [f64; 4]) -> Interval {
        let [a, b, c, d] = corners;
        if (a + b + c + d).is_nan() {
            return Interval::new(f64::NEG_INFINITY, f64::INFINITY);
        }
        Interval::rounded(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }
}

impl From<f64> for Interval {
    fn from(value: f64) -> Interval {
        Interval::exact(value)
    }
}

impl Neg for Interval {
    type Output = Interval;

    fn neg(self) -> Interval {
        Interval::new(-self.high, -self.low)
    }
}

impl<T: Into<Interval>> Add<T> for Interval {
    type Output = Interval;

    fn add(self, other: T) -> Interval {
        let other = other.into();
        Interval::rounded(self.low + other.low, self.high + other.high)
    }
}

impl<T: Into<Interval>> Sub<T> for Interval {
    type Output = Interval;

    fn sub(self, other: T) -> Interval {
        let other = other.into();
        Interval::rounded(self.low - other.high, self.high - other.low)
    }
}

impl<T: Into<Interval>> Mul<T> for Interval {
    type Output = Interval;

    fn mul(self, other: T) -> Interval {
        let Interval { low, high } = other.into();
        Interval::spanning([
            self.low * low,
            self.low * high,
            self.high * low,
            self.high * high,
        ])
    }
}

impl<T: Into<Interval>> Div<T> for Interval {
    type Output = Interval;

    /// The whole line, if the divisor may be 0.
    fn div(self, other: T) -> Interval {
        let Interval { low, high } = other.into();
        if low <= 0.0 && 0.0 <= high {
            return Interval::new(f64::NEG_INFINITY, f64::INFINITY);
        }
        Interval::spanning([
            self.low / low,
            self.low / high,
            self.high / low,
            self.high / high,
        ])
    }
}
