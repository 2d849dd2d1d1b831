//! The automaton that rewrites a divisor's leading digits, packed into byte strings.
//!
//! The compiler builds and proves it as a graph. This is the form that engines run: a digit costs one
//! look-up, and generated code holds each table as one byte-string literal, however large it is.

use crate::List;

/// Reads digits until it leaves by an exit, whose word has the value of all that was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// The size of the alphabet.
    pub digits: usize,
    /// The number of states.
    pub states: usize,
    /// The length of the longest exit word.
    pub window: usize,
    /// For each state and digit, a little-endian `u16`: a state, or `states` plus an exit.
    pub transitions: List<u8>,
    /// For each exit, 1 + `window` bytes: the word's length, then the word, padded.
    pub exits: List<u8>,
}

/// A state of an [`Automaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u16);

impl StateId {
    /// The first state. It recurs whenever the digits read have been rewritten to zeros.
    pub const START: StateId = StateId(0);
}

/// What follows a digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Transition<'a> {
    /// More must be read.
    To(StateId),
    /// The normalised divisor starts with this word, and goes on with the digits not yet read.
    Exit(&'a [u8]),
}

impl Automaton {
    /// The transition from `state` on the digit with this index.
    #[inline(always)]
    pub fn read(&self, state: StateId, digit: u8) -> Transition<'_> {
        let at = size_of::<u16>() * (usize::from(state.0) * self.digits + usize::from(digit));
        let target = u16::from_le_bytes([self.transitions[at], self.transitions[at + 1]]);
        match usize::from(target).checked_sub(self.states) {
            None => Transition::To(StateId(target)),
            Some(exit) => {
                let entry = &self.exits[exit * (1 + self.window)..];
                Transition::Exit(&entry[1..=usize::from(entry[0])])
            }
        }
    }
}
