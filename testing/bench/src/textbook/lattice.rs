//! Exact elements a + bθ of Z[θ], in machine words and in GMP integers, and their leading bits.

use std::marker::PhantomData;

use num_complex::Complex64;
use rug::{Assign, Integer};

/// The coordinates of a small element.
pub type Word = [i64; 2];

/// Powers of β that are tabulated: more than any block length.
const POWERS: usize = 128;
/// Bits of a denominator that Select reads.
const LEADING_BITS: u32 = 48;
/// Bits kept free above the largest number: a block's growth, and the limbs GMP wants for a carry.
const HEADROOM: usize = 256;
/// Bits of a new buffer, which last for the first blocks.
const FIRST_CAPACITY: usize = 512;

/// A base and an alphabet in Z[θ], with the constants that its recurrences need.
pub trait Numeration: Sized + 'static {
    /// 1 for the integers, where the second coordinate is never touched, and otherwise 2.
    const RANK: usize;
    /// θ as a complex number.
    const THETA: Complex64;
    /// θ².
    const THETA_SQUARED: Word;
    /// β.
    const BASE: Word;
    /// The digits, in the order of the catalogue.
    const DIGITS: &[Word];
    /// Digits between two rescalings. β^`BLOCK` times a divisor's head fits a [`Word`].
    const BLOCK: usize;
    /// The delay δ of the multiplier.
    const DELAY: usize;
    /// The divider starts when the divisor, read as an integer in base β, has this modulus.
    const HEAD: f64;
    /// β⁰ to β^`BLOCK`.
    const POWER: &[Word; POWERS] = &powers::<Self>();

    /// Multiplies by β, in the fewest passes over the limbs.
    fn mul_base(coordinates: &mut [Integer; 2], scratch: &mut Integer);

    /// The index of the digit nearest to `w`.
    fn select(w: Complex64) -> u8;
}

pub const fn mul<S: Numeration>([a, b]: Word, [c, d]: Word) -> Word {
    let [t0, t1] = S::THETA_SQUARED;
    [a * c + t0 * b * d, a * d + b * c + t1 * b * d]
}

const fn powers<S: Numeration>() -> [Word; POWERS] {
    let mut powers = [[1, 0]; POWERS];
    let mut k = 0;
    while k < S::BLOCK {
        powers[k + 1] = mul::<S>(powers[k], S::BASE);
        k += 1;
    }
    powers
}

pub fn view<S: Numeration>([a, b]: Word) -> Complex64 {
    a as f64 + S::THETA * b as f64
}

/// `sum` += `factor`·`term`. GMP adds faster than it multiplies and adds.
#[inline(always)]
fn add_multiple(sum: &mut Integer, factor: i64, term: &Integer) {
    match factor {
        0 => {}
        1 => *sum += term,
        -1 => *sum -= term,
        _ => *sum += term * factor,
    }
}

/// `integer`/2^`shift`, rounded toward 0, which must fit 63 bits.
#[inline(always)]
fn leading(integer: &Integer, shift: u32) -> i64 {
    let limbs = integer.as_limbs();
    let limb = |index: u32| u128::from(limbs.get(index as usize).copied().unwrap_or(0));
    let window = limb(shift / 64 + 1) << 64 | limb(shift / 64);
    (window >> (shift % 64)) as i64 * integer.cmp0() as i64
}

const _: () = assert!(gmp_mpfr_sys::gmp::LIMB_BITS == 64);

/// An element of any size.
pub struct Big<S> {
    coordinates: [Integer; 2],
    system: PhantomData<S>,
}

impl<S: Numeration> Big<S> {
    pub fn zero() -> Self {
        let coordinate = |index| match index < S::RANK {
            true => Integer::with_capacity(FIRST_CAPACITY),
            false => Integer::new(),
        };
        Self {
            coordinates: [0, 1].map(coordinate),
            system: PhantomData,
        }
    }

    pub fn from_word(word: Word) -> Self {
        let mut big = Self::zero();
        big.add_word(word);
        big
    }

    /// Constant time, but for a rare long carry.
    #[inline(always)]
    pub fn add_word(&mut self, word: Word) {
        for (coordinate, term) in self.coordinates[..S::RANK].iter_mut().zip(word) {
            if term != 0 {
                *coordinate += term;
            }
        }
    }

    /// Adds `factor`·`term`.
    #[inline(always)]
    pub fn add_product(&mut self, factor: Word, term: &Self) {
        let ([a, b], [c, d]) = (&mut self.coordinates, &term.coordinates);
        add_multiple(a, factor[0], c);
        if S::RANK == 2 {
            let turned = mul::<S>(factor, [0, 1]);
            add_multiple(a, turned[0], d);
            add_multiple(b, factor[1], c);
            add_multiple(b, turned[1], d);
        }
    }

    /// Subtracts `factor`·`term`.
    #[inline(always)]
    pub fn sub_product(&mut self, [a, b]: Word, term: &Self) {
        self.add_product([-a, -b], term);
    }

    #[inline(always)]
    pub fn mul_base(&mut self, scratch: &mut Self) {
        S::mul_base(&mut self.coordinates, &mut scratch.coordinates[0]);
    }

    fn bits(&self) -> u32 {
        let [a, b] = &self.coordinates;
        a.significant_bits().max(b.significant_bits())
    }

    #[inline(always)]
    fn leading(&self, shift: u32) -> Word {
        let [a, b] = &self.coordinates;
        let second = if S::RANK == 2 { leading(b, shift) } else { 0 };
        [leading(a, shift), second]
    }

    fn reserve(&mut self, bits: usize) {
        for coordinate in &mut self.coordinates[..S::RANK] {
            if coordinate.capacity() < bits {
                coordinate.reserve(2 * bits - coordinate.significant_bits() as usize);
            }
        }
    }

    /// The bits allocated.
    #[cfg(test)]
    pub fn capacity(&self) -> usize {
        self.coordinates.iter().map(Integer::capacity).sum()
    }
}

/// Multiplies each number by β^`BLOCK`, and makes room for a block's steps. The first number is
/// the largest, to within a few bits.
pub fn rescale<S: Numeration>(numbers: [&mut Big<S>; 4], scratch: &mut Big<S>) {
    let bits = numbers[0].bits() as usize + HEADROOM;
    scratch.reserve(bits);
    for number in numbers {
        number.reserve(bits);
        for coordinate in &mut scratch.coordinates[..S::RANK] {
            coordinate.assign(0);
        }
        scratch.add_product(S::POWER[S::BLOCK], number);
        std::mem::swap(number, scratch);
    }
}

/// Select for one denominator: the reciprocal of its leading bits, and their place.
#[derive(Default)]
pub struct Selector {
    shift: u32,
    /// 1/denominator and θ/denominator.
    weights: [Complex64; 2],
}

impl Selector {
    pub fn new<S: Numeration>(denominator: &Big<S>) -> Self {
        let shift = denominator.bits().saturating_sub(LEADING_BITS);
        let reciprocal = view::<S>(denominator.leading(shift)).inv();
        Self {
            shift,
            weights: [reciprocal, S::THETA * reciprocal],
        }
    }

    /// The index of the digit nearest to `residual` over the denominator.
    #[inline(always)]
    pub fn select<S: Numeration>(&self, residual: &Big<S>) -> u8 {
        let [a, b] = residual.leading(self.shift);
        let first = self.weights[0] * a as f64;
        S::select(match S::RANK {
            1 => first,
            _ => first + self.weights[1] * b as f64,
        })
    }
}
