//! The search for a Select table, as a safety game on a grid. It proves nothing.
//!
//! A cell with the digit a sends the next estimate into t + K, where t = β(corner − a) and K is one
//! convex set for all cells. So each lost cell blocks a shifted copy of one shape among the t, and
//! a move is tested by one look-up. Digits are never unblocked, so a cell tries each only once.
//!
//! Macros run unoptimised: the inner loops keep to slices, casts and `while`.

use std::cmp::Ordering;

use super::table::{Cell, Grid, SelectTable, normals};
use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::outward::{Ball, bits_above, power_of_two};

/// The estimate's error, as a part of a cell's shorter side.
const TOLERANCE: f64 = 1.0 / 64.0;
/// Room left for the checker's rounding, in cells.
const PAD: f64 = 1.0 / 128.0;

/// The grids that cover βT with at most `cells` cells, coarsest first, each with a lost border.
pub(crate) fn grids(geometry: &Geometry, cells: usize) -> Vec<Grid> {
    let reach = |weights| geometry.reach(geometry.functional(weights) * geometry.base);
    let extents = [
        [reach([-1.0, 0.0]), reach([1.0, 0.0])],
        [reach([0.0, -1.0]), reach([0.0, 1.0])],
    ];
    let mut exponents = extents.map(|[below, above]| bits_above(below + above) - 3);
    if !geometry.complex {
        exponents[1] = 0;
    }
    let mut grids = Vec::new();
    loop {
        let span = |k: usize| {
            let [below, above] =
                extents[k].map(|end| (end / power_of_two(exponents[k])) as i64 + 2);
            (-below, (below + above) as usize)
        };
        let (left, columns) = span(0);
        let (bottom, rows) = if geometry.complex { span(1) } else { (0, 1) };
        if columns * rows > cells {
            return grids;
        }
        grids.push(Grid {
            exponents,
            corner: [left, bottom],
            columns,
            rows,
        });
        let height = power_of_two(exponents[1]) * geometry.tau.im;
        exponents[usize::from(geometry.complex && height > power_of_two(exponents[0]))] -= 1;
    }
}

/// The points p with normal·p ≤ bound for each side, in cells.
struct Shape(Vec<[f64; 3]>);

impl Shape {
    /// The least and greatest x at the height `y`, if there are any.
    fn row(&self, y: f64) -> Option<(f64, f64)> {
        let (mut left, mut right) = (f64::MIN, f64::MAX);
        for &[a, b, bound] in &self.0 {
            let room = bound - b * y;
            if a > 0.0 && room < right * a {
                right = room / a;
            } else if a < 0.0 && room < left * a {
                left = room / a;
            } else if a == 0.0 && room < 0.0 {
                return None;
            }
        }
        (left <= right).then_some((left, right))
    }

    /// The integer x at the height `y`, once the shape is enlarged `scale` times.
    fn points(&self, y: i64, scale: f64) -> Option<(i64, i64)> {
        let (left, right) = self.row(y as f64 / scale)?;
        let (left, right) = ((left * scale).ceil() as i64, (right * scale).floor() as i64);
        (left <= right).then_some((left, right))
    }
}

/// One operation on one system, with the part of the game that every grid shares.
pub(crate) struct Game<'a> {
    pub geometry: &'a Geometry,
    pub increment: &'a Increment,
}

/// A cell that is not lost, and the first digit that it has not seen blocked.
#[derive(Clone, Copy)]
struct Live {
    at: usize,
    digit: usize,
    /// β·corner, in points of the board.
    x: f64,
    y: f64,
    /// The point that `digit` leads to.
    point: usize,
}

/// The shifts t, at `scale` points to a cell's side. Point 0 stands for all that lie outside.
struct Board {
    blocked: Vec<u8>,
    scale: i64,
    width: i64,
    height: i64,
    /// For each row that the cell at the origin blocks: that row, its first point and its last.
    stamp: Vec<[i64; 3]>,
    /// βa for each digit, in points.
    moves: Vec<[f64; 2]>,
}

impl Board {
    fn point(&self, cell: &Live, digit: usize) -> usize {
        let [x, y] = self.moves.as_slice()[digit];
        let (x, y) = (cell.x - x, cell.y - y);
        if x < 0.0 || y < 0.0 || x >= self.width as f64 || y >= self.height as f64 {
            return 0;
        }
        (y as i64 * self.width + x as i64) as usize
    }

    /// Blocks all that meets the cells of row `j` from `first` to `last`.
    fn block(&mut self, j: i64, first: i64, last: i64) {
        let (stamp, blocked) = (self.stamp.as_slice(), self.blocked.as_mut_slice());
        let mut k = 0;
        while k < stamp.len() {
            let [y, left, right] = stamp[k];
            k += 1;
            let y = j * self.scale + y;
            let (left, right) = (first * self.scale + left, last * self.scale + right);
            if y >= 0 && y < self.height && right >= 0 && left < self.width {
                let start = y * self.width;
                let left = if left < 0 { 0 } else { left };
                let end = if right >= self.width {
                    self.width
                } else {
                    right + 1
                };
                blocked[(start + left) as usize..(start + end) as usize].fill(1);
            }
        }
    }

    /// Blocks what meets the `lost` cells, which ascend. Gives the work done.
    fn block_all(&mut self, lost: &[usize], columns: usize) -> usize {
        let (mut k, mut runs) = (0, 0);
        while k < lost.len() {
            let (first, mut last) = (lost[k], lost[k]);
            k += 1;
            while k < lost.len() && lost[k] == last + 1 && !lost[k].is_multiple_of(columns) {
                (last, k) = (last + 1, k + 1);
            }
            self.block(
                (first / columns) as i64,
                (first % columns) as i64,
                (last % columns) as i64,
            );
            runs += 1;
        }
        runs * self.stamp.len()
    }
}

impl Game<'_> {
    /// The table on `grid`, if the first estimate falls in cells that are never lost.
    pub fn solve(&self, grid: Grid, budget: &Budget) -> Option<SelectTable> {
        let geometry = self.geometry;
        let sides = grid.exponents.map(power_of_two);
        let tolerance = TOLERANCE
            * match geometry.complex {
                true => sides[0].min(sides[1] * geometry.tau.im),
                false => sides[0],
            };
        let in_cells = |point: Ball| {
            let coordinates = geometry.coordinates(point);
            [0, 1].map(|k| coordinates[k].middle() / sides[k])
        };
        let mut steps = [
            Ball::exact(sides[0], 0.0),
            geometry.tau * Ball::exact(sides[1], 0.0),
        ]
        .map(|edge| in_cells(geometry.base * edge));
        if !geometry.complex {
            steps[1] = [0.0; 2];
        }
        let moves: Vec<_> = geometry
            .digits
            .iter()
            .map(|&a| in_cells(geometry.base * a))
            .collect();
        let is_whole = |x: &f64| (x - x.round()).abs() < 1e-9;
        let is_exact = steps.iter().chain(&moves).flatten().all(is_whole);
        let scale = match (is_exact, geometry.complex) {
            (true, _) => 1.0,
            (false, true) => 4.0,
            (false, false) => 16.0,
        };

        // Each shape is of the corners whose cell, or whose point of the board, meets a set.
        let (mut domain, mut start, mut stamp) = (Vec::new(), Vec::new(), Vec::new());
        for normal in normals(geometry.complex) {
            let [a, b] = normal.map(|weight| weight as f64);
            let direction = geometry.functional([a / sides[0], b / sides[1]]);
            let (backward, pad) = ((-a).max(0.0) + (-b).max(0.0), PAD * (a.abs() + b.abs()));
            let error = direction.length() * tolerance;
            let first = self.increment.reach(geometry, direction) + error + pad + backward;
            let cell: f64 = steps
                .iter()
                .map(|step| (a * step[0] + b * step[1]).max(0.0))
                .sum();
            let point = if is_exact {
                0.0
            } else {
                (a.max(0.0) + b.max(0.0)) / scale
            };
            domain.push([a, b, geometry.reach(direction * geometry.base)]);
            start.push([a, b, first]);
            stamp.push([-a, -b, first + cell + error * geometry.modulus.high + point]);
        }
        budget.spend(100 * domain.len() * geometry.digits.len())?;
        let (domain, start, stamp) = (Shape(domain), Shape(start), Shape(stamp));

        let height = if geometry.complex {
            grid.rows as i64 * scale as i64
        } else {
            1
        };
        let stamp_row = |y| stamp.points(y, scale).map(|(left, right)| [y, left, right]);
        let mut board = Board {
            blocked: vec![0; grid.columns * scale as usize * height as usize],
            scale: scale as i64,
            width: grid.columns as i64 * scale as i64,
            height,
            stamp: (0..height)
                .map_while(stamp_row)
                .chain((1 - height..0).rev().map_while(stamp_row))
                .collect(),
            moves: moves.iter().map(|step| step.map(|x| x * scale)).collect(),
        };
        board.blocked[0] = 1;

        let opening = self.increment.opening_sign(geometry);
        let mut is_start = vec![false; grid.columns * grid.rows];
        let (mut live, mut lost) = (Vec::new(), Vec::new());
        // A shift that is whole lands in the middle of its point, whatever the rounding.
        let centre = if is_exact { 0.5 } else { 0.0 };
        let [left, bottom] = grid.corner;
        for j in bottom..bottom + grid.rows as i64 {
            let is_border = geometry.complex && (j == bottom || j + 1 == bottom + grid.rows as i64);
            let inside = domain
                .points(j, 1.0)
                .filter(|_| !is_border)
                .unwrap_or((1, 0));
            let first = start
                .points(j, 1.0)
                .filter(|_| opening.is_none())
                .unwrap_or((1, 0));
            let right = left + grid.columns as i64 - 1;
            let (mut i, mut at) = (left, (j - bottom) as usize * grid.columns);
            while i <= right {
                is_start[at] = first.0 <= i && i <= first.1;
                if inside.0 <= i && i <= inside.1 && left < i && i < right {
                    let x = steps[0][0] * i as f64 + steps[1][0] * j as f64 - left as f64;
                    let y = steps[0][1] * i as f64 + steps[1][1] * j as f64 - bottom as f64;
                    let y = if geometry.complex {
                        y * scale + centre
                    } else {
                        0.5
                    };
                    let mut cell = Live {
                        at,
                        digit: 0,
                        x: x * scale + centre,
                        y,
                        point: 0,
                    };
                    cell.point = board.point(&cell, 0);
                    live.push(cell);
                } else if is_start[at] {
                    return None;
                } else {
                    lost.push(at);
                }
                (i, at) = (i + 1, at + 1);
            }
        }
        budget.spend(4 * is_start.len())?;
        while !lost.is_empty() {
            budget.spend(board.block_all(&lost, grid.columns) + live.len())?;
            lost.clear();
            budget.spend(round(&board, &mut live, &mut lost, &is_start)?)?;
        }

        let mut cells = vec![Cell::Unreached; is_start.len()];
        let places: Vec<_> = geometry.digits.iter().map(|&a| in_cells(a)).collect();
        for cell in &live {
            let i = (left + (cell.at % grid.columns) as i64) as f64 + 0.5;
            let j = (bottom + (cell.at / grid.columns) as i64) as f64 + 0.5;
            let (mut nearest, mut digit) = (f64::MAX, cell.digit);
            while digit < places.len() {
                if board.blocked[board.point(cell, digit)] == 0 {
                    let (u, v) = (
                        (i - places[digit][0]) * sides[0],
                        (j - places[digit][1]) * sides[1],
                    );
                    let (x, y) = (u + v * geometry.tau.re, v * geometry.tau.im);
                    let distance = x * x + if geometry.complex { y * y } else { 0.0 };
                    let is_zero_at_origin =
                        digit == usize::from(geometry.zero) && i.abs() < 1.0 && j.abs() < 1.0;
                    let distance = if is_zero_at_origin { -1.0 } else { distance };
                    if distance < nearest {
                        (nearest, cells[cell.at]) = (distance, Cell::Digit(digit as u8));
                    }
                }
                digit += 1;
            }
        }
        budget.spend(live.len() * places.len())?;
        live.first()?;
        if let Some(sign) = opening {
            open(&mut cells, -left as usize, sign);
        }
        Some(
            SelectTable {
                grid,
                tolerance,
                cells,
            }
            .trimmed(),
        )
    }
}

/// Moves the cells whose digits are all blocked to `lost`. Gives the work done, or `None` once a
/// cell of the start is lost.
fn round(
    board: &Board,
    live: &mut Vec<Live>,
    lost: &mut Vec<usize>,
    is_start: &[bool],
) -> Option<usize> {
    let (blocked, cells, digits) = (
        board.blocked.as_slice(),
        live.as_mut_slice(),
        board.moves.len(),
    );
    let (mut k, mut kept, mut work) = (0, 0, 0);
    while k < cells.len() {
        let cell = &mut cells[k];
        while blocked[cell.point] != 0 && cell.digit + 1 < digits {
            cell.digit += 1;
            cell.point = board.point(cell, cell.digit);
            work += 1;
        }
        if blocked[cell.point] == 0 {
            cells[kept] = cells[k];
            kept += 1;
        } else if is_start[cell.at] {
            return None;
        } else {
            lost.push(cell.at);
        }
        k += 1;
    }
    live.truncate(kept);
    Some(work)
}

/// Fills the gap from the two cells that touch 0 to the first cell that has a digit.
fn open(cells: &mut [Cell], origin: usize, sign: Ordering) {
    let fill = |gap: &mut dyn Iterator<Item = &mut Cell>| {
        gap.take_while(|cell| **cell == Cell::Unreached)
            .for_each(|cell| *cell = Cell::Opening);
    };
    match sign {
        Ordering::Less => fill(&mut cells[..=origin].iter_mut().rev()),
        _ => fill(&mut cells[origin - 1..].iter_mut()),
    }
}
