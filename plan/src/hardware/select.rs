//! Select as a table on the top bits of a word.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Word;

/// The top bits of one coordinate, read in two's complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitField {
    /// Which coordinate.
    pub coordinate: usize,
    /// The lowest bit that is read.
    pub low: usize,
    /// The number of bits.
    pub bits: usize,
}

/// A digit for each cell that a word can fall in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellSelect {
    /// One in a real system, and two in a complex one.
    pub fields: Vec<BitField>,
    /// From the values of the fields to the index of a digit. No other values occur.
    pub cells: BTreeMap<Vec<i64>, u8>,
}

impl CellSelect {
    /// The digit for `word`, unless it lies in a cell that is proved not to occur.
    pub fn digit(&self, word: &Word) -> Option<u8> {
        let value = |field: &BitField| i64::try_from(&word[field.coordinate] >> field.low).ok();
        let cell: Option<Vec<i64>> = self.fields.iter().map(value).collect();
        self.cells.get(&cell?).copied()
    }
}
