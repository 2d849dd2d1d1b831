//! The steps of one operator.

use numsys_interpreter::{Complex64, Residual};
use pyo3::prelude::*;

use crate::digit::Digit;
use crate::number::Number;
use crate::system::System;

/// The steps of one operator. It prints as the table of the command `numsys trace`.
#[pyclass(frozen, module = "numsys")]
pub struct Trace {
    pub system: System,
    pub inner: numsys_interpreter::Trace,
}

/// One push of a `Trace`.
#[pyclass(frozen, module = "numsys")]
pub struct Step {
    system: System,
    inner: numsys_interpreter::Step,
}

#[pymethods]
impl Trace {
    /// The steps, in order.
    #[getter]
    fn steps(&self) -> Vec<Step> {
        let step = |inner: &numsys_interpreter::Step| Step {
            system: self.system.clone(),
            inner: inner.clone(),
        };
        self.inner.steps().iter().map(step).collect()
    }

    /// The delay, in the engine that ran.
    #[getter]
    fn delay(&self) -> usize {
        self.inner.delay()
    }

    /// The operands, as far as they were read.
    #[getter]
    fn operands(&self) -> Vec<Number> {
        let operands = self.inner.operands().iter().cloned();
        operands.map(|x| self.system.wrap_number(x)).collect()
    }

    /// The digits that were given.
    #[getter]
    fn result(&self) -> Number {
        self.system.wrap_number(self.inner.result().clone())
    }

    /// A proved bound on the error of `result`. It is text, since a float might not hold it.
    #[getter]
    fn error_bound(&self) -> String {
        self.inner.error_bound()
    }

    fn __repr__(&self) -> String {
        self.inner.to_string()
    }
}

#[pymethods]
impl Step {
    /// The digit that was read of each operand.
    #[getter]
    fn read(&self) -> Vec<Digit> {
        let digits = self.inner.read.iter();
        digits.map(|&digit| self.system.wrap_digit(digit)).collect()
    }

    /// The digit of the result. The first steps of a quotient or a root have none.
    #[getter]
    fn digit(&self) -> Option<Digit> {
        self.inner.digit.map(|digit| self.system.wrap_digit(digit))
    }

    /// The residual W from which the sequential engine chose the digit, rounded.
    #[getter]
    fn residual(&self) -> Option<Complex64> {
        match self.inner.residual {
            Some(Residual::Sequential { value, .. }) => Some(value),
            _ => None,
        }
    }

    /// W in the spec's names if the trace is `exact`, or in the parallel engine the head of W.
    #[getter]
    fn exact(&self) -> Option<&str> {
        match self.inner.residual.as_ref()? {
            Residual::Sequential { exact, .. } => exact.as_deref(),
            Residual::Parallel { head, .. } => Some(head),
            _ => None,
        }
    }

    /// In the parallel engine, the digits of W that follow its head.
    #[getter]
    fn tail(&self) -> Option<Vec<String>> {
        match self.inner.residual.as_ref()? {
            Residual::Parallel { tail, .. } => Some(tail.clone()),
            _ => None,
        }
    }

    fn __repr__(&self) -> String {
        let text = |digit| self.system.inner.digit_text(digit);
        let read: Vec<&str> = self.inner.read.iter().copied().map(text).collect();
        let given = self.inner.digit.map_or("nothing", text);
        format!("<Step that reads {} and gives {given}>", read.join(", "))
    }
}
