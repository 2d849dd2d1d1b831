//! A compiled numeration system, from which every other object comes.

use std::path::PathBuf;
use std::sync::Arc;

use numsys_interpreter::{Complex64, Error, PlotOptions, ReportOptions, RustOptions, Source};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::Recipe;
use crate::digit::Digit;
use crate::error::OrRaise;
use crate::feed::Feeds;
use crate::loading::{self, Compiled};
use crate::number::Number;
use crate::operator::Operator;
use crate::running::Running;
use crate::stream::Stream;
use crate::{background, from_python, value};

/// A numeration system, with its operators derived and proved.
///
/// `base` is a number, or an expression of the spec language. `alphabet` is such an expression too,
/// or a `range`, or any collection of digits. `statements` is the rest of a system's body, such as
/// `let` names, rules and operators. A mistake raises `SpecError`.
///
/// >>> tribonacci = numsys.System(base="root(x^3 - x^2 - x - 1)", alphabet=range(-1, 2))
/// >>> tribonacci.delay("mul")
/// 3
#[pyclass(frozen, from_py_object, module = "numsys")]
#[derive(Clone)]
pub struct System {
    pub compiled: Arc<Compiled>,
    /// That of `compiled`, with this object's zero limit.
    pub inner: numsys_interpreter::System,
}

/// Gives a figure's text, and SVG for it if the text is not that.
type Drawing =
    fn(&numsys_interpreter::System, &str, &PlotOptions) -> Result<(String, Option<String>), Error>;

impl PartialEq for System {
    fn eq(&self, other: &System) -> bool {
        Arc::ptr_eq(&self.compiled, &other.compiled)
    }
}

impl System {
    fn compile(py: Python<'_>, source: Source, name: Option<String>) -> PyResult<System> {
        let compiled = loading::compile(py, source, name)?;
        let inner = compiled.system.clone();
        Ok(System { compiled, inner })
    }

    /// Refuses `what`, such as "a digit", if it is of another system.
    pub fn check_owns(&self, owner: &System, what: &str) -> PyResult<()> {
        let (own, other) = (self.inner.name(), owner.inner.name());
        match self == owner {
            true => Ok(()),
            false => Err(PyTypeError::new_err(format!(
                "{what} of {other} is not of this system, {own}; a number or a stream can `convert`"
            ))),
        }
    }

    fn run_report<T: Send + 'static>(
        &self,
        py: Python<'_>,
        options: ReportOptions,
        write: fn(&numsys_interpreter::Report) -> T,
    ) -> PyResult<T> {
        let system = self.inner.clone();
        background::run(py, move || Ok(write(&system.report(&options)?)))
    }
}

#[pymethods]
impl System {
    #[new]
    #[pyo3(signature = (base, alphabet, *, name = "System", statements = ""))]
    fn new(
        base: &Bound<'_, PyAny>,
        alphabet: &Bound<'_, PyAny>,
        name: &str,
        statements: &str,
    ) -> PyResult<System> {
        let write = from_python(base.py(), "_values", "spec")?;
        let text: String = write.call1((name, base, alphabet, statements))?.extract()?;
        System::parse(base.py(), &text, None)
    }

    /// The system of a `.nsys` file, or the catalogue's system of this name.
    ///
    /// If the file has several, `system` names one.
    #[staticmethod]
    #[pyo3(signature = (spec, system = None))]
    fn load(py: Python<'_>, spec: PathBuf, system: Option<String>) -> PyResult<System> {
        System::compile(py, loading::source(&spec)?, system)
    }

    /// The system of a spec's text. If it has several, `system` names one.
    #[staticmethod]
    #[pyo3(signature = (text, system = None))]
    fn parse(py: Python<'_>, text: &str, system: Option<String>) -> PyResult<System> {
        System::compile(py, Source::new("spec", text), system)
    }

    /// The name, as the spec writes it.
    #[getter]
    fn name(&self) -> &str {
        self.inner.name()
    }

    /// The text of the spec, which may have other systems too.
    #[getter]
    fn source(&self) -> &str {
        self.inner.source().text()
    }

    /// The base, rounded.
    #[getter]
    fn base(&self) -> Complex64 {
        self.inner.base()
    }

    /// The digits, in the order of the spec.
    #[getter]
    fn alphabet(&self) -> Vec<Digit> {
        let digits = self.inner.alphabet();
        digits.map(|digit| self.wrap_digit(digit)).collect()
    }

    /// Whether the base and all digits are real.
    #[getter]
    fn is_real(&self) -> bool {
        self.inner.is_real()
    }

    /// Whether the alphabet has no redundancy, as in plain decimal. The system then has numbers,
    /// expressions and conversions, and no on-line operator.
    #[getter]
    fn is_conventional(&self) -> bool {
        self.inner.is_conventional()
    }

    /// The short names of the operators that it has, the declared ones included.
    #[getter]
    fn operators(&self) -> Vec<String> {
        let signatures = self.inner.signatures();
        let names = signatures.iter().map(|one| one.short_name().to_owned());
        names
            .filter(|name| self.inner.operator(name).is_ok())
            .collect()
    }

    /// After this many digits, a divisor that still seems to be 0 raises `ZeroLimitError`.
    #[getter]
    fn zero_limit(&self) -> usize {
        self.inner.zero_limit()
    }

    /// The same system, with another `zero_limit` for the streams that it makes.
    fn with_zero_limit(&self, digits: i64) -> PyResult<System> {
        let inner = self
            .inner
            .clone()
            .with_zero_limit(value::digit_count(digits)?);
        let compiled = self.compiled.clone();
        Ok(System { compiled, inner })
    }

    /// The digit that has this value, or that this text spells.
    fn digit(&self, value: &Bound<'_, PyAny>) -> PyResult<Digit> {
        Ok(self.wrap_digit(self.digit_of(value)?))
    }

    /// A finite digit string: from digit text, from a value, or from digits.
    ///
    /// Digits stand for base ** `exponent` × 0.d₁d₂…dₙ, where `exponent` is 0 by default. A value
    /// that has no finite string raises `ValueError`.
    #[pyo3(signature = (value, exponent = None))]
    fn number(&self, value: &Bound<'_, PyAny>, exponent: Option<i64>) -> PyResult<Number> {
        Number::new(self, value, exponent)
    }

    /// An endless digit string: from an expression as `numsys eval` takes it, from a value, or from
    /// any iterable of digits.
    ///
    /// Digits stand for base ** `exponent` × 0.d₁d₂…, where `exponent` is 0 by default. They are read
    /// only when they are needed. If they end, zeros follow.
    #[pyo3(signature = (value, exponent = None))]
    fn stream(&self, value: &Bound<'_, PyAny>, exponent: Option<i64>) -> PyResult<Stream> {
        Stream::new(self, value, exponent)
    }

    /// The value of an expression in the digits of the system `to`, as `numsys eval --to` gives it.
    ///
    /// Unlike `Stream.convert`, it knows an exact value, and so can give 1 where digits alone leave
    /// the choice between 1 and 0.999… open.
    #[pyo3(signature = (expression, to = None))]
    pub fn evaluate(
        &self,
        py: Python<'_>,
        expression: &str,
        to: Option<&System>,
    ) -> PyResult<Stream> {
        let (source, target) = (Source::new("expression", expression), to.unwrap_or(self));
        let (own, other) = (self.inner.clone(), to.map(|to| to.inner.clone()));
        Stream::made(py, target, Feeds::default(), move |_| match &other {
            Some(other) => own.evaluate_in(source.clone(), other),
            None => own.evaluate(source.clone()),
        })
    }

    /// Digit text for a value or an expression, with its period as `(…)*`, in the digits of `to`.
    ///
    /// If it has no period, this raises `ValueError`.
    #[pyo3(signature = (value, to = None, *, compact = false))]
    fn periodic(
        &self,
        value: &Bound<'_, PyAny>,
        to: Option<&System>,
        compact: bool,
    ) -> PyResult<String> {
        let source = Source::new("expression", value::spelling(value)?);
        let (own, other) = (self.inner.clone(), to.unwrap_or(self).inner.clone());
        let periodic = background::run(value.py(), move || own.periodic_in(source, &other))?;
        Ok(if compact {
            format!("{periodic:#}")
        } else {
            periodic.to_string()
        })
    }

    /// The operator of this name, such as `"mul"`, `"divide"` or one that the spec declares.
    ///
    /// If the system lacks it, `UnavailableError` says why.
    pub fn operator(&self, name: &str) -> PyResult<Operator> {
        let (inner, system) = (self.inner.operator(name).or_raise()?, self.clone());
        Ok(Operator { system, inner })
    }

    /// The delay of the operator of this name.
    fn delay(&self, operator: &str) -> PyResult<usize> {
        Ok(self.operator(operator)?.inner.delay())
    }

    /// A multiplier that has read nothing.
    fn multiplier(&self) -> PyResult<Running> {
        Ok(Running::new(&self.operator("mul")?))
    }

    /// A divider that has read nothing.
    fn divider(&self) -> PyResult<Running> {
        Ok(Running::new(&self.operator("div")?))
    }

    /// An adder that has read nothing.
    fn adder(&self) -> PyResult<Running> {
        Ok(Running::new(&self.operator("add")?))
    }

    /// A subtractor that has read nothing.
    fn subtractor(&self) -> PyResult<Running> {
        Ok(Running::new(&self.operator("sub")?))
    }

    /// The JSON of `numsys check`, as a dict.
    ///
    /// `parallel` adds the carry-free adder and the parallel engine, and `tables` all that an outside
    /// checker needs.
    #[pyo3(signature = (*, parallel = false, tables = false))]
    fn report<'py>(
        &self,
        py: Python<'py>,
        parallel: bool,
        tables: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let mut options = ReportOptions::default();
        (options.parallel, options.tables) = (parallel, tables);
        let json = self.run_report(py, options, numsys_interpreter::Report::json)?;
        py.import("json")?.call_method1("loads", (json,))
    }

    /// The text of `numsys check`. Without `all_rules`, more than ten rules are summarised.
    #[pyo3(signature = (*, parallel = false, all_rules = false))]
    fn describe(&self, py: Python<'_>, parallel: bool, all_rules: bool) -> PyResult<String> {
        let mut options = ReportOptions::default();
        (options.parallel, options.all_rules) = (parallel, all_rules);
        options.all_rules_name = Some("all_rules=True".into());
        self.run_report(py, options, numsys_interpreter::Report::text)
    }

    /// A figure of `numsys plot`: `"select"`, `"covering"`, `"fractions"` or `"automaton"`.
    ///
    /// `operator` is that of Select. The automaton has the states of up to `depth` digits, and if
    /// `reduced` one box for all that are symmetric.
    #[pyo3(signature = (figure = "select", operator = "mul", *, title = true, depth = None, reduced = true))]
    fn plot<'py>(
        &self,
        py: Python<'py>,
        figure: &str,
        operator: &str,
        title: bool,
        depth: Option<usize>,
        reduced: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let mut options = PlotOptions::default();
        (options.untitled, options.depth, options.reduced) = (!title, depth, reduced);
        let (system, operator) = (self.inner.clone(), operator.to_owned());
        let draw: Drawing = match &*figure.to_lowercase() {
            "select" => {
                |system, name, options| Ok((system.operator(name)?.plot_select(options), None))
            }
            "covering" => |system, _, options| Ok((system.plot_covering(options)?, None)),
            "fractions" | "t" => |system, _, options| Ok((system.plot_fractions(options), None)),
            "automaton" => |system, _, options| {
                let figure = system.plot_automaton(options)?;
                Ok((figure.dot, figure.svg))
            },
            _ => {
                return Err(PyValueError::new_err(format!(
                    "there is no figure {figure:?}; there are select, covering, fractions and automaton"
                )));
            }
        };
        let texts = background::run(py, move || draw(&system, &operator, &options))?;
        from_python(py, "_figure", "Figure")?.call1(texts)
    }

    /// The Verilog of the operator of this name. The options are those of `Operator.hardware`.
    #[pyo3(signature = (operator, digits, **options))]
    fn verilog(
        &self,
        py: Python<'_>,
        operator: &str,
        digits: i64,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<String> {
        self.operator(operator)?
            .hardware(py, digits, options)?
            .verilog(py)
    }

    /// The Rust that the macro `numsys!` generates for it, as `numsys expand` prints it.
    #[pyo3(signature = (*, parallel = false))]
    fn rust(&self, py: Python<'_>, parallel: bool) -> PyResult<String> {
        let (compiled, mut options) = (self.compiled.clone(), RustOptions::default());
        options.parallel = parallel;
        background::run(py, move || compiled.spec.rust(&options))
    }

    /// Two systems are equal if their specs have the same text.
    fn __eq__(&self, other: &System) -> bool {
        self == other
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        (self.name(), self.source()).into_pyobject(py)?.hash()
    }

    fn __repr__(&self) -> String {
        let declared = self.compiled.spec.declarations().swap_remove(0);
        let (name, base) = (declared.name, declared.base);
        let alphabet = Vec::from_iter(declared.alphabet.split_whitespace()).join(" ");
        format!("<System {name}: base {base}, alphabet {alphabet}>")
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Recipe<'py, (&str, &str, usize)> {
        let restore = from_python(py, "_pickling", "system")?;
        Ok((restore, (self.source(), self.name(), self.zero_limit())))
    }
}
