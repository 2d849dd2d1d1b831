//! A square root on binary words.
//!
//! Let X be the radicand, shifted by an even number of places, and R the digits so far. Step k sets
//! W ← β(W − 2q·R − q²·β^(1−k)) + x·β^−δ, and then selects the next q from W/(√X + R). Select needs
//! only a few bits of that √X, and takes them from a table of tangents.

use alloc::vec::Vec;

use super::{
    Accumulator, Estimate, Form, Format, Map, Norm, Normaliser, RatioSelect, Residual, Word,
};

/// A square of radicands, and the tangent that stands for √X there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tangent {
    /// The square has the top bits of X that give `square` when this many more are dropped.
    pub side_bits: usize,
    /// Those bits.
    pub square: Word,
    /// The tangent at X = 0.
    pub intercept: Word,
    /// Its slope.
    pub slope: Word,
    /// For each even shift, whether the root that the unit is to give is the tangent's negative.
    pub negated: Vec<bool>,
}

/// The top bits of √X.
///
/// In the plane, the tangents change sign where the estimate of X crosses the negative axis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RootTable {
    /// Their squares are disjoint, and cover every X that has a root.
    pub tangents: Vec<Tangent>,
    /// The coordinates of a slope times X.
    pub product: Vec<Form>,
    /// The low bits of a tangent's value that the root lacks.
    pub guard_bits: usize,
    /// That of the root.
    pub format: Format,
}

/// The datapath of √X.
#[derive(Clone, Debug, PartialEq)]
pub struct RootStage {
    /// N.
    pub digits: usize,
    /// δ.
    pub delay: usize,
    /// After a wait of n pairs, the unit's result is β^(`scale` − ⌊n/2⌋)·R.
    pub scale: i64,
    /// β^δ·X. Only a wait with the parity of δ ends.
    pub radicand: Normaliser,
    /// That of the radicand's estimate.
    pub norm: Norm,
    /// On the line, whether that estimate is below 0 when the radicand is.
    pub keeps_sign: Option<bool>,
    /// √X.
    pub table: RootTable,
    /// R.
    pub root: Accumulator,
    /// The top bits of R. Its format holds those of √X + R too.
    pub estimate: Estimate,
    /// W.
    pub residual: Residual,
    /// For each digit q, the map from R to what 2q·R takes from W.
    pub less_root: Vec<Map>,
    /// For each digit q, the map from the weight of its place to what its square takes from W.
    pub less_square: Vec<Map>,
    /// The choice of a digit.
    pub select: RatioSelect,
}
