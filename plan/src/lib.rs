//! The plain data that the numsys compiler hands to its engines.

#![no_std]

extern crate alloc;

mod notation;
pub use notation::*;
