//! The convex hull of T, the set of all values 0.a₁a₂…, through its support function.
//!
//! T is the sum of the sets 𝒜·β^−k, so its hull is the Minkowski sum of their hulls. Each of those is
//! rounded to integer points. Their sum is then an exact polygon, whose edges are all their edges in
//! order of angle. Every point of T lies within a proved distance of that polygon, which covers the
//! rounding and the terms left out.
//!
//! Building it sorts at most [`MAX_POINTS`] edges, and a query is a binary search among them.

use crate::kernel::{Point, convex_hull};
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// The bits of a coordinate. A product of two fits an `i128`, and one fits an `f64` exactly.
const BITS: i32 = 50;
/// Truncating both coordinates of a point moves it by less than √2 units, and so by less than this.
const TRUNCATION: f64 = 2.0;
/// The terms stop once all that follow are this small a part of the whole.
const TAIL: f64 = 1e-12;
/// Or once they have this many points together.
const MAX_POINTS: usize = 100_000;

/// A convex polygon that holds T, to within an error.
#[derive(Clone, Debug)]
pub(crate) struct Hull {
    /// Anticlockwise, by their angle in (−π/2, 3π/2].
    edges: Vec<Point>,
    /// Where each edge starts, and where the last ends.
    vertices: Vec<Point>,
    /// The length that 1 stands for in a coordinate.
    unit: f64,
    /// T's hull and the polygon each lie within this distance of the other.
    error: f64,
    /// An upper bound on max |T|.
    pub radius: f64,
}

impl Hull {
    /// `bound` is at least A/(|β| − 1), and `inverse` is 1/β.
    pub fn new(inverse: Ball, digits: &[Ball], bound: f64) -> Hull {
        let unit = power_of_two(bits_above(bound) - BITS);
        // The least vertex of a sum of polygons is the sum of their least vertices.
        let (mut edges, mut vertex) = (Vec::new(), Point::ZERO);
        let (mut error, mut weight) = (Interval::exact(0.0), Ball::exact(1.0, 0.0));
        for _ in 0..MAX_POINTS / digits.len() {
            weight = weight * inverse;
            let mut largest_radius = 0f64;
            let points = digits.iter().map(|&digit| {
                let term = digit * weight;
                largest_radius = largest_radius.max(term.radius);
                Point::truncated(term, unit)
            });
            let polygon = convex_hull(points.collect());
            error = error + largest_radius + TRUNCATION * unit;
            vertex = vertex + polygon[0];
            let next = polygon.iter().cycle().skip(1);
            edges.extend(polygon.iter().zip(next).map(|(&from, &to)| to - from));
            if weight.length() < TAIL {
                break;
            }
        }
        let terms_left_out = weight.modulus() * bound;
        let error = (error + terms_left_out).high;

        edges.retain(|&edge| edge != Point::ZERO);
        edges.sort_by(|&a, &b| a.cmp_angle(b));
        let mut vertices = vec![vertex];
        for &edge in &edges {
            vertex = vertex + edge;
            vertices.push(vertex);
        }
        let farthest = vertices
            .iter()
            .map(|vertex| vertex.length())
            .fold(0.0, f64::max);
        let radius = (Interval::exact(farthest) * unit + error).high.min(bound);
        Hull {
            edges,
            vertices,
            unit,
            error,
            radius,
        }
    }

    /// An upper bound on Re(`direction`·t) over T.
    pub fn reach(&self, direction: Ball) -> f64 {
        if !direction.modulus().high.is_finite() {
            return f64::INFINITY;
        }
        // Re(direction·t) is the dot product of t with the conjugate, which is rounded to integers.
        let normal_unit = power_of_two(bits_above(direction.re.abs() + direction.im.abs()) - BITS);
        let normal = Point::truncated(direction.conjugate(), normal_unit);
        // The farthest vertex is where the edges turn past the perpendicular.
        let tangent = Point {
            x: -normal.y,
            y: normal.x,
        };
        let farthest = self
            .edges
            .partition_point(|edge| edge.cmp_angle(tangent).is_lt());
        let dot = normal.dot(self.vertices[farthest]) as f64;
        let of_polygon = Interval::exact(dot.next_up()) * self.unit * normal_unit;

        // The polygon lies within one error of T's hull. The second is to spare, for this sum's rounding.
        let polygon_radius = self.radius + 2.0 * self.error;
        let direction_error = Interval::exact(TRUNCATION * normal_unit) + direction.radius;
        (of_polygon + direction_error * polygon_radius + direction.modulus() * self.error).high
    }
}
