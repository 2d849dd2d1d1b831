//! Fixed-size multi-limb numbers of one or two coordinates, and their products by small matrices.
//!
//! Limbs have 62 bits and a matrix's rows sum to less than 2^61 in magnitude, so eight products
//! and a carry fit in an `i128`.

use dashu_int::{IBig, Sign, Word};
use numsys_plan::{LIMB_BITS, MAX_LIMBS, Pair};

use crate::big::Vector;

const MASK: i64 = (1 << LIMB_BITS) - 1;
/// Room for the extra limb of a weight, and for an epoch's exact value.
const CAPACITY: usize = MAX_LIMBS + 2;

/// The signed integer part, then the fraction's limbs, which are not negative.
pub(crate) type Number = [[i64; 2]; CAPACITY];
pub(crate) const ZERO: Number = [[0; 2]; CAPACITY];

/// Multiplies the coordinates of a number by an algebraic integer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matrix(pub [[i64; 2]; 2]);

impl Matrix {
    pub fn transposed(self) -> Matrix {
        let [[a, b], [c, d]] = self.0;
        Matrix([[a, c], [b, d]])
    }
}

/// Sums of products for one limb of `N` coordinates, with the carry from the limbs below.
pub(crate) struct Column<const N: usize>([i128; N]);

impl<const N: usize> Column<N> {
    #[inline(always)]
    pub fn new() -> Self {
        Column([0; N])
    }

    #[inline(always)]
    pub fn add(&mut self, limb: [i64; 2]) {
        self.0
            .iter_mut()
            .zip(limb)
            .for_each(|(sum, limb)| *sum += i128::from(limb));
    }

    #[inline(always)]
    pub fn add_product(&mut self, matrix: &Matrix, limb: [i64; 2]) {
        for (sum, row) in self.0.iter_mut().zip(&matrix.0) {
            for (&entry, limb) in row[..N].iter().zip(limb) {
                *sum += i128::from(entry) * i128::from(limb);
            }
        }
    }

    /// Gives a limb of the fraction, and keeps the carry.
    #[inline(always)]
    pub fn carry(&mut self) -> [i64; 2] {
        let limb = self.rest().map(|low| low & MASK);
        self.0.iter_mut().for_each(|sum| *sum >>= LIMB_BITS);
        limb
    }

    /// The integer part.
    #[inline(always)]
    pub fn rest(&self) -> [i64; 2] {
        core::array::from_fn(|i| self.0.get(i).map_or(0, |&sum| sum as i64))
    }
}

/// Adds `matrix`·`weight` to the first `fraction` limbs of `target`, from one more of `weight`.
pub(crate) fn add_product<const N: usize>(
    target: &mut Number,
    matrix: &Matrix,
    weight: &Number,
    fraction: usize,
) {
    let mut column = Column::<N>::new();
    column.add_product(matrix, weight[fraction + 1]);
    column.carry();
    for (at, (target, &weight)) in target[..=fraction].iter_mut().zip(weight).enumerate().rev() {
        column.add(*target);
        column.add_product(matrix, weight);
        *target = if at == 0 {
            column.rest()
        } else {
            column.carry()
        };
    }
}

/// The exact value of `blocks`, the digits of a base whose matrix is `base`, below 2^`growth` each.
pub(crate) fn horner<const N: usize>(
    base: &Matrix,
    growth: usize,
    blocks: impl Iterator<Item = Pair>,
) -> Vector {
    // The least significant limb is first here, and the one at `top` is signed.
    let (mut limbs, mut top) = (ZERO, 0);
    for (count, block) in (1..).zip(blocks) {
        let mut column = Column::<N>::new();
        column.add([block.0, block.1]);
        top = count * growth / LIMB_BITS;
        for limb in &mut limbs[..top] {
            column.add_product(base, *limb);
            *limb = column.carry();
        }
        column.add_product(base, limbs[top]);
        limbs[top] = column.rest();
    }
    (0..N)
        .map(|coordinate| pack(&limbs[..=top], coordinate))
        .collect()
}

fn pack(limbs: &[[i64; 2]], coordinate: usize) -> IBig {
    let mut bytes = [0; 8 * (CAPACITY + 1)];
    let (mut pending, mut bits, mut length) = (0i128, 0, 0);
    for limb in limbs {
        pending += i128::from(limb[coordinate]) << bits;
        bits += LIMB_BITS;
        if bits >= 64 {
            bytes[length..length + 8].copy_from_slice(&(pending as u64).to_le_bytes());
            (pending, bits, length) = (pending >> 64, bits - 64, length + 8);
        }
    }
    bytes[length..length + 16].copy_from_slice(&pending.to_le_bytes());
    IBig::from_le_bytes(&bytes[..length + 16])
}

/// Sets one coordinate of `target` to `value`·2^−`precision`, within a unit of limb `fraction`.
pub(crate) fn load(
    target: &mut Number,
    coordinate: usize,
    value: &IBig,
    precision: usize,
    fraction: usize,
) {
    let (sign, words) = value.as_sign_words();
    let mut borrow = 0;
    for (at, limb) in target[..=fraction].iter_mut().enumerate().rev() {
        let bits = bits_from(words, precision as isize - (at * LIMB_BITS) as isize) & MASK;
        let signed = borrow + if sign == Sign::Negative { -bits } else { bits };
        borrow = signed >> LIMB_BITS;
        limb[coordinate] = if at == 0 { signed } else { signed & MASK };
    }
}

/// `value`·2^−`dropped`, rounded toward 0. It must fit.
pub(crate) fn word_of(value: &Vector, dropped: usize) -> Pair {
    let coordinate = |at: usize| {
        value
            .0
            .get(at)
            .map_or(0, |coordinate| match coordinate.as_sign_words() {
                (Sign::Positive, words) => bits_from(words, dropped as isize),
                (Sign::Negative, words) => bits_from(words, dropped as isize).wrapping_neg(),
            })
    };
    Pair(coordinate(0), coordinate(1))
}

/// The 64 bits of a magnitude from bit `start` up. Bits outside it are 0.
fn bits_from(words: &[Word], start: isize) -> i64 {
    let size = Word::BITS as isize;
    let (first, offset) = (start.div_euclid(size), start.rem_euclid(size));
    let window = (0..=64 / size).fold(0u128, |window, i| {
        let word = usize::try_from(first + i).ok().and_then(|at| words.get(at));
        window | u128::from(word.copied().unwrap_or(0)) << (i * size)
    });
    (window >> offset) as i64
}
