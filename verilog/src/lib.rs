//! Writes the parallel engine of a numeration system as synthesisable Verilog-2005.
//! `docs/hardware.md` describes the ports and the structure.
//!
//! ```
//! use numsys_plan::OperatorId;
//! use numsys_spec::Source;
//! use numsys_verilog::Unit;
//!
//! let source = Source::new("binary.nsys", "system Binary { base = 2; alphabet = -1..=1; }");
//! let binary = &numsys_compiler::compile_source(&source).systems[0];
//! let derivation = binary.parallel_compiler().unwrap().operation(OperatorId::MULTIPLY).unwrap();
//! let unit = Unit::new(&binary.system, &derivation, OperatorId::MULTIPLY).unwrap();
//! assert!(unit.design("16".parse().unwrap()).contains("module binary_mul ("));
//! ```
//!
//! This crate derives and proves nothing. It writes down a plan that the compiler has proved, so that
//! the unit gives the same digits as the Rust engine does with that plan.
//!
//! It is a detail of `numsys`: it makes no promise of stability.

mod adder;
mod bench;
mod code;
mod cover;
mod datapath;
mod digits;
mod divider;
mod file;
mod head;
mod header;
mod length;
mod module;
mod multiplier;
mod occurrence;
mod row;
mod select;
mod slice;
mod table;
mod text;
mod truncation;
mod unit;
mod vectors;

pub use length::{Length, LengthError};
pub use unit::{MissingOperation, Unit};
