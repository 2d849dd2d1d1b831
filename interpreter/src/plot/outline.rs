//! From sets of cells to the polygons around them, so that a figure is small and has no seams.

use std::collections::BTreeMap;

use numsys::Complex64;
use numsys_compiler::Geometry;
use numsys_compiler::outward::power_of_two;
use numsys_compiler::select::{Cell, SelectTable};

use super::style::centre;

/// Closed polygons. A point is inside if an odd number of them hold it.
pub type Outline = Vec<Vec<Complex64>>;

/// A cell's column and row, or the corner at which that cell starts.
pub type Place = (i64, i64);

/// A side of a cell of the set, directed so that the cell is on its left.
#[derive(Clone, Copy)]
pub struct Side {
    pub start: Place,
    pub inside: Place,
    pub outside: Place,
}

/// The closed chains of sides that part `cells` from all others.
pub fn chains(cells: impl Iterator<Item = Place>, holds: impl Fn(Place) -> bool) -> Vec<Vec<Side>> {
    let mut leaving: BTreeMap<Place, Vec<(Side, Place)>> = BTreeMap::new();
    for inside @ (i, j) in cells {
        let corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)];
        let neighbours = [(i, j - 1), (i + 1, j), (i, j + 1), (i - 1, j)];
        for (k, outside) in neighbours.into_iter().enumerate() {
            if !holds(outside) {
                let start = corners[k];
                let side = Side {
                    start,
                    inside,
                    outside,
                };
                leaving
                    .entry(start)
                    .or_default()
                    .push((side, corners[(k + 1) % 4]));
            }
        }
    }
    let mut chains = Vec::new();
    while let Some(&first) = leaving.keys().next() {
        let (mut chain, mut at) = (Vec::new(), first);
        while let Some((side, end)) = leaving.get_mut(&at).and_then(Vec::pop) {
            if leaving[&at].is_empty() {
                leaving.remove(&at);
            }
            chain.push(side);
            at = end;
        }
        chains.push(chain);
    }
    chains
}

/// A rectangle of cells, laid in the plane. Cell (i, j) starts at `origin` + i·`steps[0]` + j·`steps[1]`.
pub struct Sheet<'a> {
    pub origin: Complex64,
    pub steps: [Complex64; 2],
    pub columns: usize,
    pub cells: &'a [Cell],
}

impl<'a> Sheet<'a> {
    pub fn of(table: &'a SelectTable, geometry: &Geometry) -> Sheet<'a> {
        let [width, height] = table.grid.exponents.map(power_of_two);
        let steps = [Complex64::from(width), centre(geometry.tau) * height];
        let [i, j] = table.grid.corner;
        Sheet {
            origin: steps[0] * i as f64 + steps[1] * j as f64,
            steps,
            columns: table.grid.columns,
            cells: &table.cells,
        }
    }

    fn cell(&self, (i, j): Place) -> Option<Cell> {
        let (i, j) = (usize::try_from(i).ok()?, usize::try_from(j).ok()?);
        let at = j.checked_mul(self.columns)?.checked_add(i)?;
        self.cells.get(at).copied().filter(|_| i < self.columns)
    }

    /// The cell that holds `point`.
    pub fn at(&self, point: Complex64) -> Option<Cell> {
        let [point, slant] = [point - self.origin, self.steps[1]].map(|z| z / self.steps[0]);
        let j = point.im / slant.im;
        self.cell(((point.re - j * slant.re).floor() as i64, j.floor() as i64))
    }

    /// The outline of the cells that are `wanted`.
    pub fn outline(&self, wanted: Cell) -> Outline {
        let places = (0..self.cells.len()).filter(|&at| self.cells[at] == wanted);
        let places = places.map(|at| ((at % self.columns) as i64, (at / self.columns) as i64));
        let polygon = |chain: Vec<Side>| {
            let facing = |side: &Side| {
                (
                    side.outside.0 - side.inside.0,
                    side.outside.1 - side.inside.1,
                )
            };
            let before = chain.last().into_iter().chain(&chain);
            let turns = before
                .zip(&chain)
                .filter(|(before, side)| facing(before) != facing(side));
            let point =
                |(i, j): Place| self.origin + self.steps[0] * i as f64 + self.steps[1] * j as f64;
            turns.map(|(_, side)| point(side.start)).collect()
        };
        let chains = chains(places, |place| self.cell(place) == Some(wanted));
        chains.into_iter().map(polygon).collect()
    }
}

/// The least and greatest of `values`.
pub fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    values.into_iter().fold([f64::MAX, f64::MIN], widen)
}
