//! The product by a short constant C: W ← β(W − p) + C·x. `docs/streams.md` has the argument.
//!
//! One Select serves every constant up to some modulus, and the larger that is, the lower the delay.
//! It is a rule of thresholds that is proved for those increments, or a table that was proved for a
//! disc around them, as a quotient's is.

use std::cmp::Ordering;

use numsys_algebra::Field;
use numsys_plan::{MAX_BLOCK, SCALING_COORDINATE_BITS, Scaling};

use super::Layout;
use crate::derivation::Proof;
use crate::increment::Increment;
use crate::outward::{Ball, Interval, power_of_two};
use crate::select::{Selector, thresholds};

/// No alphabet has room for a constant this large: C·𝒜 would be as wide as 𝒜 itself.
const CONSTANT_OUT_OF_REACH: f64 = 1.0;
/// The halvings in the search for the largest constant that thresholds allow. They leave an
/// interval far narrower than the least redundancy that the compiler accepts.
const BISECTIONS: usize = 32;
/// At that largest constant no estimate may err. This share of it leaves the estimate some room.
const SHARE_USED: f64 = 63.0 / 64.0;

/// A Select, proved for every constant of at most this modulus.
struct Candidate {
    selector: Selector,
    largest_constant: f64,
}

impl Layout<'_> {
    /// It is `None` if the exact residual could grow, or if no Select serves.
    pub fn scaling<'a>(
        &self,
        range: Option<[i64; 2]>,
        proofs: impl Iterator<Item = &'a Proof>,
    ) -> Option<Scaling> {
        // The proofs take a constant to be positive wherever all numbers have one sign.
        if self.geometry.sign == Some(Ordering::Less) {
            return None;
        }
        let largest_coordinate = self.largest_coordinate()?;
        let ranges = range.into_iter().flat_map(|[first, last]| {
            // A rule for some of the digits holds for all of them, which only clamp it less.
            let most = last.min(-first);
            [[first, last], [-most, most]]
        });
        let mut candidates: Vec<Candidate> = ranges
            .filter_map(|range| self.widest_thresholds(range))
            .chain(proofs.filter_map(|proof| self.reused_table(proof)))
            .collect();
        candidates.sort_by(|a, b| b.largest_constant.total_cmp(&a.largest_constant));
        let mut candidates = candidates.iter();
        candidates.find_map(|candidate| self.scaling_by(candidate, largest_coordinate))
    }

    fn widest_thresholds(&self, range: [i64; 2]) -> Option<Candidate> {
        let rule = |largest_constant| {
            let increment = Increment::Scaled { largest_constant };
            thresholds::derive(self.geometry, range, &increment)
        };
        let (mut proved, mut failed) = (0.0, CONSTANT_OUT_OF_REACH);
        for _ in 0..BISECTIONS {
            let middle = f64::midpoint(proved, failed);
            match rule(middle) {
                Some(_) => proved = middle,
                None => failed = middle,
            }
        }
        let largest_constant = proved * SHARE_USED;
        let rule = rule(largest_constant)?;
        // A small result should start with zeros, and not with digits that cancel.
        let gives_zero_near_zero =
            -1.0 + rule.tolerance < rule.offset && rule.offset < -rule.tolerance;
        (gives_zero_near_zero || self.geometry.sign.is_some()).then_some(Candidate {
            selector: Selector::Thresholds(rule),
            largest_constant,
        })
    }

    /// C·𝒜 lies in the disc of radius |C|·A.
    fn reused_table(&self, proof: &Proof) -> Option<Candidate> {
        let radius = proof.increment.disc_radius(self.geometry)?;
        matches!(proof.selector, Selector::Table(_)).then(|| Candidate {
            selector: proof.selector.clone(),
            largest_constant: (radius / self.geometry.largest_digit).low,
        })
    }

    /// Follows the error of the steps of `runtime/src/stream/scaler.rs`.
    fn scaling_by(&self, candidate: &Candidate, largest_coordinate: i64) -> Option<Scaling> {
        let modulus = self.geometry.modulus;
        let roundings = self.roundings((modulus * self.geometry.d_max).high.max(1.0))?;
        let (select, tolerance) = self.select(&candidate.selector, roundings.fraction_bits)?;

        let table_error = roundings.refreshed();
        let mut residual = roundings.refreshed();
        let steps = (0..MAX_BLOCK).take_while(|_| {
            let estimate = residual * modulus + roundings.base + table_error;
            residual = estimate + table_error;
            estimate.high <= tolerance
        });
        let block = steps.count();
        let units = (Interval::exact(candidate.largest_constant) - table_error)
            * power_of_two(roundings.fraction_bits as i32);
        (block > 0 && units.low >= 1.0).then_some(Scaling {
            fraction_bits: roundings.fraction_bits,
            block,
            select,
            largest_constant: units.low as i64,
            largest_coordinate,
        })
    }

    /// The largest M for which the exact residual is proved to fit.
    ///
    /// The residual is R ← βR + c − p in Z[θ], where the coordinates of c and p, and the denominator
    /// D, are at most M. In the system's own embedding and its complex conjugate, R lies in D·T. In
    /// any other, |R| ≤ 2M·(1 + |θ| + |θ|² + …)/(1 − |β|), if |β| < 1 there. Lagrange's formula
    /// then gives R's coordinates from its value in each embedding.
    fn largest_coordinate(&self) -> Option<i64> {
        let (field, base) = (&self.system.field, self.system.algebraic_base()?);
        if !base.denominator().is_one() {
            return None;
        }
        let embeddings = field.embeddings();
        let root = |embedding: &Field| Ball::of(embedding, &field.generator());
        let roots: Vec<Ball> = embeddings.iter().map(root).collect();

        // The sum starts at 1, so that c and p fit as well.
        let (mut growth, mut expanding) = (Interval::exact(1.0), 0);
        for (at, embedding) in embeddings.iter().enumerate() {
            let room = Interval::exact(1.0) - Ball::of(embedding, base).modulus();
            let residual = if room.low > 0.0 {
                let powers = (0..roots.len()).map(|power| roots[at].modulus().pow(power));
                powers.fold(Interval::exact(0.0), |sum, power| sum + power) * 2.0 / room
            } else {
                expanding += 1;
                Interval::exact(self.geometry.d_max)
            };
            growth = growth + residual * lagrange_bound(&roots, at)?;
        }
        if expanding > 1 + usize::from(self.geometry.complex) {
            return None;
        }
        // The magnitudes of R's coordinates add up to at most `growth` times M.
        let largest = Interval::exact(power_of_two(SCALING_COORDINATE_BITS as i32)) / growth;
        (largest.low >= 1.0).then_some(largest.low as i64)
    }
}

/// A bound on the sum of the moduli of the coefficients of the polynomial that is 1 at one root,
/// and 0 at the others. That sum, for a product, is at most the product of those of its factors.
fn lagrange_bound(roots: &[Ball], at: usize) -> Option<Interval> {
    let mut others = roots.iter().enumerate().filter(|&(other, _)| other != at);
    others.try_fold(Interval::exact(1.0), |product, (_, &other)| {
        let distance = (roots[at] - other).modulus();
        (distance.low > 0.0).then(|| product * (other.modulus() + 1.0) / distance)
    })
}
