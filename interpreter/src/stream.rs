//! Endless digit strings, computed as they are read.

use std::fmt;

use numsys::__private::{DigitIndex, Loaded};
use numsys_plan::OperatorId;

use crate::{Digit, Error, Number, System};

/// An endless string of digits with an exponent, β^e × 0.d₁d₂…, computed as it is read.
///
/// [`System::evaluate`] makes one from an expression, and [`Operator::apply`](crate::Operator::apply)
/// from others. Clones share their digits, so they are cheap, and a stream stays on its thread.
///
/// ```
/// use numsys_interpreter::System;
///
/// let decimal = System::parse("system Decimal { base = 10; alphabet = -6..=6; }")?;
/// let third = decimal.evaluate("1/3")?;
/// let ninth = decimal.operator("mul")?.apply(&[third.clone(), third])?;
/// assert_eq!(ninth.prefix(4)?.to_string(), "[0 . 1 1 1 1]");
/// assert_eq!(ninth.to_decimal(6)?, "0.111111");
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone)]
pub struct Stream {
    pub(crate) system: System,
    pub(crate) inner: numsys::Stream<Loaded>,
}

impl System {
    /// β^`exponent` × 0.d₁d₂…, for these digits, which are read only when they are needed. If they
    /// end, zeros follow.
    ///
    /// # Panics
    /// When the stream is read, if a digit is not in the alphabet.
    pub fn stream_of_digits<I>(&self, digits: I, exponent: i64) -> Stream
    where
        I: IntoIterator<Item = Digit, IntoIter: 'static>,
    {
        let size = self.alphabet().len();
        let indices = digits.into_iter().map(move |digit| {
            assert!(digit.index() < size, "a digit of another system");
            DigitIndex(digit.0)
        });
        self.stream(self.loaded().stream(indices, exponent))
    }

    pub(crate) fn stream(&self, inner: numsys::Stream<Loaded>) -> Stream {
        Stream {
            system: self.clone(),
            inner: inner.with_zero_limit(self.zero_limit()),
        }
    }
}

impl Stream {
    /// The system of its digits.
    #[must_use]
    pub fn system(&self) -> &System {
        &self.system
    }

    /// The e in β^e × 0.d₁d₂….
    ///
    /// # Errors
    /// If a divisor is 0, or seems so up to the [zero limit](System::with_zero_limit), or an
    /// exponent overflows. Once a stream has its exponent, none of these can follow. Or if a
    /// [conversion](Self::convert) fails.
    pub fn exponent(&self) -> Result<i64, Error> {
        self.inner.exponent().map_err(Error::of_runtime)
    }

    /// d₁, d₂, …, each computed when it is asked for. They never end, unless a
    /// [conversion](Self::convert) fails on the way: [`prefix`](Self::prefix) then gives the error.
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent).
    pub fn digits(&self) -> Result<impl Iterator<Item = Digit> + use<>, Error> {
        let digits = self.inner.digits().map_err(Error::of_runtime)?;
        Ok(digits.map(|digit| Digit(digit.0)))
    }

    /// The first `count` digits, as they come. [`approximate`](Self::approximate) adds their
    /// decimal value and a bound on their error.
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent).
    pub fn prefix(&self, count: usize) -> Result<Number, Error> {
        Ok(Number {
            system: self.system.clone(),
            inner: self.inner.prefix(count).map_err(Error::of_runtime)?,
        })
    }

    /// The value to `places` decimal places, in the form of [`Number::to_decimal`]. A value very
    /// near a tie may round either way.
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent), or if a vast number's digits cancel up to the zero limit.
    pub fn to_decimal(&self, places: usize) -> Result<String, Error> {
        self.inner.to_decimal(places).map_err(Error::of_runtime)
    }

    /// The same value in another system. Each digit reads only a bounded way ahead.
    ///
    /// If `target` cannot hold the value, because it is negative or not real, the error comes once
    /// the digits that are read show it.
    ///
    /// ```
    /// use numsys_interpreter::System;
    ///
    /// let binary = System::parse("system Binary { base = 2; alphabet = -1..=1; }")?;
    /// let decimal = System::parse("system Decimal { base = 10; alphabet = -6..=6; }")?;
    /// let third = binary.evaluate("[0 . (0 1)*]")?.convert(&decimal);
    /// assert_eq!(third.approximate(4)?.number().to_string(), "[0 . 3 3 3 3]");
    /// # Ok::<(), numsys_interpreter::Error>(())
    /// ```
    #[must_use]
    pub fn convert(&self, target: &System) -> Stream {
        target.stream(target.loaded().convert(&self.inner))
    }

    /// The stream of the opposite value.
    ///
    /// # Errors
    /// If the alphabet is not symmetric and the system cannot subtract.
    pub fn negated(&self) -> Result<Stream, Error> {
        match self.system.loaded().negate(self.inner.clone()) {
            Ok(negated) => Ok(self.system.stream(negated)),
            Err(_) => Err(self.system.lacks(OperatorId::SUBTRACT)),
        }
    }
}

/// The number's digits, and then zeros.
impl From<Number> for Stream {
    fn from(number: Number) -> Stream {
        number.system.stream(number.inner.into())
    }
}

/// Computes no digit.
impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("system", &self.system.name())
            .finish_non_exhaustive()
    }
}
