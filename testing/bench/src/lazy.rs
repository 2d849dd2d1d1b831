//! The contender `lazy`: hyperreal's computable reals, asked for one more bit at a time.
//!
//! It is given what suits it best: both operands whole, as integers, before the first bit. It then
//! forms the exact result once, and rounds that anew for each request.

use std::hint::black_box;

use hyperreal::{Computable, Rational};
use num_bigint::{BigInt, Sign};

use crate::{Job, Operands, Operation};

/// A pass takes one pair in this many, which keeps it about as long as the others' passes.
const THINNING: usize = 8;

pub struct Lazy {
    operation: Operation,
    operands: Operands,
    integers: Vec<(Rational, Rational)>,
    /// The last answer for each pair: the result times 2^length.
    results: Vec<BigInt>,
}

impl Lazy {
    /// The operands must be binary.
    pub fn new(operation: Operation, operands: Operands) -> Self {
        let count = operands.pairs().len().div_ceil(THINNING);
        let pairs = operands.pairs().take(count);
        Self {
            operation,
            integers: pairs.map(|(x, y)| (integer(x), integer(y))).collect(),
            results: vec![BigInt::ZERO; count],
            operands,
        }
    }
}

fn integer(word: &[u8]) -> Rational {
    let append = |value: BigInt, &index: &u8| (value << 1) + (i32::from(index) - 1);
    Rational::from_bigint(word.iter().fold(BigInt::ZERO, append))
}

/// The indices of at least `length` signed binary digits with this value.
fn word(value: &BigInt, length: usize) -> Vec<u8> {
    let unit = if value.sign() == Sign::Minus { 0 } else { 2 };
    let places = 0..value.bits().max(length as u64);
    let index = |place| {
        if value.magnitude().bit(place) {
            unit
        } else {
            1
        }
    };
    places.rev().map(index).collect()
}

impl Job for Lazy {
    fn pass(&mut self) {
        let length = self.operands.length as i32;
        for ((x, y), result) in self.integers.iter().zip(&mut self.results) {
            let [x, y] = [x, y].map(|integer| Computable::rational(integer.clone()));
            let (real, point) = match self.operation.is_quotient() {
                false => (x.multiply(y), 2 * length),
                true => (x.multiply(y.inverse()), 0),
            };
            for bits in 1..=length {
                *result = black_box(real.approx(point - bits));
            }
        }
    }

    fn digits(&self) -> usize {
        self.integers.len() * self.operands.length
    }

    fn check(&self) -> Result<(), String> {
        let length = self.operands.length;
        for (pair, result) in self.operands.pairs().zip(&self.results) {
            let result = word(result, length);
            let exponent = Some((result.len() - length) as i64);
            self.operands
                .check(self.operation, pair, &result, exponent)?;
        }
        Ok(())
    }
}
