//! Vectors of integer coordinates, which stand for digits, sums of digits and carries.
//!
//! A coordinate that comes from a basis or a linear map is below 2^`COORDINATE_BITS`, and the
//! searches add only a few of them, so plain `i64` arithmetic does not overflow.

use std::collections::BTreeMap;

/// Coordinates in an [`IntegerBasis`](super::basis::IntegerBasis).
pub(crate) type Point = Vec<i64>;

/// a + `factor`·b.
pub(crate) fn combine(a: &[i64], factor: i64, b: &[i64]) -> Point {
    a.iter().zip(b).map(|(a, b)| a + factor * b).collect()
}

pub(crate) fn scaled(point: &[i64], factor: i64) -> Point {
    point.iter().map(|c| c * factor).collect()
}

pub(crate) fn negated(points: &[Point]) -> Vec<Point> {
    points.iter().map(|point| scaled(point, -1)).collect()
}

pub(crate) fn is_zero(point: &[i64]) -> bool {
    point.iter().all(|&c| c == 0)
}

/// Sorted, and without repeats.
pub(crate) fn distinct(mut points: Vec<Point>) -> Vec<Point> {
    points.sort();
    points.dedup();
    points
}

/// Every a + b, sorted and without repeats.
pub(crate) fn sums(a: &[Point], b: &[Point]) -> Vec<Point> {
    let (a, b) = (distinct(a.to_vec()), distinct(b.to_vec()));
    let rows = a.iter().map(|a| b.iter().map(move |b| combine(a, 1, b)));
    distinct(rows.flatten().collect())
}

/// The index of each point in a list.
pub(crate) fn indices(points: &[Point]) -> BTreeMap<&Point, usize> {
    points.iter().zip(0..).collect()
}
