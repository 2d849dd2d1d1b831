//! What a number shares with a stream: powers, reciprocals, absolute values and changes of system.

use crate::convert::{Effort, finite_in};
use crate::value::{Arithmetic, Word};
use crate::{Divides, Error, Multiplies, Number, Real, Stream, System};

impl<S: System> Number<S> {
    /// As [`Stream::pow`].
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Stream<S>
    where
        S: Multiplies,
    {
        Stream::from(self).pow(exponent)
    }

    /// As [`Stream::recip`].
    #[must_use]
    pub fn recip(&self) -> Stream<S>
    where
        S: Divides,
    {
        Stream::from(self).recip()
    }

    /// As [`Stream::abs`]. In an alphabet that is not symmetric, its digits may have no end.
    #[must_use]
    pub fn abs(&self) -> Stream<S>
    where
        S: Real,
    {
        Stream::from(self).abs()
    }

    /// Exactly the same value, in the digits of the system `T`.
    ///
    /// ```
    /// numsys::numsys! {
    ///     system Binary { base = 2; alphabet = -1..=1; }
    ///     system Decimal { base = 10; alphabet = -6..=6; }
    /// }
    ///
    /// let quarter: binary::Number = "[0.01]".parse()?;
    /// assert_eq!(quarter.convert::<decimal::System>()?, "[0.25]".parse()?);
    ///
    /// let tenth: decimal::Number = "[0.1]".parse()?;
    /// assert_eq!(tenth.convert::<binary::System>(), Err(numsys::Error::NoFiniteExpansion));
    /// # Ok::<(), numsys::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `T` cannot hold the value, or no finite digit string is found for it. In that last case,
    /// [`Stream::convert`] gives an endless one.
    pub fn convert<T: System + Default>(&self) -> Result<Number<T>, Error> {
        self.convert_to(T::default())
    }

    pub(crate) fn convert_to<T: System>(&self, system: T) -> Result<Number<T>, Error> {
        let (target, source) = (Arithmetic::of(&system), self.arithmetic());
        let word = finite_in(target, source, &self.word, Effort::Thorough);
        let word = word.map_err(Error::of_conversion)?;
        Ok(Number { system, word })
    }

    /// `self`·β^`places`. It panics if the exponent overflows.
    #[track_caller]
    pub(crate) fn shifted(&self, places: i128) -> Self {
        let exponent = places.saturating_add(self.word.exponent.into());
        Number {
            system: self.system.clone(),
            word: Word {
                digits: self.word.digits.clone(),
                exponent: exponent
                    .try_into()
                    .expect("a shift overflowed the exponent"),
            },
        }
    }
}
