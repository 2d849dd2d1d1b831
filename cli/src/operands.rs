//! The operands on the command line of `trace`.
//!
//! An operand may start with `-`, and clap would read every option after a list of such values as
//! one more. So each place has an argument of its own.

use clap::{Arg, ArgMatches, Command};
use numsys_interpreter::{Signature, Source};

use crate::failure::{Failure, Outcome};

/// The expressions, in order.
#[derive(Debug)]
pub struct Operands(Vec<String>);

/// The name of each argument, as the help shows it.
fn names() -> impl Iterator<Item = &'static str> {
    static LATER: std::sync::LazyLock<Vec<String>> = std::sync::LazyLock::new(|| {
        (3..=Signature::MAX_ARITY)
            .map(|place| format!("X{place}"))
            .collect()
    });
    ["X", "Y"]
        .into_iter()
        .chain(LATER.iter().map(String::as_str))
}

impl clap::Args for Operands {
    fn augment_args(command: Command) -> Command {
        command.args(names().enumerate().map(|(place, name)| {
            let argument = Arg::new(name).allow_hyphen_values(true);
            match place {
                0 => argument.required(true).help(
                    "A digit string such as \"[0 . 1 -1]\", or any other expression of `eval`",
                ),
                1 => argument.help("Likewise, and so on for each operand that the operator has"),
                _ => argument.hide(true),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Operands {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Operands(
            names()
                .map_while(|name| matches.get_one(name).cloned())
                .collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl Operands {
    /// Each expression under the name of its operand, if they are as many as `operator` takes.
    pub fn sources(&self, operator: &Signature) -> Outcome<Vec<Source>> {
        let (names, given) = (operator.operands(), self.0.len());
        if given == names.len() {
            let named = names.into_iter().zip(&self.0);
            return Ok(named.map(|(name, text)| Source::new(name, text)).collect());
        }
        let is_option = |text: &&String| {
            text.strip_prefix("--")
                .is_some_and(|rest| rest.starts_with(char::is_alphabetic))
        };
        if let Some(option) = self.0.iter().find(is_option) {
            let failure =
                Failure::Usage(format!("`trace` has no option `{}`", option.escape_debug()));
            return Err(failure.with_help("`numsys trace --help` lists its options"));
        }
        let (name, list) = (operator.short_name(), names.join(" "));
        let failure = Failure::Usage(format!(
            "`{name}` takes the operands {list}, and is given {given}"
        ));
        Err(failure.with_help("write one expression for each, in quotes if it has spaces"))
    }
}
