//! One corpus of operands for every back end, with the oracle as judge.

mod corpus;
mod loading;
#[cfg(doctest)]
mod manual;
mod operator;

pub use corpus::{Corpus, Effort};
pub use loading::{Compiled, compile, compile_all, errors, oracle_of};
pub use operator::{Operator, run};
