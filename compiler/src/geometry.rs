//! A system as points of the plane, each enclosed: all that the searches and the proofs know of it.
//!
//! This is where exact numbers become floating point. Every field is an enclosure or an upper bound,
//! so whatever is proved from them in outward-rounded arithmetic holds for the exact system.
//!
//! A convex set S is described by its *reach*, which is its support function: for a complex number γ
//! as the direction, the greatest Re(γ·s) over S. The reach of a sum of sets is the sum of their
//! reaches, and the reach of cS in the direction γ is that of S in the direction γc.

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
        let digits = system.digits.iter().map(|digit| digit.value.clone());
        Geometry::with_digits(system, &digits.collect::<Vec<_>>())
    }

    /// The geometry of another alphabet in the base of `system`. It lies in the same field, and holds 0.
    pub fn with_digits(system: &System, alphabet: &[Element]) -> Geometry {
        let field = &system.field;
        let values = || alphabet.iter();
        let base = Ball::of_base(system);
        let inverse = Ball::of_base_power(system, -1);
        let digits: Vec<Ball> = values().map(|value| Ball::of(field, value)).collect();
        let largest_digit = digits
            .iter()
            .map(|digit| digit.modulus().high)
            .fold(0.0, f64::max);
        // A/(|β| − 1), the sum of the geometric series, is a first bound on T.
        let bound = (Interval::exact(largest_digit) / (base.modulus() - 1.0)).high;
        let hull = Hull::new(inverse, &digits, bound);

        let complex = !field.is_real();
        let is_whole = |element: &Element| element.denominator().is_one();
        let is_lattice = field.degree() == 1 + usize::from(complex)
            && system.algebraic_base().is_some_and(is_whole)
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
            zero: values()
                .position(Element::is_zero)
                .expect("an alphabet holds 0") as u8,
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

    /// The system whose digits are these times `factor`, in the coordinates u + v·`tau`. In a real system
    /// the factor is real.
    pub(crate) fn scaled(&self, factor: Ball, tau: Ball) -> Geometry {
        let digits: Vec<Ball> = self.digits.iter().map(|&digit| digit * factor).collect();
        let largest_digit = (factor.modulus() * self.largest_digit).high;
        let bound = (Interval::exact(largest_digit) / (self.modulus - 1.0)).high;
        let hull = Hull::new(self.inverse, &digits, bound);
        let turned = |sign: Ordering| {
            if factor.re < 0.0 {
                sign.reverse()
            } else {
                sign
            }
        };
        Geometry {
            digits,
            largest_digit,
            d_max: hull.radius,
            is_lattice: false,
            tau,
            sign: self.sign.map(turned),
            hull,
            ..*self
        }
    }

    /// Whether the system is real and β is positive.
    pub(crate) fn has_positive_base(&self) -> bool {
        !self.complex && self.base.re > 0.0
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

    /// In a base that is not real, each W is ℓ + v/β for real ℓ and v. These are the γ for which
    /// Re(γ·W) is ℓ, and that for which it is v.
    pub fn base_forms(&self) -> [Ball; 2] {
        let imaginary = |part| Ball::from_parts(Interval::exact(0.0), part / self.base.imaginary());
        [
            self.base * imaginary(Interval::exact(-1.0)),
            imaginary(self.modulus.pow(2)),
        ]
    }

    /// The u and v of `point`.
    pub fn coordinates(&self, point: Ball) -> [Interval; 2] {
        let v = point.imaginary() / self.tau.imaginary();
        [point.real() - v * self.tau.real(), v]
    }

    /// An upper bound on either coordinate of a number of modulus 1: u is at most |τ|/Im τ, and v is at
    /// most 1/Im τ.
    pub fn coordinate_per_modulus(&self) -> f64 {
        (self.tau.modulus() / self.tau.imaginary())
            .high
            .max((Interval::exact(1.0) / self.tau.imaginary()).high)
    }

    /// An upper bound on the modulus of a number whose coordinates are at most 1.
    pub fn modulus_per_coordinate(&self) -> f64 {
        if self.complex {
            (self.tau.modulus() + 1.0).high
        } else {
            1.0
        }
    }
}
