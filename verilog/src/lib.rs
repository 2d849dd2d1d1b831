//! Writes the parallel engine of a numeration system as synthesisable Verilog-2005.
//! `docs/hardware.md` describes the ports and the structure.
//!
//! ```
//! use numsys_spec::Source;
//! use numsys_verilog::{Operation, Unit};
//!
//! let source = Source::new("binary.nsys", "system Binary { base = 2; alphabet = -1..=1; }");
//! let numsys_compiler::Compiled { system, derivation: word, .. } = &numsys_compiler::compile_source(&source).systems[0];
//! let unit = Unit::new(system, &word.geometry, Operation::Multiply).unwrap();
//! assert!(unit.design("16".parse().unwrap()).contains("module binary_mul ("));
//! ```
//!
//! This crate is a detail of `numsys`: it makes no promise of stability.

mod adder;
mod bench;
mod code;
mod cover;
mod datapath;
mod divider;
mod head;
mod header;
mod length;
mod multiplier;
mod normaliser;
mod reach;
mod row;
mod select;
mod slice;
mod table;
mod text;
mod unit;
mod vectors;
mod width;

pub use length::{Length, LengthError};
pub use unit::{Operation, Unit};
