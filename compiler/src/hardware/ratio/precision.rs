//! How many bits of W and of Y Select reads, and how many its multipliers keep.
//!
//! Let the estimates be Ŵ = W + w and Ŷ = Y + y, and let the multipliers give P = Ŵ·conj Ŷ + p and
//! n = |Ŷ|² + m. Then P − U·n = conj Ŷ·(w − U·y) + p − U·m. So P/n is within
//! (|Ŷ|·(|w| + |U|·|y|) + |p| + |U|·|m|)/(|Ŷ|² − |m|) of U, which is most for the least |Ŷ|.

use numsys_algebra::IBig;
use numsys_plan::Sign;
use numsys_plan::hardware::{Border, Comparison, Form, Format, Norm, RatioErrors, RatioSelect};

use super::reading::{Reading, Rounding, inverse};
use super::scale::{Scale, Words};
use super::search::Proved;
use crate::geometry::Geometry;
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// The search starts from estimates whose last place takes this part of the tolerance.
const FINEST_PART: f64 = 1.0 / 1024.0;
/// The words themselves may take this part of the tolerance. More would save digits in the words, and
/// cost bits in Select.
const SHARE_OF_WORDS: f64 = 0.3;

/// A norm, and what it says of the estimate's modulus.
#[derive(Clone)]
pub(super) struct Measure {
    pub norm: Norm,
    /// The modulus, or in the plane its square, that 1 stands for.
    pub unit: Interval,
    /// How far the norm may be from that modulus or its square.
    pub error: f64,
}

/// A product of estimates, and its greatest error in its own last places.
pub(super) struct Product {
    pub form: Form,
    pub error: f64,
}

impl Product {
    /// Σ leftᵢ·(`weights`ᵢ·right), which is at most `largest` before its low bits are `dropped`.
    pub fn new(weights: Vec<Vec<i64>>, left: Format, dropped: usize, largest: f64) -> Product {
        let used = left
            .bits
            .iter()
            .zip(&weights)
            .filter(|(_, weights)| weights.iter().any(|&weight| weight != 0));
        let signs = used.flat_map(|(&bits, _)| {
            (0..bits.min(dropped)).map(move |bit| {
                if bit + 1 == bits {
                    Sign::Minus
                } else {
                    Sign::Plus
                }
            })
        });
        let Rounding { rows, excess } = Rounding::of(signs);
        let error = (rows + excess.rem_euclid(2)) as f64 / 2.0;
        let largest = Interval::exact(largest) * power_of_two(-(dropped as i32)) + error;
        let bits = bits_above(largest.high).max(1) as usize + 1;
        Product {
            form: Form {
                weights,
                left,
                dropped,
                offset: excess / 2,
                bits,
            },
            error,
        }
    }
}

/// The trace and the norm of τ, which are integers.
pub(super) fn trace_and_norm(geometry: &Geometry) -> [i64; 2] {
    let tau = geometry.tau;
    [2.0 * tau.re, tau.length() * tau.length()].map(|value| value.round() as i64)
}

/// The weights of `normal`·(u, v), where u + vτ is the left factor times the conjugate of the right.
fn conjugate_weights(geometry: &Geometry, [a, b]: [i64; 2]) -> Vec<Vec<i64>> {
    let [trace, norm] = trace_and_norm(geometry);
    vec![vec![a, a * trace - b], vec![b, a * norm]]
}

impl Reading {
    /// The format of 2t + 1.
    pub fn middle_format(&self) -> Format {
        Format {
            bits: self
                .estimate
                .format
                .bits
                .iter()
                .map(|bits| bits + 1)
                .collect(),
        }
    }

    /// An upper bound on the modulus of 2t + 1.
    fn most_units(&self) -> Interval {
        Interval::exact(self.largest) / self.unit.modulus()
    }

    pub fn measure(&self, geometry: &Geometry, dropped: usize) -> Measure {
        let unit = self.unit.modulus();
        if !geometry.complex {
            return Measure {
                norm: Norm::Absolute,
                unit,
                error: 0.0,
            };
        }
        let weights = conjugate_weights(geometry, [1, 0]);
        let Product { form, error } = Product::new(
            weights,
            self.middle_format(),
            dropped,
            self.most_units().pow(2).high,
        );
        let unit = unit.pow(2) * power_of_two(dropped as i32);
        Measure {
            norm: Norm::Squared(form),
            unit,
            error: (unit * error).high,
        }
    }
}

/// The precisions that are to be chosen.
#[derive(Clone, Copy)]
struct Precisions {
    numerator_grain: i32,
    denominator_grain: i32,
    dropped_from_parts: usize,
    dropped_from_norm: usize,
}

/// All that the precisions depend on.
pub(super) struct Problem<'a> {
    pub words: &'a Words<'a>,
    pub proved: &'a Proved,
    /// The scales of W and Y.
    pub scales: [&'a Scale<'a>; 2],
    /// A lower bound on |Y|.
    pub least: f64,
    /// The estimates of W and Y at any grain.
    pub numerator: &'a dyn Fn(i32) -> Reading,
    pub denominator: &'a dyn Fn(i32) -> Reading,
    /// Whether an estimate of Y and its norm serve whatever else they are used for.
    pub serves: &'a dyn Fn(&Reading, &Measure) -> bool,
}

/// A proved Select, and the estimates that it reads.
pub(super) struct Solution {
    pub select: RatioSelect,
    pub numerator: Reading,
    pub denominator: Reading,
    pub measure: Measure,
}

/// One choice of precisions.
struct Trial {
    precisions: Precisions,
    numerator: Reading,
    denominator: Reading,
    parts: Vec<Product>,
    measure: Measure,
    error: f64,
}

impl Problem<'_> {
    /// `None` if the words are too short.
    pub fn solve(&self) -> Option<Solution> {
        let Proved {
            tolerance, largest, ..
        } = *self.proved;
        let finest = FINEST_PART * tolerance * self.least;
        let basis = Basis::new(&self.proved.regions.borders);
        let mut best = self.trial(
            &basis,
            Precisions {
                numerator_grain: self.scales[0].grain_below(finest),
                denominator_grain: self.scales[1].grain_below(finest / largest),
                dropped_from_parts: 0,
                dropped_from_norm: 0,
            },
        )?;
        let of_words = self.error([best.numerator.noise, best.denominator.noise], 0.0, 0.0);
        if of_words > SHARE_OF_WORDS * tolerance {
            return None;
        }
        let cheaper = |trial: &Trial| {
            let trials = self
                .coarser(trial.precisions)
                .into_iter()
                .filter_map(|precisions| self.trial(&basis, precisions));
            trials.min_by(|a, b| a.error.total_cmp(&b.error))
        };
        while let Some(trial) = cheaper(&best) {
            best = trial;
        }
        let borders = self.proved.regions.borders.iter();
        let select = RatioSelect {
            comparisons: borders
                .map(|border| self.comparison(&basis, &best, border))
                .collect(),
            parts: best.parts.into_iter().map(|part| part.form).collect(),
            norm: best.measure.norm.clone(),
            regions: self.proved.regions.clone(),
            errors: RatioErrors {
                of_words,
                in_all: best.error,
                tolerance,
            },
        };
        Some(Solution {
            select,
            numerator: best.numerator,
            denominator: best.denominator,
            measure: best.measure,
        })
    }

    /// The ways to save one bit. An estimate that loses one leaves the products' last places as they are.
    fn coarser(&self, precisions: Precisions) -> Vec<Precisions> {
        let mut all = [precisions; 4];
        let [numerator, denominator, parts, norm] = &mut all;
        numerator.numerator_grain += 1;
        numerator.dropped_from_parts = precisions.dropped_from_parts.saturating_sub(1);
        denominator.denominator_grain += 1;
        denominator.dropped_from_parts = precisions.dropped_from_parts.saturating_sub(1);
        denominator.dropped_from_norm = precisions.dropped_from_norm.saturating_sub(2);
        parts.dropped_from_parts += 1;
        norm.dropped_from_norm += 1;
        all[..if self.words.geometry.complex { 4 } else { 2 }].to_vec()
    }

    /// `None` unless these precisions serve.
    fn trial(&self, basis: &Basis, precisions: Precisions) -> Option<Trial> {
        let geometry = self.words.geometry;
        let numerator = (self.numerator)(precisions.numerator_grain);
        let denominator = (self.denominator)(precisions.denominator_grain);
        let measure = denominator.measure(geometry, precisions.dropped_from_norm);
        let part = |&normal: &[i64; 2]| {
            let largest = functional(geometry, normal).modulus()
                * numerator.most_units()
                * denominator.most_units();
            let weights = conjugate_weights(geometry, normal);
            Product::new(
                weights,
                numerator.middle_format(),
                precisions.dropped_from_parts,
                largest.high,
            )
        };
        let parts = Vec::from_iter(basis.normals.iter().filter(|_| geometry.complex).map(part));
        let unit = numerator.unit.modulus()
            * denominator.unit.modulus()
            * power_of_two(precisions.dropped_from_parts as i32);
        let of_parts = unit
            * basis.modulus(
                geometry,
                &Vec::from_iter(parts.iter().map(|part| part.error)),
            );
        let error = self.error(
            [numerator.error, denominator.error],
            of_parts.high,
            measure.error,
        );
        let serves = error <= self.proved.tolerance && (self.serves)(&denominator, &measure);
        serves.then_some(Trial {
            precisions,
            numerator,
            denominator,
            parts,
            measure,
            error,
        })
    }

    /// The bound at the top of this file.
    fn error(&self, [of_w, of_y]: [f64; 2], of_parts: f64, of_norm: f64) -> f64 {
        let (largest, least) = (
            Interval::exact(self.proved.largest),
            Interval::exact(self.least) - of_y,
        );
        let below = least * least - of_norm;
        match least.low > 0.0 && below.low > 0.0 {
            true => ((least * (largest * of_y + of_w) + largest * of_norm + of_parts) / below).high,
            false => f64::INFINITY,
        }
    }

    /// Select sees U = 2^e·parts/(g·norm), where e is the difference of their last places.
    fn comparison(&self, basis: &Basis, trial: &Trial, border: &Border) -> Comparison {
        let Trial {
            precisions,
            numerator,
            denominator,
            ..
        } = trial;
        let dropped = precisions.dropped_from_parts as i32 - precisions.dropped_from_norm as i32;
        let exponent = match border.threshold {
            0 => 0,
            _ => numerator.grain - denominator.grain + dropped + border.fraction_bits,
        };
        let weights = basis.weights(border.normal).into_iter();
        let weights =
            Vec::from_iter(weights.map(|weight| IBig::from(weight) << exponent.max(0) as usize));
        let threshold = (border.threshold * &self.words.denominator) << (-exponent).max(0) as usize;

        // In the plane the multipliers' formats bound the two sides, and on the line the estimates' do.
        let mut widths = Vec::from_iter(trial.parts.iter().map(|part| part.form.bits));
        match &trial.measure.norm {
            Norm::Absolute => widths
                .extend([numerator, denominator].map(|reading| reading.middle_format().bits[0])),
            Norm::Squared(form) => widths.push(form.bits),
        }
        let factors = weights.iter().chain([&threshold]).zip(widths);
        let largest: IBig = factors
            .map(|(factor, bits)| (factor * factor.signum()) << (bits - 1))
            .sum();
        let bits = Format::holding([&vec![largest]]).bits[0];
        Comparison {
            weights,
            threshold,
            bits,
        }
    }
}

fn functional(geometry: &Geometry, normal: [i64; 2]) -> Ball {
    geometry.functional(normal.map(|part| part as f64))
}

/// The normals along which the multipliers take W·conj Y. Each border's is an integer combination of them.
struct Basis {
    normals: Vec<[i64; 2]>,
}

fn cross(a: [i64; 2], b: [i64; 2]) -> i128 {
    i128::from(a[0]) * i128::from(b[1]) - i128::from(a[1]) * i128::from(b[0])
}

impl Basis {
    /// The borders' own normals if one or two of them serve, since their comparisons then need no sum.
    fn new(borders: &[Border]) -> Basis {
        let first = borders[0].normal;
        if borders.iter().all(|border| border.normal == first) {
            return Basis {
                normals: vec![first],
            };
        }
        let serves = |&second: &[i64; 2]| {
            let whole = cross(first, second);
            let divides = |normal| {
                [cross(normal, second), cross(first, normal)]
                    .iter()
                    .all(|part| part % whole == 0)
            };
            whole != 0 && borders.iter().all(|border| divides(border.normal))
        };
        let second = borders.iter().map(|border| border.normal).find(serves);
        Basis {
            normals: second.map_or(vec![[1, 0], [0, 1]], |second| vec![first, second]),
        }
    }

    fn weights(&self, normal: [i64; 2]) -> Vec<i128> {
        match self.normals[..] {
            [first, second] => [cross(normal, second), cross(first, normal)]
                .map(|part| part / cross(first, second))
                .into(),
            _ => vec![1],
        }
    }

    /// An upper bound on the least modulus of a number whose parts are any within `errors`.
    fn modulus(&self, geometry: &Geometry, errors: &[f64]) -> f64 {
        match (&self.normals[..], errors) {
            (&[normal], &[error]) => (inverse(functional(geometry, normal)).modulus() * error).high,
            (&[a, b], &[of_a, of_b]) => {
                let number = |[x, y]: [i64; 2], error: f64| {
                    (Ball::exact(y as f64, 0.0) - geometry.tau * Ball::exact(x as f64, 0.0))
                        * Ball::exact(error, 0.0)
                };
                let (first, second) = (number(b, of_a), number(a, of_b));
                let farthest = (first + second)
                    .modulus()
                    .high
                    .max((first - second).modulus().high);
                (Interval::exact(farthest) / (cross(a, b).abs() as f64).next_down()).high
            }
            _ => 0.0,
        }
    }
}
