//! Polynomials modulo an odd prime below 2¹⁶, constant term first and with no zero at the end.
//!
//! Three residues multiply within 48 bits, so sums of products are reduced only once, at the end.
//! Factoring is by Cantor and Zassenhaus: first apart by degree, then within one degree by random
//! residues from a fixed seed. In degree n it costs O(n² log p) for each degree tried.

use dashu_int::ops::RemEuclid;

use crate::polynomial::Division;
use crate::{IBig, MAX_DEGREE};

/// The bits of a prime, at most.
const PRIME_BITS: u32 = 16;
/// The first prime past 2¹⁰. It exceeds every degree that occurs, so no derivative vanishes.
const FIRST_PRIME: u64 = 1031;
/// The multiplier of the linear congruential generator that draws residues.
const RANDOM_MULTIPLIER: u64 = 0x5851_f42d_4c95_7f2d;

/// A polynomial's coefficients, each below the prime.
pub(crate) type Residues = Vec<u64>;

/// The product of all the irreducible factors of one degree.
pub(crate) struct EqualDegree {
    /// The degree of each factor.
    pub degree: usize,
    pub product: Residues,
}

impl EqualDegree {
    /// The number of factors.
    pub(crate) fn count(&self) -> usize {
        (self.product.len() - 1) / self.degree
    }
}

/// The modulus.
#[derive(Clone, Copy)]
pub(crate) struct Prime(pub u64);

/// The primes to try, in order.
pub(crate) fn primes() -> impl Iterator<Item = Prime> {
    let is_prime = |n: &u64| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
    (FIRST_PRIME..1 << PRIME_BITS).filter(is_prime).map(Prime)
}

fn trimmed(mut p: Residues) -> Residues {
    while p.last() == Some(&0) {
        p.pop();
    }
    p
}

impl Prime {
    pub(crate) fn reduce(self, p: &[IBig]) -> Residues {
        let modulus = IBig::from(self.0);
        let residue = |c: &IBig| u64::try_from(c.rem_euclid(&modulus)).expect("a residue is small");
        trimmed(p.iter().map(residue).collect())
    }

    /// a^(p − 2), which is 1/a by Fermat's little theorem.
    fn reciprocal(self, a: u64) -> u64 {
        (0..PRIME_BITS).rev().fold(1, |power, bit| {
            power * power * if (self.0 - 2) >> bit & 1 == 1 { a } else { 1 } % self.0
        })
    }

    fn sub(self, a: &[u64], b: &[u64]) -> Residues {
        let at = |p: &[u64], k: usize| p.get(k).copied().unwrap_or(0);
        let difference = |k| (at(a, k) + self.0 - at(b, k)) % self.0;
        trimmed((0..a.len().max(b.len())).map(difference).collect())
    }

    fn mul(self, a: &[u64], b: &[u64]) -> Residues {
        let mut product = vec![0; a.len() + b.len()];
        for (i, x) in a.iter().enumerate() {
            product[i..]
                .iter_mut()
                .zip(b)
                .for_each(|(sum, y)| *sum += x * y);
        }
        trimmed(product.into_iter().map(|c| c % self.0).collect())
    }

    fn div_rem(self, a: &[u64], b: &[u64]) -> Division<u64> {
        let degree = b.len() - 1;
        let reciprocal = self.reciprocal(b[degree]);
        let mut rest = a.to_vec();
        let mut quotient = vec![0; a.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            quotient[k] = rest[k + degree] % self.0 * reciprocal % self.0;
            let negated = self.0 - quotient[k];
            rest[k..]
                .iter_mut()
                .zip(b)
                .for_each(|(sum, c)| *sum += negated * c);
        }
        Division {
            quotient,
            remainder: trimmed(rest.into_iter().map(|c| c % self.0).collect()),
        }
    }

    /// The monic greatest common divisor of polynomials that are not both zero.
    fn gcd(self, a: &[u64], b: &[u64]) -> Residues {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while !b.is_empty() {
            let rest = self.div_rem(&a, &b).remainder;
            (a, b) = (b, rest);
        }
        self.mul(&a, &[self.reciprocal(a[a.len() - 1])])
    }

    /// The inverse of `a` modulo a polynomial coprime to it.
    pub(crate) fn inverse(self, a: &[u64], modulus: &[u64]) -> Residues {
        // Euclid's algorithm. Each remainder is its cofactor times `a`, modulo `modulus`.
        let (mut older, mut newer) = (modulus.to_vec(), a.to_vec());
        let (mut older_cofactor, mut cofactor) = (vec![], vec![1]);
        while newer.len() > 1 {
            let Division {
                quotient,
                remainder,
            } = self.div_rem(&older, &newer);
            let next = self.sub(&older_cofactor, &self.mul(&quotient, &cofactor));
            (older, newer) = (newer, remainder);
            (older_cofactor, cofactor) = (cofactor, next);
        }
        self.mul(&cofactor, &[self.reciprocal(newer[0])])
    }

    fn mul_modulo(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Residues {
        self.div_rem(&self.mul(a, b), modulus).remainder
    }

    fn pow(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Residues {
        (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
            let square = self.mul_modulo(&power, &power, modulus);
            if exponent >> bit & 1 == 1 {
                self.mul_modulo(&square, base, modulus)
            } else {
                square
            }
        })
    }

    pub(crate) fn is_squarefree(self, p: &[u64]) -> bool {
        let slope = (0..).zip(p).skip(1).map(|(k, c)| k * c % self.0);
        self.gcd(p, &trimmed(slope.collect())).len() == 1
    }

    /// For each degree up to `MAX_DEGREE` that occurs, the product of the irreducible factors of
    /// that degree. `p` is monic and squarefree.
    pub(crate) fn factors_by_degree(self, p: &[u64]) -> Vec<EqualDegree> {
        let (mut rest, mut frobenius, mut products) = (p.to_vec(), vec![0, 1], Vec::new());
        for degree in 1..=MAX_DEGREE {
            if rest.len() <= 2 * degree {
                break;
            }
            // x^(p^degree) − x is the product of the irreducibles whose degree divides `degree`.
            frobenius = self.pow(&frobenius, self.0, &rest);
            let product = self.gcd(&rest, &self.sub(&frobenius, &[0, 1]));
            if product.len() > 1 {
                rest = self.div_rem(&rest, &product).quotient;
                products.push(EqualDegree { degree, product });
            }
        }
        if (1..=MAX_DEGREE).contains(&(rest.len() - 1)) {
            products.push(EqualDegree {
                degree: rest.len() - 1,
                product: rest,
            });
        }
        products
    }

    /// The factors of a product of distinct irreducible polynomials of one degree.
    pub(crate) fn split(self, EqualDegree { degree, product }: EqualDegree) -> Vec<Residues> {
        let (mut pending, mut factors, mut seed) = (vec![product], Vec::new(), 1_u64);
        while let Some(p) = pending.pop() {
            if p.len() == degree + 1 {
                factors.push(p);
                continue;
            }
            let random = |_| {
                seed = seed.wrapping_mul(RANDOM_MULTIPLIER).wrapping_add(1);
                (seed >> 32) % self.0
            };
            // Modulo each factor, the norm of a random residue is a square half of the time.
            let mut conjugate = trimmed((1..p.len()).map(random).collect());
            let mut norm = conjugate.clone();
            for _ in 1..degree {
                conjugate = self.pow(&conjugate, self.0, &p);
                norm = self.mul_modulo(&norm, &conjugate, &p);
            }
            let part = self.gcd(&p, &self.sub(&self.pow(&norm, self.0 / 2, &p), &[1]));
            let parts = [self.div_rem(&p, &part).quotient, part];
            pending.extend(parts.into_iter().filter(|part| part.len() > 1));
        }
        factors
    }
}
