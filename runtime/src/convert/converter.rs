//! The digits of a value that is known to any precision, from W = value·β^−exponent.
//!
//! An element of the field keeps its residual exactly from one top run to the next, and each run is
//! about as long as that residual. Where β is a Pisot number or spans a lattice the residual stays
//! short, so n digits take O(n) time. Any other value, and every value in a transcendental base, is
//! enclosed anew whenever the digits double.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::Value;
use super::runs::{MARGIN, Precision, Runs, run_block};
use crate::big::{Algebraic, Basis, Fraction, Vector, WordPart, product};
use crate::value::{AlgebraicArithmetic, Arithmetic, Float, PLACES_MARGIN};

/// A shorter run would not repay the update of an exact residual after it.
const LEAST_EXACT_RANK: usize = 3;
/// The bits by which a residual may grow before its [`Basis`] is computed anew.
const SPARE_CAPACITY: usize = 16;

/// Gives a value's digits, a block at a time.
pub(crate) struct Converter {
    /// The value is β^this × 0.p₁p₂….
    pub exponent: i64,
    source: Source,
    runs: Runs,
}

/// Where each top run gets its W.
enum Source {
    /// No digit has been asked for.
    Exact(Fraction),
    Residual(ExactResidual),
    Enclosed(Value),
}

/// W as `numerator` over `scale` times the digits' denominator.
struct ExactResidual {
    numerator: Vector,
    scale: IBig,
    evaluation: Option<Evaluation>,
}

/// Takes numerators of up to `capacity` bits to the precision of `rank`.
struct Evaluation {
    basis: Basis,
    capacity: usize,
    rank: usize,
}

impl Converter {
    /// An exponent that scales a value of this size to within 2^−`start_bits` of 0. So does any
    /// larger one.
    pub fn least_exponent(arithmetic: Arithmetic<'_>, value: &Float, start_bits: i32) -> i64 {
        let start = i128::from(start_bits);
        let bits = value.magnitude() + arithmetic.skew_bits() + 1 + start;
        let places = bits as f64 / arithmetic.digit_bits();
        (places + places.abs() * PLACES_MARGIN) as i64 + 1
    }

    /// `value` must not be 0.
    pub fn new(arithmetic: Arithmetic<'_>, value: Value, exponent: i64) -> Converter {
        let mut runs = Runs::new(arithmetic.plan, Precision::new(arithmetic.plan, 0));
        let source = match value {
            Value::Exact(value) if arithmetic.algebraic().is_some() => Source::Exact(value),
            _ => {
                let bits = runs.precision().at(0);
                runs.start(0, &first_residual(arithmetic, &value, exponent, bits));
                Source::Enclosed(value)
            }
        };
        Converter {
            exponent,
            source,
            runs,
        }
    }

    /// Appends the next block of digits.
    pub fn extend(&mut self, arithmetic: Arithmetic<'_>, digits: &mut Vec<u8>) {
        let runs = &mut self.runs;
        let exact =
            || (arithmetic.algebraic()).expect("only an algebraic base has an exact residual");
        match (&mut self.source, runs.ended_rank()) {
            (Source::Exact(value), _) => {
                let mut residual = ExactResidual::first(exact(), value, self.exponent);
                residual.start_run(arithmetic, runs);
                self.source = Source::Residual(residual);
            }
            (Source::Residual(residual), Some(rank)) => {
                residual.take_out(exact().numbers, runs.take_word(exact().numbers, rank));
                residual.start_run(arithmetic, runs);
            }
            (Source::Enclosed(value), Some(rank)) => {
                let bits = runs.precision().at(rank + 1);
                runs.double(&first_residual(arithmetic, value, self.exponent, bits));
            }
            (_, None) => {}
        }
        let given = digits.len();
        run_block(arithmetic.plan, runs.estimate(arithmetic, None), digits);
        runs.push(arithmetic, &digits[given..]);
    }
}

/// `value`·β^−`exponent` at `bits`, within 2 units. It is less than 2^40.
pub(super) fn first_residual(
    arithmetic: Arithmetic<'_>,
    value: &Value,
    exponent: i64,
    bits: usize,
) -> Vector {
    let value = value.float(arithmetic, bits + MARGIN);
    let value = value.expect("the value is not 0");
    let residual = arithmetic.times_base_power(value, -i128::from(exponent), bits + MARGIN);
    residual.fixed(bits)
}

impl ExactResidual {
    fn first(
        arithmetic: AlgebraicArithmetic<'_>,
        value: &Fraction,
        exponent: i64,
    ) -> ExactResidual {
        let residual = arithmetic.shifted_exactly(value, -i128::from(exponent));
        ExactResidual {
            numerator: (residual.numerator).scaled(&arithmetic.numbers.digit_denominator),
            scale: residual.denominator,
            evaluation: None,
        }
    }

    /// W ← β^m·W − p̃, for the m digits of a run. With β = B/q, the denominator gains q^m.
    fn take_out(&mut self, numbers: Algebraic<'_>, run: WordPart<'_>) {
        let mut digits = run.numerator.scaled(&self.scale);
        if !numbers.base.denominator.is_one() {
            digits = digits.scaled(&numbers.base.denominator);
            self.scale = product(&self.scale, &run.power.denominator());
            self.evaluation = None;
        }
        self.numerator = (numbers.exact).apply(&run.power.numerator, &self.numerator, 0);
        self.numerator -= &digits;
    }

    /// Starts a run whose precision is at least half the residual's length, so that the update
    /// after it costs no more than its own digits.
    fn start_run(&mut self, Arithmetic { numbers, .. }: Arithmetic<'_>, runs: &mut Runs) {
        let (size, precision) = (self.numerator.bits(), runs.precision());
        let serves = |evaluation: &mut Evaluation| size <= evaluation.capacity;
        let evaluation = self.evaluation.take_if(serves).unwrap_or_else(|| {
            let mut rank = LEAST_EXACT_RANK;
            while 2 * precision.at(rank) < size {
                rank += 1;
            }
            let capacity = size + SPARE_CAPACITY;
            let denominator = &self.scale * &numbers.digit_denominator;
            Evaluation {
                basis: numbers.basis(denominator, capacity, precision.at(rank)),
                capacity,
                rank,
            }
        });
        let residual = numbers.evaluate(&evaluation.basis, &self.numerator);
        runs.start(
            evaluation.rank,
            &residual.fixed(precision.at(evaluation.rank)),
        );
        self.evaluation = Some(evaluation);
    }
}
