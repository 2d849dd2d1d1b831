//! The proof that some regions keep a residual bounded. It trusts nothing from the search.
//!
//! The residual U steps by U ← β(U − a) + h, where a is the digit of a region that has a point within
//! the tolerance of U. For each region this keeps a [`Figure`] around every U that can get its digit,
//! and follows the figures until none grows. They then hold U at every step, for ever.
//!
//! The figures hold the residual itself and not its estimate, so the tolerance counts once in a step.
//! A table's checker counts it twice, which would cost a divider two more bits in every product.

use std::collections::{BTreeMap, BTreeSet};

use numsys_plan::hardware::{Border, Choice, Regions};

use crate::geometry::Geometry;
use crate::kernel::{FIGURE_BITS, Figure, NORMAL_BITS, Point, normals};
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// The largest part of a normal of the polygon that stands for a disc. It gives 32 sides.
const DISC_NORMAL: i64 = 3;
/// A bounded residual lies in βT. One that is this many times as far out is given up.
const MOST_EXCESS: f64 = 1.05;
/// A figure that grows again is widened by this part of the tolerance, so that it cannot creep for ever.
const WIDENING: f64 = 1.0 / 64.0;
/// No figure is followed past this many times that limit, which keeps all within the kernel's range.
const MOST_WIDENED: f64 = 2.0;
/// The most steps that are followed, for each node of the regions' tree.
const STEPS_PER_NODE: usize = 200;

/// What the operands can do to a residual.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dynamics {
    /// An upper bound on the first |U|.
    pub first: f64,
    /// An upper bound on |h|.
    pub increment: f64,
    /// Whether U is real, and not negative while every digit given has been 0.
    pub opens_positive: bool,
}

/// Where a residual may be.
#[derive(Clone, Debug)]
pub(super) struct Whereabouts {
    figure: Figure,
    /// Whether the residual is known not to be negative, since every digit given has been 0.
    is_opening: bool,
}

/// The part of some whereabouts that may get the digit of one region.
struct Selected {
    /// The index of the region's leaf.
    node: usize,
    digit: u8,
    whereabouts: Whereabouts,
}

/// One step of the residual, on figures in the coordinates u + vτ.
pub(super) struct Stepper<'a> {
    geometry: &'a Geometry,
    regions: &'a Regions,
    dynamics: Dynamics,
    /// The length that 1 stands for in a coordinate.
    unit: f64,
    /// No |U| that is followed exceeds this.
    limit: f64,
    /// For each border, its normal and the bounds on `normal`·U below it and on −`normal`·U above it.
    sides: Vec<(Point, [i128; 2])>,
    /// H, and the rounding of a vertex.
    increments: Figure,
    widening: Figure,
}

/// Rounding a vertex moves each coordinate by at most this many units. `Stepper::next` checks it.
const ROUNDING: f64 = 2.0;

impl<'a> Stepper<'a> {
    /// `None` if a number is out of the kernel's range.
    pub fn new(
        geometry: &'a Geometry,
        regions: &'a Regions,
        dynamics: Dynamics,
        tolerance: f64,
    ) -> Option<Self> {
        let limit = geometry.modulus.high * geometry.d_max * MOST_EXCESS;
        // One step from a figure that is followed stays within this, and so does the square around a disc.
        let farthest =
            2.0 * MOST_WIDENED * geometry.modulus.high * (limit + geometry.largest_digit);
        let bits = bits_above(farthest * geometry.coordinate_per_modulus());
        let unit = power_of_two(bits - FIGURE_BITS);
        let radii = [dynamics.first, dynamics.increment, tolerance];
        if !radii.iter().all(|radius| (0.0..limit).contains(radius)) {
            return None;
        }
        let side = |border: &Border| {
            let [x, y] = border.normal;
            let threshold = Interval::exact(border.threshold as f64);
            let threshold = threshold * power_of_two(-border.fraction_bits);
            let margin = geometry.functional([x as f64, y as f64]).modulus() * tolerance;
            let bound = |threshold: Interval| ((threshold + margin) / unit).high.ceil() as i128;
            let fits = x.abs().max(y.abs()) >> NORMAL_BITS == 0
                && border.threshold.abs() >> f64::MANTISSA_DIGITS == 0;
            fits.then(|| (Point { x, y }, [bound(threshold), bound(-threshold)]))
        };
        let rounding = Interval::exact(ROUNDING * unit) * geometry.modulus_per_coordinate();
        Some(Stepper {
            geometry,
            regions,
            dynamics,
            unit,
            limit,
            sides: regions.borders.iter().map(side).collect::<Option<_>>()?,
            increments: disc(geometry, (rounding + dynamics.increment).high, unit),
            widening: disc(geometry, WIDENING * tolerance, unit),
        })
    }

    /// An upper bound on |U| at every step. `None` if none is proved.
    pub fn largest(&self) -> Option<f64> {
        let nodes = self.regions.nodes.len();
        let mut held = vec![[Figure::default(), Figure::default()]; nodes];
        let (mut grown, mut arrived) = (BTreeSet::new(), self.first());
        let mut largest = 0f64;
        for _ in 0..STEPS_PER_NODE * nodes {
            largest = largest.max(self.radius(&arrived));
            if largest > self.limit {
                return None;
            }
            for selected in self.select(&arrived) {
                let Whereabouts { figure, is_opening } = selected.whereabouts;
                let old = &mut held[selected.node][usize::from(is_opening)];
                let joined = old.joined(&figure);
                if joined != *old {
                    *old = match old.is_empty() {
                        true => joined,
                        false => old.joined(&figure.plus(&self.widening)),
                    };
                    grown.insert((selected.node, is_opening, selected.digit));
                }
            }
            let Some((node, is_opening, digit)) = grown.pop_first() else {
                return Some(largest);
            };
            let figure = held[node][usize::from(is_opening)].clone();
            arrived = self.next(&Selected {
                node,
                digit,
                whereabouts: Whereabouts { figure, is_opening },
            })?;
        }
        None
    }

    /// Those of the first residual.
    pub fn first(&self) -> Whereabouts {
        let figure = disc(self.geometry, self.dynamics.first, self.unit);
        whereabouts(figure, self.dynamics.opens_positive)
    }

    /// Each digit that Select may give, and where the next residual may then be. None exceeds `largest`.
    pub fn successors(
        &self,
        whereabouts: &Whereabouts,
        largest: f64,
    ) -> Option<Vec<(u8, Whereabouts)>> {
        let bounded = Whereabouts {
            figure: near_zero(
                self.geometry,
                whereabouts.figure.clone(),
                largest,
                self.unit,
            ),
            ..*whereabouts
        };
        let mut by_digit: BTreeMap<u8, Selected> = BTreeMap::new();
        for selected in self.select(&bounded) {
            let figure = selected.whereabouts.figure.clone();
            let all = &mut by_digit
                .entry(selected.digit)
                .or_insert(selected)
                .whereabouts
                .figure;
            *all = all.joined(&figure);
        }
        by_digit
            .iter()
            .map(|(&digit, selected)| Some((digit, self.next(selected)?)))
            .collect()
    }

    /// The parts of `whereabouts` that may get each region's digit. They overlap.
    fn select(&self, whereabouts: &Whereabouts) -> Vec<Selected> {
        let is_opening = whereabouts.is_opening;
        let mut open = vec![(self.regions.root(), whereabouts.figure.clone())];
        let mut selected = Vec::new();
        while let Some((node, figure)) = open.pop() {
            match self.regions.nodes[node] {
                _ if figure.is_empty() => {}
                Choice::Digit(digit) => selected.push(Selected {
                    node,
                    digit,
                    whereabouts: Whereabouts { figure, is_opening },
                }),
                Choice::Split {
                    border,
                    below,
                    above,
                } => {
                    let (normal, [up_to, down_to]) = self.sides[border];
                    open.push((below, figure.within(normal, up_to)));
                    open.push((above, figure.within(Point::ZERO - normal, down_to)));
                }
            }
        }
        selected
    }

    /// β(U − a) + H. `None` if a vertex is out of range, or floating point cannot place it closely enough.
    fn next(&self, selected: &Selected) -> Option<Whereabouts> {
        let geometry = self.geometry;
        if self.radius(&selected.whereabouts) > MOST_WIDENED * self.limit {
            return None;
        }
        let digit = *geometry.digits.get(usize::from(selected.digit))?;
        let nearest = |coordinate: Interval| {
            let units = coordinate / self.unit;
            let nearest = units.middle().round();
            ((units - nearest).magnitude() <= ROUNDING).then_some(nearest as i64)
        };
        let image = |&vertex: &Point| {
            let [u, v] = geometry.coordinates(geometry.base * (self.value(vertex) - digit));
            let y = if geometry.complex { nearest(v)? } else { 0 };
            Some(Point { x: nearest(u)?, y })
        };
        let Whereabouts { figure, is_opening } = &selected.whereabouts;
        let images = figure.vertices().iter().map(image).collect::<Option<_>>()?;
        let figure = Figure::around(images).plus(&self.increments);
        let is_opening = *is_opening && selected.digit == geometry.zero;
        Some(whereabouts(figure, is_opening))
    }

    /// A lower bound on |`offset` + `factor`·U|: how far it lies in the direction of its point nearest to 0.
    pub fn least_modulus(&self, whereabouts: &Whereabouts, offset: Ball, factor: Ball) -> f64 {
        let vertices = whereabouts.figure.vertices().iter();
        let points = Vec::from_iter(vertices.map(|&vertex| offset + factor * self.value(vertex)));
        let nearest_on_side = |(&from, &to): (&Ball, &Ball)| {
            let along = to - from;
            let part = -(from * along.conjugate()).re / (along * along.conjugate()).re;
            from + along * Ball::exact(if part > 0.0 { part.min(1.0) } else { 0.0 }, 0.0)
        };
        let sides = points.iter().zip(points.iter().cycle().skip(1));
        let Some(nearest) = sides
            .map(nearest_on_side)
            .min_by(|a, b| a.length().total_cmp(&b.length()))
        else {
            return f64::INFINITY;
        };
        let direction = Ball::exact(nearest.re, -nearest.im);
        let along = |&point: &Ball| ((point * direction).real() / direction.modulus()).low;
        points.iter().map(along).fold(f64::INFINITY, f64::min)
    }

    /// An upper bound on |U|.
    fn radius(&self, whereabouts: &Whereabouts) -> f64 {
        let vertices = whereabouts.figure.vertices().iter();
        let moduli = vertices.map(|&vertex| self.value(vertex).modulus().high);
        moduli.fold(0.0, f64::max)
    }

    fn value(&self, point: Point) -> Ball {
        let [u, v] = [point.x, point.y].map(|units| Ball::exact(units as f64 * self.unit, 0.0));
        u + v * self.geometry.tau
    }
}

fn whereabouts(figure: Figure, is_opening: bool) -> Whereabouts {
    let figure = match is_opening {
        true => figure.within(Point { x: -1, y: 0 }, 0),
        false => figure,
    };
    Whereabouts { figure, is_opening }
}

/// Encloses the numbers of the system's line or plane that are within `radius` of 0.
fn disc(geometry: &Geometry, radius: f64, unit: f64) -> Figure {
    let side = (Interval::exact(radius) * geometry.coordinate_per_modulus() / unit)
        .high
        .ceil() as i64;
    let height = if geometry.complex { side } else { 0 };
    let corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(|[x, y]| Point {
        x: x * side,
        y: y * height,
    });
    near_zero(geometry, Figure::around(corners.into()), radius, unit)
}

/// Encloses the points of `figure` that are within `radius` of 0.
fn near_zero(geometry: &Geometry, figure: Figure, radius: f64, unit: f64) -> Figure {
    let cut = |figure: Figure, [x, y]: [i64; 2]| {
        let reach = geometry.functional([x as f64, y as f64]).modulus() * radius / unit;
        figure.within(Point { x, y }, reach.high.ceil() as i128)
    };
    let normals = normals(DISC_NORMAL).into_iter();
    normals
        .filter(|normal| geometry.complex || normal[1] == 0)
        .fold(figure, cut)
}
