//! The convex hull of T, the set of all values 0.a₁a₂…, through its support function.
//!
//! The hull is the Minkowski sum of the hulls of 𝒜·β^−k. Those are rounded to integer points, so
//! the sum is an exact polygon, found by sorting edges. T lies within `slack` of it.

use std::cmp::Ordering;

use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// The bits of a coordinate. A product of two fits an `i128`, and one fits an `f64`.
const BITS: i32 = 50;
/// The terms stop once all that follow are this small a part of the whole.
const TAIL: f64 = 1e-12;
/// Or once they have this many points together.
const MAX_POINTS: usize = 100_000;

type Point = (i64, i64);

/// A convex polygon that holds T, to within a slack.
#[derive(Clone, Debug)]
pub(crate) struct Hull {
    /// Anticlockwise, by their angle in (−π/2, 3π/2].
    edges: Vec<Point>,
    /// Where each edge starts, and where the last ends.
    vertices: Vec<Point>,
    unit: f64,
    slack: f64,
    /// An upper bound on max |T|.
    pub radius: f64,
}

impl Hull {
    /// `bound` is at least A/(|β| − 1), and `inverse` is 1/β.
    pub fn new(inverse: Ball, digits: &[Ball], bound: f64) -> Hull {
        let unit = power_of_two(bits_above(bound) - BITS);
        let (mut edges, mut start) = (Vec::new(), (0, 0));
        let (mut slack, mut weight) = (Interval::exact(0.0), Ball::exact(1.0, 0.0));
        for _ in 0..MAX_POINTS / digits.len() {
            weight = weight * inverse;
            let mut error = 0f64;
            let points = digits.iter().map(|&digit| {
                let term = digit * weight;
                error = error.max(term.radius);
                ((term.re / unit) as i64, (term.im / unit) as i64)
            });
            let polygon = convex_hull(points.collect());
            slack = slack + error + 2.0 * unit;
            start = (start.0 + polygon[0].0, start.1 + polygon[0].1);
            let next = polygon.iter().cycle().skip(1);
            edges.extend(
                polygon
                    .iter()
                    .zip(next)
                    .map(|(a, b)| (b.0 - a.0, b.1 - a.1)),
            );
            if weight.length() < TAIL {
                break;
            }
        }
        let slack = (slack + weight.modulus() * bound).high;
        edges.retain(|&edge| edge != (0, 0));
        edges.sort_by(|&a, &b| by_angle(a, b));
        let mut vertices = vec![start];
        let mut radius = length(start);
        for edge in &edges {
            start = (start.0 + edge.0, start.1 + edge.1);
            radius = radius.max(length(start));
            vertices.push(start);
        }
        let radius = (Interval::exact(radius) * unit + slack).high.min(bound);
        Hull {
            edges,
            vertices,
            unit,
            slack,
            radius,
        }
    }

    /// An upper bound on Re(`direction`·t) over T.
    pub fn reach(&self, direction: Ball) -> f64 {
        if !direction.modulus().high.is_finite() {
            return f64::INFINITY;
        }
        let step = power_of_two(bits_above(direction.re.abs() + direction.im.abs()) - BITS);
        let (x, y) = ((direction.re / step) as i64, (-direction.im / step) as i64);
        let turned = self
            .edges
            .partition_point(|&edge| by_angle(edge, (-y, x)).is_lt());
        let vertex = self.vertices[turned];
        let dot = (x as i128 * vertex.0 as i128 + y as i128 * vertex.1 as i128) as f64;
        let polygon = Interval::exact(dot.next_up()) * self.unit * step;
        let rounding =
            (Interval::exact(2.0 * step) + direction.radius) * (self.radius + 2.0 * self.slack);
        (polygon + rounding + direction.modulus() * self.slack).high
    }
}

fn length(point: Point) -> f64 {
    Ball::exact(point.0 as f64, point.1 as f64).modulus().high
}

fn cross(a: Point, b: Point) -> i128 {
    a.0 as i128 * b.1 as i128 - a.1 as i128 * b.0 as i128
}

fn by_angle(a: Point, b: Point) -> Ordering {
    let is_leftward = |p: Point| p.0 < 0 || (p.0 == 0 && p.1 < 0);
    match (is_leftward(a), is_leftward(b)) {
        (false, true) => Ordering::Less,
        (true, false) => Ordering::Greater,
        _ => 0.cmp(&cross(a, b)),
    }
}

/// Anticlockwise from the least point, by Andrew's monotone chain.
fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable();
    let mut hull: Vec<Point> = Vec::new();
    for _ in 0..2 {
        let floor = hull.len();
        for &point in &points {
            while let [.., a, b] = hull[floor..]
                && cross((b.0 - a.0, b.1 - a.1), (point.0 - a.0, point.1 - a.1)) <= 0
            {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}
