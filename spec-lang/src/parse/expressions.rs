//! From what the grammar has matched to an [`Expression`].

use numsys_algebra::{RBig, UBig};
use numsys_plan::reading::Function;

use super::ambiguity::{check_choices, is_plus_then_minus};
use super::numbers::{number, radix_number, superscript};
use super::{Matched, Parsed, Parts, Production, next};
use crate::clean::{CleanText, too_deep};
use crate::diagnostic::Diagnostic;
use crate::expression::{Expression, ExpressionKind as Kind, Factor, Sign};
use crate::limits::MAX_NESTING;
use crate::scope::BASE;
use crate::source::Span;

pub(super) struct ExpressionBuilder<'a> {
    clean: &'a CleanText<'a>,
    depth: usize,
    /// A program may hold digit text, and has no lists.
    is_in_program: bool,
    /// Whether the innermost parentheses are those of an operator's call, in which a comma is no
    /// part of a number.
    is_in_operands: bool,
    /// In a member of an alphabet, the signs to take for its `±`, the last one first.
    choices: Option<Vec<Sign>>,
}

impl<'a> ExpressionBuilder<'a> {
    pub fn new(clean: &'a CleanText<'a>) -> Self {
        ExpressionBuilder {
            clean,
            depth: 0,
            is_in_program: false,
            is_in_operands: false,
            choices: None,
        }
    }

    pub fn in_program(clean: &'a CleanText<'a>) -> Self {
        ExpressionBuilder {
            is_in_program: true,
            ..Self::new(clean)
        }
    }

    /// A member of an alphabet, once for each choice of its `±` signs, plus before minus.
    pub fn choices(clean: &'a CleanText<'a>, sum: &Matched) -> Parsed<Vec<Expression>> {
        let all = sum.clone().into_inner().flatten();
        let signs: Vec<_> = all
            .filter(|p| p.as_rule() == Production::plus_or_minus)
            .collect();
        check_choices(clean, sum, &signs)?;
        let build = |choice: usize| {
            let sign = |bit: usize| {
                if choice >> bit & 1 == 0 {
                    Sign::Plus
                } else {
                    Sign::Minus
                }
            };
            let mut builder = ExpressionBuilder::new(clean);
            builder.choices = Some((0..signs.len()).map(sign).collect());
            builder.sum(sum.clone())
        };
        (0..1 << signs.len()).map(build).collect()
    }

    pub fn sum(&mut self, matched: Matched) -> Parsed<Expression> {
        let span = self.clean.place(&matched);
        let (mut terms, mut sign) = (Vec::new(), Sign::Plus);
        for part in matched.into_inner() {
            match part.as_rule() {
                Production::signs => sign = self.sign(part)?,
                _ => terms.push((sign, self.product(part)?)),
            }
        }
        let kind = match terms[..] {
            [(Sign::Plus, _)] => terms.remove(0).1.kind,
            _ => Kind::Sum(terms),
        };
        Ok(Expression { kind, span })
    }

    fn sign(&mut self, signs: Matched) -> Parsed<Sign> {
        signs.into_inner().try_fold(Sign::Plus, |sign, part| {
            let choice = match part.as_rule() {
                Production::plus => Sign::Plus,
                Production::minus => Sign::Minus,
                _ => match self.choices.as_mut().and_then(Vec::pop) {
                    Some(choice) => choice,
                    None if is_plus_then_minus(&part) => Sign::Minus,
                    None => {
                        let message = "`±` gives two values, and one is needed here";
                        return Err(
                            Diagnostic::error(message, self.clean.place(&part)).with_help(
                                "`±` is for single members of a set, as in `{0, ±1, ..., ±6}`",
                            ),
                        );
                    }
                },
            };
            Ok(sign.times(choice))
        })
    }

    fn product(&mut self, matched: Matched) -> Parsed<Expression> {
        let span = self.clean.place(&matched);
        let (mut factors, mut how, mut sign) = (Vec::new(), Factor::Times, None);
        for part in matched.into_inner() {
            match part.as_rule() {
                Production::times => how = Factor::Times,
                Production::over => how = Factor::Over,
                Production::signs => sign = Some((self.clean.place(&part), self.sign(part)?)),
                _ => {
                    let adjacent = self.adjacent(part)?;
                    if let (Factor::Over, [(_, first), (_, second), ..]) = (how, &adjacent[..]) {
                        let start = sign.map_or(first.span, |(span, _)| span);
                        let last = &adjacent[adjacent.len() - 1].1;
                        let (divisor, rest) = (start.to(first.span), second.span.to(last.span));
                        return Err(self.clean.ambiguous_quotient(span, divisor, rest));
                    }
                    factors.push((how, signed(sign.take(), product_of(adjacent))));
                }
            }
        }
        Ok(product_of(factors))
    }

    /// Factors with no operator between them, as in `2i√3`.
    fn adjacent(&mut self, matched: Matched) -> Parsed<Vec<(Factor, Expression)>> {
        let mut factors: Vec<(Factor, Expression)> = Vec::new();
        let mut previous: Option<Matched> = None;
        for part in matched.into_inner() {
            let factor = self.power(part.clone());
            let factor =
                factor.map_err(|error| self.with_help_on_calls(error, previous.as_ref(), &part))?;
            if let Some(previous) = &previous {
                self.clean.check_adjacent(previous, &part)?;
            }
            factors.push((Factor::Adjacent, factor));
            previous = Some(part);
        }
        Ok(factors)
    }

    /// Adds to the `error` in a `factor` such as `(1, 2)` that the name before it is no operator.
    fn with_help_on_calls(
        &self,
        error: Diagnostic,
        before: Option<&Matched>,
        factor: &Matched,
    ) -> Diagnostic {
        let is_name = |before: &&Matched| {
            next(&mut (*before).clone().into_inner()).as_rule() == Production::name
        };
        let mut parts = next(&mut factor.clone().into_inner()).into_inner();
        let is_list = parts.any(|part| part.as_rule() == Production::further);
        match before.filter(is_name) {
            Some(name) if is_list && self.is_in_program => error.with_help(format!(
                "if `{}` is meant as an operator, the spec must declare it",
                self.clean.quote(self.clean.place(name))
            )),
            _ => error,
        }
    }

    fn power(&mut self, matched: Matched) -> Parsed<Expression> {
        self.exponent_chain(&mut matched.into_inner())
    }

    /// What is left of a `power`: `a^b^c` is a^(b^c).
    fn exponent_chain(&mut self, parts: &mut Parts) -> Parsed<Expression> {
        let base = self.radicand(parts)?;
        let Some(following) = parts.peek() else {
            return Ok(base);
        };
        let sign = self.leading_sign(parts)?;
        let exponent = self.nested(self.clean.place(&following), |this| {
            this.exponent_chain(parts)
        })?;
        let span = base.span.to(exponent.span);
        let kind = Kind::Power(Box::new(base), Box::new(signed(sign, exponent)));
        Ok(Expression { kind, span })
    }

    fn leading_sign(&mut self, parts: &mut Parts) -> Parsed<Option<(Span, Sign)>> {
        match parts.peek() {
            Some(part) if part.as_rule() == Production::signs => {
                Ok(Some((self.clean.place(&part), self.sign(next(parts))?)))
            }
            _ => Ok(None),
        }
    }

    fn radicand(&mut self, parts: &mut Parts) -> Parsed<Expression> {
        let first = next(parts);
        if first.as_rule() != Production::radical {
            return self.atom(first);
        }
        let span = self.clean.place(&first);
        let sign = self.leading_sign(parts)?;
        let radicand = signed(sign, self.nested(span, |this| this.radicand(parts))?);
        let (whole, radicand) = (span.to(radicand.span), Box::new(radicand));
        let kind = match first.as_str() {
            "√" => Kind::Sqrt(radicand),
            "∛" => Kind::Call(Function::Cbrt, radicand),
            _ => {
                let kind = Kind::Number(RBig::from_parts(1.into(), UBig::from(4_u8)));
                Kind::Power(radicand, Box::new(Expression { kind, span }))
            }
        };
        Ok(Expression { kind, span: whole })
    }

    fn nested<T>(&mut self, span: Span, build: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return Err(too_deep(span));
        }
        self.depth += 1;
        let built = build(self);
        self.depth -= 1;
        built
    }

    fn atom(&mut self, matched: Matched) -> Parsed<Expression> {
        let span = self.clean.place(&matched);
        let kind = match matched.as_rule() {
            Production::number => {
                self.clean
                    .check_number(&matched, !self.is_in_program, self.is_in_operands)?;
                number(matched.as_str(), span)?
            }
            Production::radix_number => radix_number(matched.as_str(), span)?,
            Production::superscript => return superscript(matched.as_str(), span),
            Production::digits if self.is_in_program => {
                let (start, end) = (matched.as_span().start(), matched.as_span().end());
                Kind::Digits(Span {
                    start: self.clean.span(start, start + 1).end,
                    end: self.clean.span(end - 1, end).start,
                })
            }
            Production::digits => return Err(self.clean.expected("a value", &matched)),
            Production::group | Production::sqrt | Production::root | Production::call => {
                let was_in_operands = std::mem::take(&mut self.is_in_operands);
                let kind = self.nested(span, |this| this.call(matched))?;
                self.is_in_operands = was_in_operands;
                kind
            }
            _ if matched.as_str().eq_ignore_ascii_case(BASE) => Kind::Name(BASE.to_owned()),
            _ => Kind::Name(self.clean.name(matched)?.value),
        };
        Ok(Expression { kind, span })
    }

    /// The call of a declared operator. `parts` follow its name.
    fn application(&mut self, name: Matched, parts: Parts) -> Parsed<Kind> {
        self.is_in_operands = true;
        let mut operands = Vec::new();
        for part in parts.skip(1) {
            match part.as_rule() {
                Production::further => {
                    for operand in part.into_inner() {
                        operands.push(self.sum(operand)?);
                    }
                }
                Production::sum => operands.push(self.sum(part)?),
                _ => return Err(self.clean.expected("`,` or `)`", &part)),
            }
        }
        let name = self.clean.name(name)?;
        Ok(Kind::Application { name, operands })
    }

    /// Anything else in parentheses.
    fn call(&mut self, matched: Matched) -> Parsed<Kind> {
        let (rule, span) = (matched.as_rule(), self.clean.place(&matched));
        let mut parts = matched.into_inner();
        let mut name = "";
        if rule != Production::group {
            let callee = next(&mut parts);
            name = callee.as_str();
            if parts
                .peek()
                .is_some_and(|mark| mark.as_rule() == Production::operator_mark)
            {
                return self.application(callee, parts);
            }
        }
        let (mut inner, mut near) = (self.sum(next(&mut parts))?, None);
        for part in parts {
            let part = self.clean.unless_mistake(part)?;
            if part.as_rule() == Production::near {
                near = Some(Box::new(self.sum(next(&mut part.into_inner().skip(1)))?));
            } else {
                let right_side = self.sum(part)?;
                inner = Expression {
                    span: inner.span.to(right_side.span),
                    kind: Kind::Sum(vec![(Sign::Plus, inner), (Sign::Minus, right_side)]),
                };
            }
        }
        Ok(match rule {
            Production::group => inner.kind,
            Production::sqrt => Kind::Sqrt(Box::new(inner)),
            // The one call that is not by a function's name is `e^(…)`.
            Production::call => Kind::Call(
                Function::named(name).unwrap_or(Function::Exp),
                Box::new(inner),
            ),
            _ => Kind::Root {
                polynomial: Box::new(inner),
                near,
                text: self.clean.source.one_line(span),
            },
        })
    }
}

fn product_of(mut factors: Vec<(Factor, Expression)>) -> Expression {
    if factors.len() == 1 {
        return factors.remove(0).1;
    }
    Expression {
        span: factors[0].1.span.to(factors[factors.len() - 1].1.span),
        kind: Kind::Product(factors),
    }
}

pub(super) fn signed(sign: Option<(Span, Sign)>, operand: Expression) -> Expression {
    match sign {
        Some((span, Sign::Minus)) => Expression {
            span: span.to(operand.span),
            kind: Kind::Sum(vec![(Sign::Minus, operand)]),
        },
        _ => operand,
    }
}
