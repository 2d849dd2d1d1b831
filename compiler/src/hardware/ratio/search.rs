//! The search for regions that keep a residual bounded, with as much tolerance as can be had.
//!
//! Nothing leaves here unproved. The nearest digit needs few borders, so it goes first. A table
//! serves where that does not.

use numsys_plan::OperatorId;
use numsys_plan::hardware::Regions;

use super::closure::{Dynamics, Stepper};
use super::nearest::{self, Shape};
use super::tables::Tables;
use crate::budget::Budget;
use crate::delay;
use crate::driver::Compiled;
use crate::geometry::Geometry;

/// The least tolerance tried, as a part of the largest digit.
const LEAST_TOLERANCE: f64 = 1.0 / (1u64 << 30) as f64;
/// A tolerance is found to within this factor.
const RESOLUTION: f64 = 1.1;
/// A later shape, which is likely to cost more, must multiply the tolerance by this.
const WORTHWHILE_GAIN: f64 = 1.3;
/// The parts of the tolerance by which rounding may move the borders, coarsest first.
const ROUNDINGS: [f64; 4] = [1.0, 0.5, 0.25, 0.0625];
/// A rounding is taken if it keeps this part of the tolerance.
const KEPT_TOLERANCE: f64 = 0.75;
/// The most by which an operand may fall short of its threshold and pass, as a part of it.
const WIDEST_MARGIN: f64 = 0.125;
/// The parts of the widest margin that are tried.
const MARGINS: [f64; 5] = [1.0, 0.5, 0.25, 0.0625, 0.015625];

/// Regions, and what the proof shows of them.
#[derive(Clone, Debug)]
pub(super) struct Proved {
    pub regions: Regions,
    pub dynamics: Dynamics,
    /// How far the estimate that chooses a region may be from the residual.
    pub tolerance: f64,
    /// An upper bound on the residual's modulus.
    pub largest: f64,
    /// Whether the proof is that of a table, which leaves its dynamics some room. Figures cannot repeat it.
    pub is_table: bool,
}

impl Proved {
    /// With about the greatest tolerance, if that is at least `least`.
    pub fn new(
        geometry: &Geometry,
        regions: Regions,
        dynamics: Dynamics,
        least: f64,
    ) -> Option<Proved> {
        let at = |tolerance| Stepper::new(geometry, &regions, dynamics, tolerance)?.largest();
        let (mut tolerance, mut largest, mut too_large) =
            (least, at(least)?, geometry.largest_digit);
        while tolerance * RESOLUTION < too_large {
            let middle = (tolerance * too_large).sqrt();
            match at(middle) {
                Some(bound) => (tolerance, largest) = (middle, bound),
                None => too_large = middle,
            }
        }
        Some(Proved {
            regions,
            dynamics,
            tolerance,
            largest,
            is_table: false,
        })
    }
}

/// One way to find regions.
pub(super) trait Finder {
    /// The best that it has for these dynamics.
    fn regions(&self, dynamics: Dynamics) -> Option<Proved>;

    /// Whether it has any. That costs far less.
    fn has_regions(&self, dynamics: Dynamics) -> bool;
}

/// The ways to choose about the nearest digit in one system.
struct Nearest<'a> {
    geometry: &'a Geometry,
    /// Each with its borders rounded as little as can be.
    shapes: Vec<(Shape, Regions)>,
}

impl<'a> Nearest<'a> {
    pub fn new(geometry: &'a Geometry) -> Self {
        let with_regions = |shape: Shape| {
            let regions = shape.rounded(geometry, LEAST_TOLERANCE * geometry.largest_digit);
            (shape, regions)
        };
        let shapes = nearest::shapes(geometry).map(with_regions).collect();
        Nearest { geometry, shapes }
    }
}

impl Finder for Nearest<'_> {
    fn has_regions(&self, dynamics: Dynamics) -> bool {
        let finest = LEAST_TOLERANCE * self.geometry.largest_digit;
        let mut steppers = self
            .shapes
            .iter()
            .filter_map(|(_, regions)| Stepper::new(self.geometry, regions, dynamics, finest));
        steppers.any(|stepper| stepper.largest().is_some())
    }

    /// Its borders are rounded as far as they may be.
    fn regions(&self, dynamics: Dynamics) -> Option<Proved> {
        let geometry = self.geometry;
        let finest = LEAST_TOLERANCE * geometry.largest_digit;
        let mut best: Option<(&Shape, Proved)> = None;
        for (shape, regions) in &self.shapes {
            let least = best
                .as_ref()
                .map_or(finest, |(_, best)| best.tolerance * WORTHWHILE_GAIN);
            if let Some(proved) = Proved::new(geometry, regions.clone(), dynamics, least) {
                best = Some((shape, proved));
            }
        }
        let (shape, finely) = best?;
        let coarsely = ROUNDINGS.iter().find_map(|part| {
            let regions = shape.rounded(geometry, part * finely.tolerance);
            match regions == finely.regions {
                true => Some(finely.clone()),
                false => Proved::new(
                    geometry,
                    regions,
                    dynamics,
                    KEPT_TOLERANCE * finely.tolerance,
                ),
            }
        });
        Some(coarsely.unwrap_or(finely))
    }
}

/// The first stage that `attempt` makes: at the word engine's `delay` or, unless that is pinned, at one
/// more. Both are tried with the nearest digit before either is with a table.
pub(super) fn least_delay<T>(
    compiled: &Compiled,
    id: OperatorId,
    delay: usize,
    attempt: impl Fn(usize, &dyn Finder) -> Option<T>,
) -> Option<T> {
    let (system, geometry) = (&compiled.system, &compiled.derivation.geometry);
    let is_pinned = system.settings[id].delay.is_some();
    let at_any = |finder: &dyn Finder| {
        (delay..=delay + usize::from(!is_pinned)).find_map(|delay| attempt(delay, finder))
    };
    at_any(&Nearest::new(geometry)).or_else(|| {
        let budget = Budget::new(std::slice::from_ref(system));
        let tables = Tables::new(geometry, delay::cells(system, id).ok()?, &budget);
        at_any(&tables)
    })
}

/// The test that an operand is large is not sharp, and its margin lowers the least operand. This gives
/// the margin, as a part of the operand, that is about as hard to meet as the tolerance of `sharp`,
/// and the same regions proved for the `dynamics` of that margin.
pub(super) fn with_margin(
    geometry: &Geometry,
    sharp: &Proved,
    dynamics: impl Fn(f64) -> Dynamics,
) -> Option<(f64, Proved)> {
    let widest = (sharp.tolerance / sharp.largest).min(WIDEST_MARGIN);
    MARGINS.iter().find_map(|part| {
        let (margin, least) = (part * widest, KEPT_TOLERANCE * sharp.tolerance);
        if sharp.is_table {
            let (needed, proved) = (dynamics(margin), sharp.dynamics);
            let serves = needed.first <= proved.first && needed.increment <= proved.increment;
            return serves.then(|| (margin, sharp.clone()));
        }
        Some((
            margin,
            Proved::new(geometry, sharp.regions.clone(), dynamics(margin), least)?,
        ))
    })
}
