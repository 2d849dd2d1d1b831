//! The irreducible factors of degree at most `MAX_DEGREE` of a monic integer polynomial.
//!
//! This is Zassenhaus's method: factor modulo a prime, lift, and try products in order of degree.
//! The number of products can be exponential, so each is first screened with one addition of
//! words, and all are charged to the budget.

use dashu_int::ops::RemEuclid;

use crate::budget::Budget;
use crate::modular::{Prime, primes};
use crate::polynomial::{self, div_rem, height, length, mul};
use crate::{Error, IBig, MAX_DEGREE};

/// The screen sums the powers of a factor's roots, up to this exponent.
const SCREEN_POWERS: usize = 4;
/// For a true factor, the screen is within this of 0, modulo 2⁶⁴.
const SCREEN_TOLERANCE: u64 = 1 << 10;

/// The primes, among the first `count`, modulo which the monic `p` is squarefree.
fn good_primes(p: &[IBig], count: usize) -> impl Iterator<Item = Prime> {
    primes()
        .take(count)
        .filter(|prime| prime.is_squarefree(&prime.reduce(p)))
}

/// True only if the monic `p` is squarefree, and nearly always then.
pub(crate) fn is_surely_squarefree(
    p: &[IBig],
    tries: usize,
    budget: &mut Budget,
) -> Result<bool, Error> {
    budget.products(tries * p.len(), height(p), 256)?;
    budget.spend((8 * tries * p.len() * p.len()) as u64)?;
    Ok(good_primes(p, tries).next().is_some())
}

/// Polynomials whose product is `p`, which passed `is_surely_squarefree`. Those of degree at most
/// `MAX_DEGREE` are irreducible; at most one is larger, and it has no factor that small.
pub(crate) fn factor(p: &[IBig], budget: &mut Budget) -> Result<Vec<Vec<IBig>>, Error> {
    let n = p.len() - 1;
    let mut best: Option<(usize, Prime, _)> = None;
    for prime in good_primes(p, usize::MAX).take(1 + n.min(24) / 4) {
        budget.spend((40 * n * n * n.min(MAX_DEGREE)) as u64)?;
        let products = prime.factors_by_degree(&prime.reduce(p));
        let count = products
            .iter()
            .map(|(degree, q)| (q.len() - 1) / degree)
            .sum();
        if best.as_ref().is_none_or(|best| count < best.0) {
            best = Some((count, prime, products));
        }
    }
    let (_, prime, products) = best.ok_or(Error::TooLarge)?;
    if products.iter().all(|(degree, _)| *degree == n) {
        return Ok(vec![p.to_vec()]);
    }

    // The modulus exceeds twice any coefficient of a small factor, and 2⁶⁴ times its screen.
    let root_bits = polynomial::root_bits(p);
    let coefficient_bits = (n.min(MAX_DEGREE) * (root_bits + 1)).min(height(p) + MAX_DEGREE + 8);
    let bits = (coefficient_bits + 2).max(SCREEN_POWERS * root_bits + 80);
    budget.products(n * n, bits, bits)?;
    let exponent = bits.div_ceil(prime.0.ilog2() as usize);
    let modulus = IBig::from(prime.0).pow(exponent);
    let mut pieces = Vec::new();
    for (degree, product) in products {
        budget.spend((200 * degree * product.len() * product.len()) as u64)?;
        for residues in prime.split(product, degree) {
            let lifted = lift(p, &residues, prime, exponent, budget)?;
            pieces.push(Piece::new(lifted, &modulus));
        }
    }

    let mut search = Search {
        rest: p.to_vec(),
        pieces,
        modulus,
        chosen: Vec::new(),
        budget,
    };
    let mut factors = Vec::new();
    for degree in 1..=MAX_DEGREE {
        while 2 * degree < search.rest.len()
            && let Some(factor) = search.extract(0, degree, 0)?
        {
            factors.push(factor);
        }
    }
    factors.push(search.rest);
    Ok(factors)
}

/// The residues of least magnitude.
fn balanced(p: Vec<IBig>, modulus: &IBig) -> Vec<IBig> {
    let half = modulus >> 1;
    p.into_iter()
        .map(|c| (c + &half).rem_euclid(modulus) - &half)
        .collect()
}

/// The monic factor of `p` modulo prime^`exponent` that reduces to `residues` (Hensel's lemma).
fn lift(
    p: &[IBig],
    residues: &[u64],
    prime: Prime,
    exponent: usize,
    budget: &mut Budget,
) -> Result<Vec<IBig>, Error> {
    let integers = |p: &[u64]| p.iter().map(|&c| IBig::from(c)).collect::<Vec<_>>();
    let mut factor = integers(residues);
    // The inverse of the cofactor, modulo the factor.
    let mut inverse = Vec::new();
    for halvings in (0..exponent.next_power_of_two().ilog2()).rev() {
        let modulus = IBig::from(prime.0).pow(exponent.div_ceil(1 << halvings));
        let bits = length(&modulus);
        budget.products(
            (2 * p.len() + 6 * factor.len()) * (factor.len() + 3),
            bits,
            bits,
        )?;
        let reduce = |q| balanced(div_rem(q, &factor, Some(&modulus)).1, &modulus);
        let (cofactor, error) = div_rem(p.to_vec(), &factor, Some(&modulus));
        let cofactor = reduce(cofactor);
        if inverse.is_empty() {
            inverse = integers(&prime.inverse(&prime.reduce(&cofactor), residues));
        } else {
            let mut excess = reduce(mul(&inverse, &cofactor));
            excess[0] -= 2;
            inverse = reduce(mul(&inverse, &excess))
                .into_iter()
                .map(|c| -c)
                .collect();
        }
        let correction = reduce(mul(&inverse, &balanced(error, &modulus)));
        factor
            .iter_mut()
            .zip(correction)
            .for_each(|(c, step)| *c += step);
    }
    Ok(factor)
}

/// A lifted factor.
struct Piece {
    polynomial: Vec<IBig>,
    /// A sum of powers of the roots, as a fraction of the modulus in 64 bits. It adds over
    /// products, and is all but 0 for a factor over Z.
    screen: u64,
}

impl Piece {
    fn new(polynomial: Vec<IBig>, modulus: &IBig) -> Self {
        let sums = polynomial::power_sums(&polynomial, SCREEN_POWERS + 1);
        let sum = sums
            .into_iter()
            .fold(IBig::ZERO, |total, sum| total * 3 + sum);
        let fraction = (IBig::from(sum.rem_euclid(modulus)) << 64) / modulus;
        Self {
            polynomial,
            screen: u64::try_from(fraction).expect("the fraction is below 1"),
        }
    }
}

struct Search<'a> {
    /// What is left to factor.
    rest: Vec<IBig>,
    /// Its small factors modulo `modulus`, in order of degree.
    pieces: Vec<Piece>,
    modulus: IBig,
    chosen: Vec<usize>,
    budget: &'a mut Budget,
}

impl Search<'_> {
    /// Removes a factor made of the chosen pieces and of later ones whose degrees sum to `missing`.
    fn extract(
        &mut self,
        from: usize,
        missing: usize,
        screen: u64,
    ) -> Result<Option<Vec<IBig>>, Error> {
        if missing == 0 {
            let passes = screen.wrapping_add(SCREEN_TOLERANCE) <= 2 * SCREEN_TOLERANCE;
            return if passes { self.divide() } else { Ok(None) };
        }
        for k in from..self.pieces.len() {
            let piece = &self.pieces[k];
            let Some(missing) = missing.checked_sub(piece.polynomial.len() - 1) else {
                break;
            };
            self.budget.spend(12)?;
            self.chosen.push(k);
            let found = self.extract(k + 1, missing, screen.wrapping_add(piece.screen))?;
            self.chosen.pop();
            if found.is_some() {
                self.pieces.remove(k);
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn divide(&mut self) -> Result<Option<Vec<IBig>>, Error> {
        let bits = length(&self.modulus);
        let mut product = vec![IBig::ONE];
        for &k in &self.chosen {
            let piece = &self.pieces[k].polynomial;
            self.budget
                .products(product.len() * (piece.len() + 3), bits, bits)?;
            product = balanced(mul(&product, piece), &self.modulus);
        }
        let constant = &self.rest[0];
        if !constant.is_zero() && (product[0].is_zero() || !(constant % &product[0]).is_zero()) {
            return Ok(None);
        }
        let growth = self.rest.len() * polynomial::root_bits(&product);
        self.budget.products(
            self.rest.len() * product.len(),
            height(&self.rest) + growth,
            height(&product),
        )?;
        let (quotient, remainder) = div_rem(self.rest.clone(), &product, None);
        if !remainder.iter().all(IBig::is_zero) {
            return Ok(None);
        }
        self.rest = quotient;
        Ok(Some(product))
    }
}
