//! `root(…)`: choosing a root of a polynomial, and extending the field by it.

use numsys_algebra::{Element, Error, Extension, RBig, RootChoice, UBig};

use crate::diagnostic::{Checked, Diagnostic};
use crate::expression::Expression;
use crate::limits::{MAX_COEFFICIENT_BITS, MAX_FIELD_DEGREE};
use crate::names::lost_exponent;
use crate::polynomial::outer_names;
use crate::scope::{Atom, AtomKind, Scope, Value};
use crate::source::Span;

/// An irrational `near` is tried this many bits to either side of its rounded value.
const NEAR_BITS: usize = 40;

impl Scope {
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

    pub(crate) fn known_atom(&mut self, text: &str, span: Span) -> Checked<Option<Value>> {
        self.spend((self.atoms.len() + text.len()) as u64 / 16, span)?;
        let atom = self.atoms.iter().find(|atom| atom.text == text);
        Ok(atom.map(|atom| atom.value.clone()))
    }

    pub(crate) fn coefficient(&mut self, value: &Value, span: Span) -> Checked<Element> {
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
    pub(crate) fn spend_on_root(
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
    pub(crate) fn adjoin(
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
        let (parts, (re, im)) = self.apart(near, |scope| {
            let point = scope.value_of(near)?;
            let point = scope.element(&point);
            Ok((
                scope.rational_parts(&point),
                scope.field().approximate(&point),
            ))
        })?;
        if let Some((re, im)) = parts {
            return Ok(vec![RootChoice::Near { re, im }]);
        }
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
