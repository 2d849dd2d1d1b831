//! An addition as a list of passes, before it is wired into a circuit.
//!
//! The passes rewrite one string, which starts as the first operand and ends as the sum. Between
//! them its symbols may come from any alphabet, but the last pass gives inner digits again.

use crate::parallel::point::Point;

/// The passes of one addition, in order.
pub(super) type Recipe = Vec<Pass>;

/// One pass over the string.
#[derive(Clone, Debug)]
pub(super) enum Pass {
    /// Adds a part of the second operand, position by position.
    Add {
        /// The part of each inner digit. Over all passes, a digit's parts add up to it.
        part: Vec<Point>,
        /// The alphabet afterwards.
        sums: Vec<Point>,
    },
    /// Keeps the value, and changes the alphabet.
    Carry(CarryRule),
}

/// zⱼ = wⱼ + Σ effect(qⱼ₊ₖ) over the offsets k, where the carry qⱼ is read off a window of the sums w.
#[derive(Clone, Debug)]
pub(super) struct CarryRule {
    /// The offsets of the sums that decide a carry.
    pub window: Vec<isize>,
    /// The carry of each window, the first sum being the most significant in the index.
    pub table: Vec<u8>,
    /// The offset 0 is first.
    pub effects: Vec<Effect>,
    /// The alphabet afterwards.
    pub output: Vec<Point>,
}

/// What position j gains from the carry of position j + `offset`.
#[derive(Clone, Debug)]
pub(super) struct Effect {
    pub offset: isize,
    /// For each carry.
    pub values: Vec<Point>,
}

impl CarryRule {
    pub fn carries(&self) -> usize {
        self.effects[0].values.len()
    }
}

/// The number of words of this length over `symbols` symbols, if that is at most `limit`.
pub(super) fn count_words(symbols: usize, length: usize, limit: usize) -> Option<usize> {
    let count = symbols.checked_pow(length as u32);
    count.filter(|&count| count <= limit)
}

/// The index in a table of the window that repeats one symbol.
pub(super) fn constant_window(symbol: usize, symbols: usize, length: usize) -> usize {
    (0..length).fold(0, |window, _| window * symbols + symbol)
}
