//! Convex polygons with small integer normals and bounds in fixed point.
//!
//! Every bound is below [`MAX_LENGTH`] and every normal's coordinate is at most [`MAX_NORMAL`].
//! The constructors keep this so, and it is why no product here can overflow.
//!
//! Macros run unoptimised: the inner loops keep to slices, casts and `while`.

use std::ops::RangeInclusive;

use crate::outward::Interval;

/// The fraction bits of a length in fixed point.
pub(super) const FRACTION_BITS: u32 = 24;
/// The side of a cell, in fixed point.
pub(super) const ONE: i64 = 1 << FRACTION_BITS;
/// The most cells from the origin that anything may lie.
pub(super) const MAX_CELLS: i64 = 1 << 30;
/// The same in fixed point: 2^54.
const MAX_LENGTH: i64 = MAX_CELLS * ONE;
/// The largest coordinate of a normal.
const MAX_NORMAL: i64 = 16;
/// The most rows that a polygon may span, which bounds the time and memory of a test.
const MAX_ROWS: i64 = 1 << 16;

// The largest number formed is in `Polygon::row`: a normal's coordinate times an end of a row,
// where that end is at most a bound plus a normal's coordinate times a height.
const _: () = assert!(
    MAX_LENGTH
        .checked_mul(MAX_NORMAL * (1 + MAX_NORMAL))
        .is_some()
);

/// The input is beyond what the kernel can hold. Nothing is proved, and nothing is refuted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutOfRange;

/// The points p with `normal`·p ≤ `bound`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HalfPlane {
    pub normal: [i64; 2],
    pub bound: f64,
}

/// The integer vectors, one for each direction, whose coordinates are at most `steepest` in size.
/// The more normals a polygon has, the closer it fits a convex set.
pub(crate) fn normals(steepest: i64) -> Vec<[i64; 2]> {
    let range = || -steepest..=steepest;
    let all = range().flat_map(|x| range().map(move |y| [x, y]));
    let is_shortest = |&[x, y]: &[i64; 2]| {
        [x, y] != [0, 0] && (2..=steepest).all(|factor| x % factor != 0 || y % factor != 0)
    };
    all.filter(is_shortest).collect()
}

/// A number in fixed point that exceeds `value`.
fn above(value: f64) -> Result<i64, OutOfRange> {
    // Scaling by a power of 2 is exact, and the cast moves the value by less than 1.
    match value.abs() < (MAX_CELLS - 1) as f64 {
        true => Ok((value * ONE as f64) as i64 + 1),
        false => Err(OutOfRange),
    }
}

/// The lengths from `low` to `high`, in fixed point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lengths {
    pub low: i64,
    pub high: i64,
}

impl Lengths {
    pub const ZERO: Lengths = Lengths { low: 0, high: 0 };

    /// An enclosure of `interval`.
    pub fn around(interval: Interval) -> Result<Lengths, OutOfRange> {
        Ok(Lengths {
            low: -above(-interval.low)?,
            high: above(interval.high)?,
        })
    }
}

/// The points (x, y) with p·x + q·y ≤ `bound`, which is in fixed point.
#[derive(Clone, Copy, Debug)]
struct Side {
    p: i64,
    q: i64,
    bound: i64,
}

/// A polygon's points at the integer height `y`. There are none if `x.low` exceeds `x.high`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub y: i64,
    pub(super) x: Lengths,
}

impl Row {
    /// The x of its integer points.
    pub fn columns(&self) -> RangeInclusive<i64> {
        (self.x.low + ONE - 1) >> FRACTION_BITS..=self.x.high >> FRACTION_BITS
    }
}

/// The points that lie in all of some half-planes.
#[derive(Clone, Debug)]
pub(crate) struct Polygon {
    sides: Vec<Side>,
    /// The least and greatest x, and y, that the sides along the axes allow.
    frame: [Lengths; 2],
}

impl Polygon {
    /// The normals must include (±1, 0) and (0, ±1), so that the polygon is plainly bounded.
    pub fn new(half_planes: &[HalfPlane]) -> Result<Polygon, OutOfRange> {
        let (mut sides, mut k) = (Vec::with_capacity(half_planes.len()), 0);
        while k < half_planes.len() {
            let ([p, q], bound) = (half_planes[k].normal, above(half_planes[k].bound)?);
            let steepest = MAX_NORMAL as u64;
            if p.unsigned_abs() > steepest || q.unsigned_abs() > steepest || (p == 0 && q == 0) {
                return Err(OutOfRange);
            }
            sides.push(Side { p, q, bound });
            k += 1;
        }
        Polygon::of_sides(sides)
    }

    fn of_sides(sides: Vec<Side>) -> Result<Polygon, OutOfRange> {
        let unbounded = Lengths {
            low: -MAX_LENGTH,
            high: MAX_LENGTH,
        };
        let (mut x, mut y) = (unbounded, unbounded);
        let (all, mut k) = (sides.as_slice(), 0);
        while k < all.len() {
            let Side { p, q, bound } = all[k];
            if bound <= -MAX_LENGTH || bound >= MAX_LENGTH {
                return Err(OutOfRange);
            }
            match (p, q) {
                (-1, 0) => x.low = x.low.max(-bound),
                (1, 0) => x.high = x.high.min(bound),
                (0, -1) => y.low = y.low.max(-bound),
                (0, 1) => y.high = y.high.min(bound),
                _ => {}
            }
            k += 1;
        }
        let is_bounded = x.low.min(y.low) > -MAX_LENGTH && x.high.max(y.high) < MAX_LENGTH;
        if !is_bounded || y.high - y.low > MAX_ROWS * ONE {
            return Err(OutOfRange);
        }
        let frame = [x, y];
        Ok(Polygon { sides, frame })
    }

    /// A polygon that holds this one wherever it is moved by an x and a y from `offset`.
    pub fn moved(self, offset: [Interval; 2]) -> Result<Polygon, OutOfRange> {
        self.swept(Lengths::around(offset[0])?, Lengths::around(offset[1])?)
    }

    /// A polygon whose integer points include the name of each cell that this one meets, where the
    /// cell (i, j) is the square from (i, j) to (i + 1, j + 1).
    pub fn cells_met(self) -> Result<Polygon, OutOfRange> {
        let back_to_corner = Lengths { low: -ONE, high: 0 };
        self.swept(back_to_corner, back_to_corner)
    }

    /// Moves each side outward by the most that a point of the rectangle `x` × `y` reaches toward it.
    pub(super) fn swept(mut self, x: Lengths, y: Lengths) -> Result<Polygon, OutOfRange> {
        let (sides, mut k) = (self.sides.as_mut_slice(), 0);
        while k < sides.len() {
            let side = &mut sides[k];
            side.bound += side.p * if side.p > 0 { x.high } else { x.low };
            side.bound += side.q * if side.q > 0 { y.high } else { y.low };
            k += 1;
        }
        Polygon::of_sides(self.sides)
    }

    /// Its points at each integer height, from the lowest up.
    pub fn rows(&self) -> Vec<Row> {
        let Lengths { low, high } = self.frame[1];
        let heights = (low + ONE - 1) >> FRACTION_BITS..=high >> FRACTION_BITS;
        heights.map(|y| self.row(y)).collect()
    }

    /// The ends are exact for every x in fixed point, since p·x ≤ room just if x ≤ ⌊room/p⌋.
    fn row(&self, y: i64) -> Row {
        let (sides, height, mut x, mut k) = (self.sides.as_slice(), y * ONE, self.frame[0], 0);
        while k < sides.len() {
            let Side { p, q, bound } = sides[k];
            let room = bound - q * height;
            if p > 0 && x.high * p > room {
                x.high = room.div_euclid(p);
            } else if p < 0 && x.low * p > room {
                x.low = -room.div_euclid(-p);
            }
            k += 1;
        }
        Row { y, x }
    }
}
