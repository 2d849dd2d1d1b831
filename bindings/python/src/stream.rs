//! Endless digit strings. Each is a handle to a stream of the streams' thread.

use std::sync::Arc;

use numsys_interpreter::{self as interpreter, Complex64, Error};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::arithmetic::{Value, is_value};
use crate::digit::Digit;
use crate::feed::Feeds;
use crate::number::Number;
use crate::operator::Operator;
use crate::readings::{Approximation, Digits};
use crate::stream_thread::{Handle, Streams};
use crate::system::System;
use crate::value;

/// An endless digit string, base ** `exponent` × 0.d₁d₂…, computed as it is read.
///
/// `System.stream` makes one, and so does any arithmetic. It keeps the digits that it has computed.
///
/// >>> third = numsys.System.load("decimal").stream("1/3")
/// >>> (third * third + 2).to_decimal(6)
/// '2.111111'
#[pyclass(frozen, extends = Value, module = "numsys")]
#[derive(Clone)]
pub struct Stream {
    pub system: System,
    handle: Arc<Handle>,
    pub feeds: Feeds,
}
is_value!(Stream);

impl Stream {
    /// As `System.stream`.
    pub fn new(
        system: &System,
        object: &Bound<'_, PyAny>,
        exponent: Option<i64>,
    ) -> PyResult<Stream> {
        let py = object.py();
        let whole = if let Ok(text) = object.cast::<PyString>() {
            Some(system.evaluate(py, &text.to_cow()?, None)?)
        } else if let Ok(value) = object.cast::<Value>() {
            Some(Stream::operand(&value.get().system, value)?.convert(py, system)?)
        } else {
            Stream::of_value(system, object)?
        };
        match whole {
            Some(stream) => value::refuse_exponent(exponent).map(|()| stream),
            None => Stream::fed(system, object, exponent.unwrap_or(0)),
        }
    }

    fn fed(system: &System, digits: &Bound<'_, PyAny>, exponent: i64) -> PyResult<Stream> {
        let (iterator, handle) = (value::digits(digits)?, Handle::new()?);
        let (key, inner) = (handle.key()?, system.inner.clone());
        let feeder = Feeds::default().run(digits.py(), move |streams| {
            let (stream, feeder) = inner.fed_stream(exponent);
            streams.keep(key, stream);
            Ok(feeder)
        })?;
        Ok(Stream {
            system: system.clone(),
            handle: Arc::new(handle),
            feeds: Feeds::of(system.clone(), feeder, iterator)?,
        })
    }

    /// `None` if `object` is no stream, number or digit, and none of Python's numbers.
    pub fn of_value(system: &System, object: &Bound<'_, PyAny>) -> PyResult<Option<Stream>> {
        let (py, inner, feeds) = (object.py(), system.inner.clone(), Feeds::default());
        if let Ok(stream) = object.cast::<Stream>() {
            system.check_owns(&stream.get().system, "a stream")?;
            return Ok(Some(stream.get().clone()));
        }
        if object.is_instance_of::<Number>() || object.is_instance_of::<Digit>() {
            let number = Number::operand(system, object)?.inner;
            return Stream::made(py, system, feeds, move |_| Ok(number.clone().into())).map(Some);
        }
        let stream =
            |value| Stream::made(py, system, feeds, move |_| inner.stream_of_value(&value));
        value::exact(object)?.map(stream).transpose()
    }

    /// As [`of_value`](Self::of_value), but any other object is an error.
    pub fn operand(system: &System, object: &Bound<'_, PyAny>) -> PyResult<Stream> {
        Stream::of_value(system, object)?
            .ok_or_else(|| value::wrong_type(object, "a number or a stream"))
    }

    pub fn made(
        py: Python<'_>,
        system: &System,
        feeds: Feeds,
        make: impl Fn(&Streams) -> Result<interpreter::Stream, Error> + Send + Sync + 'static,
    ) -> PyResult<Stream> {
        let handle = Arc::new(Handle::new()?);
        let key = handle.key()?;
        feeds.run(py, move |streams| {
            make(streams).map(|stream| streams.keep(key, stream))
        })?;
        let system = system.clone();
        Ok(Stream {
            system,
            handle,
            feeds,
        })
    }

    pub fn derived(
        &self,
        py: Python<'_>,
        make: impl Fn(&interpreter::Stream) -> Result<interpreter::Stream, Error>
        + Send
        + Sync
        + 'static,
    ) -> PyResult<Stream> {
        let key = self.handle.key()?;
        Stream::made(py, &self.system, self.feeds.clone(), move |streams| {
            make(&streams[key])
        })
    }

    pub fn read<T: Send + 'static>(
        &self,
        py: Python<'_>,
        read: impl Fn(&interpreter::Stream) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let key = self.handle.key()?;
        self.feeds.run(py, move |streams| read(&streams[key]))
    }
}

impl Operator {
    pub fn apply(&self, py: Python<'_>, operands: &[Stream]) -> PyResult<Stream> {
        let keys = operands.iter().map(|operand| operand.handle.key());
        let (keys, operator) = (keys.collect::<PyResult<Vec<_>>>()?, self.inner.clone());
        let feeds = Feeds::union(operands.iter().map(|operand| &operand.feeds));
        Stream::made(py, &self.system, feeds, move |streams| {
            operator.apply(&Vec::from_iter(
                keys.iter().map(|&key| streams[key].clone()),
            ))
        })
    }
}

#[pymethods]
impl Stream {
    /// The e in base ** e × 0.d₁d₂…. Finding it reads a bounded way into the operands.
    #[getter]
    fn exponent(&self, py: Python<'_>) -> PyResult<i64> {
        self.read(py, |stream| stream.exponent())
    }

    /// An endless iterator over d₁, d₂, ….
    fn digits(&self) -> Digits {
        Digits::new(self.clone())
    }

    /// The first `count` digits, as they come.
    fn prefix(&self, py: Python<'_>, count: i64) -> PyResult<Number> {
        let count = value::digit_count(count)?;
        Ok(self
            .system
            .wrap_number(self.read(py, move |stream| stream.prefix(count))?))
    }

    /// `digits` significant digits, with their decimal value and a proved bound on its error, as
    /// `numsys eval` gives them.
    #[pyo3(signature = (digits = 30))]
    fn approximate(&self, py: Python<'_>, digits: i64) -> PyResult<Approximation> {
        let (count, system) = (value::digit_count(digits)?, self.system.clone());
        let inner = self.read(py, move |stream| stream.approximate(count))?;
        Ok(Approximation { system, inner })
    }

    /// The value to this many decimal places, as `'1.50'`, or in a complex system `'1.50-0.25i'`.
    ///
    /// A value very near a tie may round either way.
    fn to_decimal(&self, py: Python<'_>, places: i64) -> PyResult<String> {
        let places = value::place_count(places)?;
        self.read(py, move |stream| stream.to_decimal(places))
    }

    /// The same value in another system. If that cannot hold it, reading raises `ValueError`.
    fn convert(&self, py: Python<'_>, system: &System) -> PyResult<Stream> {
        let target = system.inner.clone();
        let converted = self.derived(py, move |stream| Ok(stream.convert(&target)))?;
        Ok(Stream {
            system: system.clone(),
            ..converted
        })
    }

    /// −1 or 1 once the digits show that it is below or above `other`. `None` if they have not
    /// after `max_digits`, and so always for equal values.
    #[pyo3(signature = (other, max_digits = 10000))]
    pub fn compare(&self, other: &Bound<'_, PyAny>, max_digits: i64) -> PyResult<Option<i8>> {
        let (py, most) = (other.py(), value::digit_count(max_digits)?);
        let other = Stream::operand(&self.system, other)?;
        let (left, right) = (self.handle.key()?, other.handle.key()?);
        let feeds = Feeds::union([&self.feeds, &other.feeds].into_iter());
        let order = feeds.run(py, move |streams| {
            streams[left].compare(&streams[right], most)
        })?;
        Ok(order.map(|order| order as i8))
    }

    fn __complex__(&self, py: Python<'_>) -> PyResult<Complex64> {
        self.read(py, |stream| stream.to_complex())
    }

    fn __float__(&self, py: Python<'_>) -> PyResult<f64> {
        value::real(self.__complex__(py)?)
    }

    fn __bool__(&self) -> PyResult<bool> {
        Err(PyTypeError::new_err(
            "no number of digits shows that a stream is 0; use `compare`",
        ))
    }

    /// Computes no digit, since that could read an iterable or never end.
    fn __repr__(&self) -> String {
        format!("<Stream of {}>", self.system.inner.name())
    }
}
