//! The operators that a spec declares: their names, their operands and their bodies are checked.

use std::cmp::Ordering;

use numsys_algebra::Element;
use numsys_plan::OperandId;

use crate::application::Callable;
use crate::body::{Expander, Expansion, Term};
use crate::declaration::{Body, Declaration, Monomial};
use crate::diagnostic::{Checked, Diagnostic, Failure, Findings, brief, closest};
use crate::expression::Expression;
use crate::limits::{MAX_OPERANDS, MAX_OPERATORS};
use crate::polynomial::outer_names;
use crate::reserved;
use crate::scope::Scope;
use crate::settings::settings;
use crate::source::{Source, Span, Spanned};
use crate::syntax::{OperatorSyntax, SystemSyntax};
use crate::system::{Settings, System};

/// A declaration without mistakes, whose coefficients the scope's field may yet outgrow.
pub(crate) struct Expanded<'a> {
    syntax: &'a OperatorSyntax,
    expansion: Expansion,
    body_span: Span,
    settings: Settings,
}

/// Checks each declaration of a system, and multiplies out its body.
pub(crate) fn evaluate<'a>(
    system: &'a SystemSyntax,
    scope: &mut Scope,
    findings: &mut Findings,
) -> Vec<Expanded<'a>> {
    let all: Vec<&OperatorSyntax> = system.operators().collect();
    if let Some(excess) = all.get(MAX_OPERATORS) {
        let message = format!("there are too many operators: the limit is {MAX_OPERATORS}");
        let error = Diagnostic::error(message, excess.name.span);
        findings.push(error.with_help("declare some in a second system"));
        return Vec::new();
    }
    let mut expanded = Vec::new();
    for (place, &syntax) in all.iter().enumerate() {
        let is_named = findings.keep(check_name(&syntax.name, &all[..place], scope));
        // The blocks of a name that clashes are those of the other operator.
        let settings = is_named.map(|()| settings(system, &syntax.name.value, scope, findings));
        let Some(((), body)) = findings
            .keep(check_operands(syntax))
            .zip(syntax.body.as_ref())
        else {
            continue;
        };
        let expansion = findings.keep(expand(syntax, body, scope));
        expanded.extend(
            expansion
                .zip(settings)
                .map(|(expansion, settings)| Expanded {
                    syntax,
                    expansion,
                    body_span: body.span,
                    settings,
                }),
        );
    }
    expanded
}

fn refused<T>(message: String, span: Span, help: impl Into<String>) -> Checked<T> {
    Err(Diagnostic::error(message, span).with_help(help).into())
}

fn check_spelling(Spanned { value: name, span }: &Spanned<String>) -> Checked<()> {
    if reserved::is_portable(name) {
        return Ok(());
    }
    let message = format!("`{name}` cannot be a name in both Rust and Verilog");
    let help = "start with an ASCII letter, and go on with such letters, digits and `_`, as in `alpha` or `x1`";
    refused(message, *span, help)
}

fn check_name(own: &Spanned<String>, earlier: &[&OperatorSyntax], scope: &Scope) -> Checked<()> {
    check_spelling(own)?;
    let Spanned { value: name, span } = own;
    let is_value = scope.names.contains_key(name);
    let clash = reserved::operator_clash(name).or(is_value.then(|| "a `let` name".to_owned()));
    if let Some(clash) = clash {
        let message = format!("`{name}` cannot name an operator: it is {clash}");
        return refused(
            message,
            *span,
            format!("choose another name, such as `{name}_op`"),
        );
    }
    let type_name = reserved::type_name(name);
    let mut others = earlier.iter().map(|other| &other.name.value);
    match others.find(|other| reserved::type_name(other).eq_ignore_ascii_case(&type_name)) {
        Some(other) if other == name => refused(
            format!("two operators are named `{name}`"),
            *span,
            "rename one of them",
        ),
        Some(other) => {
            let message = format!(
                "the operators `{other}` and `{name}` differ only in letter case or in `_`"
            );
            refused(message, *span, "rename one of them")
        }
        None => Ok(()),
    }
}

fn check_operands(OperatorSyntax { operands, .. }: &OperatorSyntax) -> Checked<()> {
    if let Some(excess) = operands.get(MAX_OPERANDS) {
        let message = format!("there are too many operands: the limit is {MAX_OPERANDS}");
        return refused(
            message,
            excess.span,
            "declare two operators, and combine their results",
        );
    }
    for (place, operand) in operands.iter().enumerate() {
        check_spelling(operand)?;
        let Spanned { value: name, span } = operand;
        if let Some(clash) = reserved::operand_clash(name) {
            let message = format!("`{name}` cannot name an operand: it is {clash}");
            return refused(
                message,
                *span,
                format!("choose another name, such as `{name}_in`"),
            );
        }
        if operands[..place].iter().any(|other| other.value == *name) {
            let help =
                format!("remove or rename one: the body may use `{name}` any number of times");
            return refused(format!("the operand `{name}` is listed twice"), *span, help);
        }
    }
    Ok(())
}

fn expand(syntax: &OperatorSyntax, body: &Expression, scope: &mut Scope) -> Checked<Expansion> {
    let operands = &syntax.operand_names();
    let mut expander = Expander { scope, operands };
    let mut names = Vec::new();
    outer_names(body, &mut names);
    let mut written = Vec::new();
    for (name, span) in names {
        match expander.operand(name) {
            Some(operand) => written.push(operand),
            None if expander.scope.has_meaning(name) => {}
            None if expander.scope.has_gaps => return Err(Failure::Reported),
            None => return unknown_operand(name, span, syntax, &expander),
        }
    }
    let expansion = expander.body(body)?;
    for (place, Spanned { value: name, span }) in syntax.operands.iter().enumerate() {
        let operand = OperandId(place);
        let mut terms = expansion.fraction.terms();
        let (fault, remedy) = match written.contains(&operand) {
            _ if terms.any(|term| term.factors.contains(&operand)) => continue,
            true => (
                "cancels out of the body",
                "check the body's signs and coefficients",
            ),
            false => ("is not used", "use it in the body"),
        };
        let help = format!("{remedy}, or remove `{name}` from the operands");
        return refused(format!("the operand `{name}` {fault}"), *span, help);
    }
    Ok(expansion)
}

fn unknown_operand<T>(
    name: &str,
    span: Span,
    syntax: &OperatorSyntax,
    expander: &Expander,
) -> Checked<T> {
    let (scope, operands) = (&expander.scope, expander.operands);
    let is_known = |name: &str| expander.operand(name).is_some() || scope.has_meaning(name);
    let known = operands.iter().chain(scope.names.keys());
    let help = scope.likely_meaning(name, is_known).unwrap_or_else(|| {
        match closest(name, known.map(String::as_str)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!(
                "list it, as in `operator {}({}, {name})`, or give it a value with `let {name} = …;`",
                syntax.name.value,
                brief(&operands.join(", "))
            ),
        }
    });
    let message = format!("unknown operand `{name}` in `{}`", syntax.name.value);
    refused(message, span, help)
}

impl System {
    /// [`System::show`] for an element of the field of [`System::scope`], which also holds the
    /// coefficients of the declared operators.
    pub fn show_with_coefficients(&self, element: &Element) -> String {
        match self
            .scope
            .digits()
            .iter()
            .position(|digit| digit == element)
        {
            Some(index) => self.digits[index].text.clone(),
            None => self.show_in_scope(element),
        }
    }

    /// Adds the operators, unless a coefficient would take a result out of the system's numbers.
    pub(crate) fn add_operators(
        &mut self,
        source: &Source,
        mut operators: Vec<Expanded>,
        findings: &mut Findings,
    ) -> Option<()> {
        for operator in &mut operators {
            self.make_divisor_positive(&mut operator.expansion);
            findings.keep(self.check_coefficients(operator));
        }
        if findings.has_failed {
            return None;
        }
        let declarations = operators
            .iter()
            .map(|operator| self.declaration_of(source, operator));
        let declarations = declarations.collect();
        findings.keep(self.declare(declarations).map_err(Failure::from))?;
        let callable = |operator: Expanded| Callable {
            name: operator.syntax.name.value.clone(),
            operands: operator.syntax.operand_names(),
            expansion: operator.expansion,
        };
        self.scope.operators = operators.into_iter().map(callable).collect();
        Some(())
    }

    /// `None` for a value that is not real.
    fn sign(&self, value: &Element) -> Option<Ordering> {
        let field = self.scope.field();
        field.is_real_element(value).then(|| field.re_sign(value))
    }

    /// Writes P/(−Q) as −P/Q.
    fn make_divisor_positive(&self, Expansion { fraction, .. }: &mut Expansion) {
        let is_negative =
            |term: &Term| self.sign(&self.scope.element(&term.coefficient)) == Some(Ordering::Less);
        if (fraction.divisor.as_ref()).is_some_and(|terms| terms.iter().all(is_negative)) {
            for term in fraction.terms_mut() {
                term.coefficient = term.coefficient.negated();
            }
        }
    }

    fn check_coefficients(&self, operator: &Expanded) -> Checked<()> {
        let digit_signs = self
            .scope
            .digits()
            .iter()
            .map(|digit| self.sign(digit))
            .collect();
        let (true, Some::<Vec<Ordering>>(digit_signs)) = (self.has_real_base(), digit_signs) else {
            return Ok(());
        };
        let (base, _) = self.approximate_base_power(1);
        let has_negatives = base < 0.0 || digit_signs.contains(&Ordering::Less);
        for term in operator.expansion.fraction.terms() {
            let value = self.scope.element(&term.coefficient);
            let (fault, help) = match self.sign(&value) {
                None => (
                    "is not real, and all numbers of this system are",
                    "use a complex base or complex digits, or declare the real and the imaginary part apart",
                ),
                Some(Ordering::Less) if !has_negatives => (
                    "is negative, and no number of this system is",
                    "add a negative digit to the alphabet, or declare the negative terms as an operator of their own",
                ),
                Some(_) => continue,
            };
            let factors = term.factors.iter();
            let factors: Vec<_> = factors
                .map(|id| &*operator.syntax.operands[id.0].value)
                .collect();
            let coefficient = brief(&self.show_in_scope(&value));
            let message = match brief(&factors.join("*")).as_str() {
                "" => format!("the constant term `{coefficient}` {fault}"),
                product => format!("the coefficient `{coefficient}` of `{product}` {fault}"),
            };
            return refused(message, term.span, help);
        }
        Ok(())
    }

    fn declaration_of(&self, source: &Source, operator: &Expanded) -> Declaration {
        let monomials = |terms: &[Term]| {
            let monomial = |term: &Term| Monomial {
                coefficient: self.scope.element(&term.coefficient),
                factors: term.factors.clone(),
            };
            terms.iter().map(monomial).collect()
        };
        let Expansion { fraction, is_root } = &operator.expansion;
        let numerator = monomials(&fraction.numerator);
        let body = match fraction.divisor.as_deref().map(monomials) {
            Some(divisor) => Body::Quotient { numerator, divisor },
            None if *is_root => Body::Root(numerator),
            None => Body::Polynomial(numerator),
        };
        let syntax = operator.syntax;
        Declaration {
            name: syntax.name.clone(),
            type_name: reserved::type_name(&syntax.name.value),
            function_name: reserved::function_name(&syntax.name.value),
            docs: syntax.docs.clone(),
            operands: syntax.operand_names(),
            body: Spanned {
                value: body,
                span: operator.body_span,
            },
            text: source.one_line(operator.body_span),
            settings: operator.settings,
        }
    }
}
