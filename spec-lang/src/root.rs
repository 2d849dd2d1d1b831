//! `sqrt(…)` and `root(…)`: the expressions that extend the field.

use numsys_algebra::{Element, Error, Extension, RBig, RootChoice, UBig};

use crate::diagnostic::{Checked, Diagnostic};
use crate::evaluate::lost_exponent;
use crate::expression::{Expression, ExpressionKind as Kind, Factor, Sign};
use crate::limits::{MAX_COEFFICIENT_BITS, MAX_FIELD_DEGREE, MAX_POLYNOMIAL_DEGREE};
use crate::scope::{Atom, AtomKind, Scope, Value};
use crate::source::Span;

/// Coefficients from the constant term up, with no zero at the end.
type Polynomial = Vec<Value>;

/// An irrational `near` is tried this many bits to either side of its rounded value.
const NEAR_BITS: usize = 40;

impl Scope {
    /// The principal square root, which is spelt `text`.
    pub(crate) fn square_root(
        &mut self,
        square: &Value,
        text: String,
        span: Span,
    ) -> Checked<Value> {
        if let Some(value) = self.known_atom(&text, span)? {
            return Ok(value);
        }
        if square.is_zero() {
            return Ok(square.clone());
        }
        let element = self.coefficient(square, span)?;
        self.spend_on_root(std::slice::from_ref(&element), 2, span)?;
        let extension = self
            .construct(span, |field, budget| {
                field.adjoin_sqrt_within(&element, budget)
            })?
            .map_err(|error| self.refusal(&error, span))?;
        let value = self.extend(extension);
        self.atoms.push(Atom {
            text,
            value: value.clone(),
            kind: AtomKind::Radical(square.clone()),
        });
        Ok(value)
    }

    pub(crate) fn root(
        &mut self,
        call: &Expression,
        polynomial: &Expression,
        near: Option<&Expression>,
        written: &str,
    ) -> Checked<Value> {
        let (text, span) = (call.token(), call.span);
        let variable = self.variable(polynomial)?;
        if let Some(value) = self.known_atom(&text, span)? {
            return Ok(value);
        }
        let mut names = Vec::new();
        outer_names(polynomial, &mut names);
        for (name, span) in names {
            if let Some((_, exponent)) = lost_exponent(name).filter(|&(stem, _)| stem == variable)
                && !self.is_defined(name)
            {
                return Err(Diagnostic::error(format!("unknown name `{name}`"), span)
                    .with_help(format!("did you mean `{variable}^{exponent}`?"))
                    .into());
            }
        }
        let coefficients = self.polynomial(polynomial, variable)?;
        if coefficients.len() < 2 {
            let message = format!("this polynomial is constant: its terms in `{variable}` cancel");
            return Err(Diagnostic::error(message, polynomial.span).into());
        }
        if let (2, Some((letter, exponent))) = (coefficients.len(), lost_exponent(variable)) {
            let message = format!("`{variable}` is ambiguous: it may be a power, or the variable");
            return Err(Diagnostic::error(message, polynomial.span)
                .with_help(format!("write `{letter}^{exponent}` or `{letter}`"))
                .into());
        }
        let choices = match near {
            Some(near) => self.points(near)?,
            None => vec![RootChoice::Dominant],
        };
        let coefficients = coefficients
            .iter()
            .map(|coefficient| self.coefficient(coefficient, polynomial.span))
            .collect::<Checked<Vec<_>>>()?;
        let tie_span = near.map_or(span, |near| near.span);
        let extension = self.adjoin(&coefficients, &choices, span, tie_span)?;
        let value = self.extend(extension);
        self.atoms.push(Atom {
            text,
            value: value.clone(),
            kind: AtomKind::Root {
                written: written.to_owned(),
                owner: self.defining.clone(),
            },
        });
        Ok(value)
    }

    fn known_atom(&mut self, text: &str, span: Span) -> Checked<Option<Value>> {
        self.spend((self.atoms.len() + text.len()) as u64 / 16, span)?;
        let atom = self.atoms.iter().find(|atom| atom.text == text);
        Ok(atom.map(|atom| atom.value.clone()))
    }

    fn coefficient(&mut self, value: &Value, span: Span) -> Checked<Element> {
        let element = self.lifted(value, span)?;
        if element.bit_size() > MAX_COEFFICIENT_BITS {
            let message = format!(
                "a number under this root is too large: the limit is {MAX_COEFFICIENT_BITS} bits"
            );
            return Err(Diagnostic::error(message, span).into());
        }
        Ok(element)
    }

    /// The work around the construction of a field, which counts its own: lifting into it, and
    /// approximating the root.
    fn spend_on_root(
        &mut self,
        coefficients: &[Element],
        degree: usize,
        span: Span,
    ) -> Checked<()> {
        let bits = coefficients
            .iter()
            .map(Element::bit_size)
            .max()
            .unwrap_or(0);
        let degree = (degree * self.field().degree()).min(MAX_FIELD_DEGREE) as u64;
        self.spend(
            (500 + 20 * degree * degree) * (1 + bits as u64 / 64).pow(2),
            span,
        )
    }

    /// The root on which all of `choices` agree.
    fn adjoin(
        &mut self,
        coefficients: &[Element],
        choices: &[RootChoice],
        span: Span,
        tie_span: Span,
    ) -> Checked<Extension> {
        let approximate = |extension: &Extension| extension.field.approximate(&extension.root);
        let mut agreed: Option<Extension> = None;
        for choice in choices {
            self.spend_on_root(coefficients, coefficients.len() - 1, span)?;
            let adjoined = self.construct(span, |field, budget| {
                field.adjoin_root_within(coefficients, choice, budget)
            })?;
            let extension = match adjoined {
                Ok(extension) => extension,
                Err(Error::AmbiguousRoot { first, second }) => {
                    return Err(tie(first, second, tie_span).into());
                }
                Err(error) => return Err(self.refusal(&error, span)),
            };
            if let Some(other) = &agreed {
                let (first, second) = (approximate(other), approximate(&extension));
                if other.root != extension.root || first != second {
                    return Err(tie(first, second, tie_span).into());
                }
            }
            agreed = Some(extension);
        }
        Ok(agreed.expect("there is a choice"))
    }

    /// The point `near`, or two points close around it if a part of it is irrational. It adds
    /// nothing to the field.
    fn points(&mut self, near: &Expression) -> Checked<Vec<RootChoice>> {
        self.spend((self.names.len() + self.atoms.len()) as u64, near.span)?;
        let has_names = near.any(&|part| part.as_name().is_some_and(|name| name != "i"));
        let mut scratch = if has_names {
            self.clone()
        } else {
            Scope::new(self.work_left)
        };
        let point = scratch.value_of(near);
        self.work_left = scratch.work_left;
        let (field, point) = (scratch.field(), scratch.element(&point?));
        if let Some((re, im)) = scratch.rational_parts(&point) {
            return Ok(vec![RootChoice::Near { re, im }]);
        }
        let (re, im) = field.approximate(&point);
        let exact = |part: f64| {
            RBig::try_from(part)
                .map_err(|_| Diagnostic::error("this point is too far out", near.span))
        };
        let step = exact(re.abs() + im.abs())? / RBig::from(UBig::ONE << NEAR_BITS);
        let (re, im) = (exact(re)?, exact(im)?);
        let offset = |sign: i8| RootChoice::Near {
            re: &re + &step * RBig::from(sign) * RBig::from(7) / RBig::from(11),
            im: &im + &step * RBig::from(sign),
        };
        Ok(vec![offset(1), offset(-1)])
    }

    /// The real and imaginary parts, if the field is Q or Q(i), or `point` is rational.
    fn rational_parts(&self, point: &Element) -> Option<(RBig, RBig)> {
        if let Some(re) = point.as_rational() {
            return Some((re, RBig::ZERO));
        }
        let i = self.atoms.iter().find(|atom| atom.text == "i")?;
        let basis = crate::basis::Basis::generated_by(self.field(), [self.element(&i.value)]);
        let [re, im] = basis.coordinates(point)?.try_into().ok()?;
        Some((re, im))
    }

    /// The one name in `polynomial` that the spec does not define.
    fn variable<'a>(&mut self, polynomial: &'a Expression) -> Checked<&'a str> {
        let mut names = Vec::new();
        outer_names(polynomial, &mut names);
        let is_free = |name: &str| {
            !self.is_defined(name)
                || matches!(self.names.get(name), Some(crate::scope::Name::Ahead))
        };
        let free: Vec<_> = names
            .iter()
            .copied()
            .filter(|&(name, _)| is_free(name))
            .collect();
        let usual = ["x", "X", "t", "z"].map(|usual| free.iter().find(|(name, _)| *name == usual));
        if let Some(&(variable, _)) = usual.into_iter().flatten().next().or(free.first()) {
            return Ok(variable);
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

    fn polynomial(&mut self, expression: &Expression, variable: &str) -> Checked<Polynomial> {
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
                let Ok(exponent) = u32::try_from(self.exponent(exponent)?) else {
                    return misplaced("raised to a negative power", span);
                };
                (0..exponent).try_fold(vec![one], |power, _| {
                    self.polynomial_product(&power, &base, span)
                })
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
fn outer_names<'a>(expression: &'a Expression, names: &mut Vec<(&'a str, Span)>) {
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

fn tie(first: (f64, f64), second: (f64, f64), span: Span) -> Diagnostic {
    let (first, second) = if first < second {
        (second, first)
    } else {
        (first, second)
    };
    let texts = |places| (rounded(first, places), rounded(second, places));
    let distinct = (3..17).map(texts).find(|(first, second)| first != second);
    let (first, second) = distinct.unwrap_or_else(|| texts(17));
    Diagnostic::error(
        format!("this point is equally close to the roots {first} and {second}"),
        span,
    )
    .with_help(format!("write `near {first}` or `near {second}`"))
}

/// A complex number to so many decimal places, as a spec would write it.
pub(crate) fn rounded((re, im): (f64, f64), places: usize) -> String {
    let part = |part: f64| {
        let text = format!("{:.places$}", part.abs());
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    let sign = |part: f64| if part < 0.0 { "-" } else { "" };
    let imaginary = |text: &str| format!("{}i", if text == "1" { "" } else { text });
    match (part(re).as_str(), part(im).as_str()) {
        ("0", "0") => "0".to_owned(),
        (real, "0") => format!("{}{real}", sign(re)),
        ("0", text) => format!("{}{}", sign(im), imaginary(text)),
        (real, text) => {
            format!(
                "{}{real} {} {}",
                sign(re),
                if im < 0.0 { '-' } else { '+' },
                imaginary(text)
            )
        }
    }
}
