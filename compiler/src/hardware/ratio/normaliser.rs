//! The registers that hold strings of digits, and the one that normalises an operand by its value.
//!
//! That one reads the operand as an integer v ← βv + d, and holds Y = v/β. Step 1 comes once v is large,
//! and later digits then move Y by at most max |T|/|β|. The test counts the digit of step 1 itself, which
//! the software does not, and that leaves room for a test on a few bits.

use numsys_algebra::IBig;
use numsys_plan::hardware::{Accumulator, Map, Normaliser, Served, Waits};

use super::precision::{Measure, trace_and_norm};
use super::reading::Reading;
use super::scale::{Contents, Products, ROOM, Scale, Words};
use crate::geometry::Geometry;
use crate::outward::Interval;

/// A radius that falls short of a lattice's modulus by no more than this part is taken to reach it.
const ROUNDING_OF_RADIUS: f64 = 1e-9;
/// Past this radius, the gaps between the moduli of a lattice are of no use.
const LARGEST_GAPPED_RADIUS: f64 = 1024.0;

/// What is asked of a stage, and what is known of its operands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Task {
    /// N.
    pub digits: usize,
    /// The divisor or the radicand.
    pub operand: Operand,
    /// How far any prefix of an operand may be from its value, in units of the prefix's last digit.
    /// It is at least max |T|.
    pub tail: f64,
    /// The power of β by which the operands' own exponents scale the result.
    pub scale: i64,
}

/// Where a divisor or a radicand comes from, which decides how small a one is served.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operand {
    /// It is served if it has N digits, and is not 0.
    Port,
    /// Its digits are a stage's, for its value over β^`exponent`, and need not end. It is served if it is as
    /// large as a string of `places` digits that is not 0 must be.
    Computed { places: usize, exponent: usize },
}

impl Task {
    /// The largest digit that a step must allow for. Such digits, for ever, can make up any tail.
    pub(super) fn largest_digit(self, geometry: &Geometry) -> f64 {
        match self.tail > geometry.d_max {
            true => ((geometry.modulus - 1.0) * self.tail)
                .high
                .max(geometry.largest_digit),
            false => geometry.largest_digit,
        }
    }
}

/// The moduli of a normalised operand, as Y.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sizes {
    /// The test must pass at this modulus.
    pub surely: f64,
    /// It must fail at this.
    pub never: f64,
    /// Then Y is at least this at step 1.
    pub least_first: f64,
    /// Bounds on Y at every step.
    pub least: f64,
    pub largest: f64,
}

impl Sizes {
    /// For a test that comes at every `period` digits from the start, that passes if |v| exceeds `radius`, and
    /// that may pass if |v| falls short of that by the part `margin`.
    pub fn new(geometry: &Geometry, task: Task, radius: f64, margin: f64, period: usize) -> Sizes {
        let exact = Interval::exact;
        let (mut failing, mut surely) = (exact(radius), exact(radius));
        let (mut never, mut passing) = (
            exact(radius * (1.0 - margin)),
            exact(radius * (1.0 - margin)),
        );
        if geometry.is_lattice && (1.0..LARGEST_GAPPED_RADIUS).contains(&radius) {
            // |v|, or in the plane its square, is an integer.
            let norm = |modulus: f64| {
                if geometry.complex {
                    modulus * modulus
                } else {
                    modulus
                }
            };
            let modulus = |norm: f64| {
                if geometry.complex {
                    exact(norm).sqrt()
                } else {
                    exact(norm)
                }
            };
            let is_norm = |norm: &u64| is_norm(geometry, *norm);
            let from = |least: u64| (least..).find(is_norm).unwrap_or(least);
            let before = |next: u64| (0..next).rfind(is_norm).unwrap_or(0);
            let above = from(norm(radius * (1.0 + ROUNDING_OF_RADIUS)) as u64 + 1);
            (failing, surely) = (modulus(before(above) as f64), modulus(above as f64));
            let least = from(norm(surely.low * (1.0 - margin)).ceil() as u64).min(above);
            (never, passing) = (modulus(before(least) as f64), modulus(least as f64));
        }
        let largest = (0..period).fold(failing, |v, _| {
            v * geometry.modulus + geometry.largest_digit
        });
        // Digits of one sign cannot cancel, but what another stage has lost can.
        let cannot_cancel = geometry.sign.is_some() && task.tail <= geometry.d_max;
        let cancelled = if cannot_cancel { 0.0 } else { task.tail };
        Sizes {
            surely: (surely / geometry.modulus).low,
            never: (never / geometry.modulus).high,
            least_first: (passing / geometry.modulus).low,
            least: ((passing - cancelled) / geometry.modulus).low,
            largest: ((largest + task.tail) / geometry.modulus).high,
        }
    }

    /// A threshold on the norm of an estimate of Y that makes such a test, if there is one.
    pub fn threshold(
        self,
        geometry: &Geometry,
        reading: &Reading,
        measure: &Measure,
    ) -> Option<IBig> {
        let norm = |modulus: Interval| modulus.pow(1 + usize::from(geometry.complex));
        let least_passing = Interval::exact(self.surely) - reading.error;
        let threshold = ((norm(least_passing) - measure.error) / measure.unit)
            .low
            .ceil();
        let most_failing =
            (norm(Interval::exact(self.never) + reading.error) + measure.error) / measure.unit;
        let is_sharp = least_passing.low > 0.0 && most_failing.high < threshold;
        IBig::try_from(threshold).ok().filter(|_| is_sharp)
    }

    /// The waits for the operands that `task` wants served.
    pub fn waits(self, words: &Words, task: Task, least: usize, period: usize) -> Waits {
        let geometry = words.geometry;
        let mut smallest = match words.are_exact() {
            // The conjugates of g·v, an algebraic integer that is not 0, have a product of at least 1.
            true => {
                let others = words
                    .conjugates()
                    .into_iter()
                    .map(|conjugate| conjugate.string());
                let own = others.fold(Interval::exact(1.0), |own, other| own / other.high);
                (if geometry.complex { own.sqrt() } else { own }) / words.denominator_bound()
            }
            false => {
                let moduli = geometry.digits.iter().map(|digit| digit.modulus().low);
                Interval::exact(
                    moduli
                        .filter(|&modulus| modulus > 0.0)
                        .fold(f64::INFINITY, f64::min),
                )
            }
        };
        let (served, digits, tail) = match task.operand {
            Operand::Port => (Served::Digits(task.digits), task.digits, 0.0),
            Operand::Computed {
                mut places,
                exponent,
            } => {
                while smallest.high < 1.0 {
                    (smallest, places) = (smallest * geometry.modulus, places + 1);
                }
                smallest = Interval::exact(1.0);
                (Served::Size(places), places + exponent, task.tail)
            }
        };
        let mut waits = Waits {
            least,
            period,
            greatest: digits - 1,
            served,
        };
        // After each wait, |v| is at least `smallest` less the tail.
        while ((smallest - tail) / geometry.modulus).low < self.surely
            || !waits.allow(waits.greatest)
        {
            (smallest, waits.greatest) = (smallest * geometry.modulus, waits.greatest + 1);
        }
        waits
    }
}

/// Whether some point of the system's lattice has this modulus, or in the plane this square of it.
///
/// There 4·|u + vτ|² = (2u + tv)² + (4n − t²)·v², for the trace t and the norm n of τ.
fn is_norm(geometry: &Geometry, norm: u64) -> bool {
    let [trace, of_tau] = trace_and_norm(geometry);
    let mut squares = (0..).map_while(|v: i64| {
        u64::try_from(4 * norm as i64 - (4 * of_tau - trace * trace) * v * v).ok()
    });
    !geometry.complex || squares.any(|square| square.isqrt().pow(2) == square)
}

/// A register that sums a string, and what is known of it.
pub(super) struct Held<'a> {
    pub scale: Scale<'a>,
    pub accumulator: Accumulator,
    pub contents: Contents,
    /// The product by β, which only a normaliser uses.
    base: Map,
    /// Its rounding is at most this many last places, grown by `shifts` products by β.
    rounding: Interval,
    shifts: usize,
}

impl<'a> Held<'a> {
    /// For a string of `digits` digits, after at most `shifts` digits that are shifted in. Its number is at
    /// most `largest`. An exact word keeps only the first `places` digits.
    pub fn new(
        words: &'a Words,
        places: usize,
        digits: usize,
        shifts: usize,
        largest: f64,
    ) -> Held<'a> {
        let (geometry, scale) = (words.geometry, words.scale(places, 1));
        let of_weights = scale.of_degree(0);
        let kept = if words.are_exact() {
            digits.min(places)
        } else {
            digits
        };
        let weights = (1..=kept as i64).map(|place| of_weights.word(&words.power(-place)));
        let times_digit = scale.products(&words.digits(1, 1, 0), &of_weights, ROOM);
        let Products {
            mut maps,
            rounding: of_shift,
        } = scale.products(&[words.power(1)], &scale, ROOM * largest);

        let of_digit =
            Interval::exact(geometry.largest_digit) * scale.word_rounding() + times_digit.rounding;
        let of_shifts = if shifts > 0 {
            (of_digit + of_shift) * words.series()
        } else {
            0.0.into()
        };
        let rounding = of_digit * digits as f64 + of_shifts;
        let left_out = match kept < digits {
            true => geometry.inverse.modulus().pow(kept) * geometry.d_max,
            false => 0.0.into(),
        };
        let contents = words.string(largest, (scale.grown(rounding, shifts) + left_out).high);
        let accumulator = Accumulator {
            format: scale.format(&contents),
            weights: weights.collect(),
            times_digit: times_digit.maps,
        };
        Held {
            scale,
            accumulator,
            contents,
            base: maps.remove(0),
            rounding,
            shifts,
        }
    }

    /// What its rounding comes to after `steps` more products by β.
    pub fn rounding_after(&self, steps: usize) -> Interval {
        self.scale.grown(self.rounding, self.shifts + steps)
    }

    /// An upper bound on its number, for the products that are taken of it. See [`ROOM`].
    pub fn room(&self) -> f64 {
        ROOM * self.contents.largest
    }

    pub fn reading(&self, grain: i32) -> Reading {
        self.scale.reading(&self.contents, grain, 0.0)
    }

    pub fn into_normaliser(self, reading: Reading, threshold: IBig, waits: Waits) -> Normaliser {
        let words = self.scale.words;
        let of_noise = self.scale.format(&words.string(0.0, self.contents.error));
        Normaliser {
            value: self.accumulator,
            base: self.base,
            estimate: reading.estimate,
            threshold,
            waits,
            noisy_bits: of_noise
                .bits
                .into_iter()
                .max()
                .filter(|_| !words.are_exact()),
        }
    }
}
