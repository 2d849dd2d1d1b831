//! An operator at work, a digit of each operand at a time.

use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::digit::Digit;
use crate::error::OrRaise;
use crate::operator::Operator;

/// An operator that takes a digit of each operand 0.x₁x₂…, 0.y₁y₂… at a time, and gives its result
/// as base ** `exponent` × 0.r₁r₂….
///
/// >>> multiplier = numsys.System.load("decimal").multiplier()
/// >>> [int(multiplier.push(x, y)) for x, y in [(2, 4), (5, 0), (0, 0)]]
/// [0, 1, 0]
#[pyclass(frozen, module = "numsys")]
pub struct Running {
    operator: Operator,
    inner: Mutex<numsys_interpreter::Running>,
}

impl Running {
    pub fn new(operator: &Operator) -> Running {
        Running {
            inner: Mutex::new(operator.inner.start()),
            operator: operator.clone(),
        }
    }

    /// No Python code runs while this is held.
    fn inner(&self) -> MutexGuard<'_, numsys_interpreter::Running> {
        self.inner.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Running {
    /// Reads the next digit of each operand, and gives the next digit of the result.
    ///
    /// A quotient or a root gives `None` until it knows its exponent.
    #[pyo3(signature = (*digits))]
    fn push(&self, digits: &Bound<'_, PyTuple>) -> PyResult<Option<Digit>> {
        let system = &self.operator.system;
        let digits = digits.iter().map(|digit| system.digit_of(&digit));
        let digits = digits.collect::<PyResult<Vec<_>>>()?;
        let given = self.inner().push(&digits);
        Ok(given.or_raise()?.map(|digit| system.wrap_digit(digit)))
    }

    /// The exponent of the result, or `None` while a divisor or a radicand may still be 0.
    #[getter]
    fn exponent(&self) -> Option<i64> {
        self.inner().exponent().ok()
    }

    /// How many pushes it has had.
    #[getter]
    fn pushes(&self) -> usize {
        self.inner().pushes()
    }

    /// The operator that it runs.
    #[getter]
    fn operator(&self) -> Operator {
        self.operator.clone()
    }

    fn __repr__(&self) -> String {
        let (name, system) = (self.operator.name(), self.operator.system.inner.name());
        format!(
            "<Running {name} in {system}, after {} pushes>",
            self.pushes()
        )
    }
}
