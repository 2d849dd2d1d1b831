//! Regions that give about the nearest digit, in one of a few senses. Nothing here is proof.
//!
//! Each digit has a *site*, and the border between two digits halves the distance between their
//! sites. A [`Shape`] is a tree of such borders in floating point, and rounding it gives [`Regions`].

use std::collections::BTreeSet;

use numsys_plan::hardware::{Border, Choice, Regions};

use crate::geometry::Geometry;
use crate::kernel::{NORMAL_BITS, normals};
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// The points along each side of the square on which neighbouring digits are looked for.
const SAMPLES: usize = 48;
/// The sites are also tried at these multiples of the digits.
const SPREADS: [f64; 4] = [1.0, 1.125, 0.875, 1.25];
/// The largest part of a direction that is tried where the digits lie in a line.
const STEEPEST: i64 = 4;
/// The terms of T that count toward its second moments.
const MOMENT_TERMS: usize = 64;
/// Every multiplier up to this is tried for a normal, and then each is twice the last.
const SMALL_MULTIPLIERS: i64 = 16;
/// Vectors are parallel if their cross product is this small a part of their lengths' product.
const PARALLEL: f64 = 1e-9;

/// The coordinates u and v of u + vτ.
type Vector = [f64; 2];
/// A squared distance, as a symmetric matrix.
type Metric = [Vector; 2];

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn cross(a: Vector, b: Vector) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1]]
}

fn vector(geometry: &Geometry, point: Ball) -> Vector {
    let [u, v] = geometry.coordinates(point).map(Interval::middle);
    [u, if geometry.complex { v } else { 0.0 }]
}

/// The points p with `normal`·p ≥ `normal`·`through` are above it.
#[derive(Clone, Copy, Debug)]
struct Line {
    normal: Vector,
    through: Vector,
}

/// A tree of regions whose borders are yet to be rounded.
#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    lines: Vec<Line>,
    nodes: Vec<Choice>,
}

/// A point, and the digit whose site is nearest to it.
#[derive(Clone, Copy)]
struct Sample {
    point: Vector,
    digit: u8,
}

/// A sense of "nearest".
#[derive(Clone, Debug)]
struct Sites {
    sites: Vec<Vector>,
    metric: Metric,
    /// Whether the sites lie in a line, so that all borders are parallel.
    is_collinear: bool,
}

/// The shapes worth trying, those that are likely to be cheapest first.
pub(super) fn shapes(geometry: &Geometry) -> impl Iterator<Item = Shape> {
    let digits = Vec::from_iter(geometry.digits.iter().map(|&a| vector(geometry, a)));
    let is_parallel =
        |a: Vector, b: Vector| cross(a, b).abs() <= PARALLEL * (dot(a, a) * dot(b, b)).sqrt();
    let is_collinear = (digits.iter()).all(|&a| digits.iter().all(|&b| is_parallel(a, b)));
    let spreads = match is_collinear {
        true => &SPREADS[..1],
        false => &SPREADS[..],
    };
    let mut senses = Vec::new();
    for metric in metrics(geometry, is_collinear) {
        for centre in centres(geometry, &digits) {
            for spread in spreads {
                let site = |digit: &Vector| [0, 1].map(|k| centre[k] + spread * digit[k]);
                senses.push(Sites {
                    sites: digits.iter().map(site).collect(),
                    metric,
                    is_collinear,
                });
            }
        }
    }
    let reach = geometry.modulus.high * geometry.d_max * geometry.coordinate_per_modulus();
    senses
        .into_iter()
        .filter_map(move |sites| sites.shape(reach))
}

/// Where the site of the digit 0 may be: at 0, or at the middle of T.
fn centres(geometry: &Geometry, digits: &[Vector]) -> Vec<Vector> {
    let middle = |k: usize| {
        let parts = digits.iter().map(|digit| digit[k]);
        (parts.clone().fold(0.0, f64::min) + parts.fold(0.0, f64::max)) / 2.0
    };
    let middle = Ball::exact(middle(0), 0.0) + geometry.tau * Ball::exact(middle(1), 0.0);
    if middle.length() <= PARALLEL * geometry.largest_digit {
        return vec![[0.0; 2]];
    }
    // The middle digit, repeated for ever, has the value middle/(β − 1).
    let ratio = geometry.base - Ball::exact(1.0, 0.0);
    let inverse = ratio.conjugate() * Ball::exact(1.0 / (ratio.length() * ratio.length()), 0.0);
    vec![[0.0; 2], vector(geometry, middle * inverse)]
}

/// The plain distance, the one in which T is round, and for digits in a line, distances along one direction.
fn metrics(geometry: &Geometry, is_collinear: bool) -> Vec<Metric> {
    let tau = geometry.tau;
    let mut metrics = vec![[[1.0, tau.re], [tau.re, tau.length() * tau.length()]]];
    if !geometry.complex {
        return metrics;
    }
    let (mut uu, mut uv, mut vv) = (0.0, 0.0, 0.0);
    for power in (1..=MOMENT_TERMS).map(|k| geometry.inverse.pow(k)) {
        for [u, v] in geometry.digits.iter().map(|&a| vector(geometry, a * power)) {
            (uu, uv, vv) = (uu + u * u, uv + u * v, vv + v * v);
        }
    }
    let round = [[vv, -uv], [-uv, uu]];
    let plain = metrics[0];
    let is_new = |k: usize| (round[k][1] / vv - plain[k][1]).abs() > PARALLEL;
    metrics.extend((is_new(0) || is_new(1)).then_some(round));
    if is_collinear {
        let along = |[a, b]: Vector| [[a * a, a * b], [a * b, b * b]];
        if geometry.base.im != 0.0 {
            let [form, _] = geometry.base_forms();
            metrics.push(along([form.re, (form * tau).re]));
        }
        let directions = normals(STEEPEST)
            .into_iter()
            .filter(|&normal| normal > [0, 0]);
        metrics.extend(directions.map(|normal| along(normal.map(|part| part as f64))));
    }
    metrics
}

impl Sites {
    fn times(&self, vector: Vector) -> Vector {
        self.metric.map(|row| dot(row, vector))
    }

    /// `None` if the metric does not tell two sites apart. No coordinate of a residual exceeds `reach`.
    fn shape(&self, reach: f64) -> Option<Shape> {
        let mut points = self.sites.clone();
        if !self.is_collinear {
            // The offsets keep the samples off the borders of a symmetric alphabet.
            let at = |index: usize, offset: f64| {
                reach * (2.0 * (index as f64 + offset) / SAMPLES as f64 - 1.0)
            };
            let grid =
                (0..SAMPLES * SAMPLES).map(|n| [at(n % SAMPLES, 0.47), at(n / SAMPLES, 0.31)]);
            points.extend(grid);
        }
        let (mut samples, mut neighbours) = (Vec::new(), BTreeSet::new());
        for point in points {
            let distance =
                |site: &Vector| dot(minus(point, *site), self.times(minus(point, *site)));
            let mut order = Vec::from_iter(self.sites.iter().map(distance).zip(0..=u8::MAX));
            order.select_nth_unstable_by(1, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            let [(_, digit), (_, second)] = [order[0], order[1]];
            samples.push(Sample { point, digit });
            neighbours.insert([digit.min(second), digit.max(second)]);
        }
        if self.is_collinear {
            let along = self.times(minus(self.sites[1], self.sites[0]));
            samples.sort_by(|a, b| dot(along, a.point).total_cmp(&dot(along, b.point)));
            neighbours = samples
                .windows(2)
                .map(|two| [two[0].digit, two[1].digit])
                .collect();
        }
        let digits = BTreeSet::from_iter(samples.iter().map(|sample| sample.digit));
        let mut shape = Shape::default();
        if digits.len() < self.sites.len() {
            return None;
        }
        self.grow(&mut shape, &samples, &neighbours)?;
        Some(shape)
    }

    fn border(&self, pair: [u8; 2]) -> Line {
        let [a, b] = pair.map(|digit| self.sites[usize::from(digit)]);
        let normal = self.times(minus(b, a));
        // Equal borders must face the same way, so that they share a comparison.
        let leading = if normal[0].abs() >= normal[1].abs() * PARALLEL {
            0
        } else {
            1
        };
        Line {
            normal: normal.map(|part| part * normal[leading].signum()),
            through: [0, 1].map(|k| (a[k] + b[k]) / 2.0),
        }
    }

    /// Adds a tree that sorts `samples` by digit, and gives its root.
    fn grow(
        &self,
        shape: &mut Shape,
        samples: &[Sample],
        neighbours: &BTreeSet<[u8; 2]>,
    ) -> Option<usize> {
        let digits = Vec::from_iter(BTreeSet::from_iter(
            samples.iter().map(|sample| sample.digit),
        ));
        let node = match digits[..] {
            [] => return None,
            [digit] => Choice::Digit(digit),
            [first, second, ..] => {
                let is_here =
                    |pair: &&[u8; 2]| pair.iter().all(|a| digits.binary_search(a).is_ok());
                let pairs = neighbours.iter().filter(is_here).copied();
                let is_above = |line: Line, sample: &Sample| {
                    dot(line.normal, minus(sample.point, line.through)) >= 0.0
                };
                let rated = pairs.chain([[first, second]]).map(|pair| {
                    let (line, mut seen) = (self.border(pair), [[false; 256]; 2]);
                    for sample in samples {
                        seen[usize::from(is_above(line, sample))][usize::from(sample.digit)] = true;
                    }
                    let [below, above] = seen.map(|side| side.iter().filter(|&&seen| seen).count());
                    (below.max(above), below + above, pair)
                });
                let (most, _, pair) = rated.min()?;
                if most == digits.len() {
                    return None;
                }
                let line = self.border(pair);
                let (above, below): (Vec<_>, Vec<_>) =
                    samples.iter().partition(|sample| is_above(line, sample));
                let below = self.grow(shape, &below, neighbours)?;
                let above = self.grow(shape, &above, neighbours)?;
                shape.lines.push(line);
                let border = shape.lines.len() - 1;
                Choice::Split {
                    border,
                    below,
                    above,
                }
            }
        };
        shape.nodes.push(node);
        Some(shape.nodes.len() - 1)
    }
}

impl Shape {
    /// With the smallest integers that move no border by more than about `shift`.
    pub fn rounded(&self, geometry: &Geometry, shift: f64) -> Regions {
        let mut regions = Regions::default();
        for &node in &self.nodes {
            match node {
                Choice::Digit(digit) => regions.leaf(digit),
                Choice::Split {
                    border,
                    below,
                    above,
                } => regions.split(self.lines[border].rounded(geometry, shift), below, above),
            };
        }
        regions
    }
}

impl Line {
    fn rounded(self, geometry: &Geometry, shift: f64) -> Border {
        let largest = self.normal[0].abs().max(self.normal[1].abs());
        let direction = self.normal.map(|part| part / largest);
        let (mut multiplier, length) = (1, geometry.modulus.high * geometry.d_max);
        let normal = loop {
            let normal = direction.map(|part| (part * multiplier as f64).round());
            let turned = minus(normal.map(|part| part / multiplier as f64), direction);
            if dot(turned, turned).sqrt() * length <= shift || multiplier >> (NORMAL_BITS - 1) != 0
            {
                break normal;
            }
            multiplier += if multiplier < SMALL_MULTIPLIERS {
                1
            } else {
                multiplier
            };
        };
        let threshold = dot(normal, self.through);
        let allowed = shift * geometry.functional(normal).length() / 2.0;
        let mut fraction_bits = -bits_above(threshold.abs() + allowed);
        let at = |bits: i32| (threshold * power_of_two(bits)).round();
        while (at(fraction_bits) * power_of_two(-fraction_bits) - threshold).abs() > allowed {
            fraction_bits += 1;
        }
        Border::new(
            normal.map(|part| part as i64),
            at(fraction_bits) as i64,
            fraction_bits,
        )
    }
}
