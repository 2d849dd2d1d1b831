//! The body of a declared operator, multiplied out.
//!
//! Every part of a body is held as a fraction of two polynomials in the operands, with exact
//! coefficients. The limits on terms and on degree are checked at each product, so a body that is
//! too large is refused before it has been expanded.

use std::collections::BTreeMap;

use numsys_algebra::RBig;
use numsys_plan::OperandId;
use numsys_plan::reading::{Meaning, meaning};

use crate::diagnostic::{Checked, Diagnostic, Failure, brief};
use crate::evaluate::small_exponent;
use crate::expression::{Expression, ExpressionKind as Kind, Factor, Sign};
use crate::limits::{MAX_TERM_DEGREE, MAX_TERMS};
use crate::scope::{Scope, Value};
use crate::source::Span;

/// A coefficient times a product of operands.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub coefficient: Value,
    /// In ascending order, each as often as its exponent says.
    pub factors: Vec<OperandId>,
    /// The part of the body that it first came from.
    pub span: Span,
}

/// Terms in the order of their first appearance. None is 0, and no two have the same factors.
pub(crate) type Terms = Vec<Term>;

/// A whole body.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub fraction: Fraction,
    /// Whether the result is the square root of `fraction`, which then has no divisor.
    pub is_root: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    pub numerator: Terms,
    /// `None` stands for 1. It is never a constant.
    pub divisor: Option<Terms>,
}

/// A sum to which terms are added one at a time.
#[derive(Default)]
struct Sum {
    terms: Terms,
    places: BTreeMap<Vec<OperandId>, usize>,
}

pub(crate) struct Expander<'a> {
    pub scope: &'a mut Scope,
    /// They hide the spec's names.
    pub operands: &'a [String],
}

impl Fraction {
    fn whole(numerator: Terms) -> Fraction {
        let divisor = None;
        Fraction { numerator, divisor }
    }

    /// The terms of the numerator, and then those of the divisor.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.numerator.iter().chain(self.divisor.iter().flatten())
    }

    pub fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        (self.numerator.iter_mut()).chain(self.divisor.iter_mut().flatten())
    }
}

impl Expander<'_> {
    pub fn body(&mut self, body: &Expression) -> Checked<Expansion> {
        let radicand = match &body.kind {
            Kind::Sqrt(radicand) => Some(&**radicand),
            Kind::Power(base, exponent) if !self.has_operand(exponent) => {
                let half = RBig::ONE / RBig::from(2);
                (self.scope.value_of(exponent)?.as_rational() == Some(half)).then_some(&**base)
            }
            _ => None,
        };
        let radicand = radicand.filter(|radicand| self.has_operand(radicand));
        let fraction = self.fraction(radicand.unwrap_or(body))?;
        if let (Some(radicand), Some(_)) = (radicand, &fraction.divisor) {
            let help = "declare the quotient alone, and take the square root of its result";
            return Err(misplaced("in a divisor under a root", radicand.span, help));
        }
        let is_root = radicand.is_some();
        Ok(Expansion { fraction, is_root })
    }

    /// The operand that `name` stands for. Two spellings of a Greek letter are one name.
    pub fn operand(&self, name: &str) -> Option<OperandId> {
        let place = |name: &str| self.operands.iter().position(|operand| operand == name);
        let respelt = || match meaning(name, |other| place(other).is_some()) {
            Some(Meaning::Defined(other)) if !self.scope.names.contains_key(name) => place(other),
            _ => None,
        };
        place(name).or_else(respelt).map(OperandId)
    }

    fn has_operand(&self, expression: &Expression) -> bool {
        match &expression.kind {
            Kind::Name(name) => self.operand(name).is_some(),
            // Its variable is its own, even if an operand has the same name.
            Kind::Root { polynomial, .. } => {
                let variable = self.scope.variable(polynomial).ok();
                let is_operand =
                    |name: &str| Some(name) != variable && self.operand(name).is_some();
                expression.any(&|part| part.as_name().is_some_and(is_operand))
            }
            _ => (expression.parts().into_iter()).any(|part| self.has_operand(part)),
        }
    }

    fn fraction(&mut self, expression: &Expression) -> Checked<Fraction> {
        let span = expression.span;
        if !self.has_operand(expression) {
            let value = self.scope.value_of(expression)?;
            return Ok(Fraction::whole(constant(value, span)));
        }
        match &expression.kind {
            Kind::Name(name) => Ok(Fraction::whole(vec![Term {
                coefficient: self.scope.rational(&RBig::ONE),
                factors: self.operand(name).into_iter().collect(),
                span,
            }])),
            Kind::Sum(terms) => self.sum(terms, span),
            Kind::Product(factors) => {
                let mut product = self.fraction(&factors[0].1)?;
                for (how, factor) in &factors[1..] {
                    let mut fraction = self.fraction(factor)?;
                    if *how == Factor::Over {
                        fraction = self.reciprocal(fraction, factor.span)?;
                    }
                    product = self.times(&product, &fraction, span)?;
                }
                Ok(product)
            }
            Kind::Power(base, exponent) => self.power(base, exponent, span),
            Kind::Sqrt(_) => Err(misplaced("under an inner root", span, WHOLE_ROOT)),
            Kind::Application { name, .. } => Err(self.scope.unknown_operator(name).into()),
            _ => Err(misplaced("in the argument of a function", span, FORMS)),
        }
    }

    fn sum(&mut self, parts: &[(Sign, Expression)], span: Span) -> Checked<Fraction> {
        let (mut sum, mut divisor) = (Sum::default(), None);
        for (sign, part) in parts {
            let mut fraction = self.fraction(part)?;
            if *sign == Sign::Minus {
                for term in &mut fraction.numerator {
                    (term.coefficient, term.span) = (term.coefficient.negated(), part.span);
                }
            }
            if !self.are_equal(divisor.as_ref(), fraction.divisor.as_ref()) {
                let earlier = std::mem::take(&mut sum).finished();
                for term in self.scaled(earlier, fraction.divisor.as_ref(), span)? {
                    self.add(&mut sum, term, span)?;
                }
                fraction.numerator = self.scaled(fraction.numerator, divisor.as_ref(), span)?;
                divisor =
                    self.divisor_product(divisor.as_ref(), fraction.divisor.as_ref(), span)?;
            }
            for term in fraction.numerator {
                self.add(&mut sum, term, span)?;
            }
        }
        self.reduced(sum.finished(), divisor, span)
    }

    fn power(&mut self, base: &Expression, exponent: &Expression, span: Span) -> Checked<Fraction> {
        if self.has_operand(exponent) {
            return Err(misplaced("in an exponent", exponent.span, FORMS));
        }
        let mut factor = self.fraction(base)?;
        let value = self.scope.value_of(exponent)?.as_rational();
        let Some(integer) = value.filter(RBig::is_int) else {
            let written = brief(&exponent.token());
            let message =
                format!("an exponent of an operand must be an integer, and `{written}` is not");
            return Err(Diagnostic::error(message, exponent.span)
                .with_help(WHOLE_ROOT)
                .into());
        };
        let count = small_exponent(integer.numerator(), exponent.span)?;
        if count < 0 {
            factor = self.reciprocal(factor, base.span)?;
        }
        let degree = factor.terms().map(|term| term.factors.len()).max();
        if degree.unwrap_or(0) * count.unsigned_abs() as usize > MAX_TERM_DEGREE {
            return Err(too_high_a_degree(span));
        }
        let one = Fraction::whole(constant(self.scope.rational(&RBig::ONE), span));
        (0..count.unsigned_abs()).try_fold(one, |power, _| self.times(&power, &factor, span))
    }

    fn reciprocal(&mut self, fraction: Fraction, span: Span) -> Checked<Fraction> {
        if fraction.numerator.is_empty() {
            let error = Diagnostic::error("division by zero", span);
            return Err(error
                .with_help("this is 0 whatever the operands are")
                .into());
        }
        let one = constant(self.scope.rational(&RBig::ONE), span);
        self.reduced(
            fraction.divisor.unwrap_or(one),
            Some(fraction.numerator),
            span,
        )
    }

    fn times(&mut self, a: &Fraction, b: &Fraction, span: Span) -> Checked<Fraction> {
        let numerator = self.product(&a.numerator, &b.numerator, span)?;
        let divisor = self.divisor_product(a.divisor.as_ref(), b.divisor.as_ref(), span)?;
        self.reduced(numerator, divisor, span)
    }

    /// The fraction without the operands that divide all its terms, and without a constant divisor.
    fn reduced(
        &mut self,
        numerator: Terms,
        divisor: Option<Terms>,
        span: Span,
    ) -> Checked<Fraction> {
        let Some(first) = divisor.as_ref().filter(|_| !numerator.is_empty()) else {
            return Ok(Fraction::whole(numerator));
        };
        let candidates = first[0].factors.clone();
        let mut fraction = Fraction { numerator, divisor };
        for operand in candidates {
            if fraction.terms().all(|term| term.factors.contains(&operand)) {
                for Term { factors, .. } in fraction.terms_mut() {
                    factors.remove(factors.partition_point(|other| *other < operand));
                }
            }
        }
        match fraction.divisor.as_deref() {
            Some([sole]) if sole.factors.is_empty() => {
                let inverse = constant(self.scope.invert(&sole.coefficient, span)?, span);
                Ok(Fraction::whole(self.product(
                    &fraction.numerator,
                    &inverse,
                    span,
                )?))
            }
            _ => Ok(fraction),
        }
    }

    fn divisor_product(
        &mut self,
        a: Option<&Terms>,
        b: Option<&Terms>,
        span: Span,
    ) -> Checked<Option<Terms>> {
        match a {
            Some(a) => self.scaled(a.clone(), b, span).map(Some),
            None => Ok(b.cloned()),
        }
    }

    fn scaled(&mut self, terms: Terms, divisor: Option<&Terms>, span: Span) -> Checked<Terms> {
        match divisor {
            Some(divisor) => self.product(&terms, divisor, span),
            None => Ok(terms),
        }
    }

    fn product(&mut self, a: &[Term], b: &[Term], span: Span) -> Checked<Terms> {
        let mut sum = Sum::default();
        for left in a {
            for right in b {
                let mut factors = [&left.factors[..], &right.factors[..]].concat();
                if factors.len() > MAX_TERM_DEGREE {
                    return Err(too_high_a_degree(span));
                }
                factors.sort_unstable();
                // The factors cost about as much to sort and to look up as a coefficient to multiply.
                self.scope.spend(factors.len() as u64, span)?;
                let coefficient =
                    (self.scope).multiply(&left.coefficient, &right.coefficient, span)?;
                let term = Term {
                    coefficient,
                    factors,
                    span,
                };
                self.add(&mut sum, term, span)?;
            }
        }
        Ok(sum.finished())
    }

    fn add(&mut self, sum: &mut Sum, term: Term, span: Span) -> Checked<()> {
        if let Some(&place) = sum.places.get(&term.factors) {
            let total = &mut sum.terms[place].coefficient;
            *total = self.scope.add(total, &term.coefficient, span)?;
            return Ok(());
        }
        if sum.terms.len() == MAX_TERMS {
            let message =
                format!("multiplied out, this has too many terms: the limit is {MAX_TERMS}");
            return Err(Diagnostic::error(message, span).with_help(SPLIT).into());
        }
        sum.places.insert(term.factors.clone(), sum.terms.len());
        sum.terms.push(term);
        Ok(())
    }

    /// Whether two divisors have the same terms in the same order, as those of `x/z + y/z` do.
    fn are_equal(&self, a: Option<&Terms>, b: Option<&Terms>) -> bool {
        let is_same = |(a, b): (&Term, &Term)| {
            a.factors == b.factors
                && self.scope.element(&a.coefficient) == self.scope.element(&b.coefficient)
        };
        match (a, b) {
            (Some(a), Some(b)) => a.len() == b.len() && a.iter().zip(b).all(is_same),
            (a, b) => a.is_none() && b.is_none(),
        }
    }
}

impl Sum {
    fn finished(mut self) -> Terms {
        self.terms.retain(|term| !term.coefficient.is_zero());
        self.terms
    }
}

fn constant(coefficient: Value, span: Span) -> Terms {
    let term = Term {
        coefficient,
        factors: Vec::new(),
        span,
    };
    Vec::from_iter(Some(term).filter(|term| !term.coefficient.is_zero()))
}

const FORMS: &str = "a body is a polynomial in the operands, a quotient of two, or `sqrt` of one";
const WHOLE_ROOT: &str = "a square root must span the whole body, as in `sqrt(4*x^2 + y^2)`; or \
    declare the part under it, and take the root of that operator's result";
const SPLIT: &str = "declare its factors as operators of their own, and combine their results";

fn misplaced(place: &str, span: Span, help: &str) -> Failure {
    let message = format!("an operand cannot stand {place}");
    Diagnostic::error(message, span).with_help(help).into()
}

fn too_high_a_degree(span: Span) -> Failure {
    let message = format!("this has too high a degree: the limit is {MAX_TERM_DEGREE}");
    Diagnostic::error(message, span).with_help(SPLIT).into()
}
