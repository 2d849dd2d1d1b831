//! Systems with no redundancy, and the values that are worked out exactly for them and for greedy digits.

use numsys::__private::KnownValue;
use numsys_plan::reading::{Meaning, meaning};
use numsys_spec::{Expression, ExpressionKind, Formula, Program, Value};

use super::constant;
use super::exact::{self, Exact};
use super::mistake::{Built, Mistake};
use crate::{Error, Periodic, Source, Stream, System};

impl System {
    /// Whether the alphabet has no redundancy, as in plain decimal. The system then has numbers,
    /// streams and conversions, and no on-line operator.
    #[must_use]
    pub fn is_conventional(&self) -> bool {
        self.derivation().plan.conversion.recurrence.is_none()
    }

    /// The value of an expression of this system, in the digits of `target`.
    ///
    /// If those digits are greedy or have no redundancy, the value is worked out exactly where it can be.
    /// So unlike [`Stream::convert`], this settles a value that lies on the border between two digits.
    ///
    /// ```
    /// use numsys_interpreter::System;
    ///
    /// let golden = System::parse("system Golden { base = (1 + sqrt(5))/2; alphabet = -1..=1; }")?;
    /// let plain = System::parse("system Plain { base = 10; alphabet = 0..=9; }")?;
    /// let product = golden.evaluate_in("6 * [10000.0001]", &plain)?;
    /// assert_eq!(product.prefix(4)?.to_string(), "[4 2 . 0 0]");
    /// # Ok::<(), numsys_interpreter::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`evaluate`](Self::evaluate).
    pub fn evaluate_in(
        &self,
        expression: impl Into<Source>,
        target: &System,
    ) -> Result<Stream, Error> {
        let source = expression.into();
        if target.has_determined_digits()
            && let Ok(exact) = self.exact_stream(&source, target)
        {
            return Ok(exact.convert(target));
        }
        Ok(self.evaluate(source)?.convert(target))
    }

    /// The exact value of an expression, in digits that end or repeat. They end if they can.
    ///
    /// ```
    /// use numsys_interpreter::System;
    ///
    /// let plain = System::parse("system Plain { base = 10; alphabet = 0..=9; }")?;
    /// assert_eq!(format!("{:#}", plain.periodic("1/2 + 1/7")?), "[0.6(428571)*]");
    /// # Ok::<(), numsys_interpreter::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`evaluate`](Self::evaluate); or if there are no such digits; or if the search for them
    /// gives up, with [`ErrorKind::SearchLimit`](crate::ErrorKind::SearchLimit).
    pub fn periodic(&self, expression: impl Into<Source>) -> Result<Periodic, Error> {
        self.periodic_in(expression, self)
    }

    /// [`periodic`](Self::periodic), in the digits of `target`.
    ///
    /// # Errors
    /// The same.
    pub fn periodic_in(
        &self,
        expression: impl Into<Source>,
        target: &System,
    ) -> Result<Periodic, Error> {
        let source = expression.into();
        let exact = self.exact_stream(&source, target);
        let exact = exact.map_err(|mistake| mistake.in_source(&source))?;
        let loaded = target.loaded();
        // A stream remembers only an algebraic value.
        let digits = loaded.periodic(&exact.inner).or_else(|error| {
            match self.transcendental_value(&source, target) {
                Some(value) => loaded.periodic_of_value(&value),
                None => Err(error),
            }
        });
        Ok(Periodic {
            inner: digits.map_err(Error::of_runtime)?,
            system: target.clone(),
        })
    }

    /// The value of an expression for `target`, if π or e remains in it and its coefficients are rational.
    fn transcendental_value(
        &self,
        source: &Source,
        target: &System,
    ) -> Option<Formula<KnownValue>> {
        let program = Program::parse(source.inner(), &self.checked().scope).ok()?;
        let Exact { value, .. } = exact::evaluate(self, source.inner(), &program).ok()?;
        let known = |part: &Value| {
            let (numerator, denominator) = part.as_rational().ok_or(())?.into_parts();
            Ok::<_, ()>(target.loaded().element(&[numerator], denominator.into()))
        };
        let value = value.try_map(known).ok()?;
        value.as_algebraic().is_none().then_some(value)
    }

    /// Whether a value has digits of its own here, which no on-line operator gives.
    pub(crate) fn has_determined_digits(&self) -> bool {
        self.derivation().plan.conversion.is_determined()
    }

    pub(crate) fn check_redundancy(&self) -> Result<(), Error> {
        let error = self.derivation().lack_of_redundancy();
        error.map_or(Ok(()), |error| Err(self.unavailable([error])))
    }

    /// A stream that knows its exact value. It is of `target` if the program means the same there.
    fn exact_stream(&self, source: &Source, target: &System) -> Result<Stream, Mistake> {
        let program = Program::parse(source.inner(), &self.checked().scope)?;
        let is_shared = [self, target]
            .iter()
            .all(|system| !system.bears_on(&program));
        let system = if is_shared { target } else { self };
        Ok(system.stream(system.exactly(source, &program)?))
    }

    /// The digits of the program's exact value. Digit text that stands alone keeps its own.
    pub(super) fn exactly(&self, source: &Source, program: &Program) -> Built {
        let text = source.inner().slice(program.result.span);
        if program.definitions.is_empty()
            && text.starts_with('[')
            && let Ok(written) = self.loaded().parse_stream(text)
        {
            return Ok(written);
        }
        let Exact { scope, value } = exact::evaluate(self, source.inner(), program)?;
        let stream = constant::stream(self, &scope, &value);
        stream.map_err(|error| Mistake::of_runtime(&error, program.result.span))
    }

    /// Whether the program has digit text, or a name that this system gives its meaning.
    fn bears_on(&self, program: &Program) -> bool {
        let names = &self.derivation().plan.notation.names;
        let is_defined = |name: &str| name != "i" && names.iter().any(|known| known.name == name);
        let is_own = |part: &Expression| match &part.kind {
            ExpressionKind::Digits(_) => true,
            ExpressionKind::Name(name) => {
                let is_implied = matches!(
                    meaning(name, is_defined),
                    Some(Meaning::Base | Meaning::Defined(_))
                );
                name == "base" || is_defined(name) || is_implied
            }
            _ => false,
        };
        let definitions = program
            .definitions
            .iter()
            .map(|definition| &definition.value);
        definitions
            .chain([&program.result])
            .any(|value| value.any(&is_own))
    }
}
