//! Arguments that several commands take.

use std::ffi::OsStr;

use clap::builder::{
    NonEmptyStringValueParser, PossibleValue, RangedU64ValueParser, TypedValueParser,
};
use clap::{Arg, Command};
use numsys_interpreter::{ErrorKind, Operator, Signature, System};

use crate::failure::{Failure, Outcome};

/// The `--zero-limit` option.
#[derive(Debug, clap::Args)]
pub struct ZeroLimit {
    /// Give up on a divisor, a radicand or a result that cannot be told from 0 after this many of its digits
    #[arg(long, value_name = "N", default_value_t = System::DEFAULT_ZERO_LIMIT)]
    pub zero_limit: usize,
}

/// The parser of OP. It takes any name, since the spec may declare it, and offers the built-in ones.
#[derive(Clone, Copy, Debug)]
pub struct OperatorName;

impl TypedValueParser for OperatorName {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        argument: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        NonEmptyStringValueParser::new().parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let value = |signature: &'static Signature| {
            let typeset = signature
                .formula()
                .replace(" * ", "·")
                .replace(" / ", "/")
                .replace('-', "−");
            PossibleValue::new(signature.short_name()).help(typeset)
        };
        Some(Box::new(Signature::built_in().iter().map(value)))
    }
}

/// Refuses as bad usage an OP that is neither built in nor declared.
pub fn check_operator(system: &System, name: &str) -> Outcome {
    match system.operator(name) {
        Err(error) if error.kind() == ErrorKind::Argument => Err(Failure::Usage(error.to_string())),
        _ => Ok(()),
    }
}

/// The operator that OP names.
pub fn find_operator(system: &System, name: &str) -> Outcome<Operator> {
    check_operator(system, name)?;
    Ok(system.operator(name)?)
}

/// A number of digits from 1 to `most`.
pub fn digits(most: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most as u64)
}
