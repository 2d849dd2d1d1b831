//! An addition as a list of passes, before it is wired into a circuit.
//!
//! The passes rewrite one string, which starts as the first operand and ends as the sum. Between
//! them its symbols may come from any alphabet, but the last pass gives inner digits again.

use std::collections::BTreeSet;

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
    pub decision: Decision,
    /// The offset 0 is first.
    pub effects: Vec<Effect>,
    /// The alphabet afterwards.
    pub output: Vec<Point>,
}

/// The carry of each window.
#[derive(Clone, Debug)]
pub(super) enum Decision {
    /// Listed, the first sum being the most significant in the index.
    Table(Vec<u8>),
    /// Reached from the state 0 by one layer for each sum of the window. The last state is the carry.
    Layers(Vec<Layer>),
}

/// Reads one sum of a window.
#[derive(Clone, Debug)]
pub(super) struct Layer {
    /// The number of states afterwards.
    pub states: usize,
    /// The state afterwards, for each state before and then each sum.
    pub next: Vec<usize>,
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

    /// Each of the `radix` sums, with each carry that its position may send.
    pub fn sums_with_carries(&self, radix: usize) -> BTreeSet<(usize, usize)> {
        match &self.decision {
            Decision::Table(table) => {
                let later_sums = self.window.iter().filter(|&&offset| offset > 0).count();
                let own_sum = |window: usize| window / radix.pow(later_sums as u32) % radix;
                let windows = table.iter().enumerate();
                windows
                    .map(|(window, &q)| (own_sum(window), usize::from(q)))
                    .collect()
            }
            Decision::Layers(layers) => {
                let first = layers[0].next.iter().copied().enumerate().collect();
                layers[1..]
                    .iter()
                    .fold(first, |reached: BTreeSet<_>, layer| {
                        let rows =
                            Vec::from_iter(layer.next.chunks(radix).map(BTreeSet::from_iter));
                        let onward = |(sum, state): (usize, usize)| {
                            rows[state].iter().map(move |&&next| (sum, next))
                        };
                        reached.into_iter().flat_map(onward).collect()
                    })
            }
        }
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
