//! Complex discs. Unlike a rectangle, a disc does not grow when a product rotates it, so a high power
//! of β stays tightly enclosed.
//!
//! An operation computes its centre in plain floating point. Its radius is what the operands' radii
//! imply, plus a bound on the centre's rounding error, and is then raised to cover its own rounding.

use std::ops::{Add, Mul, Neg, Sub};

use numsys_algebra::{Element, Field};
use numsys_spec::System;

use super::Interval;

/// u, the largest relative error of one rounding. Each bound below is the multiple of u that is derived
/// for it, raised to a power of two that leaves room for the terms in u².
const ROUNDING: f64 = f64::EPSILON / 2.0;
/// A field gives each part within a unit in its last place, which is 2u of that part.
const APPROXIMATION_ERROR: f64 = 4.0 * ROUNDING;
/// Each part of a sum is rounded once, and so errs by u of itself.
const SUM_ERROR: f64 = 2.0 * ROUNDING;
/// Each part of a product xy errs by 2u times the sum of its two terms' moduli. Together that is at
/// most 2√2·u·|x||y|.
const PRODUCT_ERROR: f64 = 4.0 * ROUNDING;
/// A sum of two squares errs by 2u. The root halves that and adds u, so a length errs by 2u.
const LENGTH_ERROR: f64 = 8.0 * ROUNDING;
/// A radius takes at most 16 roundings of positive terms, and two more as it is raised: 18u.
const RADIUS_ERROR: f64 = 32.0 * ROUNDING;
/// More than any error from underflow. The worst is that of a square under a root, √(2⁻¹⁰⁷⁴) < 10⁻¹⁶¹.
const UNDERFLOW: f64 = 1e-150;

/// The points within `radius` of `re` + i·`im`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ball {
    /// The centre's real part.
    pub re: f64,
    /// The centre's imaginary part.
    pub im: f64,
    /// Not negative.
    pub radius: f64,
}

/// An upper bound on a sum of products of positive terms that took at most 16 roundings.
fn raised(value: f64) -> f64 {
    value * (1.0 + RADIUS_ERROR) + UNDERFLOW
}

impl Ball {
    /// Exactly `re` + i·`im`.
    pub const fn exact(re: f64, im: f64) -> Ball {
        Ball {
            re,
            im,
            radius: 0.0,
        }
    }

    /// An element of `field`.
    pub fn of(field: &Field, element: &Element) -> Ball {
        Ball::around(field.approximate(element))
    }

    /// The base of `system`, algebraic or not.
    pub fn of_base(system: &System) -> Ball {
        Ball::of_base_power(system, 1)
    }

    /// A power of that base.
    pub fn of_base_power(system: &System, exponent: i64) -> Ball {
        Ball::around(system.approximate_base_power(exponent))
    }

    /// A number whose parts are each within a unit in the last place of these.
    pub(crate) fn around((re, im): (f64, f64)) -> Ball {
        let radius = raised(APPROXIMATION_ERROR * (re.abs() + im.abs()));
        Ball { re, im, radius }
    }

    /// Any number with these parts.
    pub fn from_parts(re: Interval, im: Interval) -> Ball {
        let (x, y) = (re.middle(), im.middle());
        let radius = raised((re - x).magnitude() + (im - y).magnitude());
        Ball {
            re: x,
            im: y,
            radius,
        }
    }

    /// The modulus of the centre, rounded to nearest. It is no bound: a proof needs [`Ball::modulus`].
    pub fn length(self) -> f64 {
        (self.re * self.re + self.im * self.im).sqrt()
    }

    /// The modulus.
    pub fn modulus(self) -> Interval {
        let length = self.length();
        let error = raised(LENGTH_ERROR * length + self.radius);
        Interval::rounded(length - error, length + error)
    }

    /// The real part.
    pub fn real(self) -> Interval {
        Interval::rounded(self.re - self.radius, self.re + self.radius)
    }

    /// The imaginary part.
    pub fn imaginary(self) -> Interval {
        Interval::rounded(self.im - self.radius, self.im + self.radius)
    }

    /// The complex conjugate.
    pub fn conjugate(self) -> Ball {
        Ball {
            im: -self.im,
            ..self
        }
    }

    /// A power, by squaring.
    pub fn pow(self, exponent: usize) -> Ball {
        match exponent {
            0 => Ball::exact(1.0, 0.0),
            1 => self,
            _ if exponent % 2 == 1 => self * self.pow(exponent - 1),
            _ => (self * self).pow(exponent / 2),
        }
    }
}

impl From<Interval> for Ball {
    fn from(real: Interval) -> Ball {
        Ball::from_parts(real, Interval::exact(0.0))
    }
}

impl Neg for Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        Ball {
            re: -self.re,
            im: -self.im,
            ..self
        }
    }
}

impl Add for Ball {
    type Output = Ball;

    fn add(self, other: Ball) -> Ball {
        let (re, im) = (self.re + other.re, self.im + other.im);
        let radius = raised(self.radius + other.radius + SUM_ERROR * (re.abs() + im.abs()));
        Ball { re, im, radius }
    }
}

impl Sub for Ball {
    type Output = Ball;

    fn sub(self, other: Ball) -> Ball {
        self.add(-other)
    }
}

impl Mul for Ball {
    type Output = Ball;

    fn mul(self, other: Ball) -> Ball {
        let (a, b) = (self.length() + UNDERFLOW, other.length() + UNDERFLOW);
        // For centres c, d and errors r, s: (c + r)(d + s) − cd = c·s + (d + s)·r.
        let spread = a * other.radius + (b + other.radius) * self.radius;
        Ball {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
            radius: raised(spread + PRODUCT_ERROR * a * b),
        }
    }
}
