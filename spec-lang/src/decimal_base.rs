//! The note on a base such as 1.618034, which is an exact fraction and may be a rounded root.

use numsys_algebra::{RBig, UBig};

use crate::diagnostic::{Diagnostic, brief};
use crate::expression::{Expression, ExpressionKind};
use crate::source::Source;
use crate::syntax::{Statement, SystemSyntax};

/// A decimal with a denominator up to this, such as 1.5, 1.1 or 2.125, is taken as meant.
const PLAIN_DENOMINATOR: u8 = 20;
/// The coefficients that a suggested polynomial may have, the simplest first.
const COEFFICIENTS: [i8; 11] = [0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5];

/// The note, if the base or a name that it depends on holds such a decimal.
pub(crate) fn note(
    source: &Source,
    syntax: &SystemSyntax,
    base: &Expression,
) -> Option<Diagnostic> {
    let mut names = std::collections::BTreeSet::new();
    let mut found = rounded_decimal(base, &mut names);
    for statement in syntax.statements.iter().rev() {
        if let (None, Statement::Let(name, Some(value))) = (found, &statement.value)
            && names.contains(name.value.as_str())
        {
            found = rounded_decimal(value, &mut names);
        }
    }
    let (decimal, value) = found?;
    let written = brief(source.slice(decimal.span));
    let message = format!(
        "`{written}` is read as the exact fraction {}",
        brief(&value.to_string())
    );
    let help = match (constant(value), polynomial(value)) {
        (Some(name), _) => format!("if it stands for the constant, write `{name}`"),
        (_, Some(polynomial)) => format!(
            "if it stands for an irrational number, write `root({polynomial}, near {written})`"
        ),
        _ => "if it stands for an irrational number, write that with `root(…)` or `sqrt(…)`"
            .to_owned(),
    };
    Some(Diagnostic::note(message, decimal.span).with_help(help))
}

/// The first decimal that looks rounded, outside any `near`. The names passed go into `names`.
fn rounded_decimal<'a>(
    expression: &'a Expression,
    names: &mut std::collections::BTreeSet<&'a str>,
) -> Option<(&'a Expression, &'a RBig)> {
    match &expression.kind {
        ExpressionKind::Number(value) => {
            (*value.denominator() > UBig::from(PLAIN_DENOMINATOR)).then_some((expression, value))
        }
        ExpressionKind::Name(name) => {
            names.insert(name);
            None
        }
        ExpressionKind::Root { polynomial, .. } => rounded_decimal(polynomial, names),
        _ => expression
            .parts()
            .into_iter()
            .find_map(|part| rounded_decimal(part, names)),
    }
}

/// The name of π or of e, if `decimal` has the leading digits of one.
fn constant(decimal: &RBig) -> Option<&'static str> {
    /// The last place of 3.14, and the last that an `f64` can tell.
    const PLACES: std::ops::RangeInclusive<u32> = 2..=15;
    let is_whole = |places: &u32| (decimal * RBig::from(10_u64.pow(*places))).is_int();
    let places = { PLACES }.find(is_whole).unwrap_or(*PLACES.end());
    let is_near =
        |value: f64| (decimal.to_f64().value() - value).abs() * (10_u64.pow(places) as f64) < 1.0;
    let constants = [("pi", std::f64::consts::PI), ("e", std::f64::consts::E)];
    let found = constants.into_iter().find(|&(_, value)| is_near(value));
    found.map(|(name, _)| name)
}

/// A small monic quadratic or cubic with a root within one last place of `decimal`. With fewer
/// than three places, a match would be chance.
fn polynomial(decimal: &RBig) -> Option<String> {
    let is_whole = |scale: &u64| (decimal * RBig::from(*scale)).is_int();
    let scales = (0..=12).map(|places| 10_u64.pow(places));
    let scale = scales.into_iter().find(is_whole).unwrap_or(10_u64.pow(12));
    let (x, error) = (decimal.to_f64().value(), 1.0 / scale as f64);
    if scale < 1000 || (x - x.round()).abs() <= 2.0 * error {
        return None;
    }
    let pairs = || {
        COEFFICIENTS
            .into_iter()
            .flat_map(|b| COEFFICIENTS.map(|c| [b, c]))
    };
    let quadratics = pairs().map(|[b, c]| vec![1, b, c]);
    let cubics = pairs().flat_map(|[b, c]| COEFFICIENTS.map(|d| vec![1, b, c, d]));
    let at = |p: &[i8], x: f64| p.iter().fold(0.0, |sum, &c| sum * x + f64::from(c));
    let mut candidates = quadratics.chain(cubics.filter(|_| scale >= 10_000));
    let found = candidates.find(|p| at(p, x - error) * at(p, x + error) < 0.0)?;
    let mut text = format!("x^{}", found.len() - 1);
    for (power, coefficient) in ["x^2", "x", ""][4 - found.len()..].iter().zip(&found[1..]) {
        let sign = if *coefficient < 0 { '-' } else { '+' };
        match coefficient.unsigned_abs() {
            0 => {}
            1 if !power.is_empty() => text += &format!(" {sign} {power}"),
            magnitude => text += &format!(" {sign} {magnitude}{power}"),
        }
    }
    Some(text)
}
