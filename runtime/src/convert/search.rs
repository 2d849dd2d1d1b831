//! Rewrites the end of an endless expansion, so that it stops.
//!
//! Any other string for the same value differs from the given one, up to each place, by a *carry*
//! c ← βc + given − chosen. A carry is bounded in modulus, or the rest could not make it up, and
//! its conjugates are bounded because they shrink. So there are finitely many, and all are followed
//! at once, from some place on to the end of the given digits. There each carry and the exact
//! residual make a state r ← βr − chosen, and a breadth-first search looks for r = 0.
//!
//! The carries are many where the digits differ widely in size, or a conjugate shrinks slowly. So
//! three quick attempts come first, each of which follows only a few states: the smallest carries,
//! the states that leave least to be given, and the smallest carries [from below](from_below).
//!
//! Floating point only prunes, with a margin; a result is exact. The search is complete once its
//! window holds all the digits, unless its work runs out.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use dashu_int::IBig;
use num_complex::Complex64;
use smallvec::SmallVec;

use super::back_link::BackLink;
use super::region::{POINT_BITS, complex, point};
use super::{Effort, from_below};
use crate::Error;
use crate::big::{Basis, Vector};
use crate::value::{AlgebraicArithmetic, Word, divided};

/// The states that the attempt by smallest carries keeps at each place.
const CARRY_WIDTH: usize = 96;
/// Those of the attempt by least remainders, which rewrites every digit.
const REMAINDER_WIDTH: usize = 6;
/// The states that a quick attempt may extend.
const MAX_QUICK_WORK: usize = 1 << 20;
/// A string of up to this many digits is chosen anew, and a longer one only toward its end.
const MAX_REWRITTEN_WHOLE: usize = 192;
/// Places before the given digits, for a value that only a long cancellation gives.
const EXTRA_PLACES: usize = 64;
/// Pruning keeps the states that are within this factor of the bound, far more than any rounding.
const PRUNING_MARGIN: f64 = 1.001;

type Key = SmallVec<[IBig; 2]>;

/// The better of two strings is shorter, then has fewer digits that are not 0, then smaller ones.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Cost {
    /// From the first digit that is not 0.
    length: u32,
    nonzero_digits: u32,
    /// The sum of the digits' squared moduli.
    squares: f64,
}

/// The best string to one state.
#[derive(Clone, Copy)]
struct Path {
    cost: Cost,
    link: BackLink,
    /// The norm of what remains to be given after it.
    remainder: f64,
}

/// Which states an attempt follows.
#[derive(Clone, Copy, PartialEq)]
enum Keep {
    SmallestCarries,
    /// These stay within reach of the smallest digits, which alone can end a string.
    LeastRemainders,
    All,
}

pub(super) struct Search<'a> {
    arithmetic: AlgebraicArithmetic<'a>,
    /// The digits, over the denominator of all states.
    digits: Vec<Vector>,
    /// The places past the given digits after which a quick attempt gives up.
    quick_places: usize,
    basis: Basis,
    /// No string's value has a norm above this.
    largest_norm: f64,
    work_left: usize,
}

impl<'a> Search<'a> {
    /// Every state must be whole over `denominator`.
    pub fn new(
        arithmetic: AlgebraicArithmetic<'a>,
        denominator: IBig,
        quick_places: usize,
    ) -> Self {
        let numbers = arithmetic.numbers;
        let scale = &denominator / &numbers.digit_denominator;
        let digits = numbers.digits.iter().map(|a| a.clone().scaled(&scale));
        let bound = arithmetic.tail_bound() * PRUNING_MARGIN;
        Search {
            arithmetic,
            digits: digits.collect(),
            quick_places,
            basis: numbers.basis(denominator, POINT_BITS, POINT_BITS),
            largest_norm: bound * bound,
            work_left: 0,
        }
    }

    /// A finite string for the value that is `given` plus `residual` units of its last digit.
    pub fn terminate(
        mut self,
        mut given: Word,
        residual: &Vector,
        effort: Effort,
    ) -> Result<Word, Error> {
        let length = given.digits.len();
        let zeros = [self.arithmetic.plan.zero; EXTRA_PLACES];
        given.digits.splice(..0, zeros);
        given.exponent += EXTRA_PLACES as i64;

        let all = given.digits.len();
        let mut window = match length <= MAX_REWRITTEN_WHOLE {
            true => length,
            false => EXTRA_PLACES,
        };
        for (window, keep) in [
            (window, Keep::SmallestCarries),
            (all, Keep::LeastRemainders),
        ] {
            self.work_left = MAX_QUICK_WORK;
            if self.rewrite(&mut given.digits, window, residual, keep) {
                return Ok(given);
            }
        }
        let carries = from_below::Carries {
            arithmetic: self.arithmetic,
            digits: &self.digits,
        };
        if let Some(end) = carries.clear(residual.clone(), &given.digits, all) {
            given.digits.splice(all - end.len().., end);
            return Ok(given);
        }
        self.work_left = effort.states();
        while !self.rewrite(&mut given.digits, window, residual, Keep::All) {
            if self.work_left == 0 {
                return Err(Error::SearchLimit);
            }
            if window == all {
                return Err(Error::Endless);
            }
            window = (4 * window + EXTRA_PLACES).min(all);
        }
        Ok(given)
    }

    /// Replaces the last `window` of `digits` by a string that also takes in `residual`, if it can.
    fn rewrite(
        &mut self,
        digits: &mut Vec<u8>,
        window: usize,
        residual: &Vector,
        keep: Keep,
    ) -> bool {
        let start = digits.len() - window;
        let Some(end) = self.attempt(&digits[start..], residual, keep) else {
            return false;
        };
        digits.splice(start.., end);
        true
    }

    /// Digits to stand in place of `given`.
    fn attempt(&mut self, given: &[u8], residual: &Vector, keep: Keep) -> Option<Vec<u8>> {
        let plan = self.arithmetic.plan;
        // What the given string has still to add, before each of its digits.
        let mut rests = alloc::vec![self.approximate(residual); given.len() + 1];
        for (at, &digit) in given.iter().enumerate().rev() {
            let digit = complex(plan.digits[usize::from(digit)]);
            rests[at] = (rests[at + 1] + digit) / complex(plan.base);
        }

        let mut links = Vec::new();
        let mut states = alloc::vec![(self.arithmetic.numbers.exact.zero(), Cost::default())];
        for (&digit, &rest) in given.iter().zip(&rests) {
            let next = self.extend(&states, digit, rest)?;
            states = keep.choose(next, &mut links);
        }
        states.iter_mut().for_each(|(state, _)| *state += residual);
        let mut seen = BTreeSet::new();
        let at = loop {
            if let Some(at) = states.iter().position(|(state, _)| state.is_zero()) {
                break at;
            }
            if keep != Keep::All && links.len() > given.len() + self.quick_places {
                return None;
            }
            seen.extend(states.iter().map(|(state, _)| state.0.clone()));
            let mut next = self.extend(&states, plan.zero, Complex64::ZERO)?;
            next.retain(|state, _| !seen.contains(state));
            states = keep.choose(next, &mut links);
        };
        let mut digits: Vec<u8> = BackLink::follow(&links, at).collect();
        digits.reverse();
        Some(digits)
    }

    /// Each βc + `given` − a that can still be made up, where c + `rest` is what remains to be given.
    fn extend(
        &mut self,
        states: &[(Vector, Cost)],
        given: u8,
        rest: Complex64,
    ) -> Option<BTreeMap<Key, Path>> {
        let (plan, numbers) = (self.arithmetic.plan, self.arithmetic.numbers);
        self.work_left = self.work_left.saturating_sub(states.len());
        if self.work_left == 0 || states.is_empty() {
            return None;
        }
        let mut next = BTreeMap::<Key, Path>::new();
        for (from, (state, cost)) in states.iter().enumerate() {
            let remains = (self.approximate(state) + rest) * complex(plan.base);
            let moved = numbers.exact.mul(&numbers.base.numerator, state);
            let mut moved = divided(moved, &numbers.base.denominator)?;
            moved += &self.digits[usize::from(given)];
            for (digit, &value) in plan.digits.iter().enumerate() {
                let remainder = (remains - complex(value)).norm_sqr();
                if remainder > self.largest_norm {
                    continue;
                }
                let is_nonzero = digit != usize::from(plan.zero);
                let path = Path {
                    cost: Cost {
                        length: cost.length + u32::from(is_nonzero || cost.length > 0),
                        nonzero_digits: cost.nonzero_digits + u32::from(is_nonzero),
                        squares: cost.squares + complex(value).norm_sqr(),
                    },
                    link: BackLink::new(from, digit),
                    remainder,
                };
                let mut state = moved.clone();
                state -= &self.digits[digit];
                let best = next.entry(state.0).or_insert(path);
                if path.cost < best.cost {
                    *best = path;
                }
            }
        }
        Some(next)
    }

    fn approximate(&self, state: &Vector) -> Complex64 {
        let value = self.arithmetic.numbers.evaluate(&self.basis, state);
        point(self.arithmetic.plan, &value.fixed(POINT_BITS))
    }
}

impl Keep {
    /// The states to follow. Their links join `links`.
    fn choose(
        self,
        next: BTreeMap<Key, Path>,
        links: &mut Vec<Vec<BackLink>>,
    ) -> Vec<(Vector, Cost)> {
        let mut next: Vec<_> = next.into_iter().collect();
        match self {
            Keep::SmallestCarries if next.len() > CARRY_WIDTH => {
                next.sort_by_cached_key(|(state, _)| from_below::size(state));
                next.truncate(CARRY_WIDTH);
            }
            Keep::LeastRemainders => {
                next.sort_by(|(_, a), (_, b)| a.remainder.total_cmp(&b.remainder));
                next.truncate(REMAINDER_WIDTH);
            }
            _ => {}
        }
        links.push(next.iter().map(|(_, path)| path.link).collect());
        let states = next.into_iter();
        states
            .map(|(state, path)| (Vector(state), path.cost))
            .collect()
    }
}
