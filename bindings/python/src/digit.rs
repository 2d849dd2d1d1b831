//! A member of an alphabet.

use numsys_interpreter::Complex64;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat, PyInt};

use crate::Recipe;
use crate::error::OrRaise;
use crate::system::System;
use crate::value;

/// A member of a system's alphabet. `int`, `float` and `complex` give its value, and `str` its text.
///
/// A digit that is an integer is equal to that integer.
#[pyclass(frozen, module = "numsys")]
pub struct Digit {
    system: System,
    inner: numsys_interpreter::Digit,
}

impl System {
    pub fn wrap_digit(&self, inner: numsys_interpreter::Digit) -> Digit {
        let system = self.clone();
        Digit { system, inner }
    }

    /// The digit that `object` is, has the value of, or spells.
    pub fn digit_of(&self, object: &Bound<'_, PyAny>) -> PyResult<numsys_interpreter::Digit> {
        let system = &self.inner;
        if let Ok(digit) = object.cast::<Digit>() {
            self.check_owns(&digit.get().system, "a digit")?;
            return Ok(digit.get().inner);
        }
        let known = if object.is_instance_of::<PyInt>() {
            let integer = object.extract::<i64>().ok();
            integer.and_then(|integer| self.compiled.integers.get(&integer).copied())
        } else if object.is_instance_of::<PyFloat>() || object.is_instance_of::<PyComplex>() {
            // What `complex` gave for a digit stands for it, unless it would for two.
            let value: Complex64 = object.extract()?;
            let mut equal = system
                .alphabet()
                .filter(|&d| system.digit_value(d) == value);
            equal.next().filter(|_| equal.next().is_none())
        } else {
            None
        };
        known.map_or_else(|| system.digit(&value::spelling(object)?).or_raise(), Ok)
    }
}

impl Digit {
    fn integer(&self) -> Option<i64> {
        let mut integers = self.system.compiled.integers.iter();
        integers.find_map(|(&integer, &digit)| (digit == self.inner).then_some(integer))
    }
}

#[pymethods]
impl Digit {
    /// The system whose alphabet it is in.
    #[getter]
    fn system(&self) -> System {
        self.system.clone()
    }

    /// Its place in `System.alphabet`, by which a report gives it too.
    #[getter]
    fn index(&self) -> usize {
        self.inner.index()
    }

    fn __int__(&self) -> PyResult<i64> {
        let refuse =
            || PyValueError::new_err(format!("the digit {} is no integer", self.__str__()));
        self.integer().ok_or_else(refuse)
    }

    fn __float__(&self) -> PyResult<f64> {
        value::real(self.__complex__())
    }

    fn __complex__(&self) -> Complex64 {
        self.system.inner.digit_value(self.inner)
    }

    fn __bool__(&self) -> bool {
        self.inner != self.system.inner.zero()
    }

    fn __eq__(&self, other: &Bound<'_, PyAny>) -> PyResult<bool> {
        match (other.cast::<Digit>().map(Bound::get), self.integer()) {
            (Ok(other), None) => Ok(self.system == other.system && self.inner == other.inner),
            (Ok(other), integer) => Ok(integer == other.integer()),
            (Err(_), Some(integer)) => other.eq(integer),
            (Err(_), None) => Ok(false),
        }
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        let integer = self.integer().unwrap_or(self.index() as i64);
        integer.into_pyobject(py)?.hash()
    }

    fn __str__(&self) -> &str {
        self.system.inner.digit_text(self.inner)
    }

    fn __repr__(&self) -> String {
        format!("Digit({})", self.__str__())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Recipe<'py, (String,)> {
        let make = Bound::new(py, self.system())?.getattr("digit")?;
        Ok((make, (self.__str__().to_owned(),)))
    }
}
