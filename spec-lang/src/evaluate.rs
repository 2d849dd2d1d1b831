//! The exact value of an expression.

use numsys_algebra::{IBig, RBig};
use numsys_plan::reading::{Formula, Function};

use crate::diagnostic::{Checked, Diagnostic, Failure, brief};
use crate::expression::{Expression, ExpressionKind as Kind, Factor, Sign};
use crate::limits::{MAX_EXPONENT, MAX_WORK};
use crate::scope::{Scope, Value};
use crate::source::Span;
use crate::transcendental::not_algebraic;

impl Scope {
    /// The exact value of `expression`, which must be algebraic. The field grows as needed, and each call has the whole of
    /// [`MAX_WORK`].
    ///
    /// # Errors
    ///
    /// The first mistake, such as an unknown name, a division by zero or a digit string, with its
    /// place in the expression's own source.
    pub fn evaluate(&mut self, expression: &Expression) -> Result<Value, Diagnostic> {
        self.outside_spec(|scope| scope.value_of(expression))
    }

    /// The same, for a value that need not be algebraic, such as `pi^2/6`.
    ///
    /// # Errors
    ///
    /// As [`Scope::evaluate`].
    pub fn evaluate_formula(
        &mut self,
        expression: &Expression,
    ) -> Result<Formula<Value>, Diagnostic> {
        self.outside_spec(|scope| scope.formula_of(expression))
    }

    fn outside_spec<T>(
        &mut self,
        evaluate: impl FnOnce(&mut Scope) -> Checked<T>,
    ) -> Result<T, Diagnostic> {
        self.work_left = Some(MAX_WORK);
        self.is_in_spec = false;
        evaluate(self).map_err(|failure| match failure {
            Failure::New(diagnostic) => diagnostic,
            Failure::Reported => unreachable!("a checked system has no broken name"),
        })
    }

    /// The value of `expression`, which must be algebraic.
    pub(crate) fn value_of(&mut self, expression: &Expression) -> Checked<Value> {
        match self.formula_of(expression)? {
            Formula::Algebraic(value) => Ok(value),
            Formula::Transcendental(_) => Err(not_algebraic(expression.span)),
        }
    }

    pub(crate) fn formula_of(&mut self, expression: &Expression) -> Checked<Formula<Value>> {
        let span = expression.span;
        self.spend(1, span)?;
        let algebraic = match &expression.kind {
            Kind::Name(name) => return self.look_up(name, span),
            Kind::Sum(terms) => return self.sum(terms, span),
            Kind::Product(factors) => return self.product(factors, span),
            Kind::Power(base, exponent) => return self.power(base, exponent, span),
            Kind::Application { name, operands } => {
                return self.applied(name, operands, expression);
            }
            Kind::Number(number) => Ok(self.rational(number)),
            Kind::Digits(_) => {
                Err(Diagnostic::error("a digit string cannot stand here", span).into())
            }
            Kind::Sqrt(square) => {
                let value = self.value_of(square)?;
                self.principal_root(&value, 2, expression.token(), span)
            }
            Kind::Call(Function::Cbrt, argument) => self.cube_root(argument, span),
            Kind::Call(Function::Zeta, order) => self.zeta(order, span),
            Kind::Call(function, angle) => return self.of_angle(*function, angle, span),
            Kind::Root {
                polynomial,
                near,
                text,
            } => self.root(expression, polynomial, near.as_deref(), text),
        };
        algebraic.map(Formula::Algebraic)
    }

    fn sum(&mut self, terms: &[(Sign, Expression)], span: Span) -> Checked<Formula<Value>> {
        let mut sum = Formula::Algebraic(self.rational(&RBig::ZERO));
        for (sign, term) in terms {
            let mut value = self.formula_of(term)?;
            if *sign == Sign::Minus {
                value = value.negated(&self.at(span));
            }
            sum = sum.plus(&value, &mut self.at(span))?;
        }
        Ok(sum)
    }

    fn product(&mut self, factors: &[(Factor, Expression)], span: Span) -> Checked<Formula<Value>> {
        let mut product = self.formula_of(&factors[0].1)?;
        for (how, factor) in &factors[1..] {
            let mut value = self.formula_of(factor)?;
            if *how == Factor::Over {
                value = value.inverse(&mut self.at(factor.span))?;
            }
            product = product.times(&value, &mut self.at(span))?;
        }
        Ok(product)
    }

    /// A fractional power is a power of the principal root.
    fn power(
        &mut self,
        base: &Expression,
        exponent: &Expression,
        span: Span,
    ) -> Checked<Formula<Value>> {
        let mut value = self.formula_of(base)?;
        let Some(fraction) = self
            .formula_of(exponent)?
            .as_algebraic()
            .and_then(Value::as_rational)
        else {
            let written = brief(&exponent.token());
            let message =
                format!("an exponent must be an integer or a fraction, and `{written}` is not");
            return Err(Diagnostic::error(message, exponent.span).into());
        };
        let count = small_exponent(fraction.numerator(), exponent.span)?;
        if !fraction.is_int() {
            let radicand = value
                .as_algebraic()
                .ok_or_else(|| not_algebraic(base.span))?;
            value = self.root_for_power(radicand, base, &fraction, span)?.into();
        }
        if count < 0 {
            value = value.inverse(&mut self.at(base.span))?;
        }
        value.raised(count.unsigned_abs().into(), &mut self.at(span))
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
