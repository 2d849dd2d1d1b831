//! The contender `textbook`: the recurrences of Trivedi and Ercegovac, a digit at a time on GMP.
//!
//! The source is Frougny, Pavelka, Pelantová and Svobodová, section 2. All numbers are exact, in
//! fixed point: each is multiplied by S = β^s, where s is the next multiple of a block length, and
//! held in lattice coordinates. So appending a digit adds one machine word, and only the residual
//! is multiplied by β at each step. Select takes the digit nearest to a quotient of leading bits.
//! Step k costs O(k), in place. Buffers grow by doubling, between blocks.

mod divider;
mod lattice;
mod multiplier;
mod systems;

use crate::{Online, Operands, Operation, Stream};
use divider::Divider;
use lattice::Numeration;
use multiplier::Multiplier;
pub use systems::{Binary, Eisenstein, GoldenSquare, Knuth, Penney};

pub fn job<S: Numeration>(operation: Operation, operands: Operands) -> Box<dyn Online> {
    match operation.is_quotient() {
        false => Stream::<Multiplier<S>>::boxed(operands),
        true => Stream::<Divider<S>>::boxed(operands),
    }
}

#[cfg(test)]
mod tests;
