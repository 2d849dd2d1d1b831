//! The contender `offline`: one GMP product or quotient of the same number of bits. It is the floor.
//!
//! A digit holds log₂|β| bits in a real system, and twice that in a complex one, which has two
//! coordinates. With b bits an operand, the work is b × b bits, or 2b ÷ b bits. Nothing is
//! converted to or from digits, and the result's buffer is reused.

use numsys_oracle::Rng;
use rug::integer::Order;
use rug::{Assign, Complete, Integer};

use crate::{Job, Operands, Operation};

pub struct Offline {
    operation: Operation,
    digits: usize,
    operands: Vec<(Integer, Integer)>,
    results: Vec<Integer>,
}

impl Offline {
    /// Takes the number and the size of the operands, and draws bits of its own.
    pub fn new(operation: Operation, operands: &Operands) -> Self {
        let (re, im) = operands.system.base();
        let coordinates = if im == 0.0 { 1.0 } else { 2.0 };
        let bits = (operands.length as f64 * coordinates * re.hypot(im).log2()).round() as u32;
        let first_bits = match operation.is_quotient() {
            false => bits,
            true => 2 * bits,
        };
        let mut rng = Rng::new(u64::from(bits));
        let pair = |_| (random(&mut rng, first_bits), random(&mut rng, bits));
        let result = |_| Integer::with_capacity(2 * bits as usize + 128);
        Self {
            operation,
            digits: operands.first.len(),
            operands: operands.pairs().map(pair).collect(),
            results: operands.pairs().map(result).collect(),
        }
    }
}

/// An integer of exactly `bits` bits.
fn random(rng: &mut Rng, bits: u32) -> Integer {
    let limbs: Vec<_> = (0..bits.div_ceil(64)).map(|_| rng.next_u64()).collect();
    let mut integer = Integer::from_digits(&limbs, Order::Lsf).keep_bits(bits);
    integer.set_bit(bits - 1, true);
    integer
}

impl Job for Offline {
    fn pass(&mut self) {
        for ((x, y), result) in self.operands.iter().zip(&mut self.results) {
            match self.operation.is_quotient() {
                false => result.assign(x * y),
                true => result.assign(x / y),
            }
        }
    }

    fn digits(&self) -> usize {
        self.digits
    }

    /// Undoes each operation.
    fn check(&self) -> Result<(), String> {
        let is_right = |((x, y), result): (&(Integer, Integer), &Integer)| match self
            .operation
            .is_quotient()
        {
            false => result.div_rem_ref(y).complete() == (x.clone(), Integer::ZERO),
            true => (&Integer::ZERO..y).contains(&&(x - result * y).complete()),
        };
        match self.operands.iter().zip(&self.results).all(is_right) {
            true => Ok(()),
            false => Err("a result is wrong".into()),
        }
    }
}
