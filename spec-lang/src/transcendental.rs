//! π and e in a spec: its arithmetic as that of a [`Formula`], and what may be a base.

use numsys_algebra::RBig;
use numsys_plan::reading::{Coefficients, Formula, MAX_FORMULA_EXPONENT, MAX_FORMULA_TERMS};
use numsys_plan::{Multiple, Transcendental};

use crate::alphabet::{Alphabet, WrittenDigit};
use crate::diagnostic::{Checked, Diagnostic, Failure, Findings, brief};
use crate::scope::{Scope, Value};
use crate::source::Span;

/// The arithmetic of a scope, with the place that its mistakes point to.
pub(crate) struct At<'a> {
    pub scope: &'a mut Scope,
    pub span: Span,
}

impl Scope {
    pub(crate) fn at(&mut self, span: Span) -> At<'_> {
        At { scope: self, span }
    }

    /// `constant`^`exponent`, for an exponent other than 0.
    pub(crate) fn power_of(&self, constant: Transcendental, exponent: i32) -> Formula<Value> {
        Formula::monomial(self.rational(&RBig::ONE), constant, exponent)
    }
}

impl Coefficients for At<'_> {
    type Value = Value;
    type Error = Failure;

    fn one(&self) -> Value {
        self.scope.rational(&RBig::ONE)
    }

    fn is_zero(&self, a: &Value) -> bool {
        a.is_zero()
    }

    fn negated(&self, a: &Value) -> Value {
        a.negated()
    }

    fn add(&mut self, a: &Value, b: &Value) -> Checked<Value> {
        self.scope.add(a, b, self.span)
    }

    fn multiply(&mut self, a: &Value, b: &Value) -> Checked<Value> {
        self.scope.multiply(a, b, self.span)
    }

    fn invert(&mut self, a: &Value) -> Checked<Value> {
        self.scope.invert(a, self.span)
    }

    fn too_large(&self) -> Failure {
        let message = format!(
            "this value is too large: a polynomial in π and e may have {MAX_FORMULA_TERMS} terms, \
             and exponents up to {MAX_FORMULA_EXPONENT}"
        );
        Diagnostic::error(message, self.span).into()
    }
}

/// A value in which π or e remains, as a base. It is `written` at `span`.
pub(crate) fn as_base(value: &Formula<Value>, written: &str, span: Span) -> Checked<Multiple> {
    let multiple = [Transcendental::Pi, Transcendental::E]
        .into_iter()
        .find_map(|constant| {
            let (numerator, denominator) =
                value.as_multiple_of(constant)?.as_rational()?.into_parts();
            Some(Multiple {
                constant,
                numerator,
                denominator: denominator.into(),
            })
        });
    multiple.ok_or_else(|| {
        let message = format!(
            "a base must be algebraic, or a rational multiple of π or of e, and `{}` is neither",
            brief(written)
        );
        let help = "write one as in `pi`, `-e` or `3*pi/2`, or write a decimal";
        Diagnostic::error(message, span).with_help(help).into()
    })
}

/// Reports the first digit that a transcendental base cannot have.
pub(crate) fn check_rational(
    written: &[WrittenDigit],
    alphabet: &Alphabet,
    findings: &mut Findings,
) {
    let place = written
        .iter()
        .find(|digit| digit.value.as_rational().is_none());
    let mut digits = alphabet.values.iter().zip(&alphabet.texts);
    if let Some((digit, (_, text))) = place.zip(digits.find(|(a, _)| a.as_rational().is_none())) {
        let message = format!(
            "the base is transcendental, so the digits must be rational, and `{}` is not",
            brief(text)
        );
        let help = "irrational and complex digits need an algebraic base";
        findings.push(Diagnostic::error(message, digit.span).with_help(help));
    }
}

/// The mistake of a `rule` or a `zero` word beside a transcendental base.
pub(crate) fn no_rules(span: Span) -> Diagnostic {
    let message = "rules and zero words need an algebraic base: in a transcendental one, no two \
                   words have the same value";
    Diagnostic::error(message, span)
        .with_help("leave them out, and divisors are normalised by value")
}

/// The mistake of a value in which π or e remains, where only an algebraic one will do.
pub(crate) fn not_algebraic(span: Span) -> Failure {
    let message = "an algebraic value is needed here, and π and e are transcendental";
    let help =
        "use π in an angle, as in `cos(pi/5)`, or write a decimal such as `3.14159265358979`";
    Diagnostic::error(message, span).with_help(help).into()
}
