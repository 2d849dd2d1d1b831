//! The proof that a Select table is right. It trusts nothing from the search.
//!
//! With E the disc of estimate errors, it shows that H + E, and β(cell + E − a) + H + E for each
//! cell and its digit a, meet only cells that have a digit. The residual then stays bounded for
//! ever, so the digits converge to the result. Each set is a shifted convex polygon, held in
//! integers rounded outward, and compared with the table a row at a time.

use std::cmp::Ordering;
use std::fmt;

use super::table::{Cell, SelectTable, normals};
use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::outward::{Ball, Interval, power_of_two};

/// The fraction bits of a length in cells.
const BITS: u32 = 24;
const ONE: i64 = 1 << BITS;
/// Shifts that agree in this many fraction bits of their row share one outline.
const PHASE_BITS: u32 = 8;
/// No length in cells is accepted beyond this, so that nothing overflows.
const FARTHEST: f64 = (1u64 << 34) as f64;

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

/// Proves that `table` keeps the residual bounded under `increment`.
///
/// # Errors
/// The first flaw found.
pub fn check(geometry: &Geometry, increment: &Increment, table: &SelectTable) -> Result<(), Flaw> {
    let (grid, error) = (table.grid, table.tolerance);
    let is_flat = grid.rows == 1 && grid.corner[1] == 0;
    let is_sized =
        grid.columns > 0 && grid.columns.checked_mul(grid.rows) == Some(table.cells.len());
    if !(is_sized && error >= 0.0 && (geometry.complex || is_flat)) {
        return Err(Flaw::Malformed);
    }
    let sides = grid.exponents.map(power_of_two);
    let in_cells = |point: Ball| {
        let [u, v] = geometry.coordinates(point);
        [u / sides[0], v / sides[1]]
    };
    let edges = [
        Ball::exact(sides[0], 0.0),
        geometry.tau * Ball::exact(sides[1], 0.0),
    ];
    let steps = edges.map(|edge| in_cells(geometry.base * edge));
    let offsets: Vec<_> = geometry
        .digits
        .iter()
        .map(|&a| in_cells(-geometry.base * a))
        .collect();

    let (mut start, mut image) = (Vec::new(), Vec::new());
    for normal in normals(geometry.complex) {
        let direction = geometry.functional([0, 1].map(|k| normal[k] as f64 / sides[k]));
        let first = direction.modulus() * error + increment.reach(geometry, direction);
        let turned = direction * geometry.base;
        let mut next = first + turned.modulus() * error;
        for &edge in &edges[..1 + usize::from(geometry.complex)] {
            next = next + (turned * edge).real().high.max(0.0);
        }
        start.push((normal, above(first)?));
        image.push((normal, above(next)?));
    }

    // While every digit has been 0, an estimate opposes the opening sign by E at most.
    let margin = above(Interval::exact(error) / sides[0])?;
    let opening_columns = match increment.opening_sign(geometry) {
        Some(Ordering::Greater) => Some([-margin >> BITS, i64::MAX]),
        Some(Ordering::Less) => Some([i64::MIN, margin >> BITS]),
        _ => None,
    };
    let later = Target::new(table, None);
    let opening = Target::new(table, opening_columns);
    if !opening.holds(&mut Polygon::new(start), [0, 0]) {
        return Err(Flaw::Start);
    }

    let mut image = Polygon::new(image);
    for (at, &cell) in table.cells.iter().enumerate() {
        let (digit, target) = match cell {
            Cell::Unreached => continue,
            Cell::Opening => (geometry.zero, &opening),
            Cell::Digit(digit) => (digit, &later),
        };
        let place = [
            grid.corner[0] + (at % grid.columns) as i64,
            grid.corner[1] + (at / grid.columns) as i64,
        ];
        let offset = offsets.get(usize::from(digit)).ok_or(Flaw::Malformed)?;
        let mut shift = [0; 2];
        for k in 0..1 + usize::from(geometry.complex) {
            let exact = steps[0][k] * place[0] as f64 + steps[1][k] * place[1] as f64 + offset[k];
            shift[k] = above(exact)?;
            if shift[k] + above(-exact)? > Polygon::DOUBT {
                return Err(Flaw::Malformed);
            }
        }
        if !target.holds(&mut image, shift) {
            return Err(Flaw::Escape(place));
        }
    }
    Ok(())
}

/// An upper bound in fixed point.
fn above(value: Interval) -> Result<i64, Flaw> {
    match value.high.abs() < FARTHEST {
        true => Ok((value.high * ONE as f64) as i64 + 1),
        false => Err(Flaw::Malformed),
    }
}

/// The points p with normal·p ≤ bound for each side.
struct Polygon {
    sides: Vec<([i64; 2], i64)>,
    /// For each phase, once it is needed: each row met, with the least and greatest x in it.
    outlines: Vec<Option<Vec<[i64; 3]>>>,
}

impl Polygon {
    /// How far a true shift may be below the one given, in each coordinate.
    const DOUBT: i64 = 64;

    fn new(sides: Vec<([i64; 2], i64)>) -> Polygon {
        Polygon {
            sides,
            outlines: vec![None; 1 << PHASE_BITS],
        }
    }

    /// The outline of the polygon when raised by any amount within `phase`.
    fn outline(&mut self, phase: i64) -> &[[i64; 3]] {
        let sides = &self.sides;
        self.outlines[phase as usize].get_or_insert_with(|| {
            let width = ONE >> PHASE_BITS;
            let (least, most) = (phase * width - Polygon::DOUBT, (phase + 1) * width);
            let bound = |normal| {
                sides
                    .iter()
                    .find(|side| side.0 == normal)
                    .map(|side| side.1)
            };
            let rows = match bound([0, -1]).zip(bound([0, 1])) {
                Some((down, up)) => (least - down) >> BITS..=(most + up) >> BITS,
                None => 0..=0,
            };
            let extent = |row: i64| {
                let (bottom, top) = (row * ONE - most, (row + 1) * ONE - least);
                let (mut left, mut right) = (i64::MIN, i64::MAX);
                for &([x, y], bound) in sides {
                    let room = bound - (y * bottom).min(y * top);
                    match x.cmp(&0) {
                        Ordering::Greater => right = right.min(room / x + 1),
                        Ordering::Less => left = left.max(room / x - 1),
                        Ordering::Equal => {}
                    }
                }
                [row, left - Polygon::DOUBT, right]
            };
            rows.map(extent).collect()
        })
    }
}

/// The cells that an estimate may fall in.
struct Target<'a> {
    table: &'a SelectTable,
    /// How many cells before each one are forbidden.
    forbidden: Vec<u32>,
    /// No estimate falls outside these columns.
    columns: [i64; 2],
}

impl<'a> Target<'a> {
    /// Opening cells are allowed only if the opening phase has its `columns`.
    fn new(table: &'a SelectTable, columns: Option<[i64; 2]>) -> Self {
        let (mut forbidden, mut count) = (vec![0], 0);
        for cell in &table.cells {
            count += match cell {
                Cell::Unreached => 1,
                Cell::Opening => u32::from(columns.is_none()),
                Cell::Digit(_) => 0,
            };
            forbidden.push(count);
        }
        Target {
            table,
            forbidden,
            columns: columns.unwrap_or([i64::MIN, i64::MAX]),
        }
    }

    fn holds(&self, polygon: &mut Polygon, shift: [i64; 2]) -> bool {
        let grid = &self.table.grid;
        let (columns, rows) = (grid.columns as i64, grid.rows as i64);
        for &[row, left, right] in polygon.outline((shift[1] & (ONE - 1)) >> (BITS - PHASE_BITS)) {
            let row = (shift[1] >> BITS) + row - grid.corner[1];
            let first = ((shift[0] + left) >> BITS).max(self.columns[0]) - grid.corner[0];
            let last = ((shift[0] + right) >> BITS).min(self.columns[1]) - grid.corner[0];
            if first > last {
                continue;
            }
            if row < 0 || row >= rows || first < 0 || last >= columns {
                return false;
            }
            let start = row * columns;
            if self.forbidden[(start + first) as usize]
                != self.forbidden[(start + last + 1) as usize]
            {
                return false;
            }
        }
        true
    }
}
