//! The OL witnesses that the two theorems of Frougny, Pavelka, Pelantová and Svobodová give in closed
//! form, for consecutive integer digits: an interval in a real base, and a parallelogram in a complex
//! one.
//!
//! Each formula is evaluated in intervals. Its margin ε is positive just if the theorem applies.

use super::witness::{Shape, Witness};
use crate::geometry::Geometry;
use crate::outward::{Ball, Interval};

/// The reals between two ends, each of which is enclosed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// The lower end.
    pub left: Interval,
    /// The upper end.
    pub right: Interval,
}

/// The points ℓ + v/β, for real ℓ and v within two enclosed bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parallelogram {
    /// The largest |ℓ|.
    pub largest_l: Interval,
    /// The largest |v|.
    pub largest_v: Interval,
}

/// The witness for the digits `first`..=`last`, if a theorem covers them.
pub(super) fn witness(geometry: &Geometry, [first, last]: [i64; 2]) -> Option<Witness> {
    let (first, last) = (first as f64, last as f64);
    let witness = match geometry.complex {
        true => in_the_plane(geometry, last.min(-first)),
        false => on_the_line(geometry, first, last),
    };
    (witness.margin > 0.0).then_some(witness)
}

/// Neighbouring copies of I overlap by 2ε, so I is 1 + 2ε long. The outer ones pass βI by 2ε, so
/// |β|·(1 + 2ε) + 4ε = `last` − `first` + 1 + 2ε, which gives the overlap.
fn on_the_line(geometry: &Geometry, first: f64, last: f64) -> Witness {
    let (base, one) = (geometry.base.real(), Interval::exact(1.0));
    let overlap = (one + (last - first) - geometry.modulus) / (geometry.modulus + 1.0);
    let [left, right] = match base.low > 0.0 {
        true => [overlap + first, -overlap + last].map(|end| end / (base - 1.0)),
        false => [-one - last, one - first].map(|end| end / (one - base)),
    };
    Witness {
        margin: (overlap * 0.5).low,
        shape: Shape::Interval(Segment { left, right }),
    }
}

/// For the digits −M..=M, where M is `largest`.
///
/// With s = β + β̄ and n = ββ̄, multiplying by β takes (ℓ, v) to (sℓ + v, −nℓ). For bounds x and y
/// on ℓ and v, which a step of ε moves by up to εf and εg, it is enough that x = 1/2 + εf,
/// y = nx + 2εg and |s|x + y + 2εf = M + x. The margin solves those three.
fn in_the_plane(geometry: &Geometry, largest: f64) -> Witness {
    let [f, g] = geometry.base_forms().map(Ball::modulus);
    let norm = geometry.modulus.pow(2);
    let growth = norm + (geometry.base.real() * 2.0).magnitude() - 1.0;
    let margin = (growth * -0.5 + largest) / (growth * f + (f + g) * 2.0);
    let largest_l = margin * f + 0.5;
    let largest_v = norm * largest_l + margin * g * 2.0;
    Witness {
        margin: margin.low,
        shape: Shape::Parallelogram(Parallelogram {
            largest_l,
            largest_v,
        }),
    }
}

impl Segment {
    /// Whether all of `point` is proved to lie inside.
    pub(super) fn contains(&self, point: Ball) -> bool {
        self.left.high <= point.real().low && point.real().high <= self.right.low
    }
}

impl Parallelogram {
    /// Whether all of `point` is proved to lie inside.
    pub(super) fn contains(&self, geometry: &Geometry, point: Ball) -> bool {
        let [l, v] = geometry
            .base_forms()
            .map(|form| (form * point).real().magnitude());
        l <= self.largest_l.low && v <= self.largest_v.low
    }

    /// In order round the edge.
    pub(super) fn corners(&self, geometry: &Geometry) -> [Ball; 4] {
        let (l, v) = (
            Ball::from(self.largest_l),
            Ball::from(self.largest_v) * geometry.inverse,
        );
        [l + v, v - l, -l - v, l - v]
    }
}
