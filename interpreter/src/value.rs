//! Numbers of another language's own types, each taken at its exact value.

use numsys_algebra::IBig;

use crate::{Complex64, Error, Number, Stream, System};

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
