//! Digit strings that end in a period.

use core::fmt;
use core::iter::FusedIterator;

use crate::convert::{Exact, Input, Repeating, Value};
use crate::stream::Origin;
use crate::system::{Indexed, System};
use crate::value::Arithmetic;
use crate::{Error, Number, Stream, text};

/// An eventually periodic digit string with an exponent: β^e × 0.d₁d₂…dₙ, whose last digits repeat for ever.
///
/// It is made from a value as a [`Number`] is, and ends if it can. It prints as digit text with a tail
/// `(…)*`, which it and a [`Stream`] read back.
///
/// ```
/// numsys::numsys! { system Plain { base = 10; alphabet = 0..=9; } }
/// use plain::{Periodic, Stream};
///
/// let sixth = Periodic::from_ratio(1, 6)?;
/// assert_eq!(format!("{sixth} {sixth:#}"), "[0 . 1 (6)*] [0.1(6)*]");
/// assert_eq!(Stream::from(sixth).to_decimal(4)?, "0.1667");
/// assert_eq!("sqrt(2)".parse::<Periodic>().unwrap_err(), numsys::Error::NotPeriodic);
/// # Ok::<(), numsys::Error>(())
/// ```
#[derive(Clone)]
pub struct Periodic<S: System> {
    system: S,
    digits: Repeating,
}

impl<S: System> Periodic<S> {
    /// d₁, d₂, …, dₙ, which end with one period.
    pub fn digits(
        &self,
    ) -> impl DoubleEndedIterator<Item = S::Digit> + ExactSizeIterator + FusedIterator + Clone {
        self.digits
            .word
            .digits
            .iter()
            .copied()
            .map(Indexed::from_raw)
    }

    /// How many of the last digits repeat. It is 0 if zeros follow instead.
    #[must_use]
    pub fn period(&self) -> usize {
        self.digits.period
    }

    /// The e in β^e × 0.d₁d₂….
    #[must_use]
    pub fn exponent(&self) -> i64 {
        self.digits.word.exponent
    }

    /// Exactly the same value, in the digits of the system `T`.
    ///
    /// # Errors
    /// If `T` cannot hold the value; [`Error::NotPeriodic`] if no digits that end or repeat have it; or
    /// [`Error::SearchLimit`] if the search for them gives up.
    pub fn convert<T: System + Default>(&self) -> Result<Periodic<T>, Error> {
        let source = Arithmetic::of(&self.system);
        let exact = Exact::of_digits(source, &self.digits.word, self.digits.period);
        Periodic::of_exact(T::default(), source, &exact.ok_or(Error::SearchLimit)?)
    }

    pub(crate) fn of_exact(
        system: S,
        source: Arithmetic<'_>,
        exact: &Exact,
    ) -> Result<Self, Error> {
        let digits = exact.repeating_in(Arithmetic::of(&system), source)?;
        Ok(Periodic { system, digits })
    }

    pub(crate) fn of_input(system: S, input: Input<'_>) -> Result<Self, Error> {
        let value = input.value(Arithmetic::of(&system))?;
        Periodic::of_value(system, value)
    }

    pub(crate) fn of_value(system: S, value: Value) -> Result<Self, Error> {
        let digits = value.into_repeating(Arithmetic::of(&system))?;
        Ok(Periodic { system, digits })
    }

    pub(crate) fn read(system: S, text: &str) -> Result<Self, Error> {
        if !text::is_digit_text(text) {
            return Periodic::of_input(system, Input::Text(text));
        }
        let reading = text::read(system.plan(), text)?;
        let (word, period) = (reading.word, reading.period);
        let digits = Repeating { word, period };
        Ok(Periodic { system, digits })
    }
}

/// The same digits, with a period of 0.
impl<S: System> From<Number<S>> for Periodic<S> {
    fn from(Number { system, word }: Number<S>) -> Self {
        let digits = Repeating { word, period: 0 };
        Periodic { system, digits }
    }
}

/// The same digits, with the period repeated.
impl<S: System> From<Periodic<S>> for Stream<S> {
    fn from(Periodic { system, digits }: Periodic<S>) -> Self {
        let origin = Origin::written(Arithmetic::of(&system), digits.word, digits.period);
        Stream::of(system, origin)
    }
}

/// Digit text, which `{:#}` makes compact.
impl<S: System> fmt::Display for Periodic<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::write(self.system.plan(), &self.digits.word, self.digits.period, f)
    }
}

/// Digit text.
impl<S: System> fmt::Debug for Periodic<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
