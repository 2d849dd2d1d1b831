//! The digits of any value, by W ← βW − p from W = value·β^−exponent.
//!
//! The next m digits depend on about m digits of W, and leave W′ = β^m·W − p̃, where p̃ is those
//! digits read as an integer. So a run of *rank* r, of block·2^r digits, is a run of rank r − 1 on
//! W cut short, and another on W′. Rank 0 steps in machine words. n digits take O(M(n) log n) time.
//!
//! A run takes W at its rank's precision within 5 units. The next lower precision leaves out
//! 16 more bits than β^m takes, so that error vanishes in W′, and the product, its constant and p̃
//! add less than 1, 1 and 3 units.

use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::{Pair, Plan};

use super::Value;
use crate::big::{Basis, Factor, Fraction, Vector};
use crate::engine::{FrameExt, select};
use crate::value::{Arithmetic, Float, PLACES_MARGIN};

/// Fraction bits that β^m has beyond those of W′. The compiler keeps W below 2^40.
const MARGIN: usize = 64;

/// Gives twice as many digits each time.
pub(crate) struct Converter {
    value: Value,
    /// The value is β^this × 0.p₁p₂….
    pub exponent: i64,
    /// The constants of each rank below that of all the digits so far.
    ranks: Vec<Rank>,
    /// The numerator of the digits so far, read as an integer.
    given: Option<Vector>,
}

/// What follows a run of one rank, which has m digits.
struct Rank {
    /// β^m.
    power: Fraction,
    scale: Factor,
    /// Evaluates the numerator of a run.
    basis: Basis,
}

fn precision(plan: &Plan, rank: usize) -> usize {
    plan.conversion.fraction_bits as usize + plan.conversion.growth * ((1 << rank) - 1)
}

impl Converter {
    /// An exponent that scales a value of this size to where the recurrence may start. So does any
    /// larger one.
    pub fn least_exponent(arithmetic: Arithmetic<'_>, value: &Float) -> i64 {
        let start = i128::from(arithmetic.plan.conversion.start_bits);
        let bits = value.magnitude() + arithmetic.skew_bits() + 1 + start;
        let places = bits as f64 / arithmetic.digit_bits();
        (places + places.abs() * PLACES_MARGIN) as i64 + 1
    }

    /// `value` must not be 0.
    pub fn new(value: Value, exponent: i64) -> Converter {
        Converter {
            value,
            exponent,
            ranks: Vec::new(),
            given: None,
        }
    }

    /// Appends the next digits to `digits`: a block at first, and then as many as it has given.
    pub fn extend(&mut self, arithmetic: Arithmetic<'_>, digits: &mut Vec<u8>) {
        self.given = Some(match self.given.take() {
            None => self.run(arithmetic, 0, self.start(arithmetic, 0), digits),
            Some(given) => {
                let rank = self.next_rank(arithmetic);
                self.ranks.push(rank);
                let start = self.start(arithmetic, self.ranks.len());
                self.finish(arithmetic, self.ranks.len() - 1, &start, &given, digits)
            }
        });
    }

    /// The first W, at the precision of `rank`. It is less than 2^40.
    fn start(&self, arithmetic: Arithmetic<'_>, rank: usize) -> Vector {
        let bits = precision(arithmetic.plan, rank);
        let value = self.value.float(arithmetic, bits + MARGIN);
        let value = value.expect("the value is not 0");
        let places = -i128::from(self.exponent);
        let start = arithmetic.times_base_power(value, places, bits + MARGIN);
        start.fixed(bits)
    }

    fn next_rank(&self, arithmetic: Arithmetic<'_>) -> Rank {
        let Arithmetic { plan, numbers } = arithmetic;
        let (rank, block) = (self.ranks.len(), plan.conversion.block);
        let power = match self.ranks.last() {
            Some(below) => arithmetic.product(&below.power, &below.power),
            None => numbers.base_power(block),
        };
        let bits = precision(plan, rank);
        let scale = Factor::new(numbers.fixed(&power, bits + MARGIN), bits + MARGIN);
        let denominator = numbers.word_denominator(block << rank);
        let digit_bits = numbers.digits.iter().map(Vector::bits).max().unwrap_or(0);
        let widest = Vector::from_iter([denominator.clone()]).bits();
        let capacity = power.numerator.bits().max(widest) + digit_bits + MARGIN;
        Rank {
            power,
            scale,
            basis: numbers.basis(denominator, capacity, bits),
        }
    }

    /// Appends a run's digits, and gives their numerator.
    fn run(
        &self,
        arithmetic: Arithmetic<'_>,
        rank: usize,
        residual: Vector,
        digits: &mut Vec<u8>,
    ) -> Vector {
        let plan = arithmetic.plan;
        let Some(below) = rank.checked_sub(1) else {
            let first = digits.len();
            block(plan, &residual, digits);
            return arithmetic.numbers.word_numerator(&digits[first..]);
        };
        let head = residual.truncated(precision(plan, rank) - precision(plan, below));
        let high = self.run(arithmetic, below, head, digits);
        self.finish(arithmetic, below, &residual, &high, digits)
    }

    /// The second half of a run of rank `half` + 1, whose first half has the numerator `high`.
    fn finish(
        &self,
        arithmetic: Arithmetic<'_>,
        half: usize,
        residual: &Vector,
        high: &Vector,
        digits: &mut Vec<u8>,
    ) -> Vector {
        let (Arithmetic { plan, numbers }, rank) = (arithmetic, &self.ranks[half]);
        let bits = precision(plan, half);
        let dropped = precision(plan, half + 1) - bits;
        let mut next = numbers.plane.apply(&rank.scale, residual, dropped);
        next -= &numbers.evaluate(&rank.basis, high).fixed(bits);
        let low = self.run(arithmetic, half, next, digits);
        let mut numerator = numbers.exact.mul(&rank.power.numerator, high);
        numerator += &low.scaled(&rank.power.denominator);
        numerator
    }
}

fn block(plan: &Plan, residual: &Vector, digits: &mut Vec<u8>) {
    let (frame, conversion) = (&plan.frame, &plan.conversion);
    let word = |part: Option<&IBig>| {
        part.map_or(0, |part| part.try_into().expect("Select keeps W bounded"))
    };
    let mut residual = Pair(word(residual.0.first()), word(residual.0.get(1)));
    digits.extend((0..conversion.block).map(|_| {
        let estimate = frame.times_base(residual);
        let digit = select(frame, &conversion.select, estimate);
        residual = estimate - conversion.addends[usize::from(digit)];
        digit
    }));
}
