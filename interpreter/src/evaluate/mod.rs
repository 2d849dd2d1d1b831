//! From the text of an expression to a stream.

mod constant;
mod mistake;
mod pipeline;
mod subfield;

use numsys_spec::Expression;

use crate::{Error, Source, Stream, System};
use mistake::Mistake;
use pipeline::Builder;

impl System {
    /// The value of an expression, in which the spec's names and bracketed digit text may stand.
    ///
    /// A value such as `0.2i`, `w^2` or `(2 - w)` is converted to digits, and every other operation
    /// runs on-line. The stream has its exponent, so reading it cannot fail.
    ///
    /// ```
    /// use numsys_interpreter::System;
    ///
    /// let knuth = System::parse("system Knuth { base = 2i; alphabet = -2..=2; }")?;
    /// assert_eq!(knuth.evaluate("[1 0] * (3 + i) / 4")?.to_decimal(2)?, "-0.50+1.50i");
    /// # Ok::<(), numsys_interpreter::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first mistake, with its place: of syntax, a division by zero, a value that the system
    /// cannot hold, or an operator that it lacks.
    pub fn evaluate(&self, expression: impl Into<Source>) -> Result<Stream, Error> {
        let source = expression.into();
        let stream = self.started(&source);
        stream.map_err(|mistake| mistake.in_source(&source))
    }

    fn started(&self, source: &Source) -> Result<Stream, Mistake> {
        let expression = Expression::parse(source.inner())?;
        let stream = self.stream(Builder::new(self, source.inner()).whole(&expression)?);
        match stream.inner.exponent() {
            Ok(_) => Ok(stream),
            Err(error) => Err(Mistake::of_runtime(&error, expression.span)),
        }
    }
}
