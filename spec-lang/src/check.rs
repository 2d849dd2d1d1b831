//! From the syntax tree to checked systems.
//!
//! All expressions of a system are evaluated first, so that its field has its last form when values
//! are compared. A check runs whenever what it needs is sound, whatever else has failed.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::OnceLock;

use heck::ToSnakeCase;
use numsys_algebra::{Element, Field, RBig};
use numsys_plan::reading::{Formula, is_euler, meaning};
use numsys_plan::{BUILT_IN, Multiple};

use crate::alphabet::{self, Alphabet};
use crate::base::{Base, exceeds};
use crate::diagnostic::{Checked, Diagnostic, Findings, brief};
use crate::expression::Expression;
use crate::limits::{MAX_DIAGNOSTICS, MAX_WORK};
use crate::scope::{AtomKind, BASE, KEYWORDS, Name, Scope, Value};
use crate::settings::settings;
use crate::show::Speller;
use crate::source::{Source, Span, Spanned};
use crate::syntax::{Statement, SystemSyntax};
use crate::system::{ChosenRoot, Digit, System};
use crate::transcendental::{as_base, check_rational, no_rules};
use crate::{decimal_base, operators, rules};

/// The systems without errors. They share one budget of work.
pub(crate) fn systems(
    source: &Source,
    file: &[SystemSyntax],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<System> {
    let (mut systems, mut names, mut work_left) = (Vec::new(), BTreeMap::new(), Some(MAX_WORK));
    for syntax in file {
        let mut builder = SystemBuilder {
            source,
            syntax,
            scope: Scope::new(work_left),
            findings: Findings::default(),
        };
        builder.scope.has_gaps = syntax.has_gaps;
        builder.findings.has_failed = syntax.has_errors;
        let snake_name = builder.snake_name(&mut names);
        systems.extend(builder.system(snake_name));
        work_left = builder.scope.work_left;
        diagnostics.append(&mut builder.findings.diagnostics);
        if diagnostics.iter().filter(|d| d.is_error()).count() > MAX_DIAGNOSTICS {
            break;
        }
    }
    systems
}

/// The base, while the field may still grow.
enum WrittenBase {
    Algebraic(Value),
    Transcendental(Multiple),
}

struct SystemBuilder<'a> {
    source: &'a Source,
    syntax: &'a SystemSyntax,
    scope: Scope,
    findings: Findings,
}

impl<'a> SystemBuilder<'a> {
    fn snake_name(&mut self, taken: &mut BTreeMap<String, &'a str>) -> String {
        let Spanned { value: name, span } = &self.syntax.name;
        let snake_name = name.to_snake_case();
        let is_fit = |c: char| c == '_' || pest::unicode::XID_CONTINUE(c);
        if name.is_empty() {
            // The missing name has been reported.
        } else if !snake_name.starts_with(pest::unicode::XID_START)
            || !snake_name.chars().all(is_fit)
        {
            self.findings.push(
                Diagnostic::error(format!("`{name}` cannot name a Rust module"), *span)
                    .with_help("start with a letter, and go on with letters, digits and `_`"),
            );
        } else if let Some(other) = taken.insert(snake_name.clone(), name) {
            let message = if other == name {
                format!("two systems are named `{name}`")
            } else {
                format!("`{other}` and `{name}` would both be the module `{snake_name}`")
            };
            self.findings
                .push(Diagnostic::error(message, *span).with_help("rename one of them"));
        }
        snake_name
    }

    fn system(&mut self, snake_name: String) -> Option<System> {
        let syntax = self.syntax;
        let base = self.sole("base", "base = 2;", |statement| match statement {
            Statement::Base(base) => Some(base.as_ref()),
            _ => None,
        });
        let members = self.sole(
            "alphabet",
            "alphabet = -1..=1;",
            |statement| match statement {
                Statement::Alphabet(members) => Some(members.as_ref()),
                _ => None,
            },
        );
        let base = self.definitions(base);
        let (scope, findings) = (&mut self.scope, &mut self.findings);
        let digits =
            members.and_then(|members| alphabet::evaluate(self.source, members, scope, findings));
        let written_rules = rules::evaluate(syntax, scope, findings);
        let settings =
            BUILT_IN.map(|_, operator| settings(syntax, &operator.keyword, scope, findings));
        let declared = operators::evaluate(syntax, scope, findings);

        let (last_form, speller) = (scope.clone(), OnceCell::new());
        let show = |element: &Element| match element.as_rational() {
            Some(rational) => rational.to_string(),
            None => speller
                .get_or_init(|| Speller::new(&last_form))
                .show(element),
        };
        let (digits, alphabet_span) = (digits?, members?.span);
        let written = Spanned {
            value: &digits[..],
            span: alphabet_span,
        };
        let alphabet = alphabet::check(written, scope, &show, findings)?;
        let base = base?;
        if let WrittenBase::Transcendental(_) = base.value {
            check_rational(&digits, &alphabet, findings);
        }
        let rules = written_rules.map(|Spanned { value, span }| {
            let WrittenBase::Algebraic(base) = &base.value else {
                if !value.is_empty() {
                    findings.push(no_rules(span));
                }
                let value = Vec::new();
                return Spanned { value, span };
            };
            let (source, alphabet, show) = (self.source, &alphabet, &show);
            let mut builder = rules::RuleBuilder {
                source,
                scope,
                base,
                alphabet,
                show,
            };
            let rules = builder.rules(
                Spanned {
                    value: &value,
                    span,
                },
                findings,
            );
            Spanned {
                value: findings.keep(rules).unwrap_or_default(),
                span,
            }
        });
        if findings.has_failed {
            return None;
        }

        let generated = self.generated(&base, &alphabet, alphabet_span);
        let (field, mut values) = self.findings.keep(generated)?;
        self.scope.digits = digits.into_iter().map(|digit| digit.value).collect();
        let base_value = match base.value {
            WrittenBase::Algebraic(_) => Base::Algebraic(values.remove(0)),
            WrittenBase::Transcendental(multiple) => Base::Transcendental(multiple),
        };
        let digits = values
            .into_iter()
            .zip(alphabet.texts)
            .map(|(value, text)| Digit { value, text });
        let mut system = System {
            name: syntax.name.clone(),
            snake_name,
            docs: syntax.docs.clone(),
            field,
            base: Spanned {
                value: base_value,
                span: base.span,
            },
            base_text: self.source.one_line(base.span),
            digits: digits.collect(),
            alphabet_span,
            zero: alphabet.zero,
            rules,
            operators: BUILT_IN,
            settings,
            declarations: Vec::new(),
            coefficients: Vec::new(),
            roots: chosen_roots(&self.scope),
            scope: self.scope.clone(),
            inclusion: OnceLock::new(),
        };
        system.add_operators(self.source, declared, &mut self.findings)?;
        Some(system)
    }

    /// The body of the one statement that `pick` takes, if it could be parsed.
    fn sole<T>(
        &mut self,
        keyword: &str,
        example: &str,
        pick: impl Fn(&'a Statement) -> Option<Option<T>>,
    ) -> Option<T> {
        let statements = self.syntax.statements.iter();
        let mut found =
            statements.filter_map(|statement| Some((pick(&statement.value)?, statement.span)));
        let Some((body, first)) = found.next() else {
            if !self.syntax.has_gaps {
                let Spanned { value: name, span } = &self.syntax.name;
                self.findings.push(
                    Diagnostic::error(format!("`{name}` has no {keyword}"), *span)
                        .with_help(format!("add one, as in `{example}`")),
                );
            }
            self.findings.has_failed = true;
            return None;
        };
        if let Some((_, span)) = found.next() {
            let (line, _) = self.source.line_and_column(first.start);
            self.findings.push(
                Diagnostic::error(format!("the {keyword} is given twice"), span)
                    .with_help(format!("remove this one, or the one on line {line}")),
            );
        }
        body
    }

    /// Evaluates the `let` names in order, and the base after them, or before the first that uses it.
    fn definitions(&mut self, base: Option<&Expression>) -> Option<Spanned<WrittenBase>> {
        let definitions =
            self.syntax
                .statements
                .iter()
                .filter_map(|statement| match &statement.value {
                    Statement::Let(name, value) => Some((name, value.as_ref())),
                    _ => None,
                });
        let names = definitions.clone().map(|(name, _)| name.value.as_str());
        let ahead = names.filter(|name| *name != "i").chain([BASE]);
        self.scope
            .names
            .extend(ahead.map(|name| (name.to_owned(), Name::Ahead)));
        let mut evaluated = None;
        for (name, value) in definitions {
            let uses_base = value.is_some_and(|value| self.scope.uses_base(value, None));
            if uses_base && evaluated.is_none() {
                evaluated = Some(self.base(base));
            }
            let defined = self.define(name, value);
            self.findings.keep(defined);
        }
        evaluated.unwrap_or_else(|| self.base(base))
    }

    fn define(&mut self, name: &Spanned<String>, expression: Option<&Expression>) -> Checked<()> {
        let refuse = |message: String, help: &str| {
            Err(Diagnostic::error(message, name.span).with_help(help).into())
        };
        let name = name.value.as_str();
        if KEYWORDS.contains(&name.to_lowercase().as_str()) {
            return refuse(
                format!("`{name}` is a keyword, and cannot be defined"),
                "choose another name",
            );
        }
        if matches!(
            self.scope.names.get(name),
            Some(Name::Known(_) | Name::Broken)
        ) {
            return refuse(
                format!("`{name}` is defined twice"),
                "rename one of the two",
            );
        }
        // `let ω = omega;` is not circular.
        let alias = expression.and_then(Expression::as_name);
        if alias
            .is_some_and(|alias| meaning(alias, |_| false).is_some() || is_euler(alias, |_| false))
        {
            self.scope.names.remove(name);
        }
        let value = self.value_for(name, expression);
        if let (Some(value), Some(expression), "i") = (&value, expression, name) {
            let unit = self.scope.imaginary_unit(expression.span)?;
            let element = |value| self.scope.element(value);
            if value.as_algebraic().map(element) == Some(element(&unit)) {
                return Ok(());
            }
            self.scope.define(name, None);
            return refuse(
                "`i` is the imaginary unit, and cannot be redefined".to_owned(),
                "choose another name",
            );
        }
        self.scope.define(name, value);
        Ok(())
    }

    /// The value of the definition of `name`, unless that has a mistake.
    fn value_for(&mut self, name: &str, expression: Option<&Expression>) -> Option<Formula<Value>> {
        let expression = expression?;
        self.scope.defining = Some(name.to_owned());
        let value = self.scope.formula_of(expression);
        self.scope.defining = None;
        self.findings.keep(value)
    }

    fn base(&mut self, expression: Option<&Expression>) -> Option<Spanned<WrittenBase>> {
        let value = self.value_for(BASE, expression);
        self.scope.define(BASE, value.clone());
        let (value, expression) = value.zip(expression)?;
        let (span, written) = (expression.span, brief(self.source.slice(expression.span)));
        let (value, modulus, is_zero) = match value {
            Formula::Algebraic(value) => {
                let element = self.scope.element(&value);
                // This bounds the cost of proving that its modulus is exactly 1.
                let work = 2 * self.scope.inversion_work(&element);
                self.findings.keep(self.scope.spend(work, span))?;
                let modulus = self.scope.field().cmp_modulus_with_one(&element);
                (WrittenBase::Algebraic(value), modulus, element.is_zero())
            }
            formula => {
                let multiple = self.findings.keep(as_base(&formula, &written, span))?;
                let modulus = match exceeds(&multiple, &RBig::ONE) {
                    true => Ordering::Greater,
                    false => Ordering::Less,
                };
                (WrittenBase::Transcendental(multiple), modulus, false)
            }
        };
        let is_algebraic = matches!(value, WrittenBase::Algebraic(_));
        let (relation, help) = match modulus {
            Ordering::Greater => {
                let note = decimal_base::note(self.source, self.syntax, expression);
                (self.findings.diagnostics).extend(note.filter(|_| is_algebraic));
                return Some(Spanned { value, span });
            }
            Ordering::Equal => ("has modulus 1", None),
            Ordering::Less if is_zero => ("is zero", None),
            Ordering::Less => (
                "has modulus below 1",
                is_algebraic.then(|| format!("its inverse is a base: `1/({written})`")),
            ),
        };
        let message = format!("the base must have modulus above 1, and `{written}` {relation}");
        let mut error = Diagnostic::error(message, span);
        error.help.extend(help);
        self.findings.push(error);
        None
    }

    /// Q(β, 𝒜), with the base, if it is algebraic, and then the digits in it.
    fn generated(
        &mut self,
        base: &Spanned<WrittenBase>,
        alphabet: &Alphabet,
        span: Span,
    ) -> Checked<(Field, Vec<Element>)> {
        let mut elements = match &base.value {
            WrittenBase::Algebraic(base) => vec![self.scope.element(base)],
            WrittenBase::Transcendental(_) => Vec::new(),
        };
        elements.extend_from_slice(&alphabet.values);
        let additions: u64 = elements
            .iter()
            .map(|element| self.scope.weight(element))
            .sum();
        self.scope
            .spend(additions * self.scope.field().degree() as u64, span)?;
        let generated = self.scope.construct(span, |field, budget| {
            field.generated_by_within(&elements, budget)
        })?;
        generated.map_err(|error| self.scope.refusal(&error, base.span))
    }
}

fn chosen_roots(scope: &Scope) -> Vec<ChosenRoot> {
    let roots = scope.atoms.iter().filter_map(|atom| match &atom.kind {
        AtomKind::Root { written, owner } => Some(ChosenRoot {
            text: written.clone(),
            name: owner.clone(),
            value: scope.field().approximate(&scope.element(&atom.value)),
        }),
        _ => None,
    });
    roots.collect()
}
