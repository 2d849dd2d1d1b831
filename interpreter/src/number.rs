//! Finite digit strings.

use std::fmt;

use numsys::__private::Loaded;

use crate::{Complex64, Digit, Error, System};

/// A finite digit string with an exponent, β^e × 0.d₁d₂…dₙ.
///
/// It prints as digit text, which [`System::number`] reads back. With `{:#}` the digits run
/// together, if each is a single character.
///
/// ```
/// use numsys_interpreter::System;
///
/// let binary = System::parse("system Binary { base = 2; alphabet = -1..=1; }")?;
/// let number = binary.number("[1 . 0 -1]")?;
/// assert_eq!((number.exponent(), number.digits().len()), (1, 3));
/// assert_eq!(number.to_decimal(2), "0.75");
/// assert_eq!(format!("{number:#}"), "[1.0T]");
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone)]
pub struct Number {
    pub(crate) system: System,
    pub(crate) inner: numsys::Number<Loaded>,
}

impl System {
    /// Reads digit text, or a value that has a finite digit string.
    ///
    /// # Errors
    /// If the text is neither, or the system cannot hold the value.
    pub fn number(&self, text: &str) -> Result<Number, Error> {
        let inner = self.loaded().parse_number(text);
        let inner = inner.map_err(|error| Error::of_text(error, text))?;
        let system = self.clone();
        Ok(Number { system, inner })
    }

    /// β^`exponent` × 0.d₁d₂…dₙ, for these digits.
    ///
    /// # Errors
    /// If one of them is not in the alphabet.
    pub fn number_of_digits(&self, digits: &[Digit], exponent: i64) -> Result<Number, Error> {
        self.check_digits(digits)?;
        let indices = digits.iter().map(|digit| digit.0).collect();
        Ok(Number {
            system: self.clone(),
            inner: self.loaded().number(indices, exponent),
        })
    }
}

impl Number {
    /// The system of its digits.
    #[must_use]
    pub fn system(&self) -> &System {
        &self.system
    }

    /// d₁, …, dₙ.
    pub fn digits(&self) -> impl ExactSizeIterator<Item = Digit> {
        self.inner.digits().map(|digit| Digit(digit.0))
    }

    /// The e in β^e × 0.d₁d₂…dₙ.
    #[must_use]
    pub fn exponent(&self) -> i64 {
        self.inner.exponent()
    }

    /// The value rounded to `places` decimal places, as `1.50`, or in a complex system `1.50-0.25i`.
    #[must_use]
    pub fn to_decimal(&self, places: usize) -> String {
        self.inner.to_decimal(places)
    }

    /// The value, with each part rounded.
    #[must_use]
    pub fn to_complex(&self) -> Complex64 {
        self.inner.to_complex()
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.inner, f)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Number({})", self.inner)
    }
}
