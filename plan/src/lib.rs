//! The plain data that the numsys compiler hands to its engines.
//!
//! Generated code holds a [`Plan`] as a constant, and the command line holds one on the heap, so
//! every list is a `Cow`. This crate is a detail of `numsys`: it makes no promise of stability.

#![no_std]

extern crate alloc;

mod automaton;
mod conversion;
mod notation;
mod numbers;
mod operation;
pub mod parallel;

use alloc::borrow::Cow;

pub use automaton::*;
pub use conversion::*;
pub use notation::*;
pub use numbers::*;
pub use operation::*;

/// Text that is a constant in generated code.
pub type Text = Cow<'static, str>;
/// A list that is a constant in generated code.
pub type List<T> = Cow<'static, [T]>;

/// All that the engines need to know of one system. An `Err` says why an operation is missing.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// The system's name, as written.
    pub name: Text,
    /// How digits print and parse.
    pub notation: Notation,
    /// The index of the digit 0.
    pub zero: u8,
    /// The real and imaginary parts of β, rounded.
    pub base: (f64, f64),
    /// The real and imaginary parts of each digit, rounded.
    pub digits: List<(f64, f64)>,
    /// β and the digits in machine words.
    pub frame: Frame,
    /// β and the digits, exactly.
    pub ring: Ring,
    /// X·Y.
    pub multiply: Result<Operation<Product>, Text>,
    /// N/D.
    pub divide: Result<Operation<Quotient>, Text>,
    /// X + Y.
    pub add: Result<Operation<Sum>, Text>,
    /// X − Y.
    pub subtract: Result<Operation<Sum>, Text>,
    /// From a value to its digits.
    pub conversion: Conversion,
}
