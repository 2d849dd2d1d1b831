//! From the text of an expression to a stream.

mod constant;
mod determined;
mod exact;
mod mistake;
mod names;
mod pipeline;

use numsys_spec::Program;

use crate::{Error, Source, Stream, System};
use mistake::Mistake;

impl System {
    /// The value of an expression, in which the spec's names and bracketed digit text may stand.
    ///
    /// A value such as `0.2i`, `w^2` or `(2 - w)` is converted to digits, and every other operation
    /// runs on-line. The stream has its exponent, so reading it cannot fail.
    ///
    /// Where digits are greedy or [have no redundancy](Self::is_conventional), the whole value is
    /// worked out exactly instead, and converted.
    ///
    /// Any number of `let NAME = VALUE;` may come first. Each is computed once, however often it is used.
    ///
    /// ```
    /// use numsys_interpreter::System;
    ///
    /// let knuth = System::parse("system Knuth { base = 2i; alphabet = -2..=2; }")?;
    /// assert_eq!(knuth.evaluate("[1 0] * (3 + i) / 4")?.to_decimal(2)?, "-0.50+1.50i");
    /// assert_eq!(knuth.evaluate("let z = 1 + i; z*z*z")?.to_decimal(1)?, "-2.0+2.0i");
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
        let program = Program::parse(source.inner(), &self.checked().scope)?;
        let stream = match self
            .has_determined_digits()
            .then(|| self.exactly(source, &program))
        {
            Some(Ok(exact)) => exact,
            Some(Err(mistake)) if self.is_conventional() => return Err(mistake),
            _ => pipeline::build(self, source.inner(), &program)?,
        };
        let stream = self.stream(stream);
        match stream.inner.exponent() {
            Ok(_) => Ok(stream),
            Err(error) => Err(Mistake::of_runtime(&error, program.result.span)),
        }
    }
}
