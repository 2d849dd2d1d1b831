//! The top bits of a word in the coordinates u + vτ, and a bound on how far they are from its number.

use numsys_algebra::IBig;
use numsys_plan::Sign;
use numsys_plan::hardware::{Estimate, Format, Map};

use super::scale::{Contents, Scale, shifted};
use crate::geometry::Geometry;
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// The top bits of a word, and what they say of the ideal unit's number.
#[derive(Clone)]
pub(super) struct Reading {
    pub estimate: Estimate,
    /// The number that 1 stands for. It doubles with each 1 added to `grain`.
    pub unit: Ball,
    pub grain: i32,
    /// An upper bound on the modulus of the ideal number, and on that of the estimate.
    pub largest: f64,
    /// How far they may be apart.
    pub error: f64,
    /// The part of that error which more bits would not lower.
    pub noise: f64,
}

/// The coordinates that an estimate reads. The number is about `unit` times `matrix` of them.
struct Frame {
    unit: Ball,
    /// For each of u and v, the weight of each coordinate.
    matrix: Vec<Vec<f64>>,
}

impl Scale<'_> {
    /// The first coordinate, and in the plane the one that is least parallel to it. This
    /// only searches, and gives the same unit at every degree.
    fn frame(&self) -> Frame {
        let (geometry, forms) = (self.words.geometry, &self.forms);
        let mut matrix = vec![vec![0.0; forms.len()]; 1 + usize::from(geometry.complex)];
        matrix[0][0] = 1.0;
        if !geometry.complex {
            return Frame {
                unit: Ball::exact(1.0 / forms[0].re, 0.0),
                matrix,
            };
        }
        let determinant = |other: usize| (forms[0].conjugate() * forms[other]).im;
        let slant = |other: usize| determinant(other).abs() / forms[other].length();
        let second = (1..forms.len())
            .max_by(|&a, &b| slant(a).total_cmp(&slant(b)))
            .unwrap_or(0);
        // Each of these numbers has 1 as one of the two coordinates, and 0 as the other.
        let dual = |form: Ball, scale: f64| Ball::exact(form.im / scale, form.re / scale);
        let (unit, other) = (
            dual(forms[second], determinant(second)),
            dual(forms[0], -determinant(second)),
        );
        for (row, weight) in matrix
            .iter_mut()
            .zip(geometry.coordinates(other * inverse(unit)))
        {
            row[second] = weight.middle();
        }
        Frame { unit, matrix }
    }

    /// The grain at which 1 in an estimate stands for somewhat less than `size`.
    pub fn grain_below(&self, size: f64) -> i32 {
        bits_above(size * self.multiple().low / self.frame().unit.length()) - 1
    }

    /// The estimate of a word with these `contents`. Its format also holds numbers up to `room`.
    pub fn reading(&self, contents: &Contents, grain: i32, room: f64) -> Reading {
        let (geometry, Frame { unit, matrix }) = (self.words.geometry, self.frame());
        let per_unit = inverse(unit) * Ball::from(self.multiple() * power_of_two(-grain));
        let reach = Interval::exact(contents.largest) + contents.error;
        let weight_bits = bits_above((per_unit.modulus() * reach).high).max(0) + 1;
        let noise = self.noise(contents);

        let (mut map, mut offset) = (Map { rows: Vec::new() }, Vec::new());
        let (mut noises, mut errors) = ([0.0; 2], [0.0; 2]);
        for (axis, weights) in matrix.iter().enumerate() {
            let weights = Vec::from_iter(
                weights
                    .iter()
                    .map(|weight| (weight * power_of_two(weight_bits)).round()),
            );
            let integers = Vec::from_iter(weights.iter().map(|&weight| IBig::from(weight as i64)));
            let rows = shifted(
                Map::of_matrix(&[integers], 0),
                -weight_bits - self.exponent - grain - 1,
            )
            .rows
            .remove(0);

            // With no rounding, twice the rows' sum is Re(form·x) and noise.
            let (mut form, mut its_noise) = (Ball::exact(0.0, 0.0), Interval::exact(0.0));
            for ((weight, &of_coordinate), &noise) in weights.iter().zip(&self.forms).zip(&noise) {
                let weight = weight * power_of_two(-weight_bits - grain);
                form = form + of_coordinate * Ball::from(self.multiple() * weight);
                its_noise = its_noise + noise * weight.abs();
            }
            let wanted = match geometry.complex {
                true => geometry.functional([0, 1].map(|k| f64::from(k == axis))) * per_unit,
                false => per_unit,
            };
            let rounding =
                Rounding::of(rows.iter().filter(|row| row.shift < 0).map(|row| row.sign));
            // In halves of t, the rounding lies within `rows` of `excess`, and the estimate adds 2·offset + 1.
            let half = rounding.excess.div_euclid(2);
            let of_rounding = (rounding.rows + (2 * half + 1 - rounding.excess)) as f64;
            noises[axis] = its_noise.high;
            errors[axis] = (its_noise + (form - wanted).modulus() * reach + of_rounding).high;
            map.rows.push(rows);
            offset.push(IBig::from(half));
        }
        let unit = inverse(per_unit);
        let in_all =
            |parts| (unit.modulus() * farthest_corner(geometry, parts) + contents.error).high;
        let error = in_all(errors);
        let largest = (Interval::exact(contents.largest) + error).high;
        let widest = (Interval::exact(largest) + room)
            * per_unit.modulus()
            * geometry.coordinate_per_modulus();
        let format = Format {
            bits: vec![bits_above(widest.high).max(2) as usize; matrix.len()],
        };
        Reading {
            estimate: Estimate {
                map,
                offset,
                format,
            },
            unit,
            grain,
            largest,
            error,
            noise: in_all(noises),
        }
    }
}

/// What some rows lose when each is rounded down: within half of `rows` of half of `excess`.
pub(super) struct Rounding {
    pub rows: i64,
    /// The rows that are added, less those that are subtracted.
    pub excess: i64,
}

impl Rounding {
    pub fn of(signs: impl Iterator<Item = Sign>) -> Rounding {
        let (rows, excess) = signs.fold((0, 0), |(rows, excess), sign| {
            (rows + 1, excess + sign.times(1))
        });
        Rounding { rows, excess }
    }
}

pub(super) fn inverse(number: Ball) -> Ball {
    number.conjugate() * Ball::from(Interval::exact(1.0) / number.modulus().pow(2))
}

/// An upper bound on |u + vτ|, for these bounds on |u| and |v|.
pub(super) fn farthest_corner(geometry: &Geometry, [u, v]: [f64; 2]) -> f64 {
    let v = if geometry.complex { v } else { 0.0 };
    let corner = |v: f64| {
        (Ball::exact(u, 0.0) + geometry.tau * Ball::exact(v, 0.0))
            .modulus()
            .high
    };
    corner(v).max(corner(-v))
}
