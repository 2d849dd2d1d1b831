//! The values that users hand in, each as the exact number that it is.

use core::ops::Range;

use dashu_int::IBig;
use num_complex::Complex64;
use numsys_plan::reading::Formula;

use super::Value;
use super::surd::{self, Refusal};
use crate::Error;
use crate::spelling::{self, SpellingError, Surd};
use crate::value::Arithmetic;

/// A value in one of Rust's types.
pub(crate) enum Input<'a> {
    Ratio(IBig, IBig),
    Complex(Complex64),
    Text(&'a str),
}

impl Input<'_> {
    pub fn value(self, arithmetic: Arithmetic<'_>) -> Result<Value, Error> {
        match self {
            Input::Ratio(numerator, denominator) => ratio(arithmetic, numerator, denominator),
            Input::Complex(value) => complex(arithmetic, value),
            Input::Text(text) => expression(arithmetic, text),
        }
    }
}

fn ratio(arithmetic: Arithmetic<'_>, numerator: IBig, denominator: IBig) -> Result<Value, Error> {
    if denominator.is_zero() {
        return Err(Error::DivisionByZero);
    }
    let sign = denominator.signum();
    let value = arithmetic.rational(numerator * &sign, denominator * sign);
    Ok(Value::Exact(value))
}

/// The numerator and denominator of a float, in lowest terms.
fn dyadic(value: f64) -> Result<(IBig, IBig), Error> {
    if !value.is_finite() {
        return Err(Error::NotFinite);
    }
    let (field, fraction) = (
        value.to_bits() >> 52 & 0x7ff,
        value.to_bits() & ((1 << 52) - 1),
    );
    let mantissa = IBig::from(fraction | u64::from(field > 0) << 52);
    let numerator = mantissa << (field.max(1) - 1) as usize;
    let common = numerator.trailing_zeros().unwrap_or(1074).min(1074);
    let sign = if value < 0.0 { -1 } else { 1 };
    Ok(((numerator >> common) * sign, IBig::ONE << (1074 - common)))
}

fn complex(arithmetic: Arithmetic<'_>, value: Complex64) -> Result<Value, Error> {
    let (re, im) = (dyadic(value.re)?, dyadic(value.im)?);
    if im.0.is_zero() {
        return ratio(arithmetic, re.0, re.1);
    }
    if !arithmetic.plan.frame.complex {
        return Err(Error::NotReal);
    }
    let sum = spelling::gaussian(&arithmetic.plan.notation, re, im);
    of_formula(arithmetic, sum.map(Formula::Algebraic), 0..0)
}

fn of_formula(
    arithmetic: Arithmetic<'_>,
    formula: Result<Formula<Surd>, SpellingError>,
    span: Range<usize>,
) -> Result<Value, Error> {
    let value = formula.map_err(Refusal::Spelling).and_then(|formula| {
        let formula = formula.try_map(|sum| surd::value(arithmetic, sum.clone()))?;
        Value::of_formula(arithmetic, formula).ok_or(Refusal::Spelling(SpellingError::TooLarge))
    });
    value.map_err(|refusal| match refusal {
        Refusal::NotReal => Error::NotReal,
        Refusal::Spelling(SpellingError::DivisionByZero) => Error::DivisionByZero,
        Refusal::Spelling(error) => Error::parse(span, error),
    })
}

fn expression(arithmetic: Arithmetic<'_>, text: &str) -> Result<Value, Error> {
    let (notation, span) = (&arithmetic.plan.notation, 0..text.len());
    match spelling::plain_ratio(notation, text) {
        Some(Ok((numerator, denominator))) => ratio(arithmetic, numerator, denominator),
        Some(Err(error)) => Err(Error::parse(span, error)),
        None => of_formula(arithmetic, spelling::formula(notation, text), span),
    }
}
