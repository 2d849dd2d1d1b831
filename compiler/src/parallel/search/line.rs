//! Thresholds for a real system. It proves nothing.
//!
//! The remainders V − a that the extreme digits can still bring back form an interval K. Two
//! neighbouring digits both serve where their copies of K overlap, and the threshold goes in the
//! middle of that.

use crate::parallel::check::line::{Runs, Unknowns};
use crate::parallel::check::segment::Segment;
use crate::parallel::grid::EstimateGrid;
use crate::parallel::problem::Problem;

/// Breaks ties toward the lower threshold.
const NUDGE: f64 = 1e-7;

/// The runs that are most likely to be proved on `grid`.
pub(crate) fn runs(problem: &Problem, grid: &EstimateGrid) -> Option<Runs> {
    let (own, field) = (problem.context.own, &problem.context.system.field);
    let unknowns = Unknowns::new(problem)?;
    let middle_of = |Segment { low, high }: &Segment| field.approximate(&(low + high)).0 / 2.0;
    let (tail, increment) = (middle_of(&unknowns.tail), middle_of(&unknowns.increment));
    let value = |digit: u8| own.digits[usize::from(digit)].re;
    let mut digits: Vec<_> = (0..own.digits.len()).map(|digit| digit as u8).collect();
    digits.sort_by(|&a, &b| value(a).total_cmp(&value(b)));

    // βK + H is the hull of 𝒜 + K, which fixes the middle of K for either sign of β.
    let alphabet = (value(*digits.first()?) + value(*digits.last()?)) / 2.0;
    let middle = (alphabet - increment) / (own.base.re - 1.0);
    let threshold = |pair: &[u8]| {
        let estimate = (value(pair[0]) + value(pair[1])) / 2.0 + middle - tail;
        (estimate / grid.axes[0].re - grid.extent[0].middle() + 1.0 - NUDGE).floor() as i64
    };
    Some(Runs {
        thresholds: digits.windows(2).map(threshold).collect(),
        digits,
    })
}
