//! The exact value of a whole program, digit text included.
//!
//! The scope gives the values of numbers, names and roots. Sums, products and integer powers are worked
//! out here, since they may be far longer than any value of a spec.

use std::collections::HashMap;

use numsys_algebra::{Element, Field, IBig};
use numsys_plan::reading::{
    Coefficients, Formula, Function, MAX_FORMULA_EXPONENT, MAX_FORMULA_TERMS,
};
use numsys_spec::{
    Diagnostic, Expression, ExpressionKind, Factor, Program, Scope, Sign, Source, Span, Value,
};

use super::mistake::Mistake;
use super::pipeline::read_digits;
use crate::{ErrorKind, System};

/// The bits in a numerator or a denominator of any value.
const MAX_BITS: usize = 1 << 19;
/// The products of two machine words that a program may take, if each reduction is quadratic.
const MAX_WORK: u64 = 1 << 31;
/// What each sum or product counts for besides. A product of two polynomials in π and e takes many.
const WORK_OF_A_STEP: u64 = 256;
/// The bits of a value that the scope may be given, as under a root.
const MAX_BOUND_BITS: usize = numsys_spec::limits::MAX_VALUE_BITS;
/// A name that no program can have.
const RADICAND: &str = "[…]";

/// A value, and the scope that it belongs to.
pub struct Exact {
    pub scope: Scope,
    pub value: Formula<Value>,
}

struct Evaluator<'a> {
    system: &'a System,
    source: &'a Source,
    scope: Scope,
    /// The program's names so far.
    names: HashMap<&'a str, Formula<Value>>,
    work_left: u64,
    /// The place of the operation at hand.
    span: Span,
}

pub fn evaluate(system: &System, source: &Source, program: &Program) -> Result<Exact, Mistake> {
    let mut evaluator = Evaluator {
        system,
        source,
        scope: system.checked().scope.clone(),
        names: HashMap::new(),
        work_left: MAX_WORK,
        span: program.result.span,
    };
    for definition in &program.definitions {
        let (name, value) = (&definition.name.value, evaluator.value(&definition.value)?);
        let short = |part: &Value| match evaluator.scope.element(part).bit_size() {
            ..=MAX_BOUND_BITS => Ok(part.clone()),
            _ => Err(()),
        };
        evaluator.scope.bind(name, value.try_map(short).ok());
        evaluator.names.insert(name, value);
    }
    let value = evaluator.value(&program.result)?;
    let scope = evaluator.scope;
    Ok(Exact { scope, value })
}

impl Evaluator<'_> {
    fn value(&mut self, expression: &Expression) -> Result<Formula<Value>, Mistake> {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Name(name) if self.names.contains_key(&**name) => {
                Ok(self.names[&**name].clone())
            }
            ExpressionKind::Digits(inside) => self.digits(*inside, span),
            ExpressionKind::Sum(terms) => {
                let mut sum = self.integer(0).into();
                for (sign, term) in terms {
                    let mut term = self.value(term)?;
                    if *sign == Sign::Minus {
                        term = term.negated(self);
                    }
                    sum = term.plus(&sum, self.at(span))?;
                }
                Ok(sum)
            }
            ExpressionKind::Product(factors) => {
                let mut product = self.integer(1).into();
                for (how, factor) in factors {
                    let mut value = self.value(factor)?;
                    if *how == Factor::Over {
                        value = value.inverse(self.at(factor.span))?;
                    }
                    product = value.times(&product, self.at(span))?;
                }
                Ok(product)
            }
            ExpressionKind::Power(base, exponent) => {
                let rational = self
                    .value(exponent)?
                    .as_algebraic()
                    .and_then(Value::as_rational);
                match rational.filter(|n| n.is_int()) {
                    Some(integer) => {
                        let value = self.value(base)?;
                        self.power(&value, integer.numerator(), span)
                    }
                    None => self.root(expression),
                }
            }
            ExpressionKind::Sqrt(_) | ExpressionKind::Call(Function::Cbrt, _) => {
                self.root(expression)
            }
            ExpressionKind::Application { .. } if self.system.is_conventional() => {
                let cause = self.system.derivation().lack_of_redundancy();
                Err(Mistake {
                    kind: ErrorKind::Unavailable,
                    diagnostic: Diagnostic {
                        span: Some(span),
                        ..cause.expect("the system has no redundancy")
                    },
                })
            }
            _ => Ok(self.scope.evaluate_formula(expression)?),
        }
    }

    /// The scope takes a root. It reads no digit text, so a radicand that has some gets a name.
    fn root(&mut self, expression: &Expression) -> Result<Formula<Value>, Mistake> {
        let mut root = expression.clone();
        if let ExpressionKind::Sqrt(radicand)
        | ExpressionKind::Call(_, radicand)
        | ExpressionKind::Power(radicand, _) = &mut root.kind
            && radicand.has_digits()
        {
            let value = self.value(radicand)?;
            self.scope.bind(RADICAND, Some(value));
            radicand.kind = ExpressionKind::Name(RADICAND.to_owned());
        }
        Ok(self.scope.evaluate_formula(&root)?)
    }

    /// Its arithmetic, with mistakes that point to `span`.
    fn at(&mut self, span: Span) -> &mut Self {
        self.span = span;
        self
    }

    fn integer(&self, value: u8) -> Value {
        self.scope.value(self.scope.field().integer(value))
    }

    /// `operation` gives `None` for a division by zero.
    fn combine(
        &mut self,
        operands: [&Value; 2],
        operation: impl FnOnce(&Field, &Element, &Element) -> Option<Element>,
    ) -> Result<Value, Mistake> {
        let ([a, b], span) = (operands.map(|value| self.scope.element(value)), self.span);
        let words = self.scope.field().degree() * (1 + (a.bit_size() + b.bit_size()) / 64);
        let work_left = self
            .work_left
            .checked_sub((words as u64).pow(2) + WORK_OF_A_STEP);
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

    fn power(
        &mut self,
        base: &Formula<Value>,
        exponent: &IBig,
        span: Span,
    ) -> Result<Formula<Value>, Mistake> {
        let base = match *exponent < IBig::ZERO {
            true => base.inverse(self.at(span))?,
            false => base.clone(),
        };
        let count = i64::try_from(exponent)
            .map_err(|_| beyond_limits("has too large an exponent", span))?;
        base.raised(count.unsigned_abs(), self.at(span))
    }

    fn digits(&mut self, inside: Span, span: Span) -> Result<Formula<Value>, Mistake> {
        let string = read_digits(self.source, inside, |text| {
            self.system.loaded().parse_periodic(text)
        })?;
        let digits: Vec<u8> = string.digits().map(|digit| digit.0).collect();
        let (before, period) = digits.split_at(digits.len() - string.period());
        let (base, mut value) = (self.scope.base_formula(), self.word(before, span)?);
        if !period.is_empty() {
            // In units of the digit before it, a tail is its period as an integer, over β^period − 1.
            let (tail, power) = (
                self.word(period, span)?,
                self.power(&base, &period.len().into(), span)?,
            );
            let factor = power.plus(&self.negated(&self.one()).into(), self.at(span))?;
            value = tail
                .times(&factor.inverse(self)?, self)?
                .plus(&value, self)?;
        }
        let scale = self.power(&base, &(IBig::from(string.exponent()) - before.len()), span)?;
        value.times(&scale, self.at(span))
    }

    /// The digits as an integer. Runs of equal length are joined in pairs, from the last digit up.
    fn word(&mut self, digits: &[u8], span: Span) -> Result<Formula<Value>, Mistake> {
        let alphabet = self.scope.digits();
        let value = |&digit: &u8| {
            self.scope
                .value(alphabet[usize::from(digit)].clone())
                .into()
        };
        let mut runs: Vec<Formula<Value>> = digits.iter().rev().map(value).collect();
        let mut weight = self.scope.base_formula();
        while runs.len() > 1 {
            let join = |pair: &[Formula<Value>]| match pair {
                [low, high] => high.times(&weight, self.at(span))?.plus(low, self),
                alone => Ok(alone[0].clone()),
            };
            runs = runs.chunks(2).map(join).collect::<Result<_, _>>()?;
            if runs.len() > 1 {
                weight = weight.times(&weight, self)?;
            }
        }
        Ok(runs.pop().unwrap_or_else(|| self.integer(0).into()))
    }
}

impl Coefficients for Evaluator<'_> {
    type Value = Value;
    type Error = Mistake;

    fn one(&self) -> Value {
        self.integer(1)
    }

    fn is_zero(&self, a: &Value) -> bool {
        a.is_zero()
    }

    fn negated(&self, a: &Value) -> Value {
        self.scope.value(-&self.scope.element(a))
    }

    fn add(&mut self, a: &Value, b: &Value) -> Result<Value, Mistake> {
        self.combine([a, b], |_, a, b| Some(a + b))
    }

    fn multiply(&mut self, a: &Value, b: &Value) -> Result<Value, Mistake> {
        self.combine([a, b], |field, a, b| Some(field.mul(a, b)))
    }

    fn invert(&mut self, a: &Value) -> Result<Value, Mistake> {
        self.combine([&self.one(), a], Field::div)
    }

    fn too_large(&self) -> Mistake {
        let cause = format!(
            "has more than {MAX_FORMULA_TERMS} terms in π and e, or an exponent above {MAX_FORMULA_EXPONENT}"
        );
        beyond_limits(&cause, self.span)
    }
}

fn beyond_limits(cause: &str, span: Span) -> Mistake {
    Diagnostic::error(format!("the exact value of this {cause}"), span)
        .with_help("a system with redundancy can compute it on-line")
        .into()
}
