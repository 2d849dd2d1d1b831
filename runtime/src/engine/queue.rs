//! A queue of digits that lives in one machine word while it is short.

use alloc::collections::VecDeque;

use numsys_plan::Plan;

use super::tower::{Annex, Digits};

/// Its older digits are number `LANE` in the annex. The plan gives the bits that a digit needs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Queue<const LANE: usize> {
    /// The newest digit is in the lowest bits.
    recent: u64,
    length: usize,
}

#[inline(always)]
fn bits(plan: &Plan) -> usize {
    (plan.digits.len() - 1).ilog2() as usize + 1
}

impl<const LANE: usize> Queue<LANE> {
    /// The most digits that the word holds.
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

    /// `most` bounds the length afterwards. Where it is a small constant, the annex is not needed.
    #[inline(always)]
    pub fn push(&mut self, plan: &Plan, annex: &mut Annex, digit: u8, most: usize) {
        let capacity = Self::capacity(plan);
        if most > capacity && self.length >= capacity {
            spill(
                &mut annex.open().queues[LANE],
                self.recent(plan, capacity - 1),
            );
        }
        self.recent = self.recent << bits(plan) | u64::from(digit);
        self.length += 1;
    }

    /// Puts `digit` in, and takes the oldest out. The queue must not be empty.
    #[inline(always)]
    pub fn exchange(&mut self, plan: &Plan, annex: &mut Annex, digit: u8) -> u8 {
        let capacity = Self::capacity(plan);
        let oldest = match self.length <= capacity {
            true => self.recent(plan, self.length - 1),
            false => rotate(
                &mut annex.open().queues[LANE],
                self.recent(plan, capacity - 1),
            ),
        };
        self.recent = self.recent << bits(plan) | u64::from(digit);
        oldest
    }

    /// The oldest first.
    #[inline(always)]
    pub fn digits(self, plan: &Plan, annex: &Annex) -> Digits {
        self.unpack(plan, annex.peek().map(|contents| &contents.queues[LANE]))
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
