//! The exact value of a whole program, digit text included.
//!
//! The scope gives the values of numbers, names and roots. Sums, products and integer powers are worked
//! out here, since they may be far longer than any value of a spec.

use std::collections::HashMap;

use numsys_algebra::{Element, Field, IBig};
use numsys_plan::reading::Formula;
use numsys_spec::{
    Diagnostic, Expression, ExpressionKind, Factor, Program, Scope, Sign, Source, Span, Value,
};

use super::mistake::Mistake;
use super::pipeline::read_digits;
use crate::System;

/// The bits in a numerator or a denominator of any value.
const MAX_BITS: usize = 1 << 19;
/// The products of two machine words that a program may take, if each reduction is quadratic.
const MAX_WORK: u64 = 1 << 31;
/// The bits of a value that the scope may be given, as under a root.
const MAX_BOUND_BITS: usize = numsys_spec::limits::MAX_VALUE_BITS;

/// A value, and the scope that it belongs to.
pub struct Exact {
    pub scope: Scope,
    pub value: Value,
}

struct Evaluator<'a> {
    system: &'a System,
    source: &'a Source,
    scope: Scope,
    /// The program's names so far.
    names: HashMap<&'a str, Value>,
    work_left: u64,
}

pub fn evaluate(system: &System, source: &Source, program: &Program) -> Result<Exact, Mistake> {
    let mut evaluator = Evaluator {
        system,
        source,
        scope: system.checked().scope.clone(),
        names: HashMap::new(),
        work_left: MAX_WORK,
    };
    for definition in &program.definitions {
        let (name, value) = (&definition.name.value, evaluator.value(&definition.value)?);
        let is_short = evaluator.scope.element(&value).bit_size() <= MAX_BOUND_BITS;
        evaluator
            .scope
            .bind(name, is_short.then(|| Formula::Algebraic(value.clone())));
        evaluator.names.insert(name, value);
    }
    let value = evaluator.value(&program.result)?;
    let scope = evaluator.scope;
    Ok(Exact { scope, value })
}

impl Evaluator<'_> {
    fn value(&mut self, expression: &Expression) -> Result<Value, Mistake> {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Name(name) if self.names.contains_key(&**name) => {
                Ok(self.names[&**name].clone())
            }
            ExpressionKind::Digits(inside) => self.digits(*inside, span),
            ExpressionKind::Sum(terms) => {
                let mut sum = self.integer(0);
                for (sign, term) in terms {
                    let term = self.value(term)?;
                    sum = self.combine([&sum, &term], span, |_, a, b| match sign {
                        Sign::Plus => Some(a + b),
                        Sign::Minus => Some(a - b),
                    })?;
                }
                Ok(sum)
            }
            ExpressionKind::Product(factors) => {
                let mut product = self.integer(1);
                for (how, factor) in factors {
                    let value = self.value(factor)?;
                    product = match how {
                        Factor::Over => {
                            self.combine([&product, &value], factor.span, Field::div)?
                        }
                        _ => self.times(&product, &value, span)?,
                    };
                }
                Ok(product)
            }
            ExpressionKind::Power(base, exponent) => {
                let integer = self.value(exponent)?.as_rational().filter(|n| n.is_int());
                match integer {
                    Some(integer) => {
                        let value = self.value(base)?;
                        self.power(&value, integer.numerator(), span)
                    }
                    None => Ok(self.scope.evaluate(expression)?),
                }
            }
            _ => Ok(self.scope.evaluate(expression)?),
        }
    }

    fn integer(&self, value: u8) -> Value {
        self.scope.value(self.scope.field().integer(value))
    }

    /// `operation` gives `None` for a division by zero.
    fn combine(
        &mut self,
        operands: [&Value; 2],
        span: Span,
        operation: impl FnOnce(&Field, &Element, &Element) -> Option<Element>,
    ) -> Result<Value, Mistake> {
        let [a, b] = operands.map(|value| self.scope.element(value));
        let words = self.scope.field().degree() * (1 + (a.bit_size() + b.bit_size()) / 64);
        let work_left = self.work_left.checked_sub((words as u64).pow(2));
        self.work_left = work_left.ok_or_else(|| beyond_limits("takes too much work", span))?;
        let result = operation(self.scope.field(), &a, &b);
        let result =
            result.ok_or_else(|| Mistake::of_runtime(&numsys::Error::DivisionByZero, span))?;
        if result.bit_size() > MAX_BITS {
            let cause = format!("has more than {MAX_BITS} bits in a numerator or denominator");
            return Err(beyond_limits(&cause, span));
        }
        Ok(self.scope.value(result))
    }

    fn plus(&mut self, a: &Value, b: &Value, span: Span) -> Result<Value, Mistake> {
        self.combine([a, b], span, |_, a, b| Some(a + b))
    }

    fn times(&mut self, a: &Value, b: &Value, span: Span) -> Result<Value, Mistake> {
        self.combine([a, b], span, |field, a, b| Some(field.mul(a, b)))
    }

    fn power(&mut self, base: &Value, exponent: &IBig, span: Span) -> Result<Value, Mistake> {
        let one = self.integer(1);
        let base = match *exponent < IBig::ZERO {
            true => self.combine([&one, base], span, Field::div)?,
            false => base.clone(),
        };
        let count = i64::try_from(exponent)
            .map_err(|_| beyond_limits("has too large an exponent", span))?;
        let (count, mut power) = (count.unsigned_abs(), one);
        for bit in (0..u64::BITS - count.leading_zeros()).rev() {
            power = self.times(&power, &power, span)?;
            if count >> bit & 1 == 1 {
                power = self.times(&power, &base, span)?;
            }
        }
        Ok(power)
    }

    fn digits(&mut self, inside: Span, span: Span) -> Result<Value, Mistake> {
        let string = read_digits(self.source, inside, |text| {
            self.system.loaded().parse_periodic(text)
        })?;
        if self.system.checked().algebraic_base().is_none() {
            return Err(beyond_limits("is not algebraic", span));
        }
        let digits: Vec<u8> = string.digits().map(|digit| digit.0).collect();
        let (before, period) = digits.split_at(digits.len() - string.period());
        let (base, mut value) = (
            self.scope.value(self.scope.base()),
            self.word(before, span)?,
        );
        if !period.is_empty() {
            // In units of the digit before it, a tail is its period as an integer, over β^period − 1.
            let (tail, power) = (
                self.word(period, span)?,
                self.power(&base, &period.len().into(), span)?,
            );
            let tail = self.combine([&tail, &power], span, |field, a, b| {
                field.div(a, &(b - &field.one()))
            })?;
            value = self.plus(&value, &tail, span)?;
        }
        let scale = self.power(&base, &(IBig::from(string.exponent()) - before.len()), span)?;
        self.times(&value, &scale, span)
    }

    /// The digits as an integer. Runs of equal length are joined in pairs, from the last digit up.
    fn word(&mut self, digits: &[u8], span: Span) -> Result<Value, Mistake> {
        let alphabet = self.scope.digits();
        let value = |&digit: &u8| self.scope.value(alphabet[usize::from(digit)].clone());
        let mut runs: Vec<Value> = digits.iter().rev().map(value).collect();
        let mut weight = self.scope.value(self.scope.base());
        while runs.len() > 1 {
            let join = |pair: &[Value]| match pair {
                [low, high] => self
                    .times(high, &weight, span)
                    .and_then(|high| self.plus(low, &high, span)),
                alone => Ok(alone[0].clone()),
            };
            runs = runs.chunks(2).map(join).collect::<Result<_, _>>()?;
            if runs.len() > 1 {
                weight = self.times(&weight, &weight, span)?;
            }
        }
        Ok(runs.pop().unwrap_or_else(|| self.integer(0)))
    }
}

fn beyond_limits(cause: &str, span: Span) -> Mistake {
    Diagnostic::error(format!("the exact value of this {cause}"), span)
        .with_help("a system with redundancy can compute it on-line")
        .into()
}
