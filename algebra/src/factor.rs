//! The irreducible factors of degree at most `MAX_DEGREE` of a monic integer polynomial.
//!
//! This is Zassenhaus's method: factor modulo a prime, lift the factors to a power of the prime that
//! is large enough to show integer coefficients, and try their products in order of degree. Each
//! factor returned has been proved by an exact division.
//!
//! The number of products can be exponential, so all are charged to the budget, and each is first
//! tested by a *checksum* that costs one addition. The checksum is a sum of powers of the roots, as
//! a fraction of the modulus. It adds over products, and is all but 0 for a factor over Z, whose
//! power sums are small integers.

use dashu_int::ops::RemEuclid;

use crate::budget::Budget;
use crate::modular::{EqualDegree, Prime, primes};
use crate::polynomial::{self, Division, bit_length, div_rem, height_bits, mul};
use crate::{Error, IBig, MAX_DEGREE};

/// The checksum adds the power sums s₀ to s₄ of a factor's roots.
const CHECKSUM_POWERS: usize = 4;
/// It weights each by this much more than the next, so that they seldom cancel by symmetry.
const CHECKSUM_RADIX: u8 = 3;
/// The modulus has this many bits more than the 4th power of any root. A true factor has at most
/// 2⁴ roots and the weights sum to less than 2⁷, so its sum is below 2^-64 of the modulus.
const CHECKSUM_BITS: usize = u64::BITS as usize + 16;
/// A true factor's checksum is within this of 0, modulo 2⁶⁴. It is below 1 before rounding, and
/// each of at most `MAX_DEGREE` lifted factors is rounded by less than 1.
const CHECKSUM_TOLERANCE: u64 = 1 << 10;
/// A polynomial of degree below 2¹⁶ has a Euclidean length below 2^this times its largest coefficient.
const LENGTH_BITS: usize = 8;
/// The modulus has this many bits more than a coefficient, whose sign a balanced residue then shows.
const SIGN_BITS: usize = 2;
/// One more prime is tried for every so many degrees, in search of few factors.
const DEGREES_PER_PRIME: usize = 4;
/// The most primes that are tried.
const MAX_PRIMES: usize = 7;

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
    budget.products(tries * p.len(), height_bits(p), 256)?;
    budget.spend((8 * tries * p.len() * p.len()) as u64)?;
    Ok(good_primes(p, tries).next().is_some())
}

/// Polynomials whose product is `p`, which passed `is_surely_squarefree`. Those of degree at most
/// `MAX_DEGREE` are irreducible; at most one is larger, and it has no factor that small.
pub(crate) fn factor(p: &[IBig], budget: &mut Budget) -> Result<Vec<Vec<IBig>>, Error> {
    let n = p.len() - 1;
    let (prime, products) = fewest_factors(p, budget)?;
    if products.iter().all(|product| product.degree == n) {
        return Ok(vec![p.to_vec()]);
    }

    let bits = modulus_bits(p);
    budget.products(n * n, bits, bits)?;
    let exponent = bits.div_ceil(prime.0.ilog2() as usize);
    let modulus = IBig::from(prime.0).pow(exponent);
    let mut lifted = Vec::new();
    for product in products {
        let terms = product.product.len();
        budget.spend((200 * product.degree * terms * terms) as u64)?;
        for residues in prime.split(product) {
            let polynomial = lift(p, &residues, prime, exponent, budget)?;
            lifted.push(LiftedFactor::new(polynomial, &modulus));
        }
    }

    let mut search = Recombination {
        rest: p.to_vec(),
        lifted,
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

/// Of the first few primes that keep `p` squarefree, the one modulo which it has the fewest small
/// factors, and those factors.
fn fewest_factors(p: &[IBig], budget: &mut Budget) -> Result<(Prime, Vec<EqualDegree>), Error> {
    let n = p.len() - 1;
    let mut tried = Vec::new();
    for prime in good_primes(p, usize::MAX).take(MAX_PRIMES.min(1 + n / DEGREES_PER_PRIME)) {
        budget.spend((40 * n * n * n.min(MAX_DEGREE)) as u64)?;
        tried.push((prime, prime.factors_by_degree(&prime.reduce(p))));
    }
    let count = |products: &[EqualDegree]| products.iter().map(EqualDegree::count).sum::<usize>();
    let fewest = tried
        .into_iter()
        .min_by_key(|(_, products)| count(products));
    fewest.ok_or(Error::TooLarge)
}

/// The bits of a modulus that shows the coefficients and the checksum of any small factor of `p`.
///
/// A coefficient of a factor of degree d is a sum of at most 2^d products of at most d roots. By
/// Mignotte's bound it is also at most 2^d times the Euclidean length of `p`.
fn modulus_bits(p: &[IBig]) -> usize {
    let root_bits = polynomial::root_bits(p);
    let by_roots = (p.len() - 1).min(MAX_DEGREE) * (root_bits + 1);
    let by_length = MAX_DEGREE + height_bits(p) + LENGTH_BITS;
    (by_roots.min(by_length) + SIGN_BITS).max(CHECKSUM_POWERS * root_bits + CHECKSUM_BITS)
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
        let bits = bit_length(&modulus);
        budget.products(
            (2 * p.len() + 6 * factor.len()) * (factor.len() + 3),
            bits,
            bits,
        )?;
        let reduce = |q| balanced(div_rem(q, &factor, Some(&modulus)).remainder, &modulus);
        let Division {
            quotient: cofactor,
            remainder: error,
        } = div_rem(p.to_vec(), &factor, Some(&modulus));
        let cofactor = reduce(cofactor);
        if inverse.is_empty() {
            inverse = integers(&prime.inverse(&prime.reduce(&cofactor), residues));
        } else {
            // Newton's step, inverse·(2 − inverse·cofactor), doubles the precision.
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

/// A factor modulo the power of the prime.
struct LiftedFactor {
    polynomial: Vec<IBig>,
    /// In units of 2^-64.
    checksum: u64,
}

impl LiftedFactor {
    fn new(polynomial: Vec<IBig>, modulus: &IBig) -> Self {
        let sums = polynomial::power_sums(&polynomial, CHECKSUM_POWERS + 1);
        let sum = sums
            .into_iter()
            .fold(IBig::ZERO, |total, sum| total * CHECKSUM_RADIX + sum);
        let fraction = (IBig::from(sum.rem_euclid(modulus)) << u64::BITS as usize) / modulus;
        Self {
            polynomial,
            checksum: u64::try_from(fraction).expect("the fraction is below 1"),
        }
    }
}

/// The search for products of lifted factors that are factors over Z.
struct Recombination<'a> {
    /// What is left to factor.
    rest: Vec<IBig>,
    /// Its small factors modulo `modulus`, in order of degree.
    lifted: Vec<LiftedFactor>,
    modulus: IBig,
    /// The indices of those in the product being tried.
    chosen: Vec<usize>,
    budget: &'a mut Budget,
}

impl Recombination<'_> {
    /// Removes a factor made of the chosen ones and of later ones whose degrees sum to `missing`.
    /// `checksum` is that of the chosen ones.
    fn extract(
        &mut self,
        from: usize,
        missing: usize,
        checksum: u64,
    ) -> Result<Option<Vec<IBig>>, Error> {
        if missing == 0 {
            let passes = checksum.wrapping_add(CHECKSUM_TOLERANCE) <= 2 * CHECKSUM_TOLERANCE;
            return if passes { self.divide() } else { Ok(None) };
        }
        for k in from..self.lifted.len() {
            let next = &self.lifted[k];
            let Some(missing) = missing.checked_sub(next.polynomial.len() - 1) else {
                break;
            };
            self.budget.spend(12)?;
            self.chosen.push(k);
            let found = self.extract(k + 1, missing, checksum.wrapping_add(next.checksum))?;
            self.chosen.pop();
            if found.is_some() {
                self.lifted.remove(k);
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Divides by the product of the chosen ones, if it is a factor over Z.
    fn divide(&mut self) -> Result<Option<Vec<IBig>>, Error> {
        let bits = bit_length(&self.modulus);
        let mut product = vec![IBig::ONE];
        for &k in &self.chosen {
            let next = &self.lifted[k].polynomial;
            self.budget
                .products(product.len() * (next.len() + 3), bits, bits)?;
            product = balanced(mul(&product, next), &self.modulus);
        }
        let constant = &self.rest[0];
        if !constant.is_zero() && (product[0].is_zero() || !(constant % &product[0]).is_zero()) {
            return Ok(None);
        }
        let growth = self.rest.len() * polynomial::root_bits(&product);
        self.budget.products(
            self.rest.len() * product.len(),
            height_bits(&self.rest) + growth,
            height_bits(&product),
        )?;
        let Division {
            quotient,
            remainder,
        } = div_rem(self.rest.clone(), &product, None);
        if !remainder.iter().all(IBig::is_zero) {
            return Ok(None);
        }
        self.rest = quotient;
        Ok(Some(product))
    }
}
