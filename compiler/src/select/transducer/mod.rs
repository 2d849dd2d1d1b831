//! An exact finite transducer for a sum or difference, where β and the digits lie in a lattice.
//!
//! Scaled by β^δ, the residual is a lattice point w of β^(δ+1)·T. The digit p leaves the *remainder*
//! r = w − p·β^δ, and the next residual is βr + x ± y. There are finitely many such points, so no
//! estimate is needed. The search plays the safety game on them: a remainder is safe while, for every
//! input, some digit leads to a safe remainder again. Each round costs (#𝒜 + the number of sums x ± y)
//! look-ups for each safe remainder. The finished table is then proved in `proof`.

mod proof;

use numsys_plan::{Frame, Pair, Sign, Table, Transducer};

use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::layout::product;

/// The work of finding one point in a [`Rectangle`].
const WORK_PER_LOOK_UP: usize = 4;
const ORIGIN: Pair = Pair(0, 0);

/// A rectangle of lattice points, numbered row after row.
#[derive(Clone, Copy)]
struct Rectangle {
    corner: Pair,
    columns: i64,
    rows: i64,
}

impl Rectangle {
    /// The one around β^(δ+1)·T, unless it has more than `cells` points.
    fn around_residuals(geometry: &Geometry, delay: usize, cells: usize) -> Option<Rectangle> {
        let scale = geometry.base.pow(delay + 1);
        let [left, right, down, up] = [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]]
            .map(|weights| geometry.reach(geometry.functional(weights) * scale).floor());
        let (columns, rows) = (left + right + 1.0, down + up + 1.0);
        (columns * rows <= cells as f64).then_some(Rectangle {
            corner: Pair(-left as i64, -down as i64),
            columns: columns as i64,
            rows: rows as i64,
        })
    }

    fn size(&self) -> usize {
        (self.columns * self.rows) as usize
    }

    fn index(&self, point: Pair) -> Option<usize> {
        let (i, j) = (point.0 - self.corner.0, point.1 - self.corner.1);
        if i < 0 || i >= self.columns || j < 0 || j >= self.rows {
            return None;
        }
        Some((j * self.columns + i) as usize)
    }

    fn point(&self, index: usize) -> Pair {
        self.corner + Pair(index as i64 % self.columns, index as i64 / self.columns)
    }

    fn points(&self) -> impl Iterator<Item = Pair> {
        (0..self.size()).map(|index| self.point(index))
    }
}

/// Whether the game at this delay has at most `cells` points.
pub(crate) fn fits(geometry: &Geometry, delay: usize, cells: usize) -> bool {
    geometry.is_lattice && Rectangle::around_residuals(geometry, delay, cells).is_some()
}

/// A proved transducer for X + `sign`·Y, if there is one at this delay.
pub(crate) fn derive(
    geometry: &Geometry,
    frame: &Frame,
    delay: usize,
    sign: Sign,
    cells: usize,
    budget: &Budget,
) -> Option<Transducer> {
    let power = (0..delay).fold(Pair(1, 0), |power, _| product(frame, power, frame.base));
    let game = LatticeGame {
        frame,
        rectangle: Rectangle::around_residuals(geometry, delay, cells)?,
        scaled_digits: frame
            .digits
            .iter()
            .map(|&a| product(frame, a, power))
            .collect(),
        inputs: inputs(frame, sign),
    };
    let is_safe = game.safe_remainders(budget)?;
    let digit = |residual| {
        game.nearest_digit(residual, &is_safe)
            .unwrap_or(geometry.zero)
    };
    let table = Table {
        shifts: [0; 2],
        corner: game.rectangle.corner,
        columns: game.rectangle.columns as usize,
        cells: game.rectangle.points().map(digit).collect(),
    };
    let transducer = Transducer {
        sign,
        table,
        scaled_digits: game.scaled_digits.into(),
    };
    proof::stays_in_table(frame, &transducer).then_some(transducer)
}

/// The distinct values of x + `sign`·y, over the digits x and y.
fn inputs(frame: &Frame, sign: Sign) -> Vec<Pair> {
    let with = |&x: &Pair| frame.digits.iter().map(move |&y| x + sign.times(y));
    let mut inputs: Vec<Pair> = frame.digits.iter().flat_map(with).collect();
    inputs.sort_unstable();
    inputs.dedup();
    inputs
}

/// The safety game at one delay.
struct LatticeGame<'a> {
    frame: &'a Frame,
    /// Holds every residual and every remainder.
    rectangle: Rectangle,
    /// p·β^δ for each digit p.
    scaled_digits: Vec<Pair>,
    inputs: Vec<Pair>,
}

impl LatticeGame<'_> {
    /// For each point, whether it is a safe remainder. `None` if 0 is not, or the budget is spent.
    fn safe_remainders(&self, budget: &Budget) -> Option<Vec<bool>> {
        let rectangle = &self.rectangle;
        let look_ups = self.scaled_digits.len() + self.inputs.len();
        let mut is_safe = vec![true; rectangle.size()];
        let mut safe: Vec<Pair> = rectangle.points().collect();
        loop {
            budget.spend(WORK_PER_LOOK_UP * safe.len() * look_ups)?;
            let has_digit = self.residuals_leading_to(&safe);
            let before = safe.len();
            safe.retain(|&remainder| {
                let shifted = product(self.frame, self.frame.base, remainder);
                let stays = self.inputs.iter().all(|&input| {
                    rectangle
                        .index(shifted + input)
                        .is_some_and(|residual| has_digit[residual])
                });
                if let Some(index) = rectangle.index(remainder) {
                    is_safe[index] = stays;
                }
                stays
            });
            if !is_safe[rectangle.index(ORIGIN)?] {
                return None;
            }
            if safe.len() == before {
                return Some(is_safe);
            }
        }
    }

    /// For each point, whether some digit takes that residual to one of `remainders`.
    fn residuals_leading_to(&self, remainders: &[Pair]) -> Vec<bool> {
        let mut has_digit = vec![false; self.rectangle.size()];
        for &remainder in remainders {
            for &digit in &self.scaled_digits {
                if let Some(residual) = self.rectangle.index(remainder + digit) {
                    has_digit[residual] = true;
                }
            }
        }
        has_digit
    }

    /// The digit that leaves the smallest safe remainder, and among equals the smallest digit.
    fn nearest_digit(&self, residual: Pair, is_safe: &[bool]) -> Option<u8> {
        let scaled = self.scaled_digits.as_slice();
        let leaves_safe = |&p: &usize| {
            let remainder = self.rectangle.index(residual - scaled[p]);
            remainder.is_some_and(|remainder| is_safe[remainder])
        };
        let sizes = |&p: &usize| (self.norm(residual - scaled[p]), self.norm(scaled[p]));
        let nearest = (0..scaled.len()).filter(leaves_safe).min_by_key(sizes);
        nearest.map(|p| p as u8)
    }

    /// The squared modulus of u + vτ.
    fn norm(&self, Pair(u, v): Pair) -> i128 {
        let [u, v, trace, norm] = [u, v, self.frame.trace, self.frame.norm].map(i128::from);
        u * u - trace * u * v + norm * v * v
    }
}
