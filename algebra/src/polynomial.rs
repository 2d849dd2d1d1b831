//! Integer polynomials, as slices of coefficients with the constant term first.
//!
//! All is exact, with schoolbook arithmetic: a quadratic number of integer products. Power sums of
//! roots stand in for resultants and determinants, since Newton's identities convert between them
//! and coefficients at that same cost.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

use crate::{IBig, RBig, UBig};

/// The result of dividing one polynomial by another, with coefficients of type `C`.
pub(crate) struct Division<C> {
    pub quotient: Vec<C>,
    pub remainder: Vec<C>,
}

/// The bits in the magnitude of `n`.
pub(crate) fn bit_length(n: &IBig) -> usize {
    n.unsigned_abs().bit_len()
}

/// The bits in the longest coefficient.
pub(crate) fn height_bits(p: &[IBig]) -> usize {
    p.iter().map(bit_length).max().unwrap_or(0)
}

pub(crate) fn mul(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    let mut product = vec![IBig::ZERO; (a.len() + b.len()).saturating_sub(1)];
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
        for (j, y) in b.iter().enumerate().filter(|(_, y)| !y.is_zero()) {
            product[i + j] += x * y;
        }
    }
    product
}

/// The quotient by a monic divisor, and the remainder padded to the divisor's degree.
/// With a modulus, both are right only modulo it.
pub(crate) fn div_rem(mut p: Vec<IBig>, monic: &[IBig], modulus: Option<&IBig>) -> Division<IBig> {
    let degree = monic.len() - 1;
    p.resize(p.len().max(degree), IBig::ZERO);
    for top in (degree..p.len()).rev() {
        let (low, high) = p.split_at_mut(top);
        if let Some(modulus) = modulus {
            high[0] %= modulus;
        }
        if !high[0].is_zero() {
            for (target, c) in low[top - degree..].iter_mut().zip(monic) {
                *target -= &high[0] * c;
            }
        }
    }
    Division {
        quotient: p.split_off(degree),
        remainder: p,
    }
}

pub(crate) fn derivative(p: &[IBig]) -> Vec<IBig> {
    p.iter().enumerate().skip(1).map(|(k, c)| c * k).collect()
}

/// Every root of the monic `p` has modulus below 2 to this power. By Fujiwara's bound, the
/// roots of xⁿ + c₁xⁿ⁻¹ + … + cₙ are at most 2·max |cₖ|^(1/k).
pub(crate) fn root_bits(p: &[IBig]) -> usize {
    let terms = p.iter().rev().enumerate().skip(1);
    1 + terms
        .map(|(k, c)| bit_length(c).div_ceil(k))
        .max()
        .unwrap_or(0)
}

/// The sums of the 0th, 1st, … powers of the roots of a monic polynomial (Newton's identities).
pub(crate) fn power_sums(monic: &[IBig], count: usize) -> Vec<IBig> {
    let degree = monic.len() - 1;
    let mut sums = vec![IBig::from(degree)];
    for k in 1..count {
        let term = |j: usize| {
            &monic[degree - j]
                * if j == k {
                    IBig::from(k)
                } else {
                    sums[k - j].clone()
                }
        };
        let sum: IBig = (1..=k.min(degree)).map(term).sum();
        sums.push(-sum);
    }
    sums
}

/// The monic polynomial of degree `sums.len() - 1` with these power sums, if it is integral.
pub(crate) fn from_power_sums(sums: &[IBig]) -> Option<Vec<IBig>> {
    let mut descending = vec![IBig::ONE];
    for k in 1..sums.len() {
        let sum: IBig = (0..k).map(|j| &descending[j] * &sums[k - j]).sum();
        if !(&sum % IBig::from(k)).is_zero() {
            return None;
        }
        descending.push(-sum / k);
    }
    descending.reverse();
    Some(descending)
}

/// Σ wᵢ·p(x)/(x − γᵢ) over the roots γᵢ of `p`, given the moments Σ wᵢ·γᵢᵏ for k below its degree.
/// Its value at γᵢ is wᵢ·p′(γᵢ).
pub(crate) fn interpolate(p: &[IBig], moments: &[IBig]) -> Vec<IBig> {
    let coefficient = |k: usize| p[k..].iter().zip(moments).map(|(c, m)| c * m).sum();
    (1..p.len()).map(coefficient).collect()
}

/// The primitive polynomial whose roots are those of the monic `p`, divided by `divisor`.
pub(crate) fn with_roots_divided(p: &[IBig], divisor: &UBig) -> Vec<IBig> {
    let scaled: Vec<IBig> = p
        .iter()
        .enumerate()
        .map(|(k, c)| c * divisor.pow(k))
        .collect();
    let content = (scaled.iter().filter(|c| !c.is_zero()))
        .fold(UBig::ZERO, |content, c| content.gcd(c.unsigned_abs()));
    scaled.into_iter().map(|c| c / &content).collect()
}

/// Primes below this are found by trial division.
const SMALL_PRIME_BOUND: usize = 1 << 10;

/// A small s such that sᵏ is a multiple of the kth denominator, counting from 1. It is the least
/// if no square of a large prime divides a denominator.
pub(crate) fn integral_scale(denominators: &[UBig]) -> UBig {
    let mut rests = denominators.to_vec();
    let mut scale = UBig::ONE;
    for prime in 2..SMALL_PRIME_BOUND {
        if rests.iter().all(UBig::is_one) {
            return scale;
        }
        let prime = UBig::from(prime);
        let mut exponent = 0;
        for (k, rest) in rests.iter_mut().enumerate() {
            if (&*rest % &prime).is_zero() {
                exponent = exponent.max(rest.remove(&prime).unwrap_or(0).div_ceil(k + 1));
            }
        }
        scale *= prime.pow(exponent);
    }
    // What is left has only large primes. Each part that sᵏ still lacks joins s, or its kth root does.
    let mut large = UBig::ONE;
    for (k, rest) in (1..).zip(rests) {
        let (_, missing) = RBig::from_parts(large.pow(k).into(), rest).into_parts();
        let root = missing.nth_root(k);
        large *= if root.pow(k) == missing {
            root
        } else {
            missing
        };
    }
    scale * large
}
