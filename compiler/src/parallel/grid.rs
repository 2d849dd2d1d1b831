//! From heads to cells: the projections that the engine runs, and what a cell says of an estimate.
//!
//! Where heads form a lattice in the line or the plane, a product's cell is its head's own
//! coordinates without their low bits, and a quotient's heads are used as they are. Otherwise the
//! weights are rounded, and their error is bounded from the size of a head.

use crate::outward::{Ball, Interval, bits_above, power_of_two};
use numsys_algebra::{Element, RBig};
use numsys_plan::Pair;
use numsys_plan::parallel::Projection;

use crate::parallel::problem::{Doubts, Problem};

/// The most error that rounded weights may add, in units of the projection.
const WEIGHT_ERROR: f64 = 1.0 / 16.0;
/// A quotient's rounded heads have a unit of at most this part of a tail.
const UNIT_IN_TAILS: f64 = 1.0 / 32.0;
/// The most bits of a weight, which must be exact in an `f64`.
const WEIGHT_BITS: i32 = 50;
/// The most bits of the numerator of a quotient's cell.
const NUMERATOR_BITS: i32 = 124;

const ONE: Ball = Ball::exact(1.0, 0.0);
const I: Ball = Ball::exact(0.0, 1.0);

/// The estimates in cell (i, j) are among (i + x)·u + (j + y)·v, for x and y in `extent`.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    /// u and v.
    pub axes: [Ball; 2],
    /// u, exactly, in a real system. It is positive.
    pub unit: Element,
    pub extent: [Interval; 2],
    pub doubts: Doubts,
    pub estimate: Projection,
    /// Whether each coordinate of a cell is one of the head's, weighed and without its low bits.
    pub is_lattice: bool,
    /// For a quotient: the trace and norm of τ, and the fraction bits of a cell.
    pub division: (i64, i64, u32),
}

/// The γ for which Re(γ·z) is each coordinate of z on `axes`.
pub(crate) fn functionals([u, v]: [Ball; 2]) -> [Ball; 2] {
    let scale = Ball::from(Interval::exact(1.0) / (u * v.conjugate()).imaginary());
    [-I * v.conjugate() * scale, I * u.conjugate() * scale]
}

/// The least and greatest coordinates of βT, which holds every V that a table can serve.
pub(crate) fn domain(problem: &Problem, axes: [Ball; 2]) -> [(f64, f64); 2] {
    let own = problem.setting.own;
    functionals(axes).map(|gamma| (-own.reach(-gamma * own.base), own.reach(gamma * own.base)))
}

/// The grids of one problem: two axes, each scaled by a power of 2.
pub(crate) struct Ladder<'a> {
    problem: Problem<'a>,
    axes: [Ball; 2],
    kind: Kind,
}

enum Kind {
    /// The axes are the head's basis. The first is `unit`, and may have been negated.
    Lattice { unit: Element, sign: i64 },
    /// The axes are 1 and i.
    Rounded,
    /// The axes are 1 and τ.
    Quotient {
        estimate: Projection,
        doubts: Doubts,
        trace: i64,
        norm: i64,
        most_bits: i32,
    },
}

impl<'a> Ladder<'a> {
    /// `None` if the precision is too low to bound the estimate's error, or too high for a word.
    pub fn new(problem: Problem<'a>) -> Option<Ladder<'a>> {
        let setting = problem.setting;
        let (field, basis) = (&setting.system.field, &setting.heads.basis);
        setting.heads.layout(
            problem.precision,
            problem.head_modulus(setting.next_radius()),
        )?;
        if problem.divisor.is_some() {
            return Ladder::of_quotient(problem);
        }
        if basis.len() > setting.dimension() {
            return Some(Ladder {
                problem,
                axes: [ONE, I],
                kind: Kind::Rounded,
            });
        }
        let weight = setting.weight(problem.precision);
        let first = field.mul(&basis[0], &weight);
        let (unit, sign) = match !setting.own.complex && field.re_sign(&first).is_lt() {
            true => (-&first, -1),
            false => (first, 1),
        };
        let second = basis
            .get(1)
            .map_or(I, |member| Ball::of(field, &field.mul(member, &weight)));
        Some(Ladder {
            problem,
            axes: [Ball::of(field, &unit), second],
            kind: Kind::Lattice { unit, sign },
        })
    }

    fn of_quotient(problem: Problem<'a>) -> Option<Ladder<'a>> {
        let setting = problem.setting;
        let (estimate, blur, tau, trace, norm) = match exact_frame(&problem) {
            Some((weights, tau, trace, norm)) => (
                Projection {
                    weights: weights.into(),
                    shift: 0,
                },
                0.0,
                tau,
                trace,
                norm,
            ),
            None => {
                let exponent = bits_above(problem.tail_radius().low * UNIT_IN_TAILS) - 1;
                let (estimate, error) = rounded(&problem, [exponent; 2])?;
                let diagonal = Interval::exact(setting.dimension() as f64).sqrt();
                (
                    estimate,
                    (diagonal * (Interval::exact(error) + 1.0) * power_of_two(exponent)).high,
                    I,
                    0,
                    1,
                )
            }
        };
        let bounds = setting
            .heads
            .bounds(problem.head_modulus(setting.next_radius()));
        let terms = estimate.weights.iter().zip(bounds);
        let largest: f64 = terms
            .map(|(weight, bound)| (weight.0.abs() + weight.1.abs()) as f64 * bound)
            .sum();
        let bits = bits_above(largest) + 1 - estimate.shift as i32;
        let most_bits = NUMERATOR_BITS - 2 * bits - bits_above(norm as f64 + 2.0);
        let kind = Kind::Quotient {
            estimate,
            doubts: problem.doubts(blur)?,
            trace,
            norm,
            most_bits,
        };
        Some(Ladder {
            problem,
            axes: [ONE, tau],
            kind,
        })
    }

    /// The exponents of the grids that cover the domain with at most `cells` cells, coarsest first.
    pub fn rungs(&self, cells: usize) -> Vec<[i32; 2]> {
        let dimension = self.problem.setting.dimension();
        let widths = domain(&self.problem, self.axes).map(|(low, high)| high - low);
        let finest = match self.kind {
            Kind::Lattice { .. } => 0,
            Kind::Rounded => i32::MIN,
            Kind::Quotient { most_bits, .. } => -most_bits,
        };
        let mut exponents = [0; 2];
        for k in 0..dimension {
            exponents[k] = (bits_above(widths[k]) - 2).max(finest);
        }
        let together = matches!(self.kind, Kind::Quotient { .. });
        if together {
            exponents = [exponents[0].min(exponents[1]).min(0); 2];
        }
        let mut rungs = Vec::new();
        loop {
            let size: f64 = (0..dimension)
                .map(|k| widths[k] / power_of_two(exponents[k]))
                .product();
            if size > cells as f64 || exponents[0] < finest {
                return rungs;
            }
            rungs.push(exponents);
            let side = |k: usize| self.axes[k].length() * power_of_two(exponents[k]);
            let second_is_next = dimension == 2
                && exponents[1] > finest
                && (exponents[0] == finest || side(1) > side(0) * 1.001);
            match together {
                true => exponents = exponents.map(|exponent| exponent - 1),
                false => exponents[usize::from(second_is_next)] -= 1,
            }
        }
    }

    /// The grid of a rung, unless its weights would be too long.
    pub fn grid(&self, exponents: [i32; 2]) -> Option<Grid> {
        let field = &self.problem.setting.system.field;
        let scale = RBig::try_from(power_of_two(exponents[0])).ok()?;
        let (mut unit, mut doubts, mut division) =
            (field.rational(&scale), Doubts::default(), (0, 1, 0));
        let (estimate, extent) = match &self.kind {
            Kind::Lattice { unit: first, sign } => {
                unit = first.scale(&scale);
                let shift = exponents[0].max(exponents[1]);
                let weights = [
                    Pair(sign << (shift - exponents[0]), 0),
                    Pair(0, 1 << (shift - exponents[1])),
                ];
                let weights = weights[..self.problem.setting.dimension()].to_vec().into();
                (
                    Projection {
                        weights,
                        shift: shift as u32,
                    },
                    exponents.map(|exponent| Interval::new(0.0, 1.0 - power_of_two(-exponent))),
                )
            }
            Kind::Rounded => {
                let (estimate, error) = rounded(&self.problem, exponents)?;
                (
                    estimate,
                    [Interval::new(0.0, 1.0) + Interval::new(-error, error); 2],
                )
            }
            Kind::Quotient {
                estimate,
                doubts: known,
                trace,
                norm,
                ..
            } => {
                (doubts, division) = (*known, (*trace, *norm, exponents[0].unsigned_abs()));
                (estimate.clone(), [Interval::new(0.0, 1.0); 2])
            }
        };
        let axes = [0, 1].map(|k| self.axes[k] * Ball::exact(power_of_two(exponents[k]), 0.0));
        let is_lattice = matches!(self.kind, Kind::Lattice { .. });
        Some(Grid {
            axes,
            unit,
            extent,
            doubts,
            estimate,
            is_lattice,
            division,
        })
    }
}

/// Where the basis, over its first member, spans 1 and an algebraic integer τ: the weights that give
/// the coordinates of a + bτ, then τ, its trace and its norm.
fn exact_frame(problem: &Problem) -> Option<(Vec<Pair>, Ball, i64, i64)> {
    let (field, basis) = (&problem.setting.system.field, &problem.setting.heads.basis);
    match &basis[..] {
        [_] => Some((vec![Pair(1, 0)], I, 0, 1)),
        [first, second] if !field.is_real() => {
            let ratio = field.div(second, first)?;
            let polynomial = field.minimal_polynomial(&ratio);
            let small: Vec<_> = polynomial
                .iter()
                .map(|c| i32::try_from(c).ok().map(i64::from))
                .collect();
            let [Some(constant), Some(linear), Some(1)] = small[..] else {
                return None;
            };
            // τ is the ratio plus k, so that its polynomial has the linear coefficient 0 or 1.
            let k = linear.div_euclid(2);
            let tau = Ball::of(field, &(&ratio + &field.integer(k)));
            Some((
                vec![Pair(1, 0), Pair(-k, 1)],
                tau,
                linear - 2 * k,
                k * k - linear * k + constant,
            ))
        }
        _ => None,
    }
}

/// The projection of a head's value on 2^e₀ and 2^e₁·i with the shortest weights, and the most that
/// they can be off by in a coordinate, before it is rounded down.
fn rounded(problem: &Problem, exponents: [i32; 2]) -> Option<(Projection, f64)> {
    let setting = problem.setting;
    let (field, weight) = (&setting.system.field, setting.weight(problem.precision));
    let places = setting
        .heads
        .basis
        .iter()
        .map(|member| Ball::of(field, &field.mul(member, &weight)));
    let places: Vec<_> = places
        .map(|place| [place.real(), place.imaginary()])
        .collect();
    let bounds = setting
        .heads
        .bounds(problem.head_modulus(setting.next_radius()));
    for shift in 0..=WEIGHT_BITS + 12 {
        let (mut weights, mut errors) = (Vec::new(), [Interval::exact(0.0); 2]);
        for (place, &bound) in places.iter().zip(&bounds) {
            let mut weight = [0; 2];
            for k in 0..setting.dimension() {
                let exact = place[k] * power_of_two(shift - exponents[k]);
                (exact.magnitude() < power_of_two(WEIGHT_BITS)).then_some(())?;
                weight[k] = exact.middle().round() as i64;
                errors[k] =
                    errors[k] + Interval::exact((exact - weight[k] as f64).magnitude()) * bound;
            }
            weights.push(Pair(weight[0], weight[1]));
        }
        let error = errors[0].high.max(errors[1].high) * power_of_two(-shift);
        if error <= WEIGHT_ERROR {
            return Some((
                Projection {
                    weights: weights.into(),
                    shift: shift as u32,
                },
                error,
            ));
        }
    }
    None
}
