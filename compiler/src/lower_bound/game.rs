//! The game at one delay, in floating point. The adversary *moves* by giving a digit of each operand,
//! and the algorithm *replies* with a digit of the result.
//!
//! The replies so far, read as an integer N in base β, are the *prefix*. After k moves it is *viable* if
//! β^(k−δ)·F − N stays in the hull of T however the operands go on. In each direction, the continuation
//! that is tried is the one that reaches furthest to first order.

use std::borrow::Cow;

use num_complex::Complex64;

use super::limits::MAX_WITNESS_DIGITS;
use super::shapes::{Corner, Shapes, along, modulus};
use crate::budget::Budget;

/// A prefix is struck only if it misses by this part of D_max, which the checker's hull can tell.
const LEAST_MISS: f64 = 1e-9;
/// It must also miss by this part of the scaled result, to outweigh the checker's rounding.
const ROUNDING: f64 = 1e-13;
/// The game ends once the miss that is needed is this part of D_max.
const GREATEST_MISS: f64 = 1e-2;
/// If a value of F takes more steps than this, what a continuation adds is taken to first order.
const MAX_EVALUATED_COST: usize = 256;
/// The steps that a position costs beside its arithmetic.
const WORK_PER_POSITION: usize = 200;
/// The steps that it takes to sort and keep a reply.
const WORK_PER_REPLY: usize = 20;

pub(super) struct Game<'a> {
    pub shapes: &'a Shapes,
    pub budget: &'a Budget,
    /// β^−δ.
    pub scale: Complex64,
}

/// What the adversary has given so far.
#[derive(Clone)]
pub(super) struct Position {
    /// The k moves, one after another.
    pub digits: Vec<u8>,
    /// The operands' values.
    pub operands: Vec<Complex64>,
    /// β^−k.
    pub weight: Complex64,
    /// β^(k−δ)·F of the operands so far.
    pub result: Complex64,
    /// What one unit of each operand's last digit adds to `result`, to first order.
    pub slopes: Vec<Complex64>,
    /// In each direction, how far `result` − N may reach if N is viable.
    pub rooms: Vec<f64>,
    /// By how much a prefix must miss to be struck.
    pub margin: f64,
}

/// The nearest point of a grid with this side, as a key for points that are equal but for rounding.
pub(super) fn square(point: Complex64, side: f64) -> [i64; 2] {
    [point.re, point.im].map(|part| (part / side).round() as i64)
}

impl Position {
    /// k.
    pub fn moves(&self) -> usize {
        self.digits.len() / self.operands.len()
    }
}

impl<'a> Game<'a> {
    pub fn new(shapes: &'a Shapes, delay: usize, budget: &'a Budget) -> Self {
        Game {
            shapes,
            budget,
            scale: shapes.base.inv().powi(delay as i32),
        }
    }

    /// The position before any move. `None` as for [`Game::after`].
    pub fn start(&self) -> Option<Position> {
        let operands = vec![Complex64::ZERO; self.shapes.function.operands];
        self.position(Vec::new(), operands, Complex64::ONE)
    }

    /// The position after one more move. `None` once the work or the precision is used up.
    pub fn after(&self, position: &Position, digits: &[u8]) -> Option<Position> {
        let weight = position.weight / self.shapes.base;
        let operands = position.operands.iter().zip(digits);
        let operands = operands.map(|(value, &digit)| value + self.shapes.digit(digit) * weight);
        self.position(
            [&position.digits, digits].concat(),
            operands.collect(),
            weight,
        )
    }

    fn position(
        &self,
        digits: Vec<u8>,
        operands: Vec<Complex64>,
        weight: Complex64,
    ) -> Option<Position> {
        let shapes = self.shapes;
        let cost = shapes.function.cost();
        let is_evaluated = cost <= MAX_EVALUATED_COST;
        let per_direction =
            operands.len() * shapes.corners.len() + if is_evaluated { 2 * cost } else { 0 };
        self.budget
            .spend(WORK_PER_POSITION + 4 * cost + shapes.directions.len() * per_direction)?;

        let scale = self.scale / weight;
        let mut slopes = shapes.slopes(&operands);
        slopes.iter_mut().for_each(|slope| *slope *= self.scale);
        let result = shapes.function.at(&operands) * scale;
        // Terms of F may cancel, so the slopes bound the size of what was rounded.
        let terms = slopes.iter().map(|&slope| modulus(slope)).sum::<f64>() * shapes.d_max;
        let size = modulus(result) + terms / modulus(weight);
        let mut position = Position {
            margin: LEAST_MISS * shapes.d_max + ROUNDING * size,
            rooms: Vec::with_capacity(shapes.directions.len()),
            digits,
            operands,
            weight,
            result,
            slopes,
        };
        let mut continued = position.operands.clone();
        for (&direction, reach) in shapes.directions.iter().zip(&shapes.reaches) {
            let tails = self.tails(&position, direction);
            let gain = if is_evaluated {
                for ((value, head), tail) in continued.iter_mut().zip(&position.operands).zip(tails)
                {
                    *value = head + tail.value * weight;
                }
                shapes.function.at(&continued) * scale - result
            } else {
                tails
                    .zip(&position.slopes)
                    .map(|(tail, slope)| tail.value * slope)
                    .sum()
            };
            position.rooms.push(reach - along(direction, gain));
        }
        let is_precise = position.margin < GREATEST_MISS * shapes.d_max;
        (is_precise && position.moves() <= MAX_WITNESS_DIGITS / 2).then_some(position)
    }

    /// How each operand goes on, so that the result reaches furthest in `direction`.
    pub fn tails(
        &self,
        position: &Position,
        direction: Complex64,
    ) -> impl Iterator<Item = &'a Corner> {
        let (slopes, shapes) = (position.slopes.iter(), self.shapes);
        slopes.map(move |slope| shapes.furthest_corner(direction * slope))
    }

    /// The moves to choose from at `position`. `None` once the work is used up.
    pub fn moves(&self, position: &Position) -> Option<Vec<Move<'a>>> {
        let (shapes, slopes) = (self.shapes, &position.slopes);
        let mut choices: Vec<Cow<[u8]>> = shapes.moves.iter().map(Cow::from).collect();
        let mut work = choices.len() * slopes.len();
        if shapes.has_sampled_moves() {
            // A sample would miss the moves that reach furthest.
            choices.extend(shapes.directions.iter().map(|direction| {
                let digits = slopes
                    .iter()
                    .map(|slope| shapes.furthest_digit(direction * slope));
                digits.collect()
            }));
            work += shapes.directions.len() * slopes.len() * shapes.digits.len();
        }
        self.budget.spend(2 * work)?;
        let moves = choices.into_iter().map(|digits| {
            let shifts = digits
                .iter()
                .zip(slopes)
                .map(|(&digit, slope)| shapes.digit(digit) * slope);
            let shift = shifts.sum();
            Move { digits, shift }
        });
        Some(moves.collect())
    }

    /// How far inside `rooms` a point lies. Once that is known to be below `floor`, any value below it.
    pub fn slack(&self, rooms: &[f64], point: Complex64, floor: f64) -> f64 {
        let mut least = f64::INFINITY;
        for (&direction, room) in self.shapes.directions.iter().zip(rooms) {
            let slack = room - along(direction, point);
            if slack < least {
                least = slack;
                if least < floor {
                    break;
                }
            }
        }
        least
    }

    /// Pays for listing every reply in `cases` cases. `None` once the work is used up.
    pub fn spend_on_replies(&self, cases: usize) -> Option<()> {
        let per_reply = WORK_PER_REPLY + self.shapes.directions.len();
        self.budget
            .spend(cases * self.shapes.digits.len() * per_reply)
    }

    /// The prefixes that follow `prefix` in the reply to the last move of `position`.
    pub fn replies(&self, position: &Position, prefix: Complex64) -> Replies {
        let mut replies = Replies::default();
        for digit in &self.shapes.digits {
            let prefix = prefix * self.shapes.base + digit;
            let slack = self.slack(&position.rooms, position.result - prefix, -position.margin);
            match slack < -position.margin {
                true => replies.struck.push(prefix),
                false => replies.viable.push(Viable { prefix, slack }),
            }
        }
        replies
    }
}

/// A next digit for each operand.
pub(super) struct Move<'a> {
    pub digits: Cow<'a, [u8]>,
    /// What it adds to the next position's result, to first order.
    pub shift: Complex64,
}

#[derive(Default)]
pub(super) struct Replies {
    pub viable: Vec<Viable>,
    pub struck: Vec<Complex64>,
}

#[derive(Clone, Copy)]
pub(super) struct Viable {
    pub prefix: Complex64,
    /// How far it is from being struck.
    pub slack: f64,
}
