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

use crate::{Case, Online, Operands, Operation, Stream, System};
use divider::Divider;
use lattice::Numeration;
use multiplier::Multiplier;
use systems::{Binary, Eisenstein, GoldenSquare, Knuth, Penney};

pub fn job(case: Case, operands: Operands) -> Box<dyn Online> {
    let job = match case.system {
        System::Binary => job_in::<Binary>,
        System::GoldenSquare => job_in::<GoldenSquare>,
        System::Knuth => job_in::<Knuth>,
        System::Eisenstein => job_in::<Eisenstein>,
        System::Penney => job_in::<Penney>,
    };
    job(case.operation, operands)
}

fn job_in<S: Numeration>(operation: Operation, operands: Operands) -> Box<dyn Online> {
    match operation {
        Operation::Multiply => Stream::<Multiplier<S>>::boxed(operands),
        Operation::Divide => Stream::<Divider<S>>::boxed(operands),
    }
}

#[cfg(test)]
mod tests;
