//! A queue of digits that lives in one machine word while it is short.

use alloc::collections::VecDeque;

use numsys_plan::Plan;

use super::registers::Digits;
use super::storage::LazyStorage;

/// Its older digits are in the storage's queue with this `INDEX`. The plan gives the bits that a digit needs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Queue<const INDEX: usize> {
    /// The newest digit is in the lowest bits.
    recent: u64,
    length: usize,
}

#[inline(always)]
fn bits(plan: &Plan) -> usize {
    (plan.digits.len() - 1).ilog2() as usize + 1
}

impl<const INDEX: usize> Queue<INDEX> {
    /// The most digits that the machine word holds.
    #[inline(always)]
    pub fn capacity(plan: &Plan) -> usize {
        64 / bits(plan)
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.length
    }

    /// The digit that `age` others have followed, for an age below the capacity.
    #[inline(always)]
    pub fn recent(self, plan: &Plan, age: usize) -> u8 {
        ((self.recent >> (age * bits(plan))) & ((1 << bits(plan)) - 1)) as u8
    }

    /// `most` bounds the length afterwards. Where it is a small constant, the storage is not needed.
    #[inline(always)]
    pub fn push(&mut self, plan: &Plan, storage: &mut LazyStorage, digit: u8, most: usize) {
        let capacity = Self::capacity(plan);
        if most > capacity && self.length >= capacity {
            spill(
                &mut storage.get_or_allocate().queues[INDEX],
                self.recent(plan, capacity - 1),
            );
        }
        self.recent = self.recent << bits(plan) | u64::from(digit);
        self.length += 1;
    }

    /// Puts `digit` in, and takes the oldest out. The queue must not be empty.
    #[inline(always)]
    pub fn exchange(&mut self, plan: &Plan, storage: &mut LazyStorage, digit: u8) -> u8 {
        let capacity = Self::capacity(plan);
        let oldest = match self.length <= capacity {
            true => self.recent(plan, self.length - 1),
            false => rotate(
                &mut storage.get_or_allocate().queues[INDEX],
                self.recent(plan, capacity - 1),
            ),
        };
        self.recent = self.recent << bits(plan) | u64::from(digit);
        oldest
    }

    /// The oldest first.
    #[inline(always)]
    pub fn digits(self, plan: &Plan, storage: &LazyStorage) -> Digits {
        self.unpack(plan, storage.get().map(|contents| &contents.queues[INDEX]))
    }

    #[inline(never)]
    fn unpack(self, plan: &Plan, older: Option<&VecDeque<u8>>) -> Digits {
        let mut digits: Digits = older.into_iter().flatten().copied().collect();
        for age in (0..self.length - digits.len()).rev() {
            digits.push(self.recent(plan, age));
        }
        digits
    }
}

#[cold]
#[inline(never)]
fn spill(older: &mut VecDeque<u8>, digit: u8) {
    older.push_back(digit);
}

#[cold]
#[inline(never)]
fn rotate(older: &mut VecDeque<u8>, digit: u8) -> u8 {
    let oldest = older.pop_front();
    older.push_back(digit);
    oldest.unwrap_or(digit)
}
