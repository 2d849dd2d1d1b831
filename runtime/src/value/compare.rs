//! Exact comparison of digit strings, and a hash that agrees with it.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use dashu_int::IBig;
use dashu_int::ops::{ExtendedGcd, Gcd, RemEuclid};

use super::{Arithmetic, Float, SIGN_BITS, Trimmed, Word, is_negative, log2};
use crate::big::{Fraction, Vector};

/// The precision of the first look at two numbers.
const FIRST_LOOK_BITS: usize = 64;
/// The bound on a tail is about 2^this units of the fixed-point gap between two prefixes.
const TAIL_BITS: f64 = 24.0;
/// More than the 4 units by which that gap may be in error, with the roundings of `f64`.
const GAP_ERROR: f64 = 6.0;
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
        let (left, right) = (a.trimmed(zero), b.trimmed(zero));
        if left == right {
            return Difference::None;
        }
        let first_look = |word| self.approximate(word, FIRST_LOOK_BITS);
        let (x, y) = match (first_look(a), first_look(b)) {
            (None, None) => return Difference::None,
            (Some(x), None) => return Difference::Some(sign(&x.mantissa)),
            (None, Some(y)) => return Difference::Some(sign(&y.mantissa).reverse()),
            (Some(x), Some(y)) => (x, y),
        };
        let larger = x.magnitude().max(y.magnitude());
        let head = |mut value: Float| {
            value.exponent -= larger;
            value.fixed(FIRST_LOOK_BITS)
        };
        let mut gap = head(x);
        gap -= &head(y);
        if gap.bits() > FIRST_LOOK_BITS / 2 {
            return Difference::Some(sign(&gap));
        }
        self.exact_difference(left, right)
    }

    /// From a − b as an integer, in units of the later of their last digits.
    fn exact_difference(self, a: Trimmed<'_>, b: Trimmed<'_>) -> Difference {
        let unit = a.last_place().min(b.last_place());
        let gap = match self.algebraic() {
            Some(exact) => {
                let [a, b] = [a, b].map(|word| {
                    let places = (word.last_place() - unit) as usize;
                    exact.shifted(&exact.numbers.word(word.digits), places)
                });
                self.float(&a.minus(b), SIGN_BITS)
            }
            None => self.enclosed_gap(a, b, unit),
        };
        let Some(gap) = gap else {
            return Difference::None;
        };
        Difference::Some(sign(&self.times_base_power(gap, unit, SIGN_BITS).mantissa))
    }

    /// The sign of a − b in units of β^`unit`, for different strings in a transcendental base. Their
    /// values differ too, so some enclosure shows it. Only the digits that matter are read.
    fn enclosed_gap(self, a: Trimmed<'_>, b: Trimmed<'_>, unit: i128) -> Option<Float> {
        let top = a.exponent.max(b.exponent);
        let [a, b] = [a, b].map(|word| {
            let mut aligned = alloc::vec![self.plan.zero; (top - unit) as usize];
            aligned[(top - word.exponent) as usize..][..word.digits.len()]
                .copy_from_slice(word.digits);
            aligned
        });
        let common = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let (a, b) = (&a[common..], &b[common..]);
        let mut lengths = core::iter::successors(Some(FIRST_LOOK_BITS), |length| Some(2 * length))
            .take_while(|&length| length < a.len());
        let by_prefixes = lengths.find_map(|length| {
            self.order_of_prefixes(&a[..length], &b[..length], (a.len() - length) as i128)
        });
        match by_prefixes {
            Some(order) => Some(Float {
                mantissa: self.numbers.plane.integer(IBig::from(order as i8)),
                exponent: 0,
            }),
            None => Float::refine(0, usize::MAX, |bits| self.fixed_gap(a, b, bits)),
        }
    }

    /// a − b as integers at `bits`, within 4 units.
    fn fixed_gap(self, a: &[u8], b: &[u8], bits: usize) -> Vector {
        if let Some(numbers) = self.numbers.algebraic() {
            return numbers.fixed(&numbers.word(a).minus(numbers.word(b)), bits);
        }
        let mut gap = self.numbers.fixed_word(a, bits);
        gap -= &self.numbers.fixed_word(b, bits);
        gap
    }

    /// The order of any two real numbers that start with these digits, if they all have one.
    /// The last digit of each has the weight β^`unit`.
    pub fn order_of_prefixes(self, a: &[u8], b: &[u8], unit: i128) -> Option<Ordering> {
        let bits = (TAIL_BITS - log2(self.tail_bound())).max(0.0) as usize;
        let mantissa = self.fixed_gap(a, b, bits);
        let tails = 2.0 * self.tail_bound() * (1u64 << bits) as f64 + GAP_ERROR;
        (mantissa.0[0].to_f64().value().abs() > tails).then(|| {
            let gap = Float {
                mantissa,
                exponent: 0,
            };
            // The sign of β^unit is that of β^(unit mod 2).
            sign(&self.times_base_power(gap, unit & 1, SIGN_BITS).mantissa)
        })
    }

    /// The value's image in Z[θ] modulo an integer, under a ring homomorphism. In a transcendental
    /// base a value has only one string, which serves instead.
    pub fn hash(self, word: &Word, mut state: &mut dyn Hasher) {
        let word = word.trimmed(self.plan.zero);
        let Some(numbers) = self.numbers.algebraic() else {
            return (word.digits, word.exponent).hash(&mut state);
        };
        let inverse = numbers.inverse;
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

        let unit = word.last_place();
        let mut power = image(if unit < 0 { inverse } else { numbers.base });
        let mut residue = image(&numbers.word(word.digits));
        let mut places = unit.unsigned_abs();
        while places > 0 {
            if places & 1 == 1 {
                residue = reduce(numbers.exact.mul(&residue, &power));
            }
            power = reduce(numbers.exact.mul(&power, &power));
            places >>= 1;
        }
        residue.0.hash(&mut state);
    }
}
