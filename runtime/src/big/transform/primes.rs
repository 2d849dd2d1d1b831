//! Four primes just below 2^30, their roots of unity, and the way back from residues to an integer.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Add;

use once_cell::race::OnceBox;

/// Each is 1 modulo 2^[`ORDER_BITS`]. Four times each fits a `u32`, which lazy reduction needs.
const PRIMES: [u32; 4] = [1_053_818_881, 1_051_721_729, 1_045_430_273, 1_012_924_417];
/// The primes have roots of unity of order 2^this.
pub(super) const ORDER_BITS: u32 = 20;
/// Residues determine an integer of magnitude at most 2^this: the primes' product exceeds 2^119.8.
pub(crate) const INTEGER_BITS: u32 = 118;

/// An integer modulo each prime. Each residue is below its prime.
///
/// It is held times the inverse of the product of the other three primes, which is the form that
/// the Chinese remainder theorem needs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Residues(pub(super) [u32; 4]);

/// Two sets of residues side by side: the contents of one vector register.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(32))]
pub(crate) struct Point(pub(super) [[u32; 4]; 2]);

/// Residues w, each with ⌊w·2^32/p⌋, so that a product by w needs no division (Shoup's method).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Factor {
    pub(super) value: Point,
    pub(super) quotient: Point,
}

pub(super) const MODULI: Point = Point([PRIMES; 2]);
/// The inverse of each prime modulo 2^32: (1 + k·2^20)(1 − k·2^20) is 1 modulo 2^40.
pub(super) const INVERSES: Point = {
    let [a, b, c, d] = PRIMES;
    let two = 2u32;
    Point(
        [[
            two.wrapping_sub(a),
            two.wrapping_sub(b),
            two.wrapping_sub(c),
            two.wrapping_sub(d),
        ]; 2],
    )
};

fn product(a: u32, b: u32, prime: u32) -> u32 {
    (u64::from(a) * u64::from(b) % u64::from(prime)) as u32
}

fn power(base: u32, exponent: u32, prime: u32) -> u32 {
    (0..u32::BITS).rev().fold(1, |power, bit| {
        let square = product(power, power, prime);
        match exponent >> bit & 1 {
            1 => product(square, base, prime),
            _ => square,
        }
    })
}

/// A root of unity of order 2^`bits`. The square of each is the one of half its order.
fn root_of_unity(bits: u32, prime: u32) -> u32 {
    let non_square = (2..prime)
        .find(|&candidate| power(candidate, prime / 2, prime) != 1)
        .expect("half of all residues are not squares");
    power(non_square, (prime - 1) >> bits, prime)
}

impl Factor {
    fn new(halves: [[u32; 4]; 2]) -> Factor {
        let quotients = |half: [u32; 4]| {
            core::array::from_fn(|i| ((u64::from(half[i]) << 32) / u64::from(PRIMES[i])) as u32)
        };
        Factor {
            value: Point(halves),
            quotient: Point(halves.map(quotients)),
        }
    }

    /// `integer` in both halves.
    pub fn of_integer(integer: i64) -> Factor {
        Factor::new([PRIMES.map(|prime| integer.rem_euclid(prime.into()) as u32); 2])
    }

    /// What takes the output of a backward transform of `size` points to [`Residues`]. It undoes
    /// the transform's own factor 2·`size`, and three factors 2^−32: one from reading each operand,
    /// and one from the sum of their products.
    pub(super) fn scale(size: usize) -> &'static Factor {
        static SCALES: [OnceBox<Factor>; ORDER_BITS as usize] =
            [const { OnceBox::new() }; ORDER_BITS as usize];
        SCALES[size.ilog2() as usize].get_or_init(|| {
            let scale = |prime: u32| {
                let others = PRIMES.into_iter().filter(|&other| other != prime);
                let divisor = others.fold(2 * size as u32, |all, other| product(all, other, prime));
                product(
                    power(2, 3 * 32, prime),
                    power(divisor, prime - 2, prime),
                    prime,
                )
            };
            Box::new(Factor::new([PRIMES.map(scale); 2]))
        })
    }

    /// The roots for the stage of a transform that splits each half into `blocks` blocks.
    ///
    /// With the roots of unity in bit-reversed order, the first half of entry j is root j, and the
    /// second is root `blocks` + j.
    pub(super) fn roots(blocks: usize) -> &'static [Factor] {
        static STAGES: [OnceBox<Vec<Factor>>; ORDER_BITS as usize] =
            [const { OnceBox::new() }; ORDER_BITS as usize];
        STAGES[blocks.ilog2() as usize].get_or_init(|| {
            let firsts: Vec<[u32; 4]> = match blocks {
                1 => alloc::vec![[1; 4]],
                _ => {
                    let earlier = Factor::roots(blocks / 2);
                    let half = |half: usize| earlier.iter().map(move |root| root.value.0[half]);
                    half(0).chain(half(1)).collect()
                }
            };
            let step = PRIMES.map(|prime| root_of_unity(blocks.ilog2() + 2, prime));
            let entry = |first: [u32; 4]| {
                let second = core::array::from_fn(|i| product(first[i], step[i], PRIMES[i]));
                Factor::new([first, second])
            };
            Box::new(firsts.into_iter().map(entry).collect())
        })
    }
}

impl Point {
    /// After a backward transform of s points, point j holds the coefficient j here.
    #[inline(always)]
    pub fn low(&self) -> Residues {
        Residues(self.0[0])
    }

    /// And the coefficient s + j here.
    #[inline(always)]
    pub fn high(&self) -> Residues {
        Residues(self.0[1])
    }
}

impl Add for Residues {
    type Output = Residues;

    #[inline(always)]
    fn add(self, other: Residues) -> Residues {
        let mut sums = self.0;
        for i in 0..4 {
            let excess = (sums[i] + other.0[i]).wrapping_sub(PRIMES[i]);
            sums[i] = excess.wrapping_add((excess.cast_signed() >> 31).cast_unsigned() & PRIMES[i]);
        }
        Residues(sums)
    }
}

impl Residues {
    /// The integer, which must be at most 2^[`INTEGER_BITS`] in magnitude.
    #[inline(always)]
    pub fn integer(self) -> i128 {
        const FIRST_PAIR: u64 = PRIMES[0] as u64 * PRIMES[1] as u64;
        const SECOND_PAIR: u64 = PRIMES[2] as u64 * PRIMES[3] as u64;
        const MODULUS: u128 = FIRST_PAIR as u128 * SECOND_PAIR as u128;
        let paired = |i: usize| {
            u64::from(self.0[i]) * u64::from(PRIMES[i + 1])
                + u64::from(self.0[i + 1]) * u64::from(PRIMES[i])
        };
        let sum = u128::from(paired(0)) * u128::from(SECOND_PAIR)
            + u128::from(paired(2)) * u128::from(FIRST_PAIR);
        // The sum is within 0.29 of the modulus of a multiple of it, which its top bits tell.
        let top = |value: u128| (value >> 96) as u32;
        let multiple = (top(sum) + top(MODULUS / 2)) / top(MODULUS);
        sum.wrapping_sub(u128::from(multiple) * MODULUS)
            .cast_signed()
    }
}
