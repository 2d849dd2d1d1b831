//! A square root, from the word engine's delay to a proved stage.
//!
//! With X the shifted radicand, W_k = β^k·(X_k − R_(k−1)²), and U = W/(√X_k + R_(k−1)) is β^k·(√X_k − R_(k−1)).
//! A step adds x·β^−δ/(√X_k + √X_(k−1)) to U. The first U is β·√X_1, so a larger root makes that increment
//! smaller and the first residual larger. The search bisects for the largest that serves.

use numsys_algebra::IBig;
use numsys_plan::OperatorId;
use numsys_plan::hardware::{Map, Residual, RootStage, Waits};

use super::closure::{Dynamics, Stepper};
use super::normaliser::{Held, Sizes, Task};
use super::precision::{Measure, Problem, Solution};
use super::reading::{Reading, inverse};
use super::residual::{Draft, shortest, tail_weight};
use super::scale::{Conjugate, ROOM, Words};
use super::search::{self, Finder, Proved};
use super::tangents::{self, Tangents};
use crate::driver::Compiled;
use crate::geometry::Geometry;
use crate::outward::{Ball, Interval};

/// They find the largest first residual to a part in 2^this of max |βT|.
const BISECTIONS: usize = 8;
/// Where tolerance and a large first residual compete, these parts of the largest are tried too.
const SMALLER_FIRSTS: [f64; 4] = [1.0, 0.98, 0.94, 0.86];
/// In the plane, the radicand and its estimate stay within this part of the first radicand's modulus of it.
/// Two estimates are then less than 2·arcsin 0.45 < 54° apart, and τ is at least 60° from the real line.
const MOST_DRIFT: f64 = 0.45;
/// The search leaves this much of that part to the estimate.
const DRIFT_OF_ESTIMATE: f64 = 0.03;
/// The first steps are followed one by one, until a simple bound on √X + R reaches this part of the least √X.
const ENOUGH_OF_ROOT: f64 = 0.9;
/// Or until they have this many cases.
const MOST_CASES: usize = 4096;
/// The grains that are tried for the radicand's estimate, before its word gets another place.
const FINER_GRAINS: i32 = 4;

/// The stage for `task`, at about the `delay` that the word engine has for the root `id`.
pub(crate) fn derive(
    compiled: &Compiled,
    id: OperatorId,
    delay: usize,
    task: Task,
) -> Option<RootStage> {
    let words = Words::new(compiled);
    search::least_delay(compiled, id, delay, |delay, finder| {
        Shifted::best(&words, task, delay, finder)?.stage()
    })
}

/// A radicand that is shifted until its root is about as large as some bound allows.
#[derive(Clone, Copy)]
struct Radicand<'a> {
    geometry: &'a Geometry,
    task: Task,
    delay: usize,
    /// Those of β^δ·X.
    sizes: Sizes,
}

impl<'a> Radicand<'a> {
    /// With a first residual of about `first` at most.
    fn new(geometry: &'a Geometry, task: Task, delay: usize, first: f64, margin: f64) -> Self {
        let modulus = geometry.modulus;
        let largest = modulus.pow(delay) / modulus * first * first;
        let radius = (largest - (modulus + 1.0) * geometry.largest_digit) / modulus.pow(2);
        let sizes = Sizes::new(geometry, task, radius.middle().max(0.0), margin, 2);
        Radicand {
            geometry,
            task,
            delay,
            sizes,
        }
    }

    /// |√X|, for a modulus of β^δ·X.
    fn root(&self, modulus: f64) -> Interval {
        (Interval::exact(modulus) / self.geometry.modulus.pow(self.delay)).sqrt()
    }

    /// Every radicand lies in a disc around the first one, and their roots on one branch have a sum of at
    /// least twice the least.
    fn dynamics(&self) -> Dynamics {
        let Radicand {
            geometry, sizes, ..
        } = *self;
        let digit =
            Interval::exact(self.task.largest_digit(geometry)) / geometry.modulus.pow(self.delay);
        let first =
            Interval::exact(sizes.largest) - Interval::exact(self.task.tail) / geometry.modulus;
        Dynamics {
            first: (self.root(first.high) * geometry.modulus).high,
            increment: (digit / (self.root(sizes.least) * 2.0)).magnitude(),
            opens_positive: !geometry.complex && geometry.base.re > 0.0,
        }
    }

    /// Whether later digits can neither cancel it, nor turn it so far that no estimate follows its branch.
    fn is_large_enough(&self) -> bool {
        self.sizes.least > 0.0 && self.follows_branch(DRIFT_OF_ESTIMATE * self.sizes.least_first)
    }

    /// Whether an estimate with this `error` tells when the radicand crosses the negative axis.
    fn follows_branch(&self, error: f64) -> bool {
        let drift = Interval::exact(self.task.tail) / self.geometry.modulus + error;
        !self.geometry.complex || (drift / self.sizes.least_first).high <= MOST_DRIFT
    }
}

/// A radicand with its proved regions.
struct Shifted<'a> {
    words: &'a Words<'a>,
    radicand: Radicand<'a>,
    proved: Proved,
}

impl<'a> Shifted<'a> {
    /// With the size of root that leaves the most tolerance.
    fn best(words: &'a Words, task: Task, delay: usize, finder: &dyn Finder) -> Option<Self> {
        let geometry = words.geometry;
        let radicand = |first, margin| Radicand::new(geometry, task, delay, first, margin);
        let (mut range, mut largest) = ([0.0, geometry.modulus.high * geometry.d_max], None);
        for _ in 0..BISECTIONS {
            let first = range[0].midpoint(range[1]);
            let (trial, dynamics) = (radicand(first, 0.0), radicand(first, 0.0).dynamics());
            let is_too_small = !trial.is_large_enough()
                || !finder.has_regions(Dynamics {
                    first: 0.0,
                    ..dynamics
                });
            let serves = !is_too_small && finder.has_regions(dynamics);
            largest = if serves { Some(first) } else { largest };
            range[usize::from(!is_too_small && !serves)] = first;
        }
        let (largest, mut best) = (largest?, None::<Shifted>);
        for first in SMALLER_FIRSTS.map(|part| part * largest) {
            let dynamics = |margin| radicand(first, margin).dynamics();
            let found = (finder.regions(dynamics(0.0)))
                .and_then(|sharp| search::with_margin(geometry, &sharp, dynamics));
            let found = found.filter(|&(margin, _)| radicand(first, margin).is_large_enough());
            match (found, &best) {
                (Some((_, proved)), Some(last)) if proved.tolerance < last.proved.tolerance => {
                    break;
                }
                (Some((margin, proved)), _) => {
                    best = Some(Shifted {
                        words,
                        radicand: radicand(first, margin),
                        proved,
                    })
                }
                (None, Some(_)) => break,
                (None, None) => {}
            }
        }
        best
    }

    /// A lower bound on |√X_k + R_(k−1)| at every step k.
    ///
    /// It is 2·√X − U/β^k, which soon settles near twice the root. Until then it is 2·R + U/β^k, for each
    /// prefix R and the residuals that can come with it.
    fn least_sum(&self) -> Option<f64> {
        let (geometry, proved) = (self.words.geometry, &self.proved);
        let stepper = Stepper::new(geometry, &proved.regions, proved.dynamics, proved.tolerance)?;
        let root = self.radicand.root(self.radicand.sizes.least);
        let (mut least, mut cases) = (root.low, vec![(Ball::exact(0.0, 0.0), stepper.first())]);
        for step in 2.. {
            let weight = geometry.inverse.pow(step);
            let settled = (root * 2.0 - weight.modulus() * proved.largest).low;
            if settled >= ENOUGH_OF_ROOT * least || cases.len() > MOST_CASES {
                least = least.min(settled);
                break;
            }
            let mut later = Vec::new();
            for (prefix, whereabouts) in cases {
                for (digit, whereabouts) in stepper.successors(&whereabouts, proved.largest)? {
                    let prefix = prefix
                        + geometry.digits[usize::from(digit)] * geometry.inverse.pow(step - 1);
                    let of_case = stepper.least_modulus(&whereabouts, prefix + prefix, weight);
                    least = least.min(of_case.max(settled).max((root - prefix.modulus()).low));
                    later.push((prefix, whereabouts));
                }
            }
            if least <= 0.0 {
                break;
            }
            cases = later;
        }
        (least > 0.0).then_some(least)
    }

    fn stage(&self) -> Option<RootStage> {
        let Radicand {
            task, delay, sizes, ..
        } = self.radicand;
        let (words, least_sum) = (self.words, self.least_sum()?);
        let waits = sizes.waits(words, task, delay % 2, 2);
        let fewest = match words.are_exact() {
            true => (task.digits / 2).max(delay),
            false => words.places_for(task.digits + waits.limit()),
        };
        let step = shortest(words, fewest, |places| self.step(waits, least_sum, places))?;
        self.with_radicand(waits, step)
    }

    /// `None` if words with so few `places` lose too much.
    fn step(&self, waits: Waits, least_sum: f64, places: usize) -> Option<Step<'a>> {
        let (words, proved) = (self.words, &self.proved);
        let Radicand {
            geometry,
            task,
            delay,
            sizes,
        } = self.radicand;
        let digits = task.digits;
        let largest_root = self.radicand.root(sizes.largest);
        // R_(k−1) is √X − U/β^k, and R_0 is 0.
        let near_root = largest_root + Interval::exact(proved.largest) / geometry.modulus.pow(2);
        let root = Held::new(words, places, digits, 0, near_root.high.min(geometry.d_max));

        let largest = (largest_root + root.contents.largest) * proved.largest;
        let mut residual = Draft::new(words, places, largest.high);
        let less_root = residual.subtract(2, 1, &root.scale, root.room());
        let less_square = residual.subtract(1, 2, &root.scale.of_degree(0), ROOM);
        let largest_digit = Interval::exact(geometry.largest_digit);
        let of_weights = root
            .scale
            .grown(largest_digit * root.scale.word_rounding(), digits);
        let of_rounding =
            (root.rounding_after(digits) * 2.0 + of_weights) * largest_digit * words.series();
        // The digits that R leaves out are multiplied only by those that it keeps, so W lacks their square.
        let of_tails = match words.are_exact() && places < digits {
            true => Interval::exact(geometry.d_max).pow(2) * tail_weight(geometry, digits, places),
            false => 0.0.into(),
        };
        let in_conjugate = |conjugate: Conjugate| {
            let of_root = conjugate.base * (conjugate.string() * 2.0 + conjugate.digit);
            conjugate.settled((of_root + words.denominator_bound()) * conjugate.digit)
        };
        let conjugates = words.conjugates().into_iter().map(in_conjugate).collect();
        // W reads the radicand from its first digit on, with q = 0 until step 1.
        let contents =
            residual.contents(waits.limit() + digits, of_rounding + of_tails, conjugates);

        let sum = |grain| {
            let room = |error: f64| (largest_root + error).high;
            let allowed = tangents::allowed_error(geometry, &root.reading(grain));
            let reading = root.scale.reading(&root.contents, grain, room(allowed));
            let (largest, error) = (
                Interval::exact(reading.largest) + room(allowed),
                Interval::exact(reading.error) + allowed,
            );
            Reading {
                largest: largest.high,
                error: error.high,
                ..reading
            }
        };
        let solution = Problem {
            words,
            proved,
            scales: [&residual.scale, &root.scale],
            least: least_sum,
            numerator: &|grain| residual.scale.reading(&contents, grain, 0.0),
            denominator: &sum,
            serves: &|_, _| true,
        }
        .solve()?;
        if !contents.has_room() || !root.contents.has_room() {
            return None;
        }
        let residual = residual.finish(&contents, solution.numerator.clone(), -(delay as i64));
        Some(Step {
            root,
            residual,
            less_root,
            less_square,
            solution,
        })
    }

    /// Adds the radicand's register and the table of its roots. `None` if that table is too large.
    fn with_radicand(&self, waits: Waits, step: Step) -> Option<RootStage> {
        let (
            words,
            Radicand {
                geometry,
                task,
                delay,
                sizes,
            },
        ) = (self.words, self.radicand);
        let (digits, scale) = (task.digits, task.scale + (delay / 2) as i64);
        let Step {
            root,
            residual,
            less_root,
            less_square,
            solution,
        } = step;

        let intake = shortest(words, words.places_for(waits.limit()).max(1), |places| {
            self.intake(waits, &solution.denominator, places)
        })?;
        let tangents = Tangents {
            geometry,
            radicand: &intake.reading,
            sizes,
            root: &solution.denominator,
            per_unit: intake.reading.unit
                * geometry.inverse.pow(delay)
                * inverse(solution.denominator.unit).pow(2),
            exponents: (0..=waits.limit() / 2)
                .map(|shift| scale - shift as i64)
                .collect(),
        };
        Some(RootStage {
            digits,
            delay,
            scale,
            table: tangents.table()?,
            keeps_sign: (!geometry.complex).then_some(tangents.per_unit.re > 0.0),
            radicand: intake
                .held
                .into_normaliser(intake.reading, intake.threshold, waits),
            norm: intake.measure.norm,
            estimate: solution.denominator.estimate,
            residual,
            root: root.accumulator,
            less_root,
            less_square,
            select: solution.select,
        })
    }

    /// The register of β^δ·X and its coarsest estimate that serves, if words of so few `places` have one.
    fn intake(&self, waits: Waits, root: &Reading, places: usize) -> Option<Intake<'a>> {
        let Radicand {
            geometry,
            task,
            delay,
            sizes,
        } = self.radicand;
        let held = Held::new(
            self.words,
            places,
            task.digits,
            waits.limit(),
            sizes.largest,
        );
        // An error in X comes to that error over 2·√X in the root, which may take one unit of its estimate.
        let of_root = root.unit.modulus()
            * self.radicand.root(sizes.least)
            * 2.0
            * geometry.modulus.pow(delay);
        let allowed = of_root.low.min(sizes.surely - sizes.never);
        let coarsest = held.scale.grain_below(allowed);
        let (reading, measure, threshold) = (0..FINER_GRAINS).find_map(|finer| {
            let reading = held.reading(coarsest - finer);
            if reading.error > of_root.low || !self.radicand.follows_branch(reading.error) {
                return None;
            }
            let most_dropped = if geometry.complex {
                2 * reading.estimate.format.bits[0]
            } else {
                0
            };
            (0..=most_dropped).rev().find_map(|dropped| {
                let measure = reading.measure(geometry, dropped);
                let threshold = sizes.threshold(geometry, &reading, &measure)?;
                Some((reading.clone(), measure, threshold))
            })
        })?;
        held.contents.has_room().then_some(Intake {
            held,
            reading,
            measure,
            threshold,
        })
    }
}

/// All that the second clock has, but the table.
struct Step<'a> {
    root: Held<'a>,
    residual: Residual,
    less_root: Vec<Map>,
    less_square: Vec<Map>,
    solution: Solution,
}

/// The radicand's register, and the test that it is large.
struct Intake<'a> {
    held: Held<'a>,
    reading: Reading,
    measure: Measure,
    threshold: IBig,
}
