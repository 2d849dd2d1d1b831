//! The adversary's first moves, which take no notice of the replies.
//!
//! They lead the operands to corners of T, where F is steep and each later digit weighs most. If a
//! move then shifts the result only a little, more moves steer it to a border between two replies.

use std::rc::Rc;

use num_complex::Complex64;

use super::Input;
use super::game::{Game, Position, Viable, square};
use super::inputs::{self, Strike};
use super::limits::MAX_PREFIXES;
use super::shapes::{best, modulus};

/// An opening may end when its last move weighs less than each of these.
const WEIGHTS: [f64; 4] = [0.5, 0.1, 0.02, 1e-3];
/// The search for two distant results ends at moves of this weight.
const LEAST_WEIGHT: f64 = 1e-5;
/// Prefixes within this part of D_max are taken to be equal.
const EQUAL: f64 = 1e-9;
/// Steering is left to the adversary's search if it takes no more moves than this.
const SEARCHED_MOVES: usize = 2;

/// Some moves, and all that the algorithm can have replied.
#[derive(Clone)]
pub(super) struct Opening {
    pub position: Position,
    /// The furthest from being struck come first.
    pub viable: Vec<Viable>,
    /// For each move.
    pub strikes: Vec<Rc<Strike>>,
}

/// The moves toward `aim`.
fn moves_toward<'a>(game: &'a Game, aim: &'a [usize]) -> impl Iterator<Item = Vec<u8>> {
    let corners = &game.shapes.corners;
    let digits = move |place: usize| {
        aim.iter()
            .map(|&corner| corners[corner].word[place])
            .collect()
    };
    (0..corners[0].word.len()).map(digits)
}

/// Two inputs that start alike, and whose results no one prefix can serve.
pub(super) fn distant_pair(game: &Game) -> Option<Vec<Input>> {
    let mut shortest: Option<Vec<Input>> = None;
    let length = |pair: &Vec<Input>| pair[0].words[0].len();
    let mut position = game.start()?;
    for digits in moves_toward(game, &game.shapes.aims[0]) {
        let is_over = modulus(position.weight) < LEAST_WEIGHT
            || shortest
                .as_ref()
                .is_some_and(|pair| length(pair) <= position.moves());
        match game.after(&position, &digits) {
            Some(next) if !is_over => position = next,
            _ => break,
        }
        let (forward, backward) = position.rooms.split_at(position.rooms.len() / 2);
        let side = best(
            forward
                .iter()
                .zip(backward)
                .map(|(one, other)| -(one + other)),
        );
        if forward[side] + backward[side] < -position.margin {
            let pair = inputs::distant(game, &position, side);
            shortest = shortest.into_iter().chain(pair).min_by_key(length);
        }
    }
    shortest
}

/// The openings that are worth a search, the shortest first.
pub(super) fn all(game: &Game) -> Vec<Opening> {
    let mut openings = Vec::new();
    for aim in &game.shapes.aims {
        add_toward(game, aim, &mut openings);
    }
    openings.sort_by_key(|opening| opening.position.moves());
    openings
}

/// `None` if it ended early.
fn add_toward(game: &Game, aim: &[usize], openings: &mut Vec<Opening>) -> Option<()> {
    let mut opening = Opening {
        position: game.start()?,
        viable: vec![Viable {
            prefix: Complex64::ZERO,
            slack: 0.0,
        }],
        strikes: Vec::new(),
    };
    let mut weights = &WEIGHTS[..];
    for digits in moves_toward(game, aim) {
        opening.play(game, &digits)?;
        let weight = modulus(opening.position.weight);
        if opening.viable.is_empty() || weight <= *weights.first()? {
            openings.push(opening.clone());
            opening.viable.first()?;
            add_steered(game, opening.clone(), openings);
            weights = &weights[weights.partition_point(|&limit| weight <= limit)..];
        }
    }
    Some(())
}

/// Goes on from `opening`, so that the result nears a point at which two replies serve equally badly.
fn add_steered(game: &Game, mut opening: Opening, openings: &mut Vec<Opening>) -> Option<()> {
    let (shapes, position) = (game.shapes, &opening.position);
    // How far the operands' tails can shift the result, in each direction.
    let shifts = |position: &Position| -> Vec<f64> {
        let sides = shapes.reaches.iter().zip(&position.rooms);
        sides.map(|(reach, room)| reach - room).collect()
    };
    let own_shifts = shifts(position);
    let (forward, backward) = own_shifts.split_at(own_shifts.len() / 2);
    let widths = forward.iter().zip(backward).map(|(one, other)| one + other);
    let mut width = widths.fold(f64::INFINITY, f64::min);
    if width < position.margin {
        return None;
    }

    // Follow the best replies to a typical result, until the shifts span a border between two.
    let mut rest = position.result + centre(game, &own_shifts) - opening.viable[0].prefix;
    let (mut target, mut weight) = (opening.viable[0].prefix * position.weight, position.weight);
    let (middle, mut moves) = (centre(game, &shapes.reaches), 0);
    let nearest = |point: Complex64, other_than: Option<Complex64>| {
        let closeness = |&digit: &Complex64| match Some(digit) == other_than {
            true => f64::NEG_INFINITY,
            false => game.slack(&shapes.reaches, point - digit, f64::NEG_INFINITY),
        };
        shapes.digits[best(shapes.digits.iter().map(closeness))]
    };
    loop {
        game.budget
            .spend(shapes.digits.len() * shapes.directions.len())?;
        (rest, weight) = (rest * shapes.base, weight / shapes.base);
        (width, moves) = (width * modulus(shapes.base), moves + 1);
        let digit = nearest(rest, None);
        if width > 2.0 * shapes.d_max {
            target += ((digit + nearest(rest, Some(digit))) / 2.0 + middle) * weight;
            break;
        }
        (rest, target) = (rest - digit, target + digit * weight);
    }

    if moves <= SEARCHED_MOVES {
        return None;
    }
    for left in (0..moves).rev() {
        let position = &opening.position;
        let (shifts, moves) = (shifts(position), game.moves(position)?);
        let distance = (target / position.weight - position.result) * shapes.base;
        let closeness = moves
            .iter()
            .map(|next| game.slack(&shifts, distance - next.shift, f64::NEG_INFINITY));
        let digits = moves[best(closeness)].digits.to_vec();
        opening.play(game, &digits)?;
        if left < SEARCHED_MOVES || opening.viable.is_empty() {
            openings.push(opening.clone());
            opening.viable.first()?;
        }
    }
    Some(())
}

/// The Steiner point of the convex set with these reaches. It is the centre, if the set has one.
fn centre(game: &Game, reaches: &[f64]) -> Complex64 {
    let directions = &game.shapes.directions;
    let sides = directions.iter().zip(reaches);
    let sum: Complex64 = sides
        .map(|(direction, reach)| direction.conj() * reach)
        .sum();
    let spread = directions.iter().map(|&way| way.re * way.re);
    sum / spread.sum::<f64>()
}

impl Opening {
    /// Makes a move, and follows every viable reply. `None` past any limit.
    fn play(&mut self, game: &Game, digits: &[u8]) -> Option<()> {
        let shapes = game.shapes;
        game.spend_on_replies(self.viable.len())?;
        self.position = game.after(&self.position, digits)?;
        let (mut viable, mut struck) = (Vec::new(), Vec::new());
        for earlier in &self.viable {
            let replies = game.replies(&self.position, earlier.prefix);
            viable.extend(replies.viable);
            struck.extend(replies.struck);
        }
        let side = (EQUAL * shapes.d_max).max(self.position.margin);
        viable.sort_by_cached_key(|reply| square(reply.prefix, side));
        viable.dedup_by_key(|reply| square(reply.prefix, side));
        viable.sort_by(|a, b| b.slack.total_cmp(&a.slack));
        self.viable = viable;
        self.strikes.push(Rc::new(Strike {
            position: self.position.clone(),
            prefixes: struck,
        }));
        (self.viable.len() <= MAX_PREFIXES).then_some(())
    }
}
