//! The game for a sum in a lattice, solved by listing all its states.
//!
//! If F has no product, what a move adds does not depend on the moves before it. The state of the game is
//! then the *rest*, β^(k−δ)·F − N, and in a lattice only finitely many rests are viable. Working back from
//! the moves that leave no reply gives the smallest winning strategy, however deep it is.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::Input;
use super::game::{Game, Move, Position, square};
use super::inputs::{self, Strike};
use super::limits::MAX_STRATEGY_MOVES;

/// Rests within this part of D_max are taken to be equal.
const EQUAL: f64 = 1e-7;

/// A viable reply, and the state that it leads to.
struct Reply {
    digit: usize,
    state: usize,
}

/// The move that wins from a state with the fewest moves in all, over every reply.
#[derive(Clone, Copy)]
struct Win {
    choice: usize,
    moves: usize,
}

struct Solution<'a> {
    game: &'a Game<'a>,
    /// No two shift the result alike.
    moves: Vec<Move<'a>>,
    /// By state and move. The start is state 0.
    replies: Vec<Vec<Vec<Reply>>>,
    wins: Vec<Option<Win>>,
}

/// `None` if the adversary has no win within the limits. F must have no product.
pub(super) fn witness(game: &Game) -> Option<Vec<Input>> {
    let start = game.start()?;
    let mut solution = Solution::explore(game, &start)?;
    while solution.improve()? {}
    let mut strikes = Vec::new();
    solution.play(0, &start, Complex64::ZERO, &mut strikes)?;
    Some(inputs::striking(game, strikes.iter()))
}

impl<'a> Solution<'a> {
    fn explore(game: &'a Game, start: &Position) -> Option<Self> {
        let shapes = game.shapes;
        let key = |point| square(point, EQUAL * shapes.d_max);
        let mut moves = game.moves(start)?;
        moves.sort_by_key(|next| key(next.shift));
        moves.dedup_by_key(|next| key(next.shift));

        let (mut rests, mut replies) = (vec![start.result], Vec::new());
        // A rest that is not viable has no state.
        let mut states = BTreeMap::from([(key(start.result), Some(0))]);
        while let Some(&rest) = rests.get(replies.len()) {
            game.spend_on_replies(moves.len())?;
            let mut state_of = |rest| {
                *states.entry(key(rest)).or_insert_with(|| {
                    let is_viable = game.slack(&start.rooms, rest, -start.margin) >= -start.margin;
                    is_viable.then(|| {
                        rests.push(rest);
                        rests.len() - 1
                    })
                })
            };
            let replies_to = |next: &Move| {
                let reply = |(digit, value)| {
                    let state = state_of(rest * shapes.base + next.shift - value)?;
                    Some(Reply { digit, state })
                };
                shapes.digits.iter().enumerate().filter_map(reply).collect()
            };
            replies.push(moves.iter().map(replies_to).collect());
        }
        Some(Solution {
            game,
            moves,
            wins: vec![None; replies.len()],
            replies,
        })
    }

    /// Whether one pass over the states found a new or a smaller win.
    fn improve(&mut self) -> Option<bool> {
        self.game
            .budget
            .spend(self.replies.len() * self.moves.len())?;
        let mut is_improved = false;
        for (state, by_move) in self.replies.iter().enumerate().rev() {
            for (choice, replies) in by_move.iter().enumerate() {
                let later = replies
                    .iter()
                    .map(|reply| Some(self.wins[reply.state]?.moves));
                if let Some(later) = later.sum::<Option<usize>>()
                    && later + 1 < self.wins[state].map_or(MAX_STRATEGY_MOVES + 1, |win| win.moves)
                {
                    let moves = later + 1;
                    (self.wins[state], is_improved) = (Some(Win { choice, moves }), true);
                }
            }
        }
        Some(is_improved)
    }

    /// Plays the win from `state` against every reply. `strikes` gains later moves first.
    fn play(
        &self,
        state: usize,
        position: &Position,
        prefix: Complex64,
        strikes: &mut Vec<Strike>,
    ) -> Option<()> {
        let (shapes, choice) = (self.game.shapes, self.wins[state]?.choice);
        let position = self.game.after(position, &self.moves[choice].digits)?;
        let mut prefixes = Vec::new();
        for (digit, value) in shapes.digits.iter().enumerate() {
            let prefix = prefix * shapes.base + value;
            match self.replies[state][choice]
                .iter()
                .find(|reply| reply.digit == digit)
            {
                Some(reply) => self.play(reply.state, &position, prefix, strikes)?,
                None => prefixes.push(prefix),
            }
        }
        strikes.push(Strike { position, prefixes });
        Some(())
    }
}
