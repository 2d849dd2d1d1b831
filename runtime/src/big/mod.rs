//! Big numbers: exact elements of a system's ring, and fixed-point numbers of any precision.

#![allow(dead_code, unused_imports)]

mod limbs;
mod machine_word;
mod matrix;
mod numbers;
mod products;
mod root;
pub(crate) mod transform;
mod vector;

pub(crate) use limbs::{LIMB_BITS, Limbs, LimbsView, limbs_for, split_limb};
pub(crate) use machine_word::pair_of;
pub(crate) use matrix::Matrix;
pub(crate) use numbers::{Basis, Fraction, Numbers};
pub(crate) use products::{Accumulator, Term, product};
pub(crate) use root::Newton;
pub(crate) use vector::{Factor, Order, Vector};

use dashu_int::IBig;

/// An integer of a plan.
pub(crate) fn integer(text: &str) -> IBig {
    text.parse().expect("a plan's integers are decimal")
}
