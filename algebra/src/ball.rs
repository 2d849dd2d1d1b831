//! Complex discs in fixed point. Each operation returns a disc that holds every possible result;
//! the operands have the same precision. A product costs four long integer products.

use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::polynomial::length;
use crate::{IBig, UBig};

/// The disc of `radius` about `re` + `im`·i, all three in units of 2^-`bits`.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub re: IBig,
    pub im: IBig,
    pub radius: UBig,
    pub bits: usize,
}

/// Rounding both parts moves a centre by less than this.
const ROUNDING: u8 = 2;

impl Ball {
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
    pub(crate) fn at(&self, bits: usize) -> Self {
        let (re, im, radius) = if bits >= self.bits {
            let up = bits - self.bits;
            (&self.re << up, &self.im << up, &self.radius << up)
        } else {
            let down = self.bits - bits;
            (
                &self.re >> down,
                &self.im >> down,
                (&self.radius >> down) + (1 + ROUNDING),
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
        length(&self.re).max(length(&self.im))
    }

    /// An upper bound on the modulus, at most 12% too large for a point.
    pub(crate) fn upper(&self) -> UBig {
        let (a, b) = ((&self.re).unsigned_abs(), (&self.im).unsigned_abs());
        let (short, long) = if a < b { (a, b) } else { (b, a) };
        long + ((short + 1_u8) >> 1) + &self.radius
    }

    /// A lower bound on the modulus, which is zero if the disc may hold 0.
    pub(crate) fn lower(&self) -> UBig {
        let long = (&self.re).unsigned_abs().max((&self.im).unsigned_abs());
        if long > self.radius {
            long - &self.radius
        } else {
            UBig::ZERO
        }
    }

    pub(crate) fn may_be_zero(&self) -> bool {
        self.lower().is_zero()
    }

    /// The radius is below 2^-this, if this is positive.
    pub(crate) fn accuracy(&self) -> usize {
        self.bits.saturating_sub(self.radius.bit_len())
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        debug_assert_eq!(self.bits, other.bits);
        Self {
            re: &self.re + &other.re,
            im: &self.im + &other.im,
            radius: &self.radius + &other.radius,
            bits: self.bits,
        }
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        debug_assert_eq!(self.bits, other.bits);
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

    pub(crate) fn over(&self, divisor: &UBig) -> Self {
        Self {
            re: &self.re / divisor,
            im: &self.im / divisor,
            radius: &self.radius / divisor + (1 + ROUNDING),
            bits: self.bits,
        }
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        debug_assert_eq!(self.bits, other.bits);
        let mut spread = other.upper() * &self.radius;
        if !other.radius.is_zero() {
            spread += self.upper() * &other.radius;
        }
        Self {
            re: (&self.re * &other.re - &self.im * &other.im) >> self.bits,
            im: (&self.re * &other.im + &self.im * &other.re) >> self.bits,
            radius: (spread >> self.bits) + (1 + ROUNDING),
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
    let dropped = length(value).saturating_sub(100);
    let top = i128::try_from(value >> dropped).expect("100 bits fit") as f64;
    let exponent = (dropped as i64 - bits as i64).clamp(-2000, 2000);
    let power_of_two = |exponent: i64| f64::from_bits(((1023 + exponent) as u64) << 52);
    top * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
}
