//! The five systems, each with a multiplication by β written for it.
//!
//! With the nearest digit, W ← β(W − p) + h stays bounded while |h| is below a slack ν, which each
//! system states. With T = A/(|β|−1), a product has |h| ≤ 2AT/|β|^δ, and a quotient has
//! |h| ≤ A(1 + T/m)/m for m = `HEAD` − T. `DELAY` and `HEAD` keep these below ν.
//! Where they can, `BLOCK` and `DELAY` make the scale an integer, so that one coordinate is 0.

use std::mem::swap;

use num_complex::Complex64;
use rug::ops::NegAssign;
use rug::{Assign, Integer};

use super::lattice::{Numeration, Word};

const HALF_SQRT_3: f64 = 0.866_025_403_784_438_6;

/// The index of the integer nearest to `w` in −`largest`..=`largest`.
#[inline(always)]
fn nearest_integer(w: f64, largest: u8) -> u8 {
    ((w + (f64::from(largest) + 0.5)) as u8).min(2 * largest)
}

/// The index of the nearest among 0, u₁, −u₁, u₂, −u₂, …, from the projections on the units u.
#[inline(always)]
fn nearest_unit<const N: usize>(projections: [f64; N]) -> u8 {
    let (mut reach, mut nearest) = (0.5, 0);
    for (projection, index) in projections.into_iter().zip((1..).step_by(2)) {
        let candidate = index + u8::from(projection < 0.0);
        nearest = std::hint::select_unpredictable(projection.abs() > reach, candidate, nearest);
        reach = projection.abs().max(reach);
    }
    nearest
}

/// β = 2, and ν = 1/2.
pub struct Binary;

impl Numeration for Binary {
    const RANK: usize = 1;
    const THETA: Complex64 = Complex64::ZERO;
    const THETA_SQUARED: Word = [0, 0];
    const BASE: Word = [2, 0];
    const DIGITS: &[Word] = &[[-1, 0], [0, 0], [1, 0]];
    const BLOCK: usize = 58;
    const DELAY: usize = 3;
    const HEAD: f64 = 4.0;

    #[inline(always)]
    fn mul_base([a, _]: &mut [Integer; 2], _: &mut Integer) {
        *a <<= 1u32;
    }

    #[inline(always)]
    fn select(w: Complex64) -> u8 {
        nearest_integer(w.re, 1)
    }
}

/// θ = β = (3+√5)/2, and ν = (3 − β)/2. The conjugate of every number held is bounded, so the two
/// coordinates do not cancel in their leading bits.
pub struct GoldenSquare;

impl Numeration for GoldenSquare {
    const RANK: usize = 2;
    const THETA: Complex64 = Complex64::new(2.618_033_988_749_895, 0.0);
    const THETA_SQUARED: Word = [-1, 3];
    const BASE: Word = [0, 1];
    const DIGITS: &[Word] = &[[-1, 0], [0, 0], [1, 0]];
    const BLOCK: usize = 40;
    const DELAY: usize = 2;
    const HEAD: f64 = 7.0;

    /// (a, b) ← (−b, a + 3b).
    #[inline(always)]
    fn mul_base([a, b]: &mut [Integer; 2], _: &mut Integer) {
        *a += &*b * 3u32;
        b.neg_assign();
        swap(a, b);
    }

    #[inline(always)]
    fn select(w: Complex64) -> u8 {
        nearest_integer(w.re, 1)
    }
}

/// θ = β = 2i, and ν = 1/6.
pub struct Knuth;

impl Numeration for Knuth {
    const RANK: usize = 2;
    const THETA: Complex64 = Complex64::new(0.0, 2.0);
    const THETA_SQUARED: Word = [-4, 0];
    const BASE: Word = [0, 1];
    const DIGITS: &[Word] = &[[-2, 0], [-1, 0], [0, 0], [1, 0], [2, 0]];
    const BLOCK: usize = 56;
    const DELAY: usize = 6;
    const HEAD: f64 = 16.0;

    /// (a, b) ← (−4b, a).
    #[inline(always)]
    fn mul_base([a, b]: &mut [Integer; 2], _: &mut Integer) {
        *b <<= 2u32;
        b.neg_assign();
        swap(a, b);
    }

    #[inline(always)]
    fn select(w: Complex64) -> u8 {
        nearest_integer(w.re, 2)
    }
}

/// θ = ω and β = −1+ω, and ν = √3/6.
pub struct Eisenstein;

impl Numeration for Eisenstein {
    const RANK: usize = 2;
    const THETA: Complex64 = Complex64::new(-0.5, HALF_SQRT_3);
    const THETA_SQUARED: Word = [-1, -1];
    const BASE: Word = [-1, 1];
    const DIGITS: &[Word] = &[[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [-1, -1], [1, 1]];
    const BLOCK: usize = 72;
    const DELAY: usize = 6;
    const HEAD: f64 = 7.0;

    /// (a, b) ← (−a − b, a − 2b).
    #[inline(always)]
    fn mul_base([a, b]: &mut [Integer; 2], scratch: &mut Integer) {
        scratch.assign(&*a + &*b);
        scratch.neg_assign();
        *a -= &*b * 2u32;
        swap(a, b);
        swap(a, scratch);
    }

    #[inline(always)]
    fn select(w: Complex64) -> u8 {
        let (along, across) = (-0.5 * w.re, HALF_SQRT_3 * w.im);
        nearest_unit([w.re, along + across, along - across])
    }
}

/// θ = i and β = −1+i, and ν = (√2 − 1)/2. A remainder leaves the unit square only at a corner,
/// by at most ν/√2 each way, and the next one is inside again.
pub struct Penney;

impl Numeration for Penney {
    const RANK: usize = 2;
    const THETA: Complex64 = Complex64::I;
    const THETA_SQUARED: Word = [-1, 0];
    const BASE: Word = [-1, 1];
    const DIGITS: &[Word] = &[[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]];
    const BLOCK: usize = 112;
    const DELAY: usize = 10;
    const HEAD: f64 = 10.0;

    /// (a, b) ← (−a − b, a − b).
    #[inline(always)]
    fn mul_base([a, b]: &mut [Integer; 2], scratch: &mut Integer) {
        scratch.assign(&*a + &*b);
        scratch.neg_assign();
        *a -= &*b;
        swap(a, b);
        swap(a, scratch);
    }

    #[inline(always)]
    fn select(w: Complex64) -> u8 {
        nearest_unit([w.re, w.im])
    }
}
