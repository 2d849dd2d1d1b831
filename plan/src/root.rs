//! How a square root runs. The compiler has proved every figure here; `docs/square-root.md` says how.

use crate::Quotient;

/// How to find Z = √N, for the radicand N scaled so that Z has δ digits before the point.
///
/// Step k selects from W = −V/(Z + Q), where Q is the root so far. So it is a step of a quotient by
/// Z + Q, which soon is 2Q at the precision that Select needs.
#[derive(Clone, Debug, PartialEq)]
pub struct Extraction {
    /// That quotient. Its `reciprocal_steps` are the *first steps*, which need Z itself. They are
    /// more than δ, and more than `direct_steps`.
    pub quotient: Quotient,
    /// The radicand is read as an integer v, until |v|² seems to reach this.
    pub stopping_norm: f64,
    /// In a real system, a v below the first of these, or above the second, has its sign for good.
    pub signed_beyond: (f64, f64),
    /// In a complex system, later digits add to v a number whose squared modulus is below this.
    pub tail_norm: f64,
    /// The steps that follow W itself, since Z + Q may still be near 0.
    pub direct_steps: usize,
    /// Whether the first δ steps lose so much accuracy that the registers must be formed anew from
    /// the digits, after each block of them and at their end.
    pub renews_registers: bool,
    /// β^(δ − 1), which takes v to N, rounded.
    pub scale: (f64, f64),
    /// β/|β|, rounded.
    pub direction: (f64, f64),
    /// The frame's τ, rounded.
    pub tau: (f64, f64),
}
