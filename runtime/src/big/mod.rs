//! Big numbers: exact elements of a system's ring, and fixed-point numbers of any precision.

mod numbers;
mod root;
mod vector;
mod word;

pub(crate) use numbers::{Basis, Fraction, Numbers};
pub(crate) use root::Newton;
pub(crate) use vector::{Factor, Order, Vector};
pub(crate) use word::word_of;

use dashu_int::IBig;

/// An integer of a plan.
pub(crate) fn integer(text: &str) -> IBig {
    text.parse().expect("a plan's integers are decimal")
}
