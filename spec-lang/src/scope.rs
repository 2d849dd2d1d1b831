//! The names of a spec, and a number field that grows to hold each new value.
//!
//! A [`Value`] remembers how far the field had grown when it was made, and is lifted when it is
//! used. Every operation is counted against the limits on work and on size.

use std::collections::BTreeMap;
use std::sync::Arc;

use numsys_algebra::{Budget, Element, Error, Extension, Field, RBig};
use numsys_plan::reading::{Formula, Meaning};

use crate::application::Callable;
use crate::diagnostic::{Checked, Diagnostic, Failure};
use crate::expression::{Expression, ExpressionKind};
use crate::limits::{MAX_FIELD_DEGREE, MAX_VALUE_BITS, MAX_WORK};
use crate::source::Span;

/// The name by which expressions refer to the base.
pub(crate) const BASE: &str = "base";

/// What no `let` may define, in any letter case.
pub(crate) const KEYWORDS: [&str; 3] = ["sqrt", "root", "near"];

/// The units of the algebra's [`Budget`] in one of [`MAX_WORK`].
const WORD_PRODUCTS: u64 = 1000;

/// A system's names and values, in which further expressions can be evaluated.
///
/// ```
/// use numsys_spec::{Program, Source, read};
///
/// let spec = read(&Source::new("a.nsys", "system A { let t = 3/2; base = t; alphabet = -1..=1; }"));
/// let mut scope = spec.systems[0].scope.clone();
/// let program = Program::parse(&Source::new("expression", "t + sqrt(2)"), &scope).unwrap();
/// let value = scope.evaluate(&program.result).unwrap();
/// assert_eq!(scope.field().degree(), 2);
/// let (re, _) = scope.field().approximate(&scope.element(&value));
/// assert!((re - 2.914_213_562).abs() < 1e-9);
/// ```
#[derive(Clone, Debug)]
pub struct Scope {
    field: Field,
    extensions: Vec<Extension>,
    pub(crate) names: BTreeMap<String, Name>,
    /// What elements are spelt with, in the order met.
    pub(crate) atoms: Vec<Atom>,
    pub(crate) digits: Vec<Value>,
    /// The declared operators.
    pub(crate) operators: Arc<[Callable]>,
    /// `None` once running out has been reported.
    pub(crate) work_left: Option<u64>,
    /// Whether an unknown name may have been defined by a statement that could not be parsed.
    pub(crate) has_gaps: bool,
    /// The name whose definition is being evaluated.
    pub(crate) defining: Option<String>,
    /// Whether the expression at hand is the spec's own. It decides what help can be followed.
    pub(crate) is_in_spec: bool,
}

/// An exact value of the [`Scope`] that made it. It stays valid as that scope's field grows.
#[derive(Clone, Debug)]
pub struct Value {
    /// How many extensions the scope had when `element` was made.
    level: usize,
    element: Element,
}

#[derive(Clone, Debug)]
pub(crate) enum Name {
    /// Its definition is yet to be evaluated.
    Ahead,
    /// Its definition has a mistake.
    Broken,
    /// A program has given it a value that is known only by its digits.
    Inexact,
    Known(Formula<Value>),
}

/// A value that has a spelling of its own.
#[derive(Clone, Debug)]
pub(crate) struct Atom {
    /// One token.
    pub text: String,
    pub value: Value,
    pub kind: AtomKind,
}

#[derive(Clone, Debug)]
pub(crate) enum AtomKind {
    Let,
    Base,
    /// A principal root.
    Radical {
        radicand: Value,
        index: u32,
    },
    /// exp(2πi/n), for this n.
    RootOfUnity(u32),
    /// cos(2π/n), for this n.
    Cosine(u32),
    /// A `root(…)`.
    Root {
        written: String,
        /// The name in whose definition it first stands.
        owner: Option<String>,
    },
}

impl Value {
    /// The value, if it is rational.
    pub fn as_rational(&self) -> Option<RBig> {
        self.element.as_rational()
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.element.is_zero()
    }

    pub(crate) fn negated(&self) -> Value {
        Value {
            level: self.level,
            element: -&self.element,
        }
    }
}

impl Scope {
    pub(crate) fn new(work_left: Option<u64>) -> Scope {
        Scope {
            field: Field::rationals(),
            extensions: Vec::new(),
            names: BTreeMap::new(),
            atoms: Vec::new(),
            digits: Vec::new(),
            operators: Arc::new([]),
            work_left,
            has_gaps: false,
            defining: None,
            is_in_spec: true,
        }
    }

    /// The field of every value so far. [`Scope::evaluate`] may replace it with a larger one.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// `value` as an element of the present [`Scope::field`].
    pub fn element(&self, value: &Value) -> Element {
        let later = self.extensions.iter().skip(value.level);
        later.fold(value.element.clone(), |element, extension| {
            extension.lift(&element)
        })
    }

    /// The system's base.
    pub fn base_formula(&self) -> Formula<Value> {
        match self.names.get(BASE) {
            Some(Name::Known(base)) => base.clone(),
            _ => unreachable!("a scope is handed out only with a checked system"),
        }
    }

    /// The same as an element of the present [`Scope::field`].
    ///
    /// # Panics
    ///
    /// If the base is transcendental, which [`System::algebraic_base`](crate::System::algebraic_base) tells.
    pub fn base(&self) -> Element {
        self.element(
            self.base_formula()
                .as_algebraic()
                .expect("the base is algebraic"),
        )
    }

    /// The system's digits by index, as elements of the present [`Scope::field`].
    pub fn digits(&self) -> Vec<Element> {
        self.digits
            .iter()
            .map(|digit| self.element(digit))
            .collect()
    }

    /// Gives `name` a value, in place of any that it had. With `None` the name has no exact value,
    /// and an expression that uses it cannot be evaluated.
    pub fn bind(&mut self, name: &str, value: Option<Formula<Value>>) {
        // Roots are remembered by their text, which may now have another value.
        self.atoms.retain(|atom| atom.text == "i");
        let value = value.map_or(Name::Inexact, Name::Known);
        self.names.insert(name.to_owned(), value);
    }

    /// An element of the present [`Scope::field`] as a value.
    pub fn value(&self, element: Element) -> Value {
        Value {
            level: self.extensions.len(),
            element,
        }
    }

    pub(crate) fn rational(&self, rational: &RBig) -> Value {
        self.value(self.field.rational(rational))
    }

    pub(crate) fn define(&mut self, name: &str, value: Option<Formula<Value>>) {
        let Some(value) = value else {
            self.names.insert(name.to_owned(), Name::Broken);
            return;
        };
        self.names
            .insert(name.to_owned(), Name::Known(value.clone()));
        let Formula::Algebraic(value) = value else {
            return;
        };
        self.atoms.push(Atom {
            text: name.to_owned(),
            value,
            kind: if name == BASE {
                AtomKind::Base
            } else {
                AtomKind::Let
            },
        });
    }

    /// Moves to the field of `extension`, and gives the root that it adjoins.
    pub(crate) fn extend(&mut self, extension: Extension) -> Value {
        let root = extension.root.clone();
        let generator = extension.lift(&self.field.generator());
        let is_same = extension.field.polynomial() == self.field.polynomial()
            && generator == extension.field.generator();
        if !is_same {
            self.field = extension.field.clone();
            self.extensions.push(extension);
        }
        self.value(root)
    }

    pub(crate) fn spend(&mut self, work: u64, span: Span) -> Checked<()> {
        self.work_left = self.work_left.ok_or(Failure::Reported)?.checked_sub(work);
        if self.work_left.is_none() {
            let message = format!(
                "this takes too much exact arithmetic: the limit is {MAX_WORK} units of work"
            );
            let help = match self.is_in_spec {
                true => "use smaller numbers or fewer roots, or give each system its own file",
                false => "use smaller numbers or fewer roots",
            };
            return Err(Diagnostic::error(message, span).with_help(help).into());
        }
        Ok(())
    }

    /// The work of adding elements as large as `element`. A product takes the degree times that.
    pub(crate) fn weight(&self, element: &Element) -> u64 {
        let length = 1 + element.bit_size() as u64 / 256;
        self.field.degree() as u64 * length * length.isqrt()
    }

    /// The work of inverting `element`: an elimination in which its coordinates grow.
    pub(crate) fn inversion_work(&self, element: &Element) -> u64 {
        let degree = self.field.degree() as u64;
        self.weight(element) * degree * degree * (1 + element.bit_size() as u64 / 16) / 4
    }

    /// [`Scope::element`], with the work counted.
    pub(crate) fn lifted(&mut self, value: &Value, span: Span) -> Checked<Element> {
        let lifts = self.extensions.len().saturating_sub(value.level) * self.field.degree();
        self.spend(lifts as u64 * self.weight(&value.element) / 2, span)?;
        Ok(self.element(value))
    }

    /// Counts `additions` of the size of `result`, and refuses a result that is too large.
    fn within_limits(&mut self, result: Element, additions: usize, span: Span) -> Checked<Value> {
        self.spend(self.weight(&result) * additions as u64, span)?;
        if result.bit_size() > MAX_VALUE_BITS {
            let message = format!(
                "this value is too large: the limit is {MAX_VALUE_BITS} bits in a numerator or \
                 denominator"
            );
            return Err(Diagnostic::error(message, span).into());
        }
        Ok(self.value(result))
    }

    pub(crate) fn add(&mut self, a: &Value, b: &Value, span: Span) -> Checked<Value> {
        let sum = &self.lifted(a, span)? + &self.lifted(b, span)?;
        self.within_limits(sum, 1, span)
    }

    pub(crate) fn multiply(&mut self, a: &Value, b: &Value, span: Span) -> Checked<Value> {
        let (a, b) = (self.lifted(a, span)?, self.lifted(b, span)?);
        self.within_limits(self.field.mul(&a, &b), self.field.degree(), span)
    }

    pub(crate) fn halved(&mut self, value: &Value, span: Span) -> Checked<Value> {
        self.multiply(value, &self.rational(&(RBig::ONE / RBig::from(2))), span)
    }

    /// Computes with `expression` in another scope, so that the field does not grow. The work
    /// counts. That scope starts from Q, unless the expression needs the spec's names.
    pub(crate) fn apart<T>(
        &mut self,
        expression: &Expression,
        compute: impl FnOnce(&mut Scope) -> Checked<T>,
    ) -> Checked<T> {
        self.spend(
            (self.names.len() + self.atoms.len()) as u64,
            expression.span,
        )?;
        let is_universal = |name: &str| {
            matches!(
                self.implied(name),
                Some(Meaning::ImaginaryUnit | Meaning::Pi | Meaning::PiTimesI)
            )
        };
        let is_own = |part: &Expression| match &part.kind {
            ExpressionKind::Name(name) => !is_universal(name),
            kind => matches!(kind, ExpressionKind::Application { .. }),
        };
        let mut copy = match expression.any(&is_own) {
            true => self.clone(),
            false => Scope {
                is_in_spec: self.is_in_spec,
                ..Scope::new(self.work_left)
            },
        };
        let result = compute(&mut copy);
        self.work_left = copy.work_left;
        result
    }

    pub(crate) fn invert(&mut self, divisor: &Value, span: Span) -> Checked<Value> {
        let divisor = self.lifted(divisor, span)?;
        let degree = self.field.degree();
        if divisor.as_rational().is_none() {
            self.spend(self.inversion_work(&divisor), span)?;
        }
        let inverse = self.field.inv(&divisor);
        let inverse = inverse.ok_or_else(|| Diagnostic::error("division by zero", span))?;
        self.within_limits(inverse, degree, span)
    }

    /// Runs a construction on the work that is left. If earlier values have taken most of the
    /// work, running out is not laid to this one.
    pub(crate) fn construct<T>(
        &mut self,
        span: Span,
        build: impl FnOnce(&Field, &mut Budget) -> Result<T, Error>,
    ) -> Checked<Result<T, Error>> {
        let work_left = self.work_left.ok_or(Failure::Reported)?;
        let mut budget = Budget::new(work_left * WORD_PRODUCTS);
        let built = build(&self.field, &mut budget);
        self.work_left = Some(budget.left() / WORD_PRODUCTS);
        if matches!(built, Err(Error::TooLarge)) && work_left < MAX_WORK / 2 {
            self.spend(MAX_WORK, span)?;
        }
        Ok(built)
    }

    /// The message for a field that could not be built. One that was too costly to build has used
    /// up the work that is left.
    pub(crate) fn refusal(&mut self, error: &Error, span: Span) -> Failure {
        if *error == Error::DegreeTooLarge {
            return too_high_a_degree(span).into();
        }
        self.work_left = None;
        Diagnostic::error(error.to_string(), span)
            .with_help("use a lower degree, smaller numbers, or a `near` that is close to one root")
            .into()
    }
}

pub(crate) fn too_high_a_degree(span: Span) -> Diagnostic {
    let message = format!(
        "with this value, the number field has too high a degree: the limit is {MAX_FIELD_DEGREE}"
    );
    Diagnostic::error(message, span)
}
