//! Select on a binary word: a table on its top bits, or comparisons.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Format, IBig, Map, Word};

/// How a word gives a digit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WordSelect {
    /// By the cell of its top bits.
    Cells(CellSelect),
    /// By comparing one number with thresholds.
    Thresholds(ThresholdSelect),
}

/// A digit for each range of one number, the *level*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ThresholdSelect {
    /// From the word to its level, as a word of one coordinate.
    pub level: Map,
    /// The width of the level and of each threshold, in two's complement.
    pub bits: usize,
    /// The least level of each digit but the first, in ascending order.
    pub cuts: Vec<IBig>,
    /// The indices of the digits, by ascending level.
    pub digits: Vec<u8>,
}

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

impl WordSelect {
    /// The digit for `word`, unless it lies in a cell that is proved not to occur.
    pub fn digit(&self, word: &Word) -> Option<u8> {
        match self {
            WordSelect::Cells(CellSelect { fields, cells }) => {
                let value =
                    |field: &BitField| i64::try_from(&word[field.coordinate] >> field.low).ok();
                let cell: Option<Vec<i64>> = fields.iter().map(value).collect();
                cells.get(&cell?).copied()
            }
            WordSelect::Thresholds(select) => {
                let level = select.format().wrap(select.level.apply(word));
                Some(select.digits[select.cuts.partition_point(|cut| *cut <= level[0])])
            }
        }
    }
}

impl ThresholdSelect {
    /// That of the level.
    pub fn format(&self) -> Format {
        Format {
            bits: alloc::vec![self.bits],
        }
    }
}
