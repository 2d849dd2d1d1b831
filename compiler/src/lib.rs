//! Derives and proves the tables of on-line arithmetic for a numeration system.
//!
//! Every operation keeps a residual W, and repeats W ← β(W − p) + h for a digit p that it selects
//! from an estimate of W. [`compile`] finds the least delay at which some Select keeps W bounded
//! for every h, proves that, and lays out the engines. `docs/derivation.md` has the mathematics.
//!
//! ```
//! use numsys_compiler::compile_source;
//! use numsys_plan::OperatorId;
//! use numsys_spec::Source;
//!
//! let source = Source::new("knuth.nsys", "system Knuth { base = 2i; alphabet = -2..=2; }");
//! let knuth = &compile_source(&source).systems[0].derivation;
//! assert_eq!(knuth.operation(OperatorId::MULTIPLY).unwrap().delay, 5);
//! ```
//!
//! This crate is a detail of `numsys`: it makes no promise of stability.

mod budget;
mod delay;
mod derivation;
mod divider;
mod driver;
mod geometry;
pub mod hardware;
mod hull;
mod increment;
mod kernel;
mod layout;
pub mod limits;
pub mod lower_bound;
mod obstacle;
mod operations;
pub mod outward;
pub mod parallel;
pub mod preprocessing;
pub mod report;
mod root;
pub mod select;
mod sequential;

pub use derivation::{Derivation, Normalisation, Proof, Refusal, Verdict};
pub use driver::{Compilation, Compiled, Options, compile, compile_source};
pub use geometry::Geometry;
pub use increment::{Increment, Increments, Numerator, Summand, SummandKind};
pub use layout::newton_start;
pub use root::Radicand;
