//! The classes of the Python package `numsys`. They turn Python's objects into calls of the
//! interpreter, and hold no mathematics. Their doc comments are the docstrings.

mod arithmetic;
mod background;
mod digit;
mod error;
mod feed;
mod hardware;
mod loading;
mod number;
mod operator;
mod readings;
mod running;
mod stream;
mod stream_thread;
mod system;
mod trace;
mod value;

use pyo3::prelude::*;

/// The compiled part of `numsys`. Import its classes from there.
#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::arithmetic::Value;
    #[pymodule_export]
    use crate::digit::Digit;
    #[pymodule_export]
    use crate::hardware::{Hardware, HardwareOutput};
    #[pymodule_export]
    use crate::loading::catalogue;
    #[pymodule_export]
    use crate::number::Number;
    #[pymodule_export]
    use crate::operator::{LowerBound, Operator};
    #[pymodule_export]
    use crate::readings::{Approximation, Digits};
    #[pymodule_export]
    use crate::running::Running;
    #[pymodule_export]
    use crate::stream::Stream;
    #[pymodule_export]
    use crate::system::System;
    #[pymodule_export]
    use crate::trace::{Step, Trace};

    #[pymodule_export]
    #[allow(non_upper_case_globals, reason = "Python names it so")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}

/// What `__reduce__` gives to pickle: a function, and the arguments from which it makes the object.
type Recipe<'py, Arguments> = PyResult<(Bound<'py, PyAny>, Arguments)>;

/// A class or a function of one of the package's Python modules.
fn from_python<'py>(py: Python<'py>, module: &str, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import(format!("numsys.{module}"))?.getattr(name)
}
