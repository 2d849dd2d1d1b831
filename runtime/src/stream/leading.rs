//! Drops a result's leading zeros, so that its exponent stays near its size.
//!
//! Where the system has a preprocessing automaton, that also removes leading digits that cancel,
//! such as 1, −1, −1 in base φ. It reads a window ahead once, and adds nothing to the delay.
//! Elsewhere only the digit 0 is dropped.

use alloc::vec::Vec;

use numsys_plan::{Plan, StateId, Transition};

/// The search for the leading zeros of one digit string, which may arrive in pieces.
pub(super) struct LeadingZeros {
    state: StateId,
    /// How many of the digits that remain have been read.
    read: usize,
    /// How many more may be read.
    look_ahead: usize,
    dropped: usize,
}

impl LeadingZeros {
    pub fn new(look_ahead: usize) -> LeadingZeros {
        LeadingZeros {
            state: StateId::START,
            read: 0,
            look_ahead,
            dropped: 0,
        }
    }

    /// How many more digits it may read.
    pub fn look_ahead(&self) -> usize {
        self.look_ahead
    }

    /// Reads what is new in `digits`, and shortens their start. Once no later digit will change
    /// that, it gives how many places were dropped in all.
    pub fn drop_from(&mut self, plan: &Plan, digits: &mut Vec<u8>) -> Option<usize> {
        while self.look_ahead > 0 {
            let digit = *digits.get(self.read)?;
            self.read += 1;
            self.look_ahead -= 1;
            let transition = match plan.preprocessing() {
                Some(automaton) => automaton.read(self.state, digit),
                None if digit == plan.zero => Transition::To(StateId::START),
                None => break,
            };
            match transition {
                Transition::To(StateId::START) => self.replace_read(digits, &[]),
                Transition::To(state) => self.state = state,
                Transition::Exit(word) => {
                    if word.len() < self.read {
                        self.replace_read(digits, word);
                    }
                    break;
                }
            }
        }
        self.look_ahead = 0;
        Some(self.dropped)
    }

    /// Puts `word`, which has their value, in place of the digits read.
    fn replace_read(&mut self, digits: &mut Vec<u8>, word: &[u8]) {
        digits.splice(..self.read, word.iter().copied());
        self.dropped += self.read - word.len();
        self.read = 0;
        self.state = StateId::START;
    }
}
