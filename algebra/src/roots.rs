//! Certified isolation and refinement of the roots of a monic, squarefree polynomial p of degree n.
//!
//! Aberth's and Newton's iterations only search. The proof is that some root lies within
//! n·|p(z)/p′(z)| of any z: if n such discs are disjoint, each holds exactly one. A sweep of the
//! search costs O(n²) products and a step of refinement O(n).

use crate::ball::Ball;
use crate::budget::Budget;
use crate::{Error, IBig, UBig};

/// A polynomial whose coefficients can be had to any precision.
pub(crate) trait Coefficients {
    /// The coefficients at precision `bits`, each with a radius of a few units.
    fn balls(&self, bits: usize, budget: &mut Budget) -> Result<Vec<Ball>, Error>;
}

impl Coefficients for [IBig] {
    fn balls(&self, bits: usize, _: &mut Budget) -> Result<Vec<Ball>, Error> {
        Ok(self.iter().map(|c| Ball::integer(c, bits)).collect())
    }
}

/// One root of a polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    /// Holds the root. Every other root is more than `CLEARANCE`·n radii from the centre.
    isolating: Ball,
    /// The smallest disc known to hold the root.
    best: Ball,
}

/// With this much room, Newton's iteration converges quadratically from the centre.
const CLEARANCE: usize = 32;
const FIRST_BITS: usize = 64;
/// The cosine and sine of the golden angle, to 30 bits: its multiples spread evenly.
const TURN: (i32, i32) = (-791_743_806, 725_302_180);

impl Root {
    /// The root of x.
    pub(crate) fn zero() -> Self {
        Self::new(Ball::integer(&IBig::ZERO, FIRST_BITS))
    }

    fn new(isolating: Ball) -> Self {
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
    pub(crate) fn is(&self, other: &Self) -> bool {
        self.may_lie_in(&other.isolating)
    }

    fn may_lie_in(&self, ball: &Ball) -> bool {
        let bits = ball.bits.max(self.isolating.bits);
        self.isolating.at(bits).sub(&ball.at(bits)).may_be_zero()
    }

    /// The root at precision `bits`, with a radius of a few units.
    pub(crate) fn refine(
        &mut self,
        p: &(impl Coefficients + ?Sized),
        bits: usize,
        budget: &mut Budget,
    ) -> Result<Ball, Error> {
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
            z = z.at(working);
            let mut local = Local::new(&coefficients, &z, budget)?;
            while let Some(step) = local.newton_step() {
                z = z.sub(&step);
                local = Local::new(&coefficients, &z, budget)?;
                if local.disc(&z).is_some_and(|disc| disc.accuracy() >= goal) {
                    break;
                }
            }
            match local
                .disc(&z)
                .filter(|disc| disc.accuracy() >= goal && self.owns(disc))
            {
                Some(disc) => self.best = disc,
                None => guard *= 2,
            }
        }
        Ok(self.best.at(bits))
    }

    /// Whether `disc` lies where no other root can. It is at least as precise as the isolation.
    fn owns(&self, disc: &Ball) -> bool {
        let isolating = self.isolating.at(disc.bits);
        disc.sub(&isolating.centre()).upper() <= isolating.radius * CLEARANCE
    }
}

/// A polynomial's value and slope at a point.
struct Local {
    value: Ball,
    slope: Ball,
    degree: usize,
}

impl Local {
    fn new(coefficients: &[Ball], z: &Ball, budget: &mut Budget) -> Result<Self, Error> {
        let degree = coefficients.len() - 1;
        let mut value = coefficients[degree].clone();
        let mut slope = Ball::integer(&IBig::ZERO, z.bits);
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

    /// p/p′, unless it is lost in rounding.
    fn newton_step(&self) -> Option<Ball> {
        if self.value.lower() <= &self.value.radius * 2_u8
            || self.slope.lower() <= &self.slope.radius * 4_u8
        {
            return None;
        }
        self.value
            .rough_quotient(&self.slope)
            .filter(|step| step.size() > 2)
    }

    /// A disc about `z` that holds a root.
    fn disc(&self, z: &Ball) -> Option<Ball> {
        let slope = Some(self.slope.lower()).filter(|slope| !slope.is_zero())?;
        let radius = ((self.value.upper() * self.degree) << z.bits) / slope + UBig::ONE;
        Some(Ball {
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
    let mut points = starting_points(&coefficients);
    loop {
        // A bound on the sweeps breaks any cycle, since the next precision nudges the points.
        let mut is_settled = vec![false; points.len()];
        for _ in 0..bits {
            for (k, is_settled) in is_settled.iter_mut().enumerate() {
                if !*is_settled {
                    *is_settled = !aberth_step(&coefficients, &mut points, k, budget)?;
                }
            }
        }
        if let Some(roots) = certify(&coefficients, &points, budget)? {
            return Ok(roots);
        }
        for (k, point) in points.iter_mut().enumerate() {
            let nudge = Ball::point(IBig::from(k + 1), IBig::from(k * k + 2), bits);
            *point = point.add(&nudge).at(2 * bits);
        }
        bits *= 2;
        coefficients = p.balls(bits, budget)?;
    }
}

/// The one of `roots` that is the number which `enclose` encloses at any given precision.
pub(crate) fn identify(
    mut roots: Vec<Root>,
    mut enclose: impl FnMut(usize) -> Result<Ball, Error>,
) -> Result<Root, Error> {
    let mut bits = FIRST_BITS;
    while roots.len() > 1 {
        let ball = enclose(bits)?;
        roots.retain(|root| root.may_lie_in(&ball));
        bits *= 2;
    }
    Ok(roots.pop().expect("the number is a root"))
}

/// Moves the kth point, and says whether it is worth moving again.
fn aberth_step(
    coefficients: &[Ball],
    points: &mut [Ball],
    k: usize,
    budget: &mut Budget,
) -> Result<bool, Error> {
    let z = &points[k];
    let Some(newton) = Local::new(coefficients, z, budget)?.newton_step() else {
        return Ok(false);
    };
    let mut divisor = Ball::integer(&IBig::ONE, z.bits);
    for other in points.iter() {
        let gap = z.sub(other);
        budget.products(14, gap.size(), gap.size().max(z.bits))?;
        if let Some(repulsion) = newton.rough_quotient(&gap) {
            divisor = divisor.sub(&repulsion);
        }
    }
    points[k] = z.sub(&newton.rough_quotient(&divisor).unwrap_or(newton));
    Ok(true)
}

fn certify(
    coefficients: &[Ball],
    points: &[Ball],
    budget: &mut Budget,
) -> Result<Option<Vec<Root>>, Error> {
    let mut discs: Vec<Ball> = Vec::new();
    for z in points {
        let Some(disc) = Local::new(coefficients, z, budget)?.disc(z) else {
            return Ok(None);
        };
        let is_clear = |other: &Ball| {
            disc.sub(other).lower() > (&disc.radius + &other.radius) * (CLEARANCE * points.len())
        };
        if !discs.iter().all(is_clear) {
            return Ok(None);
        }
        discs.push(disc);
    }
    Ok(Some(discs.into_iter().map(Root::new).collect()))
}

/// Points on the circles that the Newton polygon of the coefficients suggests.
fn starting_points(coefficients: &[Ball]) -> Vec<Ball> {
    const STEPS_PER_OCTAVE: i64 = 16;
    let sizes: Vec<i64> = coefficients.iter().map(|c| c.size() as i64).collect();
    let turn = Ball::point(TURN.0.into(), TURN.1.into(), 30).at(FIRST_BITS);
    let mut direction = turn.clone();
    let point = |k: usize| {
        // The slope of the upper convex hull between k and k + 1.
        let slope = |i: usize, j: usize| STEPS_PER_OCTAVE * (sizes[i] - sizes[j]) / (j - i) as i64;
        let steepest = |i: usize| (k + 1..sizes.len()).map(|j| slope(i, j)).min();
        let logarithm = (0..=k).filter_map(steepest).max().unwrap_or(0);
        let octave = logarithm.div_euclid(STEPS_PER_OCTAVE).max(-32);
        let mantissa = IBig::from(STEPS_PER_OCTAVE + logarithm.rem_euclid(STEPS_PER_OCTAVE));
        direction = direction.mul(&turn);
        let scaled = direction.times(&(mantissa << (octave + 32) as usize));
        scaled
            .over(&(UBig::from(STEPS_PER_OCTAVE as u64) << 32))
            .centre()
    };
    (0..sizes.len() - 1).map(point).collect()
}
