//! An exact finite transducer for sums in a lattice.
//!
//! Scaled by β^δ, the residual w = βr + x ± y is a lattice point of β^(δ+1)·T, and r = w − p·β^δ.
//! The search solves the safety game on those points. The proof then follows every input from 0.

use numsys_plan::{Frame, Pair, Sign, Table, Transducer};

use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::layout::product;

/// A rectangle of lattice points.
struct Points {
    corner: Pair,
    columns: i64,
    rows: i64,
}

impl Points {
    fn index(&self, point: Pair) -> Option<usize> {
        let (i, j) = (point.0 - self.corner.0, point.1 - self.corner.1);
        (i >= 0 && i < self.columns && j >= 0 && j < self.rows)
            .then(|| (j * self.columns + i) as usize)
    }

    fn all(&self) -> impl Iterator<Item = Pair> {
        (0..self.rows)
            .flat_map(|j| (0..self.columns).map(move |i| Pair(i, j)))
            .map(|p| p + self.corner)
    }
}

/// The points of the rectangle around β^(δ+1)·T, unless there are more than `cells`.
fn points(geometry: &Geometry, delay: usize, cells: usize) -> Option<Points> {
    let scale = geometry.base.pow(delay + 1);
    let [left, right, down, up] = [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]]
        .map(|weights| geometry.reach(geometry.functional(weights) * scale).floor());
    let (columns, rows) = (left + right + 1.0, down + up + 1.0);
    (columns * rows <= cells as f64).then_some(Points {
        corner: Pair(-left as i64, -down as i64),
        columns: columns as i64,
        rows: rows as i64,
    })
}

/// Whether the game at this delay has at most `cells` points.
pub(crate) fn fits(geometry: &Geometry, delay: usize, cells: usize) -> bool {
    geometry.is_lattice && points(geometry, delay, cells).is_some()
}

/// A proved transducer for X + Y or X − Y, if there is one at this delay.
pub(crate) fn derive(
    geometry: &Geometry,
    frame: &Frame,
    delay: usize,
    sign: Sign,
    cells: usize,
    budget: &Budget,
) -> Option<Transducer> {
    let points = points(geometry, delay, cells)?;
    let power = (0..delay).fold(Pair(1, 0), |power, _| product(frame, power, frame.base));
    let scaled: Vec<Pair> = frame
        .digits
        .iter()
        .map(|&a| product(frame, a, power))
        .collect();
    let pairs = frame
        .digits
        .iter()
        .flat_map(|&x| frame.digits.iter().map(move |&y| (x, y)));
    let mut sums: Vec<Pair> = pairs.map(|(x, y)| x + sign.times(y)).collect();
    sums.sort_unstable();
    sums.dedup();

    let size = (points.columns * points.rows) as usize;
    let mut is_kept = vec![true; size];
    let mut kept: Vec<Pair> = points.all().collect();
    loop {
        budget.spend(4 * kept.len() * (scaled.len() + sums.len()))?;
        let mut is_safe = vec![false; size];
        for &r in &kept {
            for &digit in &scaled {
                if let Some(w) = points.index(r + digit) {
                    is_safe[w] = true;
                }
            }
        }
        let before = kept.len();
        kept.retain(|&r| {
            let shifted = product(frame, frame.base, r);
            let stays = sums
                .iter()
                .all(|&sum| points.index(shifted + sum).is_some_and(|w| is_safe[w]));
            if let Some(r) = points.index(r) {
                is_kept[r] = stays;
            }
            stays
        });
        if !is_kept[points.index(Pair(0, 0))?] {
            return None;
        }
        if kept.len() == before {
            break;
        }
    }

    let norm = |Pair(a, b): Pair| {
        let [a, b, trace, norm] = [a, b, frame.trace, frame.norm].map(i128::from);
        a * a - trace * a * b + norm * b * b
    };
    let choose = |w: Pair| {
        let safe =
            (0..scaled.len()).filter(|&p| points.index(w - scaled[p]).is_some_and(|r| is_kept[r]));
        let nearest = safe.min_by_key(|&p| (norm(w - scaled[p]), norm(scaled[p])));
        nearest.map_or(geometry.zero, |p| p as u8)
    };
    let table = Table {
        shifts: [0; 2],
        corner: points.corner,
        columns: points.columns as usize,
        cells: points.all().map(choose).collect(),
    };
    let transducer = Transducer {
        sign,
        table,
        scaled_digits: scaled.into(),
    };
    is_closed(frame, &transducer, &sums).then_some(transducer)
}

/// Whether no input takes the residual from 0 out of the table.
fn is_closed(frame: &Frame, transducer: &Transducer, sums: &[Pair]) -> bool {
    let table = &transducer.table;
    let (columns, rows) = (
        table.columns as i64,
        (table.cells.len() / table.columns) as i64,
    );
    let points = Points {
        corner: table.corner,
        columns,
        rows,
    };
    let mut is_seen = vec![false; table.cells.len()];
    let mut waiting = vec![Pair(0, 0)];
    while let Some(r) = waiting.pop() {
        for &sum in sums {
            let w = product(frame, frame.base, r) + sum;
            let Some(at) = points.index(w) else {
                return false;
            };
            if !std::mem::replace(&mut is_seen[at], true) {
                waiting.push(w - transducer.scaled_digits[usize::from(table.cells[at])]);
            }
        }
    }
    true
}
