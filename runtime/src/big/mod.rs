//! Big numbers: exact elements of a system's ring, and fixed-point numbers of any precision.

mod algebraic;
mod base;
mod decimal;
mod division;
mod limbs;
mod matrix;
mod numbers;
mod numerators;
mod power;
mod products;
mod root;
mod transcendental;
pub(crate) mod transform;
mod vector;
mod words;

pub use algebraic::AlgebraicNumber;
pub(crate) use base::{Algebraic, Base};
pub(crate) use decimal::decimal_digits;
pub(crate) use division::Divisor;
pub use division::square_root;
pub(crate) use limbs::{LIMB_BITS, Limbs, LimbsView, limbs_for, split_limb};
pub(crate) use matrix::Matrix;
pub(crate) use numbers::{Basis, Fraction, Numbers};
pub(crate) use numerators::Numerators;
pub(crate) use power::{BasePower, WordPart, power};
pub(crate) use products::{Accumulator, Term, product};
pub(crate) use root::Newton;
pub(crate) use transcendental::{TranscendentalBase, Transforms, WordSum};
pub(crate) use vector::{Factor, Order, Vector, combination};

use dashu_int::IBig;

/// An integer of a plan.
pub(crate) fn integer(text: &str) -> IBig {
    text.parse().expect("a plan's integers are decimal")
}
