//! The values that users hand in, each as the exact number that it is.

use alloc::string::String;
use core::ops::Range;

use dashu_int::IBig;
use num_complex::Complex64;
use numsys_plan::{is_invisible, keyboard_form};

use super::surd::{self, Refusal};
use super::{Expansion, Value};
use crate::Error;
use crate::spelling::{self, SpellingError, Surd};
use crate::value::Arithmetic;

/// The largest magnitude of the exponent in `1e-5`.
const MAX_DECIMAL_EXPONENT: u32 = 100_000;

/// A value in one of Rust's types.
pub(crate) enum Input<'a> {
    Ratio(IBig, IBig),
    Complex(Complex64),
    Text(&'a str),
}

impl Input<'_> {
    pub fn expand(self, arithmetic: Arithmetic<'_>) -> Result<Expansion, Error> {
        let value = match self {
            Input::Ratio(numerator, denominator) => ratio(arithmetic, numerator, denominator),
            Input::Complex(value) => complex(arithmetic, value),
            Input::Text(text) => expression(arithmetic, text),
        };
        value?.expand(arithmetic)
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
    of_surd(arithmetic, sum, 0..0)
}

fn of_surd(
    arithmetic: Arithmetic<'_>,
    sum: Result<Surd, SpellingError>,
    span: Range<usize>,
) -> Result<Value, Error> {
    let value = sum.map_err(Refusal::Spelling);
    let value = value.and_then(|sum| surd::value(arithmetic, sum));
    value.map_err(|refusal| match refusal {
        Refusal::NotReal => Error::NotReal,
        Refusal::Spelling(SpellingError::DivisionByZero) => Error::DivisionByZero,
        Refusal::Spelling(error) => Error::parse(span, error),
    })
}

/// A lone decimal or a fraction of two may have any length. Any other expression has its limits.
fn expression(arithmetic: Arithmetic<'_>, text: &str) -> Result<Value, Error> {
    let notation = &arithmetic.plan.notation;
    let visible = text.chars().filter(|&c| !is_invisible(c));
    let clean: String = visible.map(keyboard_form).collect();
    // As in an expression, a name of the spec comes before an exponent.
    let marks_exponent = |letter: char| {
        let is_written = |name: &str| name.starts_with(letter) && clean.contains(name);
        matches!(letter, 'e' | 'E') && !notation.names.iter().any(|known| is_written(&known.name))
    };

    let (top, bottom) = clean.split_once('/').unwrap_or((&clean, "1"));
    let [Some(top), Some(bottom)] = [top, bottom].map(|part| decimal(part, marks_exponent)) else {
        return of_surd(arithmetic, spelling::surd(notation, text), 0..text.len());
    };
    if top.exponent.max(bottom.exponent) > MAX_DECIMAL_EXPONENT {
        let message = format_args!("a decimal exponent may be at most {MAX_DECIMAL_EXPONENT}");
        return Err(Error::parse(0..text.len(), message));
    }
    let power = |places: i64| IBig::from(10).pow(places.max(0) as usize);
    let places = top.places - bottom.places;
    ratio(
        arithmetic,
        top.digits * power(-places),
        bottom.digits * power(places),
    )
}

/// `digits`·10^−`places`.
struct Decimal {
    digits: IBig,
    places: i64,
    /// The magnitude of the exponent as written.
    exponent: u32,
}

fn decimal(text: &str, marks_exponent: impl Fn(char) -> bool) -> Option<Decimal> {
    let signed = |text: &'_ str| -> (bool, usize) {
        (
            text.starts_with('-'),
            usize::from(text.starts_with(['-', '+'])),
        )
    };
    let are_numerals = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let text = text.trim();
    let (mantissa, exponent) = text.split_once(marks_exponent).unwrap_or((text, "0"));
    let ((is_negative, sign), (is_small, exponent_sign)) = (signed(mantissa), signed(exponent));
    let (mantissa, exponent) = (&mantissa[sign..], &exponent[exponent_sign..]);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if exponent.is_empty() || ![whole, fraction, exponent].into_iter().all(are_numerals) {
        return None;
    }
    let digits = IBig::from_str_radix(&[whole, fraction].concat(), 10).ok()?;
    let exponent = exponent.parse().unwrap_or(u32::MAX);
    Some(Decimal {
        digits: if is_negative { -digits } else { digits },
        places: fraction.len() as i64 + i64::from(exponent) * if is_small { 1 } else { -1 },
        exponent,
    })
}
