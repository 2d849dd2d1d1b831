//! The two numbers that a parallel × or ÷ trades against each other.

/// A delay and a precision. With a longer delay, Select needs to read fewer digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DelayPrecision {
    /// δ.
    pub delay: usize,
    /// L: the fractional digits that Select reads.
    pub precision: usize,
}
