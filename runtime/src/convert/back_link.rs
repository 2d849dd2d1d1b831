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

    /// The digits with which the paths to all the states of the last of `steps` start.
    pub fn shared_start(mut steps: &[Vec<BackLink>]) -> Vec<u8> {
        let mut states: Vec<usize> = (0..steps.last().map_or(0, Vec::len)).collect();
        while let ([_, _, ..], Some((links, earlier))) = (&states[..], steps.split_last()) {
            states
                .iter_mut()
                .for_each(|state| *state = links[*state].from as usize);
            states.sort_unstable();
            states.dedup();
            steps = earlier;
        }
        let state = states.first().copied().unwrap_or(0);
        let mut digits: Vec<u8> = BackLink::follow(steps, state).collect();
        digits.reverse();
        digits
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
