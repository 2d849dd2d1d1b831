//! From an expression to a pipeline of on-line operators.
//!
//! A value as people write one, such as `0.2i`, `w^2` or `(2 - w)`, is converted to digits. Every
//! other operation runs on-line. Where the system cannot do that, a part with no digit string is
//! converted from its exact value instead, so that `1 - 0.25` works over {0, 1, 2}.

use numsys::__private::Loaded;
use numsys::{Error, Stream};
use numsys_plan::OperatorId;
use numsys_spec::{
    Diagnostic, Expression, ExpressionKind, Factor, Scope, Sign, Source, Span, Value,
};

use super::constant;
use super::mistake::Mistake;
use crate::{ErrorKind, System};

/// The magnitude of an exponent whose power is computed on-line.
const MAX_POWER: u64 = 1_000_000;

pub type Built = Result<Stream<Loaded>, Mistake>;

pub struct Builder<'a> {
    system: &'a System,
    source: &'a Source,
}

impl<'a> Builder<'a> {
    pub fn new(system: &'a System, source: &'a Source) -> Self {
        Builder { system, source }
    }

    /// The outermost sum is an operation even if its terms are values, unless it is in parentheses.
    pub fn whole(&mut self, expression: &Expression) -> Built {
        match &expression.kind {
            ExpressionKind::Sum(terms)
                if let [_, .., (_, last)] = &terms[..]
                    && last.span.end == expression.span.end =>
            {
                self.operation(expression)
            }
            _ => self.part(expression),
        }
    }

    fn part(&mut self, expression: &Expression) -> Built {
        match self.is_value(expression) {
            true => self.value(expression),
            false => self.operation(expression),
        }
    }

    /// Whether it has no digit string, `*` or `/`, apart from those under a root or in an exponent.
    fn is_value(&self, expression: &Expression) -> bool {
        match &expression.kind {
            ExpressionKind::Digits(_) => false,
            ExpressionKind::Sum(terms) => terms.iter().all(|(_, term)| self.is_value(term)),
            ExpressionKind::Product(factors) => {
                let is_adjacent = factors[1..].iter().all(|(how, _)| *how == Factor::Adjacent);
                is_adjacent && factors.iter().all(|(_, factor)| self.is_value(factor))
            }
            ExpressionKind::Power(base, _) => self.is_value(base),
            _ => true,
        }
    }

    /// Converts the exact value. One past the limits of exact arithmetic, such as 3^100000, may
    /// still be had on-line.
    fn value(&mut self, expression: &Expression) -> Built {
        let is_power = matches!(expression.kind, ExpressionKind::Power(..));
        self.converted(expression)
            .or_else(|mistake| match self.on_line(expression) {
                Some(built) if built.is_ok() || is_power => built,
                _ => Err(mistake),
            })
    }

    /// Runs the outermost operation on-line, or failing that converts the exact value.
    fn operation(&mut self, expression: &Expression) -> Built {
        match self.on_line(expression) {
            None => self.converted(expression),
            Some(Err(mistake)) if !expression.has_digits() => {
                self.converted(expression).or(Err(mistake))
            }
            Some(built) => built,
        }
    }

    /// Each in a field of its own, so that the roots of a long expression do not add up in degree.
    fn exact(&mut self, expression: &Expression) -> Result<(Scope, Value), Mistake> {
        let mut scope = self.system.checked().scope.clone();
        let value = scope.evaluate(expression)?;
        Ok((scope, value))
    }

    fn converted(&mut self, expression: &Expression) -> Built {
        let (scope, value) = self.exact(expression)?;
        constant::stream(self.system, &scope, scope.element(&value))
            .map_err(|error| Mistake::of_runtime(&error, expression.span))
    }

    /// `None` for a number, a name or a root.
    fn on_line(&mut self, expression: &Expression) -> Option<Built> {
        Some(match &expression.kind {
            ExpressionKind::Digits(inside) => self.digits(*inside),
            ExpressionKind::Sum(terms) => self.sum(terms),
            ExpressionKind::Product(factors) => self.product(factors),
            ExpressionKind::Power(base, exponent) => self.power(base, exponent),
            _ => return None,
        })
    }

    fn digits(&self, inside: Span) -> Built {
        let text = format!("[{}]", self.source.slice(inside));
        self.system.loaded().parse_stream(&text).map_err(|error| {
            let bytes = match &error {
                Error::Parse(error) => error.span(),
                _ => 0..text.len(),
            };
            // The text starts with its bracket, one byte before the inside.
            let [start, end] = [bytes.start, bytes.end].map(|at| inside.start + at - 1);
            Mistake::of_runtime(&error, Span { start, end })
        })
    }

    fn sum(&mut self, terms: &[(Sign, Expression)]) -> Built {
        let (sign, first) = &terms[0];
        let mut sum = self.part(first)?;
        if *sign == Sign::Minus {
            let negated = self.system.loaded().negate(sum);
            sum = negated.map_err(|_| self.lacks(OperatorId::SUBTRACT, first.span))?;
        }
        for (sign, term) in &terms[1..] {
            let operator = match sign {
                Sign::Plus => OperatorId::ADD,
                Sign::Minus => OperatorId::SUBTRACT,
            };
            let operand = self.part(term)?;
            sum = self.apply(operator, [sum, operand], term.span)?;
        }
        Ok(sum)
    }

    fn product(&mut self, factors: &[(Factor, Expression)]) -> Built {
        let (mut product, rest) = match self.scaled_digits(factors) {
            Some(scaled) => (scaled, &factors[2..]),
            None => (self.part(&factors[0].1)?, &factors[1..]),
        };
        for (how, factor) in rest {
            let operands = [product, self.part(factor)?];
            product = match how {
                Factor::Over => self.divide(operands, factor)?,
                _ => self.apply(OperatorId::MULTIPLY, operands, factor.span)?,
            };
        }
        Ok(product)
    }

    /// The first two factors, if they are the digit text `[…] * base^n`, which takes any exponent.
    fn scaled_digits(&self, factors: &[(Factor, Expression)]) -> Option<Stream<Loaded>> {
        let [(_, digits), (_, power), ..] = factors else {
            return None;
        };
        if !matches!(digits.kind, ExpressionKind::Digits(_)) {
            return None;
        }
        let text = self.source.slice(digits.span.to(power.span));
        self.system.loaded().parse_stream(text).ok()
    }

    /// The quotient is started at once, so that an error can point at its divisor.
    fn divide(&mut self, operands: [Stream<Loaded>; 2], divisor: &Expression) -> Built {
        let at_divisor = |error| Mistake::of_runtime(&error, divisor.span);
        if !divisor.has_digits() && self.exact(divisor).is_ok_and(|(_, value)| value.is_zero()) {
            return Err(at_divisor(Error::DivisionByZero));
        }
        let quotient = self.apply(OperatorId::DIVIDE, operands, divisor.span)?;
        let quotient = quotient.with_zero_limit(self.system.zero_limit());
        quotient.exponent().map_err(at_divisor)?;
        Ok(quotient)
    }

    /// By squaring. A stream that is used twice is computed once.
    fn power(&mut self, base: &Expression, exponent: &Expression) -> Built {
        let count = self.exponent(exponent)?;
        let (factor, size, span) = (self.part(base)?, count.unsigned_abs(), base.span);
        let Some(top_bit) = size.checked_ilog2() else {
            return self.one(span);
        };
        let mut power = factor.clone();
        for bit in (0..top_bit).rev() {
            power = self.apply(OperatorId::MULTIPLY, [power.clone(), power], span)?;
            if (size >> bit) % 2 == 1 {
                power = self.apply(OperatorId::MULTIPLY, [power, factor.clone()], span)?;
            }
        }
        match count < 0 {
            true => self.divide([self.one(span)?, power], base),
            false => Ok(power),
        }
    }

    fn exponent(&mut self, exponent: &Expression) -> Result<i64, Mistake> {
        let (scope, value) = self.exact(exponent)?;
        let integer = scope.element(&value).as_integer();
        let count = integer.and_then(|integer| i64::try_from(integer).ok());
        let count = count.filter(|count| count.unsigned_abs() <= MAX_POWER);
        count.ok_or_else(|| {
            let message =
                format!("an exponent must be an integer from -{MAX_POWER} to {MAX_POWER}");
            Diagnostic::error(message, exponent.span).into()
        })
    }

    fn one(&self, span: Span) -> Built {
        constant::of_own_element(self.system, &self.system.checked().field.one())
            .map_err(|error| Mistake::of_runtime(&error, span))
    }

    fn apply(&self, operator: OperatorId, operands: [Stream<Loaded>; 2], span: Span) -> Built {
        let result = self.system.loaded().apply(operator, &operands);
        result.map_err(|_| self.lacks(operator, span))
    }

    /// Why the system lacks `operator`, placed where the expression needs it.
    fn lacks(&self, operator: OperatorId, span: Span) -> Mistake {
        Mistake {
            kind: ErrorKind::Unavailable,
            diagnostic: Diagnostic {
                span: Some(span),
                ..self.system.refusal(operator)
            },
        }
    }
}
