//! Big numbers: exact elements of a system's ring, and fixed-point numbers of any precision.

mod machine_word;
mod numbers;
mod root;
mod vector;

pub(crate) use machine_word::pair_of;
pub(crate) use numbers::{Basis, Fraction, Numbers};
pub(crate) use root::Newton;
pub(crate) use vector::{Factor, Order, Vector};

use dashu_int::IBig;

/// An integer of a plan.
pub(crate) fn integer(text: &str) -> IBig {
    text.parse().expect("a plan's integers are decimal")
}
