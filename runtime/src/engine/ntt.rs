//! Number-theoretic transforms modulo two primes below 2^61, which together hold 120-bit integers.
//!
//! Products by fixed factors use Shoup's method and Harvey's lazy reduction. A point of a
//! transform is any number of residues side by side, each transformed on its own.

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

/// Each is 1 modulo 2^34, and 3 is not a square modulo either.
pub(super) const PRIMES: [Prime; 2] = [
    Prime::new(0x1fff_ffcc_0000_0001),
    Prime::new(0x1fff_ff48_0000_0001),
];

#[derive(Clone, Copy)]
pub(super) struct Prime {
    value: u64,
    /// Its inverse modulo 2^64.
    inverse: u64,
}

/// A residue w with ⌊w·2^64/p⌋.
#[derive(Clone, Copy)]
pub(super) struct Factor(u64, u64);

#[inline(always)]
fn high(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

/// `value` less `modulus`, unless that is negative.
#[inline(always)]
fn lowered(value: u64, modulus: u64) -> u64 {
    value.min(value.wrapping_sub(modulus))
}

impl Prime {
    const fn new(value: u64) -> Prime {
        // (1 + k·2^32)(1 − k·2^32) is 1 modulo 2^64.
        Prime {
            value,
            inverse: 2u64.wrapping_sub(value),
        }
    }

    fn product(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.value)) as u64
    }

    fn power(self, base: u64, exponent: u64) -> u64 {
        (0..64).rev().fold(1, |power, bit| {
            let square = self.product(power, power);
            if exponent >> bit & 1 == 1 {
                self.product(square, base)
            } else {
                square
            }
        })
    }

    fn reciprocal(self, value: u64) -> u64 {
        self.power(value, self.value - 2)
    }

    fn factor(self, value: u64) -> Factor {
        Factor(
            value,
            ((u128::from(value) << 64) / u128::from(self.value)) as u64,
        )
    }

    /// Below 2p, for any `value`.
    #[inline(always)]
    fn times(self, value: u64, Factor(factor, quotient): Factor) -> u64 {
        value
            .wrapping_mul(factor)
            .wrapping_sub(high(value, quotient).wrapping_mul(self.value))
    }

    /// Below 2p, for an integer of smaller magnitude than p.
    #[inline(always)]
    pub fn residue(self, value: i64) -> u64 {
        self.value.wrapping_add_signed(value)
    }

    /// `value`·2^64.
    pub fn montgomery(self, value: i64) -> u64 {
        (i128::from(value) << 64).rem_euclid(self.value.into()) as u64
    }

    /// `sum`/2^64, below 2p, for a sum of at most 48 products of residues below p.
    #[inline(always)]
    pub fn reduce(self, sum: u128) -> u64 {
        let multiple = high((sum as u64).wrapping_mul(self.inverse), self.value);
        let value = (sum >> 64) as u64 + self.value - multiple;
        lowered(lowered(value, 4 * self.value), 2 * self.value)
    }

    /// In the order that the stages use them: each stage takes a prefix.
    fn roots(self, count: usize, generator: u64) -> Vec<Factor> {
        let mut roots = alloc::vec![self.factor(1)];
        while roots.len() < count {
            let step = self.power(generator, (self.value - 1) / (4 * roots.len() as u64));
            for at in 0..roots.len() {
                roots.push(self.factor(self.product(roots[at].0, step)));
            }
        }
        roots
    }
}

/// The constants of the transforms of one size.
pub(super) struct Transform {
    forward: [Vec<Factor>; 2],
    backward: [Vec<Factor>; 2],
    /// Undo the factors that a transform and [`Prime::reduce`] leave, the second over p₀ as well.
    scales: [Factor; 2],
    /// 1/p₀ modulo p₁.
    lift: Factor,
}

impl Transform {
    /// For a power of 2 up to 2^34. It is computed once.
    pub fn of_size(points: usize) -> &'static Transform {
        static TRANSFORMS: [OnceBox<Transform>; 35] = [const { OnceBox::new() }; 35];
        TRANSFORMS[points.ilog2() as usize].get_or_init(|| {
            let [first, second] = PRIMES;
            let scale =
                |prime: Prime| prime.product(prime.montgomery(1), prime.reciprocal(points as u64));
            let lift = second.reciprocal(first.value % second.value);
            Box::new(Transform {
                forward: PRIMES.map(|prime| prime.roots(points / 2, 3)),
                backward: PRIMES.map(|prime| prime.roots(points / 2, prime.reciprocal(3))),
                scales: [
                    first.factor(scale(first)),
                    second.factor(second.product(scale(second), lift)),
                ],
                lift: second.factor(lift),
            })
        })
    }

    /// Transforms the first half of `data`, taking the second to be 0. Residues go from below 4p
    /// to below p.
    pub fn forward<const LANES: usize>(&self, which: usize, data: &mut [[[u64; LANES]; 2]]) {
        let (prime, roots) = (PRIMES[which], &self.forward[which]);
        let twice = 2 * prime.value;
        let butterfly = |low: &mut [[u64; LANES]; 2], high: &mut [[u64; LANES]; 2], root| {
            for (a, b) in low
                .as_flattened_mut()
                .iter_mut()
                .zip(high.as_flattened_mut())
            {
                let (kept, turned) = (lowered(*a, twice), prime.times(*b, root));
                (*a, *b) = (kept + turned, kept + twice - turned);
            }
        };
        let mut span = data.len() / 2;
        data.copy_within(..span, span);
        while span > 2 {
            for (block, &root) in data.chunks_exact_mut(span).zip(roots) {
                let (low, high) = block.split_at_mut(span / 2);
                low.iter_mut()
                    .zip(high)
                    .for_each(|(low, high)| butterfly(low, high, root));
            }
            span /= 2;
        }
        for (block, &root) in data.as_chunks_mut().0.iter_mut().zip(roots) {
            let [low, high] = block;
            butterfly(low, high, root);
            for value in block.as_flattened_mut().as_flattened_mut() {
                *value = lowered(lowered(*value, twice), prime.value);
            }
        }
    }

    /// The inverse of [`Transform::forward`], but for a factor. Residues stay below 2p.
    pub fn backward<const LANES: usize>(&self, which: usize, data: &mut [[u64; LANES]]) {
        let (prime, roots) = (PRIMES[which], &self.backward[which]);
        let twice = 2 * prime.value;
        let butterfly = |low: &mut [u64; LANES], high: &mut [u64; LANES], root: Factor| {
            for (a, b) in low.iter_mut().zip(high) {
                (*a, *b) = (lowered(*a + *b, twice), prime.times(*a + twice - *b, root));
            }
        };
        for ([low, high], &root) in data.as_chunks_mut().0.iter_mut().zip(roots) {
            butterfly(low, high, root);
        }
        let mut span = 4;
        while span <= data.len() {
            for (block, &root) in data.chunks_exact_mut(span).zip(roots) {
                let (low, high) = block.split_at_mut(span / 2);
                low.iter_mut()
                    .zip(high)
                    .for_each(|(low, high)| butterfly(low, high, root));
            }
            span *= 2;
        }
    }

    /// The integer below 2^120 in magnitude whose residues [`Transform::backward`] gave.
    #[inline(always)]
    pub fn integer(&self, residues: [u64; 2]) -> i128 {
        let [first, second] = PRIMES;
        let low = lowered(first.times(residues[0], self.scales[0]), first.value);
        let difference = second.times(residues[1], self.scales[1]) + 2 * second.value
            - second.times(low, self.lift);
        let high = lowered(lowered(difference, 2 * second.value), second.value);
        let signed = high as i64
            - if high > second.value / 2 {
                second.value as i64
            } else {
                0
            };
        i128::from(signed) * i128::from(first.value) + i128::from(low)
    }
}
