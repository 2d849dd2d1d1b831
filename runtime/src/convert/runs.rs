//! The recurrence W ← βW − p, one block of digits at a time, in O(M(n) log n) time for n digits.
//!
//! The next m digits depend on about m digits of W, and leave W′ = β^m·W − p̃, where p̃ is those
//! digits read as an integer. So a *run* of rank r, which has 2^r blocks, is a run of rank r − 1 on
//! W cut short, and another on W′. A run of rank 0 steps in machine words.
//!
//! Runs follow the binary count of the blocks given: after b of them, the last run to end has the
//! rank of b's lowest set bit. Nothing recurses, and no block is computed before it is asked for.
//!
//! A run needs W within a unit of some precision, and holds [`ROUNDING_BITS`] more, where all the
//! roundings of a step fall. The precision of its halves is lower by 16 more bits than β^m takes,
//! so its own error vanishes in W′.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use numsys_plan::{GROWTH_GUARD_BITS, Pair, Plan};

use crate::big::{
    Accumulator, Algebraic, Base, BasePower, LIMB_BITS, Limbs, LimbsView, Matrix, Numbers,
    Numerators, Term, Vector, WordPart, WordSum, combination, limbs_for,
};
use crate::engine::{FrameExt, select};
use crate::value::Arithmetic;

/// The bits by which a relative precision passes the fraction bits that it is to give a W.
/// The compiler keeps W below 2^40, so it fits one limb, and a frame's skew is below 2^20.
pub(super) const MARGIN: usize = 64;
/// A sum of n products of limbs errs by 1 + n/2 units, and n is below 2^31 for any W that fits in
/// memory. A step's constants and its caller add less than 2^16 units.
const ROUNDING_BITS: usize = 32;

/// The fraction bits of W in a run of each rank.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// Those of an [`Estimate`].
    pub estimate: usize,
    /// At least log₂|β| for each digit of a block.
    block_bits: usize,
}

/// The coordinates of W before a block, within 3 units: 1 for W, and 2 for leaving out its low bits.
pub(super) type Estimate = [i128; 2];

impl Precision {
    /// For estimates with `extra_bits` more than machine words hold.
    pub fn new(plan: &Plan, extra_bits: usize) -> Precision {
        Precision {
            estimate: plan.conversion.recurrence().fraction_bits as usize + extra_bits,
            block_bits: plan.conversion.recurrence().growth - GROWTH_GUARD_BITS,
        }
    }

    fn limbs(self, rank: usize) -> usize {
        let needed = self.estimate + self.block_bits * ((1 << rank) - 1) + GROWTH_GUARD_BITS * rank;
        (needed + ROUNDING_BITS).div_ceil(LIMB_BITS)
    }

    /// The fraction bits that are held.
    pub fn at(self, rank: usize) -> usize {
        self.limbs(rank) * LIMB_BITS
    }

    fn places(self, rank: usize) -> core::ops::Range<isize> {
        -(self.limbs(rank) as isize)..1
    }
}

/// One *top* run, and the runs within it that have started and not ended.
pub(super) struct Runs {
    precision: Precision,
    /// By rank, W at the start of the latest second half. The last is W at the top run's start.
    residuals: Vec<Limbs>,
    /// The blocks that the top run has given.
    blocks: usize,
    /// Of the top run's digits, in an algebraic base.
    numerators: Numerators,
    /// Those digits themselves in a transcendental base, and the numerator of the latest run.
    digits: Vec<u8>,
    word_sum: WordSum,
    rounded_numerator: Limbs,
    transitions: Vec<Transition>,
    /// Leaves an increment as it is.
    identity: Option<Matrix>,
    accumulator: Accumulator,
}

/// What takes W past a run of one rank.
#[derive(Default)]
struct Transition {
    /// The product by β^m.
    scale: Matrix,
    /// From the run's numerator to −p̃.
    digits: Matrix,
    /// The most limbs in a numerator that `digits` serves.
    capacity: usize,
}

impl Runs {
    /// [`start`](Self::start) must follow.
    pub fn new(plan: &Plan, precision: Precision) -> Runs {
        Runs {
            precision,
            residuals: Vec::new(),
            numerators: Numerators::new(plan.conversion.recurrence().block),
            blocks: 0,
            digits: Vec::new(),
            word_sum: WordSum::default(),
            rounded_numerator: Limbs::default(),
            transitions: Vec::new(),
            identity: None,
            accumulator: Accumulator::default(),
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

    /// Starts a top run of `rank`, from W at that rank's precision. The digits of any earlier one
    /// must have been taken.
    pub fn start(&mut self, rank: usize, residual: &Vector) {
        self.residuals.resize_with(rank, Limbs::default);
        self.double(residual);
    }

    /// Makes the top run, which has ended, the first half of one of the next rank. `residual` is
    /// W at its start again, at that rank's precision.
    pub fn double(&mut self, residual: &Vector) {
        let places = self.precision.places(self.residuals.len());
        self.residuals.push(Limbs::at_places(&residual.0, places));
    }

    /// The digits of the top run, which has ended with `rank`, as an integer.
    pub fn take_word(&mut self, numbers: Algebraic<'_>, rank: usize) -> WordPart<'_> {
        self.blocks = 0;
        self.numerators.take(numbers, rank)
    }

    /// Changes the sign of W. Every digit so far must be 0.
    pub fn negate(&mut self) {
        let limbs = self.residuals.iter_mut().flat_map(Limbs::all_mut);
        limbs.for_each(|limb| *limb = -*limb);
    }

    /// W before the next block. Unless that block is the top run's first, `increment` joins W, at
    /// the precision of the run that has just ended.
    pub fn estimate(&mut self, arithmetic: Arithmetic<'_>, increment: Option<&Vector>) -> Estimate {
        let (blocks, top) = (self.blocks, self.residuals.len() - 1);
        let rank = starting_rank(blocks, top);
        if blocks > 0 {
            let whole = starting_rank(blocks - (1 << rank), top);
            self.pass_run(arithmetic, rank, whole, increment);
        }
        leading_bits(self.residuals[rank].view(), self.precision.estimate)
    }

    /// Records the digits of that block.
    pub fn push(&mut self, arithmetic: Arithmetic<'_>, block: &[u8]) {
        self.blocks += 1;
        match arithmetic.numbers.base() {
            Base::Algebraic(numbers) => self.numerators.push(numbers, block),
            Base::Transcendental(_) => self.digits.extend_from_slice(block),
        }
    }

    /// Computes W′ for the run of `rank` that has just ended. One of rank `whole` started with it.
    fn pass_run(
        &mut self,
        arithmetic: Arithmetic<'_>,
        rank: usize,
        whole: usize,
        increment: Option<&Vector>,
    ) {
        let [next, residual] =
            (self.residuals.get_disjoint_mut([rank, whole])).expect("both exist");
        let residual = (residual.view()).down_to(self.precision.places(rank + 1).start);
        let (coordinates, places) = (residual.coordinates, self.precision.places(rank));
        if self.transitions.len() == rank {
            self.transitions.push(Transition::default());
        }
        let transition = &mut self.transitions[rank];
        let shape = |capacity| Shape {
            coordinates,
            fraction_limbs: self.precision.limbs(rank),
            capacity,
        };
        let digits = match arithmetic.numbers.base() {
            Base::Algebraic(numbers) => {
                let (digits, power) = self.numerators.latest(rank);
                if transition.capacity < digits.length {
                    *transition = Transition::new(numbers, power, shape(digits.length));
                }
                digits
            }
            Base::Transcendental(base) => {
                let length = (self.digits.len() / self.blocks) << rank;
                let (shape, run) = (
                    shape(base.whole_limbs(length)),
                    &self.digits[self.digits.len() - length..],
                );
                base.numerator(
                    run,
                    shape.fraction_limbs,
                    &mut self.word_sum,
                    &mut self.rounded_numerator,
                );
                if transition.capacity < shape.capacity {
                    *transition = Transition::rounded(arithmetic.numbers, length, shape);
                }
                self.rounded_numerator.view()
            }
        };
        let scaled = Term::new(residual, &transition.scale);
        let taken = Term::new(digits, &transition.digits);
        let Some(increment) = increment else {
            return (self.accumulator).sum(&[scaled, taken], coordinates, places, next);
        };
        let increment = Limbs::of_integers(&increment.0, places.start);
        let identity = || Matrix::of_vectors(&diagonal(&IBig::ONE, coordinates), 0);
        let added = Term::new(increment.view(), self.identity.get_or_insert_with(identity));
        (self.accumulator).sum(&[scaled, taken, added], coordinates, places, next);
    }
}

/// The rank of the longest run that starts after so many `blocks` of a run of rank `top`.
pub(super) fn starting_rank(blocks: usize, top: usize) -> usize {
    (blocks.trailing_zeros() as usize).min(top)
}

/// What a [`Transition`] must serve.
struct Shape {
    /// Of W, which may have an imaginary part to be watched even in a real system.
    coordinates: usize,
    /// Of W′.
    fraction_limbs: usize,
    /// The limbs of a run's numerator, which are at least those of B^m.
    capacity: usize,
}

impl Transition {
    /// Each constant has a limb more than W′ for each whole limb of what it multiplies.
    fn new(numbers: Algebraic<'_>, power: &BasePower, shape: Shape) -> Self {
        let (s, q) = (&numbers.digit_denominator, &numbers.base.denominator);
        // β^m is B^m·s/q over the same denominator as p̃. It needs two more limbs than p̃, one for W
        // and one for the error of this sum, and those of s.
        let spare = 2 + limbs_for(s.bit_len());
        let limbs = shape.fraction_limbs + shape.capacity;
        let denominator = power.denominator() / q * s;
        let rows = numbers.generator_powers(&denominator, (limbs + spare) * LIMB_BITS);
        let dropped = (shape.capacity + spare - 1) * LIMB_BITS;
        let scale = combination(&power.numerator.fixed(0).scaled(s), &rows, dropped);
        let scale = scale.map(|part| part / q);
        let scale = match &scale.0[..] {
            [real] => diagonal(real, shape.coordinates),
            _ => numbers.plane.multiples(&scale),
        };
        let negated = |row: &Vector| row.map(|part| -(part >> (spare * LIMB_BITS)));
        let rows: Vec<Vector> = rows.iter().map(negated).collect();
        Transition {
            scale: Matrix::of_vectors(&scale, -(shape.fraction_limbs as isize) - 1),
            digits: Matrix::of_vectors(&rows, -(limbs as isize)),
            capacity: shape.capacity,
        }
    }

    /// The same for a run of `length` digits in a transcendental base, whose numerator is rounded.
    fn rounded(numbers: &Numbers, length: usize, shape: Shape) -> Self {
        let scale = numbers.fixed_power(length, (shape.fraction_limbs + 1) * LIMB_BITS);
        let limbs = shape.fraction_limbs + shape.capacity;
        let digits = Vector::from_iter([IBig::NEG_ONE << (limbs * LIMB_BITS)]);
        Transition {
            scale: Matrix::of_vectors(
                &diagonal(&scale.0[0], shape.coordinates),
                -(shape.fraction_limbs as isize) - 1,
            ),
            digits: Matrix::of_vectors(
                &[digits.over(&numbers.digit_denominator)],
                -(limbs as isize),
            ),
            capacity: shape.capacity,
        }
    }
}

fn diagonal(entry: &IBig, size: usize) -> Vec<Vector> {
    let row = |row| (0..size).map(move |column| entry * u8::from(row == column));
    (0..size).map(|at| row(at).collect()).collect()
}

/// `value` at `bits`, within 2.
fn leading_bits(value: LimbsView<'_>, bits: usize) -> Estimate {
    let places = bits.div_ceil(LIMB_BITS);
    let (value, dropped) = (value.down_to(-(places as isize)), places * LIMB_BITS - bits);
    let mut estimate = [0; 2];
    for (at, sum) in estimate.iter_mut().enumerate().take(value.coordinates) {
        let (lowest, higher) = value.coordinate(at).split_first().expect("W has limbs");
        let whole =
            (higher.iter().rev()).fold(0, |sum, &limb| (sum << LIMB_BITS) + i128::from(limb));
        *sum = (whole << (LIMB_BITS - dropped)) + i128::from(lowest >> dropped);
    }
    estimate
}

/// Appends one block's digits, from an estimate at the precision of machine words.
pub(super) fn run_block(plan: &Plan, estimate: Estimate, digits: &mut Vec<u8>) {
    let (frame, conversion) = (&plan.frame, plan.conversion.recurrence());
    let [first, second] = estimate.map(|part| part.try_into().expect("Select keeps W bounded"));
    let mut residual = Pair(first, if frame.complex { second } else { 0 });
    digits.extend((0..conversion.block).map(|_| {
        let estimate = frame.times_base(residual);
        let digit = select(frame, &conversion.select, estimate);
        residual = estimate - conversion.addends[usize::from(digit)];
        digit
    }));
}
