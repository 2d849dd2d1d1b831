//! From what the grammar has matched to the declaration of an operator, or to a block of settings.

use numsys_plan::BUILT_IN;

use super::expressions::ExpressionBuilder;
use super::{Matched, Parsed, Production, next};
use crate::clean::CleanText;
use crate::diagnostic::Diagnostic;
use crate::expression::Expression;
use crate::limits::MAX_DIAGNOSTICS;
use crate::source::Spanned;
use crate::syntax::{OperatorSyntax, Statement};

pub(super) const EXAMPLE: &str = "an operator is declared as in `operator fma(x, y, z) = x*y + z;`";

/// The name in a `declaration`, as it is matched, and then those of its operands.
pub(super) fn declared_names<'a>(
    statement: &Matched<'a>,
) -> impl Iterator<Item = &'a str> + use<'a> {
    let is_declaration = statement.as_rule() == Production::declaration;
    let head = statement
        .clone()
        .into_inner()
        .skip(1)
        .take(if is_declaration { 2 } else { 0 });
    let parts = head.flat_map(|part| std::iter::once(part.clone()).chain(part.into_inner()));
    parts
        .filter(|part| part.as_rule() == Production::name)
        .map(|name| name.as_str())
}

/// The names that can have a block in the system `matched`: the built-in operators', then its own.
pub(super) fn block_names(matched: &Matched) -> Vec<String> {
    let built_in = BUILT_IN
        .values
        .iter()
        .map(|operator| operator.keyword.to_string());
    let statements = matched.clone().into_inner();
    let declared = statements.filter_map(|statement| declared_names(&statement).next());
    built_in.chain(declared.map(str::to_owned)).collect()
}

impl CleanText<'_> {
    pub(super) fn declaration(
        &self,
        matched: Matched,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Statement> {
        let mut parts = matched.into_inner().skip(1);
        let head = self.name(next(&mut parts)).and_then(|name| {
            let operands = self.unless_mistake(next(&mut parts))?.into_inner();
            let operands = operands.map(|operand| self.name(operand));
            Ok((name, operands.collect::<Parsed<_>>()?))
        });
        let (name, operands) = head
            .map_err(|error| diagnostics.push(error.with_help(EXAMPLE)))
            .ok()?;
        let body = self
            .unless_mistake(next(&mut parts))
            .map_err(|error| error.with_help(EXAMPLE));
        let mut body = body.and_then(|body| ExpressionBuilder::new(self).sum(body));
        if let Some(end) = parts
            .clone()
            .next()
            .filter(|end| body.is_ok() && end.as_str().starts_with('{'))
        {
            let help = format!(
                "settings have a statement of their own: `{} {{ delay = 5; }}`",
                name.value
            );
            body = Err(self.expected("`;`", &end).with_help(help));
        }
        Some(Statement::Operator(OperatorSyntax {
            name,
            docs: Vec::new(),
            operands,
            body: self.end(body, &mut parts, diagnostics),
        }))
    }

    /// `names` are those that can have a block.
    pub(super) fn block(
        &self,
        matched: Matched,
        names: &[String],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Statement> {
        let mut parts = matched.clone().into_inner();
        let keyword = next(&mut parts);
        let Some(name) = names
            .iter()
            .find(|name| name.eq_ignore_ascii_case(keyword.as_str()))
        else {
            diagnostics.push(self.unknown_statement(&matched, names));
            return None;
        };
        let (mut settings, mut is_open) = (Vec::new(), true);
        for part in parts {
            match part.as_rule() {
                _ if !is_open || diagnostics.len() > MAX_DIAGNOSTICS => break,
                Production::setting => settings.extend(self.setting(part, diagnostics)),
                Production::no_close_brace => {
                    let (opener, end) = (self.place(&keyword), self.place(&part));
                    diagnostics.push(self.unclosed(name, opener, end));
                }
                _ => {
                    is_open = false;
                    diagnostics.extend(self.unless_mistake(part).err());
                }
            }
        }
        Some(Statement::Block(name.clone(), settings))
    }

    fn setting(
        &self,
        matched: Matched,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<(Spanned<String>, Expression)> {
        let mut parts = matched.into_inner();
        let first = next(&mut parts);
        let name = match first.as_rule() {
            Production::junk => Err(self.expected("a setting such as `delay = 5;`", &first)),
            _ => self.name(first),
        };
        let setting = name.and_then(|name| {
            Ok((
                name,
                ExpressionBuilder::new(self).sum(self.unless_mistake(next(&mut parts))?)?,
            ))
        });
        self.end(setting, &mut parts, diagnostics)
    }
}
