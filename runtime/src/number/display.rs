//! How numbers and streams print.

use core::fmt;

use crate::{Number, Stream, System, text};

/// The decimal places of a stream that is printed with no precision.
const DEFAULT_PLACES: usize = 16;

/// Pads decimal text as the flags ask of a number: a width, an alignment, `+` and `0`.
fn write_decimal(decimal: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let unsigned = decimal.strip_prefix('-');
    f.pad_integral(unsigned.is_none(), "", unsigned.unwrap_or(decimal))
}

/// Digit text, which `{:#}` makes compact. With a precision, as in `{:.10}`, it is the value to
/// that many decimal places, as from [`to_decimal`](Number::to_decimal).
impl<S: System> fmt::Display for Number<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match f.precision() {
            Some(places) => write_decimal(&self.to_decimal(places), f),
            None => text::write(self.system.plan(), &self.word, 0, f),
        }
    }
}

/// Digit text.
impl<S: System> fmt::Debug for Number<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

/// The value to the precision's number of decimal places, or to 16, as from
/// [`to_decimal`](Stream::to_decimal).
///
/// A stream that has an error prints that, as in `<error: division by zero>`.
impl<S: System> fmt::Display for Stream<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_decimal(f.precision().unwrap_or(DEFAULT_PLACES)) {
            Ok(decimal) => write_decimal(&decimal, f),
            // `format!` and `println!` would panic on a `fmt::Error`.
            Err(error) => write!(f, "<error: {error}>"),
        }
    }
}
