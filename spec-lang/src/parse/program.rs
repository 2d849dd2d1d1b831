//! From what the grammar has matched to a [`Program`]. The first mistake ends it.

use super::expressions::ExpressionBuilder;
use super::{Matched, Parsed, Production, marks, next};
use crate::clean::CleanText;
use crate::diagnostic::Diagnostic;
use crate::program::{Definition, Program};
use crate::scope::{BASE, KEYWORDS, Scope};
use crate::source::Source;

pub(crate) fn program(source: &Source, scope: &Scope) -> Parsed<Program> {
    let mut clean = CleanText::program(source)?;
    let marks = marks::in_program(&clean, clean.parse(Production::program)?, scope)?;
    clean.apply(&marks);
    let mut parts = clean.parse(Production::program)?.into_inner().peekable();
    let mut definitions = Vec::new();
    while let Some(binding) = parts.next_if(|part| part.as_rule() == Production::binding) {
        definitions.push(clean.definition(binding)?);
    }
    let result = next(&mut parts);
    if let (Some(last), "") = (definitions.last(), result.as_str()) {
        let help = format!("end with an expression, such as `{}`", last.name.value);
        return Err(clean.expected("a result", &result).with_help(help));
    }
    let result = ExpressionBuilder::in_program(&clean).sum(result)?;
    let rest = next(&mut parts);
    if rest.as_rule() == Production::EOI {
        return Ok(Program {
            definitions,
            result,
        });
    }
    let follows_semicolon = clean.text[..rest.as_span().start()]
        .trim_end()
        .ends_with(';');
    if follows_semicolon {
        let message = "only the last statement may be an expression";
        let help = format!(
            "to name this one, write `let NAME = {};`",
            clean.quote(result.span)
        );
        return Err(Diagnostic::error(message, result.span).with_help(help));
    }
    let error = clean.expected("an operator", &rest);
    Err(match result.as_name() {
        Some(name) if rest.as_str().starts_with('=') => {
            error.with_help(format!("to name a value, write `let {name} = …;`"))
        }
        _ => error,
    })
}

impl CleanText<'_> {
    fn definition(&self, binding: Matched) -> Parsed<Definition> {
        let mut parts = binding.into_inner().skip(1);
        let name = self.name(next(&mut parts))?;
        let lower_case = name.value.to_lowercase();
        let is_keyword = KEYWORDS.contains(&&*lower_case) || [BASE, "let"].contains(&&*lower_case);
        if is_keyword || name.value == "i" {
            let message = format!("`{}` has a meaning, and cannot be defined", name.value);
            return Err(Diagnostic::error(message, name.span).with_help("choose another name"));
        }
        let value = self.unless_mistake(next(&mut parts))?;
        let value = ExpressionBuilder::in_program(self).sum(value)?;
        match parts.next() {
            Some(no_semicolon) => Err(self.expected("an operator or `;`", &no_semicolon)),
            None => Ok(Definition { name, value }),
        }
    }
}
