//! Elements as complex numbers: enclosures, and exact signs.
//!
//! A sign is settled by doubling the precision until an enclosure excludes 0, or is so tight that
//! it can hold no other value: the conjugates of a non-zero algebraic integer multiply to at
//! least 1 in modulus. Only a tie pays for the full precision.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::ball::{FixedBall, to_f64};
use crate::budget::Budget;
use crate::polynomial::{self, bit_length};
use crate::{Element, Error, Field, IBig, roots};

/// The precision at which a search by doubling starts.
pub(crate) const FIRST_BITS: usize = 64;
/// The separation to give [`real_sign`] for a number that is known not to be 0. No budget pays for
/// so many bits, and sums of it still fit a `usize`.
pub(crate) const NEVER_ZERO: usize = usize::MAX / 2;
/// A number below 2^-this rounds to 0 in an `f64`, whose least positive value is 2^-1074.
const UNDERFLOW_BITS: usize = 1100;
/// A part with more bits than this is given as an `f64`. The radius of at most 8 units then lies
/// 8 bits below the last of its 53.
const SIGNIFICANT_BITS: usize = 64;
/// A part of at least 2^-s has more than [`SIGNIFICANT_BITS`] at this many places past s, even
/// after it loses the radius.
const REVEALING_BITS: usize = SIGNIFICANT_BITS + 6;

/// A complex number in fixed point: each part of the number, times 2^`bits`, is within 1 of the
/// integer given for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enclosure {
    /// The real part.
    pub re: IBig,
    /// The imaginary part, which is exactly 0 in a real field.
    pub im: IBig,
    /// The number of binary places.
    pub bits: usize,
}

impl Field {
    /// a to `bits` binary places. The result depends on the arguments alone.
    pub fn enclose(&self, a: &Element, bits: usize) -> Enclosure {
        // With these bits dropped, the radius of at most 8 is a quarter of a unit, and rounding adds
        // at most a half.
        const GUARD_BITS: usize = 5;
        let ball = self.ball(a, bits + GUARD_BITS);
        let round = |part: IBig| (part + (1 << (GUARD_BITS - 1))) >> GUARD_BITS;
        Enclosure {
            re: round(ball.re),
            im: round(ball.im),
            bits,
        }
    }

    /// The real and imaginary parts of a, each within a unit in its last place. A part that is
    /// zero gives exactly 0.0; one beyond the range of `f64` gives infinity or zero.
    pub fn approximate(&self, a: &Element) -> (f64, f64) {
        // A part that has not shown itself at this precision is 0, or underflows.
        let separation = self.part_separation(a) + a.denominator().bit_len();
        let limit = separation.min(UNDERFLOW_BITS) + REVEALING_BITS;
        let part = |select: fn(FixedBall) -> IBig| {
            // Enough at once for any part above 2^-32.
            let mut bits = SIGNIFICANT_BITS + SIGNIFICANT_BITS / 2;
            loop {
                let part = select(self.ball(a, bits));
                if bit_length(&part) > SIGNIFICANT_BITS {
                    return to_f64(&part, bits);
                }
                if bits >= limit {
                    return 0.0;
                }
                bits *= 2;
            }
        };
        let im = if self.is_real() {
            0.0
        } else {
            part(|ball| ball.im)
        };
        (part(|ball| ball.re), im)
    }

    /// If a is not zero, then |a| ≥ 2^-this, in every embedding.
    ///
    /// With a = b/d, the n conjugates of b multiply to at least 1, and n − 1 of them are bounded.
    pub fn separation_bits(&self, a: &Element) -> usize {
        (self.degree() - 1) * self.house_bits(a) + a.denominator().bit_len()
    }

    /// Whether a is a real number.
    pub fn is_real_element(&self, a: &Element) -> bool {
        self.im_sign(a).is_eq()
    }

    /// How the real part of a compares with 0.
    pub fn re_sign(&self, a: &Element) -> Ordering {
        if a.is_rational() {
            return a.numerators()[0].cmp(&IBig::ZERO);
        }
        Budget::unlimited(|budget| self.part_sign(a, |ball| ball, budget))
    }

    /// How the imaginary part of a compares with 0.
    pub fn im_sign(&self, a: &Element) -> Ordering {
        Budget::unlimited(|budget| self.im_sign_within(a, budget))
    }

    pub(crate) fn im_sign_within(
        &self,
        a: &Element,
        budget: &mut Budget,
    ) -> Result<Ordering, Error> {
        if self.is_real() || a.is_rational() {
            return Ok(Ordering::Equal);
        }
        self.part_sign(a, FixedBall::swapped, budget)
    }

    /// How |a| compares with 1.
    pub fn cmp_modulus_with_one(&self, a: &Element) -> Ordering {
        if a.is_rational() {
            return (&a.numerators()[0]).unsigned_abs().cmp(a.denominator());
        }
        // With a = b/d, the sign is that of the algebraic integer b·conj(b) − d². Each of its
        // conjugates is a difference of two products of two bounded numbers.
        let house = 2 * self.house_bits(a).max(a.denominator().bit_len()) + 1;
        let (b, square) = (a.cleared(), IBig::from(a.denominator().sqr()));
        Budget::unlimited(|_| {
            real_sign(self.pair_degree() * house, |bits| {
                let b = self.ball(&b, bits);
                Ok(b.mul(&b.conjugate())
                    .sub(&FixedBall::integer(&square, bits)))
            })
        })
    }

    /// The fields with this polynomial, one for each of its roots, this one first. An element's
    /// coordinates, read in each of them, give its conjugates.
    pub fn embeddings(&self) -> Vec<Field> {
        let roots = Budget::unlimited(|budget| roots::isolate(self.polynomial(), budget));
        let others = roots.into_iter().filter(|root| !root.is_same(self.root()));
        let others = others.map(|root| Field::new(self.polynomial().to_vec(), root));
        std::iter::once(self.clone()).chain(others).collect()
    }

    /// a at precision `bits`, with a radius of at most 8 units.
    pub(crate) fn ball(&self, a: &Element, bits: usize) -> FixedBall {
        let numerators = self.coordinates(a);
        if a.is_rational() {
            return FixedBall::integer(&numerators[0], bits).divided_by(a.denominator());
        }
        // A guess at the bits that evaluation loses. The loop checks it.
        let mut guard = self.house_bits(a) + 2 * self.degree() + 8;
        loop {
            let mut theta = self.theta(bits + guard);
            if self.is_real() {
                theta.im = IBig::ZERO;
            }
            let value = theta.evaluate(numerators).divided_by(a.denominator());
            if value.accuracy() >= bits {
                return value.with_bits(bits);
            }
            guard *= 2;
        }
    }

    pub(crate) fn ball_within(
        &self,
        a: &Element,
        bits: usize,
        budget: &mut Budget,
    ) -> Result<FixedBall, Error> {
        if !a.is_rational() {
            // This allows for refining θ too.
            let size = bits + self.house_bits(a);
            budget.products(16 * self.degree(), size, size)?;
        }
        Ok(self.ball(a, bits))
    }

    /// Every conjugate of a times its denominator has modulus below 2 to this power: it is a sum
    /// of as many terms as the degree. The largest such modulus is called the *house*.
    pub(crate) fn house_bits(&self, a: &Element) -> usize {
        let theta = polynomial::root_bits(self.polynomial());
        let terms = self
            .coordinates(a)
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero());
        let largest = terms
            .map(|(k, c)| bit_length(c) + k * theta)
            .max()
            .unwrap_or(0);
        largest + self.degree().next_power_of_two().ilog2() as usize
    }

    /// A bound on the degree of a symmetric function of an element and its complex conjugate.
    fn pair_degree(&self) -> usize {
        let n = self.degree();
        if self.is_real() { n } else { n * (n - 1) / 2 }
    }

    /// With a = b/d, each part of b is 0 or at least 2^-this, since the squares of b ± conj(b)
    /// are symmetric.
    fn part_separation(&self, a: &Element) -> usize {
        self.pair_degree() * (self.house_bits(a) + 1)
    }

    /// The sign of the part of a that `part_first` makes the real part of a ball.
    fn part_sign(
        &self,
        a: &Element,
        part_first: fn(FixedBall) -> FixedBall,
        budget: &mut Budget,
    ) -> Result<Ordering, Error> {
        let (b, separation) = (a.cleared(), self.part_separation(a));
        real_sign(separation, |bits| {
            self.ball_within(&b, bits, budget).map(part_first)
        })
    }
}

/// The sign of a real part that is either 0 or at least 2^-`separation` in magnitude.
pub(crate) fn real_sign(
    separation: usize,
    mut enclose: impl FnMut(usize) -> Result<FixedBall, Error>,
) -> Result<Ordering, Error> {
    /// The last step aims this far past the separation, so that one more is seldom needed.
    const OVERSHOOT_BITS: usize = 16;
    let mut bits = FIRST_BITS;
    loop {
        let ball = enclose(bits)?;
        if (&ball.re).unsigned_abs() > ball.radius {
            return Ok(ball.re.cmp(&IBig::ZERO));
        }
        if ball.accuracy() > separation {
            return Ok(Ordering::Equal);
        }
        bits += bits.min(separation - ball.accuracy() + OVERSHOOT_BITS);
    }
}
