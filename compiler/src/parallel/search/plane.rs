//! The Select table of a complex system, as a safety game on a grid. It proves nothing.
//!
//! Each cell tries the digits from the nearest outward, and is lost when every one of them can lead
//! to a lost cell. A digit that has failed never works again, so each is tried once; a sweep costs
//! one look-up for each row that a cell can lead to.
//!
//! Macros run unoptimised: the inner loops keep to slices, casts and `while`.

use super::stencil::{Move, Stencils};
use crate::parallel::check::plane::Table;
use crate::parallel::grid::{Grid, domain};
use crate::parallel::motion::Motion;
use crate::parallel::problem::Problem;

/// Breaks ties between digits the same way in every cell: toward the smaller, then the earlier.
const BIAS: (f64, f64) = (1e-6, 1e-9);

/// What a sweep takes for each cell, and what trying a digit takes, in look-ups.
const SWEEP_WORK: u64 = 3;
const MOVE_WORK: u64 = 10;

/// What a cell is doing.
#[derive(Clone, Copy)]
enum State {
    Lost,
    /// It plays `digit`, whose rank among the digits is by `score`.
    Plays {
        digit: u8,
        score: f64,
        to: Move,
    },
}

/// A game that has been won.
pub(crate) struct Game<'a> {
    problem: &'a Problem<'a>,
    grid: &'a Grid,
    motion: &'a Motion,
    stencils: Stencils<'a>,
    corner: [i64; 2],
    size: [i64; 2],
    /// t for a cell and a digit is the cell's coordinates times `steps`, plus the digit's offset.
    steps: [[f64; 2]; 2],
    /// Each digit's real and imaginary parts, its offset, and the fixed part of its score.
    digits: Vec<[f64; 5]>,
    states: Vec<State>,
}

/// Plays the game, and takes its look-ups from `work`. Gives up when none is left.
pub(crate) fn play<'a>(
    problem: &'a Problem,
    grid: &'a Grid,
    motion: &'a Motion,
    work: &mut u64,
) -> Option<Game<'a>> {
    let bounds = domain(problem, grid.axes);
    let corner = bounds.map(|(low, _)| low as i64 - 1);
    let size = [0, 1].map(|k| bounds[k].1 as i64 + 1 - corner[k]);
    let digits = problem
        .setting
        .own
        .digits
        .iter()
        .zip(&motion.offsets)
        .enumerate();
    let digits = digits.map(|(index, (digit, offset))| {
        let norm = digit.re * digit.re + digit.im * digit.im;
        let bias = norm * BIAS.0 + index as f64 * BIAS.1 * problem.setting.own.largest_digit;
        [
            digit.re,
            digit.im,
            offset[0].middle(),
            offset[1].middle(),
            bias,
        ]
    });
    let mut game = Game {
        problem,
        grid,
        motion,
        stencils: Stencils::new(motion, grid, corner, size),
        corner,
        size,
        steps: motion.steps.map(|step| step.map(|part| part.middle())),
        digits: digits.collect(),
        states: Vec::new(),
    };
    let start = game.stencils.start().filter(|_| *work > 0)?;
    let cells = (size[0] * size[1]) as usize;
    let mut runs = vec![0; cells];
    let opening = (0..cells).map(|cell| game.next_digit(cell, -1.0)).collect();
    game.states = opening;
    loop {
        *work = work
            .saturating_sub(std::mem::take(&mut game.stencils.work) + SWEEP_WORK * cells as u64);
        (*work > 0).then_some(())?;
        game.measure(&mut runs);
        game.stencils.fits(start, &runs).then_some(())?;
        let mut changed = false;
        let mut cell = 0;
        while cell < cells {
            let mut state = game.states[cell];
            while let State::Plays { score, to, .. } = state
                && !game.stencils.fits(to, &runs)
            {
                state = game.next_digit(cell, score);
                game.states[cell] = state;
                changed |= matches!(state, State::Lost);
            }
            cell += 1;
        }
        if !changed {
            return Some(game);
        }
    }
}

impl Game<'_> {
    /// The nearest digit with a score above `failed` that keeps the next estimate on the board.
    fn next_digit(&mut self, cell: usize, mut failed: f64) -> State {
        let x = (self.corner[0] + cell as i64 % self.size[0]) as f64;
        let y = (self.corner[1] + cell as i64 / self.size[0]) as f64;
        let ([u, v], middle) = (&self.grid.axes, &self.motion.middle);
        let (re, im) = (
            middle.re + x * u.re + y * v.re,
            middle.im + x * u.im + y * v.im,
        );
        let (digits, swell) = (&self.digits[..], &self.motion.swell);
        let farthest = self.problem.setting.own.d_max;
        loop {
            let (mut best, mut score, mut k) = (digits.len(), farthest * farthest, 0);
            while k < digits.len() {
                let (dx, dy) = (re - digits[k][0], im - digits[k][1]);
                let own = dx * dx + dy * dy + digits[k][4];
                if failed < own && own < score {
                    (best, score) = (k, own);
                }
                k += 1;
            }
            self.stencils.work += MOVE_WORK + digits.len() as u64;
            if best == digits.len() {
                return State::Lost;
            }
            let image = [
                self.steps[0][0] * x + self.steps[1][0] * y + digits[best][2],
                self.steps[0][1] * x + self.steps[1][1] * y + digits[best][3],
            ];
            let radius = match self.problem.divisor {
                Some(_) => {
                    swell[0] + swell[1] * (re * re + im * im).sqrt() + swell[2] * score.sqrt()
                }
                None => 0.0,
            };
            if let Some(to) = self.stencils.around(image, radius) {
                return State::Plays {
                    digit: best as u8,
                    score,
                    to,
                };
            }
            failed = score;
        }
    }

    /// For each cell, how many cells in a row from it on are not lost.
    fn measure(&self, runs: &mut [u32]) {
        let (states, mut run, mut cell) = (&self.states[..], 0, runs.len());
        // No stencil leaves the board, so a run may go on into the next row.
        while cell > 0 {
            cell -= 1;
            run = if matches!(states[cell], State::Lost) {
                0
            } else {
                run + 1
            };
            runs[cell] = run;
        }
    }

    /// The digits of the cells that the winning play can reach, in the least rectangle.
    pub fn table(mut self) -> Option<Table> {
        let mut digits = vec![None; self.states.len()];
        // Each stencil row adds 1 where it starts, and takes it away after its end.
        let mut edges = vec![0; digits.len() + 1];
        let mut moves = vec![self.stencils.start()?];
        while !moves.is_empty() {
            for to in moves.drain(..) {
                self.stencils.mark(to, &mut edges);
            }
            let mut depth = 0;
            for (cell, known) in digits.iter_mut().enumerate() {
                depth += edges[cell];
                if let (true, None, State::Plays { digit, to, .. }) =
                    (depth > 0, *known, self.states[cell])
                {
                    *known = Some(digit);
                    moves.push(to);
                }
            }
        }
        let width = self.size[0] as usize;
        let reached: Vec<_> = (0..digits.len())
            .filter(|&cell| digits[cell].is_some())
            .collect();
        let columns = || reached.iter().map(|cell| cell % width);
        let (left, right) = (columns().min()?, columns().max()?);
        let (bottom, top) = (reached.first()? / width, reached.last()? / width);
        Some(Table {
            corner: [self.corner[0] + left as i64, self.corner[1] + bottom as i64],
            columns: right + 1 - left,
            cells: (bottom..=top)
                .flat_map(|row| &digits[row * width..][left..=right])
                .copied()
                .collect(),
        })
    }
}
