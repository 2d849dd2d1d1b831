//! The operations that advance together, and the way of their digits in and out of lanes.
//!
//! A step visits every vector of a tile before the next step starts, so no vector waits on its own
//! latency. Digits travel eight to a machine word, the earliest in the lowest byte.

use alloc::vec;
use alloc::vec::Vec;

use numsys_plan::MAX_BLOCK;

use super::vector::Vector;
use crate::system::Indexed;

/// The operations in a tile: a multiple of every vector's width, and a bit of a `u64` for each.
pub(super) const TILE: usize = 64;

/// A machine word for each operation of a tile.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Column(pub [i64; TILE]);

impl Column {
    pub const ZERO: Column = Column([0; TILE]);

    /// The vector with this number.
    #[inline(always)]
    pub fn get<V: Vector>(&self, group: usize) -> V {
        V::load(&self.0[group * V::WIDTH..])
    }

    #[inline(always)]
    pub fn set<V: Vector>(&mut self, group: usize, value: V) {
        value.store(&mut self.0[group * V::WIDTH..]);
    }

    /// Puts a digit in the byte at `place`, which is 0 so far.
    #[inline(always)]
    pub fn insert<V: Vector>(&mut self, group: usize, place: usize, digit: V) {
        self.set(
            group,
            self.get::<V>(group).add(digit.shift_up(8 * place as u32)),
        );
    }
}

/// How many vectors hold `count` operations of a tile.
#[inline(always)]
pub(super) fn groups<V: Vector>(count: usize) -> usize {
    count.div_ceil(V::WIDTH).min(TILE / V::WIDTH)
}

/// Columns for a number of this length in each lane. Digits 8k to 8k + 7 are in column k.
#[inline]
pub(super) fn columns(length: usize) -> Vec<Column> {
    vec![Column::ZERO; length.div_ceil(8)]
}

/// The size of [`Rows`]. Places are taken modulo this, which spares a check on each.
const ROOM: usize = (TILE * MAX_BLOCK).next_power_of_two();

/// A tile's digit indices, number after number, with room for a whole last machine word.
pub(super) struct Rows([u8; ROOM + 8]);

impl Rows {
    pub const ZERO: Rows = Rows([0; ROOM + 8]);

    #[inline(always)]
    pub fn fill<D: Indexed + Copy>(&mut self, digits: &[D]) {
        for (index, digit) in self.0.iter_mut().zip(digits) {
            *index = digit.raw();
        }
    }

    #[inline(always)]
    pub fn digit(&self, at: usize) -> u8 {
        self.0[at % ROOM]
    }

    /// The eight digits from `at` on.
    #[inline(always)]
    pub fn eight_digits(&self, at: usize) -> i64 {
        let mut bytes = [0; 8];
        bytes.copy_from_slice(&self.0[at % ROOM..][..8]);
        i64::from_le_bytes(bytes)
    }

    /// Brings at most a tile of numbers into lanes. Past a number's end come other digits.
    #[inline(always)]
    pub fn read<D: Indexed + Copy>(&mut self, digits: &[D], length: usize, columns: &mut [Column]) {
        self.fill(digits);
        for (k, column) in columns.iter_mut().enumerate() {
            let mut at = 8 * k;
            for eight in column.0.as_chunks_mut::<8>().0 {
                for packed in eight {
                    *packed = self.eight_digits(at);
                    at += length;
                }
            }
        }
    }

    /// Takes at most a tile of numbers out of lanes, and leaves the columns 0.
    #[inline(always)]
    pub fn write<D: Indexed>(&mut self, columns: &mut [Column], length: usize, digits: &mut [D]) {
        // A last machine word that is not full spills into the next number, so it goes first.
        for (k, column) in columns.iter_mut().enumerate().rev() {
            let mut at = 8 * k;
            for eight in column.0.as_chunks::<8>().0 {
                for packed in eight {
                    self.0[at % ROOM..][..8].copy_from_slice(&packed.to_le_bytes());
                    at += length;
                }
            }
            *column = Column::ZERO;
        }
        for (digit, &index) in digits.iter_mut().zip(&self.0) {
            *digit = D::from_raw(index);
        }
    }
}
