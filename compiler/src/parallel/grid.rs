//! The grids on which a Select can be sought, and what a cell of one says of an estimate.
//!
//! A grid is more than a partition of the plane: it includes the integer arithmetic by which the
//! engine finds the cell of a head. Whatever that arithmetic rounds is enclosed in the grid's
//! `extent` and `errors`, so a proof that reads only those holds for the engine as it runs.

use numsys_algebra::{Element, RBig};
use numsys_plan::Pair;
use numsys_plan::parallel::Projection;

use super::problem::{EstimateErrors, Problem};
use super::projection::{QuotientProjection, Rounded, Tau, rounded};
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// The most bits of the numerator of a quotient's cell. The engine holds it in an `i128`, which
/// leaves a sign and three bits to spare for the floating point in which its size is estimated.
const NUMERATOR_BITS: i32 = 124;
/// The coarsest grid has at most 2 to this power cells across the domain.
const COARSEST_BITS: i32 = 2;
/// Sides whose lengths are within this ratio count as equal, and the first is halved first.
const EQUAL_SIDES: f64 = 1.001;

const ONE: Ball = Ball::exact(1.0, 0.0);
const I: Ball = Ball::exact(0.0, 1.0);

/// The estimates in cell (i, j) are among (i + x)·u + (j + y)·v, for x and y in `extent`.
#[derive(Clone, Debug)]
pub(crate) struct EstimateGrid {
    /// u and v.
    pub axes: [Ball; 2],
    /// u, exactly, in a real system. It is positive.
    pub unit: Element,
    pub extent: [Interval; 2],
    pub errors: EstimateErrors,
    /// From a product's head to its cell, or from a quotient's heads to the numbers that it divides.
    pub projection: Projection,
    /// Whether each coordinate of a cell is one of the head's, weighed and without its low bits.
    pub is_lattice: bool,
    /// A product has none.
    pub division: Option<Division>,
}

/// How a quotient divides its projected heads, to find its cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Division {
    pub tau: Tau,
    /// The fraction bits of the result.
    pub quotient_bits: u32,
}

/// The γ for which Re(γ·z) is each coordinate of z on `axes`.
pub(crate) fn functionals([u, v]: [Ball; 2]) -> [Ball; 2] {
    let scale = Ball::from(Interval::exact(1.0) / (u * v.conjugate()).imaginary());
    [-I * v.conjugate() * scale, I * u.conjugate() * scale]
}

/// The range of each coordinate over βT, which holds every V that a table can serve.
pub(crate) fn domain(problem: &Problem, axes: [Ball; 2]) -> [Interval; 2] {
    let own = problem.context.own;
    functionals(axes)
        .map(|gamma| Interval::new(-own.reach(-gamma * own.base), own.reach(gamma * own.base)))
}

/// The grids of one problem. They share two axes, and scale each by a power of 2.
pub(crate) struct GridFamily<'a> {
    problem: Problem<'a>,
    axes: [Ball; 2],
    kind: Kind,
}

enum Kind {
    /// A product whose heads form a lattice. The axes are the head's basis, of which the first is
    /// `unit`: that member times `sign`.
    Lattice { unit: Element, sign: i64 },
    /// Any other product. The axes are 1 and i.
    Rounded,
    /// The axes are 1 and τ.
    Quotient {
        heads: QuotientProjection,
        errors: EstimateErrors,
        max_quotient_bits: i32,
    },
}

impl<'a> GridFamily<'a> {
    /// `None` if the precision is too low to bound the estimate's error, or so high that a head is
    /// too wide.
    pub fn new(problem: Problem<'a>) -> Option<GridFamily<'a>> {
        let context = problem.context;
        let heads = &context.heads;
        heads.layout(problem.precision, problem.assumed_head_modulus())?;
        if problem.is_quotient() {
            GridFamily::of_quotient(problem)
        } else if heads.basis.len() <= context.dimension() {
            Some(GridFamily::of_lattice(problem))
        } else {
            Some(GridFamily {
                problem,
                axes: [ONE, I],
                kind: Kind::Rounded,
            })
        }
    }

    fn of_lattice(problem: Problem<'a>) -> GridFamily<'a> {
        let context = problem.context;
        let (field, basis) = (&context.system.field, &context.heads.basis);
        let last_weight = context.weight(problem.precision);
        let first = field.mul(&basis[0], &last_weight);
        let (unit, sign) = match !context.own.complex && field.re_sign(&first).is_lt() {
            true => (-&first, -1),
            false => (first, 1),
        };
        let second = match basis.get(1) {
            Some(member) => Ball::of(field, &field.mul(member, &last_weight)),
            None => I,
        };
        GridFamily {
            problem,
            axes: [Ball::of(field, &unit), second],
            kind: Kind::Lattice { unit, sign },
        }
    }

    fn of_quotient(problem: Problem<'a>) -> Option<GridFamily<'a>> {
        let heads = QuotientProjection::new(&problem)?;
        let Projection { weights, shift } = &heads.projection;
        let bounds = (problem.context.heads).coordinates(problem.assumed_head_modulus());
        let terms = weights.iter().zip(bounds);
        let terms = terms.map(|(Pair(x, y), bound)| (x.abs() + y.abs()) as f64 * bound);
        // Rounding down may add a unit, and so a bit.
        let coordinate_bits = bits_above(terms.sum()) + 1 - *shift as i32;
        // The numerator is ac − trace·ad + norm·bd: at most norm + 2 products of two coordinates.
        let products = heads.tau.norm as f64 + 2.0;
        Some(GridFamily {
            problem,
            axes: [ONE, heads.tau.value],
            kind: Kind::Quotient {
                errors: problem.estimate_errors(heads.rounding)?,
                max_quotient_bits: NUMERATOR_BITS - 2 * coordinate_bits - bits_above(products),
                heads,
            },
        })
    }

    /// The exponents of the grids that cover the domain with at most `cells` cells, coarsest first.
    pub fn exponents(&self, cells: usize) -> Vec<[i32; 2]> {
        let dimension = self.problem.context.dimension();
        let widths = domain(&self.problem, self.axes).map(|range| range.high - range.low);
        let finest = match self.kind {
            Kind::Lattice { .. } => 0,
            Kind::Rounded => i32::MIN,
            Kind::Quotient {
                max_quotient_bits, ..
            } => -max_quotient_bits,
        };
        let mut exponents = [0; 2];
        for k in 0..dimension {
            exponents[k] = (bits_above(widths[k]) - COARSEST_BITS).max(finest);
        }
        // One division gives both coordinates of a quotient's cell, with the same fraction bits.
        let are_equal = self.problem.is_quotient();
        if are_equal {
            exponents = [exponents[0].min(exponents[1]).min(0); 2];
        }
        let mut all = Vec::new();
        loop {
            let across = (0..dimension).map(|k| widths[k] / power_of_two(exponents[k]));
            if across.product::<f64>() > cells as f64 || exponents[0] < finest {
                return all;
            }
            all.push(exponents);
            let side = |k: usize| self.axes[k].length() * power_of_two(exponents[k]);
            let second_is_next = dimension == 2
                && exponents[1] > finest
                && (exponents[0] == finest || side(1) > side(0) * EQUAL_SIDES);
            match are_equal {
                true => exponents = exponents.map(|exponent| exponent - 1),
                false => exponents[usize::from(second_is_next)] -= 1,
            }
        }
    }

    /// The grid with some of those exponents, unless its weights would be too long.
    pub fn grid(&self, exponents: [i32; 2]) -> Option<EstimateGrid> {
        let context = self.problem.context;
        let scale = RBig::try_from(power_of_two(exponents[0])).ok()?;
        let whole_cell = Interval::new(0.0, 1.0);
        let with_projection = |projection: Projection| EstimateGrid {
            axes: [0, 1].map(|k| self.axes[k] * Ball::exact(power_of_two(exponents[k]), 0.0)),
            unit: context.system.field.rational(&scale),
            extent: [whole_cell; 2],
            errors: EstimateErrors::default(),
            projection,
            is_lattice: false,
            division: None,
        };
        Some(match &self.kind {
            Kind::Lattice { unit, sign } => {
                let shift = exponents[0].max(exponents[1]);
                let weights = [
                    Pair(sign << (shift - exponents[0]), 0),
                    Pair(0, 1 << (shift - exponents[1])),
                ];
                let projection = Projection {
                    weights: weights[..context.dimension()].to_vec().into(),
                    shift: shift as u32,
                };
                // The e bits that are dropped from an integer are at most 1 − 2^−e of a cell.
                let extent = |exponent: i32| Interval::new(0.0, 1.0 - power_of_two(-exponent));
                EstimateGrid {
                    unit: unit.scale(&scale),
                    extent: exponents.map(extent),
                    is_lattice: true,
                    ..with_projection(projection)
                }
            }
            Kind::Rounded => {
                let Rounded { projection, error } = rounded(&self.problem, exponents)?;
                EstimateGrid {
                    extent: [whole_cell + Interval::new(-error, error); 2],
                    ..with_projection(projection)
                }
            }
            Kind::Quotient { heads, errors, .. } => EstimateGrid {
                errors: *errors,
                division: Some(Division {
                    tau: heads.tau,
                    quotient_bits: exponents[0].unsigned_abs(),
                }),
                ..with_projection(heads.projection.clone())
            },
        })
    }
}
