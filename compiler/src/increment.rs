//! The set H of one step of W ← β(W − p) + h, through its support function.

use std::cmp::Ordering;

use numsys_plan::{Polynomial, Term};

use crate::geometry::Geometry;
use crate::outward::{Ball, Interval};

/// What an operation may add to its residual in one step.
#[derive(Clone, Debug, PartialEq)]
pub enum Increment {
    /// What one more digit of each operand adds to β^−δ times a polynomial in their prefixes.
    Polynomial {
        /// The polynomial.
        polynomial: Polynomial,
        /// δ.
        delay: usize,
    },
    /// (n − Z·d)/Y, for Y = β^δ·D and Z the quotient N/Y of the prefixes so far.
    Quotient {
        /// A lower bound on |Y|.
        least_divisor: f64,
    },
    /// C·a, for a digit a and a number C of the system that is known in advance.
    Scaled {
        /// An upper bound on |C|.
        largest_constant: f64,
    },
    /// Anything within this radius of 0.
    Disc(f64),
}

impl Increment {
    /// An upper bound on Re(`direction`·h) over H.
    pub fn reach(&self, geometry: &Geometry, direction: Ball) -> f64 {
        match *self {
            Increment::Polynomial {
                ref polynomial,
                delay,
            } => {
                // H lies in the sum of the terms' sets, and support functions add.
                let direction = direction * geometry.inverse.pow(delay);
                let terms = polynomial.terms.iter();
                let reaches = terms.map(|term| term_reach(term, geometry, direction));
                let sum = reaches.reduce(|sum, reach| (Interval::exact(sum) + reach).high);
                sum.unwrap_or(0.0)
            }
            Increment::Quotient { least_divisor } => {
                (quotient_radius(geometry, least_divisor) * direction.modulus()).magnitude()
            }
            Increment::Scaled { largest_constant } => {
                let reach = match geometry.sign {
                    // No constant of the system is negative.
                    Some(Ordering::Greater) => geometry.digit_reach(direction),
                    _ => (direction.modulus() * geometry.largest_digit).high,
                };
                (Interval::exact(reach) * largest_constant).high
            }
            Increment::Disc(radius) => (direction.modulus() * radius).high,
        }
    }

    /// The radius of H, if it is a disc around 0.
    pub fn disc_radius(&self, geometry: &Geometry) -> Option<Interval> {
        match *self {
            Increment::Quotient { least_divisor } => Some(quotient_radius(geometry, least_divisor)),
            Increment::Disc(radius) => Some(Interval::exact(radius)),
            Increment::Polynomial { .. } | Increment::Scaled { .. } => None,
        }
    }

    /// The sign that the residual never opposes while every digit given has been 0.
    ///
    /// The residual is then a power of β times the result for the operands' prefixes.
    pub fn opening_sign(&self, geometry: &Geometry) -> Option<Ordering> {
        match self {
            Increment::Polynomial { polynomial, .. } if polynomial.has_negative_term() => None,
            Increment::Polynomial { polynomial, .. } if polynomial.is_linear() => geometry.sign,
            Increment::Disc(_) => geometry.sign,
            // A product or a quotient of two negative numbers is positive.
            Increment::Polynomial { .. }
            | Increment::Quotient { .. }
            | Increment::Scaled { .. } => geometry.sign.filter(|sign| sign.is_gt()),
        }
    }
}

/// The bound on |(n − Z·d)/Y|, where |Z| ≤ D_max/|Y|.
fn quotient_radius(geometry: &Geometry, least_divisor: f64) -> Interval {
    let quotient = Interval::exact(geometry.d_max) / least_divisor;
    (quotient + 1.0) * geometry.largest_digit / least_divisor
}

/// An upper bound on Re(`direction`·h), over all that one step adds to `term`.
fn term_reach(term: &Term, geometry: &Geometry, direction: Ball) -> f64 {
    let direction = term.sign.times(direction);
    if term.factors.len() == 1 {
        return geometry.digit_reach(direction);
    }
    // A product gains x·Y + y·X: twice a digit times a member of T.
    let digits = geometry.digits.iter();
    let reaches = digits.map(|&digit| geometry.reach(direction * digit));
    2.0 * reaches.fold(0.0, f64::max)
}
