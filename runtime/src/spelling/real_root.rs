//! Cube and higher roots of integers, and cosines, to any precision.

use alloc::vec::Vec;

use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Newton's method stops within as many units as the degree, which is below 2^this.
const DEGREE_BITS: usize = 6;
/// The precision at which Newton's method starts from 2.
const FIRST_BITS: usize = 64;

/// A real algebraic integer above 1.
#[derive(Clone)]
pub(super) enum RealRoot {
    /// The positive root of a positive integer.
    Radical { radicand: IBig, index: u32 },
    /// The largest root of a monic polynomial whose roots are all real and below 2. The constant
    /// term is first.
    Largest { polynomial: Vec<i64> },
}

impl RealRoot {
    /// Its monic polynomial without the leading 1, the constant term first.
    pub fn lower_coefficients(&self) -> Vec<IBig> {
        match self {
            RealRoot::Radical { radicand, index } => {
                let zeros = (1..*index).map(|_| IBig::ZERO);
                [-radicand].into_iter().chain(zeros).collect()
            }
            RealRoot::Largest { polynomial } => polynomial[..polynomial.len() - 1]
                .iter()
                .map(|&c| c.into())
                .collect(),
        }
    }

    /// A product by it, with its roundings, multiplies an error of at least a unit by at most 2^this.
    pub fn growth_bits(&self) -> usize {
        let magnitude = match self {
            RealRoot::Radical { radicand, index } => radicand.bit_len().div_ceil(*index as usize),
            RealRoot::Largest { .. } => 1,
        };
        magnitude + 2
    }

    /// The root at `bits`, within 2 units.
    pub fn fixed(&self, bits: usize) -> IBig {
        match self {
            RealRoot::Radical { radicand, index } => floor_root(
                &(radicand.unsigned_abs() << (*index as usize * bits)),
                *index,
            )
            .into(),
            RealRoot::Largest { polynomial } => {
                largest_root(polynomial, bits + DEGREE_BITS) >> DEGREE_BITS
            }
        }
    }
}

/// ⌊`radicand`^(1/`index`)⌋, by Newton's method from the root of its upper half, rounded up.
pub(super) fn floor_root(radicand: &UBig, index: u32) -> UBig {
    let index = index as usize;
    if index == 2 || radicand.is_zero() {
        return radicand.sqrt();
    }
    let root_bits = radicand.bit_len().div_ceil(index);
    let mut root = match root_bits / 2 {
        0 => UBig::ONE << root_bits,
        low_bits => {
            (floor_root(&(radicand >> (index * low_bits)), index as u32) + UBig::ONE) << low_bits
        }
    };
    loop {
        let lower = (&root * (index - 1) + radicand / root.pow(index - 1)) / index;
        if lower >= root {
            return root;
        }
        root = lower;
    }
}

/// At least the largest root r at `bits`, and within as many units as the degree.
///
/// Above r, Newton's step p/p′ is 1/Σ 1/(x − root). So it is at most x − r, and at least that over
/// the degree.
fn largest_root(polynomial: &[i64], bits: usize) -> IBig {
    let mut point = match bits {
        ..=FIRST_BITS => IBig::from(2) << bits,
        _ => largest_root(polynomial, bits - bits / 2) << (bits / 2),
    };
    loop {
        // Horner's rule, exactly: the value has `bits` more fraction bits than the slope.
        let (mut value, mut slope) = (IBig::ZERO, IBig::ZERO);
        for (place, &coefficient) in polynomial.iter().rev().enumerate() {
            slope = slope * &point + &value;
            value = value * &point + (IBig::from(coefficient) << (place * bits));
        }
        let step = value / slope;
        if step.is_zero() {
            return point;
        }
        point -= step;
    }
}
