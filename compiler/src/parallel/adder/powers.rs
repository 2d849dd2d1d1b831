//! The powers of the base, as maps on integer coordinates.
//!
//! An adder for β^k serves β too: it treats every k-th position as one string.

use numsys_algebra::Element;

use crate::parallel::basis::{IntegerBasis, LinearMap};
use crate::parallel::limits::MAX_STRIDE;

/// γ = β^`stride`.
pub(super) struct Power {
    pub stride: usize,
    pub value: Element,
    /// Multiplication by γ.
    pub times: LinearMap,
    /// Division by γ.
    pub over: LinearMap,
}

/// β, β², and so on, for as long as their maps have small entries.
pub(super) fn powers(basis: &IntegerBasis, base: &Element) -> Vec<Power> {
    let power = |stride: usize| {
        let value = basis.field.pow(base, stride as u32);
        Some(Power {
            stride,
            times: basis.multiplication(&value)?,
            over: basis.multiplication(&basis.field.inv(&value)?)?,
            value,
        })
    };
    (1..=MAX_STRIDE).map_while(power).collect()
}
