//! The exact values of *chunks*: runs of 2^ℓ blocks of digits, where ℓ is the chunk's *rank*.
//!
//! A chunk is held as the *numerator* of its value, a vector of Z[θ] over the denominator that
//! [`Algebraic`] gives a word of its length. The levels see a chunk only through a basis that takes it
//! to fixed point. In a transcendental base, a [`History`](super::history::History) stands in for this.

use alloc::boxed::Box;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};
use once_cell::race::OnceBox;

use crate::big::{
    Accumulator, Algebraic, Fraction, Limbs, Matrix, Term, Vector, limbs_for, product, split_limb,
};

/// One for each bit of the count of blocks.
pub(super) const RANKS: usize = u64::BITS as usize;
/// The limbs that are summed side by side as a block is read.
const GROUP: usize = 4;

/// The constants for the chunks of one operation.
#[derive(Debug)]
pub(super) struct Chunks {
    block: usize,
    digits: usize,
    degree: usize,
    /// Each coordinate of a block's numerator is at most 2^this.
    block_bits: usize,
    /// The numerator of each digit at each place of a block. Its limbs, one coordinate after another,
    /// are cut into groups, and the order is by group, then by place, then by digit.
    table: Vec<[i64; GROUP]>,
    ranks: [OnceBox<Rank>; RANKS],
}

/// For the chunks of one rank, which have m digits.
#[derive(Debug)]
pub(super) struct Rank {
    /// β^m.
    pub power: Fraction,
    /// Each coordinate of a numerator is at most 2^this.
    numerator_bits: usize,
    join: OnceBox<Join>,
}

/// Takes the numerators of two chunks to that of both together.
#[derive(Debug)]
struct Join {
    /// The product by the numerator of β^m.
    earlier: Matrix,
    /// The product by its denominator.
    later: Matrix,
    /// Each coordinate of the result is at most 2^this.
    numerator_bits: usize,
}

impl Rank {
    pub fn numerator_limbs(&self) -> usize {
        limbs_for(self.numerator_bits)
    }

    /// The rows of the product by the numerator of β^m, and the bits of the numerators that it joins.
    fn joining_rows(&self, numbers: Algebraic<'_>) -> (Vec<Vector>, usize) {
        let rows = numbers.exact.multiples(&self.power.numerator);
        let column_sum =
            |column: usize| rows.iter().map(|row| (&row.0[column]).abs()).sum::<IBig>();
        let largest = (0..rows.len()).map(column_sum).max().unwrap_or_default();
        let bits = self.numerator_bits + (largest + &self.power.denominator).bit_len();
        (rows, bits)
    }
}

impl Chunks {
    pub fn new(numbers: Algebraic<'_>, block: usize) -> Chunks {
        let (exact, base) = (&numbers.exact, &numbers.base);
        let (digits, degree) = (numbers.digits.len(), exact.degree());
        // A digit at the place k, counted from the first, weighs β^(block − 1 − k).
        let weight = |place: usize| {
            exact
                .pow(&base.numerator, block - 1 - place)
                .scaled(&base.denominator.pow(place))
        };
        let row = |weight: Vector| {
            numbers
                .digits
                .iter()
                .map(move |digit| exact.mul(&weight, digit))
        };
        let numerators: Vec<Vector> = (0..block).map(weight).flat_map(row).collect();
        let largest = |place: &[Vector]| {
            let coordinates = place.iter().flat_map(|numerator| &numerator.0);
            coordinates.map(Abs::abs).max().unwrap_or_default()
        };
        let block_bits = numerators
            .chunks(digits)
            .map(largest)
            .sum::<IBig>()
            .bit_len();

        let length = limbs_for(block_bits);
        let mut table =
            alloc::vec![[0; GROUP]; (degree * length).div_ceil(GROUP) * numerators.len()];
        for (index, numerator) in numerators.iter().enumerate() {
            let limbs = Limbs::of_integers(&numerator.0, 0);
            for coordinate in 0..degree {
                for (at, &limb) in (coordinate * length..).zip(limbs.view().coordinate(coordinate))
                {
                    table[at / GROUP * numerators.len() + index][at % GROUP] = limb;
                }
            }
        }
        Chunks {
            block,
            digits,
            degree,
            block_bits,
            table,
            ranks: [const { OnceBox::new() }; RANKS],
        }
    }

    pub fn rank(&self, numbers: Algebraic<'_>, rank: usize) -> &Rank {
        self.ranks[rank].get_or_init(|| {
            let (power, numerator_bits) = match rank.checked_sub(1) {
                None => (numbers.base_power(self.block), self.block_bits),
                Some(below) => {
                    let below = self.rank(numbers, below);
                    let Fraction {
                        numerator,
                        denominator,
                    } = &below.power;
                    let square = Fraction {
                        numerator: numbers.exact.mul(numerator, numerator),
                        denominator: product(denominator, denominator),
                    };
                    (square, below.joining_rows(numbers).1)
                }
            };
            Box::new(Rank {
                power,
                numerator_bits,
                join: OnceBox::new(),
            })
        })
    }

    /// The numerator of `digits`, which fill a block or its end.
    #[inline(always)]
    pub fn read_block(&self, digits: &[u8], numerator: &mut Limbs) {
        numerator.reshape(self.degree, 0..limbs_for(self.block_bits) as isize);
        let tables = self.table.chunks_exact(self.block * self.digits);
        for (limbs, table) in numerator.all_mut().chunks_mut(GROUP).zip(tables) {
            let (mut sums, mut place) = ([0; GROUP], (self.block - digits.len()) * self.digits);
            for &digit in digits {
                let own = table[place + usize::from(digit)];
                sums = core::array::from_fn(|k| sums[k] + own[k]);
                place += self.digits;
            }
            for (limb, sum) in limbs.iter_mut().zip(sums) {
                *limb = sum;
            }
        }
        // No coordinate carries out of its last limb, so none disturbs the next.
        let mut carry = 0;
        for limb in numerator.all_mut() {
            (*limb, carry) = split_limb(i128::from(*limb + carry as i64));
        }
    }

    /// Makes each of `joined` the numerator of a chunk of `earlier` followed by one of `later`.
    pub fn join(
        &self,
        numbers: Algebraic<'_>,
        rank: usize,
        [earlier, later]: [&[Limbs]; 2],
        accumulator: &mut Accumulator,
        joined: &mut [Limbs],
    ) {
        let rank = self.rank(numbers, rank);
        let join = rank.join.get_or_init(|| {
            let (rows, numerator_bits) = rank.joining_rows(numbers);
            let denominator = numbers.exact.integer(rank.power.denominator.clone());
            Box::new(Join {
                earlier: Matrix::of_vectors(&rows, 0),
                later: Matrix::of_vectors(&numbers.exact.multiples(&denominator), 0),
                numerator_bits,
            })
        });
        let places = 0..limbs_for(join.numerator_bits) as isize;
        for ((earlier, later), joined) in earlier.iter().zip(later).zip(joined) {
            let terms = [
                Term::new(earlier.view(), &join.earlier),
                Term::new(later.view(), &join.later),
            ];
            accumulator.sum(&terms, self.degree, places.clone(), joined);
        }
    }
}
