//! Numbers of another language's own types, each taken at its exact value.

use std::cmp::Ordering;

use numsys_algebra::IBig;

use crate::{Complex64, Error, ErrorKind, Number, Stream, System};

/// More than the relative distance between two roundings of one value.
const ROUNDINGS: f64 = 16.0 * f64::EPSILON;

/// An exact value that belongs to no system.
///
/// ```
/// use numsys_interpreter::{System, Value};
///
/// let binary = System::parse("system Binary { base = 2; alphabet = -1..=1; }")?;
/// let value = Value::ratio(&(-1i32).to_le_bytes(), &[3]);
/// assert_eq!(binary.stream_of_value(&value)?.to_decimal(4)?, "-0.3333");
/// assert!(binary.number_of_value(&value).is_err());
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Value(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Ratio { numerator: IBig, denominator: IBig },
    Float(Complex64),
}

impl Value {
    /// A fraction of two integers of any size, each in two's complement with its lowest byte first.
    #[must_use]
    pub fn ratio(numerator: &[u8], denominator: &[u8]) -> Value {
        Value(Kind::Ratio {
            numerator: IBig::from_le_bytes(numerator),
            denominator: IBig::from_le_bytes(denominator),
        })
    }

    /// `None` if it is NaN or not real.
    fn sign(&self) -> Option<Ordering> {
        match &self.0 {
            Kind::Ratio {
                numerator,
                denominator,
            } => Some((numerator * denominator.signum()).cmp(&IBig::ZERO)),
            Kind::Float(value) => value.re.partial_cmp(&0.0).filter(|_| value.im == 0.0),
        }
    }
}

/// The floats' exact value: `0.1` is not a tenth.
impl From<Complex64> for Value {
    fn from(value: Complex64) -> Value {
        Value(Kind::Float(value))
    }
}

impl System {
    /// The digits of `value`.
    ///
    /// # Errors
    /// If it is not finite, its denominator is 0, or the system cannot hold it.
    pub fn stream_of_value(&self, value: &Value) -> Result<Stream, Error> {
        let stream = match value.0.clone() {
            Kind::Ratio {
                numerator,
                denominator,
            } => self.loaded().stream_of_ratio(numerator, denominator),
            Kind::Float(value) => self.loaded().stream_of_complex(value),
        };
        Ok(self.stream(stream.map_err(Error::of_runtime)?))
    }

    /// A finite digit string for `value`.
    ///
    /// # Errors
    /// As for [`stream_of_value`](Self::stream_of_value), or if no finite string is found.
    pub fn number_of_value(&self, value: &Value) -> Result<Number, Error> {
        let number = match value.0.clone() {
            Kind::Ratio {
                numerator,
                denominator,
            } => self.loaded().number_of_ratio(numerator, denominator),
            Kind::Float(value) => self.loaded().number_of_complex(value),
        };
        Ok(Number {
            system: self.clone(),
            inner: number.map_err(Error::of_runtime)?,
        })
    }
}

impl Number {
    /// How it compares with `value`, which need have no finite string. As for two numbers, it gives
    /// `None` where they are unequal and have no order.
    ///
    /// # Errors
    /// If no finite string is found for `value`, and the two cannot be told apart without one.
    pub fn compare_to_value(&self, value: &Value) -> Result<Option<Ordering>, Error> {
        let system = &self.system;
        let not_found = match system.number_of_value(value) {
            Ok(number) => return Ok(self.partial_cmp(&number)),
            Err(error) => error,
        };
        let other = match system.stream_of_value(value) {
            Ok(other) => other,
            // It is infinite, not real, or of a sign that no number of the system has.
            Err(error) if error.kind() == ErrorKind::NotRepresentable => {
                return Ok(value
                    .sign()
                    .filter(|_| system.is_real())
                    .map(Ordering::reverse));
            }
            Err(error) => return Err(error),
        };
        let own = Stream::from(self.clone());
        if system.is_real() {
            let most = system.zero_limit().saturating_add(self.digits().len());
            return own.compare(&other, most)?.map(Some).ok_or(not_found);
        }
        let are_apart = match system.operator("sub") {
            Ok(subtract) => subtract.apply(&[own, other])?.to_complex()? != Complex64::ZERO,
            Err(_) => {
                let (own, other) = (self.to_complex(), other.to_complex()?);
                (own - other).l1_norm() > ROUNDINGS * own.l1_norm() + f64::MIN_POSITIVE
            }
        };
        if are_apart { Ok(None) } else { Err(not_found) }
    }
}
