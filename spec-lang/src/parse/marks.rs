//! Decides what a name after a number, or before a parenthesis, is a part of.
//!
//! `2e-3`, `0x1f` and `zeta(5)` are products if `e`, `x1f` and `zeta` are names, and otherwise two
//! numbers and a call. The grammar cannot know which. So a text is first parsed with every one as
//! a product, those that are not get a mark in place of one character, and it is parsed again.

use std::collections::BTreeSet;

use numsys_plan::is_overbar;
use numsys_plan::reading::{
    Function, decimal_exponent, doubtful_exponent, is_euler, meaning, radix_literal,
};

use super::declarations::declared_names;
use super::{Matched, Parsed, Production};
use crate::clean::CleanText;
use crate::diagnostic::{Diagnostic, closest};
use crate::limits::{MAX_NAME_CHARACTERS, MAX_OPERATORS};
use crate::scope::{BASE, Scope};

/// The grammar's `exponent_mark`.
pub(super) const EXPONENT_MARK: char = '\u{0E}';
const RADIX_MARK: char = '\u{0F}';
const CALL_MARK: char = '\u{10}';
const OPERATOR_MARK: char = '\u{11}';

/// A character of the clean text to replace.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    offset: usize,
    character: char,
}

/// A name as it stands in an expression.
struct Occurrence<'a> {
    name: &'a str,
    start: usize,
    /// The number that it follows with no space.
    number: Option<&'a str>,
    /// The number that it follows with or without space, and where that starts.
    spaced_number: Option<(&'a str, usize)>,
    /// The mark that makes it part of a number or a call, if it has the form for one.
    mark: Option<Mark>,
}

struct Marker<'a> {
    clean: &'a CleanText<'a>,
    /// The names that make products in the statement at hand.
    names: BTreeSet<&'a str>,
    /// The names that have a value there. Any other can be the variable of a polynomial.
    known: BTreeSet<&'a str>,
    /// The names that a program has defined so far.
    bound: BTreeSet<&'a str>,
    /// The declared operators.
    operators: Vec<&'a str>,
    /// Whether a slip for one of them is marked as a call too, for the sake of a better message.
    marks_slips: bool,
    last_number: Option<Matched<'a>>,
    marks: Vec<Mark>,
}

/// The marks for a file that has been parsed without any.
pub(super) fn in_file<'a>(clean: &'a CleanText<'a>, file: Matched<'a>) -> Parsed<Vec<Mark>> {
    let mut marker = Marker::new(clean);
    for system in file.into_inner() {
        let (definitions, others): (Vec<_>, Vec<_>) = system
            .into_inner()
            .partition(|statement| statement.as_rule() == Production::definition);
        marker.names = definitions.iter().map(defined_name).collect();
        marker.known = BTreeSet::from([BASE]);
        let operators = others
            .iter()
            .filter_map(|other| declared_names(other).next());
        marker.operators = operators.take(MAX_OPERATORS).collect();
        for definition in definitions {
            // In `let zeta = zeta(5);` the second is the function.
            let name = defined_name(&definition);
            marker.names.remove(name);
            marker.statement(definition)?;
            marker.names.insert(name);
            marker.known.insert(name);
        }
        for statement in others {
            match statement.as_rule() {
                Production::base => marker.known.remove(BASE),
                _ => marker.known.insert(BASE),
            };
            match statement.as_rule() {
                Production::declaration => marker.declaration(statement)?,
                _ => marker.statement(statement)?,
            }
        }
    }
    Ok(marker.marks)
}

/// The marks for a program, which may use the names of `scope`.
pub(super) fn in_program<'a>(
    clean: &'a CleanText<'a>,
    program: Matched<'a>,
    scope: &'a Scope,
) -> Parsed<Vec<Mark>> {
    let mut marker = Marker::new(clean);
    marker.names = scope.names.keys().map(String::as_str).collect();
    marker.known = marker.names.clone();
    (marker.operators, marker.marks_slips) = (scope.operator_names().collect(), true);
    for statement in program.into_inner() {
        marker.statement(statement.clone())?;
        if statement.as_rule() == Production::binding {
            for set in [&mut marker.names, &mut marker.known, &mut marker.bound] {
                set.insert(defined_name(&statement));
            }
        }
    }
    Ok(marker.marks)
}

fn defined_name<'a>(definition: &Matched<'a>) -> &'a str {
    let name = definition.clone().into_inner().nth(1);
    name.map_or("", |name| name.as_str())
}

impl CleanText<'_> {
    pub(super) fn apply(&mut self, marks: &[Mark]) {
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        for mark in marks {
            bytes[mark.offset] = mark.character as u8;
        }
        self.text = String::from_utf8(bytes).expect("marks are ASCII, as is what they replace");
    }
}

impl<'a> Marker<'a> {
    fn new(clean: &'a CleanText<'a>) -> Self {
        Marker {
            clean,
            names: BTreeSet::new(),
            known: BTreeSet::new(),
            bound: BTreeSet::new(),
            operators: Vec::new(),
            marks_slips: false,
            last_number: None,
            marks: Vec::new(),
        }
    }

    fn statement(&mut self, statement: Matched<'a>) -> Parsed<()> {
        let mut occurrences = Vec::new();
        self.collect(statement, &mut occurrences)?;
        self.decide(&occurrences, &BTreeSet::new())
    }

    /// An operator's operands are names in its body alone.
    fn declaration(&mut self, declaration: Matched<'a>) -> Parsed<()> {
        let operands = declared_names(&declaration).skip(1);
        let added: Vec<&str> = operands.filter(|name| self.names.insert(name)).collect();
        let mut parts = declaration.into_inner();
        if let Some(body) = parts.find(|part| part.as_rule() == Production::sum) {
            self.statement(body)?;
        }
        for operand in added {
            self.names.remove(operand);
        }
        Ok(())
    }

    /// Gathers the names of `matched`, but for those in a `root(…)`, which are decided apart.
    fn collect(&mut self, matched: Matched<'a>, found: &mut Vec<Occurrence<'a>>) -> Parsed<()> {
        match matched.as_rule() {
            Production::number => self.last_number = Some(matched),
            Production::name => found.push(self.occurrence(&matched)),
            Production::root => {
                let mut in_polynomial = Vec::new();
                for part in matched.into_inner() {
                    match part.as_rule() {
                        Production::near => self.statement(part)?,
                        _ => self.collect(part, &mut in_polynomial)?,
                    }
                }
                self.decide(&in_polynomial, &self.possible_variables(&in_polynomial))?;
            }
            _ => {
                for part in matched.into_inner() {
                    self.collect(part, found)?;
                }
            }
        }
        Ok(())
    }

    fn occurrence(&self, matched: &Matched<'a>) -> Occurrence<'a> {
        let (text, name) = (&self.clean.text, matched.as_str());
        let (start, end) = (matched.as_span().start(), matched.as_span().end());
        let number = self.last_number.as_ref();
        let spaced_number = number
            .filter(|number| number.as_span().end() == text[..start].trim_end().len())
            .map(|number| (number.as_str(), number.as_span().start()));
        let number = number
            .filter(|number| number.as_span().end() == start)
            .map(Matched::as_str);
        let mark = |offset, character| Mark { offset, character };
        let is_mantissa = number.is_some_and(|number| !number.ends_with(is_overbar));
        let mark = if is_mantissa && decimal_exponent(&text[start..]).is_some() {
            Some(mark(start, EXPONENT_MARK))
        } else if number == Some("0") && radix_literal(name).is_some() {
            Some(mark(start - 1, RADIX_MARK))
        } else if let Some((_, rest)) = Function::called(name, &text[end..]) {
            Some(mark(text.len() - rest.len(), CALL_MARK))
        } else {
            let rest = text[end..].trim_start();
            let is_call = rest.starts_with('(') && self.is_operator(name);
            is_call.then(|| mark(text.len() - rest.len(), OPERATOR_MARK))
        };
        Occurrence {
            name,
            start,
            number,
            spaced_number,
            mark,
        }
    }

    fn is_operator(&self, name: &str) -> bool {
        let mut operators = self.operators.iter().copied();
        let has_value = || {
            name.eq_ignore_ascii_case(BASE)
                || meaning(name, |other| self.known.contains(other)).is_some()
        };
        match self.marks_slips {
            true => closest(name, operators).is_some() && !has_value(),
            false => operators.any(|operator| operator.eq_ignore_ascii_case(name)),
        }
    }

    /// The names in a polynomial that have no other reading or, if there are none, all that have no value.
    fn possible_variables(&self, occurrences: &[Occurrence<'a>]) -> BTreeSet<&'a str> {
        let has_value = |name: &str| {
            let name = if name.eq_ignore_ascii_case(BASE) {
                BASE
            } else {
                name
            };
            name.eq_ignore_ascii_case("i") || self.known.contains(name)
        };
        let free = occurrences.iter().filter(|found| !has_value(found.name));
        let implied = |name| meaning(name, |other| self.known.contains(other));
        let (plain, others): (Vec<_>, Vec<_>) =
            free.partition(|found| found.mark.is_none() && implied(found.name).is_none());
        let possible = if plain.is_empty() { others } else { plain };
        possible.into_iter().map(|found| found.name).collect()
    }

    fn decide(&mut self, occurrences: &[Occurrence<'a>], variables: &BTreeSet<&str>) -> Parsed<()> {
        for found in occurrences {
            let Some(mark) = found.mark else {
                if is_euler(found.name, |name| {
                    self.names.contains(name) || variables.contains(name)
                }) {
                    self.check_constant(found)?;
                }
                continue;
            };
            // With a name `e`, even `1e3` may have lost a `^`.
            let is_exponent = mark.character == EXPONENT_MARK;
            let prefixes =
                (1..found.name.len().min(4 * MAX_NAME_CHARACTERS)).filter(|_| is_exponent);
            let mut rivals = prefixes
                .filter_map(|end| found.name.get(..end))
                .chain([found.name]);
            match rivals.find(|name| self.names.contains(name) || variables.contains(name)) {
                None => self.marks.push(mark),
                Some(name)
                    if ![CALL_MARK, OPERATOR_MARK].contains(&mark.character)
                        && self.bound.contains(name) =>
                {
                    return Err(self.ambiguous(found));
                }
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// Refuses `2e - 3` and `1e`, where `found` is the constant e.
    fn check_constant(&self, found: &Occurrence) -> Parsed<()> {
        let Some((number, start)) = found.spaced_number else {
            return Ok(());
        };
        let end = start + number.len();
        let Some(doubt) = doubtful_exponent(number, &self.clean.text[end..]) else {
            return Ok(());
        };
        let span = self.clean.span(start, end + doubt.length);
        let message = format!("`{}` {}", self.clean.quote(span), doubt.fault);
        Err(Diagnostic::error(message, span).with_help(doubt.remedy))
    }

    /// A number such as `2e-3`, in a program that has defined `e`.
    fn ambiguous(&self, found: &Occurrence) -> Diagnostic {
        let (number, rest) = (
            found.number.unwrap_or_default(),
            &self.clean.text[found.start..],
        );
        let (length, literal) = match decimal_exponent(rest) {
            Some((exponent, _)) => (1 + exponent.len(), format!("`{number}*10^{exponent}`")),
            None => (found.name.len(), "it in decimal".to_owned()),
        };
        let span = self
            .clean
            .span(found.start - number.len(), found.start + length);
        let product = format!("`{number}*{}`", &rest[..length]);
        Diagnostic::error(format!("`{}` is ambiguous", self.clean.quote(span)), span).with_help(
            format!("write {literal} for the number, or {product} for the product"),
        )
    }
}
