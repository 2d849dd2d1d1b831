//! Functions of streams that are no single operator.

use std::cmp::Ordering;
use std::ops::Range;

use numsys_plan::OperatorId;

use crate::{Complex64, Digit, Error, ErrorKind, Stream};

impl Stream {
    /// The stream to this power, by repeated squaring. The power 0 is 1.
    ///
    /// # Errors
    /// If the system cannot multiply.
    pub fn pow(&self, exponent: u64) -> Result<Stream, Error> {
        match self.system.loaded().power(&self.inner, exponent) {
            Ok(power) => Ok(self.system.stream(power)),
            Err(_) => Err(self.system.lacks(OperatorId::MULTIPLY)),
        }
    }

    /// The absolute value. It needs no sign, so it also works on a stream such as `x - x`.
    ///
    /// # Errors
    /// If the system is complex.
    pub fn abs(&self) -> Result<Stream, Error> {
        let magnitude = self.system.loaded().magnitude(&self.inner);
        let magnitude = magnitude.ok_or_else(|| self.needs_real_system("an absolute value"))?;
        Ok(self.system.stream(magnitude))
    }

    /// The digits at these places, counted from 0. Earlier ones are not copied.
    ///
    /// # Errors
    /// As for [`prefix`](Self::prefix).
    pub fn digits_at(&self, places: Range<usize>) -> Result<Vec<Digit>, Error> {
        let mut digits = self.inner.digits().map_err(Error::of_runtime)?;
        let wanted = digits.by_ref().skip(places.start).take(places.len());
        let found = wanted.map(|digit| Digit(digit.0)).collect();
        match digits.error() {
            Some(error) => Err(Error::of_runtime(error.clone())),
            None => Ok(found),
        }
    }

    /// The value, within a rounding of its modulus.
    ///
    /// # Errors
    /// As for [`to_decimal`](Self::to_decimal).
    pub fn to_complex(&self) -> Result<Complex64, Error> {
        self.inner.to_complex().map_err(Error::of_runtime)
    }

    /// Reads both streams until their digits show which is larger, and at most `max_digits` of each.
    /// It gives `None` if they have not by then, and so always for equal values.
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent), or if the system is complex, or `other` is of another.
    pub fn compare(&self, other: &Stream, max_digits: usize) -> Result<Option<Ordering>, Error> {
        if !self.system.is_real() {
            return Err(self.needs_real_system("an order"));
        }
        if !other.system.is(&self.system) {
            let message = format!("a stream is not of this system, {}", self.system.name());
            return Err(Error::new(ErrorKind::Argument, message));
        }
        let order = self
            .system
            .loaded()
            .compare([&self.inner, &other.inner], max_digits);
        order.map_err(Error::of_runtime)
    }

    fn needs_real_system(&self, subject: &str) -> Error {
        let name = self.system.name();
        let message = format!("{subject} needs a real system, and {name} is complex");
        Error::new(ErrorKind::Unavailable, message)
    }
}
