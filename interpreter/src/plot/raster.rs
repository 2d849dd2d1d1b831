//! The outline of a set that is widened by a margin, from distances sampled on a square raster.

use std::ops::RangeInclusive;

use numsys::Complex64;

use super::outline::{Outline, Place, Side, chains, extent};

/// Samples across the widened set.
const SAMPLES: i64 = 160;
/// Samples beyond the margin on each side, where distances still matter to the contour.
const BORDER: i64 = 2;
/// Samples along a side of the raster: those, and one at each end.
const SIDE: i64 = SAMPLES + 2 * (BORDER + 1);

/// The distance from each sample to a set.
pub struct Raster {
    origin: Complex64,
    step: f64,
    /// No larger distance is told apart.
    greatest: f64,
    distances: Vec<f64>,
}

impl Raster {
    /// For the set with the outline `polygons`, and distances up to a little past `margin`.
    pub fn of_distances(
        polygons: &Outline,
        margin: f64,
        is_inside: impl Fn(Complex64) -> bool,
    ) -> Raster {
        let [left, right] = extent(polygons.iter().flatten().map(|z| z.re));
        let [bottom, top] = extent(polygons.iter().flatten().map(|z| z.im));
        let step = ((right - left).max(top - bottom) + 2.0 * margin) / SAMPLES as f64;
        let greatest = margin + BORDER as f64 * step;
        let mut raster = Raster {
            origin: Complex64::new(left - greatest, bottom - greatest),
            step,
            greatest,
            distances: Vec::new(),
        };
        let start = |place| {
            if is_inside(raster.point(place)) {
                0.0
            } else {
                greatest
            }
        };
        raster.distances = places().map(start).collect();
        for polygon in polygons {
            for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                raster.lower_near([from, to]);
            }
        }
        raster
    }

    /// The polygons on which the distance is `margin`, by interpolation between samples.
    pub fn contour(&self, margin: f64) -> Outline {
        let is_within = |place| self.distance(place) <= margin;
        let crossing = |&Side {
                            inside, outside, ..
                        }: &Side| {
            let part =
                (margin - self.distance(inside)) / (self.distance(outside) - self.distance(inside));
            self.point(inside) + (self.point(outside) - self.point(inside)) * part
        };
        let chains = chains(places().filter(|&place| is_within(place)), is_within);
        chains
            .iter()
            .map(|chain| chain.iter().map(crossing).collect())
            .collect()
    }

    /// Lowers each distance to that from the segment.
    fn lower_near(&mut self, segment @ [from, to]: [Complex64; 2]) {
        for row in self.indices_near([from.im, to.im], self.origin.im) {
            for column in self.indices_near([from.re, to.re], self.origin.re) {
                let distance = distance_to_segment(self.point((column, row)), segment);
                let least = &mut self.distances[(row * SIDE + column) as usize];
                *least = least.min(distance);
            }
        }
    }

    /// Along one axis, the samples that can be near the stretch between `a` and `b`.
    fn indices_near(&self, [a, b]: [f64; 2], origin: f64) -> RangeInclusive<i64> {
        let index = |x: f64| (((x - origin) / self.step) as i64).clamp(0, SIDE - 1);
        index(a.min(b) - self.greatest)..=index(a.max(b) + self.greatest)
    }

    fn point(&self, (column, row): Place) -> Complex64 {
        self.origin + Complex64::new(column as f64, row as f64) * self.step
    }

    fn distance(&self, (column, row): Place) -> f64 {
        match (0..SIDE).contains(&column) && (0..SIDE).contains(&row) {
            true => self.distances[(row * SIDE + column) as usize],
            false => self.greatest,
        }
    }
}

fn places() -> impl Iterator<Item = Place> {
    (0..SIDE).flat_map(|row| (0..SIDE).map(move |column| (column, row)))
}

fn distance_to_segment(point: Complex64, [a, b]: [Complex64; 2]) -> f64 {
    let along = ((point - a) * (b - a).conj()).re / (b - a).norm_sqr().max(f64::MIN_POSITIVE);
    let nearest = (b - a) * along.clamp(0.0, 1.0);
    (point - a - nearest).norm_sqr().sqrt()
}
