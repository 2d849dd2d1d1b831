//! The numerators of a word that arrives in blocks of one length.
//!
//! A *run* of rank r has 2^r blocks. Two runs of one rank join as soon as the second ends, as the
//! bits of a counter carry. All joins of a rank multiply by the same two matrices, which keep their
//! transforms.

use alloc::vec::Vec;

use super::{
    Accumulator, Algebraic, BasePower, Limbs, LimbsView, Matrix, Term, Vector, WordPart, limbs_for,
};

/// The bits by which a sum of many digits' terms is likely to pass its largest.
const SPARE_BITS: usize = 16;

pub(crate) struct Numerators {
    block: usize,
    /// The blocks since the start.
    blocks: usize,
    ranks: Vec<Rank>,
    accumulator: Accumulator,
    /// The run that is being joined, and the sum that replaces it.
    current: Limbs,
    sum: Limbs,
}

/// What belongs to the runs of m digits.
struct Rank {
    /// β^m.
    power: BasePower,
    /// The limbs of every numerator so far. Products of one shape share their transforms.
    limbs: usize,
    /// The latest run that is a first half.
    first_half: Limbs,
    join: Option<Join>,
}

struct Join {
    /// The products by B^m and by q^m.
    high: Matrix,
    low: Matrix,
    /// The limbs that hold any of their entries.
    limbs: usize,
}

impl Numerators {
    /// For blocks of `block` digits.
    pub fn new(block: usize) -> Numerators {
        Numerators {
            block,
            blocks: 0,
            ranks: Vec::new(),
            accumulator: Accumulator::default(),
            current: Limbs::default(),
            sum: Limbs::default(),
        }
    }

    pub fn push(&mut self, numbers: Algebraic<'_>, block: &[u8]) {
        self.blocks += 1;
        let ended = self.blocks.trailing_zeros() as usize;
        while self.ranks.len() <= ended {
            self.ranks.push(Rank::new(
                match self.ranks.last() {
                    Some(half) => half.power.squared(numbers),
                    None => BasePower::new(numbers, self.block),
                },
                numbers,
            ));
        }
        let (numerator, first) = (numbers.word_numerator(block), &mut self.ranks[0]);
        first.limbs = first.limbs.max(limbs_for(numerator.bits()));
        self.current = Limbs::at_places(&numerator.0, 0..first.limbs as isize);
        for rank in 0..ended {
            self.join(numbers, rank);
        }
        core::mem::swap(&mut self.ranks[ended].first_half, &mut self.current);
    }

    /// The numerator of the run that has just ended, which has `rank`, and β to its length.
    pub fn latest(&self, rank: usize) -> (LimbsView<'_>, &BasePower) {
        let rank = &self.ranks[rank];
        (rank.first_half.view(), &rank.power)
    }

    /// The whole word, which must be one run of `rank`. The next block starts another.
    pub fn take(&mut self, numbers: Algebraic<'_>, rank: usize) -> WordPart<'_> {
        self.blocks = 0;
        let (run, power) = self.latest(rank);
        let numerator = (0..numbers.exact.degree()).map(|at| run.integer(at));
        WordPart {
            numerator: numerator.collect(),
            power,
        }
    }

    /// Puts the first half of `rank` before the current run.
    fn join(&mut self, numbers: Algebraic<'_>, rank: usize) {
        let [half, whole] = (self.ranks.get_disjoint_mut([rank, rank + 1])).expect("both exist");
        let join = (half.join).get_or_insert_with(|| Join::new(numbers, &half.power));
        let terms = [
            Term::new(half.first_half.view(), &join.high),
            Term::new(self.current.view(), &join.low),
        ];
        // One more limb holds the carry of the sum.
        let enough = (half.limbs + join.limbs + 1).max(whole.limbs);
        let degree = numbers.exact.degree();
        (self.accumulator).sum(&terms, degree, 0..enough as isize, &mut self.sum);
        let mut sum = self.sum.view();
        while sum.length > whole.limbs && (0..degree).all(|at| sum.coordinate(at).ends_with(&[0])) {
            sum.length -= 1;
        }
        whole.limbs = sum.length;
        self.current.assign(sum);
    }
}

impl Rank {
    fn new(power: BasePower, numbers: Algebraic<'_>) -> Rank {
        let digit_bits = numbers.digits.iter().map(Vector::bits).max().unwrap_or(0);
        Rank {
            limbs: limbs_for(power.bits() + digit_bits + SPARE_BITS),
            power,
            first_half: Limbs::default(),
            join: None,
        }
    }
}

impl Join {
    fn new(numbers: Algebraic<'_>, power: &BasePower) -> Join {
        let high = numbers.exact.multiples(&power.numerator.fixed(0));
        let low = (numbers.exact).multiples(&numbers.exact.integer(power.denominator()));
        let bits = high.iter().chain(&low).map(Vector::bits).max();
        Join {
            high: Matrix::of_vectors(&high, 0),
            low: Matrix::of_vectors(&low, 0),
            limbs: limbs_for(bits.unwrap_or(0)),
        }
    }
}
