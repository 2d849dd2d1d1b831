//! Convex figures with integer vertices, for a proof whose regions are not cells of a grid.
//!
//! Sums and unions are exact, and a cut is rounded outward. So a figure that is built from
//! enclosures is an enclosure. No coordinate may exceed 2^[`FIGURE_BITS`], nor a normal's
//! 2^[`NORMAL_BITS`], and then no product overflows.

use super::point::{Point, convex_hull};

/// The bits of a vertex's coordinate.
pub(crate) const FIGURE_BITS: i32 = 42;
/// The bits of a normal's coordinate.
pub(crate) const NORMAL_BITS: i32 = 32;

// The largest number formed is in `crossing`: a difference of coordinates times one of dot products.
const _: () = assert!((FIGURE_BITS + 1) + (FIGURE_BITS + NORMAL_BITS + 2) < 127);

/// A convex polygon, a segment, a point or nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Figure {
    /// Anticlockwise from the least, with no three in a line.
    vertices: Vec<Point>,
}

impl Figure {
    /// The convex hull of `points`.
    pub fn around(mut points: Vec<Point>) -> Figure {
        if points.iter().all(|point| *point == points[0]) {
            points.truncate(1);
            return Figure { vertices: points };
        }
        let vertices = convex_hull(points);
        Figure { vertices }
    }

    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    pub fn is_empty(&self) -> bool {
        self.vertices.is_empty()
    }

    /// The convex hull of the union.
    pub fn joined(&self, other: &Figure) -> Figure {
        Figure::around([&self.vertices[..], &other.vertices].concat())
    }

    /// Every sum of a point of each. Its edges are those of both, in order of angle.
    pub fn plus(&self, other: &Figure) -> Figure {
        let (Some(&first), Some(&second)) = (self.vertices.first(), other.vertices.first()) else {
            return Figure::default();
        };
        let sides = self.sides().chain(other.sides());
        let mut edges = Vec::from_iter(sides.map(|[from, to]| to - from));
        edges.retain(|&edge| edge != Point::ZERO);
        edges.sort_by(|&a, &b| a.cmp_angle(b));
        let mut vertices = vec![first + second];
        for edge in edges {
            vertices.push(vertices[vertices.len() - 1] + edge);
        }
        Figure::around(vertices)
    }

    /// Encloses its points p with `normal`·p ≤ `bound`.
    pub fn within(&self, normal: Point, bound: i128) -> Figure {
        let is_inside = |point: &Point| normal.dot(*point) <= bound;
        let mut points = self.vertices.clone();
        points.retain(is_inside);
        if points.len() == self.vertices.len() {
            return self.clone();
        }
        for [from, to] in self.sides() {
            if is_inside(&from) != is_inside(&to) {
                points.extend(crossing(from, to, normal, bound));
            }
        }
        Figure::around(points)
    }

    fn sides(&self) -> impl Iterator<Item = [Point; 2]> {
        let next = self.vertices.iter().cycle().skip(1);
        self.vertices.iter().zip(next).map(|(&a, &b)| [a, b])
    }
}

/// The integer points around the one where a segment crosses the line `normal`·p = `bound`.
fn crossing(from: Point, to: Point, normal: Point, bound: i128) -> [Point; 4] {
    let (part, whole) = (bound - normal.dot(from), normal.dot(to - from));
    let between = |from: i64, to: i64| {
        let moved = i128::from(to - from) * part * whole.signum();
        let low = from + moved.div_euclid(whole.abs()) as i64;
        [low, low + i64::from(moved % whole != 0)]
    };
    let (xs, ys) = (between(from.x, to.x), between(from.y, to.y));
    [0, 1, 2, 3].map(|corner| Point {
        x: xs[corner % 2],
        y: ys[corner / 2],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn figure(points: &[[i64; 2]]) -> Figure {
        Figure::around(points.iter().map(|&[x, y]| Point { x, y }).collect())
    }

    fn shapes() -> [Figure; 5] {
        [
            figure(&[[3, -2]]),
            figure(&[[-7, 0], [2, 0], [9, 0]]),
            figure(&[[1, -5], [1, 6]]),
            figure(&[[-9, -4], [8, -7], [2, 11]]),
            figure(&[[-6, -6], [-6, 5], [7, 5], [7, -6], [0, 0], [10, 1]]),
        ]
    }

    #[test]
    fn a_sum_is_the_hull_of_the_sums_of_vertices() {
        for (a, b) in shapes().iter().flat_map(|a| shapes().map(|b| (a, b))) {
            let with_all = |&p: &Point| b.vertices.iter().map(move |&q| p + q);
            let sums = a.vertices.iter().flat_map(with_all).collect();
            assert_eq!(a.plus(&b), Figure::around(sums));
        }
    }

    #[test]
    fn a_cut_keeps_every_point_on_its_side_and_little_else() {
        /// The points tested are this many to a unit.
        const FINE: i64 = 3;
        let finer = |figure: &Figure| {
            let points = figure.vertices.iter().map(|p| [p.x * FINE, p.y * FINE]);
            self::figure(&Vec::from_iter(points))
        };
        let holds = |outer: &Figure, [x, y]: [i64; 2]| outer.joined(&figure(&[[x, y]])) == *outer;
        for shape in shapes() {
            for ([x, y], bound) in [([2, 3], 4), ([-3, 1], -5), ([1, 0], 1), ([0, -2], -40)] {
                let normal = Point { x, y };
                let cut = shape.within(normal, bound.into());
                let slack = i128::from(bound + x.abs() + y.abs());
                assert!(cut.vertices.iter().all(|&p| normal.dot(p) <= slack));
                let (whole, cut) = (finer(&shape), finer(&cut));
                for point in (-33..=33).flat_map(|u| (-33..=33).map(move |v| [u, v])) {
                    if x * point[0] + y * point[1] <= bound * FINE && holds(&whole, point) {
                        assert!(holds(&cut, point), "{shape:?} loses {point:?}");
                    }
                }
            }
        }
    }
}
