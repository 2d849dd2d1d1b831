//! What a stream's first digits tell of its value.

use alloc::string::String;
use core::cmp::Ordering;
use core::f64::consts::LOG2_10;

use num_complex::Complex64;

use crate::{Error, Real, Stream, System};

/// Bits past the last decimal place that are computed.
const DECIMAL_GUARD_BITS: f64 = 20.0;
/// The relative precision of a prefix that is rounded to floating point.
const FLOAT_BITS: f64 = 72.0;
/// Bits past the least `f64`.
const UNDERFLOW_BITS: f64 = 1090.0;
/// A comparison looks after every digit up to this many, and then after each such share of them.
const LOOKS: usize = 32;

impl<S: System> Stream<S> {
    /// How many digits give the value to within 2^−`bits`.
    fn digits_for(&self, bits: f64) -> Result<usize, Error> {
        Ok((self.arithmetic().digits_for(bits) + self.exponent()? as f64) as usize)
    }

    fn is_known_zero(&self) -> bool {
        self.node.borrow().output.is_zero == Some(true)
    }

    /// The value to `places` decimal places, in the form of
    /// [`Number::to_decimal`](crate::Number::to_decimal). Each part is within 0.500001 units of
    /// the last place, so a value very near a tie may round either way.
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent).
    pub fn to_decimal(&self, places: usize) -> Result<String, Error> {
        let count = self.digits_for(places as f64 * LOG2_10 + DECIMAL_GUARD_BITS)?;
        let count = if self.is_known_zero() { 0 } else { count };
        Ok(self.prefix(count)?.to_decimal(places))
    }

    /// The value, within a rounding of its modulus. A part that is too small to tell from 0 beside
    /// the other is 0.
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent).
    pub fn to_complex(&self) -> Result<Complex64, Error> {
        let arithmetic = self.arithmetic();
        let most = self.digits_for(UNDERFLOW_BITS)?;
        let mut count = arithmetic.digits_for(FLOAT_BITS + 24.0) as usize;
        let prefix = loop {
            let prefix = self.prefix(count)?;
            let size = arithmetic.approximate(&prefix.word, 0);
            let needed = size.map(|size| self.digits_for(FLOAT_BITS - size.magnitude() as f64));
            if count >= needed.unwrap_or(Ok(most))?.min(most) || self.is_known_zero() {
                break prefix;
            }
            count = count.saturating_mul(2);
        };
        let value = prefix.to_complex();
        let noise = value.re.abs().max(value.im.abs()) / (1u64 << 63) as f64;
        let clear = |part: f64| if part.abs() < noise { 0.0 } else { part };
        Ok(Complex64::new(clear(value.re), clear(value.im)))
    }

    pub(crate) fn order(&self, other: &Self, limit: usize) -> Result<Option<Ordering>, Error> {
        let exponents = [self.exponent()?, other.exponent()?].map(i128::from);
        let sides = [(self, exponents[0]), (other, exponents[1])];
        let sizes = sides.iter().filter(|(side, _)| !side.is_known_zero());
        let Some(top) = sizes.map(|&(_, exponent)| exponent).max() else {
            return Ok(None);
        };
        let mut places = 0;
        while places < limit {
            places = (places + places / LOOKS + 1).min(limit);
            let unit = top - places as i128;
            let [a, b] = sides.map(|(side, exponent)| match side.is_known_zero() {
                true => side.prefix(0),
                false => side.prefix(usize::try_from(exponent - unit).unwrap_or(0)),
            });
            let (a, b) = (a?.word.digits, b?.word.digits);
            if let Some(order) = self.arithmetic().order_of_prefixes(&a, &b, unit) {
                return Ok(Some(order));
            }
        }
        Ok(None)
    }
}

impl<S: Real> Stream<S> {
    /// Reads both streams until their digits show which is larger, and at most `max_digits` of each.
    ///
    /// It gives `None` if they have not by then, and so always for equal values.
    ///
    /// ```
    /// numsys::numsys! { system Binary { base = 2; alphabet = -1..=1; } }
    /// use binary::Stream;
    ///
    /// let root: Stream = "sqrt(2)".parse()?;
    /// let square = &root * &root;
    /// assert_eq!(root.compare(&"1.4142".parse()?, 100)?, Some(std::cmp::Ordering::Greater));
    /// assert_eq!(square.compare(&Stream::try_from(2)?, 100)?, None);
    /// # Ok::<(), numsys::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent).
    pub fn compare(&self, other: &Self, max_digits: usize) -> Result<Option<Ordering>, Error> {
        self.order(other, max_digits)
    }
}
