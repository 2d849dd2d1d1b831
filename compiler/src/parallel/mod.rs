//! Derives and proves the parallel engine, whose step has constant depth: a carry-free adder, and
//! × and ÷ with a Select that reads a fixed number of leading digits.
//!
//! ```
//! use numsys_spec::Source;
//!
//! let source = Source::new("binary.nsys", "system Binary { base = 2; alphabet = -1..=1; }");
//! let binary = &numsys_compiler::compile_source(&source).systems[0];
//! let plan = binary.parallel_compiler().unwrap().all_operations().unwrap().plan;
//! assert_eq!((plan.add.memory, plan.add.anticipation), (2, 0));
//! let multiply = plan.multiply.unwrap();
//! assert_eq!((multiply.delay, multiply.head.precision), (3, 2));
//! ```
//!
//! Nothing that a search finds reaches a plan before a separate proof has accepted it. The modules
//! form layers, and each uses only those before it:
//!
//! | Modules | Their job |
//! |---|---|
//! | `point`, `basis` | Integer coordinates for the digits and all that is made of them |
//! | `adder` | The search for the carry-free circuits, and their proof |
//! | `head`, `context`, `problem` | Bounds on the residual, for one operation at one delay and precision |
//! | `projection`, `grid`, `successors` | From a head to a cell, and from a cell to those that can follow |
//! | `check`, `search` | The proof of a Select, and the search for one |
//! | `front`, `compiler` | The choice of a delay and a precision, and the plan |
//!
//! `docs/parallel.md` has the mathematics.

mod adder;
mod basis;
mod check;
mod compiler;
mod context;
mod delay_precision;
mod derivation;
mod front;
mod grid;
mod head;
pub mod limits;
mod point;
mod problem;
mod projection;
mod refusal;
mod search;
mod successors;
#[cfg(test)]
mod testing;

pub use compiler::ParallelCompiler;
pub use delay_precision::DelayPrecision;
pub use derivation::ParallelDerivation;
