//! Wider alphabets: the points whose coordinates are all within a radius.
//!
//! A zero word with a dominant coefficient B, and the others of total weight M, gives an adder on
//! every box of radius at least ⌊B/2⌋ + M (Frougny, Pelantová and Svobodová). Each pass rounds each
//! coordinate to a multiple of B, which shrinks the radius by at least B − M.

use super::recipe::{CarryRule, Decision, Pass, Recipe, count_words};
use super::zero_word::ZeroWord;
use crate::parallel::limits::{MAX_PASSES, MAX_SYMBOLS};
use crate::parallel::point::{Point, combine, indices};

/// The boxes on a basis.
pub(super) struct Boxes {
    pub basis: Vec<Point>,
}

impl Boxes {
    /// The coordinates in the box, if they are few enough to be symbols.
    fn coordinates(&self, radius: i64) -> Option<Vec<Point>> {
        let side = usize::try_from(2 * radius + 1).ok()?;
        let count = count_words(side, self.basis.len(), MAX_SYMBOLS)?;
        let coordinate =
            |index: usize, k: usize| (index / side.pow(k as u32) % side) as i64 - radius;
        let point = |index| {
            (0..self.basis.len())
                .map(|k| coordinate(index, k))
                .collect()
        };
        Some((0..count).map(point).collect())
    }

    fn point(&self, coordinates: &[i64]) -> Point {
        let terms = self.basis.iter().zip(coordinates);
        terms.fold(vec![0; self.basis[0].len()], |sum, (member, &c)| {
            combine(&sum, c, member)
        })
    }

    /// The points of the box, if they are few enough to be symbols.
    pub fn points(&self, radius: i64) -> Option<Vec<Point>> {
        let all = self.coordinates(radius)?;
        Some(all.iter().map(|c| self.point(c)).collect())
    }

    /// The adder on `digits`, which are the box of this radius in some order.
    pub fn recipe(&self, word: &ZeroWord, radius: i64, digits: &[Point]) -> Option<Recipe> {
        let (half, weight) = (word.dominant / 2, word.weight());
        let mut current = 2 * radius;
        let mut passes = vec![Pass::Add {
            part: digits.to_vec(),
            sums: self.points(current)?,
        }];
        while current > radius {
            // The radius after a pass whose carries have coordinates of at most `limit`.
            let after = |limit: i64| (current - word.dominant * limit).max(half) + weight * limit;
            let limit = (1..=current).min_by_key(|&limit| after(limit).max(radius))?;
            let (sums, carries) = (self.coordinates(current)?, self.coordinates(limit)?);
            if after(limit) >= current || passes.len() == MAX_PASSES {
                return None;
            }
            current = after(limit).max(radius);
            let round = |c: &i64| (c.abs() + (word.dominant - 1) / 2) / word.dominant * c.signum();
            let index = indices(&carries);
            let carry = |sum: &Point| {
                sum.iter()
                    .map(|c| round(c).clamp(-limit, limit))
                    .collect::<Point>()
            };
            passes.push(Pass::Carry(CarryRule {
                window: vec![0],
                decision: Decision::Table(
                    sums.iter().map(|sum| index[&carry(sum)] as u8).collect(),
                ),
                effects: word.effects(&self.points(limit)?),
                output: if current == radius {
                    digits.to_vec()
                } else {
                    self.points(current)?
                },
            }));
        }
        Some(passes)
    }
}
