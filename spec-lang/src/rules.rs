//! Written rules: `rule`, `zero` and `rules = none`.
//!
//! Every rule that comes out keeps the value of its word exactly, and clears its leading digit.

use std::collections::BTreeSet;

use numsys_algebra::{Element, RBig};

use crate::alphabet::Alphabet;
use crate::diagnostic::{Checked, Diagnostic, Failure, Findings, brief};
use crate::limits::{MAX_RULES, MAX_WORD_LENGTH};
use crate::scope::{Scope, Value};
use crate::source::{Source, Span, Spanned};
use crate::symmetries::symmetries;
use crate::syntax::{Statement, SystemSyntax, WordSyntax};
use crate::system::Rule;

type Entries = Spanned<Vec<Spanned<Value>>>;

/// A `rule` or `zero` statement with its entries evaluated.
pub(crate) enum WrittenRule {
    Rule(Entries, Entries),
    Zero(Entries),
}

/// The statements about rules, with the place of the first. `None` if there are none.
pub(crate) fn evaluate(
    syntax: &SystemSyntax,
    scope: &mut Scope,
    findings: &mut Findings,
) -> Option<Spanned<Vec<WrittenRule>>> {
    let (mut written, mut first, mut no_rules, mut has_rules) = (Vec::new(), None, None, false);
    for statement in &syntax.statements {
        let evaluated = match &statement.value {
            Statement::NoRules => {
                no_rules = Some(statement.span);
                continue;
            }
            Statement::Rule(from, to) => {
                let (from, to) = (
                    findings.keep(values(from, scope)),
                    findings.keep(values(to, scope)),
                );
                from.zip(to).map(|(from, to)| WrittenRule::Rule(from, to))
            }
            Statement::Zero(word) => findings.keep(values(word, scope)).map(WrittenRule::Zero),
            _ => continue,
        };
        has_rules = true;
        first = first.or(Some(statement.span));
        written.extend(evaluated);
    }
    if let Some(span) = no_rules.filter(|_| has_rules) {
        findings.push(
            Diagnostic::error(
                "`rules = none;` contradicts the rules that are written",
                span,
            )
            .with_help("remove it, or remove every `rule` and `zero`"),
        );
    }
    first.or(no_rules).map(|span| Spanned {
        value: written,
        span,
    })
}

fn values(word: &WordSyntax, scope: &mut Scope) -> Checked<Entries> {
    let span = word.span;
    if word.value.is_empty() {
        return Err(Diagnostic::error("this word is empty", span).into());
    }
    if word.value.len() > MAX_WORD_LENGTH {
        let message = format!("this word is too long: the limit is {MAX_WORD_LENGTH} entries");
        return Err(Diagnostic::error(message, span).into());
    }
    let entries = word.value.iter().map(|entry| {
        scope.value_as_digit(entry).map(|value| Spanned {
            value,
            span: entry.span,
        })
    });
    Ok(Spanned {
        value: entries.collect::<Checked<_>>()?,
        span,
    })
}

/// Checks written rules against a base and an alphabet, in a field that has its last form.
pub(crate) struct RuleBuilder<'a, Show> {
    pub source: &'a Source,
    pub scope: &'a mut Scope,
    pub base: &'a Value,
    pub alphabet: &'a Alphabet,
    pub show: &'a Show,
}

impl<Show: Fn(&Element) -> String> RuleBuilder<'_, Show> {
    /// The written rules, their images under the symmetries, then the rules of the `zero` words.
    pub fn rules(
        &mut self,
        written: Spanned<&[WrittenRule]>,
        findings: &mut Findings,
    ) -> Checked<Vec<Rule>> {
        let (mut rules, mut yielded) = (Vec::new(), Vec::new());
        for statement in written.value {
            match statement {
                WrittenRule::Rule(from, to) => rules.extend(findings.keep(self.rule(from, to))),
                WrittenRule::Zero(word) => {
                    let found = findings.keep(self.zero(word, MAX_RULES - yielded.len()));
                    if found.as_ref().is_some_and(Vec::is_empty) {
                        findings.push(
                            Diagnostic::note("this word yields no rule", word.span).with_help(
                                "adding a digit's multiple of it must turn a leading digit into 0, \
                             and leave digits in all other places",
                            ),
                        );
                    }
                    yielded.extend(found.into_iter().flatten());
                }
            }
        }
        let symmetries = if rules.is_empty() {
            Vec::new()
        } else {
            self.symmetries(written.span)?
        };
        let images = symmetries
            .iter()
            .flat_map(|symmetry| rules.iter().map(|rule| image(rule, symmetry)));
        let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
        for rule in images.chain(yielded) {
            self.scope
                .spend(1 + rule.from.len() as u64 / 8, written.span)?;
            if seen.insert(rule.clone()) {
                all.push(rule);
            }
            if all.len() > MAX_RULES {
                return Err(too_many(written.span));
            }
        }
        Ok(all)
    }

    fn symmetries(&mut self, span: Span) -> Checked<Vec<Vec<u8>>> {
        let additions: u64 = self
            .alphabet
            .values
            .iter()
            .map(|digit| self.scope.weight(digit))
            .sum();
        self.scope
            .spend(additions * self.scope.field().degree() as u64, span)?;
        Ok(symmetries(self.scope.field(), &self.alphabet.values))
    }

    fn rule(&mut self, from: &Entries, to: &Entries) -> Checked<Rule> {
        let rule = Rule {
            from: self.digits(from)?,
            to: self.digits(to)?,
        };
        let span = from.span.to(to.span);
        let refuse = |message: String, span, help: &str| {
            Err(Diagnostic::error(message, span).with_help(help).into())
        };
        if rule.from.len() != rule.to.len() {
            let (from, to) = (rule.from.len(), rule.to.len());
            let message = format!("the sides of this rule differ in length: {from} and {to}");
            return refuse(
                message,
                span,
                "write every place, as in `rule [1, -1] -> [0, 1];`",
            );
        }
        if rule.from[0] == self.alphabet.zero {
            let message = "this rule applies to a word that starts with 0".to_owned();
            return refuse(
                message,
                from.value[0].span,
                "a leading 0 is shifted away, and needs no rule",
            );
        }
        if rule.to[0] != self.alphabet.zero {
            let message = "this rule does not clear the leading digit".to_owned();
            return refuse(
                message,
                to.value[0].span,
                "the replacement must start with 0",
            );
        }
        let (before, after) = (self.value(from)?, self.value(to)?);
        if before != after {
            let message = format!(
                "this rule changes the value: `{}` is {}, and `{}` is {}",
                self.quote(from.span),
                self.shown(&before, span)?,
                self.quote(to.span),
                self.shown(&after, span)?,
            );
            return refuse(
                message,
                span,
                "each side is read as a whole number in the base",
            );
        }
        Ok(rule)
    }

    fn digits(&mut self, word: &Entries) -> Checked<Vec<u8>> {
        let index = |entry: &Spanned<Value>| {
            let value = self.scope.lifted(&entry.value, entry.span)?;
            self.alphabet.indices.get(&value).copied().ok_or_else(|| {
                let digits = brief(&self.alphabet.texts.join(", "));
                Diagnostic::error(
                    format!("`{}` is not a digit", self.quote(entry.span)),
                    entry.span,
                )
                .with_help(format!("the digits are {digits}"))
                .into()
            })
        };
        word.value.iter().map(index).collect()
    }

    /// The word as a whole number in the base.
    fn value(&mut self, word: &Entries) -> Checked<Element> {
        let mut value = self.scope.rational(&RBig::ZERO);
        for entry in &word.value {
            value = self.scope.multiply(&value, self.base, word.span)?;
            value = self.scope.add(&value, &entry.value, word.span)?;
        }
        Ok(self.scope.element(&value))
    }

    fn zero(&mut self, word: &Entries, room: usize) -> Checked<Vec<Rule>> {
        let (value, span) = (self.value(word)?, word.span);
        if !value.is_zero() {
            let value = self.shown(&value, span)?;
            let message = format!("`{}` is not zero: its value is {value}", self.quote(span));
            return Err(Diagnostic::error(message, span)
                .with_help("a word is read as a whole number in the base")
                .into());
        }
        let entries: Vec<_> = word
            .value
            .iter()
            .skip_while(|entry| entry.value.is_zero())
            .collect();
        let mut rules = Vec::new();
        for digit in self.alphabet.values.iter().filter(|digit| !digit.is_zero()) {
            let places = self.places(&entries, digit, span)?;
            let count = places
                .iter()
                .try_fold(1_usize, |count, place| count.checked_mul(place.len()));
            match count {
                _ if places.is_empty() => {}
                Some(count) if count <= room - rules.len() => {
                    self.scope.spend((count * places.len()) as u64 / 8, span)?;
                    rules.extend((0..count).map(|choice| chosen(&places, choice)));
                }
                _ => return Err(too_many(span)),
            }
        }
        Ok(rules)
    }

    /// For each place, the digits before and after `multiple` times its entry is added. Empty if
    /// some place has none.
    fn places(
        &mut self,
        entries: &[&Spanned<Value>],
        multiple: &Element,
        span: Span,
    ) -> Checked<Vec<Vec<(u8, u8)>>> {
        let (alphabet, multiple) = (self.alphabet, self.scope.value(multiple.clone()));
        let mut places = Vec::new();
        for entry in entries {
            let added = self.scope.multiply(&entry.value, &multiple, span)?;
            let added = self.scope.element(&added);
            let index = |value: &Element| alphabet.indices.get(value).copied();
            let place: Vec<_> = if places.is_empty() {
                index(&-&added)
                    .map(|from| (from, alphabet.zero))
                    .into_iter()
                    .collect()
            } else {
                self.scope.spend(
                    self.scope.weight(&added) * alphabet.values.len() as u64,
                    span,
                )?;
                let digits = (0..=u8::MAX).zip(&alphabet.values);
                digits
                    .filter_map(|(from, digit)| Some((from, index(&(digit + &added))?)))
                    .collect()
            };
            if place.is_empty() {
                return Ok(Vec::new());
            }
            places.push(place);
        }
        Ok(places)
    }

    fn shown(&mut self, value: &Element, span: Span) -> Checked<String> {
        let degree = self.scope.field().degree() as u64;
        self.scope
            .spend(self.scope.weight(value) * degree * 8, span)?;
        Ok(brief(&(self.show)(value)))
    }

    fn quote(&self, span: Span) -> String {
        brief(self.source.slice(span))
    }
}

fn too_many(span: Span) -> Failure {
    let message = format!("this yields too many rules: the limit is {MAX_RULES}");
    Diagnostic::error(message, span)
        .with_help("leave the rules out, to have them derived")
        .into()
}

fn image(rule: &Rule, symmetry: &[u8]) -> Rule {
    let image = |word: &[u8]| {
        word.iter()
            .map(|&digit| symmetry[usize::from(digit)])
            .collect()
    };
    Rule {
        from: image(&rule.from),
        to: image(&rule.to),
    }
}

/// The rule that takes one pair from each place, with `choice` as a mixed-radix number.
fn chosen(places: &[Vec<(u8, u8)>], mut choice: usize) -> Rule {
    let pair = |place: &Vec<(u8, u8)>| {
        let pair = place[choice % place.len()];
        choice /= place.len();
        pair
    };
    let (from, to) = places.iter().map(pair).unzip();
    Rule { from, to }
}
