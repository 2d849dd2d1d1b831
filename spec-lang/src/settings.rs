//! An operator's block of settings, such as `multiply { delay = 2; }`.

use crate::diagnostic::{Checked, Diagnostic, Findings, closest};
use crate::expression::Expression;
use crate::scope::Scope;
use crate::source::Spanned;
use crate::syntax::{Statement, SystemSyntax};
use crate::system::Settings;

pub(crate) const NAMES: [&str; 3] = ["delay", "precision", "cells"];

/// The settings of all the blocks for the operator with this name.
pub(crate) fn settings(
    syntax: &SystemSyntax,
    operator: &str,
    scope: &mut Scope,
    findings: &mut Findings,
) -> Settings {
    let mut values = [None; NAMES.len()];
    for statement in &syntax.statements {
        if let Statement::Block(named, settings) = &statement.value
            && named == operator
        {
            for (name, value) in settings {
                findings.keep(set(&mut values, name, value, operator, scope));
            }
        }
    }
    let [delay, precision, cells] = values;
    Settings {
        delay,
        precision,
        cells,
    }
}

fn set(
    values: &mut [Option<Spanned<u32>>],
    name: &Spanned<String>,
    expression: &Expression,
    operator: &str,
    scope: &mut Scope,
) -> Checked<()> {
    let Some(index) = NAMES
        .iter()
        .position(|known| name.value.eq_ignore_ascii_case(known))
    else {
        let help = match closest(&name.value, NAMES) {
            Some(known) => format!("did you mean `{known}`?"),
            None => format!("the settings are: {}", NAMES.join(", ")),
        };
        let message = format!("unknown setting `{}`", name.value);
        return Err(Diagnostic::error(message, name.span).with_help(help).into());
    };
    let (setting, span) = (format!("`{}`", NAMES[index]), expression.span);
    if values[index].is_some() {
        let message = format!("{setting} is set twice for `{operator}`");
        return Err(Diagnostic::error(message, name.span)
            .with_help("remove one of the two")
            .into());
    }
    let value = u32::try_from(scope.integer(expression, &setting)?).map_err(|_| {
        Diagnostic::error(format!("{setting} must be from 0 to {}", u32::MAX), span)
    })?;
    values[index] = Some(Spanned { value, span });
    Ok(())
}
