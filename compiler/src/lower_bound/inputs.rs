//! From a won game to a witness: for each prefix that was struck, an input that strikes it.

use num_complex::Complex64;

use super::Input;
use super::game::{Game, Position};
use super::shapes::{along, best};

/// Prefixes that are not viable at a position.
pub(super) struct Strike {
    pub position: Position,
    pub prefixes: Vec<Complex64>,
}

/// An input, as moves one after another.
struct Continued {
    digits: Vec<u8>,
    /// β^−δ·F.
    result: Complex64,
}

/// Inputs that strike all of `strikes`, where those of later moves come first. An input of a later
/// move often strikes earlier prefixes too, and they then need none of their own.
pub(super) fn striking<'s>(game: &Game, strikes: impl Iterator<Item = &'s Strike>) -> Vec<Input> {
    let mut inputs: Vec<Continued> = Vec::new();
    for Strike { position, prefixes } in strikes {
        let slack = |&prefix: &Complex64| {
            game.slack(&position.rooms, position.result - prefix, f64::NEG_INFINITY)
        };
        // The narrowest miss needs the furthest input, which may serve for the rest.
        let mut prefixes: Vec<(f64, Complex64)> = prefixes.iter().map(|n| (slack(n), *n)).collect();
        prefixes.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        for (_, prefix) in prefixes {
            let is_struck_by = |input: &Continued| {
                let rest = input.result / position.weight - prefix;
                game.slack(&game.shapes.reaches, rest, -position.margin) < -position.margin
            };
            let later = inputs.iter().rev();
            let mut later = later.take_while(|input| input.digits.starts_with(&position.digits));
            if !later.any(is_struck_by) {
                let sides = game.shapes.directions.iter().zip(&position.rooms);
                let misses = sides.map(|(&way, room)| along(way, position.result - prefix) - room);
                let direction = game.shapes.directions[best(misses)];
                let mut longer = continuations(game, position, direction);
                let mut shortest = longer.next().expect("the moves so far are an input");
                while !is_struck_by(&shortest)
                    && let Some(next) = longer.next()
                {
                    shortest = next;
                }
                inputs.push(shortest);
            }
        }
    }
    inputs.iter().map(|input| by_operand(game, input)).collect()
}

/// The shortest continuations of `position` in the direction at `side` and its opposite whose results
/// lie further apart than T is wide.
pub(super) fn distant(game: &Game, position: &Position, side: usize) -> Option<Vec<Input>> {
    let (direction, reaches) = (game.shapes.directions[side], &game.shapes.reaches);
    let width = reaches[side] + reaches[side + reaches.len() / 2];
    let [forward, backward] = [direction, -direction].map(|way| continuations(game, position, way));
    let (one, other) = forward.zip(backward).find(|(one, other)| {
        along(direction, (one.result - other.result) / position.weight) > width + position.margin
    })?;
    Some(vec![by_operand(game, &one), by_operand(game, &other)])
}

/// The moves so far, and then one more at a time that pushes the result in `direction`.
fn continuations<'a>(
    game: &'a Game,
    position: &Position,
    direction: Complex64,
) -> impl Iterator<Item = Continued> + use<'a> {
    let shapes = game.shapes;
    let tails: Vec<_> = game.tails(position, direction).collect();
    let (mut digits, mut operands) = (position.digits.clone(), position.operands.clone());
    let mut weight = position.weight;
    (0..=shapes.corners[0].word.len()).map(move |length| {
        if let Some(place) = length.checked_sub(1) {
            weight /= shapes.base;
            for (value, tail) in operands.iter_mut().zip(&tails) {
                *value += shapes.digit(tail.word[place]) * weight;
                digits.push(tail.word[place]);
            }
        }
        // A game that is won is still written out when this uses up the budget.
        let _ = game.budget.spend(shapes.function.cost());
        Continued {
            digits: digits.clone(),
            result: shapes.function.at(&operands) * game.scale,
        }
    })
}

fn by_operand(game: &Game, input: &Continued) -> Input {
    let operands = game.shapes.function.operands;
    let word = |operand| {
        input
            .digits
            .iter()
            .skip(operand)
            .step_by(operands)
            .copied()
            .collect()
    };
    Input {
        words: (0..operands).map(word).collect(),
    }
}
