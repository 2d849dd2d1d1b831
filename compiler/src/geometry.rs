//! A system as points of the plane, each enclosed.

use std::cmp::Ordering;

use numsys_algebra::Element;
use numsys_spec::System;

use crate::hull::Hull;
use crate::outward::{Ball, Interval};

/// β, the digits and the shape of T, the set of all values 0.a₁a₂….
///
/// Tables and machine words hold a number by its coordinates (u, v) in u + vτ.
#[derive(Clone, Debug)]
pub struct Geometry {
    /// β.
    pub base: Ball,
    /// 1/β.
    pub inverse: Ball,
    /// |β|.
    pub modulus: Interval,
    /// The digits, by index.
    pub digits: Vec<Ball>,
    /// The index of the digit 0.
    pub zero: u8,
    /// An upper bound on A, the largest modulus of a digit.
    pub largest_digit: f64,
    /// An upper bound on max |T|.
    pub d_max: f64,
    /// False if β and all digits are real.
    pub complex: bool,
    /// Whether β and the digits have integer coordinates, which are then those of the field.
    pub is_lattice: bool,
    /// The field's generator in a complex lattice, and otherwise i.
    pub tau: Ball,
    /// The sign that no member of T opposes, if β is positive and there is one.
    pub sign: Option<Ordering>,
    hull: Hull,
}

impl Geometry {
    /// The base and the digits must be within the [`limits`](crate::limits).
    pub fn new(system: &System) -> Geometry {
        let (field, exact_base) = (&system.field, &system.base.value);
        let values = || system.digits.iter().map(|digit| &digit.value);
        let base = Ball::of(field, exact_base);
        let inverse = Ball::of(field, &field.inv(exact_base).expect("a base is not 0"));
        let digits: Vec<Ball> = values().map(|value| Ball::of(field, value)).collect();
        let largest_digit = digits
            .iter()
            .map(|digit| digit.modulus().high)
            .fold(0.0, f64::max);
        let bound = (Interval::exact(largest_digit) / (base.modulus() - 1.0)).high;
        let hull = Hull::new(inverse, &digits, bound);

        let complex = !field.is_real();
        let is_whole = |element: &Element| element.denominator().is_one();
        let is_lattice = field.degree() == 1 + usize::from(complex)
            && is_whole(exact_base)
            && values().all(is_whole);
        let sign = [Ordering::Greater, Ordering::Less]
            .into_iter()
            .find(|sign| {
                !complex && base.re > 0.0 && values().all(|a| field.re_sign(a) != sign.reverse())
            });
        Geometry {
            base,
            inverse,
            modulus: base.modulus(),
            digits,
            zero: system.zero,
            largest_digit,
            d_max: hull.radius,
            complex,
            is_lattice,
            tau: match is_lattice && complex {
                true => Ball::of(field, &field.generator()),
                false => Ball::exact(0.0, 1.0),
            },
            sign,
            hull,
        }
    }

    /// An upper bound on Re(`direction`·t) over T.
    pub fn reach(&self, direction: Ball) -> f64 {
        self.hull.reach(direction)
    }

    /// An upper bound on Re(`direction`·a) over the digits.
    pub fn digit_reach(&self, direction: Ball) -> f64 {
        let reaches = self
            .digits
            .iter()
            .map(|&digit| (digit * direction).real().high);
        reaches.fold(0.0, f64::max)
    }

    /// The γ for which Re(γ·(u + vτ)) = `weights[0]`·u + `weights[1]`·v.
    pub fn functional(&self, weights: [f64; 2]) -> Ball {
        let im = (self.tau.real() * weights[0] - weights[1]) / self.tau.imaginary();
        Ball::from_parts(Interval::exact(weights[0]), im)
    }

    /// The u and v of `point`.
    pub fn coordinates(&self, point: Ball) -> [Interval; 2] {
        let v = point.imaginary() / self.tau.imaginary();
        [point.real() - v * self.tau.real(), v]
    }

    /// An upper bound on either coordinate of a number of modulus 1.
    pub fn stretch(&self) -> f64 {
        (self.tau.modulus() / self.tau.imaginary())
            .high
            .max((Interval::exact(1.0) / self.tau.imaginary()).high)
    }

    /// An upper bound on the modulus of a number whose coordinates are at most 1.
    pub fn diagonal(&self) -> f64 {
        if self.complex {
            (self.tau.modulus() + 1.0).high
        } else {
            1.0
        }
    }
}
