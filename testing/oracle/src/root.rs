//! One simple root θ of a monic integer polynomial f, enclosed to any precision.
//!
//! Newton's method finds a point z; the proof comes afterwards. Some root lies within
//! d·|f(z)/f′(z)| of z, where d is the degree. And where f′ maps a disc into a disc without 0, f is
//! injective on it. So the first disc isolates θ, and each later one is shown to lie inside it.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_complex::Complex64;

use crate::ball::Ball;
use crate::limits::{FIRST_PRECISION, LEVELS, NEWTON_STEPS, THETA_TOLERANCE};

#[derive(Debug)]
pub struct Root {
    polynomial: Vec<BigInt>,
    derivative: Vec<BigInt>,
    /// θ is the only root within 2^`isolation` of `anchor`.
    anchor: Ball,
    isolation: i64,
    levels: [OnceLock<Ball>; LEVELS],
}

pub fn precision(level: usize) -> i64 {
    FIRST_PRECISION << level
}

impl Root {
    pub fn new(polynomial: &[BigInt], near: Complex64) -> Result<Self, String> {
        let failure = || format!("the polynomial has no simple root near {near}");
        if !near.is_finite() {
            return Err(failure());
        }
        let mut root = Self {
            polynomial: polynomial.to_vec(),
            derivative: polynomial
                .iter()
                .enumerate()
                .skip(1)
                .map(|(k, c)| c * k)
                .collect(),
            anchor: Ball::default(),
            isolation: 0,
            levels: std::array::from_fn(|_| OnceLock::new()),
        };
        root.isolation = -FIRST_PRECISION - root.guard_bits();
        root.anchor = root
            .newton(Ball::point(near), 8 - root.isolation)
            .ok_or_else(failure)?;
        let disc = root.anchor.with_radius(root.isolation);
        let slopes = disc.polynomial(&root.derivative, -4 * root.isolation);
        let found = root.anchor.to_complex();
        let tolerance = THETA_TOLERANCE * (1.0 + found.norm_sqr().sqrt());
        if slopes.log_lower().is_none() || (found - near).norm_sqr().sqrt() > tolerance {
            return Err(failure());
        }
        Ok(root)
    }

    /// Every root has a modulus below 2 to this power (Fujiwara's bound).
    pub fn log_bound(&self) -> i64 {
        let from_the_top = self.polynomial.iter().rev().zip(0u64..).skip(1);
        from_the_top
            .map(|(c, k)| c.bits().div_ceil(k))
            .max()
            .unwrap_or(0) as i64
            + 1
    }

    /// True only if θ is real: a root alone in a disc with a real centre is its own conjugate.
    pub fn is_known_real(&self) -> bool {
        self.anchor.has_real_centre()
    }

    fn guard_bits(&self) -> i64 {
        64 + self.log_bound() * self.polynomial.len() as i64
    }

    /// A point within 2^−`bits` of some root.
    fn newton(&self, mut z: Ball, bits: i64) -> Option<Ball> {
        let log_degree = i64::from(self.polynomial.len().ilog2()) + 1;
        for step in 0..NEWTON_STEPS {
            let working = bits + (2 + step) * self.guard_bits();
            let value = z.polynomial(&self.polynomial, working);
            let slope = z.polynomial(&self.derivative, working);
            if value.log_upper() + log_degree - slope.log_lower()? <= -bits {
                return Some(z);
            }
            z = z
                .sub(&value.rough_quotient(&slope, working), working)
                .centre();
        }
        None
    }

    /// θ, to within 2^−precision(`level`).
    pub fn enclosure(&self, level: usize) -> &Ball {
        self.levels[level].get_or_init(|| {
            let bits = precision(level).max(8 - self.isolation);
            let start = level
                .checked_sub(1)
                .map_or(&self.anchor, |below| self.enclosure(below));
            let z = self
                .newton(start.clone().centre(), bits)
                .expect("Newton's method converges");
            let disc = z.with_radius(-bits);
            let offset = disc.sub(&self.anchor, bits + self.guard_bits());
            assert!(
                offset.log_upper() <= self.isolation,
                "Newton's method left the root"
            );
            disc
        })
    }
}
