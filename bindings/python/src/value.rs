//! Python's own numbers, each at its exact value.

use numsys_interpreter::{Complex64, Value};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyComplex, PyFloat, PyIterator};

use crate::from_python;

/// `None` if `object` is not one of Python's numbers.
pub fn exact(object: &Bound<'_, PyAny>) -> PyResult<Option<Value>> {
    if object.is_instance_of::<PyComplex>() || object.is_instance_of::<PyFloat>() {
        return Ok(Some(object.extract::<Complex64>()?.into()));
    }
    let ratio = from_python(object.py(), "_values", "ratio_bytes")?.call1((object,))?;
    let ratio: Option<(Vec<u8>, Vec<u8>)> = ratio.extract()?;
    Ok(ratio.map(|(numerator, denominator)| Value::ratio(&numerator, &denominator)))
}

/// An expression for `object`: itself if it is text.
pub fn spelling(object: &Bound<'_, PyAny>) -> PyResult<String> {
    let spell = from_python(object.py(), "_values", "spelling")?;
    spell.call1((object,))?.extract()
}

/// An iterator over `object`, which should hold digits.
pub fn digits<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyIterator>> {
    let wanted = "text, a number, or an iterable of digits";
    // Bytes iterate as integers, and would be misread.
    if object.is_instance_of::<PyBytes>() {
        return Err(wrong_type(object, wanted));
    }
    object.try_iter().map_err(
        |error| match error.is_instance_of::<PyTypeError>(object.py()) {
            true => wrong_type(object, wanted),
            false => error,
        },
    )
}

/// For an object that is a whole value.
pub fn refuse_exponent(exponent: Option<i64>) -> PyResult<()> {
    match exponent {
        None => Ok(()),
        Some(_) => Err(PyTypeError::new_err(
            "only an iterable of digits takes an exponent",
        )),
    }
}

pub fn wrong_type(object: &Bound<'_, PyAny>, wanted: &str) -> PyErr {
    let name = object.get_type().name();
    let name = name.map_or(String::new(), |name| name.to_string());
    PyTypeError::new_err(format!("expected {wanted}, and got `{name}`"))
}

/// The real part, for `float(…)`, which must not drop an imaginary one.
pub fn real(value: Complex64) -> PyResult<f64> {
    match value.im == 0.0 {
        true => Ok(value.re),
        false => Err(PyTypeError::new_err("the value is not real; use `complex`")),
    }
}

/// The most digits that a call may ask for. Past it, memory would run out and end the process.
const MAX_DIGITS: usize = numsys_interpreter::Approximation::MAX_DIGITS;
/// The same for decimal places, each of which takes many digits of a small base.
const MAX_PLACES: usize = MAX_DIGITS / 10;

pub fn digit_count(count: i64) -> PyResult<usize> {
    at_most(count, MAX_DIGITS, "digits")
}

pub fn place_count(count: i64) -> PyResult<usize> {
    at_most(count, MAX_PLACES, "decimal places")
}

fn at_most(count: i64, most: usize, unit: &str) -> PyResult<usize> {
    let within = usize::try_from(count).ok().filter(|&count| count <= most);
    within.ok_or_else(|| {
        PyValueError::new_err(format!(
            "the number of {unit} must be from 0 to {most}, and is {count}"
        ))
    })
}
