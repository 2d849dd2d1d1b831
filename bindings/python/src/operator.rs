//! An operator that a system has.

use numsys_interpreter::{Source, TraceOptions};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyTuple};

use crate::Recipe;
use crate::digit::Digit;
use crate::hardware::Hardware;
use crate::running::Running;
use crate::stream::Stream;
use crate::system::System;
use crate::trace::Trace;
use crate::{background, from_python, value};

/// An on-line operator of a system. Call it on streams, numbers or Python's own numbers.
///
/// >>> binary = numsys.System(2, range(-1, 2), statements="operator fma(x, y, z) = x*y + z;")
/// >>> binary.operator("fma")(3, 0.5, 1).to_decimal(2)
/// '2.50'
#[pyclass(frozen, module = "numsys")]
#[derive(Clone)]
pub struct Operator {
    pub system: System,
    pub inner: numsys_interpreter::Operator,
}

#[pymethods]
impl Operator {
    /// The system that it runs in.
    #[getter]
    fn system(&self) -> System {
        self.system.clone()
    }

    /// Its short name, such as `mul`.
    #[getter]
    pub fn name(&self) -> &str {
        self.inner.signature().short_name()
    }

    /// The names of its operands in `formula`.
    #[getter]
    fn operands(&self) -> Vec<String> {
        self.inner.signature().operands()
    }

    /// Its result as an expression, such as `X * Y`.
    #[getter]
    fn formula(&self) -> String {
        self.inner.signature().formula()
    }

    /// Digit k of the result depends on no digit of an operand past k + `delay`.
    #[getter]
    fn delay(&self) -> usize {
        self.inner.delay()
    }

    /// The operator at work, having read nothing.
    fn start(&self) -> Running {
        Running::new(self)
    }

    #[pyo3(signature = (*operands))]
    fn __call__(&self, operands: &Bound<'_, PyTuple>) -> PyResult<Stream> {
        let streams = operands
            .iter()
            .map(|operand| Stream::operand(&self.system, &operand));
        self.apply(operands.py(), &streams.collect::<PyResult<Vec<_>>>()?)
    }

    /// The steps for these operands, which are expressions, numbers or Python's own numbers.
    ///
    /// `exact` writes each residual in the spec's names, and `parallel` runs the parallel engine.
    #[pyo3(signature = (*operands, digits = None, exact = false, parallel = false))]
    fn trace(
        &self,
        operands: &Bound<'_, PyTuple>,
        digits: Option<i64>,
        exact: bool,
        parallel: bool,
    ) -> PyResult<Trace> {
        let mut options = TraceOptions::default();
        options.digits = digits.map(value::digit_count).transpose()?;
        (options.exact, options.parallel) = (exact, parallel);
        let source = |operand| Ok(Source::new("operand", value::spelling(&operand)?));
        let sources = operands.iter().map(source).collect::<PyResult<Vec<_>>>()?;
        let (operator, system) = (self.inner.clone(), self.system.clone());
        let inner = background::run(operands.py(), move || operator.trace(&sources, &options))?;
        Ok(Trace { system, inner })
    }

    /// Runs on many sets of operands at once, and gives a `Batch`.
    ///
    /// Each operand is an array whose last axis holds the digits of a fraction 0.d₁d₂…dₙ, and the arrays
    /// are broadcast. They hold the digits' values, or with `indices` their places in `System.alphabet`.
    #[pyo3(signature = (*operands, indices = false))]
    fn batch<'py>(
        slf: &Bound<'py, Self>,
        operands: &Bound<'py, PyTuple>,
        indices: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        from_python(slf.py(), "_batch", "run")?.call1((slf, operands, indices))
    }

    /// The same for bytes that are indices.
    fn _batch<'py>(
        &self,
        py: Python<'py>,
        length: usize,
        operands: Vec<Vec<u8>>,
    ) -> PyResult<(Bound<'py, PyBytes>, Vec<Option<i64>>)> {
        let alphabet: Vec<_> = self.system.inner.alphabet().collect();
        let digits = |indices: &Vec<u8>| {
            let digits = indices
                .iter()
                .map(|&index| alphabet.get(usize::from(index)).copied());
            digits.collect::<Option<Vec<_>>>()
        };
        let operands: Option<Vec<_>> = operands.iter().map(digits).collect();
        let operands =
            operands.ok_or_else(|| PyValueError::new_err("an index is not in the alphabet"))?;
        let operator = self.inner.clone();
        let batch = background::run(py, move || {
            operator.batch(length, &Vec::from_iter(operands.iter().map(Vec::as_slice)))
        })?;
        let indices: Vec<u8> = batch
            .digits
            .iter()
            .map(|digit| digit.index() as u8)
            .collect();
        Ok((PyBytes::new(py, &indices), batch.exponents))
    }

    /// A unit of hardware for operands of this many digits.
    ///
    /// The options are those of `numsys verilog`, as keywords: `datapath`, `loaded`, `testbench`,
    /// `handshake`, `convert_in`, `convert_out`, `sign` and `stop_at_sign`.
    #[pyo3(signature = (digits, **options))]
    pub fn hardware(
        &self,
        py: Python<'_>,
        digits: i64,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Hardware> {
        Hardware::new(py, self, digits, options)
    }

    /// Searches for a lower bound on the delay, and proves it. A quotient or a root has none.
    fn lower_bound(&self, py: Python<'_>) -> PyResult<Option<LowerBound>> {
        let (operator, system) = (self.inner.clone(), self.system.clone());
        let bound = background::run(py, move || Ok(operator.lower_bound()))?;
        Ok(bound.map(|inner| LowerBound { system, inner }))
    }

    fn __repr__(&self) -> String {
        let (name, system) = (self.name(), self.system.inner.name());
        format!(
            "<Operator {name} of {system}: {}, delay {}>",
            self.formula(),
            self.delay()
        )
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Recipe<'py, (&str,)> {
        Ok((
            Bound::new(py, self.system())?.getattr("operator")?,
            (self.name(),),
        ))
    }
}

/// The least delay that an operator could have, as far as is proved.
#[pyclass(frozen, module = "numsys")]
pub struct LowerBound {
    system: System,
    inner: numsys_interpreter::LowerBound,
}

#[pymethods]
impl LowerBound {
    /// The least delay that is not refuted.
    #[getter]
    fn delay(&self) -> usize {
        self.inner.delay()
    }

    /// Whether the operator has that delay.
    #[getter]
    fn is_optimal(&self) -> bool {
        self.inner.is_optimal()
    }

    /// Inputs of which any algorithm with a smaller delay gets one wrong. Each has the digits of
    /// each operand.
    #[getter]
    fn witness(&self) -> Vec<Vec<Vec<Digit>>> {
        let word = |word: &Vec<_>| {
            word.iter()
                .map(|&digit| self.system.wrap_digit(digit))
                .collect()
        };
        let inputs = self.inner.witness().iter();
        inputs
            .map(|input| input.iter().map(word).collect())
            .collect()
    }

    fn __repr__(&self) -> String {
        let verdict = if self.is_optimal() {
            "reached"
        } else {
            "not reached"
        };
        format!("<LowerBound {}, {verdict}>", self.delay())
    }
}
