//! A declared operator, applied to exact values.

use numsys_plan::reading::Formula;

use crate::body::{Expansion, Term};
use crate::diagnostic::{Checked, Diagnostic, closest};
use crate::expression::Expression;
use crate::scope::{Scope, Value};
use crate::source::{Span, Spanned};
use crate::transcendental::not_algebraic;

/// What a [`Scope`] knows of a declared operator.
#[derive(Debug)]
pub(crate) struct Callable {
    pub name: String,
    pub operands: Vec<String>,
    pub expansion: Expansion,
}

impl Scope {
    pub(crate) fn operator_names(&self) -> impl Iterator<Item = &str> {
        self.operators.iter().map(|operator| operator.name.as_str())
    }

    /// Checks a call of a declared operator, which stands at `span` and has `count` operands.
    ///
    /// # Errors
    ///
    /// If `name` is no operator in any letter case, or if it takes another number of operands.
    pub fn check_call(
        &self,
        name: &Spanned<String>,
        count: usize,
        span: Span,
    ) -> Result<(), Diagnostic> {
        self.callee(name, count, span).map(drop)
    }

    /// The place in [`Scope::operators`] of the one that `name` calls, in any letter case.
    pub(crate) fn callee(
        &self,
        name: &Spanned<String>,
        count: usize,
        span: Span,
    ) -> Result<usize, Diagnostic> {
        let found = (self.operator_names()).position(|own| own.eq_ignore_ascii_case(&name.value));
        let place = found.ok_or_else(|| self.unknown_operator(name))?;
        let Callable { name, operands, .. } = &self.operators[place];
        if count != operands.len() {
            let (needed, plural) = (operands.len(), if operands.len() == 1 { "" } else { "s" });
            let message = format!("`{name}` takes {needed} operand{plural}, and is given {count}");
            let help = format!("it is declared as `{name}({})`", operands.join(", "));
            return Err(Diagnostic::error(message, span).with_help(help));
        }
        Ok(place)
    }

    pub(crate) fn unknown_operator(
        &self,
        Spanned { value: name, span }: &Spanned<String>,
    ) -> Diagnostic {
        // A scope gets its operators once the whole spec has been read.
        if self.operators.is_empty() {
            let message = format!("a spec cannot call an operator, such as `{name}`");
            let help = "write out its body here";
            return Diagnostic::error(message, *span).with_help(help);
        }
        let mut error = Diagnostic::error(format!("unknown operator `{name}`"), *span);
        let meant = closest(name, self.operator_names());
        error
            .help
            .extend(meant.map(|meant| format!("did you mean `{meant}`?")));
        error
    }

    /// The value of `call`, which applies the operator `name` to `operands`.
    pub(crate) fn applied(
        &mut self,
        name: &Spanned<String>,
        operands: &[Expression],
        call: &Expression,
    ) -> Checked<Formula<Value>> {
        let (operators, span) = (self.operators.clone(), call.span);
        let Expansion { fraction, is_root } =
            &operators[self.callee(name, operands.len(), span)?].expansion;
        let values = operands.iter().map(|operand| self.formula_of(operand));
        let values = values.collect::<Checked<Vec<_>>>()?;
        let numerator = self.value_of_terms(&fraction.numerator, &values, span)?;
        if *is_root {
            let radicand = numerator
                .as_algebraic()
                .ok_or_else(|| not_algebraic(span))?;
            return Ok(self.principal_root(radicand, 2, call.token(), span)?.into());
        }
        let Some(divisor) = &fraction.divisor else {
            return Ok(numerator);
        };
        let divisor = self.value_of_terms(divisor, &values, span)?;
        let inverse = divisor.inverse(&mut self.at(span))?;
        numerator.times(&inverse, &mut self.at(span))
    }

    fn value_of_terms(
        &mut self,
        terms: &[Term],
        operands: &[Formula<Value>],
        span: Span,
    ) -> Checked<Formula<Value>> {
        let mut sum = Formula::from(self.rational(&0.into()));
        for term in terms {
            let mut product = Formula::from(term.coefficient.clone());
            for factor in &term.factors {
                product = product.times(&operands[factor.0], &mut self.at(span))?;
            }
            sum = sum.plus(&product, &mut self.at(span))?;
        }
        Ok(sum)
    }
}
