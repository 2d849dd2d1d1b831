//! The choice of a square root's delay, together with the normalisation of its radicand.
//!
//! The engine reads the radicand as an integer, v ← βv + x, and looks at v after every second digit.
//! It stops once |v| is about ρ. Then v stands for the first δ + 1 digits of X, and the shift is even.
//! With Z_k = β^δ·√X_(k+δ), a step adds h = x/(Z_k + Z_(k−1)) to the residual, so a larger ρ makes H
//! smaller. But the first residual is β·√X_(1+δ), which Select must cover, and that limits ρ.
//!
//! So Select and ρ depend on each other. The search starts from what the divider's Select covers. At a
//! long enough delay that Select itself serves, so every system that divides has a root.

use numsys_plan::{Extraction, OperatorId};

use crate::budget::Budget;
use crate::delay;
use crate::derivation::{Proof, Refusal};
use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::layout::Layout;
use crate::limits::WORK_OF_ROOT;
use crate::outward::{Ball, Interval};
use crate::preprocessing::by_value::LEAST_MODULUS;
use crate::select::{Search, Selector, largest_start};

/// The searches in a row at one delay. Each starts from what the last one's Select covers.
const ROUNDS: usize = 4;

/// How a radicand is normalised, and the bounds that follow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Radicand {
    /// ρ.
    pub radius: f64,
    /// An upper bound on the modulus of the first residual, β·√X_(1+δ).
    pub largest_first: f64,
    /// A lower bound on |β^(δ+1)·X|, for the normalised X and its prefixes from δ + 1 digits on.
    pub least_leading: f64,
    /// A lower bound on |Z|, and on half of |Z_k + Z_(k−1)|.
    pub least_root: f64,
    /// A lower bound on |X|.
    pub x_min: f64,
}

impl Radicand {
    /// The largest ρ that keeps the first residual within `largest_first`. `None` if later digits
    /// could then cancel v.
    ///
    /// Two digits before the engine stops |v| was below ρ, so |v| ≤ |β|²·ρ + (|β| + 1)·A. Each Z_k is
    /// Z_1·√(1 + u) for some |u| ≤ D_max/|v|, and the real part of that root is at least √(1 − |u|).
    pub fn new(geometry: &Geometry, delay: usize, largest_first: f64) -> Option<Radicand> {
        let (b, scale) = (geometry.modulus, geometry.modulus.pow(delay - 1));
        let largest_leading = Interval::exact(largest_first).pow(2) * scale;
        let radius = ((largest_leading - (b + 1.0) * geometry.largest_digit) / b.pow(2)).low;
        let least_leading = (Interval::exact(radius) * LEAST_MODULUS - geometry.d_max).low;
        (least_leading > 0.0).then(|| Radicand {
            radius,
            largest_first,
            least_leading,
            least_root: (scale * least_leading).sqrt().low,
            x_min: (Interval::exact(least_leading) / b.pow(delay + 1)).low,
        })
    }

    /// The radius of a disc around 0 that holds H.
    pub(crate) fn largest_increment(&self, geometry: &Geometry) -> Interval {
        Interval::exact(geometry.largest_digit) / (Interval::exact(self.least_root) * 2.0)
    }

    /// An upper bound on Re(`direction`·h) over H. With a positive base, Z is positive.
    pub(crate) fn reach(&self, geometry: &Geometry, direction: Ball) -> f64 {
        match geometry.has_positive_base() {
            true => Interval::exact(geometry.digit_reach(direction)) / self.least_root * 0.5,
            false => self.largest_increment(geometry) * direction.modulus(),
        }
        .high
    }
}

/// All that is derived for a square root.
pub(crate) struct Root {
    pub proof: Proof,
    /// `None` if machine words cannot estimate the residual closely enough.
    pub engine: Option<Extraction>,
}

/// The searches for a root's Select, at one delay after another.
struct Attempts<'a> {
    geometry: &'a Geometry,
    search: Search<'a>,
    divider: &'a Proof,
    /// The first residuals that the divider's Select covers.
    start_of_divider: f64,
    /// The most cells that the spec allows the root's table.
    cells: Option<usize>,
    /// The greatest bound on |Z| that had no selector. A smaller one has none either.
    failed_root: f64,
}

impl Attempts<'_> {
    /// The divider's Select may cover little, where its own H is nearly too large. So a real system,
    /// whose games are cheap, also starts from all that any Select could cover.
    fn at(&mut self, delay: usize) -> Option<(Radicand, Selector)> {
        let geometry = self.geometry;
        let reach = |side: f64| geometry.reach(Ball::exact(side, 0.0) * geometry.base);
        self.starting_from(self.start_of_divider, delay)
            .or_else(|| {
                let most = match (geometry.complex, geometry.has_positive_base()) {
                    (true, _) => return None,
                    (false, true) => reach(1.0),
                    (false, false) => reach(1.0).min(reach(-1.0)),
                };
                self.starting_from(most, delay)
            })
    }

    fn starting_from(&mut self, mut start: f64, delay: usize) -> Option<(Radicand, Selector)> {
        for _ in 0..ROUNDS {
            let radicand = Radicand::new(self.geometry, delay, start)?;
            if start <= self.start_of_divider && self.divider_serves(&radicand) {
                return Some((radicand, self.divider.selector.clone()));
            }
            let selector = self.selector(&radicand)?;
            let covered = largest_start(self.geometry, &Increment::Root(radicand), &selector);
            if covered >= start {
                return Some((radicand, selector));
            }
            start = covered;
        }
        None
    }

    /// Whether the root's H lies in the disc that the divider's Select is proved for.
    fn divider_serves(&self, radicand: &Radicand) -> bool {
        let fits = match (&self.divider.selector, self.cells) {
            (Selector::Table(table), Some(cells)) => table.cells.len() <= cells,
            _ => true,
        };
        let own = radicand.largest_increment(self.geometry);
        let proved = self.divider.increment.disc_radius(self.geometry);
        fits && proved.is_some_and(|proved| own.high <= proved.low)
    }

    fn selector(&mut self, radicand: &Radicand) -> Option<Selector> {
        if radicand.least_root <= self.failed_root {
            return None;
        }
        let selector = self.search.selector(&Increment::Root(*radicand));
        if selector.is_none() {
            self.failed_root = radicand.least_root;
        }
        selector
    }
}

/// The root `operator` at its pinned or least delay. `divider` is the proof of N/D.
///
/// Its searches have a budget of their own. So they cannot cost a file the other operations, and
/// if they run out, the divider's Select remains.
pub(crate) fn derive(
    layout: &Layout<'_>,
    operator: OperatorId,
    search: &Search<'_>,
    divider: &Proof,
    budget: &Budget,
) -> Result<Root, Refusal> {
    let Layout {
        system, geometry, ..
    } = *layout;
    let own_budget = Budget::of_steps(WORK_OF_ROOT);
    let mut attempts = Attempts {
        geometry,
        search: search.with_budget(&own_budget),
        divider,
        start_of_divider: largest_start(geometry, &divider.increment, &divider.selector),
        cells: delay::cells(system, operator)?,
        failed_root: 0.0,
    };
    let (delay, (radicand, selector)) =
        delay::choose(system, operator, budget, |delay, _| attempts.at(delay))?;
    Ok(Root {
        engine: layout.root(delay, &radicand, &selector),
        proof: Proof {
            delay,
            increment: Increment::Root(radicand),
            selector,
        },
    })
}
