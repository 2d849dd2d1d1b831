//! A lone decimal, or a fraction of two, which unlike an expression may have any length.

use alloc::string::String;

use dashu_int::IBig;
use numsys_plan::{Notation, is_invisible, keyboard_form};

use super::field::Exact;
use super::{MAX_DECIMAL_EXPONENT, SpellingError};

/// The numerator and the denominator, which may be 0. `None` if `text` has any other form.
pub(crate) fn plain_ratio(notation: &Notation, text: &str) -> Option<Exact<(IBig, IBig)>> {
    let visible = text.chars().filter(|&c| !is_invisible(c));
    let clean: String = visible.map(keyboard_form).collect();
    // As in an expression, a name of the spec comes before an exponent.
    let marks_exponent = |letter: char| {
        let is_written = |name: &str| name.starts_with(letter) && clean.contains(name);
        matches!(letter, 'e' | 'E') && !notation.names.iter().any(|known| is_written(&known.name))
    };
    let (top, bottom) = clean.split_once('/').unwrap_or((&clean, "1"));
    let (top, bottom) = (
        decimal(top, marks_exponent)?,
        decimal(bottom, marks_exponent)?,
    );
    if top.exponent.max(bottom.exponent) > MAX_DECIMAL_EXPONENT {
        return Some(Err(SpellingError::DecimalExponent));
    }
    let power = |places: i64| IBig::from(10).pow(places.max(0) as usize);
    let places = top.places - bottom.places;
    Some(Ok((
        top.digits * power(-places),
        bottom.digits * power(places),
    )))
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
