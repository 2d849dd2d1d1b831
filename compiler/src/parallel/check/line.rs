//! The proof for a real system, in exact arithmetic.
//!
//! It finds an interval J that holds the first V, and such that β((run + E) ∩ J − a) + H ⊂ J for
//! each run of cells with its digit a, E being the estimate's errors. The table then gets just the
//! cells that a member of J can be estimated in.

use crate::outward::{Ball, Interval};
use numsys_algebra::{Element, Field, RBig};
use numsys_plan::Pair;
use numsys_plan::parallel::Select;

use super::{Proved, conclude};
use crate::parallel::grid::Grid;
use crate::parallel::problem::{Doubt, Problem};

/// J may grow this often. One that is still growing then is taken to grow for ever.
const ROUNDS: usize = 80;
/// The most cells of a table, whatever its budget.
const MOST_CELLS: i64 = 1 << 24;

/// A digit for every cell: the first below the first threshold, and each other from its own on.
#[derive(Clone, Debug)]
pub(crate) struct Runs {
    pub digits: Vec<u8>,
    /// One fewer, in ascending order.
    pub thresholds: Vec<i64>,
}

/// The ends of a closed interval.
pub(crate) type Segment = [Element; 2];

/// Exact intervals in a real field.
struct Line<'a>(&'a Field);

impl Line<'_> {
    fn less(&self, a: &Element, b: &Element) -> bool {
        self.0.re_sign(&(a - b)).is_lt()
    }

    fn hull(&self, [a, b]: Segment, [c, d]: Segment) -> Segment {
        [
            if self.less(&c, &a) { c } else { a },
            if self.less(&b, &d) { d } else { b },
        ]
    }

    fn times(&self, [low, high]: &Segment, factor: &Element) -> Segment {
        let ends = if self.0.re_sign(factor).is_lt() {
            [high, low]
        } else {
            [low, high]
        };
        ends.map(|end| self.0.mul(end, factor))
    }

    fn number(&self, value: f64) -> Option<Element> {
        Some(self.0.rational(&RBig::try_from(value).ok()?))
    }

    /// The radius of a doubt at `value`.
    fn doubt(&self, doubt: Doubt, value: &Element) -> Option<Element> {
        if doubt.fixed == 0.0 && doubt.relative == 0.0 {
            return Some(self.0.zero());
        }
        // With a slope below 1, a value plus or minus its doubt rises with the value.
        (doubt.relative < 1.0).then_some(())?;
        self.number(doubt.at(Ball::of(self.0, value).modulus()).high)
    }

    fn digits<'e>(&self, digits: impl Iterator<Item = &'e Element>) -> Segment {
        digits.fold([self.0.zero(), self.0.zero()], |hull, digit| {
            self.hull(hull, [digit.clone(), digit.clone()])
        })
    }

    /// The hull of all 0.a₁a₂… with digits in a segment: (digits/β + digits/β²)·β²/(β² − 1).
    fn fractions(&self, digits: &Segment, base: &Element) -> Option<Segment> {
        let scale = self.0.inv(&(&self.0.mul(base, base) - &self.0.one()))?;
        Some(self.times(&sum(&self.times(digits, base), digits), &scale))
    }
}

fn sum(a: &Segment, b: &Segment) -> Segment {
    [&a[0] + &b[0], &a[1] + &b[1]]
}

/// The hulls of the tails and of h. A quotient's tails are in its doubts.
pub(crate) fn disturbances(problem: &Problem) -> Option<(Segment, Segment)> {
    let (setting, system) = (problem.setting, problem.setting.system);
    let (line, base) = (Line(&system.field), &system.base.value);
    if problem.divisor.is_some() {
        let radius = line.number(problem.increment_radius())?;
        return Some(([line.0.zero(), line.0.zero()], [-&radius, radius]));
    }
    let tails = line.fractions(&line.digits(setting.inner.iter()), base)?;
    let digits = line.digits(system.digits.iter().map(|digit| &digit.value));
    let operands = line.times(
        &line.fractions(&digits, base)?,
        &setting.weight(problem.delay),
    );
    let term = line.hull(
        line.times(&operands, &digits[0]),
        line.times(&operands, &digits[1]),
    );
    Some((
        line.times(&tails, &setting.weight(problem.precision)),
        sum(&term, &term),
    ))
}

/// The table of `runs`, if they keep the residual bounded.
pub(crate) fn prove(problem: &Problem, grid: &Grid, runs: &Runs) -> Option<Proved> {
    let system = problem.setting.system;
    let (field, line) = (&system.field, Line(&system.field));
    (runs.thresholds.is_sorted() && runs.thresholds.len() + 1 == runs.digits.len()).then_some(())?;
    let (tail, increment) = disturbances(problem)?;
    let extent = [
        line.number(grid.extent[0].low)?,
        line.number(grid.extent[0].high)?,
    ];
    let estimate =
        |cell: i64, side: usize| field.mul(&(&field.integer(cell) + &extent[side]), &grid.unit);

    // At each threshold: the least V of the run that starts, and the greatest of the run that ends.
    let mut borders = Vec::new();
    for &threshold in &runs.thresholds {
        let (least, greatest) = (estimate(threshold, 0), estimate(threshold - 1, 1));
        let doubt = |end: &Element| line.doubt(grid.doubts.from_estimate, end);
        borders.push(sum(
            &[&least - &doubt(&least)?, &greatest + &doubt(&greatest)?],
            &tail,
        ));
    }
    let image = |values: &Segment| {
        let mut hull = values.clone();
        for (run, &digit) in runs.digits.iter().enumerate() {
            let low = run.checked_sub(1).map(|before| &borders[before][0]);
            let low = low
                .filter(|low| line.less(&values[0], low))
                .unwrap_or(&values[0]);
            let high = borders.get(run).map(|border| &border[1]);
            let high = high
                .filter(|high| line.less(high, &values[1]))
                .unwrap_or(&values[1]);
            if !line.less(high, low) {
                let digit = &system.digits.get(usize::from(digit))?.value;
                let remainders = [low - digit, high - digit];
                hull = line.hull(
                    hull,
                    sum(&line.times(&remainders, &system.base.value), &increment),
                );
            }
        }
        let limit = problem.setting.radius().low;
        hull.iter()
            .all(|end| field.approximate(end).0.abs() < limit)
            .then_some(hull)
    };
    let mut values = increment.clone();
    let mut rounds = 0..ROUNDS;
    loop {
        let next = rounds.next().and(image(&values))?;
        if next == values {
            break;
        }
        values = next;
    }

    // A tail is finite and a doubt is rounded up, so no estimate is at either end of this.
    let doubt = |end: &Element| line.doubt(grid.doubts.from_value, end);
    let least = &(&values[0] - &tail[1]) - &doubt(&values[0])?;
    let greatest = &(&values[1] - &tail[0]) + &doubt(&values[1])?;
    let near = |end: &Element| {
        Some((field.approximate(end).0 / grid.axes[0].re) as i64)
            .filter(|cell| cell.unsigned_abs() < MOST_CELLS as u64)
    };
    let first = (i64::MIN..=near(&least)? + 2)
        .rev()
        .find(|&cell| !line.less(&least, &estimate(cell - 1, 1)))?;
    let last =
        (near(&greatest)? - 2..).find(|&cell| !line.less(&estimate(cell + 1, 0), &greatest))?;

    let digit = |cell: i64| {
        runs.digits[runs
            .thresholds
            .partition_point(|&threshold| threshold <= cell)]
    };
    let cells: Vec<_> = (first..=last).map(digit).collect();
    // The nearer of the table's end and the interval's, on each side.
    let modulus = |end: &Element| Ball::of(field, end).modulus().high;
    let below = modulus(&least).min(modulus(&estimate(first, 0)));
    let above = modulus(&greatest).min(modulus(&estimate(last, 1)));
    let select = Select {
        corner: Pair(first, 0),
        columns: cells.len(),
        cells: cells.into(),
    };
    conclude(problem, grid, select, Interval::exact(below.max(above)))
}
