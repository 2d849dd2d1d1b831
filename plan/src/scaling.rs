//! How a stream is multiplied by a short constant.

use crate::Select;

/// The fraction bits that the weights of an exact residual's coordinates have beyond an estimate's.
pub const SCALING_GUARD_BITS: u32 = 64;
/// The magnitudes of the coordinates of that residual add up to at most 2^this. So weights that
/// are within 2 of their own units err by half a unit of the estimate in all.
pub const SCALING_COORDINATE_BITS: u32 = SCALING_GUARD_BITS - 2;

/// The recurrence W ← β(W − p) + C·x, for any constant C that is small enough.
///
/// With C known in advance, the increments are only C·𝒜, so the delay is lower than a product's.
/// The residual times a denominator is held exactly, as integer coordinates in `Z[θ]`. They stay
/// bounded because β lies in that ring, and shrinks every other embedding of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scaling {
    /// The fraction bits of W in machine words.
    pub fraction_bits: u32,
    /// The steps that machine words may take from an error of [`REFRESH_ERROR`](crate::REFRESH_ERROR)
    /// in the residual, in each C·x and in each p.
    pub block: usize,
    /// The choice of a digit.
    pub select: Select,
    /// Select is proved for C if an estimate of C, with that same error, has at most this modulus,
    /// at `fraction_bits`.
    pub largest_constant: i64,
    /// The residual's coordinates stay within [`SCALING_COORDINATE_BITS`] if the denominator, and
    /// every coordinate of it times C·x or times p, is at most this in magnitude.
    pub largest_coordinate: i64,
}
