//! The interfaces that the harness measures, and the one loop that drives every on-line contender.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::{Operands, Operation};

/// Prepared work. Operands are converted beforehand, so a pass does arithmetic alone.
pub trait Job {
    /// Runs each operation once, from its construction to its drop, and keeps the results.
    fn pass(&mut self);

    /// Digits of one operand, summed over the operations of a pass.
    fn digits(&self) -> usize;

    /// Checks the results of the last pass exactly.
    fn check(&self) -> Result<(), String>;
}

/// A job that takes its operands a digit at a time.
pub trait Online: Job {
    /// Runs the first operation, and lowers `least[k]` to the time of push k, where that is less.
    fn time_pushes(&self, least: &mut [Duration]);
}

/// An on-line multiplier or divider.
pub trait Engine: 'static {
    /// Its own type for a digit.
    type Digit: Copy;
    /// What it computes.
    const OPERATION: Operation;

    /// The digit with this index in the catalogue.
    fn digit(index: u8) -> Self::Digit;
    /// The inverse of [`Engine::digit`].
    fn index(digit: Self::Digit) -> u8;
    /// The state before the first digit.
    fn start() -> Self;
    /// Takes a digit of each operand.
    fn step(&mut self, first: Self::Digit, second: Self::Digit) -> Option<Self::Digit>;
    /// The e of result = β^e × 0.r₁r₂…, once it is known.
    fn scale(&self) -> Option<i64>;
}

/// The job of feeding operands to an [`Engine`].
pub struct Stream<E: Engine> {
    operands: Operands,
    input: Vec<(E::Digit, E::Digit)>,
    output: Vec<Option<E::Digit>>,
    exponents: Vec<Option<i64>>,
}

impl<E: Engine> Stream<E> {
    /// Converts the operands, and makes room for the results.
    pub fn boxed(operands: Operands) -> Box<dyn Online> {
        let pairs = operands.first.iter().zip(&operands.second);
        Box::new(Self {
            input: pairs.map(|(&x, &y)| (E::digit(x), E::digit(y))).collect(),
            output: vec![None; operands.first.len()],
            exponents: vec![None; operands.first.len() / operands.length],
            operands,
        })
    }
}

impl<E: Engine> Job for Stream<E> {
    fn pass(&mut self) {
        let length = self.operands.length;
        let words = (self.input.chunks(length)).zip(self.output.chunks_mut(length));
        for ((input, output), exponent) in words.zip(&mut self.exponents) {
            let mut engine = E::start();
            for (&(first, second), result) in input.iter().zip(output) {
                *result = engine.step(first, second);
            }
            *exponent = engine.scale();
        }
    }

    fn digits(&self) -> usize {
        self.input.len()
    }

    fn check(&self) -> Result<(), String> {
        let results = (self.output.chunks(self.operands.length)).zip(&self.exponents);
        for (number, (pair, (output, &exponent))) in self.operands.pairs().zip(results).enumerate()
        {
            let result: Vec<_> = output.iter().flatten().map(|&d| E::index(d)).collect();
            let verdict = self.operands.check(E::OPERATION, pair, &result, exponent);
            verdict.map_err(|error| format!("pair {number}: {error}"))?;
        }
        Ok(())
    }
}

impl<E: Engine> Online for Stream<E> {
    fn time_pushes(&self, least: &mut [Duration]) {
        let mut engine = E::start();
        for (&(first, second), least) in self.input[..self.operands.length].iter().zip(least) {
            let start = Instant::now();
            black_box(black_box(&mut engine).step(first, second));
            *least = start.elapsed().min(*least);
        }
    }
}
