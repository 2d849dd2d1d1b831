//! Big numbers: exact elements of a system's ring, and fixed-point numbers of any precision.

mod numbers;
mod root;
mod vector;

pub(crate) use numbers::{Basis, Fraction, Numbers};
pub(crate) use vector::{Factor, Order, Vector};

use dashu_int::IBig;

/// An integer of a plan.
pub(crate) fn integer(text: &str) -> IBig {
    text.parse().expect("a plan's integers are decimal")
}
