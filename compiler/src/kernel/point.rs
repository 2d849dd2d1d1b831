//! Integer points of the plane, and their convex hull, in exact arithmetic.

use std::cmp::Ordering;
use std::ops::{Add, Sub};

use crate::outward::Ball;

/// A point or a vector. They are ordered by x, and then by y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Point {
    pub x: i64,
    pub y: i64,
}

impl Point {
    pub const ZERO: Point = Point { x: 0, y: 0 };

    /// The centre of `ball`, in multiples of `unit`, which is a power of two.
    pub fn truncated(ball: Ball, unit: f64) -> Point {
        Point {
            x: (ball.re / unit) as i64,
            y: (ball.im / unit) as i64,
        }
    }

    /// An upper bound on the distance from 0.
    pub fn length(self) -> f64 {
        Ball::exact(self.x as f64, self.y as f64).modulus().high
    }

    pub fn dot(self, other: Point) -> i128 {
        self.x as i128 * other.x as i128 + self.y as i128 * other.y as i128
    }

    /// Positive if `other` is less than half a turn anticlockwise from this.
    pub fn cross(self, other: Point) -> i128 {
        self.x as i128 * other.y as i128 - self.y as i128 * other.x as i128
    }

    /// By the angle in (−π/2, 3π/2].
    pub fn cmp_angle(self, other: Point) -> Ordering {
        let is_leftward = |p: Point| p.x < 0 || (p.x == 0 && p.y < 0);
        match (is_leftward(self), is_leftward(other)) {
            (false, true) => Ordering::Less,
            (true, false) => Ordering::Greater,
            _ => 0.cmp(&self.cross(other)),
        }
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point {
            x: self.x + other.x,
            y: self.y + other.y,
        }
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point {
            x: self.x - other.x,
            y: self.y - other.y,
        }
    }
}

/// Anticlockwise from the least point, by Andrew's monotone chain.
pub(crate) fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable();
    let mut hull: Vec<Point> = Vec::new();
    for _chain in ["lower", "upper"] {
        let start = hull.len();
        for &point in &points {
            while let [.., a, b] = hull[start..]
                && (b - a).cross(point - a) <= 0
            {
                hull.pop();
            }
            hull.push(point);
        }
        // The end of each chain starts the other.
        hull.pop();
        points.reverse();
    }
    hull
}
