//! Linear maps from a head's integer coordinates to the line or the plane.
//!
//! Where heads form a lattice there, the map is exact. Otherwise its weights are rounded, and the
//! error that this causes is bounded from the size of a head.

use numsys_plan::Pair;
use numsys_plan::parallel::Projection;

use super::problem::Problem;
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// The most error that rounded weights may add, in units of the projection.
const WEIGHT_ERROR: f64 = 1.0 / 16.0;
/// A quotient's rounded heads have a unit of at most this part of a tail.
const UNIT_IN_TAILS: f64 = 1.0 / 32.0;
/// The most bits of a weight, which must be exact in an `f64`.
const WEIGHT_BITS: i32 = 50;
/// The most fraction bits of a weight, which keeps a shift within an `i64`.
const MAX_SHIFT: i32 = 62;

/// An algebraic integer τ that is not real, with τ² + `trace`·τ + `norm` = 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tau {
    pub value: Ball,
    /// 0 or 1.
    pub trace: i64,
    pub norm: i64,
}

impl Tau {
    const I: Tau = Tau {
        value: Ball::exact(0.0, 1.0),
        trace: 0,
        norm: 1,
    };
}

/// A projection with rounded weights.
pub(crate) struct Rounded {
    pub projection: Projection,
    /// The most that the weights put a coordinate off by, before it is rounded down.
    pub error: f64,
}

/// How a quotient turns the heads of W and D into numbers a + bτ, which it then divides. A factor
/// that is common to both does not matter.
#[derive(Clone)]
pub(crate) struct QuotientProjection {
    pub projection: Projection,
    pub tau: Tau,
    /// A bound on the distance between a head and its image.
    pub rounding: f64,
}

impl QuotientProjection {
    /// `None` if the weights would be too long.
    pub fn new(problem: &Problem) -> Option<QuotientProjection> {
        if let Some(exact) = QuotientProjection::exact(problem) {
            return Some(exact);
        }
        let exponent = bits_above(problem.tail_radius().low * UNIT_IN_TAILS) - 1;
        let Rounded { projection, error } = rounded(problem, [exponent; 2])?;
        // Each coordinate is off by the weights' error, and by up to a unit from rounding down.
        let per_coordinate = Interval::exact(error) + 1.0;
        let diagonal = Interval::exact(problem.context.dimension() as f64).sqrt();
        Some(QuotientProjection {
            projection,
            tau: Tau::I,
            rounding: (diagonal * per_coordinate * power_of_two(exponent)).high,
        })
    }

    /// There is an exact one if the basis, over its first member, spans 1 alone or 1 and a τ.
    fn exact(problem: &Problem) -> Option<QuotientProjection> {
        let field = &problem.context.system.field;
        let (weights, tau) = match &problem.context.heads.basis[..] {
            [_] => (vec![Pair(1, 0)], Tau::I),
            [first, second] if !field.is_real() => {
                let ratio = field.div(second, first)?;
                let polynomial = field.minimal_polynomial(&ratio);
                let small = |coefficient| i32::try_from(coefficient).ok().map(i64::from);
                let small: Vec<_> = polynomial.iter().map(small).collect();
                let [Some(constant), Some(linear), Some(1)] = small[..] else {
                    return None;
                };
                // τ is the ratio plus k, so that its polynomial has the linear coefficient 0 or 1.
                let k = linear.div_euclid(2);
                let tau = Tau {
                    value: Ball::of(field, &(&ratio + &field.integer(k))),
                    trace: linear - 2 * k,
                    norm: k * k - linear * k + constant,
                };
                (vec![Pair(1, 0), Pair(-k, 1)], tau)
            }
            _ => return None,
        };
        Some(QuotientProjection {
            projection: Projection {
                weights: weights.into(),
                shift: 0,
            },
            tau,
            rounding: 0.0,
        })
    }
}

/// The projection of a head's value on the axes 2^e₀ and 2^e₁·i that has the shortest weights.
/// `None` if they would be too long.
pub(crate) fn rounded(problem: &Problem, exponents: [i32; 2]) -> Option<Rounded> {
    let context = problem.context;
    let (field, last_weight) = (&context.system.field, context.weight(problem.precision));
    let value = |member| Ball::of(field, &field.mul(member, &last_weight));
    let values: Vec<_> = context.heads.basis.iter().map(value).collect();
    let bounds = context.heads.coordinates(problem.assumed_head_modulus());
    for shift in 0..=MAX_SHIFT {
        let (mut weights, mut errors) = (Vec::new(), [Interval::exact(0.0); 2]);
        for (value, &bound) in values.iter().zip(&bounds) {
            let (parts, mut weight) = ([value.real(), value.imaginary()], [0; 2]);
            for k in 0..context.dimension() {
                let exact = parts[k] * power_of_two(shift - exponents[k]);
                let fits = exact.magnitude() < power_of_two(WEIGHT_BITS);
                if !fits {
                    return None;
                }
                weight[k] = exact.middle().round() as i64;
                let weight_error = (exact - weight[k] as f64).magnitude();
                errors[k] = errors[k] + Interval::exact(weight_error) * bound;
            }
            weights.push(Pair(weight[0], weight[1]));
        }
        let error = errors[0].high.max(errors[1].high) * power_of_two(-shift);
        if error <= WEIGHT_ERROR {
            let projection = Projection {
                weights: weights.into(),
                shift: shift as u32,
            };
            return Some(Rounded { projection, error });
        }
    }
    None
}
