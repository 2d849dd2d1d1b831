//! The interpreter's errors as Python's exceptions.

use numsys_interpreter::{Error, ErrorKind};
use pyo3::exceptions::{PyOverflowError, PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;

use crate::from_python;

/// Lets `?` raise the interpreter's errors.
pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T, Error> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| Python::attach(|py| exception(py, &error).unwrap_or_else(|e| e)))
    }
}

fn exception(py: Python<'_>, error: &Error) -> PyResult<PyErr> {
    let (message, class) = (error.to_string(), |name| from_python(py, "_errors", name));
    Ok(match error.kind() {
        ErrorKind::Spec | ErrorKind::SeveralSystems => {
            let first = &error.diagnostics()[0];
            let file = first.source().map(|source| source.name());
            let place = first.place().map(|place| (place.line, place.column));
            let (line, column) = place.unzip();
            let fields = (message, first.message(), first.help(), file, line, column);
            PyErr::from_value(class("SpecError")?.call1(fields)?)
        }
        ErrorKind::Unavailable => PyErr::from_value(class("UnavailableError")?.call1((message,))?),
        ErrorKind::ZeroLimit => PyErr::from_value(class("ZeroLimitError")?.call1((message,))?),
        ErrorKind::DivisionByZero => PyZeroDivisionError::new_err(message),
        ErrorKind::Overflow => PyOverflowError::new_err(message),
        _ => PyValueError::new_err(message),
    })
}
