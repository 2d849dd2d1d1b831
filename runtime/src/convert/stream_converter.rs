//! The digits of a stream's value in another system, on-line.
//!
//! Each block reads the source only down to where all its later digits add less than a unit to W,
//! so the look-ahead is bounded, and the digits do not depend on how many are asked for at once.
//!
//! W is held to more bits than machine words take. Until it can be told from 0 a block is all
//! zeros, and the extra bits keep W where the recurrence may start. That is also when the sign
//! shows, so a value that is 0 needs none.

use alloc::vec::Vec;

use numsys_plan::{CONVERSION_ERROR, GROWTH_GUARD_BITS};

use super::increments::{Increments, Systems};
use super::runs::{Estimate, MARGIN, Precision, Runs, run_block};
use crate::Error;
use crate::big::Vector;
use crate::value::{Arithmetic, PLACES_MARGIN, SIGN_BITS, log2};

/// A coordinate of W that has more bits than this is larger than its error, so it is not 0.
const NOISE_BITS: usize = CONVERSION_ERROR.ilog2() as usize + 1;
/// How far below its first bound a value is looked for, before its leading zeros are left in place.
pub(super) const LOOK_AHEAD_BITS: f64 = 64.0;

/// Gives digits from those of a source, which it is handed and never reads itself.
pub(crate) struct StreamConverter {
    exponent: i64,
    source_exponent: i64,
    sign: Sign,
    /// The bits of W beyond those of machine words.
    extra_bits: usize,
    reading: Reading,
    /// The blocks given.
    blocks: usize,
    runs: Runs,
    increments: Increments,
    failure: Option<Error>,
}

#[derive(Clone, Copy)]
enum Sign {
    /// W cannot yet be told from 0.
    Hidden(IfNegative),
    Kept,
    Reversed,
}

#[derive(Clone, Copy)]
enum IfNegative {
    Keep,
    Reverse,
    Refuse,
}

/// How many of the source's digits W holds before each block.
struct Reading {
    first: f64,
    per_block: f64,
    block: usize,
}

impl Reading {
    fn before(&self, block: usize) -> usize {
        let digits = self.first + self.per_block * block as f64;
        ((digits * (1.0 + 2.0 * PLACES_MARGIN)) as usize).saturating_add(1)
    }
}

/// Whether some number of `source` is none of `target`.
pub(crate) fn can_fail(target: Arithmetic<'_>, source: Arithmetic<'_>) -> bool {
    let (target, source) = (target.plan, source.plan);
    (source.frame.complex && !target.frame.complex)
        || (target.conversion.is_unsigned && !source.conversion.is_unsigned)
}

impl StreamConverter {
    /// For α^`source_exponent` × 0.d₁d₂… in `source`.
    pub fn new(
        target: Arithmetic<'_>,
        source: Arithmetic<'_>,
        source_exponent: i64,
    ) -> Result<Self, Error> {
        let if_negative = match target.plan.conversion.is_unsigned {
            true => IfNegative::Refuse,
            false => IfNegative::Keep,
        };
        Self::with_sign(Systems { source, target }, source_exponent, if_negative)
    }

    /// For the absolute value of a stream of `system`, which is real, and is the target too.
    pub fn of_magnitude(system: Arithmetic<'_>, source_exponent: i64) -> Result<Self, Error> {
        let systems = Systems {
            source: system,
            target: system,
        };
        Self::with_sign(systems, source_exponent, IfNegative::Reverse)
    }

    fn with_sign(
        systems: Systems<'_>,
        source_exponent: i64,
        if_negative: IfNegative,
    ) -> Result<Self, Error> {
        let Systems { source, target } = systems;
        let conversion = target.plan.conversion.recurrence();
        let start_bits = i128::from(conversion.start_bits);
        // A W that hides is below 2^(NOISE_BITS + 1) units, and then grows for a block.
        let block_bits = (conversion.growth - GROWTH_GUARD_BITS + NOISE_BITS + 1) as i128;
        let hidden = block_bits + target.skew_bits() - i128::from(conversion.fraction_bits);
        let extra_bits = (hidden + start_bits).max(1) as usize;
        let precision = Precision::new(target.plan, extra_bits);
        // By the choice of the exponent, all the digits add at most 2^−start_bits to a coordinate.
        let first_bits = (precision.estimate as i128 - start_bits) as f64;
        let block_bits = conversion.block as f64 * target.digit_bits();
        Ok(StreamConverter {
            exponent: least_exponent(systems, source_exponent, conversion.start_bits)?,
            source_exponent,
            sign: Sign::Hidden(if_negative),
            extra_bits,
            reading: Reading {
                first: first_bits / source.digit_bits(),
                per_block: block_bits / source.digit_bits(),
                block: conversion.block,
            },
            blocks: 0,
            runs: Runs::new(target.plan, precision),
            increments: Increments::new(precision),
            failure: None,
        })
    }

    /// The value is β^this × 0.p₁p₂….
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// How many leading digits are worth reading in search of one that counts.
    pub fn look_ahead(target: Arithmetic<'_>) -> usize {
        let start_bits = f64::from(target.plan.conversion.recurrence().start_bits);
        target.digits_for(start_bits + LOOK_AHEAD_BITS).max(1.0) as usize
    }

    /// How many of the source's digits, from its first, it takes to give `more` further digits.
    pub fn source_digits_for(&self, more: usize) -> usize {
        let blocks = self
            .blocks
            .saturating_add(more.div_ceil(self.reading.block));
        (blocks.checked_sub(1)).map_or(0, |last| self.reading.before(last))
    }

    /// Appends `more` digits, and those that fill their last block. `source_digits` must hold as
    /// many as [`source_digits_for`](Self::source_digits_for) says.
    ///
    /// It fails once the digits read prove that the target cannot hold the value, and ever after.
    pub fn extend(
        &mut self,
        target: Arithmetic<'_>,
        source: Arithmetic<'_>,
        source_digits: &[u8],
        more: usize,
        digits: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let systems = Systems { source, target };
        for _ in 0..more.div_ceil(self.reading.block) {
            if self.failure.is_none() {
                self.failure = self.give_block(systems, source_digits, digits).err();
            }
            self.failure.clone().map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    fn give_block(
        &mut self,
        systems: Systems<'_>,
        source_digits: &[u8],
        digits: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let target = systems.target;
        let mut estimate = self.estimate(systems, source_digits);
        let shows = estimate.map(|part| part.unsigned_abs() >> NOISE_BITS != 0);
        if !target.plan.frame.complex && shows[1] {
            return Err(Error::NotReal);
        }
        if let Sign::Hidden(if_negative) = self.sign
            && shows.contains(&true)
        {
            self.settle_sign(target, if_negative, &mut estimate)?;
        }
        let given = digits.len();
        match self.sign {
            Sign::Hidden(_) => digits.resize(given + self.reading.block, target.plan.zero),
            _ => run_block(
                target.plan,
                estimate.map(|part| part >> self.extra_bits),
                digits,
            ),
        }
        self.runs.push(target, &digits[given..]);
        self.blocks += 1;
        Ok(())
    }

    /// W before the next block, within `CONVERSION_ERROR` units: 3 as an estimate, and 1 for the
    /// digits not yet read.
    fn estimate(&mut self, systems: Systems<'_>, source_digits: &[u8]) -> Estimate {
        let Some(last) = self.blocks.checked_sub(1) else {
            let residual = self.start_top_run(systems, source_digits, 0);
            self.runs.start(0, &residual);
            return self.runs.estimate(systems.target, None);
        };
        if let Some(rank) = self.runs.ended_rank() {
            let residual = self.start_top_run(systems, source_digits, rank + 1);
            self.runs.double(&residual);
        }
        let piece = &source_digits[self.reading.before(last)..self.reading.before(self.blocks)];
        let increment = self.increments.after(systems, self.blocks, piece);
        self.runs.estimate(systems.target, Some(&increment))
    }

    /// The first W at the precision of `rank`. The increments get the weight of its last digit.
    fn start_top_run(&mut self, systems: Systems<'_>, source_digits: &[u8], rank: usize) -> Vector {
        let (source, working) = (systems.source, systems.working());
        let (bits, read) = (self.runs.precision().at(rank), self.reading.before(0));
        let significant = bits + MARGIN;
        let last_place = i128::from(self.source_exponent) - read as i128;
        let places = -i128::from(self.exponent);
        let mut weight = systems.scaled(source.one(), last_place, places, significant);
        if matches!(self.sign, Sign::Reversed) {
            weight.negate();
        }
        let head = source.word_float(&source_digits[..read], significant);
        let residual = head.map_or(working.numbers.plane.zero(), |head| {
            let head = working.adopt(source, head, significant);
            working.times(&head, &weight, significant).fixed(bits)
        });
        self.increments.double(weight);
        residual
    }

    /// `estimate` is the first W that is not 0. It is the value times a power of β.
    fn settle_sign(
        &mut self,
        target: Arithmetic<'_>,
        if_negative: IfNegative,
        estimate: &mut Estimate,
    ) -> Result<(), Error> {
        let places = (self.blocks * self.reading.block) as i128 - i128::from(self.exponent);
        let is_power_negative = target.plan.base.0 < 0.0 && places % 2 != 0;
        let is_value_negative = (estimate[0] < 0) != is_power_negative;
        self.sign = match (is_value_negative, if_negative) {
            (false, _) | (true, IfNegative::Keep) => Sign::Kept,
            (true, IfNegative::Refuse) => return Err(Error::Negative),
            (true, IfNegative::Reverse) => {
                *estimate = estimate.map(|part| -part);
                self.runs.negate();
                self.increments.negate();
                Sign::Reversed
            }
        };
        Ok(())
    }
}

/// An exponent that takes every string of `source_exponent` to within 2^−(`start_bits` + 1) of 0.
/// The last bit is there because a coordinate may be twice the modulus.
pub(super) fn least_exponent(
    systems: Systems<'_>,
    source_exponent: i64,
    start_bits: i32,
) -> Result<i64, Error> {
    let Systems { source, target } = systems;
    let start_bits = i128::from(start_bits);
    let tail_bits = log2(source.tail_bound()) as i128 + 1;
    let fixed_bits = tail_bits + systems.working().skew_bits() + start_bits + 1;
    // A step may pass its aim by a digit, and two magnitudes may each be off by a frame's skew.
    let slack = target.digit_bits() + 2.0 * (systems.working().skew_bits() + 1) as f64;
    // Rounded logarithms only steer. The size that ends the search is that of an enclosure.
    let mut exponent = 0;
    loop {
        let scale = systems.scaled(source.one(), source_exponent.into(), -exponent, SIGN_BITS);
        let excess = (scale.magnitude() + fixed_bits) as f64;
        if (-slack..=0.0).contains(&excess) {
            return exponent.try_into().map_err(|_| Error::ExponentOverflow);
        }
        let places = excess / target.digit_bits();
        exponent += places as i128 + i128::from(places > 0.0);
    }
}
