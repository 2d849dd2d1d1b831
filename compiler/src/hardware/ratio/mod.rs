//! Quotients and square roots on binary words. In both, the residual is a ratio U = W/Y of two words.
//!
//! The proof has two halves. [`closure`] shows that an *ideal* unit, whose words are exact and keep every
//! digit, has a bounded U if Select sees U within a tolerance. The real unit gives the digits of such an
//! ideal one, since all that its words lose, and all that Select does not read, adds up to less than that
//! tolerance. So its N digits start an exact expansion of the result, and are within max |T| units of it.
//! `docs/dividers.md` explains the method.

mod closure;
mod nearest;
mod normaliser;
mod precision;
pub(super) mod quotient;
mod reading;
mod residual;
pub(super) mod root;
mod scale;
mod search;
mod tables;
mod tangents;
#[cfg(test)]
mod tests;

pub(crate) use normaliser::{Operand, Task};
