//! The set H of one step of W ← β(W − p) + h, through its support function.

use std::cmp::Ordering;

use numsys_plan::{Polynomial, Sign, Term};
use numsys_spec::System;

use crate::geometry::Geometry;
use crate::outward::{Ball, Interval};
use crate::root::Radicand;

/// A product gains x·Y + y·X in a step: twice a digit times a member of T.
const PARTS_OF_A_PRODUCT: f64 = 2.0;

/// A set H of increments, as the game and the checker see it.
pub trait Increments {
    /// An upper bound on Re(`direction`·h) over H.
    fn reach(&self, geometry: &Geometry, direction: Ball) -> f64;

    /// The sign that the residual never opposes while every digit given has been 0.
    fn opening_sign(&self, geometry: &Geometry) -> Option<Ordering>;
}

impl Increments for Increment {
    fn reach(&self, geometry: &Geometry, direction: Ball) -> f64 {
        Increment::reach(self, geometry, direction)
    }

    fn opening_sign(&self, geometry: &Geometry) -> Option<Ordering> {
        Increment::opening_sign(self, geometry)
    }
}

/// What an operation may add to its residual in one step.
#[derive(Clone, Debug, PartialEq)]
pub enum Increment {
    /// What one more digit of each input adds to β^−δ times a polynomial in their prefixes.
    Polynomial {
        /// The polynomial's terms.
        summands: Vec<Summand>,
        /// δ.
        delay: usize,
    },
    /// (n − Z·d)/Y, where n is what the numerator gains, Y = β^δ·D, and Z is the quotient N/Y of the
    /// prefixes so far.
    Quotient {
        /// A lower bound on |Y|.
        least_divisor: f64,
        /// The bounds on N and n.
        numerator: Numerator,
    },
    /// x/(Z + Z′), where Z and Z′ are β^δ times the roots of a radicand's prefixes before and after x.
    Root(Radicand),
    /// C·a, for a digit a and a number C of the system that is known in advance.
    Scaled {
        /// An upper bound on |C|.
        largest_constant: f64,
    },
    /// Anything within this radius of 0.
    Disc(f64),
}

/// A term of a polynomial, as the proofs see it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summand {
    /// The term's sign.
    pub sign: Sign,
    /// The rest of its coefficient, unless that is 1. In a real system it is positive.
    pub coefficient: Option<Ball>,
    /// What those multiply.
    pub kind: SummandKind,
}

/// What the coefficient of a [`Summand`] multiplies, and so what a step adds to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SummandKind {
    /// X·Y, which gains a member of 2·conv(𝒜·T).
    Product,
    /// X·Y for a Y that is known in advance, which gains a member of 𝒜·T.
    KnownProduct,
    /// X, which gains a digit.
    Linear,
    /// 1, which arrives whole in one step, as β. The other steps add 0.
    Constant,
}

/// What the proof of a quotient knows of its numerator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Numerator {
    /// An upper bound on its modulus.
    pub largest_value: f64,
    /// An upper bound on the modulus of what step k adds to β^k times it.
    pub largest_step: f64,
    /// Whether it is never negative, in a system that has no negative numbers.
    pub is_nonnegative: bool,
}

impl Increment {
    /// That of `polynomial`, whose coefficients are those of `system`.
    pub fn of_polynomial(system: &System, polynomial: &Polynomial, delay: usize) -> Increment {
        Increment::Polynomial {
            summands: Summand::all(system, polynomial),
            delay,
        }
    }

    /// That of X·Y.
    pub fn product(delay: usize) -> Increment {
        let product = Summand {
            sign: Sign::Plus,
            coefficient: None,
            kind: SummandKind::Product,
        };
        Increment::Polynomial {
            summands: vec![product],
            delay,
        }
    }

    /// An upper bound on Re(`direction`·h) over H.
    pub fn reach(&self, geometry: &Geometry, direction: Ball) -> f64 {
        match *self {
            Increment::Polynomial {
                ref summands,
                delay,
            } => {
                // H lies in the sum of the terms' sets, and support functions add.
                let direction = direction * geometry.inverse.pow(delay);
                let reaches = summands.chunk_by(PartialEq::eq).map(|alike| {
                    let reach = alike[0].reach(geometry, direction);
                    match alike.len() {
                        1 => reach,
                        count => (Interval::exact(reach) * count as f64).high,
                    }
                });
                let sum = reaches.reduce(|sum, reach| (Interval::exact(sum) + reach).high);
                sum.unwrap_or(0.0)
            }
            Increment::Quotient {
                least_divisor,
                numerator,
            } => (numerator.radius(geometry, least_divisor) * direction.modulus()).magnitude(),
            Increment::Root(ref radicand) => radicand.reach(geometry, direction),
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
            Increment::Quotient {
                least_divisor,
                numerator,
            } => Some(numerator.radius(geometry, least_divisor)),
            Increment::Disc(radius) => Some(Interval::exact(radius)),
            Increment::Polynomial { .. } | Increment::Root(_) | Increment::Scaled { .. } => None,
        }
    }

    /// The sign that the residual never opposes while every digit given has been 0.
    ///
    /// The residual is then a power of β times the result for the operands' prefixes.
    pub fn opening_sign(&self, geometry: &Geometry) -> Option<Ordering> {
        match self {
            Increment::Polynomial { summands, .. } => geometry.sign.filter(|&sign| {
                let has_it = |summand: &Summand| summand.sign_of_values(geometry) == Some(sign);
                summands.iter().all(has_it)
            }),
            Increment::Root(_) => geometry.sign.filter(|sign| sign.is_gt()),
            Increment::Disc(_) => geometry.sign,
            Increment::Quotient { numerator, .. } if !numerator.is_nonnegative => None,
            // A product or a quotient of two negative numbers is positive.
            Increment::Quotient { .. } | Increment::Scaled { .. } => {
                geometry.sign.filter(|sign| sign.is_gt())
            }
        }
    }
}

impl Summand {
    /// The terms of `polynomial`, whose coefficients are those of `system`.
    pub fn all(system: &System, polynomial: &Polynomial) -> Vec<Summand> {
        let summand = |term: &Term| Summand {
            sign: term.sign,
            coefficient: (term.coefficient)
                .map(|id| Ball::of(system.scope.field(), &system.coefficients[id.0].value)),
            kind: match term.factors.len() {
                0 => SummandKind::Constant,
                1 => SummandKind::Linear,
                _ => SummandKind::Product,
            },
        };
        polynomial.terms.iter().map(summand).collect()
    }

    /// An upper bound on Re(`direction`·h), over all that one step adds to this term.
    fn reach(&self, geometry: &Geometry, direction: Ball) -> f64 {
        let direction = self.coefficient.map_or(direction, |c| direction * c);
        let direction = self.sign.times(direction);
        let of_digit_times_fraction = || {
            let digits = geometry.digits.iter();
            let reaches = digits.map(|&digit| geometry.reach(direction * digit));
            reaches.fold(0.0, f64::max)
        };
        match self.kind {
            SummandKind::Product => PARTS_OF_A_PRODUCT * of_digit_times_fraction(),
            SummandKind::KnownProduct => of_digit_times_fraction(),
            SummandKind::Linear => geometry.digit_reach(direction),
            SummandKind::Constant => (direction * geometry.base).real().high.max(0.0),
        }
    }

    /// The sign that no value of this term opposes, in a system whose numbers all have one sign.
    pub fn sign_of_values(&self, geometry: &Geometry) -> Option<Ordering> {
        let of_numbers = geometry.sign?;
        let of_factors = match self.kind {
            SummandKind::Linear => of_numbers,
            _ => Ordering::Greater,
        };
        Some(match self.sign {
            Sign::Plus => of_factors,
            Sign::Minus => of_factors.reverse(),
        })
    }

    /// The modulus of the coefficient.
    pub fn size(&self) -> Interval {
        self.coefficient.map_or(Interval::exact(1.0), Ball::modulus)
    }
}

impl Numerator {
    /// A numerator that is one operand.
    pub fn operand(geometry: &Geometry) -> Numerator {
        Numerator {
            largest_value: geometry.d_max,
            largest_step: geometry.largest_digit,
            is_nonnegative: true,
        }
    }

    /// The sum of `summands`.
    pub fn sum(geometry: &Geometry, summands: &[Summand]) -> Numerator {
        let [fraction, digit] = [geometry.d_max, geometry.largest_digit].map(Interval::exact);
        let (mut value, mut step) = (Interval::exact(0.0), Interval::exact(0.0));
        for summand in summands {
            let (own_value, own_step) = match summand.kind {
                SummandKind::Product => (fraction.pow(2), fraction * digit * PARTS_OF_A_PRODUCT),
                SummandKind::KnownProduct => (fraction.pow(2), fraction * digit),
                SummandKind::Linear => (fraction, digit),
                SummandKind::Constant => (Interval::exact(1.0), geometry.modulus),
            };
            value = value + own_value * summand.size();
            step = step + own_step * summand.size();
        }
        Numerator {
            largest_value: value.high,
            largest_step: step.high,
            is_nonnegative: summands.iter().all(|summand| summand.sign == Sign::Plus),
        }
    }

    /// The bound on |(n − Z·d)/Y|, where |Z| ≤ |N|/|Y|.
    fn radius(self, geometry: &Geometry, least_divisor: f64) -> Interval {
        let quotient = Interval::exact(self.largest_value) / least_divisor;
        (quotient * geometry.largest_digit + self.largest_step) / least_divisor
    }
}
