//! The product of a stream by a short constant: W ← β(W − p) + C·x, as [`Scaling`] describes it.
//!
//! Each step runs twice. In fixed point it chooses the digit, with an error that the compiler has
//! bounded for one block. In exact integer coordinates it keeps the true residual, from which each
//! block starts anew. So a digit takes constant time, and the state has a fixed size.

use alloc::rc::Rc;
use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::{Pair, SCALING_GUARD_BITS, Scaling};
use smallvec::{SmallVec, smallvec};

use super::kernel::Kernel;
use crate::big::{Fraction, Vector};
use crate::engine::select;
use crate::system::System;
use crate::value::Arithmetic;

/// The coordinates of an element of Z[θ]. Arithmetic on them wraps, so only a result needs to fit.
type Coordinates = SmallVec<[i64; 4]>;

/// All that depends on the constant C. The exact numbers are multiplied by one denominator D.
pub(crate) struct Tables {
    /// The matrix of the product by β, row after row.
    base: Vec<i64>,
    /// D·C·a for each digit a in turn.
    exact_increments: Vec<i64>,
    /// D·a for each digit a in turn.
    exact_digits: Vec<i64>,
    /// θ^i/D in the frame's coordinates, with [`SCALING_GUARD_BITS`] more bits than an estimate,
    /// modulo 2^128.
    weights: Vec<[i128; 2]>,
    /// C·a for each digit, in fixed point.
    increments: Vec<Pair>,
    /// Each digit, in fixed point.
    digits: Vec<Pair>,
}

impl Tables {
    /// It is `None` if the exact residual might not fit. `constant` must be within the modulus
    /// that Select is proved for.
    pub fn new(arithmetic: Arithmetic<'_>, scaling: &Scaling, constant: &Fraction) -> Option<Self> {
        let numbers = arithmetic.numbers.algebraic()?;
        let (ring, degree) = (&numbers.exact, numbers.exact.degree());
        let bounds = -scaling.largest_coordinate..=scaling.largest_coordinate;
        let bounded = |integer: IBig| i64::try_from(integer).ok().filter(|n| bounds.contains(n));
        let multiples = |factor: &Vector| -> Option<Vec<i64>> {
            let products = numbers.digits.iter().map(|digit| ring.mul(factor, digit));
            products
                .flat_map(|product| product.0)
                .map(bounded)
                .collect()
        };
        let denominator = &constant.denominator * &numbers.digit_denominator;
        bounded(denominator.clone())?;
        let exact_increments = multiples(&constant.numerator)?;
        let exact_digits = multiples(&ring.integer(constant.denominator.clone()))?;

        let bits = (scaling.fraction_bits + SCALING_GUARD_BITS) as usize;
        let basis = numbers.basis(denominator, 1, bits);
        let (mut base, mut weights) = (alloc::vec![0; degree * degree], Vec::new());
        for column in 0..degree {
            let power: Vector = (0..degree).map(|at| IBig::from(at == column)).collect();
            let image = ring.mul(&numbers.base.numerator, &power);
            for (row, entry) in image.0.iter().enumerate() {
                base[row * degree + column] = wrapped(entry) as i64;
            }
            let weight = numbers.evaluate(&basis, &power).fixed(bits);
            weights.push([0, 1].map(|at| weight.0.get(at).map_or(0, wrapped)));
        }
        let estimates = |exact: &[i64]| {
            let elements = exact.chunks(degree);
            elements
                .map(|element| estimate(&weights, element))
                .collect()
        };
        Some(Tables {
            increments: estimates(&exact_increments),
            digits: estimates(&exact_digits),
            base,
            exact_increments,
            exact_digits,
            weights,
        })
    }

    /// Takes the exact residual through the steps that read `operand` and gave `result`.
    fn advance(&self, residual: &mut [i64], operand: &[u8], result: &[u8]) {
        // With a constant degree, the loops are unrolled and the residual stays in registers.
        match residual.len() {
            1 => self.advance_in::<1>(residual, operand, result),
            2 => self.advance_in::<2>(residual, operand, result),
            3 => self.advance_in::<3>(residual, operand, result),
            4 => self.advance_in::<4>(residual, operand, result),
            _ => {
                let mut before = Coordinates::from_slice(residual);
                for (&x, &p) in operand.iter().zip(result) {
                    self.step(&before, x, p, residual);
                    before.copy_from_slice(residual);
                }
            }
        }
    }

    fn advance_in<const DEGREE: usize>(&self, residual: &mut [i64], operand: &[u8], result: &[u8]) {
        let mut after: [i64; DEGREE] = core::array::from_fn(|at| residual[at]);
        for (&x, &p) in operand.iter().zip(result) {
            let before = after;
            self.step(&before, x, p, &mut after);
        }
        residual.copy_from_slice(&after);
    }

    /// β·`before` + C·`x` − `p`.
    #[inline(always)]
    fn step(&self, before: &[i64], x: u8, p: u8, after: &mut [i64]) {
        let degree = before.len();
        let increment = &self.exact_increments[usize::from(x) * degree..][..degree];
        let digit = &self.exact_digits[usize::from(p) * degree..][..degree];
        let base = &self.base[..degree * degree];
        for row in 0..degree {
            let terms = (0..degree).map(|at| base[row * degree + at].wrapping_mul(before[at]));
            after[row] = terms.fold(increment[row] - digit[row], i64::wrapping_add);
        }
    }
}

/// `integer` modulo 2^128.
fn wrapped(integer: &IBig) -> i128 {
    let low_bits = u128::try_from(integer & IBig::from(u128::MAX));
    low_bits.expect("the mask leaves 128 bits") as i128
}

/// An exact number over the denominator, in fixed point. The weights err by half a unit in all, and
/// the rounding by less than one.
fn estimate(weights: &[[i128; 2]], exact: &[i64]) -> Pair {
    let coordinate = |at: usize| {
        let terms = weights.iter().zip(exact);
        let terms = terms.map(|(weight, &factor)| weight[at].wrapping_mul(factor.into()));
        (terms.fold(0, i128::wrapping_add) >> SCALING_GUARD_BITS) as i64
    };
    Pair(coordinate(0), coordinate(1))
}

/// Multiplies X = 0.x₁x₂… by the constant, and gives C·X = 0.p₁p₂….
pub(super) struct Scaler<S> {
    system: S,
    tables: Rc<Tables>,
    /// W − p, exactly.
    exact: Coordinates,
    /// W − p, in fixed point.
    register: Pair,
    /// The steps taken in this block.
    filled: usize,
}

impl<S: System> Scaler<S> {
    /// The system's plan must have a [`Scaling`].
    pub fn new(system: S, tables: Rc<Tables>) -> Self {
        Scaler {
            system,
            exact: smallvec![0; tables.weights.len()],
            tables,
            register: Pair(0, 0),
            filled: 0,
        }
    }
}

impl<S: System> Kernel for Scaler<S> {
    fn run(&mut self, operands: &[&[u8]], result: &mut Vec<u8>) {
        let (system, tables) = (&self.system, &*self.tables);
        let plan = system.plan();
        let Some(scaling) = &plan.scaling else {
            unreachable!("a scaler is built only for a plan that has a scaling")
        };
        let [increments, digits] =
            [&tables.increments, &tables.digits].map(|table| &table[..plan.digits.len()]);

        let (mut operand, first) = (operands[0], result.len());
        result.resize(first + operand.len(), plan.zero);
        let mut unwritten = &mut result[first..];
        while !operand.is_empty() {
            let steps = operand.len().min(scaling.block - self.filled);
            let (read, written);
            (read, operand) = operand.split_at(steps);
            (written, unwritten) = unwritten.split_at_mut(steps);

            let mut register = self.register;
            for (&x, p) in read.iter().zip(&mut *written) {
                let residual = system.times_base(register) + increments[usize::from(x)];
                *p = select(&plan.frame, &scaling.select, residual);
                register = residual - digits[usize::from(*p)];
            }
            tables.advance(&mut self.exact, read, written);
            self.filled += steps;
            if self.filled == scaling.block {
                register = estimate(&tables.weights, &self.exact);
                self.filled = 0;
            }
            self.register = register;
        }
    }
}
