//! Complex discs in fixed point, to any precision: the midpoint-radius form of interval arithmetic.
//!
//! Each operation returns a disc that holds every possible result for points of its operands, which
//! must have the same precision. It computes the centre, truncates it, and adds to the radius both
//! what the operands' radii imply and what truncation lost. A product costs four long integer
//! products.

use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::polynomial::bit_length;
use crate::{IBig, UBig};

/// The disc of `radius` about `re` + `im`·i, all three in units of 2^-`bits`.
#[derive(Clone, Debug)]
pub(crate) struct FixedBall {
    pub re: IBig,
    pub im: IBig,
    pub radius: UBig,
    pub bits: usize,
}

/// What one truncation adds to a radius, in units. Each part of the centre moves by less than 1, so
/// the centre by less than √2 < 2, and the radius itself is truncated by less than 1 more.
const TRUNCATION: u8 = 3;

impl FixedBall {
    pub(crate) fn point(re: IBig, im: IBig, bits: usize) -> Self {
        Self {
            re,
            im,
            radius: UBig::ZERO,
            bits,
        }
    }

    pub(crate) fn integer(value: &IBig, bits: usize) -> Self {
        Self::point(value << bits, IBig::ZERO, bits)
    }

    pub(crate) fn centre(&self) -> Self {
        Self::point(self.re.clone(), self.im.clone(), self.bits)
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self {
            im: -&self.im,
            ..self.clone()
        }
    }

    /// The disc with its real and imaginary parts exchanged.
    pub(crate) fn swapped(self) -> Self {
        Self {
            re: self.im,
            im: self.re,
            ..self
        }
    }

    /// The same disc, or one slightly larger, at another precision.
    pub(crate) fn with_bits(&self, bits: usize) -> Self {
        let (re, im, radius) = if bits >= self.bits {
            let up = bits - self.bits;
            (&self.re << up, &self.im << up, &self.radius << up)
        } else {
            let down = self.bits - bits;
            (
                &self.re >> down,
                &self.im >> down,
                (&self.radius >> down) + TRUNCATION,
            )
        };
        Self {
            re,
            im,
            radius,
            bits,
        }
    }

    /// The bits in the longer part of the centre.
    pub(crate) fn size(&self) -> usize {
        bit_length(&self.re).max(bit_length(&self.im))
    }

    /// An upper bound on the modulus, at most 12% too large for a point. For parts a ≥ b ≥ 0,
    /// (a + b/2)² = a² + ab + b²/4 ≥ a² + b².
    pub(crate) fn modulus_above(&self) -> UBig {
        let (a, b) = ((&self.re).unsigned_abs(), (&self.im).unsigned_abs());
        let (short, long) = if a < b { (a, b) } else { (b, a) };
        long + ((short + 1_u8) >> 1) + &self.radius
    }

    /// A lower bound on the modulus, which is zero if the disc may hold 0.
    pub(crate) fn modulus_below(&self) -> UBig {
        let long = (&self.re).unsigned_abs().max((&self.im).unsigned_abs());
        if long > self.radius {
            long - &self.radius
        } else {
            UBig::ZERO
        }
    }

    pub(crate) fn may_be_zero(&self) -> bool {
        self.modulus_below().is_zero()
    }

    /// The radius is below 2^-this, if this is positive.
    pub(crate) fn accuracy(&self) -> usize {
        self.bits.saturating_sub(self.radius.bit_len())
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        assert_eq!(self.bits, other.bits);
        Self {
            re: &self.re + &other.re,
            im: &self.im + &other.im,
            radius: &self.radius + &other.radius,
            bits: self.bits,
        }
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        assert_eq!(self.bits, other.bits);
        Self {
            re: &self.re - &other.re,
            im: &self.im - &other.im,
            radius: &self.radius + &other.radius,
            bits: self.bits,
        }
    }

    pub(crate) fn times(&self, factor: &IBig) -> Self {
        Self {
            re: &self.re * factor,
            im: &self.im * factor,
            radius: &self.radius * factor.unsigned_abs(),
            bits: self.bits,
        }
    }

    pub(crate) fn divided_by(&self, divisor: &UBig) -> Self {
        Self {
            re: &self.re / divisor,
            im: &self.im / divisor,
            radius: &self.radius / divisor + TRUNCATION,
            bits: self.bits,
        }
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        assert_eq!(self.bits, other.bits);
        // For centres c, d and errors r, s: (c + r)(d + s) − cd = (d + s)·r + c·s.
        let mut spread = other.modulus_above() * &self.radius;
        if !other.radius.is_zero() {
            spread += self.modulus_above() * &other.radius;
        }
        Self {
            re: (&self.re * &other.re - &self.im * &other.im) >> self.bits,
            im: (&self.re * &other.im + &self.im * &other.re) >> self.bits,
            radius: (spread >> self.bits) + TRUNCATION,
            bits: self.bits,
        }
    }

    /// Roughly the quotient of the centres, as a point. It is for searching and proves nothing.
    pub(crate) fn rough_quotient(&self, divisor: &Self) -> Option<Self> {
        let norm = &divisor.re * &divisor.re + &divisor.im * &divisor.im;
        if norm.is_zero() {
            return None;
        }
        let re = (&self.re * &divisor.re + &self.im * &divisor.im) << self.bits;
        let im = (&self.im * &divisor.re - &self.re * &divisor.im) << self.bits;
        Some(Self::point(re / &norm, im / &norm, self.bits))
    }

    /// The value here of an integer polynomial.
    pub(crate) fn evaluate(&self, polynomial: &[IBig]) -> Self {
        let mut value = Self::integer(&IBig::ZERO, self.bits);
        for c in polynomial.iter().rev().skip_while(|c| c.is_zero()) {
            value = value.mul(self);
            value.re += c << self.bits;
        }
        value
    }

    /// The centre in floating point.
    pub(crate) fn to_f64(&self) -> (f64, f64) {
        (to_f64(&self.re, self.bits), to_f64(&self.im, self.bits))
    }
}

/// `value`·2^-`bits`, which overflows to infinity and underflows to zero.
pub(crate) fn to_f64(value: &IBig, bits: usize) -> f64 {
    /// The leading bits that are kept: more than an `f64` holds, and fewer than an `i128`.
    const KEPT_BITS: usize = 100;
    /// Past this, either way, the result is infinity or 0. Half of it is a normal `f64` exponent.
    const MAX_EXPONENT: i64 = 2000;
    const EXPONENT_BIAS: i64 = f64::MAX_EXP as i64 - 1;
    let dropped = bit_length(value).saturating_sub(KEPT_BITS);
    let top = i128::try_from(value >> dropped).expect("the kept bits fit") as f64;
    let exponent = (dropped as i64 - bits as i64).clamp(-MAX_EXPONENT, MAX_EXPONENT);
    let power_of_two = |exponent: i64| {
        f64::from_bits(((EXPONENT_BIAS + exponent) as u64) << (f64::MANTISSA_DIGITS - 1))
    };
    top * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
}
