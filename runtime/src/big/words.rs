//! The exact value of a word of digits, read as an integer.
//!
//! With β = B/q and digits over the denominator s, a word of m digits is N/(s·q^(m−1)) for a
//! *numerator* N in Z[θ]. A word of h digits followed by one of l has the numerator Bˡ·N_h + qʰ·N_l.
//! Short words are summed from a table in machine words, and long ones joined from their halves.

use alloc::boxed::Box;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use smallvec::{SmallVec, smallvec};

use super::{Algebraic, BasePower, Fraction, Numerators, Vector, WordPart, power};

/// The most terms in a table, and the most places.
const MAX_TERMS: usize = 1 << 10;
const MAX_PLACES: usize = 128;
/// The sum of a table's terms, one for each place, stays below 2^this.
const SUM_BITS: usize = 126;
/// A word of fewer chunks than this is not worth the constants for joining halves.
const LEAST_CHUNKS_TO_HALVE: usize = 32;

/// The numerators of words of up to `length` digits, which are called chunks.
#[derive(Debug)]
pub(super) struct ChunkTable {
    length: usize,
    /// The coordinates of Bᵏ·q^(length−1−k) times each digit, for each place k from the last.
    /// It is empty if not even one digit fits.
    terms: Vec<i128>,
    /// β^`length`.
    power: BasePower,
}

impl ChunkTable {
    fn new(numbers: Algebraic<'_>) -> ChunkTable {
        let (base, q) = (&numbers.base.numerator, &numbers.base.denominator);
        let most = (MAX_TERMS / numbers.digits.len()).min(MAX_PLACES);
        let (mut places, mut bound) = (Vec::new(), IBig::ZERO);
        let mut place = numbers.digits.clone();
        while places.len() < most {
            let largest = place.iter().map(Vector::bits).max().unwrap_or(0);
            bound = bound * q + (IBig::ONE << largest);
            if bound.bit_len() > SUM_BITS {
                break;
            }
            let next = place.iter().map(|term| numbers.exact.mul(base, term));
            let next = next.collect();
            places.push(core::mem::replace(&mut place, next));
        }
        let mut terms = Vec::new();
        for (k, place) in places.iter().enumerate() {
            let scale = q.pow(places.len() - 1 - k);
            let coordinates = place.iter().flat_map(|term| &term.0);
            terms.extend(coordinates.map(|c| i128::try_from(c * &scale).expect("it is bounded")));
        }
        let length = places.len().max(1);
        ChunkTable {
            length,
            terms,
            power: BasePower::new(numbers, length),
        }
    }

    fn numerator(&self, numbers: Algebraic<'_>, chunk: &[u8]) -> Vector {
        let degree = numbers.exact.degree();
        match chunk {
            [] => return numbers.exact.zero(),
            &[digit] => return numbers.digits[usize::from(digit)].clone(),
            _ => {}
        }
        let places = self.terms.chunks_exact(degree * numbers.digits.len());
        let mut sums: SmallVec<[i128; 4]> = smallvec![0; degree];
        for (coordinate, sum) in sums.iter_mut().enumerate() {
            let term =
                |(place, &digit): (&[i128], &u8)| place[usize::from(digit) * degree + coordinate];
            *sum = places.clone().zip(chunk.iter().rev()).map(term).sum();
        }
        let q = &numbers.base.denominator;
        if !q.is_one() && chunk.len() < self.length {
            let q = i128::try_from(q).expect("the table has two places");
            let excess = q.pow((self.length - chunk.len()) as u32);
            sums.iter_mut().for_each(|sum| *sum /= excess);
        }
        sums.into_iter().map(IBig::from).collect()
    }
}

impl Algebraic<'_> {
    /// The digits read as an integer in base β.
    pub fn word(self, digits: &[u8]) -> Fraction {
        Fraction {
            numerator: self.word_numerator(digits),
            denominator: self.word_denominator(digits.len()),
        }
    }

    pub fn word_denominator(self, length: usize) -> IBig {
        power(&self.base.denominator, length.saturating_sub(1)) * &self.digit_denominator
    }

    pub fn word_numerator(self, digits: &[u8]) -> Vector {
        let table = (self.chunks).get_or_init(|| Box::new(ChunkTable::new(self)));
        let chunks = digits.len().saturating_sub(1) / table.length;
        // Few chunks at the start go by Horner's rule, and the rest in runs of growing length.
        let in_runs = chunks - chunks % LEAST_CHUNKS_TO_HALVE;
        let (head, mut rest) = digits.split_at(digits.len() - in_runs * table.length);
        let mut sum = self.by_horners_rule(table, head);
        let mut runs = Numerators::new(table.length);
        for rank in (0..usize::BITS as usize).filter(|rank| in_runs >> rank & 1 == 1) {
            let scale = power(&self.base.denominator, digits.len() - rest.len());
            let run = rest
                .split_off(..table.length << rank)
                .expect("it was counted");
            run.chunks(table.length)
                .for_each(|chunk| runs.push(self, chunk));
            let WordPart { numerator, power } = runs.take(self, rank);
            sum = self.exact.apply(&power.numerator, &sum, 0);
            sum += &numerator.scaled(&scale);
        }
        sum
    }

    fn by_horners_rule(self, table: &ChunkTable, digits: &[u8]) -> Vector {
        let mut chunks = digits.rchunks(table.length).rev();
        let first = chunks.next().unwrap_or_default();
        let mut sum = table.numerator(self, first);
        if digits.len() > first.len() {
            let mut scale = self.base.denominator.pow(first.len());
            for chunk in chunks {
                sum = self.exact.apply(&table.power.numerator, &sum, 0);
                sum += &table.numerator(self, chunk).scaled(&scale);
                scale *= table.power.denominator();
            }
        }
        sum
    }
}
