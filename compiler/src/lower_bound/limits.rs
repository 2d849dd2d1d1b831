//! The bounds on the search for a lower bound. They count work, so every machine finds the same.

/// Steps of each of the three searches for one operator of a real system: for two distant results, for
/// a sum in a lattice, and by looking ahead. A step is about one product of two points.
pub const WORK_ON_THE_LINE: u64 = 2_000_000;
/// The same in a complex system.
pub const WORK_IN_THE_PLANE: u64 = 12_000_000;
/// Starts of the result that are followed at once, by the search and by the proof.
pub const MAX_PREFIXES: usize = 512;
/// Steps of the proof of one witness. A step compares one enclosure with one side of T.
pub const WORK_OF_WITNESS_CHECK: u64 = 4_000_000;
/// Moves of the strategy for a sum in a lattice, over all replies.
pub const MAX_STRATEGY_MOVES: usize = 2048;
/// Digits in a word of a witness.
pub const MAX_WITNESS_DIGITS: usize = 1024;
