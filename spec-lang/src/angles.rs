//! Roots of unity, and the functions of angles that are rational multiples of π.

use std::f64::consts::TAU;

use numsys_algebra::{IBig, RBig, RootChoice};
use numsys_plan::Transcendental;
use numsys_plan::reading::{Formula, Function, Turn, cosine_polynomial, unity_polynomial};

use crate::diagnostic::{Checked, Diagnostic, Failure, brief};
use crate::evaluate::small_exponent;
use crate::expression::Expression;
use crate::limits::MAX_FIELD_DEGREE;
use crate::scope::{Atom, AtomKind, Scope, Value, too_high_a_degree};
use crate::source::Span;

/// The largest argument for which a message suggests a decimal. Rounding it costs two places.
const MAX_SUGGESTED_ARGUMENT: f64 = 100.0;

/// An argument at which `exp`, `cos`, `sin` or `tan` is exact.
enum Argument {
    /// A part of a full turn.
    Turn(Turn),
    /// An integer other than 0, in `exp`.
    PowerOfE(i32),
}

impl Scope {
    /// `zeta(order)`.
    pub(crate) fn zeta(&mut self, order: &Expression, span: Span) -> Checked<Value> {
        let integer = self.integer(order, "the order of a root of unity")?;
        if integer < IBig::ONE {
            let error =
                Diagnostic::error("the order of a root of unity must be positive", order.span);
            return Err(error
                .with_help("write the inverse as in `zeta(5)^-1`")
                .into());
        }
        self.root_of_unity(u32::try_from(integer).unwrap_or(u32::MAX), None, span)
    }

    /// exp(2πi/`order`), which prints as `name` if it is first met by one.
    pub(crate) fn root_of_unity(
        &mut self,
        order: u32,
        name: Option<&str>,
        span: Span,
    ) -> Checked<Value> {
        let is_it =
            |atom: &&Atom| matches!(atom.kind, AtomKind::RootOfUnity(known) if known == order);
        if let Some(atom) = self.atoms.iter().find(is_it) {
            return Ok(atom.value.clone());
        }
        let (im, re) = (TAU / f64::from(order)).sin_cos();
        let value = self.nearest_root(unity_polynomial(order), (re, im), span)?;
        let text = match name {
            Some(name) => name.to_owned(),
            _ if self.is_defined("zeta") => format!("exp(2*pi*i/{order})"),
            _ => format!("zeta({order})"),
        };
        self.atoms.push(Atom {
            text,
            value: value.clone(),
            kind: AtomKind::RootOfUnity(order),
        });
        Ok(value)
    }

    /// cos(2π/`order`).
    fn first_cosine(&mut self, order: u32, span: Span) -> Checked<Value> {
        let is_it = |atom: &&Atom| matches!(atom.kind, AtomKind::Cosine(known) if known == order);
        if let Some(atom) = self.atoms.iter().find(is_it) {
            return Ok(atom.value.clone());
        }
        let point = (2.0 * (TAU / f64::from(order)).cos(), 0.0);
        let twice = self.nearest_root(cosine_polynomial(order), point, span)?;
        let value = self.halved(&twice, span)?;
        let text = format!("cos(2*pi/{order})");
        self.atoms.push(Atom {
            text,
            value: value.clone(),
            kind: AtomKind::Cosine(order),
        });
        Ok(value)
    }

    /// The root that `point` is a rounding of. The roots of each polynomial are over 0.01 apart, so
    /// no rounding can change the choice.
    fn nearest_root(
        &mut self,
        minimal_polynomial: Option<Vec<i64>>,
        point: (f64, f64),
        span: Span,
    ) -> Checked<Value> {
        let fits = |polynomial: &Vec<i64>| polynomial.len() <= MAX_FIELD_DEGREE + 1;
        let polynomial = minimal_polynomial
            .filter(fits)
            .ok_or_else(|| too_high_a_degree(span))?;
        let coefficients: Vec<_> = polynomial
            .into_iter()
            .map(|c| self.field().integer(c))
            .collect();
        let thousandths = |part: f64| RBig::from((part * 1000.0).round() as i64) / RBig::from(1000);
        let choice = RootChoice::Near {
            re: thousandths(point.0),
            im: thousandths(point.1),
        };
        let extension = self.adjoin(&coefficients, &[choice], span, span)?;
        Ok(self.extend(extension))
    }

    /// `exp`, `cos`, `sin` or `tan` of `angle`.
    pub(crate) fn of_angle(
        &mut self,
        function: Function,
        angle: &Expression,
        span: Span,
    ) -> Checked<Formula<Value>> {
        let turn = match self.argument(function, angle, span)? {
            Argument::Turn(turn) => turn,
            Argument::PowerOfE(exponent) => return Ok(self.power_of(Transcendental::E, exponent)),
        };
        let complement = || turn.complement().ok_or_else(|| too_high_a_degree(span));
        let value = match function {
            Function::Exp => {
                let root = Formula::Algebraic(self.root_of_unity(turn.order, None, span)?);
                return root.raised(turn.steps.into(), &mut self.at(span));
            }
            Function::Cos => self.cosine(turn, span),
            Function::Sin => self.cosine(complement()?, span),
            _ => {
                let (sine, cosine) = (self.cosine(complement()?, span)?, self.cosine(turn, span)?);
                let secant = self.invert(&cosine, span)?;
                self.multiply(&sine, &secant, span)
            }
        };
        value.map(Formula::Algebraic)
    }

    /// By cos((k + 1)t) = 2·cos(t)·cos(kt) − cos((k − 1)t).
    fn cosine(&mut self, turn: Turn, span: Span) -> Checked<Value> {
        let first = self.first_cosine(turn.order, span)?;
        let twice = self.add(&first, &first, span)?;
        let (mut earlier, mut current) = (first, self.rational(&RBig::ONE));
        for _ in 0..turn.steps.min(turn.order - turn.steps) {
            let product = self.multiply(&twice, &current, span)?;
            let following = self.add(&product, &earlier.negated(), span)?;
            (earlier, current) = (current, following);
        }
        Ok(current)
    }

    /// What the argument of `function` is. It adds nothing to the field.
    fn argument(
        &mut self,
        function: Function,
        angle: &Expression,
        span: Span,
    ) -> Checked<Argument> {
        let (over_pi, rational) = self.apart(angle, |scope| {
            let mut value = scope.formula_of(angle)?;
            let rational = value.as_algebraic().and_then(Value::as_rational);
            if function == Function::Exp && rational.is_none() {
                let minus_i = scope.imaginary_unit(span)?.negated().into();
                value = value.times(&minus_i, &mut scope.at(span))?;
            }
            let over_pi = value.as_multiple_of(Transcendental::Pi);
            Ok((over_pi.and_then(Value::as_rational), rational))
        })?;
        let half_turns = match (over_pi, rational) {
            (Some(multiple), _) => multiple,
            (_, Some(zero)) if zero.is_zero() => zero,
            (_, Some(integer)) if function == Function::Exp && integer.is_int() => {
                return small_exponent(integer.numerator(), angle.span).map(Argument::PowerOfE);
            }
            (_, rational) => {
                let rounded = rational.map(|rational| rational.to_f64().value());
                return Err(not_exact(function, angle, rounded, span));
            }
        };
        let (steps, order) = (half_turns / RBig::from(2)).into_parts();
        let order = IBig::from(order);
        let steps = (steps % &order + &order) % &order;
        let parts = u32::try_from(steps).ok().zip(u32::try_from(order).ok());
        let turn = parts.and_then(|(steps, order)| Turn::new(steps, order));
        Ok(Argument::Turn(turn.ok_or_else(|| too_high_a_degree(span))?))
    }
}

/// `argument` is the rounded value of an `angle` that is rational.
fn not_exact(function: Function, angle: &Expression, argument: Option<f64>, span: Span) -> Failure {
    let (name, written) = (function.name(), brief(&angle.token()));
    let (unit, example) = match function {
        Function::Exp => ("πi, or an integer", "2*pi*i/5"),
        _ => ("π", "pi/5"),
    };
    let message = format!(
        "`{name}({written})` has no exact value here: the argument must be a rational multiple of {unit}"
    );
    let mut error =
        Diagnostic::error(message, span).with_help(format!("write one as in `{name}({example})`"));
    if let Some(argument) = argument.filter(|argument| argument.abs() <= MAX_SUGGESTED_ARGUMENT) {
        let value = match function {
            Function::Exp => argument.exp(),
            Function::Cos => argument.cos(),
            Function::Sin => argument.sin(),
            _ => argument.tan(),
        };
        let decimal = if (0.01..1000.0).contains(&value.abs()) {
            format!("{value:.10}")
        } else {
            format!("{value:.9e}")
        };
        error = error.with_help(format!(
            "or write its value as a decimal, such as `{decimal}`"
        ));
    }
    if function != Function::Exp
        && argument.is_some_and(|degrees| degrees % 6.0 == 0.0 || degrees % 15.0 == 0.0)
    {
        error = error.with_help(format!(
            "if the angle is in degrees, write `{name}(({written})*pi/180)`"
        ));
    }
    error.into()
}
