//! The exact value of a number as the grammar has matched it.

use numsys_algebra::{IBig, RBig, UBig};
use numsys_plan::reading::radix_literal;
use numsys_plan::{is_overbar, superscript_digit};

use super::Parsed;
use super::expressions::signed;
use super::marks::EXPONENT_MARK;
use crate::diagnostic::Diagnostic;
use crate::expression::{Expression, ExpressionKind as Kind, Factor, Sign};
use crate::limits::MAX_NUMBER_DIGITS;
use crate::source::Span;

/// `12`, `1̄`, `0.87` or `2e-3`.
pub(super) fn number(text: &str, span: Span) -> Parsed<Kind> {
    let placed = |kind| Expression { kind, span };
    if let Some(barred) = text.strip_suffix(is_overbar) {
        return Ok(Kind::Sum(vec![(
            Sign::Minus,
            placed(number(barred, span)?),
        )]));
    }
    let (mantissa, exponent) = text.split_once(EXPONENT_MARK).unwrap_or((text, "0"));
    let (mantissa, size) = (
        decimal(mantissa, span)?,
        decimal(exponent.trim_start_matches(['+', '-']), span)?,
    );
    let is_small = exponent.starts_with('-');
    if let Ok(places @ ..=MAX_NUMBER_DIGITS) = usize::try_from(size.numerator()) {
        let power = RBig::from(UBig::from(10_u8).pow(places));
        return Ok(Kind::Number(if is_small {
            mantissa / power
        } else {
            mantissa * power
        }));
    }
    // A longer power is left to whoever evaluates it, within their limits.
    let exponent = signed(
        is_small.then_some((span, Sign::Minus)),
        placed(Kind::Number(size)),
    );
    let power = Kind::Power(
        Box::new(placed(Kind::Number(10.into()))),
        Box::new(exponent),
    );
    let factors = [Kind::Number(mantissa), power].map(|factor| (Factor::Adjacent, placed(factor)));
    Ok(Kind::Product(factors.into()))
}

fn decimal(text: &str, span: Span) -> Parsed<RBig> {
    let text = text.replace('_', "");
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let numerator = integer(&format!("{whole}{fraction}"), 10, span)?;
    Ok(RBig::from_parts(
        numerator,
        UBig::from(10_u8).pow(fraction.len()),
    ))
}

fn integer(numerals: &str, radix: u32, span: Span) -> Parsed<IBig> {
    if numerals.len() > MAX_NUMBER_DIGITS {
        let message = format!("this number is too long: the limit is {MAX_NUMBER_DIGITS} digits");
        return Err(Diagnostic::error(message, span));
    }
    Ok(IBig::from_str_radix(numerals, radix).expect("the grammar gives numerals"))
}

/// `0x1f`, with a mark in place of its `0`.
pub(super) fn radix_number(text: &str, span: Span) -> Parsed<Kind> {
    let (radix, numerals) = radix_literal(&text[1..]).expect("only a literal is marked");
    Ok(Kind::Number(integer(&numerals, radix, span)?.into()))
}

/// `²` or `⁻¹`.
pub(super) fn superscript(text: &str, span: Span) -> Parsed<Expression> {
    let numerals: String = text.chars().filter_map(superscript_digit).collect();
    let kind = Kind::Number(integer(&numerals, 10, span)?.into());
    let sign = text.starts_with('⁻').then_some((span, Sign::Minus));
    Ok(signed(sign, Expression { kind, span }))
}
