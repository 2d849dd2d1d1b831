//! A unit of hardware, and its bit-exact model.

use std::sync::Arc;

use numsys_interpreter::{Datapath, PortWord, VerilogOptions};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::digit::Digit;
use crate::operator::Operator;
use crate::system::System;
use crate::{background, from_python, value};

/// A unit of hardware: its Verilog, and a model that gives the same digits.
///
/// >>> unit = numsys.System.load("radix4").operator("mul").hardware(6, datapath="binary")
/// >>> [int(digit) for digit in unit.run([2], [2]).digits]
/// [0, 0, 1, 0, 0, 0]
#[pyclass(frozen, module = "numsys")]
pub struct Hardware {
    system: System,
    inner: Arc<numsys_interpreter::Hardware>,
}

/// What the outputs of a `Hardware` unit carry during one operation.
#[pyclass(frozen, module = "numsys")]
pub struct HardwareOutput {
    system: System,
    inner: numsys_interpreter::HardwareOutput,
}

impl Hardware {
    pub fn new(
        py: Python<'_>,
        operator: &Operator,
        digits: i64,
        keywords: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Hardware> {
        let mut options = VerilogOptions::new(value::digit_count(digits)?);
        for (name, value) in keywords.into_iter().flatten() {
            set(&mut options, &name.extract::<String>()?, &value)?;
        }
        let (system, name) = (operator.system.inner.clone(), operator.name().to_owned());
        let inner = background::run(py, move || system.hardware(&name, &options))?;
        Ok(Hardware {
            system: operator.system.clone(),
            inner: Arc::new(inner),
        })
    }

    fn digits_of(&self, fraction: &Bound<'_, PyAny>) -> PyResult<Vec<numsys_interpreter::Digit>> {
        // One more than any unit takes is enough to be refused.
        let digits = value::digits(fraction)?.take(VerilogOptions::MAX_DIGITS + 1);
        digits.map(|digit| self.system.digit_of(&digit?)).collect()
    }
}

/// From their decimal text.
fn integers<'py>(py: Python<'py>, texts: &[String]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let integer = py.get_type::<pyo3::types::PyInt>();
    texts.iter().map(|text| integer.call1((text,))).collect()
}

fn port_word(py: Python<'_>, word: PortWord) -> PyResult<Bound<'_, PyAny>> {
    let fields = (
        word.parts,
        word.bits,
        word.fraction_bits,
        word.is_signed,
        word.error,
    );
    from_python(py, "_hardware", "PortWord")?.call1(fields)
}

fn set(options: &mut VerilogOptions, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    match name {
        "testbench" => options.testbench = value.extract()?,
        "loaded" => options.loaded = value.extract()?,
        "handshake" => options.handshake = value.extract()?,
        "convert_in" => options.convert_in = value.extract()?,
        "convert_out" => options.convert_out = value.extract()?,
        "sign" => options.sign = value.extract()?,
        "stop_at_sign" => options.stop_at_sign = value.extract()?,
        "datapath" => {
            options.datapath = match value.extract::<Option<String>>()?.as_deref() {
                None => None,
                Some("binary") => Some(Datapath::Binary),
                Some("digits") => Some(Datapath::Digits),
                Some(_) => return Err(PyValueError::new_err("a datapath is 'binary' or 'digits'")),
            }
        }
        _ => {
            return Err(PyTypeError::new_err(format!(
                "a unit has no option {name:?}"
            )));
        }
    }
    Ok(())
}

#[pymethods]
impl Hardware {
    /// The text of a self-contained Verilog file, as `numsys verilog` writes it.
    pub fn verilog(&self, py: Python<'_>) -> PyResult<String> {
        let unit = self.inner.clone();
        background::run(py, move || Ok(unit.verilog()))
    }

    /// The name of the top module.
    #[getter]
    fn module(&self) -> &str {
        self.inner.module()
    }

    /// The unit's delay. A polynomial is base ** `delay` times the fraction that the unit gives.
    #[getter]
    fn delay(&self) -> usize {
        self.inner.delay()
    }

    /// The clocks from digits at the inputs to their digit at the output.
    #[getter]
    fn latency(&self) -> usize {
        self.inner.latency()
    }

    /// The bits that stand for a digit at a port.
    fn code(&self, digit: &Bound<'_, PyAny>) -> PyResult<u32> {
        Ok(self.inner.code(self.system.digit_of(digit)?))
    }

    /// What the unit gives for these fractions, each an iterable of digits that zeros follow.
    #[pyo3(signature = (*operands))]
    fn run(&self, operands: &Bound<'_, PyTuple>) -> PyResult<HardwareOutput> {
        let fractions = operands.iter().map(|operand| self.digits_of(&operand));
        let (fractions, unit) = (fractions.collect::<PyResult<Vec<_>>>()?, self.inner.clone());
        let inner = background::run(operands.py(), move || {
            unit.run(&Vec::from_iter(fractions.iter().map(Vec::as_slice)))
        })?;
        let system = self.system.clone();
        Ok(HardwareOutput { system, inner })
    }

    /// The integers that the ports of a loaded operand take for a fraction. `operand` is its place.
    fn loaded_word<'py>(
        &self,
        operand: usize,
        digits: &Bound<'py, PyAny>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let word = self.inner.loaded_word(operand, &self.digits_of(digits)?);
        let word = word.ok_or_else(|| PyValueError::new_err("that operand is not loaded whole"))?;
        integers(digits.py(), &word)
    }

    /// With `convert_in`, the digits that the unit makes of a word: its real, then its imaginary part.
    #[pyo3(signature = (*parts))]
    fn convert(&self, parts: &Bound<'_, PyTuple>) -> PyResult<Vec<Digit>> {
        let texts = parts.iter().map(|part| value::spelling(&part));
        let (texts, unit) = (texts.collect::<PyResult<Vec<_>>>()?, self.inner.clone());
        let digits = background::run(parts.py(), move || {
            unit.convert(&Vec::from_iter(texts.iter().map(String::as_str)))
        })?;
        Ok(digits
            .into_iter()
            .map(|digit| self.system.wrap_digit(digit))
            .collect())
    }

    /// With `convert_in`, the format of an operand's word.
    #[getter]
    fn input_word<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.inner
            .input_word()
            .map(|word| port_word(py, word))
            .transpose()
    }

    /// With `convert_out`, the format of the result's word.
    #[getter]
    fn output_word<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.inner
            .output_word()
            .map(|word| port_word(py, word))
            .transpose()
    }

    fn __repr__(&self) -> String {
        let (module, delay, latency) = (self.module(), self.delay(), self.latency());
        format!("<Hardware {module}: delay {delay}, latency {latency}>")
    }
}

#[pymethods]
impl HardwareOutput {
    /// The digits of the result.
    #[getter]
    fn digits(&self) -> Vec<Digit> {
        let digits = self.inner.digits.iter();
        digits.map(|&digit| self.system.wrap_digit(digit)).collect()
    }

    /// The result is base ** `scale` times the fraction with those digits.
    #[getter]
    fn scale(&self) -> i64 {
        self.inner.scale
    }

    /// With `convert_out`, the integers at the ports of the result's word.
    #[getter]
    fn value<'py>(&self, py: Python<'py>) -> PyResult<Option<Vec<Bound<'py, PyAny>>>> {
        self.inner
            .value
            .as_ref()
            .map(|parts| integers(py, parts))
            .transpose()
    }

    /// With `sign`, the sign of the result as −1 or 1, if that becomes certain.
    #[getter]
    fn sign(&self) -> Option<i8> {
        self.inner.sign.map(|sign| sign as i8)
    }

    /// How many digits make the sign certain.
    #[getter]
    fn sign_digits(&self) -> Option<usize> {
        self.inner.sign_digits
    }

    /// How many digits of each operand go in before those that give the first.
    #[getter]
    fn wait(&self) -> usize {
        self.inner.wait
    }

    /// The port `exponent`, or 0 if the unit has none.
    #[getter]
    fn exponent(&self) -> usize {
        self.inner.exponent
    }

    /// The names of the outputs, such as `zero_divisor`, that are high with the last digit.
    #[getter]
    fn raised(&self) -> Vec<&'static str> {
        self.inner.raised.clone()
    }

    fn __repr__(&self) -> String {
        let digits = self
            .inner
            .digits
            .iter()
            .map(|&digit| self.system.inner.digit_text(digit));
        format!("<HardwareOutput {}>", Vec::from_iter(digits).join(" "))
    }
}
