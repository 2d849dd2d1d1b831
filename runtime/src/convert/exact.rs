//! Exact values that keep their power of the base apart, and the finite results of arithmetic on them.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::between::{Bridge, with_exponent};
use super::from_below::columns;
use super::{Effort, Repeating, Value};
use crate::Error;
use crate::big::{Fraction, Order, Vector};
use crate::value::{AlgebraicArithmetic, Arithmetic, SIGN_BITS, Word, is_negative};

/// `value`·β^`places`, for the β of some system.
#[derive(Clone)]
pub(crate) struct Exact {
    pub value: Fraction,
    pub places: i128,
}

/// What [`finite_result`] computes.
#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Sum,
    Difference,
    Product,
}

impl Exact {
    /// The value of `word`, whose last `period` digits repeat for ever, if that lies in the field.
    pub fn of_digits(arithmetic: Arithmetic<'_>, word: &Word, period: usize) -> Option<Exact> {
        if period == 0 {
            let word = word.trimmed(arithmetic.plan.zero);
            let value = arithmetic.numbers.word_in_field(word.digits)?;
            let places = word.last_place();
            return (places == 0 || arithmetic.algebraic().is_some())
                .then_some(Exact { value, places });
        }
        // As integers, the digits less those before the period are (β^period − 1) times the value.
        let numbers = arithmetic.numbers.algebraic()?;
        let before = &word.digits[..word.digits.len() - period];
        let multiple = numbers.word(&word.digits).minus(numbers.word(before));
        let factor = (numbers.base_power(period)).minus(arithmetic.rational(IBig::ONE, IBig::ONE));
        Some(Exact {
            value: arithmetic.product(&multiple, &reciprocal(&numbers.exact, factor)),
            places: i128::from(word.exponent) - before.len() as i128,
        })
    }

    pub fn negated(mut self) -> Exact {
        self.value.numerator = self.value.numerator.map(|part| -part);
        self
    }

    /// The absolute value, in a real system.
    pub fn magnitude(self, arithmetic: Arithmetic<'_>) -> Exact {
        let is_power_negative = arithmetic.plan.base.0 < 0.0 && self.places % 2 != 0;
        let rough = arithmetic.float(&self.value, SIGN_BITS);
        match rough.is_some_and(|rough| is_negative(&rough.mantissa.0[0]) != is_power_negative) {
            true => self.negated(),
            false => self,
        }
    }

    /// The same value of `source` in the field of `target`, with its errors as for [`Bridge::carry`].
    pub fn in_system(
        &self,
        target: Arithmetic<'_>,
        source: Arithmetic<'_>,
    ) -> Result<Exact, Error> {
        match source.algebraic() {
            _ if core::ptr::eq(target.numbers, source.numbers) => Ok(self.clone()),
            Some(source) => Bridge::new(target, source, Effort::Thorough).carry(self),
            None if self.places == 0 => {
                let Fraction {
                    numerator,
                    denominator,
                } = &self.value;
                let value = target.rational(numerator.0[0].clone(), denominator.clone());
                Ok(Exact { value, places: 0 })
            }
            None => Err(Error::SearchLimit),
        }
    }

    /// Digits of `target` that end or repeat, for this value of `source`.
    pub fn repeating_in(
        &self,
        target: Arithmetic<'_>,
        source: Arithmetic<'_>,
    ) -> Result<Repeating, Error> {
        let Exact { value, places } =
            self.in_system(target, source)
                .map_err(|error| match error {
                    Error::Endless => Error::NotPeriodic,
                    other => other,
                })?;
        let Repeating { word, period } = Value::Exact(value).into_repeating(target)?;
        let word = with_exponent(word.digits, i128::from(word.exponent) + places)?;
        Ok(Repeating { word, period }.shortened(target.plan.zero))
    }
}

/// 1/`value`, which is not 0, by the recurrence of Faddeev and LeVerrier for its characteristic polynomial.
fn reciprocal(order: &Order, value: Fraction) -> Fraction {
    let trace = |element: &Vector| -> IBig {
        let rows = order.multiples(element);
        rows.iter().enumerate().map(|(at, row)| &row.0[at]).sum()
    };
    let mut cofactor = order.integer(IBig::ONE);
    for step in 1..order.degree() {
        cofactor = order.mul(&cofactor, &value.numerator);
        let coefficient = trace(&cofactor) / step;
        cofactor.0[0] -= coefficient;
    }
    // By the theorem of Cayley and Hamilton, this product is rational.
    let norm = core::mem::take(&mut order.mul(&cofactor, &value.numerator).0[0]);
    Fraction {
        numerator: cofactor.scaled(&(value.denominator * norm.signum())),
        denominator: norm.abs(),
    }
}

/// A finite string for the result of `operation` on two others.
pub(crate) fn finite_result(
    arithmetic: Arithmetic<'_>,
    operation: Operation,
    operands: [&Word; 2],
) -> Result<Word, Error> {
    let Some(algebraic) = arithmetic.algebraic() else {
        return columns::without_carries(arithmetic, operation, operands);
    };
    let [a, b] =
        operands.map(|word| Exact::of_digits(arithmetic, word, 0).expect("β is algebraic"));
    let Exact { value, places } = match operation {
        Operation::Sum => difference(algebraic, a, b.negated())?,
        Operation::Difference => difference(algebraic, a, b)?,
        Operation::Product => Exact {
            value: arithmetic.product(&a.value, &b.value),
            places: a.places + b.places,
        },
    };
    let word = match Value::Exact(value).into_word(arithmetic) {
        Err(Error::SearchLimit) => return columns::finite_result(algebraic, operation, operands),
        word => word?,
    };
    match word.digits.is_empty() {
        true => with_exponent(Vec::new(), 0),
        false => with_exponent(word.digits, i128::from(word.exponent) + places),
    }
}

/// It gives up if the two are so far apart that the result would be mostly zeros, and vast.
fn difference(arithmetic: AlgebraicArithmetic<'_>, a: Exact, b: Exact) -> Result<Exact, Error> {
    if a.value.is_zero() || b.value.is_zero() {
        return Ok(if b.value.is_zero() { a } else { b.negated() });
    }
    let (places, gap) = (a.places.min(b.places), a.places.abs_diff(b.places));
    let length = a.value.bits().max(b.value.bits()) as f64;
    if gap as f64 * arithmetic.exact_digit_bits() > length + Effort::Thorough.scale_bits() {
        return Err(Error::SearchLimit);
    }
    let [a, b] = [a, b].map(|each| arithmetic.shifted_exactly(&each.value, each.places - places));
    let value = a.minus(b);
    Ok(Exact { value, places })
}
