//! The proofs that a Select keeps the residual bounded. They trust nothing from the searches.
//!
//! A bounded residual makes the digits converge to the result whatever follows, and so makes each
//! digit final. On the line the proof is exact, ties included; in the plane it is rounded outward.

pub(super) mod line;
pub(super) mod plane;
mod proved;
pub(super) mod segment;
#[cfg(test)]
mod tests;

pub(super) use proved::Proved;
