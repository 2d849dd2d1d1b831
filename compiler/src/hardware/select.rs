//! Select on the top bits of a word, by the one game and the one checker.
//!
//! The coordinates that Select reads are Re(γᵢ·W), in units of 2^t, and an error. They are the coordinates
//! u + vτ of κ·W, for a κ and a τ that follow from the γᵢ. Now κ·W obeys the same recurrence as W does, with
//! the digits and the increments times κ. So the game is played in that system, and the error is the
//! tolerance of its table.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use numsys_plan::hardware::{BitField, CellSelect, Format, IBig, WordSelect};

use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::increment::Increments;
use crate::outward::{Ball, Interval, bits_above, power_of_two};
use crate::select::{Cell, Grid, SelectTable, grids, reached};

/// The tolerance is at most this part of a cell's shorter side. Past it, longer words pay better.
const MAX_TOLERANCE: f64 = 0.5;

/// How the coordinates of a word follow from the number W that it stands for.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    /// t.
    pub unit_bits: usize,
    /// Coordinate i, over 2^t, is Re(`forms[i]`·W) within `errors[i]`.
    pub forms: Vec<Ball>,
    pub errors: Vec<f64>,
}

/// A proved Select, and what it proves of the residual.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub select: WordSelect,
    /// An upper bound on |W − p|.
    pub remainder: f64,
    /// An upper bound on |W|.
    pub residual: f64,
}

/// What became of one grid.
pub(crate) enum Attempt {
    Won(Found),
    Lost,
    /// Its cells are too small for these words, and so are those of every later grid.
    TooFine,
}

/// The game of one [`Reading`].
pub(crate) struct Game<'a> {
    reading: &'a Reading,
    /// Those that Select reads, as u and then v.
    coordinates: Vec<usize>,
    scaled: Geometry,
    increment: Scaled<'a>,
    /// Where the first residual may lie, besides H.
    start: Option<Scaled<'a>>,
    tolerance: f64,
}

/// κ·H.
struct Scaled<'a> {
    factor: Ball,
    geometry: &'a Geometry,
    increment: &'a dyn Increments,
}

impl Increments for Scaled<'_> {
    fn reach(&self, _: &Geometry, direction: Ball) -> f64 {
        self.increment.reach(self.geometry, direction * self.factor)
    }

    fn opening_sign(&self, scaled: &Geometry) -> Option<Ordering> {
        // An opening sign is that of T.
        self.increment.opening_sign(self.geometry).and(scaled.sign)
    }
}

impl<'a> Game<'a> {
    pub fn new(
        geometry: &'a Geometry,
        increment: &'a dyn Increments,
        reading: &'a Reading,
    ) -> Self {
        let coordinates = reading.clearest(geometry.complex);
        let errors = |place: usize| reading.errors[coordinates[place]];
        let (factor, tau, tolerance) = match coordinates[..] {
            [u, v] => {
                let tau = reading.tau(u, v);
                let turn = Ball::from_parts(0.0.into(), tau.imaginary());
                let tolerance = (tau.modulus() * errors(1) + errors(0)).high;
                (turn * reading.forms[v], tau, tolerance)
            }
            _ => (reading.forms[coordinates[0]], geometry.tau, errors(0)),
        };
        Game {
            reading,
            coordinates,
            scaled: geometry.scaled(factor, tau),
            increment: Scaled {
                factor,
                geometry,
                increment,
            },
            start: None,
            tolerance,
        }
    }

    /// The game whose first residual may also be any member of `start`.
    pub fn starting_in(mut self, start: &'a dyn Increments) -> Self {
        self.start = Some(Scaled {
            increment: start,
            ..self.increment
        });
        self
    }

    /// Plays on each grid of at most `cells` cells, the coarsest first.
    pub fn attempts(&self, cells: usize, budget: &Budget) -> impl Iterator<Item = Attempt> {
        grids::within(&self.scaled, cells).into_iter().map(|grid| {
            if self.is_too_fine(grid) {
                return Attempt::TooFine;
            }
            let start = self.start.as_ref().map(|start| start as &dyn Increments);
            let table = reached::table(
                &self.scaled,
                &self.increment,
                start,
                grid,
                self.tolerance,
                budget,
            );
            table.map_or(Attempt::Lost, |table| Attempt::Won(self.found(&table)))
        })
    }

    fn is_too_fine(&self, grid: Grid) -> bool {
        let lengths = [1.0, self.scaled.tau.im];
        (0..self.coordinates.len()).any(|axis| {
            let side = power_of_two(grid.exponents[axis]) * lengths[axis];
            self.reading.unit_bits as i32 + grid.exponents[axis] < 0
                || self.tolerance > MAX_TOLERANCE * side
        })
    }

    fn found(&self, table: &SelectTable) -> Found {
        let (grid, axes) = (table.grid, self.coordinates.len());
        let sides = grid.exponents.map(power_of_two);
        let (mut cells, mut remainder, mut residual) = (BTreeMap::new(), 0f64, 0f64);
        for (index, cell) in table.cells.iter().enumerate() {
            let digit = match *cell {
                Cell::Unreached => continue,
                Cell::Opening => self.scaled.zero,
                Cell::Digit(digit) => digit,
            };
            let column = grid.corner[0] + (index % grid.columns) as i64;
            let row = grid.corner[1] + (index / grid.columns) as i64;
            cells.insert([column, row][..axes].to_vec(), digit);
            for [across, up] in &[[0, 0], [1, 0], [0, 1], [1, 1]][..1 << axes] {
                let corner = Ball::exact((column + across) as f64 * sides[0], 0.0)
                    + self.scaled.tau * Ball::exact((row + up) as f64 * sides[1], 0.0);
                let left = corner - self.scaled.digits[usize::from(digit)];
                remainder = remainder.max(left.modulus().high);
                residual = residual.max(corner.modulus().high);
            }
        }
        let low = |axis: usize| (self.reading.unit_bits as i32 + grid.exponents[axis]) as usize;
        let lows = Vec::from_iter((0..axes).map(low));
        let unscaled = |length: f64| {
            ((Interval::exact(length) + self.tolerance) / self.increment.factor.modulus()).high
        };
        Found {
            select: cell_select(&self.coordinates, &lows, cells),
            remainder: unscaled(remainder),
            residual: unscaled(residual),
        }
    }
}

/// The Select that reads each of `coordinates` from its member of `lows` up, as far as `cells` need.
pub(super) fn cell_select(
    coordinates: &[usize],
    lows: &[usize],
    cells: BTreeMap<Vec<i64>, u8>,
) -> WordSelect {
    let words = cells
        .keys()
        .map(|cell| Vec::from_iter(cell.iter().map(|&at| IBig::from(at))));
    let format = Format::holding(&Vec::from_iter(words));
    let field = |axis: usize| BitField {
        coordinate: coordinates[axis],
        low: lows[axis],
        bits: format.bits[axis],
    };
    WordSelect::Cells(CellSelect {
        fields: (0..coordinates.len()).map(field).collect(),
        cells,
    })
}

impl Reading {
    /// The format of a word whose value has this `reach`.
    pub(super) fn format(&self, reach: impl Fn(Ball) -> f64) -> Format {
        let bits = self.forms.iter().zip(&self.errors).map(|(&form, &error)| {
            let largest = (Interval::exact(reach(form).max(reach(-form))) + error).high;
            (self.unit_bits as i32 + bits_above(largest)).max(0) as usize + 1
        });
        Format {
            bits: bits.collect(),
        }
    }

    /// That of a residual under the Select that was `found`.
    pub(super) fn residual_format(&self, found: &Found) -> Format {
        let mut format = self.format(|form| (form.modulus() * found.residual).high);
        if let WordSelect::Cells(select) = &found.select {
            for field in &select.fields {
                format.bits[field.coordinate] = field.low + field.bits;
            }
        }
        format
    }

    /// The coordinate, or the two with Im τ > 0, that tell W best for their errors.
    pub(super) fn clearest(&self, complex: bool) -> Vec<usize> {
        // A coordinate is whole, so it tells W no better than to a unit.
        let unit = power_of_two(-(self.unit_bits as i32).min(64));
        let blur = |at: usize| (self.errors[at] + unit) / self.forms[at].length();
        let all = || 0..self.forms.len();
        let rated: Vec<(f64, Vec<usize>)> = match complex {
            false => all().map(|at| (blur(at), vec![at])).collect(),
            true => {
                let pairs = all().flat_map(|u| all().map(move |v| (u, v, self.tau(u, v))));
                let pairs = pairs.filter(|(_, _, tau)| tau.imaginary().low > 0.0);
                let rating = |u, v, tau: Ball| (blur(u) + blur(v)) * tau.length() / tau.im;
                pairs
                    .map(|(u, v, tau)| (rating(u, v, tau), vec![u, v]))
                    .collect()
            }
        };
        let best = rated.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        best.expect("the coordinates tell the number").1
    }

    /// The τ for which these two coordinates are the u and v of a multiple of W. It is −conj(γᵤ/γᵥ).
    fn tau(&self, u: usize, v: usize) -> Ball {
        let inverse_square = Interval::exact(1.0) / self.forms[v].modulus().pow(2);
        -(self.forms[u].conjugate() * self.forms[v] * Ball::from(inverse_square))
    }
}
