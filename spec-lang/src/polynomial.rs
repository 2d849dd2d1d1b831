//! The argument of `root(…)`, expanded as a polynomial in its variable.

use numsys_algebra::RBig;
use numsys_plan::reading::decimal_exponent;

use crate::diagnostic::{Checked, Diagnostic, Failure};
use crate::evaluate::small_exponent;
use crate::expression::{Expression, ExpressionKind as Kind, Factor, Sign};
use crate::limits::MAX_POLYNOMIAL_DEGREE;
use crate::scope::{Name, Scope, Value};
use crate::source::Span;

/// Coefficients from the constant term up, with no zero at the end.
type Polynomial = Vec<Value>;

impl Scope {
    /// The one name in `polynomial` that has no value. A name such as `phi` is taken only if there is
    /// no other.
    pub(crate) fn variable<'a>(&self, polynomial: &'a Expression) -> Checked<&'a str> {
        let mut names = Vec::new();
        outer_names(polynomial, &mut names);
        let is_free = |name: &&str| {
            !self.is_defined(name) || matches!(self.names.get(*name), Some(Name::Ahead))
        };
        let free = names.iter().map(|&(name, _)| name).filter(is_free);
        let (plain, implied): (Vec<_>, Vec<_>) =
            free.partition(|name| self.implied(name).is_none());
        let usual = ["x", "X", "t", "z"]
            .into_iter()
            .find(|usual| plain.contains(usual));
        if let Some(variable) = usual.or(plain.first().copied()) {
            // `1e3x` is one name after a 1, and with no other name it would be the variable.
            if decimal_exponent(variable)
                .is_some_and(|(_, rest)| rest.starts_with(char::is_alphabetic))
            {
                return Err(unclear_variable(polynomial));
            }
            return Ok(variable);
        }
        if let Some((first, others)) = implied.split_first() {
            if others.iter().any(|other| other != first) {
                return Err(unclear_variable(polynomial));
            }
            return Ok(first);
        }
        let error = Diagnostic::error("this polynomial has no variable", polynomial.span);
        Err(match names
            .iter()
            .find(|(name, _)| self.names.contains_key(*name))
        {
            Some((name, _)) => error.with_help(format!(
                "`{name}` names a value: use another letter for the variable"
            )),
            None => error.with_help("write a polynomial as in `root(x^2 - 2)`, or use `sqrt(…)`"),
        }
        .into())
    }

    pub(crate) fn polynomial(
        &mut self,
        expression: &Expression,
        variable: &str,
    ) -> Checked<Polynomial> {
        let span = expression.span;
        if !mentions(expression, variable) {
            return Ok(trimmed(vec![self.value_of(expression)?]));
        }
        let (zero, one) = (self.rational(&RBig::ZERO), self.rational(&RBig::ONE));
        let misplaced = |place: &str, span| {
            let message = format!("this is not a polynomial: `{variable}` is {place}");
            Err(Diagnostic::error(message, span).into())
        };
        match &expression.kind {
            Kind::Name(_) => Ok(vec![zero, one]),
            Kind::Sum(terms) => {
                let mut sum = Vec::new();
                for (sign, term) in terms {
                    let term = self.polynomial(term, variable)?;
                    sum.resize(sum.len().max(term.len()), zero.clone());
                    for (total, value) in sum.iter_mut().zip(term) {
                        let value = if *sign == Sign::Minus {
                            value.negated()
                        } else {
                            value
                        };
                        *total = self.add(total, &value, span)?;
                    }
                }
                Ok(trimmed(sum))
            }
            Kind::Product(factors) => {
                factors
                    .iter()
                    .try_fold(vec![one], |product, (how, factor)| {
                        let factor = match how {
                            Factor::Over if mentions(factor, variable) => {
                                return misplaced("in a divisor", factor.span);
                            }
                            Factor::Over => {
                                let divisor = self.value_of(factor)?;
                                vec![self.invert(&divisor, factor.span)?]
                            }
                            _ => self.polynomial(factor, variable)?,
                        };
                        self.polynomial_product(&product, &factor, span)
                    })
            }
            Kind::Power(_, exponent) if mentions(exponent, variable) => {
                misplaced("in an exponent", exponent.span)
            }
            Kind::Power(base, exponent) => {
                let base = self.polynomial(base, variable)?;
                let integer = self.integer(exponent, "an exponent of the variable")?;
                let Ok(exponent) = u32::try_from(small_exponent(&integer, exponent.span)?) else {
                    return misplaced("raised to a negative power", span);
                };
                (0..exponent).try_fold(vec![one], |power, _| {
                    self.polynomial_product(&power, &base, span)
                })
            }
            Kind::Call(..) | Kind::Application { .. } => {
                misplaced("in the argument of a function", span)
            }
            _ => misplaced("under a root sign", span),
        }
    }

    fn polynomial_product(&mut self, a: &[Value], b: &[Value], span: Span) -> Checked<Polynomial> {
        let length = (a.len() + b.len()).saturating_sub(1);
        self.spend(1 + length as u64, span)?;
        if length > MAX_POLYNOMIAL_DEGREE + 1 {
            let message = format!(
                "this polynomial has too high a degree: the limit is {MAX_POLYNOMIAL_DEGREE}"
            );
            return Err(Diagnostic::error(message, span).into());
        }
        let mut product = vec![self.rational(&RBig::ZERO); length];
        for (j, left) in a.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
            for (k, right) in b.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
                let term = self.multiply(left, right, span)?;
                product[j + k] = self.add(&product[j + k], &term, span)?;
            }
        }
        Ok(trimmed(product))
    }
}

fn trimmed(mut polynomial: Polynomial) -> Polynomial {
    while polynomial.last().is_some_and(Value::is_zero) {
        polynomial.pop();
    }
    polynomial
}

/// The names outside any inner `root(…)`, which has a variable of its own.
pub(crate) fn outer_names<'a>(expression: &'a Expression, names: &mut Vec<(&'a str, Span)>) {
    match &expression.kind {
        Kind::Name(name) => names.push((name, expression.span)),
        Kind::Root { .. } => {}
        _ => expression
            .parts()
            .into_iter()
            .for_each(|part| outer_names(part, names)),
    }
}

fn mentions(expression: &Expression, variable: &str) -> bool {
    match &expression.kind {
        Kind::Name(name) => name == variable,
        Kind::Root { .. } => false,
        _ => expression
            .parts()
            .into_iter()
            .any(|part| mentions(part, variable)),
    }
}

fn unclear_variable(polynomial: &Expression) -> Failure {
    Diagnostic::error(
        "the variable of this polynomial is unclear",
        polynomial.span,
    )
    .with_help("call it `x`, and put `*` before it, as in `root(1e3*x^2 - phi)`")
    .into()
}
