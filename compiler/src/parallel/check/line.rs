//! The proof for a real system, in exact arithmetic, so that a table with no slack is accepted.
//!
//! It finds an interval J that holds the first V, and such that β((run + E) ∩ J − a) + H ⊂ J for
//! each run of cells with its digit a, E being the estimate's errors. The table then gets just the
//! cells that a member of J can be estimated in.

use numsys_algebra::Element;
use numsys_plan::Pair;
use numsys_plan::parallel::DigitTable;

use super::proved::Proved;
use super::segment::{RealField, Segment};
use crate::outward::{Ball, Interval};
use crate::parallel::grid::EstimateGrid;
use crate::parallel::problem::{ErrorBound, Problem};

/// J may grow this often. One that is still growing then is taken to grow for ever.
const MAX_ROUNDS: usize = 80;
/// No table reaches this many cells from 0, whatever its budget.
const MAX_CELLS: u64 = 1 << 24;
/// The exact search for an end of the table starts this many cells inside a rounded guess: one for
/// the cast, and one for a cell's extent. Any value is sound, but too small a one wastes cells.
const GUESS_MARGIN: i64 = 2;

/// A digit for every cell: the first below the first threshold, and each other from its own on.
#[derive(Clone, Debug)]
pub(crate) struct Runs {
    pub digits: Vec<u8>,
    /// One fewer, in ascending order.
    pub thresholds: Vec<i64>,
}

impl Runs {
    fn digit(&self, cell: i64) -> u8 {
        self.digits[self.thresholds.partition_point(|&start| start <= cell)]
    }
}

/// The hulls of the two things that Select cannot see.
pub(crate) struct Unknowns {
    /// The tails of a product. It is 0 for a quotient, whose tails count among its estimate errors.
    pub tail: Segment,
    /// H.
    pub increment: Segment,
}

impl Unknowns {
    pub fn new(problem: &Problem) -> Option<Unknowns> {
        let (context, system) = (problem.context, problem.context.system);
        let (field, base) = (&system.field, &context.heads.exact_base);
        let reals = RealField { field };
        if problem.is_quotient() {
            let high = reals.exactly(problem.increment_radius())?;
            return Some(Unknowns {
                tail: Segment::point(&field.zero()),
                increment: Segment { low: -&high, high },
            });
        }
        let tails = reals.fractions(&reals.alphabet(context.inner.iter()), base)?;
        let digits = reals.alphabet(system.digits.iter().map(|digit| &digit.value));
        let operands = reals.times(
            &reals.fractions(&digits, base)?,
            &context.weight(problem.delay),
        );
        let term = reals.hull(
            &reals.times(&operands, &digits.low),
            &reals.times(&operands, &digits.high),
        );
        Some(Unknowns {
            tail: reals.times(&tails, &context.weight(problem.precision)),
            increment: &term + &term,
        })
    }
}

/// The table of `runs`, if they keep the residual bounded.
pub(crate) fn prove(problem: &Problem, grid: &EstimateGrid, runs: &Runs) -> Option<Proved> {
    if !runs.thresholds.is_sorted() || runs.thresholds.len() + 1 != runs.digits.len() {
        return None;
    }
    let reals = RealField {
        field: &problem.context.system.field,
    };
    let checker = Checker {
        problem,
        grid,
        runs,
        reals,
        unknowns: Unknowns::new(problem)?,
        extent: Segment {
            low: reals.exactly(grid.extent[0].low)?,
            high: reals.exactly(grid.extent[0].high)?,
        },
    };
    checker.conclude(&checker.invariant()?)
}

struct Checker<'a> {
    problem: &'a Problem<'a>,
    grid: &'a EstimateGrid,
    runs: &'a Runs,
    reals: RealField<'a>,
    unknowns: Unknowns,
    /// The grid's, exactly.
    extent: Segment,
}

impl Checker<'_> {
    fn least_estimate(&self, cell: i64) -> Element {
        let field = self.reals.field;
        field.mul(&(&field.integer(cell) + &self.extent.low), &self.grid.unit)
    }

    fn greatest_estimate(&self, cell: i64) -> Element {
        let field = self.reals.field;
        field.mul(&(&field.integer(cell) + &self.extent.high), &self.grid.unit)
    }

    /// `bound` at `value`, rounded up.
    fn error(&self, bound: ErrorBound, value: &Element) -> Option<Element> {
        let field = self.reals.field;
        if bound.fixed == 0.0 && bound.relative == 0.0 {
            return Some(field.zero());
        }
        // With a slope below 1, a value plus or minus its error rises with the value. That is why
        // it is enough to widen the ends of an interval.
        match bound.relative < 1.0 {
            true => (self.reals).exactly(bound.at(Ball::of(field, value).modulus()).high),
            false => None,
        }
    }

    /// The values of V at which either run at a threshold may be selected: from the least V of the
    /// run that starts there, to the greatest of the run that ends.
    fn overlap(&self, threshold: i64) -> Option<Segment> {
        let error = |end| self.error(self.grid.errors.given_estimate, end);
        let low = self.least_estimate(threshold);
        let high = self.greatest_estimate(threshold - 1);
        let widened = Segment {
            low: &low - &error(&low)?,
            high: &high + &error(&high)?,
        };
        Some(&widened + &self.unknowns.tail)
    }

    /// J: the interval that grows from H, one step at a time, until a step adds nothing.
    fn invariant(&self) -> Option<Segment> {
        let overlaps = self
            .runs
            .thresholds
            .iter()
            .map(|&start| self.overlap(start));
        let overlaps: Vec<_> = overlaps.collect::<Option<_>>()?;
        // This test only ends a hopeless growth early, so it may round.
        let limit = self.problem.context.radius().low;
        let is_near = |end: &Element| self.reals.field.approximate(end).0.abs() < limit;
        let mut values = self.unknowns.increment.clone();
        for _ in 0..MAX_ROUNDS {
            let grown = self.with_next_values(&values, &overlaps)?;
            if !is_near(&grown.low) || !is_near(&grown.high) {
                return None;
            }
            if grown == values {
                return Some(values);
            }
            values = grown;
        }
        None
    }

    /// The hull of `values` and of all that one step can make of them.
    fn with_next_values(&self, values: &Segment, overlaps: &[Segment]) -> Option<Segment> {
        let (system, reals) = (self.problem.context.system, self.reals);
        let mut hull = values.clone();
        for (run, &digit) in self.runs.digits.iter().enumerate() {
            let low = match run.checked_sub(1) {
                Some(before) => reals.max(&values.low, &overlaps[before].low),
                None => &values.low,
            };
            let high = match overlaps.get(run) {
                Some(after) => reals.min(&values.high, &after.high),
                None => &values.high,
            };
            if reals.less(high, low) {
                continue;
            }
            let digit = &system.digits.get(usize::from(digit))?.value;
            let remainders = Segment {
                low: low - digit,
                high: high - digit,
            };
            let next = &reals.times(&remainders, &self.problem.context.heads.exact_base)
                + &self.unknowns.increment;
            hull = reals.hull(&hull, &next);
        }
        Some(hull)
    }

    /// Cuts the table down to the cells in which a member of `invariant` can be estimated.
    fn conclude(&self, invariant: &Segment) -> Option<Proved> {
        let (reals, field, tail) = (self.reals, self.reals.field, &self.unknowns.tail);
        // A tail is finite and an error is rounded up, so no estimate is at either of these ends.
        let error = |end| self.error(self.grid.errors.given_value, end);
        let least = &(&invariant.low - &tail.high) - &error(&invariant.low)?;
        let greatest = &(&invariant.high - &tail.low) + &error(&invariant.high)?;
        let guess = |end: &Element| {
            let cell = (field.approximate(end).0 / self.grid.axes[0].re) as i64;
            (cell.unsigned_abs() < MAX_CELLS).then_some(cell)
        };
        let first = (i64::MIN..=guess(&least)? + GUESS_MARGIN)
            .rfind(|&cell| !reals.less(&least, &self.greatest_estimate(cell - 1)))?;
        let last = (guess(&greatest)? - GUESS_MARGIN..)
            .find(|&cell| !reals.less(&self.least_estimate(cell + 1), &greatest))?;

        // The nearer of the table's end and the interval's, on each side.
        let modulus = |end: &Element| Ball::of(field, end).modulus().high;
        let below = modulus(&least).min(modulus(&self.least_estimate(first)));
        let above = modulus(&greatest).min(modulus(&self.greatest_estimate(last)));
        let cells: Vec<_> = (first..=last).map(|cell| self.runs.digit(cell)).collect();
        let table = DigitTable {
            corner: Pair(first, 0),
            columns: cells.len(),
            cells: cells.into(),
        };
        let largest_estimate = Interval::exact(below.max(above));
        Proved::conclude(self.problem, self.grid, table, largest_estimate)
    }
}
