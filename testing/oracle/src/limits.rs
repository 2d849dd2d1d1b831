//! Limits, precisions and the sizes of searches.

/// The largest degree of a field.
pub const MAX_DEGREE: usize = 16;
/// Digits are `u8` indices.
pub const MAX_DIGITS: usize = 256;
/// Bits of the first enclosure. Each further level doubles them.
pub const FIRST_PRECISION: i64 = 128;
/// Levels of precision. Memory runs out before they do.
pub const LEVELS: usize = 32;
/// Newton steps allowed for one level.
pub const NEWTON_STEPS: i64 = 64;
/// How far the given approximation may be from θ, relative to 1 + |θ|.
pub const THETA_TOLERANCE: f64 = 0.01;
/// Proved relative accuracy, in bits, of an enclosure that is rounded to `f64`.
pub const VIEW_BITS: i64 = 60;
/// A comparison of `f64` views counts only with this relative margin, some 4,000 roundings.
pub const VIEW_MARGIN: f64 = 1e-12;
/// Words up to this length are evaluated by Horner's rule.
pub const HORNER_LENGTH: usize = 32;
/// The terms of a polynomial in a transcendental number that are summed from a table of powers.
pub const POLYNOMIAL_BLOCK: usize = 64;
/// Prefixes kept in the search for a small divisor.
pub const DIVISOR_BEAM: usize = 16;
/// Beyond this multiple of A/(|β|−1), later digits no longer turn a divisor.
pub const DIVISOR_ESCAPE: f64 = 1e8;
/// A steered run is replanned after this many steps: one random move, and a new direction.
pub const STEERING_LEG: usize = 24;
