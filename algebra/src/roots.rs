//! Certified isolation and refinement of the roots of a monic, squarefree polynomial p of degree n.
//!
//! Aberth's and Newton's iterations only search. The proof is that some root lies within
//! n·|p(z)/p′(z)| of any z, because p′(z)/p(z) is the sum of 1/(z − root) over the roots. If n such
//! discs are disjoint, each holds exactly one. A sweep of the search costs O(n²) products and a step
//! of refinement O(n).

use crate::aberth;
use crate::ball::FixedBall;
use crate::budget::Budget;
use crate::embedding::FIRST_BITS;
use crate::{Error, IBig, UBig};

/// A polynomial whose coefficients can be had to any precision.
pub(crate) trait Coefficients {
    /// The coefficients at precision `bits`, each with a radius of a few units.
    fn balls(&self, bits: usize, budget: &mut Budget) -> Result<Vec<FixedBall>, Error>;
}

impl Coefficients for [IBig] {
    fn balls(&self, bits: usize, _: &mut Budget) -> Result<Vec<FixedBall>, Error> {
        Ok(self.iter().map(|c| FixedBall::integer(c, bits)).collect())
    }
}

/// One root of a polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    /// Holds the root. Every other root is more than `CLEARANCE`·n radii from the centre.
    isolating: FixedBall,
    /// The smallest disc known to hold the root.
    best: FixedBall,
}

/// The room around an isolated root, in radii for each degree. Newton's step takes an error e to
/// about e²·Σ 1/(z − other root), so with this much room it gains about 5 bits at once, and then
/// converges quadratically. Identifying roots by overlapping discs needs only a few radii.
const CLEARANCE: usize = 32;

impl Root {
    /// The root of x.
    pub(crate) fn zero() -> Self {
        Self::new(FixedBall::integer(&IBig::ZERO, FIRST_BITS))
    }

    fn new(isolating: FixedBall) -> Self {
        Self {
            best: isolating.clone(),
            isolating,
        }
    }

    /// For an even polynomial, the opposite root.
    pub(crate) fn negated(&self) -> Self {
        Self::new(self.isolating.times(&IBig::NEG_ONE))
    }

    /// For a real polynomial, whether the root is real: its conjugate would be too near otherwise.
    pub(crate) fn meets_real_axis(&self) -> bool {
        self.may_lie_in(&self.isolating.conjugate())
    }

    /// For a real polynomial, whether the roots are conjugate: the mirror image of the smaller
    /// disc, if it meets the larger, lies within that one's clearance.
    pub(crate) fn mirrors(&self, other: &Self) -> bool {
        self.may_lie_in(&other.isolating.conjugate())
    }

    /// Whether two isolations for one polynomial are of the same root.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.may_lie_in(&other.isolating)
    }

    fn may_lie_in(&self, ball: &FixedBall) -> bool {
        let bits = ball.bits.max(self.isolating.bits);
        self.isolating
            .with_bits(bits)
            .sub(&ball.with_bits(bits))
            .may_be_zero()
    }

    /// The root at precision `bits`, with a radius of a few units.
    pub(crate) fn refine(
        &mut self,
        p: &(impl Coefficients + ?Sized),
        bits: usize,
        budget: &mut Budget,
    ) -> Result<FixedBall, Error> {
        let mut guard = self.isolating.bits;
        let mut z = self.best.centre();
        while self.best.accuracy() < bits {
            // Halving from the goal makes the last steps no longer than they need be.
            let known = self.best.accuracy();
            let mut goal = bits;
            while goal > 2 * known + FIRST_BITS {
                goal = goal.div_ceil(2);
            }
            let working = (goal + guard).max(z.bits);
            let coefficients = p.balls(working, budget)?;
            z = z.with_bits(working);
            let mut tangent = Tangent::new(&coefficients, &z, budget)?;
            while let Some(step) = tangent.newton_step() {
                z = z.sub(&step);
                tangent = Tangent::new(&coefficients, &z, budget)?;
                if tangent.disc(&z).is_some_and(|disc| disc.accuracy() >= goal) {
                    break;
                }
            }
            match tangent
                .disc(&z)
                .filter(|disc| disc.accuracy() >= goal && self.excludes_others(disc))
            {
                Some(disc) => self.best = disc,
                None => guard *= 2,
            }
        }
        Ok(self.best.with_bits(bits))
    }

    /// Whether `disc` lies where no other root can. It is at least as precise as the isolation.
    fn excludes_others(&self, disc: &FixedBall) -> bool {
        let isolating = self.isolating.with_bits(disc.bits);
        disc.sub(&isolating.centre()).modulus_above() <= isolating.radius * CLEARANCE
    }
}

/// A polynomial's value and slope at a point.
pub(crate) struct Tangent {
    value: FixedBall,
    slope: FixedBall,
    degree: usize,
}

impl Tangent {
    /// By Horner's rule.
    pub(crate) fn new(
        coefficients: &[FixedBall],
        z: &FixedBall,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let degree = coefficients.len() - 1;
        let mut value = coefficients[degree].clone();
        let mut slope = FixedBall::integer(&IBig::ZERO, z.bits);
        let size = z.size();
        for c in coefficients[..degree].iter().rev() {
            budget.products(16, value.size(), size)?;
            slope = slope.mul(z).add(&value);
            value = value.mul(z).add(c);
        }
        budget.products(16, slope.size(), slope.size())?;
        Ok(Self {
            value,
            slope,
            degree,
        })
    }

    /// p/p′, unless it is lost in rounding. These margins only end a search.
    pub(crate) fn newton_step(&self) -> Option<FixedBall> {
        const LEAST_VALUE_RADII: u8 = 2;
        const LEAST_SLOPE_RADII: u8 = 4;
        const NOISE_BITS: usize = 2;
        if self.value.modulus_below() <= &self.value.radius * LEAST_VALUE_RADII
            || self.slope.modulus_below() <= &self.slope.radius * LEAST_SLOPE_RADII
        {
            return None;
        }
        self.value
            .rough_quotient(&self.slope)
            .filter(|step| step.size() > NOISE_BITS)
    }

    /// A disc about `z` that holds a root: its radius is n·|p/p′|, rounded up.
    fn disc(&self, z: &FixedBall) -> Option<FixedBall> {
        let slope = Some(self.slope.modulus_below()).filter(|slope| !slope.is_zero())?;
        let radius = ((self.value.modulus_above() * self.degree) << z.bits) / slope + UBig::ONE;
        Some(FixedBall {
            radius,
            ..z.clone()
        })
    }
}

/// All the roots of `p`, which is monic and squarefree.
pub(crate) fn isolate(
    p: &(impl Coefficients + ?Sized),
    budget: &mut Budget,
) -> Result<Vec<Root>, Error> {
    let mut bits = FIRST_BITS;
    let mut coefficients = p.balls(bits, budget)?;
    let mut points = aberth::starting_points(&coefficients);
    loop {
        aberth::converge(&coefficients, &mut points, bits, budget)?;
        if let Some(roots) = certify(&coefficients, &points, budget)? {
            return Ok(roots);
        }
        aberth::nudge(&mut points, bits, 2 * bits);
        bits *= 2;
        coefficients = p.balls(bits, budget)?;
    }
}

/// The one of `roots` that is the number which `enclose` encloses at any given precision.
pub(crate) fn identify(
    mut roots: Vec<Root>,
    mut enclose: impl FnMut(usize) -> Result<FixedBall, Error>,
) -> Result<Root, Error> {
    let mut bits = FIRST_BITS;
    while roots.len() > 1 {
        let ball = enclose(bits)?;
        roots.retain(|root| root.may_lie_in(&ball));
        bits *= 2;
    }
    Ok(roots.pop().expect("the number is a root"))
}

/// The roots near `points`, if each has its clearance from all the others.
fn certify(
    coefficients: &[FixedBall],
    points: &[FixedBall],
    budget: &mut Budget,
) -> Result<Option<Vec<Root>>, Error> {
    let mut discs: Vec<FixedBall> = Vec::new();
    for z in points {
        let Some(disc) = Tangent::new(coefficients, z, budget)?.disc(z) else {
            return Ok(None);
        };
        let is_clear = |other: &FixedBall| {
            disc.sub(other).modulus_below()
                > (&disc.radius + &other.radius) * (CLEARANCE * points.len())
        };
        if !discs.iter().all(is_clear) {
            return Ok(None);
        }
        discs.push(disc);
    }
    Ok(Some(discs.into_iter().map(Root::new).collect()))
}
