//! One corpus of operands for every back end, with the oracle as judge.
//!
//! The feature `slow` adds the tests that run Cargo, instantiates the generated types of every
//! system, and takes each sample at its full size.

mod corpus;
mod loading;
#[cfg(doctest)]
mod manual;
mod operator;
mod roots;
mod shared;

pub use corpus::{Corpus, Effort};
pub use loading::{Compiled, compile, compile_all, errors, oracle_of};
pub use operator::{Operator, run};
pub use roots::{Extracted, extract};
pub use shared::{conventional, families, listed, paper_systems, shared};

/// The size of a sample: `full` with the feature `slow`, and otherwise `quick`.
pub const fn sample_size(quick: usize, full: usize) -> usize {
    if cfg!(feature = "slow") { full } else { quick }
}
