//! The set H of one step of W ← β(W − p) + h, through its support function.

use std::cmp::Ordering;

use crate::geometry::Geometry;
use crate::outward::{Ball, Interval};

/// What an operation may add to its residual in one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Increment {
    /// x·Y + y·X, for X and Y in β^−δ·T.
    Product {
        /// δ.
        delay: usize,
    },
    /// (x ± y)·β^−δ.
    Sum {
        /// δ.
        delay: usize,
        /// Whether y is subtracted.
        subtracts: bool,
    },
    /// (n − Z·d)/Y, for Y = β^δ·D and Z the quotient N/Y of the prefixes so far.
    Quotient {
        /// A lower bound on |Y|.
        least_divisor: f64,
    },
    /// Anything within this radius of 0.
    Disc(f64),
}

impl Increment {
    /// An upper bound on Re(`direction`·h) over H.
    pub fn reach(self, geometry: &Geometry, direction: Ball) -> f64 {
        match self {
            Increment::Product { delay } => {
                let direction = direction * geometry.inverse.pow(delay);
                let reaches = geometry
                    .digits
                    .iter()
                    .map(|&a| geometry.reach(direction * a));
                2.0 * reaches.fold(0.0, f64::max)
            }
            Increment::Sum { delay, subtracts } => {
                let first = direction * geometry.inverse.pow(delay);
                let second = if subtracts { -first } else { first };
                (Interval::exact(geometry.digit_reach(first)) + geometry.digit_reach(second)).high
            }
            Increment::Quotient { least_divisor } => {
                let quotient = Interval::exact(geometry.d_max) / least_divisor;
                let radius = (quotient + 1.0) * geometry.largest_digit / least_divisor;
                (radius * direction.modulus()).magnitude()
            }
            Increment::Disc(radius) => (direction.modulus() * radius).high,
        }
    }

    /// The sign that the residual never opposes while every digit given has been 0.
    ///
    /// The residual is then a power of β times the result for the operands' prefixes.
    pub fn opening_sign(self, geometry: &Geometry) -> Option<Ordering> {
        match self {
            Increment::Sum {
                subtracts: true, ..
            } => None,
            Increment::Sum { .. } | Increment::Disc(_) => geometry.sign,
            Increment::Product { .. } | Increment::Quotient { .. } => {
                geometry.sign.filter(|sign| sign.is_gt())
            }
        }
    }
}
