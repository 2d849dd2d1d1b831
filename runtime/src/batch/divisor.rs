//! A tile of divisors, rewritten as `Divider` would.
//!
//! Each lane gets its divisor without the shift, so all lanes take the same steps whatever their
//! exponents. No branch depends on one divisor, since none could be predicted.

use numsys_plan::{Automaton, StateId};

use super::tile::{Column, Rows, TILE};

/// Where the automaton stopped in each divisor.
struct Stops {
    /// The state, or `states` plus an exit.
    targets: [u16; TILE],
    /// The digits read.
    read: [usize; TILE],
}

/// The part of a tile's normalised divisors that comes before the first step.
pub(super) struct Heads {
    /// Its digits in each lane.
    pub length: usize,
    /// A bit for each lane whose divisor could not be normalised in lanes.
    pub left_out: u64,
}

pub(super) struct Rewriter<'a> {
    pub automaton: &'a Automaton,
    pub zero: u8,
    pub delay: usize,
    pub length: usize,
}

impl Rewriter<'_> {
    /// Takes as many divisors from the start of `digits` as there are `exponents`. A zero divisor
    /// gets `None`, and digits that mean nothing.
    #[inline(always)]
    pub fn rewrite(&self, digits: &Rows, rewritten: &mut [Column], exponents: &mut [Option<i64>]) {
        let (automaton, count) = (self.automaton, exponents.len().min(TILE));
        let stops = self.stops(digits, count);

        // A lane holds `head` digits of its exit's word, then its own up to `end`, then zeros.
        let (mut entries, mut starts) = ([0; TILE], [0; TILE]);
        let (mut heads, mut ends) = (Column::ZERO, Column::ZERO);
        for (lane, exponent) in exponents[..count].iter_mut().enumerate() {
            let exit = usize::from(stops.targets[lane]).checked_sub(automaton.states);
            entries[lane] = exit.unwrap_or(0) * (1 + automaton.window);
            heads.0[lane] = i64::from(automaton.exits[entries[lane]]);
            // No word is longer than what it rewrites. Only a zero divisor's lane can wrap.
            let shift = stops.read[lane] as i64 - heads.0[lane];
            starts[lane] = (lane * self.length).wrapping_add(shift as usize);
            ends.0[lane] = self.length as i64 - shift;
            *exponent = exit.map(|_| self.delay as i64 + shift);
        }

        let zeros = i64::from_le_bytes([self.zero; 8]);
        let mut exit_words = Column::ZERO;
        for (k, column) in rewritten.iter_mut().enumerate() {
            for (packed, start) in column.0[..count].iter_mut().zip(&starts) {
                *packed = digits.eight_digits(start.wrapping_add(8 * k));
            }
            for (packed, end) in column.0.iter_mut().zip(&ends.0) {
                *packed = splice(*packed, end - 8 * k as i64, zeros);
            }
            if 8 * k < automaton.window {
                for (packed, entry) in exit_words.0[..count].iter_mut().zip(&entries) {
                    *packed = first_eight(&automaton.exits[entry + 1 + 8 * k..]);
                }
                for lane in 0..TILE {
                    column.0[lane] = splice(
                        exit_words.0[lane],
                        heads.0[lane] - 8 * k as i64,
                        column.0[lane],
                    );
                }
            }
        }
    }

    /// Reads one digit of every undecided divisor at a time.
    #[inline(always)]
    fn stops(&self, digits: &Rows, count: usize) -> Stops {
        let automaton = self.automaton;
        let (transitions, _) = automaton.transitions.as_chunks::<2>();
        let mut stops = Stops {
            targets: [StateId::START.0; TILE],
            read: [0; TILE],
        };
        let (mut undecided, mut read) = (u64::MAX >> (u64::BITS as usize - count), 0);
        // Zeros that lead to no exit have gone round a cycle, and only 0 is its own multiple.
        while undecided != 0 && read < self.length + automaton.states {
            let (is_past, mut waiting) = (read >= self.length, core::mem::take(&mut undecided));
            while waiting != 0 {
                let (lane, rest) = (waiting.trailing_zeros() as usize, waiting & (waiting - 1));
                let digit = if is_past {
                    self.zero
                } else {
                    digits.digit(lane * self.length + read)
                };
                let at = usize::from(stops.targets[lane]) * automaton.digits + usize::from(digit);
                let target = u16::from_le_bytes(transitions[at]);
                (stops.targets[lane], stops.read[lane]) = (target, read + 1);
                let is_zero = is_past & (target == StateId::START.0);
                let goes_on = (usize::from(target) < automaton.states) & !is_zero;
                undecided |= core::hint::select_unpredictable(goes_on, waiting ^ rest, 0);
                waiting = rest;
            }
            read += 1;
        }
        stops
    }
}

/// The first eight bytes, with 0 for any that is missing.
#[inline(always)]
fn first_eight(bytes: &[u8]) -> i64 {
    match bytes.first_chunk() {
        Some(&eight) => i64::from_le_bytes(eight),
        None => bytes
            .iter()
            .rfold(0, |packed, &byte| packed << 8 | i64::from(byte)),
    }
}

/// The lowest `count` bytes of `low`, and the others of `high`.
#[inline(always)]
pub(super) fn splice(low: i64, count: i64, high: i64) -> i64 {
    let mask = (-1i64).unbounded_shl(8 * count.clamp(0, 8) as u32);
    low & !mask | high & mask
}
