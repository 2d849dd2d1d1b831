//! From an expression to a pipeline of on-line operators.
//!
//! A value as people write one, such as `0.2i`, `w^2` or `(2 - w)`, is converted to digits. Every
//! other operation runs on-line. Where the system cannot do that, a part with no digit string is
//! converted from its exact value instead, so that `1 - 0.25` works over {0, 1, 2}.

use std::collections::HashMap;

use numsys::__private::Loaded;
use numsys::{Error, Stream};
use numsys_algebra::RBig;
use numsys_plan::OperatorId;
use numsys_spec::{
    Definition, Diagnostic, Expression, ExpressionKind, Factor, Program, Sign, Source, Span,
    Spanned,
};

use super::constant;
use super::mistake::{Built, Mistake};
use super::names::Names;
use crate::{ErrorKind, System};

/// The magnitude of an exponent whose power is computed on-line.
const MAX_POWER: u64 = 1_000_000;

struct Builder<'a> {
    system: &'a System,
    source: &'a Source,
    names: Names<'a>,
    /// The rationals that have been converted. A long program repeats its constants.
    rationals: HashMap<RBig, Stream<Loaded>>,
}

/// The result of `program`. Nothing else then holds its parts, so the runtime may regroup a long sum.
pub fn build(system: &System, source: &Source, program: &Program) -> Built {
    let mut builder = Builder {
        system,
        source,
        names: Names::new(system),
        rationals: HashMap::new(),
    };
    for definition in &program.definitions {
        builder.define(definition)?;
    }
    builder.whole(&program.result)
}

/// What `parse` makes of the digit text around `inside`, with any error placed in `source`.
pub fn read_digits<T>(
    source: &Source,
    inside: Span,
    parse: impl FnOnce(&str) -> Result<T, Error>,
) -> Result<T, Mistake> {
    let text = format!("[{}]", source.slice(inside));
    parse(&text).map_err(|error| {
        let bytes = match &error {
            Error::Parse(error) => error.span(),
            _ => 0..text.len(),
        };
        // The text starts with its bracket, one byte before the inside.
        let [start, end] = [bytes.start, bytes.end].map(|at| inside.start + at - 1);
        Mistake::of_runtime(&error, Span { start, end })
    })
}

impl<'a> Builder<'a> {
    /// A mistake counts even if the name is never used. It is none, so far, that the system cannot
    /// hold the value: `let n = -2; [1]^n` needs no negative number.
    fn define(&mut self, definition: &'a Definition) -> Result<(), Mistake> {
        let stream = match self.part(&definition.value) {
            Err(mistake) if self.names.exact(&definition.value).is_err() => return Err(mistake),
            built => built,
        };
        self.names.define(definition, stream);
        Ok(())
    }

    /// The outermost sum is an operation even if its terms are values, unless it is in parentheses.
    fn whole(&mut self, expression: &Expression) -> Built {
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

    /// Whether it has no digit string, name of the program, call of an operator, `*` or `/`, apart
    /// from those in an exponent. Under a root only a digit string counts.
    fn is_value(&self, expression: &Expression) -> bool {
        match &expression.kind {
            ExpressionKind::Digits(_) | ExpressionKind::Application { .. } => false,
            ExpressionKind::Sum(terms) => terms.iter().all(|(_, term)| self.is_value(term)),
            ExpressionKind::Product(factors) => {
                let is_adjacent = factors[1..].iter().all(|(how, _)| *how == Factor::Adjacent);
                is_adjacent && factors.iter().all(|(_, factor)| self.is_value(factor))
            }
            ExpressionKind::Power(base, _) => self.is_value(base),
            ExpressionKind::Sqrt(radicand) => !radicand.has_digits(),
            _ => self.names.stream(expression).is_none(),
        }
    }

    /// Converts the exact value. One past the limits of exact arithmetic, such as 3^100000, may
    /// still be had on-line.
    fn value(&mut self, expression: &Expression) -> Built {
        self.converted(expression)
            .or_else(|mistake| match self.on_line(expression) {
                Some(built) if built.is_ok() || self.is_integer_power(expression) => built,
                Some(built) if self.needs_on_line_root(expression) => built,
                _ => Err(mistake),
            })
    }

    /// Whether it has a square root with no exact value, so that its on-line mistake is the one to mend.
    fn needs_on_line_root(&mut self, expression: &Expression) -> bool {
        match expression.kind {
            ExpressionKind::Sqrt(_) => self.names.exact(expression).is_err(),
            _ if self.power_of_root(expression).is_some() => true,
            _ => (expression.parts().into_iter()).any(|part| self.needs_on_line_root(part)),
        }
    }

    /// Runs the outermost operation on-line, or failing that converts the exact value.
    fn operation(&mut self, expression: &Expression) -> Built {
        match self.on_line(expression) {
            None => self.converted(expression),
            Some(Err(mistake)) if !expression.has_digits() => {
                // Only exact arithmetic takes any other fractional power, so its mistake is the one to mend.
                let is_root = matches!(expression.kind, ExpressionKind::Power(..))
                    && !self.is_integer_power(expression)
                    && self.power_of_root(expression).is_none();
                self.converted(expression)
                    .map_err(|exact| if is_root { exact } else { mistake })
            }
            Some(built) => built,
        }
    }

    fn is_integer_power(&mut self, expression: &Expression) -> bool {
        let ExpressionKind::Power(_, exponent) = &expression.kind else {
            return false;
        };
        let exponent = self
            .names
            .exact(exponent)
            .ok()
            .and_then(|exact| exact.as_rational());
        exponent.is_some_and(|exponent| exponent.is_int())
    }

    fn converted(&mut self, expression: &Expression) -> Built {
        let exact = self.names.exact(expression)?;
        let rational = exact.as_rational();
        if let Some(stream) = rational
            .as_ref()
            .and_then(|known| self.rationals.get(known))
        {
            return Ok(stream.clone());
        }
        let stream = constant::stream(self.system, &exact.scope, &exact.value);
        let stream = stream.map_err(|error| Mistake::of_runtime(&error, expression.span))?;
        self.rationals
            .extend(rational.map(|rational| (rational, stream.clone())));
        Ok(stream)
    }

    /// `None` for a number, a name of the spec, or a function other than `sqrt`.
    fn on_line(&mut self, expression: &Expression) -> Option<Built> {
        Some(match &expression.kind {
            ExpressionKind::Digits(inside) => read_digits(self.source, *inside, |text| {
                self.system.loaded().parse_stream(text)
            }),
            ExpressionKind::Sum(terms) => self.sum(terms),
            ExpressionKind::Product(factors) => self.product(factors),
            ExpressionKind::Power(base, exponent) => match self.power_of_root(expression) {
                Some(count) => (self.square_root(base, expression.span))
                    .and_then(|root| self.raised(root, count, base)),
                None => self.power(base, exponent),
            },
            ExpressionKind::Sqrt(radicand) => self.square_root(radicand, expression.span),
            ExpressionKind::Application { name, operands, .. } => {
                self.call(name, operands, expression)
            }
            _ => self.names.stream(expression)?.clone(),
        })
    }

    /// A declared operator. It is started at once, so that an error can point at its call.
    fn call(
        &mut self,
        name: &Spanned<String>,
        operands: &[Expression],
        call: &Expression,
    ) -> Built {
        let checked = self.system.checked();
        checked.scope.check_call(name, operands.len(), call.span)?;
        let id = checked
            .operators
            .named(&name.value)
            .expect("the call has been checked");
        let streams = operands.iter().map(|operand| self.part(operand));
        let streams = streams.collect::<Result<Vec<_>, _>>()?;
        let result = self.system.loaded().apply(id, &streams);
        let result = result.map_err(|_| self.lacks(id, call.span))?;
        let result = result.with_zero_limit(self.system.zero_limit());
        let Err(error) = result.exponent() else {
            return Ok(result);
        };
        // Exact arithmetic may show that a divisor which seemed to be 0 is so.
        let exact = self.names.exact(call).err().map(Mistake::from);
        let by_zero = exact.filter(|mistake| mistake.kind == ErrorKind::DivisionByZero);
        Err(by_zero.unwrap_or_else(|| Mistake::of_runtime(&error, call.span)))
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
        if !matches!(digits.kind, ExpressionKind::Digits(_)) || self.names.occur_in(power) {
            return None;
        }
        let text = self.source.slice(digits.span.to(power.span));
        self.system.loaded().parse_stream(text).ok()
    }

    /// The quotient is started at once, so that an error can point at its divisor.
    fn divide(&mut self, operands: [Stream<Loaded>; 2], divisor: &Expression) -> Built {
        let at_divisor = |error| Mistake::of_runtime(&error, divisor.span);
        // The exact value of a name may cost a whole program's, so it waits until it is needed.
        if !self.names.occur_in(divisor) && self.is_exactly_zero(divisor) {
            return Err(at_divisor(Error::DivisionByZero));
        }
        let quotient = self.apply(OperatorId::DIVIDE, operands, divisor.span)?;
        let quotient = quotient.with_zero_limit(self.system.zero_limit());
        match quotient.exponent() {
            Ok(_) => Ok(quotient),
            Err(_) if self.is_exactly_zero(divisor) => Err(at_divisor(Error::DivisionByZero)),
            Err(error) => Err(at_divisor(error)),
        }
    }

    /// The root is started at once, so that an error can point at its radicand.
    fn square_root(&mut self, radicand: &Expression, whole: Span) -> Built {
        let operand = self.part(radicand)?;
        let root = self
            .system
            .loaded()
            .apply(OperatorId::SQUARE_ROOT, &[operand]);
        let root = root.map_err(|_| self.lacks(OperatorId::SQUARE_ROOT, whole))?;
        let root = root.with_zero_limit(self.system.zero_limit());
        match root.exponent() {
            Ok(_) => Ok(root),
            Err(error) => Err(Mistake::of_runtime(&error, radicand.span)),
        }
    }

    fn is_exactly_zero(&mut self, expression: &Expression) -> bool {
        !expression.has_digits()
            && self
                .names
                .exact(expression)
                .is_ok_and(|exact| exact.as_rational() == Some(RBig::ZERO))
    }

    /// The odd k, if it is a power k/2 that has no exact value.
    fn power_of_root(&mut self, expression: &Expression) -> Option<i64> {
        let ExpressionKind::Power(_, exponent) = &expression.kind else {
            return None;
        };
        let exponent = self.names.exact(exponent).ok()?.as_rational()?;
        let count = i64::try_from(exponent.numerator()).ok()?;
        let is_half = *exponent.denominator() == 2u8.into() && count.unsigned_abs() <= MAX_POWER;
        (is_half && self.names.exact(expression).is_err()).then_some(count)
    }

    fn power(&mut self, base: &Expression, exponent: &Expression) -> Built {
        let count = self.exponent(exponent)?;
        let stream = self.part(base)?;
        self.raised(stream, count, base)
    }

    /// `stream` is `base` or its root.
    fn raised(&mut self, stream: Stream<Loaded>, count: i64, base: &Expression) -> Built {
        let (power, span) = (
            self.system.loaded().power(&stream, count.unsigned_abs()),
            base.span,
        );
        let power = power.map_err(|_| self.lacks(OperatorId::MULTIPLY, span))?;
        match count < 0 {
            true => self.divide([self.one(span)?, power], base),
            false => Ok(power),
        }
    }

    fn exponent(&mut self, exponent: &Expression) -> Result<i64, Mistake> {
        let rational = self.names.exact(exponent)?.as_rational();
        let integer = rational
            .filter(RBig::is_int)
            .map(|integer| integer.into_parts().0);
        let is_integer = integer.is_some();
        let count = integer.and_then(|integer| i64::try_from(integer).ok());
        let count = count.filter(|count| count.unsigned_abs() <= MAX_POWER);
        count.ok_or_else(|| {
            let message =
                format!("an exponent must be an integer from -{MAX_POWER} to {MAX_POWER}");
            let error = Diagnostic::error(message, exponent.span);
            match is_integer {
                true => error.into(),
                false => error
                    .with_help(
                        "a fractional power, other than a half, needs a base with no digit text",
                    )
                    .into(),
            }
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
