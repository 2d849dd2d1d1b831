//! Arguments that several commands take.

use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser};
use numsys_interpreter::{Signature, System};

/// The `--zero-limit` option.
#[derive(Debug, clap::Args)]
pub struct ZeroLimit {
    /// Give up on a divisor or a result that cannot be told from 0 after this many of its digits
    #[arg(long, value_name = "N", default_value_t = System::DEFAULT_ZERO_LIMIT)]
    pub zero_limit: usize,
}

/// OP: the names of an operator, with its formula for the help.
pub fn operator() -> PossibleValuesParser {
    let value = |signature: &'static Signature| {
        let typeset = signature
            .formula()
            .replace(" * ", "·")
            .replace(" / ", "/")
            .replace('-', "−");
        let names = PossibleValue::new(signature.short_name()).alias(signature.name());
        names.help(typeset)
    };
    PossibleValuesParser::new(Signature::built_in().iter().map(value))
}

/// A number of digits from 1 to `most`.
pub fn digits(most: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most as u64)
}
