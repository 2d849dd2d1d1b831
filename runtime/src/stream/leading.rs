//! Drops a result's leading zeros, so that its exponent stays near its size.
//!
//! Where the system has a preprocessing automaton, that sees through disguised zeros too. It reads
//! a window ahead once, and adds nothing to the delay. Elsewhere only plain zeros are dropped.

use alloc::vec::Vec;

use numsys_plan::{Plan, StateId, Transition};

pub(super) struct Leading {
    state: StateId,
    /// How many of the digits that remain have been read.
    read: usize,
    /// How many more may be.
    look_ahead: usize,
    dropped: usize,
}

impl Leading {
    pub fn new(look_ahead: usize) -> Leading {
        Leading {
            state: StateId::START,
            read: 0,
            look_ahead,
            dropped: 0,
        }
    }

    /// Reads what is new in `digits`, and shortens their start. Once no later digit will change
    /// that, it gives how many places were dropped in all.
    pub fn shorten(&mut self, plan: &Plan, digits: &mut Vec<u8>) -> Option<usize> {
        while self.look_ahead > 0 {
            let digit = *digits.get(self.read)?;
            (self.read, self.look_ahead) = (self.read + 1, self.look_ahead - 1);
            let transition = match plan.preprocessing() {
                Some(automaton) => automaton.read(self.state, digit),
                _ if digit == plan.zero => Transition::To(StateId::START),
                _ => break,
            };
            match transition {
                Transition::To(StateId::START) => self.replace(digits, &[]),
                Transition::To(state) => self.state = state,
                Transition::Exit(word) => {
                    if word.len() < self.read {
                        self.replace(digits, word);
                    }
                    break;
                }
            }
        }
        self.look_ahead = 0;
        Some(self.dropped)
    }

    /// Puts `word`, which has their value, in place of the digits read.
    fn replace(&mut self, digits: &mut Vec<u8>, word: &[u8]) {
        digits.splice(..self.read, word.iter().copied());
        self.dropped += self.read - word.len();
        (self.read, self.state) = (0, StateId::START);
    }
}
