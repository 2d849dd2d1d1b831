//! From what the grammar has matched to an [`Expression`], refusing what could be read in two ways.

use numsys_algebra::{IBig, RBig, UBig};
use numsys_plan::{is_overbar, superscript_digit};

use super::{Matched, Parsed, Parts, Production, next};
use crate::clean::{CleanText, too_deep};
use crate::diagnostic::Diagnostic;
use crate::expression::{Expression, ExpressionKind as Kind, Factor, Sign};
use crate::limits::{MAX_NESTING, MAX_NUMBER_DIGITS, MAX_SIGN_CHOICES};
use crate::scope::BASE;
use crate::source::Span;

pub(super) struct ExpressionBuilder<'a> {
    clean: &'a CleanText<'a>,
    depth: usize,
    allows_digits: bool,
    /// In a member of an alphabet, the signs to take for its `±`, the last one first.
    choices: Option<Vec<Sign>>,
}

impl<'a> ExpressionBuilder<'a> {
    pub fn new(clean: &'a CleanText<'a>) -> Self {
        ExpressionBuilder {
            clean,
            depth: 0,
            allows_digits: false,
            choices: None,
        }
    }

    pub fn with_digits(clean: &'a CleanText<'a>) -> Self {
        ExpressionBuilder {
            allows_digits: true,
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
                        return Err(self.ambiguous_quotient(span, divisor, rest));
                    }
                    factors.push((how, signed(sign.take(), product_of(adjacent))));
                }
            }
        }
        Ok(product_of(factors))
    }

    fn ambiguous_quotient(&self, product: Span, divisor: Span, rest: Span) -> Diagnostic {
        let quote = |span| self.clean.quote(span);
        let dividend = quote(Span {
            start: product.start,
            end: divisor.start,
        });
        let (whole, both) = (product.to(rest), quote(divisor.to(rest)));
        let (divisor, rest) = (quote(divisor), quote(rest));
        Diagnostic::error(format!("`{}` is ambiguous", quote(whole)), whole).with_help(format!(
            "write `({dividend}{divisor})*{rest}` or `{dividend}({both})`"
        ))
    }

    /// Factors with no operator between them, as in `2i√3`.
    fn adjacent(&mut self, matched: Matched) -> Parsed<Vec<(Factor, Expression)>> {
        let mut factors: Vec<(Factor, Expression)> = Vec::new();
        let mut previous: Option<Matched> = None;
        for part in matched.into_inner() {
            let factor = self.power(part.clone())?;
            if let Some(previous) = &previous {
                self.check_adjacent(previous, &part)?;
            }
            factors.push((Factor::Adjacent, factor));
            previous = Some(part);
        }
        Ok(factors)
    }

    /// Refuses a product that is more likely a lost `,` or `;`, or a short root sign.
    fn check_adjacent(&self, left: &Matched, right: &Matched) -> Parsed<()> {
        let before = &self.clean.text[..right.as_span().start()];
        let first_rule = |matched: &Matched| next(&mut matched.clone().into_inner()).as_rule();
        let is_name = first_rule(right) == Production::name;
        let is_spaced = before.ends_with([' ', '\n']);
        let (left_span, right_span) = (self.clean.place(left), self.clean.place(right));
        let texts = || (self.clean.quote(left_span), self.clean.quote(right_span));
        let is_no_coefficient = matches!(left.as_str().trim_end(), "0" | "1")
            || (first_rule(left) == Production::name && left.as_str().trim_end() != "i");
        if before.ends_with('\n') || (is_name && is_spaced && is_no_coefficient) {
            let (left, right) = texts();
            let message =
                format!("expected an operator, `,` or `;` between `{left}` and `{right}`");
            return Err(Diagnostic::error(message, right_span)
                .with_help(format!("for their product, write `{left}*{right}`")));
        }
        let ends_in_numeral = before.ends_with(|c: char| c.is_ascii_digit());
        if is_name && ends_in_numeral && first_rule(left) == Production::radical {
            let (left, right) = texts();
            let square = left.trim_start_matches('√');
            let message = format!("`{left}{right}` is ambiguous");
            return Err(
                Diagnostic::error(message, left_span.to(right_span)).with_help(format!(
                    "write `sqrt({square})*{right}` or `sqrt({square}{right})`"
                )),
            );
        }
        Ok(())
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
        let square = signed(sign, self.nested(span, |this| this.radicand(parts))?);
        Ok(Expression {
            span: span.to(square.span),
            kind: Kind::Sqrt(Box::new(square)),
        })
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
            Production::number => number(matched.as_str(), span)?,
            Production::superscript => return superscript(matched.as_str(), span),
            Production::digits if self.allows_digits => {
                let (start, end) = (matched.as_span().start(), matched.as_span().end());
                Kind::Digits(Span {
                    start: self.clean.span(start, start + 1).end,
                    end: self.clean.span(end - 1, end).start,
                })
            }
            Production::digits => return Err(self.clean.expected("a value", &matched)),
            Production::group | Production::sqrt | Production::root => {
                self.nested(span, |this| this.call(matched))?
            }
            _ if matched.as_str().eq_ignore_ascii_case(BASE) => Kind::Name(BASE.to_owned()),
            _ => Kind::Name(self.clean.name(matched)?.value),
        };
        Ok(Expression { kind, span })
    }

    /// Anything in parentheses.
    fn call(&mut self, matched: Matched) -> Parsed<Kind> {
        let (rule, span) = (matched.as_rule(), self.clean.place(&matched));
        let mut parts = matched
            .into_inner()
            .skip(usize::from(rule != Production::group));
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
            _ => Kind::Root {
                polynomial: Box::new(inner),
                near,
                text: self.clean.source.one_line(span),
            },
        })
    }
}

fn is_plus_then_minus(sign: &Matched) -> bool {
    sign.as_str().starts_with('+') && !sign.as_str().contains('/')
}

/// Refuses `±1 + i` and `1 + -i`, each of which has two readings as a member of a set.
fn check_choices(clean: &CleanText, sum: &Matched, signs: &[Matched]) -> Parsed<()> {
    let Some(first) = signs.first() else {
        return Ok(());
    };
    let span = clean.place(sum);
    if signs.len() > MAX_SIGN_CHOICES {
        let message = format!("this has too many `±` signs: the limit is {MAX_SIGN_CHOICES}");
        return Err(Diagnostic::error(message, span));
    }
    let (sign, whole) = (clean.place(first), clean.quote(span));
    let before = clean.quote(Span {
        end: sign.start,
        ..span
    });
    let after = clean.quote(Span {
        start: sign.end,
        ..span
    });
    let terms = sum
        .clone()
        .into_inner()
        .filter(|p| p.as_rule() == Production::product);
    let is_spaced = is_plus_then_minus(first) && first.as_str().len() > 2;
    let follows_value = before.ends_with(|c: char| c.is_alphanumeric() || c == ')');
    let help = if signs.len() == 1 && before.is_empty() && terms.count() > 1 {
        format!(
            "write `{}({after})`, or `{after}, -{after}`",
            clean.quote(sign)
        )
    } else if is_spaced && follows_value {
        format!("write `{before} - {after}`, or `{before} + {after}, {before} - {after}`")
    } else {
        return Ok(());
    };
    Err(Diagnostic::error(format!("`{whole}` is ambiguous"), span).with_help(help))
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

fn signed(sign: Option<(Span, Sign)>, operand: Expression) -> Expression {
    match sign {
        Some((span, Sign::Minus)) => Expression {
            span: span.to(operand.span),
            kind: Kind::Sum(vec![(Sign::Minus, operand)]),
        },
        _ => operand,
    }
}

fn number(text: &str, span: Span) -> Parsed<Kind> {
    if let Some(barred) = text.strip_suffix(is_overbar) {
        let kind = number(barred, span)?;
        return Ok(Kind::Sum(vec![(Sign::Minus, Expression { kind, span })]));
    }
    let text = text.replace('_', "");
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    if whole.len() + fraction.len() > MAX_NUMBER_DIGITS {
        let message = format!("this number is too long: the limit is {MAX_NUMBER_DIGITS} digits");
        return Err(Diagnostic::error(message, span));
    }
    let numerator: IBig = format!("{whole}{fraction}")
        .parse()
        .expect("the grammar gives digits");
    let denominator = UBig::from(10_u8).pow(fraction.len());
    Ok(Kind::Number(RBig::from_parts(numerator, denominator)))
}

fn superscript(text: &str, span: Span) -> Parsed<Expression> {
    let kind = number(
        &text
            .chars()
            .filter_map(superscript_digit)
            .collect::<String>(),
        span,
    )?;
    let sign = text.starts_with('⁻').then_some((span, Sign::Minus));
    Ok(signed(sign, Expression { kind, span }))
}
