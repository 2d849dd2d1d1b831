//! A queue of digits that lives in one machine word while it is short.

use alloc::boxed::Box;
use alloc::collections::VecDeque;

use numsys_plan::Plan;
use smallvec::SmallVec;

/// Every method takes the plan, for the bits that one digit needs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Queue {
    /// The newest digit is in the lowest bits.
    recent: u64,
    length: usize,
    /// All that `recent` has no room for. The box keeps a short queue small.
    #[allow(clippy::box_collection)]
    older: Option<Box<VecDeque<u8>>>,
}

#[inline(always)]
fn bits(plan: &Plan) -> usize {
    (plan.digits.len() - 1).ilog2() as usize + 1
}

#[inline(always)]
fn capacity(plan: &Plan) -> usize {
    64 / bits(plan)
}

impl Queue {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    /// The digit that `age` others have followed. It must be in `recent`.
    #[inline(always)]
    fn recent(&self, plan: &Plan, age: usize) -> u8 {
        let digit = (self.recent >> (age * bits(plan))) & ((1 << bits(plan)) - 1);
        digit as u8
    }

    #[inline(always)]
    pub fn push(&mut self, plan: &Plan, digit: u8) {
        if self.length >= capacity(plan) {
            let oldest = self.recent(plan, capacity(plan) - 1);
            self.older.get_or_insert_default().push_back(oldest);
        }
        self.recent = self.recent << bits(plan) | u64::from(digit);
        self.length += 1;
    }

    /// Puts `digit` in, and takes the oldest out. The queue must not be empty.
    #[inline(always)]
    pub fn exchange(&mut self, plan: &Plan, digit: u8) -> u8 {
        let oldest = match &mut self.older {
            None => self.recent(plan, self.length - 1),
            Some(older) => rotate(older, self.recent, bits(plan)),
        };
        self.recent = self.recent << bits(plan) | u64::from(digit);
        oldest
    }

    /// The newest digit first, if they are all in the word.
    #[inline(always)]
    pub fn short(&self, plan: &Plan) -> Option<impl Fn(usize) -> u8> {
        self.older
            .is_none()
            .then_some(move |age| self.recent(plan, age))
    }

    /// The oldest first.
    #[inline(always)]
    pub fn digits(&self, plan: &Plan) -> SmallVec<[u8; 32]> {
        unpack(
            self.older.as_deref(),
            self.recent,
            self.length.min(capacity(plan)),
            bits(plan),
        )
    }
}

#[cold]
fn rotate(older: &mut VecDeque<u8>, recent: u64, bits: usize) -> u8 {
    let leaving = (recent >> (64 / bits * bits - bits)) as u8 & u8::MAX >> (8 - bits);
    let oldest = older.pop_front();
    older.push_back(leaving);
    oldest.unwrap_or(leaving)
}

#[inline(never)]
fn unpack(
    older: Option<&VecDeque<u8>>,
    recent: u64,
    count: usize,
    bits: usize,
) -> SmallVec<[u8; 32]> {
    let recent = (0..count)
        .rev()
        .map(|age| (recent >> (age * bits)) as u8 & u8::MAX >> (8 - bits));
    older.into_iter().flatten().copied().chain(recent).collect()
}
