//! Finite digit strings.

use numsys_interpreter::{self as interpreter, Complex64, Error};
use pyo3::IntoPyObjectExt;
use pyo3::basic::CompareOp;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::Recipe;
use crate::arithmetic::{Value, is_value};
use crate::digit::Digit;
use crate::error::OrRaise;
use crate::system::System;
use crate::{background, from_python, value};

/// A finite digit string, base ** `exponent` × 0.d₁d₂…dₙ.
///
/// `str` gives its digit text, which `System.number` reads back. Numbers compare by their exact values.
///
/// >>> binary = numsys.System.load("binary")
/// >>> binary.number("[1 . 0 -1]") == 0.75
/// True
#[pyclass(frozen, extends = Value, module = "numsys")]
#[derive(Clone)]
pub struct Number {
    pub system: System,
    pub inner: interpreter::Number,
}
is_value!(Number);

impl System {
    pub fn wrap_number(&self, inner: interpreter::Number) -> Number {
        let system = self.clone();
        Number { system, inner }
    }
}

impl Number {
    /// As `System.number`.
    pub fn new(
        system: &System,
        object: &Bound<'_, PyAny>,
        exponent: Option<i64>,
    ) -> PyResult<Number> {
        let (py, inner) = (object.py(), system.inner.clone());
        let whole = if let Ok(text) = object.cast::<PyString>() {
            let text = text.to_cow()?.into_owned();
            Some(system.wrap_number(background::run(py, move || inner.number(&text))?))
        } else if let Ok(number) = object.cast::<Number>() {
            Some(number.get().convert(py, system)?)
        } else {
            Number::of_value(system, object)?
        };
        if let Some(number) = whole {
            return value::refuse_exponent(exponent).map(|()| number);
        }
        let mut digits = Vec::new();
        for digit in value::digits(object)? {
            // The iterable may be endless.
            py.check_signals()?;
            value::digit_count(digits.len() as i64 + 1)?;
            digits.push(system.digit_of(&digit?)?);
        }
        let number = system
            .inner
            .number_of_digits(&digits, exponent.unwrap_or(0));
        Ok(system.wrap_number(number.or_raise()?))
    }

    /// `None` if `object` is no number or digit, and none of Python's numbers.
    fn of_value(system: &System, object: &Bound<'_, PyAny>) -> PyResult<Option<Number>> {
        let inner = system.inner.clone();
        let number = if let Ok(number) = object.cast::<Number>() {
            system.check_owns(&number.get().system, "a number")?;
            number.get().inner.clone()
        } else if object.is_instance_of::<Digit>() {
            inner
                .number_of_digits(&[system.digit_of(object)?], 1)
                .or_raise()?
        } else if let Some(value) = value::exact(object)? {
            background::run(object.py(), move || inner.number_of_value(&value))?
        } else {
            return Ok(None);
        };
        Ok(Some(system.wrap_number(number)))
    }

    /// As [`of_value`](Self::of_value), but any other object is an error.
    pub fn operand(system: &System, object: &Bound<'_, PyAny>) -> PyResult<Number> {
        Number::of_value(system, object)?.ok_or_else(|| value::wrong_type(object, "a number"))
    }

    fn exactly(
        &self,
        other: &Bound<'_, PyAny>,
        operation: fn(
            &interpreter::Number,
            &interpreter::Number,
        ) -> Result<interpreter::Number, Error>,
    ) -> PyResult<Number> {
        let (py, other) = (other.py(), Number::operand(&self.system, other)?.inner);
        Ok(self
            .system
            .wrap_number(self.read(py, move |number| operation(number, &other))?))
    }

    fn read<T: Send + 'static>(
        &self,
        py: Python<'_>,
        read: impl FnOnce(&interpreter::Number) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let number = self.inner.clone();
        background::run(py, move || read(&number))
    }
}

#[pymethods]
impl Number {
    /// d₁, …, dₙ.
    fn digits(&self) -> Vec<Digit> {
        self.inner
            .digits()
            .map(|digit| self.system.wrap_digit(digit))
            .collect()
    }

    /// The e in base ** e × 0.d₁d₂…dₙ.
    #[getter]
    fn exponent(&self) -> i64 {
        self.inner.exponent()
    }

    /// The value to this many decimal places, as `'1.50'`, or in a complex system `'1.50-0.25i'`.
    fn to_decimal(&self, py: Python<'_>, places: i64) -> PyResult<String> {
        let places = value::place_count(places)?;
        self.read(py, move |number| Ok(number.to_decimal(places)))
    }

    /// Its digit text with the digits run together and T for −1, if each is a single character.
    fn compact(&self) -> String {
        format!("{:#}", self.inner)
    }

    /// The same value in another system. If that has no finite string for it, this raises `ValueError`.
    fn convert(&self, py: Python<'_>, system: &System) -> PyResult<Number> {
        let target = system.inner.clone();
        Ok(system.wrap_number(self.read(py, move |number| number.convert(&target))?))
    }

    /// The sum as a finite string. If it has none, this raises `ValueError`.
    fn exact_add(&self, other: &Bound<'_, PyAny>) -> PyResult<Number> {
        self.exactly(other, interpreter::Number::exact_add)
    }

    /// The difference as a finite string. If it has none, this raises `ValueError`.
    fn exact_sub(&self, other: &Bound<'_, PyAny>) -> PyResult<Number> {
        self.exactly(other, interpreter::Number::exact_sub)
    }

    /// The product as a finite string. If it has none, this raises `ValueError`.
    fn exact_mul(&self, other: &Bound<'_, PyAny>) -> PyResult<Number> {
        self.exactly(other, interpreter::Number::exact_mul)
    }

    fn __richcmp__(&self, other: &Bound<'_, PyAny>, relation: CompareOp) -> PyResult<Py<PyAny>> {
        let (py, number) = (other.py(), self.inner.clone());
        let asks_equality = matches!(relation, CompareOp::Eq | CompareOp::Ne);
        let order = if let Ok(other) = other.cast::<Number>().map(Bound::get) {
            let other = other.inner.clone();
            background::run(py, move || Ok(number.partial_cmp(&other)))?
        } else if let Some(value) = value::exact(other)? {
            background::run(py, move || number.compare_to_value(&value))?
        } else {
            return Ok(py.NotImplemented());
        };
        match order {
            Some(order) if asks_equality || self.system.inner.is_real() => {
                relation.matches(order).into_py_any(py)
            }
            None if asks_equality => matches!(relation, CompareOp::Ne).into_py_any(py),
            _ => Ok(py.NotImplemented()),
        }
    }

    /// It is equal to Python's numbers, whose hashes it cannot match.
    #[classattr]
    #[pyo3(name = "__hash__")]
    const NO_HASH: Option<()> = None;

    fn __bool__(&self, py: Python<'_>) -> PyResult<bool> {
        self.read(py, |number| {
            Ok(*number != number.system().number_of_digits(&[], 0)?)
        })
    }

    fn __complex__(&self, py: Python<'_>) -> PyResult<Complex64> {
        self.read(py, |number| Ok(number.to_complex()))
    }

    fn __float__(&self, py: Python<'_>) -> PyResult<f64> {
        value::real(self.__complex__(py)?)
    }

    fn __str__(&self) -> String {
        self.inner.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Number {} of {}>", self.inner, self.system.inner.name())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Recipe<'py, (System, String)> {
        let restore = from_python(py, "_pickling", "number")?;
        Ok((restore, (self.system.clone(), self.__str__())))
    }
}
