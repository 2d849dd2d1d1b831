//! From what the grammar has matched to the syntax tree. Each statement reports its first
//! mistake, and no other.

mod ambiguity;
mod declarations;
mod expressions;
mod marks;
mod mistakes;
mod numbers;
mod program;

use pest::Parser;

use self::expressions::ExpressionBuilder;
use self::grammar::Grammar;
pub(crate) use self::mistakes::STATEMENTS;
pub(crate) use self::program::program;
use crate::clean::CleanText;
use crate::diagnostic::{Diagnostic, brief};
use crate::limits::{MAX_DIAGNOSTICS, MAX_NAME_CHARACTERS, MAX_STATEMENTS, MAX_SYSTEMS};
use crate::scope::BASE;
use crate::source::{Source, Span, Spanned};
use crate::syntax::{AlphabetSyntax, Member, Statement, SystemSyntax, WordSyntax};

#[allow(dead_code, reason = "pest generates more than the reader uses")]
mod grammar {
    pub(super) struct Grammar;

    include!("../../generated/parser.rs");
}

/// A rule of the grammar.
type Production = grammar::Rule;
/// The parts of a [`Matched`], in order.
type Parts<'a> = pest::iterators::Pairs<'a, Production>;
/// A stretch of text that one production has matched.
type Matched<'a> = pest::iterators::Pair<'a, Production>;
type Parsed<T> = Result<T, Diagnostic>;

/// The systems of a file, with mistakes of syntax added to `diagnostics`.
pub(crate) fn file(
    source: &Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Parsed<Vec<SystemSyntax>> {
    let mut clean = CleanText::spec(source)?;
    let marks = marks::in_file(&clean, clean.parse(Production::file)?)?;
    clean.apply(&marks);
    let mut systems: Vec<SystemSyntax> = Vec::new();
    let mut docs = clean.docs.iter().peekable();
    let file = clean.parse(Production::file)?;
    for matched in file.clone().into_inner() {
        if diagnostics.len() > MAX_DIAGNOSTICS {
            break;
        }
        let (start, end) = (matched.as_span().start(), matched.as_span().end());
        if matched.as_rule() == Production::stray {
            diagnostics.push(clean.stray(&matched));
            if let Some(last) = systems.last_mut() {
                last.has_gaps |= mistakes::starts_statement(matched.as_str());
            }
        } else if matched.as_rule() == Production::system {
            if systems.len() == MAX_SYSTEMS {
                let message = format!("there are too many systems: the limit is {MAX_SYSTEMS}");
                return Err(Diagnostic::error(message, clean.token_at(start).span));
            }
            let mut system = clean.system(matched, diagnostics)?;
            let span = clean.span(start, end);
            while let Some((offset, line)) = docs.next_if(|(offset, _)| *offset < span.end) {
                match *offset < span.start {
                    true => system.docs.push(line.clone()),
                    false => system.document_operator(*offset, line),
                }
            }
            systems.push(system);
        }
    }
    if systems.is_empty() && diagnostics.is_empty() {
        let message = format!("`{}` holds no system", source.name());
        return Err(Diagnostic::unplaced(message).with_help(mistakes::EXAMPLE));
    }
    diagnostics.extend(clean.garbled_doc.clone());
    diagnostics.extend(clean.notes_on_numbers(file));
    Ok(systems)
}

/// The next part of a match, where the grammar always puts one.
fn next<'a>(parts: &mut impl Iterator<Item = Matched<'a>>) -> Matched<'a> {
    parts.next().expect("the grammar gives this part")
}

impl CleanText<'_> {
    fn parse(&self, rule: Production) -> Parsed<Matched<'_>> {
        // The grammar matches every text, so this is pest running short of stack.
        let mut pairs = Grammar::parse(rule, &self.text).map_err(|error| {
            Diagnostic::unplaced(format!(
                "cannot parse the text: {}",
                error.variant.message()
            ))
        })?;
        Ok(next(&mut pairs))
    }

    fn place(&self, matched: &Matched) -> Span {
        self.span(matched.as_span().start(), matched.as_span().end())
    }

    fn quote(&self, span: Span) -> String {
        brief(self.source.slice(span))
    }

    fn name(&self, matched: Matched) -> Parsed<Spanned<String>> {
        let matched = self.unless_mistake(matched)?;
        let (value, span) = (matched.as_str().to_owned(), self.place(&matched));
        if value.chars().count() > MAX_NAME_CHARACTERS {
            let message =
                format!("this name is too long: the limit is {MAX_NAME_CHARACTERS} characters");
            return Err(Diagnostic::error(message, span));
        }
        Ok(Spanned { value, span })
    }

    fn system(&self, matched: Matched, diagnostics: &mut Vec<Diagnostic>) -> Parsed<SystemSyntax> {
        let (reported, block_names) = (diagnostics.len(), declarations::block_names(&matched));
        let mut parts = matched.into_inner().peekable();
        let keyword = Spanned {
            value: String::new(),
            span: self.place(&next(&mut parts)),
        };
        let name = self.name(next(&mut parts));
        let mut header_error = name.clone().err();
        let in_header = |p: &Matched| {
            matches!(
                p.as_rule(),
                Production::header_junk | Production::no_open_brace
            )
        };
        while let Some(part) = parts.next_if(in_header) {
            header_error = header_error.or(self.unless_mistake(part).err());
        }
        let mut system = SystemSyntax {
            name: name.unwrap_or(keyword),
            docs: Vec::new(),
            statements: Vec::new(),
            has_errors: false,
            has_gaps: header_error.is_some(),
        };
        diagnostics.extend(header_error);
        for (count, part) in parts.enumerate() {
            let span = self.place(&part);
            if diagnostics.len() > MAX_DIAGNOSTICS {
                system.has_gaps = true;
                break;
            }
            if count == MAX_STATEMENTS {
                let message =
                    format!("there are too many statements: the limit is {MAX_STATEMENTS}");
                return Err(Diagnostic::error(message, span));
            }
            let statement = match part.as_rule() {
                Production::no_close_brace => {
                    let opener = format!("system {}", system.name.value);
                    diagnostics.push(self.unclosed(&opener, system.name.span, span));
                    continue;
                }
                Production::unknown => {
                    diagnostics.push(self.unknown_statement(&part, &block_names));
                    None
                }
                Production::block => self.block(part, &block_names, diagnostics),
                Production::declaration => self.declaration(part, diagnostics),
                _ => self.statement(part, diagnostics),
            };
            system.has_gaps |= statement.is_none();
            system
                .statements
                .extend(statement.map(|value| Spanned { value, span }));
        }
        system.has_errors = diagnostics.len() > reported;
        Ok(system)
    }

    fn statement(&self, matched: Matched, diagnostics: &mut Vec<Diagnostic>) -> Option<Statement> {
        let rule = matched.as_rule();
        let mut parts = matched.into_inner().skip(1);
        let parts = &mut parts;
        let value = |matched| ExpressionBuilder::new(self).sum(matched);
        match rule {
            Production::definition => {
                let name = self
                    .name(next(parts))
                    .map_err(|e| diagnostics.push(e))
                    .ok()?;
                let value = self.unless_mistake(next(parts)).and_then(value);
                let value = self.end(value, parts, diagnostics);
                if name.value.eq_ignore_ascii_case(BASE) {
                    let error = Diagnostic::error("`base` cannot be a `let` name", name.span);
                    diagnostics.push(error.with_help("write `base = …;` without `let`"));
                    return None;
                }
                Some(Statement::Let(name, value))
            }
            Production::base => {
                let value = self.unless_mistake(next(parts)).and_then(value);
                Some(Statement::Base(self.end(value, parts, diagnostics)))
            }
            Production::alphabet => {
                let members = self
                    .unless_mistake(next(parts))
                    .and_then(|matched| self.alphabet(matched));
                Some(Statement::Alphabet(self.end(members, parts, diagnostics)))
            }
            Production::rules => {
                let none = self.unless_mistake(next(parts)).map(|_| Statement::NoRules);
                self.end(none, parts, diagnostics)
            }
            Production::rewrite => {
                let rule = self
                    .word(next(parts))
                    .and_then(|from| Ok(Statement::Rule(from, self.word(next(parts))?)));
                self.end(rule, parts, diagnostics)
            }
            _ => {
                let zero = self.word(next(parts)).map(Statement::Zero);
                self.end(zero, parts, diagnostics)
            }
        }
    }

    /// Checks the end of a statement. One that lacks only its `;` is still of use.
    fn end<'a, T>(
        &self,
        body: Parsed<T>,
        rest: &mut impl Iterator<Item = Matched<'a>>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<T> {
        let body = body.map_err(|error| diagnostics.push(error)).ok()?;
        let Some(end) = rest.next() else {
            return Some(body);
        };
        let is_whole = end.as_rule() == Production::no_semicolon;
        diagnostics.extend(self.unless_mistake(end).err());
        is_whole.then_some(body)
    }

    fn alphabet(&self, matched: Matched) -> Parsed<Spanned<AlphabetSyntax>> {
        let span = self.place(&matched);
        let is_bracketed = matched.as_rule() == Production::list;
        let members = match matched.as_rule() {
            Production::set | Production::list => matched
                .into_inner()
                .map(|part| self.member(part))
                .collect::<Parsed<_>>()?,
            _ if matched.clone().into_inner().len() == 1 => {
                return Err(self
                    .expected("a range or a set", &matched)
                    .with_help("write a range as `-1..=1`, and a set as `{-1, 0, 1}`"));
            }
            _ => vec![self.member(matched)?],
        };
        let value = AlphabetSyntax {
            members,
            is_bracketed,
        };
        Ok(Spanned { value, span })
    }

    fn member(&self, matched: Matched) -> Parsed<Member> {
        let span = self.place(&matched);
        if matched.as_rule() == Production::ellipsis {
            return Ok(Member::Ellipsis(span));
        }
        let mut parts = self.unless_mistake(matched)?.into_inner();
        let first = next(&mut parts);
        let Some(dots) = parts.next() else {
            return ExpressionBuilder::choices(self, &first).map(Member::Values);
        };
        let first = ExpressionBuilder::new(self).sum(first)?;
        let last = ExpressionBuilder::new(self).sum(next(&mut parts))?;
        if dots.as_rule() == Production::exclusive {
            let (first, last) = (self.quote(first.span), self.quote(last.span));
            let message = format!(
                "`{first}..{last}` is ambiguous: mathematics includes {last}, and Rust does not"
            );
            return Err(Diagnostic::error(message, span)
                .with_help(format!("write `{first}..={last}` to include it")));
        }
        Ok(Member::Range(first, last))
    }

    fn word(&self, matched: Matched) -> Parsed<WordSyntax> {
        let span = self.place(&matched);
        let entries = self.unless_mistake(matched)?.into_inner();
        let value = entries
            .map(|entry| ExpressionBuilder::new(self).sum(self.unless_mistake(entry)?))
            .collect::<Parsed<_>>()?;
        Ok(Spanned { value, span })
    }
}
