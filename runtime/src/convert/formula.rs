//! A value in which π or e remains: a quotient of two polynomials in them, to any precision.

use alloc::rc::Rc;
use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::Multiple;
use numsys_plan::reading::{Formula, Monomial, Ratio};

use super::surd::MAX_HIDDEN_BITS;
use super::{Effort, Value, series};
use crate::Error;
use crate::value::{Arithmetic, Float, SIGN_BITS, Word};

/// Each term errs by less than 2 units. With these bits more, the most terms that a sum may have err
/// by 1 together.
const SUM_GUARD_BITS: usize = numsys_plan::reading::MAX_FORMULA_TERMS.ilog2() as usize + 1;

impl Value {
    /// `None` if a numerator or a denominator cannot be told from 0. Nobody knows whether a polynomial
    /// in both π and e can be 0.
    pub fn of_formula(arithmetic: Arithmetic<'_>, formula: Formula<Value>) -> Option<Value> {
        let ratio = match formula {
            Formula::Algebraic(value) => return Some(value),
            Formula::Transcendental(ratio) => ratio,
        };
        for terms in [&ratio.numerator, &ratio.denominator] {
            sum(arithmetic, terms, 0, MAX_HIDDEN_BITS)?;
        }
        Some(Value::Transcendental(Rc::new(ratio)))
    }
}

/// `ratio` to `precision` bits.
pub(super) fn float(
    arithmetic: Arithmetic<'_>,
    ratio: &Ratio<Value>,
    precision: usize,
) -> Option<Float> {
    let numerator = sum(arithmetic, &ratio.numerator, precision, usize::MAX)?;
    let denominator = sum(arithmetic, &ratio.denominator, precision, usize::MAX)?;
    let reciprocal = arithmetic.reciprocal(denominator, precision);
    Some(arithmetic.times(&numerator, &reciprocal, precision))
}

/// The finite string of `ratio`. Where digits are greedy, a brief search accepts no others.
pub(super) fn finite(
    arithmetic: Arithmetic<'_>,
    ratio: &Ratio<Value>,
    effort: Effort,
) -> Result<Word, Error> {
    // A quotient that is a polynomial has been divided out.
    let digits = (ratio.denominator.is_empty()).then(|| series::repeating(arithmetic, ratio));
    let word = digits.and_then(Result::ok).ok_or(Error::SearchLimit)?.word;
    if !arithmetic.plan.conversion.is_greedy || effort == Effort::Thorough {
        return Ok(word);
    }
    let one = arithmetic.index_of(&arithmetic.rational(IBig::ONE, IBig::ONE));
    let one = Word {
        digits: Vec::from_iter(one),
        exponent: 1,
    };
    let is_tail_below_one = |start: usize| {
        let digits = word.digits[start..].to_vec();
        arithmetic
            .order(
                &Word {
                    digits,
                    exponent: 0,
                },
                &one,
            )
            .is_lt()
    };
    match (0..word.digits.len()).all(is_tail_below_one) {
        true => Ok(word),
        false => Err(Error::SearchLimit),
    }
}

/// The sum of `terms`, or 1 if there are none. It is `None` if the sum is still hidden at `limit` bits
/// below its largest term.
fn sum(
    arithmetic: Arithmetic<'_>,
    terms: &[Monomial<Value>],
    precision: usize,
    limit: usize,
) -> Option<Float> {
    match terms {
        [] => return Some(arithmetic.one()),
        [only] => return term(arithmetic, only, precision),
        _ => {}
    }
    let floats = |precision| {
        terms
            .iter()
            .filter_map(move |each| term(arithmetic, each, precision))
    };
    // Every term is below 2^this in modulus, and so is each of its coordinates.
    let top = floats(SIGN_BITS).map(|rough| rough.magnitude()).max()? + arithmetic.skew_bits() + 2;
    let mut sum = Float::refine(precision, limit, |bits| {
        let mut sum = arithmetic.numbers.plane.zero();
        for mut term in floats(bits + SUM_GUARD_BITS) {
            term.exponent -= top;
            sum += &term.fixed(bits + SUM_GUARD_BITS);
        }
        sum.truncated(SUM_GUARD_BITS)
    })?;
    sum.exponent += top;
    Some(sum)
}

fn term(arithmetic: Arithmetic<'_>, term: &Monomial<Value>, precision: usize) -> Option<Float> {
    let coefficient = term.coefficient.float(arithmetic, precision)?;
    Some(
        term.powers()
            .fold(coefficient, |value, (constant, exponent)| {
                let constant = Multiple::from(constant);
                arithmetic.times_power_of_multiple(value, &constant, exponent.into(), precision)
            }),
    )
}
