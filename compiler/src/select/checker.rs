//! The proof that a Select table is right. It trusts nothing from the search.
//!
//! With E the disc of estimate errors, it shows that H + E, and β(cell + E − a) + H + E for each
//! cell and its digit a, meet only cells that have a digit. The residual then stays bounded for
//! ever, so the digits converge to the result. This module encloses each of those sets in a
//! polygon, rounding outward, and the [kernel](crate::kernel) compares that with the table.
//!
//! A square block of cells with one digit is enclosed as a whole, and any other is cut in four. So
//! single cells are tested only along the borders between digits.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Range, RangeInclusive};

use super::table::{Cell, SelectTable, normals};
use crate::geometry::Geometry;
use crate::increment::Increments;
use crate::kernel::{CellSet, HalfPlane, MovingPolygon, OutOfRange, Polygon};
use crate::outward::{Ball, Interval, power_of_two};

/// The sides that put the line of a real system along the middle of its table's one row.
const MIDDLE_OF_ROW: [HalfPlane; 2] = [
    HalfPlane {
        normal: [0, 1],
        bound: 0.5,
    },
    HalfPlane {
        normal: [0, -1],
        bound: -0.5,
    },
];

/// The side of a block is at most 2^this cells.
const MOST_BLOCK_BITS: u32 = 6;
/// A table is at least this many blocks across, since each size of block needs polygons of its own.
const LEAST_BLOCKS_ACROSS: usize = 32;

/// Why a table is not proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// Its size, its tolerance or a digit's index is out of range.
    Malformed,
    /// The first estimate may fall in a cell with no digit.
    Start,
    /// From the cell (i, j), the next estimate may fall in a cell with no digit.
    Escape([i64; 2]),
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Flaw::Malformed => write!(f, "the table is malformed"),
            Flaw::Start => write!(f, "the first estimate may fall outside the table"),
            Flaw::Escape([i, j]) => {
                write!(f, "an estimate may leave the table from cell ({i}, {j})")
            }
        }
    }
}

impl std::error::Error for Flaw {}

impl From<OutOfRange> for Flaw {
    fn from(_: OutOfRange) -> Flaw {
        Flaw::Malformed
    }
}

/// Proves that `table` keeps the residual bounded under `increment`.
///
/// # Errors
/// The first flaw found.
pub fn check(
    geometry: &Geometry,
    increment: &dyn Increments,
    table: &SelectTable,
) -> Result<(), Flaw> {
    let (grid, start) = (table.grid, Start::new(geometry, increment, table)?);
    let (after_a_digit, while_opening) = (&start.after_a_digit, start.while_opening());

    let widest = (grid.columns / LEAST_BLOCKS_ACROSS).max(1);
    let bits = widest.ilog2().min(MOST_BLOCK_BITS);
    let mut step = Step::new(geometry, increment, table, bits)?;
    if !while_opening.holds(&step.first) {
        return Err(Flaw::Start);
    }
    let mut unproved = Vec::new();
    Block::cover(0..grid.columns, 0..grid.rows, bits, &mut unproved);
    while let Some(block) = unproved.pop() {
        let place = [
            grid.corner[0] + block.columns.start as i64,
            grid.corner[1] + block.rows.start as i64,
        ];
        let is_proved = match block.only_cell(table) {
            Some(Cell::Unreached) => true,
            Some(Cell::Opening) => {
                step.stays_in(while_opening, place, block.bits, geometry.zero)?
            }
            Some(Cell::Digit(digit)) => step.stays_in(after_a_digit, place, block.bits, digit)?,
            None => false,
        };
        match block.bits {
            _ if is_proved => {}
            0 => return Err(Flaw::Escape(place)),
            bits => Block::cover(block.columns, block.rows, bits - 1, &mut unproved),
        }
    }
    Ok(())
}

/// The cells of a table in which a first estimate may fall.
pub(super) struct Start<'a> {
    geometry: &'a Geometry,
    table: &'a SelectTable,
    after_a_digit: CellSet,
    /// With the opening cells, if the residual has an opening sign.
    with_opening: Option<CellSet>,
}

impl<'a> Start<'a> {
    pub fn new(
        geometry: &'a Geometry,
        increment: &dyn Increments,
        table: &'a SelectTable,
    ) -> Result<Start<'a>, Flaw> {
        let grid = table.grid;
        let is_flat = grid.rows == 1 && grid.corner[1] == 0;
        let is_sized = grid.columns.checked_mul(grid.rows) == Some(table.cells.len());
        if !(is_sized && table.tolerance >= 0.0 && (geometry.complex || is_flat)) {
            return Err(Flaw::Malformed);
        }
        let cells_that = |is_member: fn(&Cell) -> bool| {
            CellSet::new(grid.corner, grid.columns, table.cells.iter().map(is_member))
        };
        let with_opening = match opening_columns(geometry, increment, table) {
            Some(columns) => {
                Some(cells_that(|cell| !matches!(cell, Cell::Unreached))?.with_all_outside(columns))
            }
            None => None,
        };
        Ok(Start {
            geometry,
            table,
            after_a_digit: cells_that(|cell| matches!(cell, Cell::Digit(_)))?,
            with_opening,
        })
    }

    fn while_opening(&self) -> &CellSet {
        self.with_opening.as_ref().unwrap_or(&self.after_a_digit)
    }

    /// Whether they hold every estimate of a first residual in the set that has this `reach`.
    pub fn covers(&self, reach: impl Fn(Ball) -> f64) -> Result<bool, OutOfRange> {
        let mut sides = sides_of_row(self.geometry);
        for (normal, direction) in directions(self.geometry, self.table) {
            let bound = (direction.modulus() * self.table.tolerance + reach(direction)).high;
            sides.push(HalfPlane { normal, bound });
        }
        Ok((self.while_opening()).holds(&Polygon::new(&sides)?.cells_met()?))
    }
}

/// The sides that every polygon has.
fn sides_of_row(geometry: &Geometry) -> Vec<HalfPlane> {
    match geometry.complex {
        true => Vec::new(),
        false => MIDDLE_OF_ROW.to_vec(),
    }
}

/// The normal of each other side in cells, and as a direction in the plane.
fn directions(geometry: &Geometry, table: &SelectTable) -> impl Iterator<Item = ([i64; 2], Ball)> {
    let sides = table.grid.exponents.map(power_of_two);
    normals(geometry.complex).into_iter().map(move |normal| {
        let weights = [0, 1].map(|k| normal[k] as f64 / sides[k]);
        (normal, geometry.functional(weights))
    })
}

/// Some cells of a table, which lie in the square of side 2^`bits` that starts with the first of them.
struct Block {
    columns: Range<usize>,
    rows: Range<usize>,
    bits: u32,
}

impl Block {
    /// Adds to `blocks` some that together have every cell of a rectangle.
    fn cover(columns: Range<usize>, rows: Range<usize>, bits: u32, blocks: &mut Vec<Block>) {
        let side = 1 << bits;
        for row in rows.clone().step_by(side) {
            for column in columns.clone().step_by(side) {
                blocks.push(Block {
                    columns: column..columns.end.min(column + side),
                    rows: row..rows.end.min(row + side),
                    bits,
                });
            }
        }
    }

    /// What all its cells give, if they agree.
    fn only_cell(&self, table: &SelectTable) -> Option<Cell> {
        let (cells, width) = (table.cells.as_slice(), table.grid.columns);
        let (first, mut row) = (
            cells[self.rows.start * width + self.columns.start],
            self.rows.start,
        );
        while row < self.rows.end {
            let (mut at, end) = (
                row * width + self.columns.start,
                row * width + self.columns.end,
            );
            while at < end {
                if cells[at] != first {
                    return None;
                }
                at += 1;
            }
            row += 1;
        }
        Some(first)
    }
}

/// The columns that an estimate can fall in while every digit given has been 0, if the residual
/// has one sign until then. The estimate opposes that sign by at most the tolerance.
fn opening_columns(
    geometry: &Geometry,
    increment: &dyn Increments,
    table: &SelectTable,
) -> Option<RangeInclusive<i64>> {
    let margin = (Interval::exact(table.tolerance) / power_of_two(table.grid.exponents[0])).high;
    match increment.opening_sign(geometry)? {
        Ordering::Greater => Some((-margin).floor() as i64..=i64::MAX),
        Ordering::Less => Some(i64::MIN..=margin.floor() as i64),
        Ordering::Equal => None,
    }
}

/// Where one step takes an estimate, counted in cells.
pub(super) struct Step {
    /// The cells that H + E meets.
    pub first: Polygon,
    /// For each k, those that β(square + E) + H + E meets, where the square has its corner at 0 and
    /// 2^k cells along each side.
    pub next: Vec<MovingPolygon>,
    /// β times each of a cell's two edges.
    edge_images: [[Interval; 2]; 2],
    /// −β·a for each digit a.
    digit_images: Vec<[Interval; 2]>,
    complex: bool,
}

impl Step {
    pub fn new(
        geometry: &Geometry,
        increment: &dyn Increments,
        table: &SelectTable,
        most_bits: u32,
    ) -> Result<Step, OutOfRange> {
        let (sides, tolerance) = (table.grid.exponents.map(power_of_two), table.tolerance);
        let edges = [
            Ball::exact(sides[0], 0.0),
            geometry.tau * Ball::exact(sides[1], 0.0),
        ];
        let mut first = sides_of_row(geometry);
        let mut next = vec![first.clone(); 1 + most_bits as usize];
        // The reach of a sum of sets, in one direction, is the sum of their reaches.
        for (normal, direction) in directions(geometry, table) {
            let mut reach = direction.modulus() * tolerance + increment.reach(geometry, direction);
            let half_plane = |reach: Interval| HalfPlane {
                normal,
                bound: reach.high,
            };
            first.push(half_plane(reach));
            let turned = direction * geometry.base;
            reach = reach + turned.modulus() * tolerance;
            let mut of_cell = Interval::exact(0.0);
            for &edge in &edges[..1 + usize::from(geometry.complex)] {
                of_cell = of_cell + (turned * edge).real().high.max(0.0);
            }
            for (bits, sides) in (0..).zip(&mut next) {
                sides.push(half_plane(reach + of_cell * power_of_two(bits)));
            }
        }
        let moving = |sides: &Vec<_>| Ok(MovingPolygon::new(Polygon::new(sides)?.cells_met()?));
        let image_in_cells = |point: Ball| {
            let [u, v] = geometry.coordinates(geometry.base * point);
            [u / sides[0], v / sides[1]]
        };
        let digits = geometry.digits.iter();
        Ok(Step {
            first: Polygon::new(&first)?.cells_met()?,
            next: next.iter().map(moving).collect::<Result<_, _>>()?,
            edge_images: edges.map(image_in_cells),
            digit_images: digits.map(|&digit| image_in_cells(-digit)).collect(),
            complex: geometry.complex,
        })
    }

    /// Whether `digit` leads only into `allowed` from the square of side 2^`bits` at `place`.
    fn stays_in(
        &mut self,
        allowed: &CellSet,
        place: [i64; 2],
        bits: u32,
        digit: u8,
    ) -> Result<bool, Flaw> {
        let image = self.image(place, digit).ok_or(Flaw::Malformed)?;
        Ok(allowed.holds_moved(&mut self.next[bits as usize], image)?)
    }

    /// β(corner − a), for the corner of the cell at `place` and the digit a, if there is one.
    pub fn image(&self, place: [i64; 2], digit: u8) -> Option<[Interval; 2]> {
        let of_digit = self.digit_images.get(usize::from(digit))?;
        let [across, up] = &self.edge_images;
        let part = |k: usize| across[k] * place[0] as f64 + up[k] * place[1] as f64 + of_digit[k];
        Some(match self.complex {
            true => [part(0), part(1)],
            false => [part(0), Interval::exact(0.0)],
        })
    }
}
