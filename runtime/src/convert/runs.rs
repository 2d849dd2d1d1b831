//! The recurrence W ← βW − p, one block of digits at a time, in O(M(n) log n) time for n digits.
//!
//! The next m digits depend on about m digits of W, and leave W′ = β^m·W − p̃, where p̃ is those
//! digits read as an integer. So a *run* of rank r, which has 2^r blocks, is a run of rank r − 1 on
//! W cut short, and another on W′. A run of rank 0 steps in machine words.
//!
//! Runs follow the binary count of the blocks given: after b of them, the last run to end has the
//! rank of b's lowest set bit. Nothing recurses, and no block is computed before it is asked for.
//!
//! A run takes W at its rank's precision within 6 units. The next lower precision leaves out
//! 16 more bits than β^m takes, so that error vanishes in W′, and the product, its constant and p̃
//! add less than 1, 1 and 3 units. That leaves 2 of the plan's `CONVERSION_ERROR` for the caller.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use numsys_plan::{Pair, Plan};

use crate::big::{BasePower, Basis, Factor, Fraction, Vector, WordPart};
use crate::engine::{FrameExt, select};
use crate::value::Arithmetic;

/// Fraction bits that a factor of W has beyond those of the product. The compiler keeps W below
/// 2^40, and a frame's skew is below 2^20.
pub(super) const MARGIN: usize = 64;

/// The fraction bits of W in a run of each rank.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    lowest: usize,
    growth: usize,
}

impl Precision {
    /// With `extra_bits` more than machine words hold.
    pub fn new(plan: &Plan, extra_bits: usize) -> Precision {
        Precision {
            lowest: plan.conversion.fraction_bits as usize + extra_bits,
            growth: plan.conversion.growth,
        }
    }

    pub fn at(self, rank: usize) -> usize {
        self.lowest + self.growth * ((1 << rank) - 1)
    }
}

/// One *top* run, and the runs within it that have started and not ended.
pub(super) struct Runs {
    precision: Precision,
    /// The blocks that the top run has given.
    blocks: usize,
    /// By rank, W at the start of the latest second half. The last is W at the top run's start.
    residuals: Vec<Vector>,
    /// The numerators of the runs that make up the blocks given, the longest first.
    numerators: Vec<Vector>,
    /// By rank, β to the length of a run.
    powers: Vec<BasePower>,
    transitions: Vec<Transition>,
}

/// What takes W past a run of one rank.
struct Transition {
    /// β^m.
    scale: Factor,
    /// Evaluates the numerator of the run.
    basis: Basis,
}

impl Runs {
    /// [`start`](Self::start) must follow.
    pub fn new(precision: Precision) -> Runs {
        Runs {
            precision,
            blocks: 0,
            residuals: Vec::new(),
            numerators: Vec::new(),
            powers: Vec::new(),
            transitions: Vec::new(),
        }
    }

    pub fn precision(&self) -> Precision {
        self.precision
    }

    /// The rank of the top run, once it has given all its blocks.
    pub fn ended_rank(&self) -> Option<usize> {
        let rank = self.residuals.len().checked_sub(1)?;
        (self.blocks == 1 << rank).then_some(rank)
    }

    /// Starts a top run of `rank`, from W at that rank's precision.
    pub fn start(&mut self, rank: usize, residual: Vector) {
        self.blocks = 0;
        self.numerators.clear();
        self.residuals.resize(rank, Vector::from_iter([]));
        self.residuals.push(residual);
    }

    /// Makes the top run, which has ended, the first half of one of the next rank. `residual` is
    /// W at its start again, at that rank's precision.
    pub fn double(&mut self, residual: Vector) {
        self.residuals.push(residual);
    }

    /// The digits of the top run, which has ended with `rank`, as an integer.
    pub fn take_word(&mut self, arithmetic: Arithmetic<'_>, rank: usize) -> WordPart<'_> {
        self.extend_powers(arithmetic, rank);
        WordPart {
            numerator: self.numerators.pop().expect("a run has ended"),
            power: &self.powers[rank],
        }
    }

    /// Changes the sign of W. Every digit so far must be 0.
    pub fn negate(&mut self) {
        for residual in &mut self.residuals {
            *residual = residual.map(|part| -part);
        }
    }

    /// W before the next block, at the lowest precision. Unless that block is the top run's first,
    /// `increment` joins W, at the precision of the run that has just ended.
    pub fn next_residual(
        &mut self,
        arithmetic: Arithmetic<'_>,
        increment: Option<&Vector>,
    ) -> Vector {
        let (precision, top) = (self.precision, self.residuals.len() - 1);
        // The rank of the longest run that starts after so many blocks.
        let rank_after = |blocks: usize| (blocks.trailing_zeros() as usize).min(top);
        let cut = |residuals: &[Vector], from: usize, to: usize| {
            residuals[from].truncated(precision.at(from) - precision.at(to))
        };
        let rank = rank_after(self.blocks);
        if self.blocks > 0 {
            let whole = rank_after(self.blocks - (1 << rank));
            let residual = cut(&self.residuals, whole, rank + 1);
            self.residuals[rank] = self.after_run(arithmetic, rank, residual);
            if let Some(increment) = increment {
                self.residuals[rank] += increment;
            }
        }
        cut(&self.residuals, rank, 0)
    }

    /// Records the digits of that block.
    pub fn push(&mut self, arithmetic: Arithmetic<'_>, block: &[u8]) {
        let numbers = arithmetic.numbers;
        self.blocks += 1;
        let mut numerator = numbers.word_numerator(block);
        for power in &self.powers[..self.blocks.trailing_zeros() as usize] {
            let part = |numerator| WordPart { numerator, power };
            let high = self.numerators.pop().expect("a first half has ended");
            numerator = numbers.joined(part(high), part(numerator));
        }
        self.numerators.push(numerator);
    }

    /// W′ for the run of `rank` that has just ended, from W at the next higher precision.
    fn after_run(&mut self, arithmetic: Arithmetic<'_>, rank: usize, residual: Vector) -> Vector {
        if self.transitions.len() == rank {
            let transition = self.transition(arithmetic, rank);
            self.transitions.push(transition);
        }
        let (numbers, Transition { scale, basis }) = (arithmetic.numbers, &self.transitions[rank]);
        let bits = self.precision.at(rank);
        let dropped = self.precision.at(rank + 1) - bits;
        let mut next = match &scale.mantissa.0[..] {
            // W may have an imaginary part to be watched, even in a real system.
            [real] => (residual.scaled(real)).shifted(scale.exponent - dropped as isize),
            _ => numbers.plane.apply(scale, &residual, dropped),
        };
        let digits = self.numerators.last().expect("a run has ended");
        next -= &numbers.evaluate(basis, digits).fixed(bits);
        next
    }

    fn transition(&mut self, arithmetic: Arithmetic<'_>, rank: usize) -> Transition {
        self.extend_powers(arithmetic, rank);
        let Arithmetic { plan, numbers } = arithmetic;
        let (power, bits) = (self.powers[rank].fraction(), self.precision.at(rank));
        Transition {
            scale: Factor::new(numbers.fixed(&power, bits + MARGIN), bits + MARGIN),
            basis: word_basis(arithmetic, &power, plan.conversion.block << rank, bits),
        }
    }

    fn extend_powers(&mut self, Arithmetic { plan, numbers }: Arithmetic<'_>, rank: usize) {
        while self.powers.len() <= rank {
            self.powers.push(match self.powers.last() {
                Some(half) => half.squared(numbers),
                None => BasePower::new(numbers, plan.conversion.block),
            });
        }
    }
}

/// Evaluates, at `bits`, the numerators of words of `length` digits. `power` is β^`length`.
pub(super) fn word_basis(
    Arithmetic { numbers, .. }: Arithmetic<'_>,
    power: &Fraction,
    length: usize,
    bits: usize,
) -> Basis {
    let denominator = numbers.word_denominator(length);
    let digit_bits = numbers.digits.iter().map(Vector::bits).max().unwrap_or(0);
    let power_bits = denominator.bit_len().max(power.numerator.bits());
    numbers.basis(denominator, power_bits + digit_bits + MARGIN, bits)
}

/// Appends one block's digits, from W at the precision of machine words.
pub(super) fn run_block(plan: &Plan, residual: &Vector, digits: &mut Vec<u8>) {
    let (frame, conversion) = (&plan.frame, &plan.conversion);
    let coordinate = |part: &IBig| part.try_into().expect("Select keeps W bounded");
    let second = residual.0.get(1).filter(|_| frame.complex);
    let mut residual = Pair(coordinate(&residual.0[0]), second.map_or(0, coordinate));
    digits.extend((0..conversion.block).map(|_| {
        let estimate = frame.times_base(residual);
        let digit = select(frame, &conversion.select, estimate);
        residual = estimate - conversion.addends[usize::from(digit)];
        digit
    }));
}
