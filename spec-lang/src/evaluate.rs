//! The exact value of an expression.

use numsys_algebra::{IBig, RBig};
use numsys_plan::reading::Function;

use crate::diagnostic::{Checked, Diagnostic, Failure, brief};
use crate::expression::{Expression, ExpressionKind as Kind, Factor, Sign};
use crate::limits::{MAX_EXPONENT, MAX_WORK};
use crate::scope::{Scope, Value};
use crate::source::Span;

impl Scope {
    /// The exact value of `expression`. The field grows as needed, and each call has the whole of
    /// [`MAX_WORK`].
    ///
    /// # Errors
    ///
    /// The first mistake, such as an unknown name, a division by zero or a digit string, with its
    /// place in the expression's own source.
    pub fn evaluate(&mut self, expression: &Expression) -> Result<Value, Diagnostic> {
        self.work_left = Some(MAX_WORK);
        self.is_in_spec = false;
        self.value_of(expression).map_err(|failure| match failure {
            Failure::New(diagnostic) => diagnostic,
            Failure::Reported => unreachable!("a checked system has no broken name"),
        })
    }

    pub(crate) fn value_of(&mut self, expression: &Expression) -> Checked<Value> {
        let span = expression.span;
        self.spend(1, span)?;
        match &expression.kind {
            Kind::Number(number) => Ok(self.rational(number)),
            Kind::Name(name) => self.look_up(name, span),
            Kind::Digits(_) => {
                Err(Diagnostic::error("a digit string cannot stand here", span).into())
            }
            Kind::Sum(terms) => terms
                .iter()
                .try_fold(self.rational(&RBig::ZERO), |sum, term| {
                    let value = match term {
                        (Sign::Plus, term) => self.value_of(term)?,
                        (Sign::Minus, term) => self.value_of(term)?.negated(),
                    };
                    self.add(&sum, &value, span)
                }),
            Kind::Product(factors) => {
                let mut product = self.value_of(&factors[0].1)?;
                for (how, factor) in &factors[1..] {
                    let mut value = self.value_of(factor)?;
                    if *how == Factor::Over {
                        value = self.invert(&value, factor.span)?;
                    }
                    product = self.multiply(&product, &value, span)?;
                }
                Ok(product)
            }
            Kind::Power(base, exponent) => self.power(base, exponent, span),
            Kind::Sqrt(square) => {
                let value = self.value_of(square)?;
                self.principal_root(&value, 2, expression.token(), span)
            }
            Kind::Call(Function::Cbrt, argument) => self.cube_root(argument, span),
            Kind::Call(Function::Zeta, order) => self.zeta(order, span),
            Kind::Call(function, angle) => self.of_angle(*function, angle, span),
            Kind::Application { name, operands } => self.applied(name, operands, expression),
            Kind::Root {
                polynomial,
                near,
                text,
            } => self.root(expression, polynomial, near.as_deref(), text),
        }
    }

    /// A fractional power is a power of the principal root.
    fn power(&mut self, base: &Expression, exponent: &Expression, span: Span) -> Checked<Value> {
        let mut value = self.value_of(base)?;
        let Some(fraction) = self.value_of(exponent)?.as_rational() else {
            let written = brief(&exponent.token());
            let message =
                format!("an exponent must be an integer or a fraction, and `{written}` is not");
            return Err(Diagnostic::error(message, exponent.span).into());
        };
        let count = small_exponent(fraction.numerator(), exponent.span)?;
        if !fraction.is_int() {
            value = self.root_for_power(&value, base, &fraction, span)?;
        }
        if count < 0 {
            value = self.invert(&value, base.span)?;
        }
        self.raised(&value, count.unsigned_abs(), span)
    }

    pub(crate) fn raised(&mut self, value: &Value, exponent: u32, span: Span) -> Checked<Value> {
        let mut power = self.rational(&RBig::ONE);
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power, span)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, value, span)?;
            }
        }
        Ok(power)
    }

    /// The value of `expression`, which as `what` must be an integer.
    pub(crate) fn integer(&mut self, expression: &Expression, what: &str) -> Checked<IBig> {
        match self.value_of(expression)?.as_rational() {
            Some(rational) if rational.denominator().is_one() => Ok(rational.into_parts().0),
            _ => {
                let written = brief(&expression.token());
                let message = format!("{what} must be an integer, and `{written}` is not");
                Err(Diagnostic::error(message, expression.span).into())
            }
        }
    }
}

pub(crate) fn small_exponent(integer: &IBig, span: Span) -> Checked<i32> {
    match i32::try_from(integer) {
        Ok(small) if small.unsigned_abs() <= MAX_EXPONENT => Ok(small),
        _ => {
            let message = format!("this exponent is too large: the limit is {MAX_EXPONENT}");
            Err(Diagnostic::error(message, span).into())
        }
    }
}
