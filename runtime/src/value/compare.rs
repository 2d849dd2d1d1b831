//! Exact comparison of digit strings, and a hash that agrees with it.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use dashu_int::IBig;
use dashu_int::ops::{ExtendedGcd, Gcd, RemEuclid};

use super::{Arithmetic, Float, Word, is_negative, log2};
use crate::big::{Fraction, Vector};

/// The precision of the first look at two numbers.
const GLANCE_BITS: usize = 64;
/// Hashes are residues modulo the first number from this on that is prime to every denominator.
const HASH_MODULUS: u64 = (1 << 61) - 1;

/// How two numbers differ.
enum Difference {
    None,
    /// With the sign of the difference, where that is real.
    Some(Ordering),
}

fn sign(value: &Vector) -> Ordering {
    match is_negative(&value.0[0]) {
        true => Ordering::Less,
        false => Ordering::Greater,
    }
}

impl Arithmetic<'_> {
    pub fn is_zero(self, word: &Word) -> bool {
        self.approximate(word, 0).is_none()
    }

    pub fn are_equal(self, a: &Word, b: &Word) -> bool {
        matches!(self.difference(a, b), Difference::None)
    }

    /// The system must be real.
    pub fn order(self, a: &Word, b: &Word) -> Ordering {
        match self.difference(a, b) {
            Difference::None => Ordering::Equal,
            Difference::Some(sign) => sign,
        }
    }

    /// Exact arithmetic is left for numbers that are close, whose exponents are then close too.
    fn difference(self, a: &Word, b: &Word) -> Difference {
        let zero = self.plan.zero;
        let (left, right) = (a.significant(zero), b.significant(zero));
        if left == right {
            return Difference::None;
        }
        let glance = |word| self.approximate(word, GLANCE_BITS);
        let (x, y) = match (glance(a), glance(b)) {
            (None, None) => return Difference::None,
            (Some(x), None) => return Difference::Some(sign(&x.mantissa)),
            (None, Some(y)) => return Difference::Some(sign(&y.mantissa).reverse()),
            (Some(x), Some(y)) => (x, y),
        };
        let larger = x.magnitude().max(y.magnitude());
        let head = |mut value: Float| {
            value.exponent -= larger;
            value.fixed(GLANCE_BITS)
        };
        let mut gap = head(x);
        gap -= &head(y);
        if gap.bits() > GLANCE_BITS / 2 {
            return Difference::Some(sign(&gap));
        }
        match self.exact_difference(left, right) {
            None => Difference::None,
            Some((gap, unit)) => {
                Difference::Some(sign(&self.times_base_power(gap, unit, 8).mantissa))
            }
        }
    }

    /// a − b to a few bits, in units of the later of their last digits, and that unit's exponent.
    fn exact_difference(self, a: (&[u8], i128), b: (&[u8], i128)) -> Option<(Float, i128)> {
        let last = |(digits, exponent): (&[u8], i128)| exponent - digits.len() as i128;
        let unit = last(a).min(last(b));
        let [a, b] = [a, b]
            .map(|word| self.shifted(&self.numbers.word(word.0), (last(word) - unit) as usize));
        Some((self.float(&a.minus(b), 8)?, unit))
    }

    /// The order of any two real numbers that start with these digits, if they all have one.
    /// The last digit of each has the weight β^`unit`.
    pub fn order_of_prefixes(self, a: &[u8], b: &[u8], unit: i128) -> Option<Ordering> {
        let gap = self.numbers.word(a).minus(self.numbers.word(b));
        let bits = (24.0 - log2(self.tail_bound())).max(0.0) as usize;
        let mantissa = self.numbers.fixed(&gap, bits);
        let tails = 2.0 * self.tail_bound() * (1u64 << bits) as f64 + 4.0;
        (mantissa.0[0].to_f64().value().abs() > tails).then(|| {
            let gap = Float {
                mantissa,
                exponent: 0,
            };
            sign(&self.times_base_power(gap, unit & 1, 8).mantissa)
        })
    }

    /// The value's image in Z[θ] modulo an integer, under a ring homomorphism.
    pub fn hash(self, word: &Word, mut state: &mut dyn Hasher) {
        let (numbers, inverse) = (self.numbers, self.inverse());
        let denominators =
            &numbers.base.denominator * &numbers.digit_denominator * &inverse.denominator;
        let mut modulus = IBig::from(HASH_MODULUS);
        while !(&modulus).gcd(&denominators).is_one() {
            modulus += 2;
        }
        let reduce = |vector: Vector| vector.map(|part| part.rem_euclid(&modulus).into());
        let image = |value: &Fraction| {
            let (_, reciprocal, _) = (&value.denominator % &modulus).gcd_ext(&modulus);
            reduce(value.numerator.clone().scaled(&reciprocal))
        };

        let (digits, exponent) = word.significant(self.plan.zero);
        let unit = exponent - digits.len() as i128;
        let mut power = image(if unit < 0 { &inverse } else { &numbers.base });
        let (mut residue, mut places) = (image(&numbers.word(digits)), unit.unsigned_abs());
        while places > 0 {
            if places & 1 == 1 {
                residue = reduce(numbers.exact.mul(&residue, &power));
            }
            (power, places) = (reduce(numbers.exact.mul(&power, &power)), places >> 1);
        }
        residue.0.hash(&mut state);
    }
}
