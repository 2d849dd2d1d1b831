//! A witness of the OL Property: a bounded set I and a margin ε such that each point within ε of
//! βI has its whole ε-neighbourhood in I + a, for some digit a.
//!
//! For consecutive integer digits, the paper's two theorems give I in closed form. Elsewhere I
//! comes from a Select table that the checker has proved for every increment within some r of 0,
//! at the estimate error e. With C the union of its cells, each less its digit, every point within
//! r + (|β| + 1)·e of βC is in a cell. So ε = e + r/(|β| + 1) serves, for I = C fattened by ε.

use numsys_spec::System;

use crate::budget::Budget;
use crate::delay;
use crate::derivation::Derivation;
use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::limits::DEFAULT_CELLS;
use crate::outward::{Ball, Interval, power_of_two};
use crate::select::{Cell, Search, SelectTable};

/// How often r is halved before 0 is settled for.
const HALVINGS: usize = 16;
/// How often the gap between an r that works and one that does not is halved.
const BISECTIONS: usize = 5;

/// I and ε.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness {
    /// A lower bound on ε, above 0.
    pub margin: f64,
    /// I.
    pub shape: Shape,
}

/// The set I of a [`Witness`].
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// The interval between these ends, the lower first.
    Interval([Interval; 2]),
    /// The points ℓ + v/β, for real ℓ and v of at most these moduli.
    Parallelogram([Interval; 2]),
    /// The points within ε of a cell that has a digit, less that digit.
    Cells {
        /// Its opening cells are no part of I.
        table: SelectTable,
        /// r.
        increment: f64,
    },
}

impl Witness {
    /// The witness of the largest margin that a short search finds.
    pub fn find(system: &System, derivation: &Derivation) -> Option<Witness> {
        let theorem = Witness::by_theorem(derivation);
        if theorem.is_some() && !derivation.geometry.complex {
            return theorem;
        }
        let asked = system
            .operators
            .ids()
            .map(|id| delay::cells(system, id).unwrap_or(0));
        let larger = asked.max().filter(|&cells| cells > DEFAULT_CELLS as usize);
        let mut budgets = [DEFAULT_CELLS as usize].into_iter().chain(larger);
        let table =
            budgets.find_map(|cells| Witness::by_table(system, &derivation.geometry, cells));
        match (theorem, table) {
            (Some(theorem), Some(table)) if theorem.margin >= table.margin => Some(theorem),
            (theorem, table) => table.or(theorem),
        }
    }

    /// The interval of the theorem on real bases, or the best parallelogram of that on complex ones.
    pub fn by_theorem(derivation: &Derivation) -> Option<Witness> {
        let [first, last] = derivation.range?.map(|digit| digit as f64);
        let (margin, shape) = match derivation.geometry.complex {
            true => parallelogram(&derivation.geometry, last.min(-first)),
            false => interval(&derivation.geometry, first, last),
        };
        (margin > 0.0).then_some(Witness { margin, shape })
    }

    fn by_table(system: &System, geometry: &Geometry, cells: usize) -> Option<Witness> {
        let budget = Budget::new(std::slice::from_ref(system));
        let search = Search::new(geometry, None, cells, &budget);
        let attempt = |radius: f64| Some((radius, search.table(&Increment::Disc(radius))?));
        let fallback = attempt(0.0)?;
        let largest = geometry.d_max * geometry.modulus.high;
        let mut radii = (1..=HALVINGS).map(|k| largest * power_of_two(-(k as i32)));
        let mut best = radii.find_map(attempt).unwrap_or(fallback);
        let mut step = best.0;
        for _ in 0..BISECTIONS {
            step *= 0.5;
            best = attempt(best.0 + step).unwrap_or(best);
        }
        let (increment, table) = best;
        let margin = (Interval::exact(increment) / (geometry.modulus + 1.0) + table.tolerance).low;
        let has_digits = table
            .cells
            .iter()
            .any(|cell| matches!(cell, Cell::Digit(_)));
        let shape = Shape::Cells { table, increment };
        (has_digits && margin > 0.0).then_some(Witness { margin, shape })
    }

    /// The ends of an interval or the corners of a parallelogram, in order. Cells have none.
    pub fn vertices(&self, geometry: &Geometry) -> Vec<Ball> {
        match self.shape {
            Shape::Interval(ends) => ends.map(Ball::from).to_vec(),
            Shape::Parallelogram([l, v]) => {
                let (l, v) = (Ball::from(l), Ball::from(v) * geometry.inverse);
                vec![l + v, v - l, -l - v, l - v]
            }
            Shape::Cells { .. } => Vec::new(),
        }
    }

    /// An upper bound on K, the largest modulus in I. Any I lies in T.
    pub fn radius(&self, geometry: &Geometry) -> f64 {
        let moduli = self
            .vertices(geometry)
            .into_iter()
            .map(|v| v.modulus().high);
        moduli.reduce(f64::max).unwrap_or(geometry.d_max)
    }

    /// Whether all of `point` is shown to have a representation 0.a₁a₂…. If it is, then so is
    /// β·`point` − a for some digit a, unless the ball is too wide.
    pub(super) fn represents(&self, geometry: &Geometry, point: Ball) -> bool {
        match &self.shape {
            Shape::Interval([low, high]) => {
                low.high <= point.real().low && point.real().high <= high.low
            }
            Shape::Parallelogram(bounds) => {
                let parts = forms(geometry).map(|form| (form * point).real().magnitude());
                parts[0] <= bounds[0].low && parts[1] <= bounds[1].low
            }
            Shape::Cells { table, .. } => {
                let (grid, place) = (table.grid, geometry.coordinates(geometry.base * point));
                let span = |k: usize| {
                    let cells = place[k] / power_of_two(grid.exponents[k]);
                    let index = |end: f64| (end.floor() as i64).saturating_sub(grid.corner[k]);
                    index(cells.low)..=index(cells.high)
                };
                let has_digit = |i: i64, j: i64| {
                    (0..grid.columns as i64).contains(&i)
                        && (0..grid.rows as i64).contains(&j)
                        && matches!(
                            table.cells[j as usize * grid.columns + i as usize],
                            Cell::Digit(_)
                        )
                };
                let mut rows = if geometry.complex { span(1) } else { 0..=0 };
                rows.all(|j| span(0).all(|i| has_digit(i, j)))
            }
        }
    }
}

/// Neighbouring copies of I overlap by 2ε, and the outer ones pass βI by 2ε.
fn interval(geometry: &Geometry, first: f64, last: f64) -> (f64, Shape) {
    let (base, one) = (geometry.base.real(), Interval::exact(1.0));
    let overlap = (one + (last - first) - geometry.modulus) / (geometry.modulus + 1.0);
    let ends = match base.low > 0.0 {
        true => [overlap + first, -overlap + last].map(|end| end / (base - 1.0)),
        false => [-one - last, one - first].map(|end| end / (one - base)),
    };
    ((overlap * 0.5).low, Shape::Interval(ends))
}

/// With s = β + β̄ and n = ββ̄, multiplying by β takes (ℓ, v) to (sℓ + v, −nℓ). For bounds x and y
/// on ℓ and v, which a step of ε moves by up to εf and εg, it is enough that x = 1/2 + εf,
/// y = nx + 2εg and |s|x + y + 2εf = M + x.
fn parallelogram(geometry: &Geometry, largest: f64) -> (f64, Shape) {
    let [f, g] = forms(geometry).map(Ball::modulus);
    let norm = geometry.modulus.pow(2);
    let growth = norm + (geometry.base.real() * 2.0).magnitude() - 1.0;
    let margin = (growth * -0.5 + largest) / (growth * f + (f + g) * 2.0);
    let x = margin * f + 0.5;
    (
        margin.low,
        Shape::Parallelogram([x, norm * x + margin * g * 2.0]),
    )
}

/// The γ for which Re(γ·W) is ℓ, and that for which it is v, where W = ℓ + v/β.
fn forms(geometry: &Geometry) -> [Ball; 2] {
    let imaginary = |part| Ball::from_parts(Interval::exact(0.0), part / geometry.base.imaginary());
    [
        geometry.base * imaginary(Interval::exact(-1.0)),
        imaginary(geometry.modulus.pow(2)),
    ]
}
