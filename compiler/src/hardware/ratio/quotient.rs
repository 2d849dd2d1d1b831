//! A divider, from the word engine's delay to a proved stage.
//!
//! With Y the shifted divisor, W_k = β^k·(X_k − Q_(k−1)·Y_k) and U = W/Y. A step adds (x − Z·y)/Y to U,
//! where Z is the quotient of the prefixes so far.

use numsys_plan::OperatorId;
use numsys_plan::hardware::QuotientStage;

use super::closure::Dynamics;
use super::normaliser::{Held, Sizes, Task};
use super::precision::Problem;
use super::residual::{Draft, shortest, tail_weight};
use super::scale::{Conjugate, Words};
use super::search::{self, Finder, Proved};
use crate::driver::Compiled;
use crate::geometry::Geometry;
use crate::outward::Interval;

/// The stage for `task`, at about the `delay` that the word engine has for the quotient `id`.
pub(crate) fn derive(
    compiled: &Compiled,
    id: OperatorId,
    delay: usize,
    task: Task,
) -> Option<QuotientStage> {
    let words = Words::new(compiled);
    search::least_delay(compiled, id, delay, |delay, finder| {
        at_delay(&words, delay, task, finder)
    })
}

/// A divisor is shifted for as long as one more shift leaves it no larger than a fraction can be.
fn sizes(geometry: &Geometry, task: Task, delay: usize, margin: f64) -> Sizes {
    let unshifted = geometry.modulus.pow(delay) * geometry.d_max;
    let radius =
        unshifted - (Interval::exact(geometry.d_max) + geometry.largest_digit) / geometry.modulus;
    let sizes = Sizes::new(geometry, task, radius.middle(), margin, 1);
    Sizes {
        largest: sizes.largest.max(unshifted.high),
        ..sizes
    }
}

fn dynamics(geometry: &Geometry, task: Task, sizes: Sizes) -> Dynamics {
    let least = sizes.least.max(0.0);
    let quotient = Interval::exact(task.tail) / least;
    let increment = ((quotient + 1.0) * task.largest_digit(geometry) / least).high;
    Dynamics {
        first: increment,
        increment,
        opens_positive: geometry.sign.is_some(),
    }
}

fn at_delay(words: &Words, delay: usize, task: Task, finder: &dyn Finder) -> Option<QuotientStage> {
    let (geometry, digits) = (words.geometry, task.digits);
    let dynamics = |margin| dynamics(geometry, task, sizes(geometry, task, delay, margin));
    let (margin, proved) =
        search::with_margin(geometry, &finder.regions(dynamics(0.0))?, dynamics)?;
    let fewest = match words.are_exact() {
        true => (digits.saturating_sub(delay) / 2).max(1),
        false => words
            .places_for(digits)
            .saturating_sub(words.places_for(delay)),
    };
    let sizes = sizes(geometry, task, delay, margin);
    shortest(words, fewest, |places| {
        with_places(words, &proved, sizes, delay, task, places)
    })
}

/// `None` if words with so few `places` lose too much.
fn with_places(
    words: &Words,
    proved: &Proved,
    sizes: Sizes,
    delay: usize,
    task: Task,
    places: usize,
) -> Option<QuotientStage> {
    let (geometry, digits) = (words.geometry, task.digits);
    let (modulus, largest_digit) = (geometry.modulus, geometry.largest_digit);
    let waits = sizes.waits(words, task, delay, 1);
    let divisor = Held::new(
        words,
        places + words.places_for(waits.limit()),
        digits,
        waits.limit(),
        sizes.largest,
    );
    // Q_(k−1) is Z − U/β^k, and Q_0 is 0.
    let near_z = Interval::exact(geometry.d_max) / sizes.least
        + Interval::exact(proved.largest) / modulus.pow(2);
    let quotient = Held::new(words, places, digits, 0, near_z.high.min(geometry.d_max));

    let mut residual = Draft::new(
        words,
        places,
        (Interval::exact(proved.largest) * sizes.largest).high,
    );
    let less_divisor = residual.subtract(1, 1, &divisor.scale, divisor.room());
    let less_quotient = residual.add(&words.digits(-1, 1, 0), &quotient.scale, quotient.room());
    let of_rounding = (divisor.rounding_after(digits) + quotient.rounding_after(digits))
        * largest_digit
        * words.series();
    // Each of Y and Q is multiplied only by the digits that the other keeps, or gains later. So W lacks the
    // product of their tails, and that of the last digit of Q and the first that Y leaves out.
    let of_tails = match words.are_exact() && places < digits {
        true => {
            let products = Interval::exact(geometry.d_max).pow(2)
                + Interval::exact(largest_digit).pow(2) / modulus;
            products * tail_weight(geometry, digits, places)
        }
        false => 0.0.into(),
    };
    let in_conjugate = |conjugate: Conjugate| {
        conjugate.settled(
            ((conjugate.base + 1.0) * conjugate.string() + words.denominator_bound())
                * conjugate.digit,
        )
    };
    let conjugates = words.conjugates().into_iter().map(in_conjugate).collect();
    let contents = residual.contents(digits, of_rounding + of_tails, conjugates);

    let solution = Problem {
        words,
        proved,
        scales: [&residual.scale, &divisor.scale],
        least: sizes.least,
        numerator: &|grain| residual.scale.reading(&contents, grain, 0.0),
        denominator: &|grain| divisor.reading(grain),
        serves: &|reading, measure| sizes.threshold(geometry, reading, measure).is_some(),
    }
    .solve()?;
    if [&contents, &divisor.contents, &quotient.contents]
        .iter()
        .any(|contents| !contents.has_room())
    {
        return None;
    }
    let threshold = sizes.threshold(geometry, &solution.denominator, &solution.measure)?;
    Some(QuotientStage {
        digits,
        scale: task.scale,
        divisor: divisor.into_normaliser(solution.denominator, threshold, waits),
        quotient: quotient.accumulator,
        residual: residual.finish(&contents, solution.numerator, 0),
        less_divisor,
        less_quotient,
        select: solution.select,
    })
}
