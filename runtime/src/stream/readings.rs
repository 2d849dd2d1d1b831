//! What a stream's first digits tell of its value.

use alloc::string::String;
use core::cmp::Ordering;
use core::f64::consts::LOG2_10;

use num_complex::Complex64;

use super::node::Zeroness;
use crate::value::{PLAIN_BITS, Word};
use crate::{Error, Number, Real, Stream, System};

/// Bits past the last decimal place that are computed.
const DECIMAL_GUARD_BITS: f64 = 21.0;
/// The relative precision of a prefix that is rounded to floating point.
const FLOAT_BITS: f64 = 72.0;
/// Bits past the least `f64`.
const UNDERFLOW_BITS: f64 = 1090.0;
/// Digits that cancel are read all the way to the point only if that is within this many bits,
/// which are ten million decimal digits.
const MAX_READ_BITS: f64 = (1 << 25) as f64;
/// Bits of leading cancellation that the first prefix read for a relative precision allows for.
const EXPECTED_CANCELLATION_BITS: f64 = 24.0;
/// Each further prefix is longer by at least this share, so that there are only O(log n) of them.
const RETRY_SHARE: usize = 4;
/// A part that is this many times smaller than the other is below the precision that was read.
const NEGLIGIBLE_RATIO: f64 = (1u64 << 63) as f64;
/// Having read n digits, a comparison next looks after 1 + n/this more. So it reads little more
/// than it must, and looks only O(log n) times.
const COMPARISON_STRIDE: usize = 32;

impl<S: System> Stream<S> {
    /// How many digits give the value to within 2^−`bits`.
    fn digits_for(&self, bits: f64) -> Result<usize, Error> {
        Ok((self.arithmetic().digits_for(bits) + self.exponent()? as f64) as usize)
    }

    /// Whether exact arithmetic has shown the value to be 0.
    pub(super) fn is_known_zero(&self) -> bool {
        self.node.output().zeroness == Zeroness::Zero
    }

    /// A prefix that gives the value to within 2^−`relative_bits` of its modulus, or else to within
    /// 2^−`absolute_bits`. It reads on through leading digits that cancel.
    fn significant(&self, relative_bits: f64, absolute_bits: f64) -> Result<Number<S>, Error> {
        let (arithmetic, enough) = (self.arithmetic(), self.digits_for(absolute_bits)?);
        let is_out_of_reach = enough as f64 * arithmetic.digit_bits() > MAX_READ_BITS;
        let first = arithmetic.digits_for(relative_bits + EXPECTED_CANCELLATION_BITS);
        let first = first.max(1.0) as usize;
        let mut count = first;
        loop {
            let prefix = self.prefix(count)?;
            // The exponent is left out of the sum, where it would cost its precision.
            let fraction = Word {
                exponent: 0,
                ..prefix.word.clone()
            };
            let needed = arithmetic.approximate(&fraction, 0).map(|size| {
                arithmetic.digits_for(relative_bits - size.magnitude() as f64) as usize
            });
            if count >= needed.unwrap_or(enough).min(enough) || self.is_known_zero() {
                return Ok(prefix);
            }
            if is_out_of_reach && count - first > self.zero_limit() {
                return Err(Error::Cancellation);
            }
            let next = needed.unwrap_or(count.saturating_mul(2));
            count = next
                .max(count.saturating_add(count / RETRY_SHARE))
                .min(enough);
        }
    }

    /// The value to `places` decimal places, in the form of [`Number::to_decimal`]. Each part is
    /// within 0.500001 units of the last place, so a value very near a tie may round either way.
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent), or [`Error::Cancellation`].
    pub fn to_decimal(&self, places: usize) -> Result<String, Error> {
        let bits = places as f64 * LOG2_10 + DECIMAL_GUARD_BITS;
        let arithmetic = self.arithmetic();
        if self.digits_for(0.0)? as f64 * arithmetic.digit_bits() > PLAIN_BITS as f64 {
            let prefix = self.significant(bits + FLOAT_BITS, bits)?;
            if arithmetic.has_power_of_ten(&prefix.word, places) || self.is_known_zero() {
                return Ok(prefix.to_decimal(places));
            }
        }
        Ok(self.prefix(self.digits_for(bits)?)?.to_decimal(places))
    }

    /// The value, within a rounding of its modulus. A part that is too small to tell from 0 beside
    /// the other is 0.
    ///
    /// # Errors
    /// As for [`exponent`](Self::exponent), or [`Error::Cancellation`].
    pub fn to_complex(&self) -> Result<Complex64, Error> {
        let value = self.significant(FLOAT_BITS, UNDERFLOW_BITS)?.to_complex();
        let noise = value.re.abs().max(value.im.abs()).min(f64::MAX) / NEGLIGIBLE_RATIO;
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
            places = (places + places / COMPARISON_STRIDE + 1).min(limit);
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
    /// The value, within a rounding, or infinite beyond the range of `f64`.
    ///
    /// # Errors
    /// As for [`to_complex`](Self::to_complex).
    pub fn to_f64(&self) -> Result<f64, Error> {
        Ok(self.to_complex()?.re)
    }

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
