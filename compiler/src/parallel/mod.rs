//! Derives and proves the engine whose step has constant depth: a carry-free adder, and × and ÷
//! with a Select that reads a fixed number of leading digits. `docs/parallel.md` has the mathematics.
//!
//! ```
//! use numsys_compiler::parallel::Adder;
//! use numsys_spec::Source;
//!
//! let source = Source::new("binary.nsys", "system Binary { base = 2; alphabet = -1..=1; }");
//! let binary = &numsys_compiler::compile_source(&source).systems[0];
//! let adder = Adder::new(&binary.system, &binary.derivation.geometry).unwrap();
//! let plan = adder.engine().unwrap().plan;
//! assert_eq!((plan.add.memory, plan.add.anticipation), (2, 0));
//! let multiply = plan.multiply.unwrap();
//! assert_eq!((multiply.delay, multiply.head.precision), (3, 2));
//! ```

mod adder;
mod automata;
mod check;
mod engine;
mod front;
mod grid;
mod head;
mod lattice;
pub mod limits;
mod motion;
mod problem;
mod refusal;
mod search;
#[cfg(test)]
mod testing;

pub use engine::{Adder, Engine, Operation, derive};
pub use front::Pair;
