//! The exact value of an expression.

use numsys_algebra::{IBig, RBig};
use numsys_plan::is_overbar;

use crate::diagnostic::{Checked, Diagnostic, Failure, brief, closest};
use crate::expression::{Expression, ExpressionKind as Kind, Factor, Sign};
use crate::limits::{MAX_EXPONENT, MAX_WORK};
use crate::scope::{Name, Scope, Value};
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
                self.square_root(&value, expression.token(), span)
            }
            Kind::Root {
                polynomial,
                near,
                text,
            } => self.root(expression, polynomial, near.as_deref(), text),
        }
    }

    pub(crate) fn is_defined(&self, name: &str) -> bool {
        self.names.contains_key(name) || is_imaginary_unit(name)
    }

    fn look_up(&mut self, name: &str, span: Span) -> Checked<Value> {
        match self.names.get(name) {
            Some(Name::Known(value)) => Ok(value.clone()),
            Some(Name::Broken) => Err(Failure::Reported),
            Some(Name::Inexact) => {
                let message = format!("an exact value is needed here, and `{name}` has none");
                let help = format!("define `{name}` without digit text, and with smaller numbers");
                Err(Diagnostic::error(message, span).with_help(help).into())
            }
            Some(Name::Ahead) => {
                let message = format!("`{name}` is used before it is defined");
                Err(Diagnostic::error(message, span).into())
            }
            None if is_imaginary_unit(name) => self.imaginary_unit(span),
            None => Err(self.unknown_name(name, span)),
        }
    }

    pub(crate) fn imaginary_unit(&mut self, span: Span) -> Checked<Value> {
        self.square_root(&self.rational(&RBig::NEG_ONE), "i".to_owned(), span)
    }

    pub(crate) fn unknown_name(&mut self, name: &str, span: Span) -> Failure {
        if self.has_gaps {
            return Failure::Reported;
        }
        if let Err(failure) = self.spend((self.names.len() * name.len()) as u64, span) {
            return failure;
        }
        let known = self
            .names
            .keys()
            .map(String::as_str)
            .chain(["sqrt", "root"]);
        let is_exponent = |rest: &str| rest.bytes().all(|byte| byte.is_ascii_digit());
        let power = lost_exponent(name).filter(|(stem, _)| self.is_defined(stem));
        let product = (name.char_indices().skip(1))
            .map(|(cut, _)| name.split_at(cut))
            .find(|(left, right)| self.is_defined(left) && self.is_defined(right));
        let unjoined = power
            .map(|(stem, exponent)| format!("{stem}^{exponent}"))
            .or(product.map(|(left, right)| format!("{left}*{right}")));
        let help = match unjoined.as_deref().or_else(|| closest(name, known)) {
            _ if name.ends_with(is_overbar) => {
                "a bar over a name may mean its negation or its conjugate: write out which"
                    .to_owned()
            }
            Some(call @ ("sqrt" | "root")) => format!("did you mean `{call}(…)`?"),
            Some(known) => format!("did you mean `{known}`?"),
            None if name == "x" => {
                "a polynomial stands in `root(…)`, as in `root(x^2 - x - 1)`".to_owned()
            }
            None if ["j", "ı"].contains(&name) => "the imaginary unit is `i`".to_owned(),
            None if name == "ω" => {
                "define it: a third root of 1 is `let ω = root(x^2 + x + 1);`".to_owned()
            }
            None if ["φ", "ϕ", "τ", "phi"].contains(&name) => {
                format!("define it: the golden ratio is `let {name} = root(x^2 - x - 1);`")
            }
            None if name.strip_prefix(['e', 'E']).is_some_and(is_exponent) => {
                "values are algebraic, and a power of ten is written as in `3*10^-2`".to_owned()
            }
            None if ["pi", "π", "exp", "cos", "sin", "cbrt"].contains(&name) => {
                "values are algebraic: write this one with `sqrt(…)` or `root(…)`".to_owned()
            }
            None => format!("define it in the system, with `let {name} = …;`"),
        };
        Diagnostic::error(format!("unknown name `{name}`"), span)
            .with_help(help)
            .into()
    }

    fn power(&mut self, base: &Expression, exponent: &Expression, span: Span) -> Checked<Value> {
        let mut value = self.value_of(base)?;
        let exponent = self.exponent(exponent)?;
        if exponent < 0 {
            value = self.invert(&value, base.span)?;
        }
        let exponent = exponent.unsigned_abs();
        let mut power = self.rational(&RBig::ONE);
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power, span)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, &value, span)?;
            }
        }
        Ok(power)
    }

    pub(crate) fn exponent(&mut self, exponent: &Expression) -> Checked<i32> {
        let integer = self
            .integer(exponent, "an exponent")
            .map_err(|failure| match failure {
                Failure::New(error)
                    if error.help.is_empty() && error.span == Some(exponent.span) =>
                {
                    error
                        .with_help("write a root with `sqrt(…)`, or as in `root(x^3 - 2)`")
                        .into()
                }
                other => other,
            })?;
        match i32::try_from(&integer) {
            Ok(small) if small.unsigned_abs() <= MAX_EXPONENT => Ok(small),
            _ => {
                let message = format!("this exponent is too large: the limit is {MAX_EXPONENT}");
                Err(Diagnostic::error(message, exponent.span).into())
            }
        }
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

/// The two parts of a name such as `x2`, which is what copying x² from a PDF gives.
pub(crate) fn lost_exponent(name: &str) -> Option<(&str, &str)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.len() < name.len()).then(|| name.split_at(stem.len()))
}

/// Computer algebra systems write it as a capital.
fn is_imaginary_unit(name: &str) -> bool {
    name.eq_ignore_ascii_case("i")
}
