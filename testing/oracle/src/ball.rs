//! Complex discs in floating point of any precision.
//!
//! Invariant: the true value is within `radius`·2^`exponent` of (`re` + i·`im`)·2^`exponent`.
//! Every operation rounds outward, and keeps about `precision` bits.

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::{Signed, ToPrimitive, Zero, float::FloatCore};

#[derive(Clone, Debug, Default)]
pub struct Ball {
    re: BigInt,
    im: BigInt,
    radius: BigInt,
    exponent: i64,
}

impl Ball {
    pub fn integer(value: &BigInt, precision: i64) -> Self {
        let exponent = (value.bits() as i64 - precision).max(0);
        Self {
            re: value >> exponent,
            im: BigInt::ZERO,
            radius: u8::from(exponent > 0).into(),
            exponent,
        }
    }

    /// The point `value`·2^−`bits`.
    pub fn fixed(value: BigInt, bits: i64) -> Self {
        Self {
            re: value,
            exponent: -bits,
            ..Self::default()
        }
    }

    /// Σ weight·term, for terms with real centres and one exponent.
    pub fn combination(weights: &[BigInt], terms: &[Self]) -> Self {
        let mut sum = Self::fixed(BigInt::ZERO, -terms[0].exponent);
        for (weight, term) in weights.iter().zip(terms).filter(|(w, _)| !w.is_zero()) {
            sum.re += &term.re * weight;
            sum.radius += &term.radius * weight.abs();
        }
        sum
    }

    /// The point `z`, which is finite.
    pub fn point(z: Complex64) -> Self {
        let part = |x: f64| {
            let (mantissa, exponent, sign) = FloatCore::integer_decode(x);
            (BigInt::from(mantissa) * sign, i64::from(exponent))
        };
        let ((re, re_exponent), (im, im_exponent)) = (part(z.re), part(z.im));
        let exponent = re_exponent.min(im_exponent);
        Self {
            re: re << (re_exponent - exponent),
            im: im << (im_exponent - exponent),
            radius: BigInt::ZERO,
            exponent,
        }
    }

    pub fn centre(self) -> Self {
        Self {
            radius: BigInt::ZERO,
            ..self
        }
    }

    /// The disc with this centre and the radius 2^`log_radius`.
    pub fn with_radius(&self, log_radius: i64) -> Self {
        let centre = self.clone().centre().at(self.exponent.min(log_radius));
        Self {
            radius: BigInt::from(1) << (log_radius - centre.exponent),
            ..centre
        }
    }

    fn bits(&self) -> i64 {
        self.re.bits().max(self.im.bits()).max(self.radius.bits()) as i64
    }

    fn is_zero(&self) -> bool {
        self.bits() == 0
    }

    pub fn has_real_centre(&self) -> bool {
        self.im.is_zero()
    }

    /// Every point has a modulus below 2 to this power.
    pub fn log_upper(&self) -> i64 {
        if self.is_zero() {
            i64::MIN / 4
        } else {
            self.exponent + self.bits() + 2
        }
    }

    /// Every point has a modulus of at least 2 to this power, unless the disc comes close to 0.
    pub fn log_lower(&self) -> Option<i64> {
        let gap = self.re.abs().max(self.im.abs()) - &self.radius;
        gap.is_positive()
            .then(|| self.exponent + gap.bits() as i64 - 1)
    }

    /// Whether the radius is at most 2^−`bits` of the centre's modulus.
    pub fn is_accurate(&self, bits: i64) -> bool {
        self.radius.is_zero() || self.radius.bits() as i64 + bits < self.bits()
    }

    /// Whether every point has a positive real part.
    pub fn is_positive(&self) -> bool {
        self.re > self.radius
    }

    /// Whether every point has a negative real part.
    pub fn is_negative(&self) -> bool {
        -&self.re > self.radius
    }

    pub fn at(&self, exponent: i64) -> Self {
        let shift = exponent - self.exponent;
        if shift <= 0 {
            let [re, im, radius] = [&self.re, &self.im, &self.radius].map(|x| x << -shift);
            return Self {
                re,
                im,
                radius,
                exponent,
            };
        }
        // The three truncations lose less than 1 + √2 units.
        let [re, im, radius] = [&self.re, &self.im, &self.radius].map(|x| x >> shift);
        Self {
            re,
            im,
            radius: radius + 3,
            exponent,
        }
    }

    fn rounded(self, precision: i64) -> Self {
        let excess = self.bits() - precision;
        if excess > 0 {
            self.at(self.exponent + excess)
        } else {
            self
        }
    }

    pub fn add(&self, other: &Self, precision: i64) -> Self {
        if self.is_zero() {
            return other.clone();
        }
        if other.is_zero() {
            return self.clone();
        }
        let finest = self.log_upper().max(other.log_upper()) - precision;
        let exponent = self.exponent.min(other.exponent).max(finest);
        let (a, b) = (self.at(exponent), other.at(exponent));
        Self {
            re: a.re + b.re,
            im: a.im + b.im,
            radius: a.radius + b.radius,
            exponent,
        }
    }

    pub fn sub(&self, other: &Self, precision: i64) -> Self {
        self.add(
            &Self {
                re: -&other.re,
                im: -&other.im,
                ..other.clone()
            },
            precision,
        )
    }

    pub fn mul(&self, other: &Self, precision: i64) -> Self {
        let size = |z: &Self| z.re.abs() + z.im.abs();
        Self {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
            radius: size(self) * &other.radius + (size(other) + &other.radius) * &self.radius,
            exponent: self.exponent + other.exponent,
        }
        .rounded(precision)
    }

    fn conjugate(&self) -> Self {
        Self {
            im: -&self.im,
            ..self.clone()
        }
    }

    pub fn modulus_squared(&self, precision: i64) -> Self {
        self.mul(&self.conjugate(), precision)
    }

    /// A point near the quotient of the centres. It encloses nothing, and serves Newton's method.
    pub fn rough_quotient(&self, divisor: &Self, precision: i64) -> Self {
        let top = self.mul(&divisor.conjugate(), precision);
        let bottom = divisor.modulus_squared(precision);
        let shift = precision + bottom.bits() - top.bits();
        Self {
            re: (top.re << shift) / &bottom.re,
            im: (top.im << shift) / &bottom.re,
            radius: BigInt::ZERO,
            exponent: top.exponent - bottom.exponent - shift,
        }
    }

    /// The value of a polynomial, constant term first.
    pub fn polynomial(&self, coefficients: &[BigInt], precision: i64) -> Self {
        coefficients
            .iter()
            .rev()
            .fold(Self::default(), |sum, coefficient| {
                sum.mul(self, precision)
                    .add(&Self::integer(coefficient, precision), precision)
            })
    }

    /// The centre as m·2^e, where m is 0 or of modulus near 1.
    pub fn split(&self) -> (Complex64, i64) {
        let shift = (self.bits() - 100).max(0);
        let unit = times_power_of_two(1.0, shift - self.bits());
        let part = |x: &BigInt| (x >> shift).to_f64().expect("100 bits fit an f64") * unit;
        (
            Complex64::new(part(&self.re), part(&self.im)),
            self.exponent + self.bits(),
        )
    }

    pub fn to_complex(&self) -> Complex64 {
        let (mantissa, exponent) = self.split();
        join(mantissa, exponent)
    }
}

/// `mantissa`·2^`exponent`, which overflows to infinity and underflows to 0.
pub fn join(mantissa: Complex64, exponent: i64) -> Complex64 {
    Complex64::new(
        times_power_of_two(mantissa.re, exponent),
        times_power_of_two(mantissa.im, exponent),
    )
}

fn times_power_of_two(x: f64, exponent: i64) -> f64 {
    let power = |e: i64| f64::from_bits(((e + 1023) as u64) << 52);
    let exponent = exponent.clamp(-2000, 2000);
    x * power(exponent / 2) * power(exponent - exponent / 2)
}
