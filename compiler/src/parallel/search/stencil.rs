//! The sets of cells that a move of the game can lead to.
//!
//! A *stencil* is such a set, listed as runs relative to one cell. Moves whose images lie alike
//! within a cell, and whose error radii round alike, share a stencil. Each is a little larger than
//! the polygon that the checker will draw, so the checker accepts what the game has won.

use crate::kernel::{HalfPlane, Polygon};
use crate::parallel::grid::EstimateGrid;
use crate::parallel::successors::Side;

/// The places within a cell that are told apart, in each coordinate.
const PHASES: i64 = 16;
/// Room for the checker's rounding, in cells.
const PAD: f64 = 1e-4;
/// The steps of a radius, in a cell's shorter side.
const RADIUS_STEPS: f64 = 8.0;
/// The most steps of a radius.
const MAX_RADIUS_STEPS: f64 = 2048.0;
/// Images that are not on a phase fall near every one, so their radii go up this many steps at once.
const COARSE_RADIUS_STEPS: i64 = 4;
/// Setting out a stencil takes as long as this many of its rows.
const DRAWING_ROWS: usize = 10;
/// Makes a number positive before a cast, so that the cast rounds down. It is a multiple of `PHASES`.
const BIAS: i64 = 1 << 30;

/// The rectangle of cells on which the game is played. Its cells are numbered row after row.
#[derive(Clone, Copy)]
pub(super) struct Board {
    pub corner: [i64; 2],
    pub size: [i64; 2],
}

/// A stencil, placed on the board.
#[derive(Clone, Copy)]
pub(super) struct Move {
    stencil: u32,
    cell: i32,
}

/// Some neighbouring cells of one row.
struct Run {
    /// The number of the first, less that of the cell on which the stencil is placed.
    start: i32,
    length: u32,
}

struct Stencil {
    /// The least x and y, and the greatest.
    low: [i64; 2],
    high: [i64; 2],
    runs: Vec<Run>,
}

/// The stencils of one game, each drawn when it is first needed.
pub(super) struct Stencils<'a> {
    sides: &'a [Side],
    board: Board,
    radius_step: f64,
    /// For each step of the radius, each phase, and whether the image is on that phase: 1 plus the
    /// index of a stencil, or 0.
    known: Vec<u32>,
    all: Vec<Stencil>,
    /// The look-ups and the sides tested since this was last taken.
    pub work: u64,
}

impl<'a> Stencils<'a> {
    pub fn new(sides: &'a [Side], grid: &EstimateGrid, board: Board) -> Self {
        Stencils {
            sides,
            board,
            radius_step: grid.axes[0].length().min(grid.axes[1].length()) / RADIUS_STEPS,
            known: Vec::new(),
            all: Vec::new(),
            work: 0,
        }
    }

    /// The cells of the first estimate, if they are on the board.
    pub fn start(&mut self) -> Option<Move> {
        let stencil = self.draw(|side| side.first + PAD);
        self.place(stencil, 0, 0)
    }

    /// The cells that follow an image with an error radius, if they are on the board.
    pub fn around(&mut self, image: [f64; 2], radius: f64) -> Option<Move> {
        let (x, y) = (image[0] * PHASES as f64, image[1] * PHASES as f64);
        let near_x = (x + BIAS as f64 + 0.5) as i64;
        let near_y = (y + BIAS as f64 + 0.5) as i64;
        let (dx, dy) = (x - (near_x - BIAS) as f64, y - (near_y - BIAS) as f64);
        let is_on_phase = dx * dx + dy * dy < PAD * PAD;
        let steps = radius / self.radius_step;
        if steps > MAX_RADIUS_STEPS || dx * dx + dy * dy > 1.0 {
            return None;
        }
        let stride = if is_on_phase { 1 } else { COARSE_RADIUS_STEPS };
        let steps = match radius > 0.0 {
            true => (steps as i64 / stride + 1) * stride,
            false => 0,
        };
        let phase = [near_x % PHASES, near_y % PHASES];
        let key = ((steps * PHASES + phase[0]) * PHASES + phase[1]) as usize;
        let key = 2 * key + is_on_phase as usize;
        if key >= self.known.len() {
            self.known.resize(key + 1, 0);
        }
        let mut known = self.known[key];
        if known == 0 {
            known = 1 + self.draw_around(phase, is_on_phase, steps as f64 * self.radius_step);
            self.known[key] = known;
        }
        let (x, y) = (near_x / PHASES, near_y / PHASES);
        self.place(known - 1, x - BIAS / PHASES, y - BIAS / PHASES)
    }

    /// Adds the stencil of the images that are on `phase`, or else are nearest to it.
    fn draw_around(&mut self, phase: [i64; 2], is_on_phase: bool, radius: f64) -> u32 {
        let pad = match is_on_phase {
            true => PAD,
            false => PAD + 0.5 / PHASES as f64,
        };
        self.draw(|side| {
            let [p, q] = side.normal;
            (p * phase[0] + q * phase[1]) as f64 / PHASES as f64
                + (p.abs() + q.abs()) as f64 * pad
                + side.next
                + radius * side.length
        })
    }

    /// Adds the stencil of the integer points within a bound on each side, and gives its index.
    fn draw(&mut self, bound: impl Fn(&Side) -> f64) -> u32 {
        let limit = BIAS as f64;
        let half_planes = Vec::from_iter(self.sides.iter().map(|side| HalfPlane {
            normal: side.normal,
            bound: bound(side).clamp(-limit, limit).floor(),
        }));
        let reach = |normal: [i64; 2]| {
            let side = half_planes.iter().find(|side| side.normal == normal);
            side.map_or(BIAS, |side| side.bound as i64)
        };
        let mut stencil = Stencil {
            low: [-reach([-1, 0]), -reach([0, -1])],
            high: [reach([1, 0]), reach([0, 1])],
            runs: Vec::new(),
        };
        // A stencil larger than the board is never placed, so it needs no runs.
        let size = self.board.size;
        if (0..2).all(|k| stencil.high[k] - stencil.low[k] < size[k])
            && let Ok(polygon) = Polygon::new(&half_planes)
        {
            for row in polygon.rows() {
                let (left, right) = row.columns().into_inner();
                if left <= right {
                    stencil.runs.push(Run {
                        start: (row.y * size[0] + left) as i32,
                        length: (right + 1 - left) as u32,
                    });
                }
            }
        }
        self.work += ((stencil.runs.len() + DRAWING_ROWS) * half_planes.len()) as u64;
        self.all.push(stencil);
        self.all.len() as u32 - 1
    }

    /// The stencil on the cell (x, y), if it stays on the board.
    fn place(&self, stencil: u32, x: i64, y: i64) -> Option<Move> {
        let Stencil { low, high, .. } = &self.all[stencil as usize];
        let Board { corner, size } = &self.board;
        let (x, y) = (x - corner[0], y - corner[1]);
        if x + low[0] < 0 || x + high[0] >= size[0] || y + low[1] < 0 || y + high[1] >= size[1] {
            return None;
        }
        let cell = (y * size[0] + x) as i32;
        Some(Move { stencil, cell })
    }

    /// Whether a move leads to no lost cell, given how many live cells start at each one.
    pub fn fits(&mut self, to: Move, live_runs: &[u32]) -> bool {
        let runs = self.all[to.stencil as usize].runs.as_slice();
        let mut k = 0;
        while k < runs.len() && live_runs[(to.cell + runs[k].start) as usize] >= runs[k].length {
            k += 1;
        }
        self.work += k as u64;
        k == runs.len()
    }

    /// Adds 1 at the start of each run of a move, and takes 1 away after its end.
    pub fn mark(&self, to: Move, differences: &mut [i32]) {
        for run in &self.all[to.stencil as usize].runs {
            let start = (to.cell + run.start) as usize;
            differences[start] += 1;
            differences[start + run.length as usize] -= 1;
        }
    }
}
