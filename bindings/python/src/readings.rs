//! What reading a stream gives.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::digit::Digit;
use crate::number::Number;
use crate::stream::Stream;
use crate::system::System;

/// The most digits that an iterator fetches at a time.
const MAX_BLOCK: usize = 4096;

/// An endless iterator over the digits of a `Stream`.
#[pyclass(frozen, module = "numsys")]
pub struct Digits {
    stream: Stream,
    position: Mutex<Position>,
}

#[derive(Default)]
struct Position {
    fetched: usize,
    /// The last of those, which have not been given.
    waiting: VecDeque<numsys_interpreter::Digit>,
}

impl Digits {
    pub fn new(stream: Stream) -> Digits {
        let position = Mutex::default();
        Digits { stream, position }
    }

    /// No Python code runs while this is held.
    fn position(&self) -> MutexGuard<'_, Position> {
        self.position.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn fetch(&self, py: Python<'_>) -> PyResult<()> {
        let start = self.position().fetched;
        let block = |count| {
            self.stream
                .read(py, move |stream| stream.digits_at(start..start + count))
        };
        // Reading ahead must not show: in a user's iterable, or as an error that comes early.
        let ahead = if self.stream.feeds.is_empty() {
            start.min(MAX_BLOCK)
        } else {
            0
        };
        let digits = match block(1 + ahead) {
            Err(error) if ahead > 0 && error.is_instance_of::<PyValueError>(py) => block(1)?,
            digits => digits?,
        };
        // Another thread may have fetched them meanwhile.
        let mut position = self.position();
        if position.fetched == start {
            position.fetched += digits.len();
            position.waiting.extend(digits);
        }
        Ok(())
    }
}

#[pymethods]
impl Digits {
    fn __iter__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Digit> {
        loop {
            if let Some(digit) = self.position().waiting.pop_front() {
                return Ok(self.stream.system.wrap_digit(digit));
            }
            self.fetch(py)?;
        }
    }

    fn __repr__(&self) -> String {
        format!(
            "<Digits of a stream of {}>",
            self.stream.system.inner.name()
        )
    }
}

/// A stream's first significant digits, their decimal value, and a proved bound on the error of both.
#[pyclass(frozen, module = "numsys")]
pub struct Approximation {
    pub system: System,
    pub inner: numsys_interpreter::Approximation,
}

#[pymethods]
impl Approximation {
    /// The digits.
    #[getter]
    fn number(&self) -> Number {
        self.system.wrap_number(self.inner.number().clone())
    }

    /// The real part, in plain decimal.
    #[getter]
    fn real(&self) -> &str {
        self.inner.re()
    }

    /// The imaginary part, in plain decimal.
    #[getter]
    fn imag(&self) -> &str {
        self.inner.im()
    }

    /// How far the true value may be from both. It is text, since a float might not hold it.
    #[getter]
    fn error_bound(&self) -> &str {
        self.inner.error_bound()
    }

    /// Whether the value could not be told from 0. The digits are then not significant.
    #[getter]
    fn zero_limit_reached(&self) -> bool {
        self.inner.has_reached_zero_limit()
    }

    fn __str__(&self) -> String {
        self.inner.value()
    }

    fn __repr__(&self) -> String {
        format!(
            "<Approximation {}, within {}>",
            self.inner.value(),
            self.error_bound()
        )
    }
}
