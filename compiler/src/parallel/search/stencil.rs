//! The sets of cells that a move can lead to, as rows relative to one cell.
//!
//! Moves whose images lie alike within a cell, and whose radii round alike, share a stencil. Each is
//! a little larger than the polygon that the checker will draw.

use crate::parallel::grid::Grid;
use crate::parallel::motion::{Motion, Side};

/// The places within a cell that are told apart, in each coordinate.
const PHASES: i64 = 16;
/// Room for the checker's rounding, in cells.
const PAD: f64 = 1e-4;
/// The steps of a radius, in a cell's shorter side.
const RADIUS_STEPS: f64 = 8.0;
/// The most steps of a radius.
const MOST_STEPS: f64 = 2048.0;
/// Setting out a stencil takes as long as this many of its rows.
const DRAWING_ROWS: usize = 10;
/// Added before a cast, so that the cast rounds down.
const LIFT: i64 = 1 << 30;

/// A stencil, placed on the board.
#[derive(Clone, Copy)]
pub(super) struct Move {
    stencil: u32,
    cell: i32,
}

struct Stencil {
    /// The least and greatest x, then y.
    frame: [i64; 4],
    /// Where each row starts on the board, and its length.
    rows: Vec<(i32, u32)>,
}

pub(super) struct Stencils<'a> {
    motion: &'a Motion,
    corner: [i64; 2],
    size: [i64; 2],
    radius_step: f64,
    /// For each step of the radius, each phase and whether it is exact: 1 plus a stencil, or 0.
    index: Vec<u32>,
    all: Vec<Stencil>,
    /// The look-ups and the sides tested since this was last taken.
    pub work: u64,
}

impl<'a> Stencils<'a> {
    pub fn new(motion: &'a Motion, grid: &Grid, corner: [i64; 2], size: [i64; 2]) -> Self {
        let radius_step = grid.axes[0].length().min(grid.axes[1].length()) / RADIUS_STEPS;
        Stencils {
            motion,
            corner,
            size,
            radius_step,
            index: Vec::new(),
            all: Vec::new(),
            work: 0,
        }
    }

    /// The cells of the first estimate, if they are on the board.
    pub fn start(&mut self) -> Option<Move> {
        let stencil = self.draw(|side| side.first + PAD);
        self.place(stencil, 0, 0)
    }

    /// The cells that follow the image t with the radius r, if they are on the board.
    pub fn around(&mut self, image: [f64; 2], radius: f64) -> Option<Move> {
        let (x, y) = (image[0] * PHASES as f64, image[1] * PHASES as f64);
        let (near_x, near_y) = (
            (x + LIFT as f64 + 0.5) as i64,
            (y + LIFT as f64 + 0.5) as i64,
        );
        let (dx, dy) = (x - (near_x - LIFT) as f64, y - (near_y - LIFT) as f64);
        let is_exact = dx * dx + dy * dy < PAD * PAD;
        let steps = radius / self.radius_step;
        if steps > MOST_STEPS || dx * dx + dy * dy > 1.0 {
            return None;
        }
        // Inexact images fall on every phase, so they get fewer radii.
        let stride = if is_exact { 1 } else { 4 };
        let steps = if radius > 0.0 {
            (steps as i64 / stride + 1) * stride
        } else {
            0
        };
        let phase = [near_x % PHASES, near_y % PHASES];
        let key =
            (((steps * PHASES + phase[0]) * PHASES + phase[1]) * 2) as usize + is_exact as usize;
        if key >= self.index.len() {
            self.index.resize(key + 1, 0);
        }
        let mut known = self.index[key];
        if known == 0 {
            let radius = steps as f64 * self.radius_step;
            let pad = if is_exact {
                PAD
            } else {
                PAD + 0.5 / PHASES as f64
            };
            known = 1 + self.draw(
                |&Side {
                     normal: [p, q],
                     next,
                     length,
                     ..
                 }| {
                    (p * phase[0] + q * phase[1]) as f64 / PHASES as f64
                        + (p.abs() + q.abs()) as f64 * pad
                        + next
                        + radius * length
                },
            );
            self.index[key] = known;
        }
        self.place(
            known - 1,
            near_x / PHASES - LIFT / PHASES,
            near_y / PHASES - LIFT / PHASES,
        )
    }

    fn place(&self, stencil: u32, x: i64, y: i64) -> Option<Move> {
        let [left, right, bottom, top] = self.all[stencil as usize].frame;
        let (x, y) = (x - self.corner[0], y - self.corner[1]);
        if x + left < 0 || x + right >= self.size[0] || y + bottom < 0 || y + top >= self.size[1] {
            return None;
        }
        Some(Move {
            stencil,
            cell: (y * self.size[0] + x) as i32,
        })
    }

    /// Adds the stencil of the integer points within a bound on each side.
    fn draw(&mut self, bound: impl Fn(&Side) -> f64) -> u32 {
        let limit = LIFT as f64;
        let sides = self.motion.sides.iter();
        let sides: Vec<_> = sides
            .map(|side| (side.normal, bound(side).clamp(-limit, limit).floor() as i64))
            .collect();
        let end = |normal: [i64; 2]| {
            sides
                .iter()
                .find(|side| side.0 == normal)
                .map_or(LIFT, |side| side.1)
        };
        let frame = [-end([-1, 0]), end([1, 0]), -end([0, -1]), end([0, 1])];
        let mut rows = Vec::new();
        // A stencil larger than the board is never placed.
        if frame[1] - frame[0] < self.size[0] && frame[3] - frame[2] < self.size[1] {
            for y in frame[2]..=frame[3] {
                let (mut left, mut right) = (frame[0], frame[1]);
                for &([p, q], bound) in &sides {
                    let room = bound - q * y;
                    if p > 0 && right * p > room {
                        right = room.div_euclid(p);
                    } else if p < 0 && left * p > room {
                        left = -room.div_euclid(-p);
                    }
                }
                if left <= right {
                    rows.push(((y * self.size[0] + left) as i32, (right + 1 - left) as u32));
                }
            }
        }
        self.work += ((rows.len() + DRAWING_ROWS) * sides.len()) as u64;
        self.all.push(Stencil { frame, rows });
        self.all.len() as u32 - 1
    }

    /// Whether a move leads to no lost cell.
    pub fn fits(&mut self, to: Move, runs: &[u32]) -> bool {
        let rows = self.all[to.stencil as usize].rows.as_slice();
        let mut k = 0;
        while k < rows.len() && runs[(to.cell + rows[k].0) as usize] >= rows[k].1 {
            k += 1;
        }
        self.work += k as u64;
        k == rows.len()
    }

    /// Adds 1 at the start of each row of a move, and takes 1 away after its end.
    pub fn mark(&self, to: Move, edges: &mut [i32]) {
        for &(start, length) in &self.all[to.stencil as usize].rows {
            let start = (to.cell + start) as usize;
            edges[start] += 1;
            edges[start + length as usize] -= 1;
        }
    }
}
