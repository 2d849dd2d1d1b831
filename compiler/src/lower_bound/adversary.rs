//! The search for moves that leave the algorithm no viable reply, whatever it has replied before.
//!
//! After an opening, each move answers the last reply. The moves are ranked by the slack of the best
//! reply to them. A round of the search looks a set number of moves ahead, and may depart from that
//! ranking a set number of times along any line of play. Each round allows more of both.

use num_complex::Complex64;

use super::Input;
use super::game::{Game, Position, Viable};
use super::inputs::{self, Strike};
use super::limits::WORK_OF_WITNESS_CHECK;
use super::openings;

/// How many more moves each round looks ahead.
const MOVES_PER_ROUND: usize = 3;
/// The rounds, if the budget lasts.
const ROUNDS: usize = 12;
/// Moves whose best replies have the same slack, to this part of D_max, are tried only once.
const SAME_SLACK: f64 = 1e-9;

/// What is left to one line of play.
#[derive(Clone, Copy)]
struct Allowance {
    moves: usize,
    /// To take the move of rank n, from 0, uses n of these.
    departures: usize,
}

/// The first witness that `is_proved` accepts.
pub(super) fn witness(game: &Game, is_proved: impl Fn(&[Input]) -> bool) -> Option<Vec<Input>> {
    let mut openings = openings::all(game);
    for round in 0..ROUNDS {
        let allowance = Allowance {
            moves: 1 + round * MOVES_PER_ROUND,
            departures: round,
        };
        let mut place = 0;
        while let Some(opening) = openings.get(place) {
            let mut strikes = Vec::new();
            if !defeats_all(
                game,
                &opening.position,
                &opening.viable,
                allowance,
                &mut strikes,
            ) {
                place += 1;
                continue;
            }
            let inputs = inputs::striking(
                game,
                strikes
                    .iter()
                    .chain(opening.strikes.iter().rev().map(|strike| &**strike)),
            );
            if is_proved(&inputs) {
                return Some(inputs);
            }
            game.budget.spend(WORK_OF_WITNESS_CHECK as usize)?;
            openings.remove(place);
        }
    }
    None
}

/// Whether each of `replies` can be defeated. If so, `strikes` gains how, with later moves first.
fn defeats_all(
    game: &Game,
    position: &Position,
    replies: &[Viable],
    allowance: Allowance,
    strikes: &mut Vec<Strike>,
) -> bool {
    let known = strikes.len();
    let mut replies = replies.iter();
    let is_won =
        replies.all(|reply| defeat(game, position, reply.prefix, allowance, strikes).is_some());
    if !is_won {
        strikes.truncate(known);
    }
    is_won
}

fn defeat(
    game: &Game,
    position: &Position,
    prefix: Complex64,
    allowance: Allowance,
    strikes: &mut Vec<Strike>,
) -> Option<()> {
    let moves = allowance.moves.checked_sub(1)?;
    let ranked = ranked_moves(game, position, prefix, allowance.departures + 1)?;
    for (rank, digits) in ranked.iter().enumerate() {
        let next = game.after(position, digits)?;
        let mut replies = game.replies(&next, prefix);
        // The reply that is hardest to defeat goes first, so that a bad move fails early.
        replies.viable.sort_by(|a, b| b.slack.total_cmp(&a.slack));
        let departures = allowance.departures - rank;
        if defeats_all(
            game,
            &next,
            &replies.viable,
            Allowance { moves, departures },
            strikes,
        ) {
            strikes.push(Strike {
                position: next,
                prefixes: replies.struck,
            });
            return Some(());
        }
    }
    None
}

/// The `count` moves that leave the least slack to the best reply, as far as `position` tells.
fn ranked_moves(
    game: &Game,
    position: &Position,
    prefix: Complex64,
    count: usize,
) -> Option<Vec<Vec<u8>>> {
    struct Rated<'a> {
        slack: f64,
        digits: &'a [u8],
    }
    let shapes = game.shapes;
    let moves = game.moves(position)?;
    let shifted = (position.result - prefix) * shapes.base;
    let mut ranked: Vec<Rated> = Vec::new();
    let mut replies_tried = 0;
    // A reply that served one move well is tried first on the next.
    let mut replies = shapes.digits.clone();
    for next in &moves {
        let cutoff = ranked
            .get(count - 1)
            .map_or(f64::INFINITY, |last| last.slack);
        let mut slack = f64::NEG_INFINITY;
        for place in 0..replies.len() {
            replies_tried += 1;
            let own = game.slack(
                &position.rooms,
                shifted + next.shift - replies[place],
                slack,
            );
            if own > slack {
                slack = own;
                replies.swap(0, place);
            }
            if slack >= cutoff {
                break;
            }
        }
        let is_same = |known: &Rated| (known.slack - slack).abs() < SAME_SLACK * shapes.d_max;
        if slack < cutoff && !ranked.iter().any(is_same) {
            let place = ranked.partition_point(|known| known.slack < slack);
            let digits = &next.digits;
            ranked.insert(place, Rated { slack, digits });
            ranked.truncate(count);
        }
    }
    game.budget
        .spend(replies_tried * (2 + shapes.directions.len() / 2))?;
    Some(ranked.iter().map(|rated| rated.digits.to_vec()).collect())
}
