//! The kernel against a test of each point in turn.
//!
//! Bounds and moves are whole numbers of [`PARTS`] of a cell. So the oracle is exact, many points lie
//! exactly on a side, and a point outside a side is further from it than the kernel's rounding.

use super::*;
use crate::outward::Interval;

const PARTS: i64 = 1 << 12;
/// Every polygon of these tests lies within this many cells of the origin.
const REACH: i64 = 12;

type Point = [i64; 2];

/// A linear congruential generator.
struct Random(u64);

impl Random {
    fn between(&mut self, least: i64, greatest: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1);
        least + (self.0 >> 33) as i64 % (greatest + 1 - least)
    }

    /// A point within `cells` of the origin, in parts. Half of its coordinates are whole cells.
    fn point(&mut self, cells: i64) -> Point {
        [(); 2].map(|()| match self.between(0, 1) {
            0 => self.between(-cells, cells) * PARTS,
            _ => self.between(-cells * PARTS, cells * PARTS),
        })
    }
}

/// The least polygon with the kernel's normals around a few points, in parts.
struct Shape(Vec<(Point, i64)>);

impl Shape {
    fn around(points: &[Point]) -> Shape {
        let reach = |[p, q]: Point| points.iter().map(|[x, y]| p * x + q * y).max().unwrap();
        Shape(normals(3).into_iter().map(|n| (n, reach(n))).collect())
    }

    fn polygon(&self) -> Polygon {
        let half_planes = self.0.iter().map(|&(normal, bound)| HalfPlane {
            normal,
            bound: bound as f64 / PARTS as f64,
        });
        Polygon::new(&half_planes.collect::<Vec<_>>()).unwrap()
    }

    fn integer_points(&self) -> Vec<Point> {
        let is_inside = |[x, y]: &Point| {
            let mut sides = self.0.iter();
            sides.all(|([p, q], bound)| (p * x + q * y) * PARTS <= *bound)
        };
        board().filter(is_inside).collect()
    }
}

fn board() -> impl Iterator<Item = Point> {
    (-REACH..=REACH).flat_map(|y| (-REACH..=REACH).map(move |x| [x, y]))
}

fn set_of(is_member: impl Fn(Point) -> bool) -> CellSet {
    CellSet::new([-REACH; 2], 2 * REACH as usize + 1, board().map(is_member)).unwrap()
}

/// Each of `points`, moved by each of `offsets`.
fn sums(points: &[Point], offsets: &[Point]) -> Vec<Point> {
    let moved = |&[x, y]: &Point| offsets.iter().map(move |[dx, dy]| [x + dx, y + dy]);
    points.iter().flat_map(moved).collect()
}

fn corners([left, bottom]: Point, [right, top]: Point) -> [Point; 4] {
    [[left, bottom], [left, top], [right, bottom], [right, top]]
}

fn intervals(low: Point, high: Point) -> [Interval; 2] {
    [0, 1].map(|k| Interval::new(low[k] as f64 / PARTS as f64, high[k] as f64 / PARTS as f64))
}

/// `holds` must accept the set of the points `enough`, and refuse any that lacks one of `needed`.
fn assert_between(needed: &[Point], enough: &[Point], mut holds: impl FnMut(&CellSet) -> bool) {
    assert!(holds(&set_of(|cell| enough.contains(&cell))));
    for &missing in needed {
        assert!(!holds(&set_of(|cell| cell != missing)), "{missing:?}");
    }
}

#[test]
fn a_set_holds_a_polygon_just_if_it_has_each_integer_point() {
    let (mut random, mut tested) = (Random(1), 0);
    for _ in 0..100 {
        let shape = Shape::around(&[(); 3].map(|()| random.point(4)));
        let (points, polygon) = (shape.integer_points(), shape.polygon());
        assert_between(&points, &points, |set| set.holds(&polygon));
        let listed = |row: &super::polygon::Row| row.columns().map(|x| [x, row.y]).collect();
        let rows: Vec<Vec<Point>> = polygon.rows().iter().map(listed).collect();
        assert_eq!(rows.concat(), points);
        tested += points.len();
    }
    assert!(tested > 500, "{tested}");
}

#[test]
fn a_moved_polygon_needs_the_points_of_every_move() {
    let mut random = Random(2);
    for _ in 0..30 {
        let vertices = [(); 3].map(|()| random.point(4));
        let polygon = Shape::around(&vertices).polygon();
        let mut moving = MovingPolygon::new(polygon.clone());
        for spread in [0, 0, 0, 0, 1, PARTS] {
            let low = random.point(4);
            let high = low.map(|part| part + spread);
            let swept = sums(&vertices, &corners(low, high));
            let needed = Shape::around(&swept).integer_points();
            let moved = polygon.clone().moved(intervals(low, high)).unwrap();
            assert_between(&needed, &needed, |set| set.holds(&moved));

            let blurred = sums(&swept, &[[0, -PARTS >> 7], [0, PARTS >> 7]]);
            let enough = Shape::around(&blurred).integer_points();
            assert_between(&needed, &enough, |set| {
                set.holds_moved(&mut moving, intervals(low, high)).unwrap()
            });
        }
    }
}

/// The move ends in the first phase of row 1, and starts a little below it.
#[test]
fn a_move_just_below_a_phase_is_covered() {
    let tiny = 0.5f64.powi(25);
    let half_planes = [
        ([1, 0], 0.0),
        ([-1, 0], 0.0),
        ([0, 1], 0.5),
        ([0, -1], -10.0 * tiny),
    ];
    let half_planes = half_planes.map(|(normal, bound)| HalfPlane { normal, bound });
    let mut moving = MovingPolygon::new(Polygon::new(&half_planes).unwrap());
    let offset = [Interval::exact(0.0), Interval::new(1.0 - 20.0 * tiny, 1.0)];
    assert_between(&[[0, 1]], &[[0, 1]], |set| {
        set.holds_moved(&mut moving, offset).unwrap()
    });
}

#[test]
fn the_cells_met_include_the_cell_of_every_point() {
    let mut random = Random(3);
    for _ in 0..100 {
        let vertices = [(); 3].map(|()| random.point(4));
        let met = Shape::around(&vertices).polygon().cells_met().unwrap();
        let cells = vertices.map(|vertex| vertex.map(|part| part.div_euclid(PARTS)));
        let touched = sums(&vertices, &corners([-PARTS; 2], [0; 2]));
        let touched = Shape::around(&touched).integer_points();
        assert_between(&cells, &touched, |set| set.holds(&met));
    }
}

#[test]
fn a_point_beyond_the_rectangle_is_missing_unless_its_column_is_excused() {
    let full = set_of(|_| true);
    let at = |point: Point| Shape::around(&[point.map(|cell| cell * PARTS)]).polygon();
    for [x, y] in [[1, 0], [-1, 0], [0, 1], [0, -1]] {
        assert!(full.holds(&at([x * REACH, y * REACH])));
        assert!(!full.holds(&at([x * (REACH + 1), y * (REACH + 1)])));
    }
    let excused = set_of(|_| false).with_all_outside(-1..=2);
    let held = [-2, -1, 2, 3, 2 * REACH].map(|x| excused.holds(&at([x, 0])));
    assert_eq!(held, [true, false, false, true, true]);
}

#[test]
fn what_cannot_be_held_is_out_of_range() {
    let square = [[1, 0], [-1, 0], [0, 1], [0, -1]].map(|normal| HalfPlane { normal, bound: 1.0 });
    let with =
        |normal, bound| Polygon::new(&[&square[..], &[HalfPlane { normal, bound }]].concat());
    assert!(with([16, -16], 1e9).is_ok());
    for bound in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 2e9, -2e9] {
        assert_eq!(with([1, 1], bound).err(), Some(OutOfRange), "{bound}");
        let offset = [Interval::exact(0.0), Interval::exact(bound)];
        let mut moving = MovingPolygon::new(Polygon::new(&square).unwrap());
        assert_eq!(
            set_of(|_| true).holds_moved(&mut moving, offset),
            Err(OutOfRange)
        );
    }
    assert!(with([17, 1], 1.0).is_err() && with([1, i64::MIN], 1.0).is_err());
    let tall = square.map(|side| HalfPlane { bound: 1e6, ..side });
    assert!(Polygon::new(&tall).is_err(), "too many rows");
    assert!(Polygon::new(&square[..3]).is_err(), "unbounded");
    let far = [Interval::exact(1e9); 2];
    assert!(with([16, 16], 1.0).unwrap().moved(far).is_err());

    let set = |corner, columns, cells| CellSet::new(corner, columns, (0..cells).map(|_| true));
    assert!(set([0, 0], 2, 6).is_ok());
    assert!(set([0, 0], 4, 6).is_err() && set([0, 0], 0, 6).is_err() && set([0, 0], 1, 0).is_err());
    assert!(set([i64::MIN, 0], 2, 6).is_err());
}

/// The test profile checks for overflow.
#[test]
fn the_largest_numbers_do_not_overflow() {
    let far = 1.07e9;
    for sign in [1.0, -1.0] {
        for steep in normals(16).into_iter().filter(|[p, q]| p * q != 0) {
            let sides = [
                ([1, 0], far),
                ([-1, 0], far),
                ([0, 1], sign * far),
                ([0, -1], -sign * far),
                ([steep[0].signum(), 16], -far),
                (steep, -far),
            ];
            let sides = sides.map(|(normal, bound)| HalfPlane { normal, bound });
            assert_eq!(Polygon::new(&sides).unwrap().rows().len(), 1);
        }
    }
}
