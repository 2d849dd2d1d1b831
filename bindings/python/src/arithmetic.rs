//! Python's operators, which numbers and streams share. Each gives a stream.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::stream::Stream;
use crate::system::System;

/// What numbers and streams have in common: the operators `+ - * / **`, `-` and `abs`.
///
/// They take each other and `int`, `float`, `complex`, `Fraction` and `Decimal`, each at its exact
/// value. The result is a `Stream`, and nothing is computed until it is read.
#[pyclass(frozen, subclass, module = "numsys")]
pub struct Value {
    pub system: System,
}

type Object<'py> = Bound<'py, PyAny>;

/// `NotImplemented` if an operand is of no type that has a value.
fn combine<'py>(
    system: &System,
    name: &str,
    [left, right]: [&Object<'py>; 2],
) -> PyResult<Object<'py>> {
    let py = left.py();
    match (
        Stream::of_value(system, left)?,
        Stream::of_value(system, right)?,
    ) {
        (Some(left), Some(right)) => system
            .operator(name)?
            .apply(py, &[left, right])?
            .into_bound_py_any(py),
        _ => Ok(py.NotImplemented().into_bound(py)),
    }
}

fn as_stream(value: &Bound<'_, Value>) -> PyResult<Stream> {
    Stream::operand(&value.get().system, value)
}

#[pymethods]
impl Value {
    /// Keeps NumPy's scalars from taking it for an array.
    #[classattr]
    #[pyo3(name = "__array_ufunc__")]
    const NO_ARRAY: Option<()> = None;

    /// The system of its digits.
    #[getter]
    fn system(&self) -> System {
        self.system.clone()
    }

    /// The square root, as a stream.
    fn sqrt(slf: &Bound<'_, Self>) -> PyResult<Stream> {
        let root = slf.get().system.operator("sqrt")?;
        root.apply(slf.py(), &[as_stream(slf)?])
    }

    fn __add__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        combine(&slf.get().system, "add", [slf, other])
    }

    fn __radd__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        combine(&slf.get().system, "add", [other, slf])
    }

    fn __sub__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        combine(&slf.get().system, "sub", [slf, other])
    }

    fn __rsub__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        combine(&slf.get().system, "sub", [other, slf])
    }

    fn __mul__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        combine(&slf.get().system, "mul", [slf, other])
    }

    fn __rmul__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        combine(&slf.get().system, "mul", [other, slf])
    }

    fn __truediv__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        combine(&slf.get().system, "div", [slf, other])
    }

    fn __rtruediv__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        combine(&slf.get().system, "div", [other, slf])
    }

    fn __pow__<'py>(
        slf: &Bound<'py, Self>,
        exponent: i64,
        modulus: Option<&Object<'py>>,
    ) -> PyResult<Object<'py>> {
        let py = slf.py();
        if modulus.is_some() {
            return Ok(py.NotImplemented().into_bound(py));
        }
        let power = as_stream(slf)?.derived(py, move |x| x.pow(exponent.unsigned_abs()))?;
        let power = power.into_bound_py_any(py)?;
        match exponent < 0 {
            true => 1.into_bound_py_any(py)?.div(power),
            false => Ok(power),
        }
    }

    fn __neg__(slf: &Bound<'_, Self>) -> PyResult<Stream> {
        as_stream(slf)?.derived(slf.py(), |x| x.negated())
    }

    fn __pos__(slf: &Bound<'_, Self>) -> PyResult<Stream> {
        as_stream(slf)
    }

    fn __abs__(slf: &Bound<'_, Self>) -> PyResult<Stream> {
        as_stream(slf)?.derived(slf.py(), |x| x.abs())
    }
}

/// Lets a method return a subclass of [`Value`], which has a field `system`.
macro_rules! is_value {
    ($class:ident) => {
        impl<'py> IntoPyObject<'py> for $class {
            type Target = $class;
            type Output = Bound<'py, $class>;
            type Error = PyErr;

            fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
                let system = self.system.clone();
                let value = PyClassInitializer::from($crate::arithmetic::Value { system });
                Bound::new(py, value.add_subclass(self))
            }
        }
    };
}
pub(crate) use is_value;
