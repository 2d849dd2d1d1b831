//! Chunks in a transcendental base, which have no exact values to join.
//!
//! Every digit is kept. A level gets the numerators of its chunk from those digits, in fixed point,
//! at the precision of its own values.

use alloc::vec::Vec;

use crate::big::{Limbs, TranscendentalBase, WordSum};

/// The digits of all blocks so far.
#[derive(Clone, Debug, Default)]
pub(super) struct History {
    strings: Vec<Vec<u8>>,
    memory: WordSum,
}

impl History {
    /// Takes in a block, with each string's digits in order.
    pub fn extend(&mut self, strings: impl ExactSizeIterator<Item = impl Iterator<Item = u8>>) {
        self.strings.resize_with(strings.len(), Vec::new);
        for (kept, digits) in self.strings.iter_mut().zip(strings) {
            kept.extend(digits);
        }
    }

    /// The numerators of the last `length` digits of each string, within 2 units of the place `lowest`.
    pub fn read(
        &mut self,
        base: &TranscendentalBase,
        length: usize,
        lowest: isize,
        numerators: &mut [Limbs],
    ) {
        for (digits, numerator) in self.strings.iter().zip(numerators) {
            let chunk = &digits[digits.len() - length..];
            base.numerator(chunk, lowest.unsigned_abs(), &mut self.memory, numerator);
        }
    }
}
