//! A transcendental base, and the value of a word of its digits in fixed point.
//!
//! Such a word has no shorter exact form than its digits, so its value cannot be joined from those of
//! its halves. It is summed in *rows* of m digits, by the method of Paterson and Stockmeyer. A row is a
//! sum from a table of β⁰, …, β^(m−1), and rows are joined by Horner's rule in β^m. So n digits to n
//! bits take n/m long products, and n sums of long numbers. `docs/transcendental.md` has the costs.

use alloc::boxed::Box;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};
use numsys_plan::{LongArithmetic, Multiple, Transcendental};
use once_cell::race::OnceBox;

use super::{
    Accumulator, Divisor, LIMB_BITS, Limbs, Matrix, Term, limbs_for, product, split_limb,
    square_root,
};

/// The fewest digits in a full row. A word that is no longer needs no long product.
const SHORTEST_ROW: usize = 64;
/// The most. A long product costs about as much as this many sums, and the table holds this many powers.
const LONGEST_ROW: usize = 256;
/// In units of a row's last limb, times the largest digit and β^m: each entry of the table errs by 2,
/// and β^m by 2 times a sum so far that is at most 101 times its first term. This covers those, and
/// the products of limbs that are left out for each digit value.
const ERROR_OF_A_ROW: usize = 1024;
/// A word's value is less than 2^this times its first term, since |β| is at least 1.01.
const SERIES_BITS: usize = 7;
/// π and e are kept at this many precisions in each octave, and at none below [`LEAST_KEPT_BITS`].
const PRECISIONS_PER_OCTAVE: usize = 4;
const LEAST_KEPT_BITS: usize = 256;
const OCTAVES: usize = usize::BITS as usize;

/// The runtime's arithmetic on long integers. It keeps π and e for all systems and threads.
pub(crate) struct Transforms;

impl LongArithmetic for Transforms {
    fn product(&self, a: &IBig, b: &IBig) -> IBig {
        product(a, b)
    }

    fn quotient(&self, dividend: &IBig, divisor: &IBig) -> IBig {
        Divisor::new(divisor, dividend.bit_len()).quotient(dividend)
    }

    fn square_root(&self, square: &IBig, bits: usize) -> IBig {
        square_root(square, bits)
    }

    /// It is cut from a precision that depends on `bits` alone, so no digit depends on earlier calls.
    fn constant(&self, constant: Transcendental, bits: usize) -> IBig {
        type Kept = [[OnceBox<IBig>; PRECISIONS_PER_OCTAVE]; OCTAVES];
        static KEPT: [Kept; 2] =
            [const { [const { [const { OnceBox::new() }; PRECISIONS_PER_OCTAVE] }; OCTAVES] }; 2];
        let octave = bits.max(LEAST_KEPT_BITS).ilog2() as usize;
        let step = (1 << octave) / PRECISIONS_PER_OCTAVE;
        let steps = bits.max(LEAST_KEPT_BITS) / step;
        let kept_bits = (steps + 1) * step;
        let kept = KEPT[constant as usize][octave][steps - PRECISIONS_PER_OCTAVE]
            .get_or_init(|| Box::new(constant.fixed(kept_bits, self)));
        kept >> (kept_bits - bits)
    }
}

/// β and the digits, with the tables that have been needed so far.
#[derive(Debug)]
pub(crate) struct TranscendentalBase {
    pub value: Multiple,
    /// |β|^[`LONGEST_ROW`] is below 2^this.
    growth_bits: usize,
    /// By index. The digit 0 has none.
    digits: Vec<Option<SignedDigit>>,
    /// A row for each magnitude that the digits' numerators have.
    magnitudes: Matrix,
    magnitude_count: usize,
    /// Every magnitude is below 2^this.
    digit_bits: usize,
    /// Table k has 2^k limbs after the point.
    tables: [OnceBox<Table>; OCTAVES],
}

#[derive(Clone, Copy, Debug)]
struct SignedDigit {
    /// Its row of [`TranscendentalBase::magnitudes`].
    magnitude: usize,
    is_negative: bool,
}

/// The powers of β at one precision, each computed when it is first needed.
///
/// Each product adds an error of fewer units than it has limbs, and β multiplies the earlier ones. So
/// βʲ errs by less than |β|ʲ units of the limb above the last.
#[derive(Debug)]
struct Table {
    lowest: isize,
    base: Matrix,
    powers: [OnceBox<Limbs>; LONGEST_ROW + 1],
}

/// Memory for the sum of a word, to be used again.
#[derive(Clone, Debug, Default)]
pub(crate) struct WordSum {
    accumulator: Accumulator,
    /// For each magnitude, the signed sum of the powers of β at which a row has it.
    weights: Limbs,
    /// The rows so far, and the sum that replaces them.
    sums: [Limbs; 2],
}

impl TranscendentalBase {
    /// `numerators` are those of the digits, over their common denominator.
    pub fn new<'a>(value: Multiple, numerators: impl Iterator<Item = &'a IBig>) -> Self {
        let mut magnitudes: Vec<[IBig; 1]> = Vec::new();
        let digits = numerators.map(|numerator| {
            let magnitude = [numerator.abs()];
            if !numerator.is_zero() && !magnitudes.contains(&magnitude) {
                magnitudes.push(magnitude.clone());
            }
            Some(SignedDigit {
                magnitude: magnitudes.iter().position(|known| *known == magnitude)?,
                is_negative: *numerator < IBig::ZERO,
            })
        });
        let digits = digits.collect();
        // This is within half of the power.
        let power = value.power(LONGEST_ROW as i128, 1, &Transforms);
        let lengths = magnitudes.iter().map(|[magnitude]| magnitude.bit_len());
        TranscendentalBase {
            value,
            growth_bits: (power.exponent + power.mantissa.bit_len() as i128 + 1) as usize,
            digits,
            magnitudes: Matrix::of_vectors(&magnitudes, 0),
            magnitude_count: magnitudes.len(),
            digit_bits: lengths.max().unwrap_or(0),
            tables: [const { OnceBox::new() }; OCTAVES],
        }
    }

    /// β^`exponent` at `bits`, within 1.
    pub fn fixed_power(&self, exponent: i64, bits: usize) -> IBig {
        self.value.fixed_power(exponent, bits, &Transforms)
    }

    /// Whether every digit is 0, which is the only way for a word to have the value 0.
    pub fn is_zero_word(&self, digits: &[u8]) -> bool {
        (digits.iter()).all(|&digit| self.digits[usize::from(digit)].is_none())
    }

    /// |β|^`exponent` is at most 2^this.
    fn power_bits(&self, exponent: usize) -> usize {
        (exponent as u64 * self.growth_bits as u64).div_ceil(LONGEST_ROW as u64) as usize
    }

    /// The limbs before the point in the numerator of a word of this `length`.
    pub fn whole_limbs(&self, length: usize) -> usize {
        limbs_for(self.power_bits(length) + self.digit_bits + SERIES_BITS)
    }

    /// Makes `result` the digits read as an integer, times their common denominator. It has
    /// `fraction_limbs` after the point and [`Self::whole_limbs`] before it, and is within 2 units.
    pub fn numerator(
        &self,
        digits: &[u8],
        fraction_limbs: usize,
        memory: &mut WordSum,
        result: &mut Limbs,
    ) {
        let length = digits.len();
        // A row's error grows by β for each later digit, so its precision depends on how many those
        // are. With these bits more, the errors of all rows add up to less than a unit.
        let bits_of = |count: usize| count.max(1).ilog2() as usize + 1;
        let guard_bits =
            self.digit_bits + bits_of(length) + bits_of(ERROR_OF_A_ROW + fraction_limbs + length);
        let lowest = |remaining: usize| {
            let more = (self.power_bits(remaining) + guard_bits).div_ceil(LIMB_BITS);
            -((fraction_limbs + more) as isize)
        };
        let table = self.table(lowest(length).unsigned_abs() + 1);
        let row_length = (4 * length.isqrt())
            .max(2 * self.magnitude_count)
            .clamp(SHORTEST_ROW, LONGEST_ROW);
        let mut step = Matrix::default();
        if length > row_length {
            step.set_row(
                0,
                self.power(table, row_length).view().down_to(lowest(length)),
            );
        }

        let [mut sum, mut next] = memory.sums.each_mut();
        sum.reshape(1, lowest(0)..self.whole_limbs(0) as isize);
        sum.all_mut().fill(0);
        let mut read = 0;
        for row in digits.rchunks(row_length).rev() {
            let start = lowest(length - read);
            self.weigh(row, table, start, &mut memory.weights);
            let terms = [
                Term::new(memory.weights.view(), &self.magnitudes),
                Term::new(sum.view(), &step),
            ];
            let terms = &terms[..1 + usize::from(read > 0)];
            read += row.len();
            let places = start..self.whole_limbs(read) as isize;
            memory.accumulator.sum(terms, 1, places, next);
            core::mem::swap(&mut sum, &mut next);
        }
        result.assign(sum.view().down_to(-(fraction_limbs as isize)));
    }

    /// Makes `weights` those of the digits of `row`, from the place `lowest` up.
    fn weigh(&self, row: &[u8], table: &Table, lowest: isize, weights: &mut Limbs) {
        let end = limbs_for(self.power_bits(row.len()) + SERIES_BITS) as isize;
        weights.reshape(self.magnitude_count, lowest..end);
        weights.all_mut().fill(0);
        for (exponent, &digit) in row.iter().rev().enumerate() {
            let Some(digit) = self.digits[usize::from(digit)] else {
                continue;
            };
            let power = self.power(table, exponent).view().down_to(lowest);
            let limbs =
                (weights.coordinate_mut(digit.magnitude).iter_mut()).zip(power.coordinate(0));
            match digit.is_negative {
                true => limbs.for_each(|(sum, limb)| *sum -= limb),
                false => limbs.for_each(|(sum, limb)| *sum += limb),
            }
        }
        // No weight carries out of its last limb, so none disturbs the next.
        let mut carry = 0;
        for limb in weights.all_mut() {
            (*limb, carry) = split_limb(i128::from(*limb + carry as i64));
        }
    }

    /// A table with at least so many limbs after the point.
    fn table(&self, limbs: usize) -> &Table {
        let limbs = limbs.next_power_of_two();
        self.tables[limbs.ilog2() as usize].get_or_init(|| {
            let lowest = -(limbs as isize);
            Box::new(Table {
                lowest,
                base: Matrix::of_vectors(&[[self.fixed_power(1, limbs * LIMB_BITS)]], lowest),
                powers: [const { OnceBox::new() }; LONGEST_ROW + 1],
            })
        })
    }

    #[inline(always)]
    fn power<'a>(&self, table: &'a Table, exponent: usize) -> &'a Limbs {
        match table.powers[exponent].get() {
            Some(power) => power,
            None => self.fill_table(table, exponent),
        }
    }

    /// Computes the powers up to `exponent`, and gives that one.
    #[cold]
    fn fill_table<'a>(&self, table: &'a Table, exponent: usize) -> &'a Limbs {
        let places = |exponent| table.lowest..limbs_for(self.power_bits(exponent)) as isize;
        let one = table.powers[0].get_or_init(|| {
            let one = IBig::ONE << (LIMB_BITS * table.lowest.unsigned_abs());
            Box::new(Limbs::at_places(&[one], places(0)))
        });
        let mut accumulator = Accumulator::default();
        (1..=exponent).fold(one, |below, exponent| {
            table.powers[exponent].get_or_init(|| {
                let (term, mut power) = (Term::new(below.view(), &table.base), Limbs::default());
                accumulator.sum(&[term], 1, places(exponent), &mut power);
                Box::new(power)
            })
        })
    }
}
