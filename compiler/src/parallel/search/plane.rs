//! The Select table of a complex system, as a safety game on a grid. It proves nothing.
//!
//! Each cell tries the digits from the nearest outward, and is lost when every one of them can lead
//! to a lost cell. A digit that has failed never works again, so each is tried once; a sweep costs
//! one look-up for each row that a cell can lead to.
//!
//! The cells and their successors form a graph, but one with hundreds of edges at each cell. It is
//! never built: every step here handles a whole run of cells in a row at once.
//!
//! Macros run unoptimised: the inner loops keep to slices, casts and `while`.

use super::stencil::{Board, Move, Stencils};
use crate::budget::Budget;
use crate::parallel::check::plane::PartialTable;
use crate::parallel::grid::{EstimateGrid, domain};
use crate::parallel::problem::Problem;
use crate::parallel::successors::Successors;

/// Digits that are equally near are ranked the same way in every cell: the smaller first, and then
/// the earlier. These are the weights of the two in a score.
const SIZE_BIAS: f64 = 1e-6;
const INDEX_BIAS: f64 = 1e-9;
/// Below every score.
const NO_SCORE: f64 = -1.0;

/// What a sweep takes for each cell, and what trying a digit takes, in look-ups.
const SWEEP_WORK: usize = 3;
const MOVE_WORK: usize = 10;

/// What a cell is doing.
#[derive(Clone, Copy)]
enum State {
    Lost,
    /// It plays `digit`. Every digit with a lower `score` has failed.
    Plays {
        digit: u8,
        score: f64,
        to: Move,
    },
}

/// A digit, rounded. Its score in a cell is its squared distance from the cell, plus `bias`.
struct Candidate {
    re: f64,
    im: f64,
    /// −β times the digit, in cells.
    image: [f64; 2],
    bias: f64,
}

/// A game. Outside this module, it is one that has been won.
pub(crate) struct Game<'a> {
    problem: &'a Problem<'a>,
    grid: &'a EstimateGrid,
    successors: &'a Successors,
    stencils: Stencils<'a>,
    board: Board,
    /// β times each axis, in cells.
    axis_images: [[f64; 2]; 2],
    candidates: Vec<Candidate>,
    /// For each cell of the board, row after row.
    states: Vec<State>,
}

/// Plays the game, and takes its look-ups from `budget`. Gives up when none is left.
pub(crate) fn play<'a>(
    problem: &'a Problem,
    grid: &'a EstimateGrid,
    successors: &'a Successors,
    budget: &Budget,
) -> Option<Game<'a>> {
    let mut game = Game::new(problem, grid, successors);
    let start = game.stencils.start()?;
    if budget.is_spent() {
        return None;
    }
    let cells = (game.board.size[0] * game.board.size[1]) as usize;
    let first_tries = (0..cells).map(|cell| game.next_digit(cell, NO_SCORE));
    game.states = first_tries.collect();
    let mut live_runs = vec![0; cells];
    loop {
        let work = std::mem::take(&mut game.stencils.work) + (SWEEP_WORK * cells) as u64;
        budget.spend(work.try_into().unwrap_or(usize::MAX))?;
        game.count_live_runs(&mut live_runs);
        if !game.stencils.fits(start, &live_runs) {
            return None;
        }
        if !game.sweep(&live_runs) {
            return Some(game);
        }
    }
}

impl<'a> Game<'a> {
    fn new(problem: &'a Problem, grid: &'a EstimateGrid, successors: &'a Successors) -> Game<'a> {
        let (own, ranges) = (problem.context.own, domain(problem, grid.axes));
        let corner = ranges.map(|range| range.low as i64 - 1);
        let size = [0, 1].map(|k| ranges[k].high as i64 + 1 - corner[k]);
        let board = Board { corner, size };
        let digits = own.digits.iter().zip(&successors.digit_images).enumerate();
        let candidates = digits.map(|(index, (digit, image))| Candidate {
            re: digit.re,
            im: digit.im,
            image: image.map(|part| part.middle()),
            bias: (digit.re * digit.re + digit.im * digit.im) * SIZE_BIAS
                + index as f64 * INDEX_BIAS * own.largest_digit,
        });
        Game {
            problem,
            grid,
            successors,
            stencils: Stencils::new(&successors.sides, grid, board),
            board,
            axis_images: (successors.axis_images).map(|image| image.map(|part| part.middle())),
            candidates: candidates.collect(),
            states: Vec::new(),
        }
    }

    /// Moves each cell on to a digit that leads to no lost cell. Says whether a cell was lost.
    fn sweep(&mut self, live_runs: &[u32]) -> bool {
        let (mut has_lost, mut cell) = (false, 0);
        while cell < live_runs.len() {
            let mut state = self.states[cell];
            while let State::Plays { score, to, .. } = state
                && !self.stencils.fits(to, live_runs)
            {
                state = self.next_digit(cell, score);
                self.states[cell] = state;
                has_lost |= matches!(state, State::Lost);
            }
            cell += 1;
        }
        has_lost
    }

    /// The nearest digit with a score above `failed` that keeps the next estimate on the board.
    fn next_digit(&mut self, cell: usize, mut failed: f64) -> State {
        let Board { corner, size } = self.board;
        let x = (corner[0] + cell as i64 % size[0]) as f64;
        let y = (corner[1] + cell as i64 / size[0]) as f64;
        let ([u, v], middle) = (&self.grid.axes, &self.successors.middle);
        let re = middle.re + x * u.re + y * v.re;
        let im = middle.im + x * u.im + y * v.im;
        let (candidates, error) = (&self.candidates[..], &self.successors.error_radius);
        // A remainder outside T can never be brought back.
        let farthest = self.problem.context.own.d_max;
        loop {
            let (mut best, mut score, mut k) = (candidates.len(), farthest * farthest, 0);
            while k < candidates.len() {
                let (dx, dy) = (re - candidates[k].re, im - candidates[k].im);
                let own = dx * dx + dy * dy + candidates[k].bias;
                if failed < own && own < score {
                    (best, score) = (k, own);
                }
                k += 1;
            }
            self.stencils.work += (MOVE_WORK + candidates.len()) as u64;
            if best == candidates.len() {
                return State::Lost;
            }
            let ([across, up], of_digit) = (&self.axis_images, &candidates[best].image);
            let image = [
                across[0] * x + up[0] * y + of_digit[0],
                across[1] * x + up[1] * y + of_digit[1],
            ];
            let radius = match self.problem.is_quotient() {
                true => {
                    error.fixed
                        + error.per_estimate * (re * re + im * im).sqrt()
                        + error.per_remainder * score.sqrt()
                }
                false => 0.0,
            };
            if let Some(to) = self.stencils.around(image, radius) {
                let digit = best as u8;
                return State::Plays { digit, score, to };
            }
            failed = score;
        }
    }

    /// For each cell, how many cells in a row from it on are not lost.
    fn count_live_runs(&self, runs: &mut [u32]) {
        let (states, mut run, mut cell) = (&self.states[..], 0, runs.len());
        // No stencil leaves the board, so a run may go on into the next row.
        while cell > 0 {
            cell -= 1;
            run = match states[cell] {
                State::Lost => 0,
                State::Plays { .. } => run + 1,
            };
            runs[cell] = run;
        }
    }

    /// The digit of each cell of the board that the winning play can reach.
    fn reachable(mut self) -> Option<Vec<Option<u8>>> {
        let mut digits = vec![None; self.states.len()];
        // The sum of these up to a cell is the number of moves so far that cover it.
        let mut differences = vec![0; digits.len() + 1];
        let mut moves = vec![self.stencils.start()?];
        while !moves.is_empty() {
            for to in moves.drain(..) {
                self.stencils.mark(to, &mut differences);
            }
            let mut covers = 0;
            for (cell, known) in digits.iter_mut().enumerate() {
                covers += differences[cell];
                if covers > 0
                    && known.is_none()
                    && let State::Plays { digit, to, .. } = self.states[cell]
                {
                    *known = Some(digit);
                    moves.push(to);
                }
            }
        }
        Some(digits)
    }

    /// The same, in the least rectangle that holds them.
    pub fn table(self) -> Option<PartialTable> {
        let (corner, width) = (self.board.corner, self.board.size[0] as usize);
        let digits = self.reachable()?;
        let reached = Vec::from_iter((0..digits.len()).filter(|&cell| digits[cell].is_some()));
        let columns = || reached.iter().map(|cell| cell % width);
        let (left, right) = (columns().min()?, columns().max()?);
        let (bottom, top) = (reached.first()? / width, reached.last()? / width);
        let rows = (bottom..=top).map(|row| &digits[row * width..][left..=right]);
        Some(PartialTable {
            corner: [corner[0] + left as i64, corner[1] + bottom as i64],
            columns: right + 1 - left,
            cells: rows.flatten().copied().collect(),
        })
    }
}
