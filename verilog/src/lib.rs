//! Writes the operators of a numeration system as synthesisable Verilog-2005, on binary words or on
//! digit strings. `docs/hardware.md` describes the ports and the structure.
//!
//! ```
//! use numsys_compiler::hardware::{Request, derive};
//! use numsys_plan::OperatorId;
//! use numsys_spec::Source;
//! use numsys_verilog::Unit;
//!
//! let source = Source::new("knuth.nsys", "system Knuth { base = 2i; alphabet = -2..=2; }");
//! let knuth = &numsys_compiler::compile_source(&source).systems[0];
//! let operator = OperatorId::MULTIPLY;
//! let plan = derive(knuth, Request { operator, digits: 16, loaded: &[] }).unwrap();
//! let unit = Unit::on_binary_words(&knuth.system, operator, plan);
//! assert!(unit.design().contains("module knuth_mul ("));
//! ```
//!
//! This crate derives and proves nothing. It writes down a plan that the compiler has proved, and holds
//! the model that gives the same digits as the unit does.
//!
//! It is a detail of `numsys`: it makes no promise of stability.

mod adder;
mod bench;
mod binary;
mod circuit;
mod code;
mod cover;
mod datapath;
mod digits;
mod divider;
mod formula;
mod head;
mod header;
mod length;
mod module;
mod multiplier;
mod occurrence;
mod row;
mod select;
mod slice;
mod strings;
mod table;
mod text;
mod truncation;
mod unit;
mod vectors;
mod wrapper;

pub use circuit::Outcome;
pub use length::{Length, LengthError};
pub use unit::{MissingOperation, Unit};
pub use wrapper::{CertainSign, Delivery, NameClash, Wrapped};
