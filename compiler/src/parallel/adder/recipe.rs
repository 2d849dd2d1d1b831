//! An addition as a list of passes, before it is wired into cells.

use std::collections::BTreeMap;

use crate::parallel::lattice::{Point, combine};

/// One pass over a string, which starts as the first operand.
#[derive(Clone, Debug)]
pub(super) enum Pass {
    /// Adds a part of the second operand, position by position.
    Add {
        /// The part of each inner digit. Over all passes, a digit's parts add up to it.
        part: Vec<Point>,
        /// The alphabet afterwards.
        sums: Vec<Point>,
    },
    /// Keeps the value, and changes the alphabet.
    Carry(CarryRule),
}

/// zⱼ = wⱼ + Σ effect(qⱼ₊ₖ) over the offsets k, where qⱼ is read off a window of w.
#[derive(Clone, Debug)]
pub(super) struct CarryRule {
    /// The offsets of the sums that decide a carry.
    pub window: Vec<isize>,
    /// The carry of each window, the first sum being the most significant in the index.
    pub table: Vec<u8>,
    /// Each offset k, with the effect of each carry. The offset 0 is first.
    pub effects: Vec<(isize, Vec<Point>)>,
    /// The alphabet afterwards.
    pub output: Vec<Point>,
}

impl CarryRule {
    pub fn carries(&self) -> usize {
        self.effects[0].1.len()
    }
}

/// Every a + b, in a fixed order.
pub(super) fn sums(a: &[Point], b: &[Point]) -> Vec<Point> {
    let (a, b) = (distinct(a.to_vec()), distinct(b.to_vec()));
    distinct(
        a.iter()
            .flat_map(|a| b.iter().map(move |b| combine(a, 1, b)))
            .collect(),
    )
}

pub(super) fn distinct(mut points: Vec<Point>) -> Vec<Point> {
    points.sort();
    points.dedup();
    points
}

/// The place of each point in a list.
pub(super) fn places(points: &[Point]) -> BTreeMap<&Point, usize> {
    points.iter().zip(0..).collect()
}

/// `base` to the power `exponent`, if that is at most `limit`.
pub(super) fn bounded_power(base: usize, exponent: usize, limit: usize) -> Option<usize> {
    base.checked_pow(exponent as u32)
        .filter(|&power| power <= limit)
}
