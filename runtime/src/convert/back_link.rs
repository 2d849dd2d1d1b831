//! How the searches for a finite expansion remember the digits that led to each state.

use alloc::vec::Vec;

/// The last step of a path to a state.
#[derive(Clone, Copy)]
pub(super) struct BackLink {
    /// The index of the state that it came from, among those of the step before.
    from: u32,
    digit: u8,
}

impl BackLink {
    pub fn new(from: usize, digit: usize) -> BackLink {
        BackLink {
            from: from as u32,
            digit: digit as u8,
        }
    }

    /// The digits of the path to a `state` of the last of `steps`, the latest first.
    pub fn follow(steps: &[Vec<BackLink>], mut state: usize) -> impl Iterator<Item = u8> {
        steps.iter().rev().map(move |links| {
            let link = links[state];
            state = link.from as usize;
            link.digit
        })
    }
}
