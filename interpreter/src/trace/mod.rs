//! The steps of one operator.
//!
//! The digits are the engine's. The residual is the exact one, of which the engine has an estimate.

mod operands;
mod parallel;
mod products;
mod residual;
mod root;
mod sequential;
mod text;
mod wiring;

use crate::approximation::Bound;
use crate::{Complex64, Digit, Error, Number, Operator, Source};
use operands::Operands;
use wiring::Wiring;

/// The digits of the result, unless the operands are long or a number is asked for.
const DEFAULT_DIGITS: usize = 12;

/// What [`Operator::trace`] runs and shows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TraceOptions {
    /// The digits of the result, from 1 to [`TraceOptions::MAX_DIGITS`]. By default 12, or more
    /// for long digit strings.
    pub digits: Option<usize>,
    /// Whether each residual is also written exactly, in the spec's names.
    pub exact: bool,
    /// Whether the parallel engine runs, whose residual is an exact head and a string of digits.
    pub parallel: bool,
}

impl TraceOptions {
    /// The most digits of a trace.
    pub const MAX_DIGITS: usize = 2000;
}

/// The steps of one operator. `Display` gives them as a table, with a legend and the result.
///
/// ```
/// use numsys_interpreter::{System, TraceOptions};
///
/// let binary = System::parse("system Binary { base = 2; alphabet = -1..=1; }")?;
/// let operands = ["[0 . 1 1]".into(), "[0 . 1]".into()];
/// let trace = binary.operator("mul")?.trace(&operands, &TraceOptions::default())?;
/// assert_eq!(trace.steps().len(), 12);
/// assert_eq!(trace.result().to_decimal(3), "0.375");
/// assert!(trace.to_string().starts_with("Binary: multiplication, δ = 3"));
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Trace {
    operator: Operator,
    run: Run,
    wiring: Wiring,
    operands: Vec<Number>,
    result: Number,
}

/// What an engine did.
#[derive(Clone, Debug)]
struct Run {
    steps: Vec<Step>,
    delay: usize,
    parallel: Option<ParallelLayout>,
    /// The engine's own exponent, which knows nothing of the operands'.
    exponent: i64,
}

/// How the parallel engine's residual is shown.
#[derive(Clone, Copy, Debug)]
struct ParallelLayout {
    /// L.
    precision: usize,
    /// The characters of the widest digit that a tail may have.
    digit_width: usize,
}

/// One push.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The digit that was read of each operand.
    pub read: Vec<Digit>,
    /// In an operator of several stages, the digit that each but the last gave.
    pub stages: Vec<Digit>,
    /// The digit of the result. The first steps of a quotient or a root have none.
    pub digit: Option<Digit>,
    /// What that digit was selected from, in the last stage.
    pub residual: Option<Residual>,
}

/// W: what the digits given before a step leave of the result, scaled to the size of a digit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Residual {
    /// That of the sequential engine.
    #[non_exhaustive]
    Sequential {
        /// W, rounded.
        value: Complex64,
        /// The point that Select sees: W, or W over a quotient's divisor, or in a root W over the sum
        /// of the radicand's root and the result so far.
        point: Complex64,
        /// W in the spec's names, if [`TraceOptions::exact`] asked for it.
        exact: Option<String>,
    },
    /// That of the parallel engine, β^−L × (`head` + 0.`tail`), for its precision L.
    #[non_exhaustive]
    Parallel {
        /// The part that Select reads, exactly and in the spec's names.
        head: String,
        /// The later digits as they print. They may be of a wider alphabet than the system's.
        tail: Vec<String>,
    },
}

impl Operator {
    /// Runs the operator on these expressions, each as for [`System::evaluate`](crate::System::evaluate).
    ///
    /// # Errors
    /// If an operand has a mistake, or a divisor or a radicand cannot be told from 0, or a radicand is
    /// negative in a real system. With the parallel engine,
    /// also if the system has none; and [`ErrorKind::Argument`](crate::ErrorKind::Argument) for a
    /// sum or a declared operator, which have no steps there.
    pub fn trace(&self, operands: &[Source], options: &TraceOptions) -> Result<Trace, Error> {
        self.check_arity(operands.len())?;
        if let Some(count) = options.digits {
            Error::check_count(count, TraceOptions::MAX_DIGITS)?;
        }
        if options.exact && self.system().checked().algebraic_base().is_none() {
            let message = "exact residuals need an algebraic base, and this one is transcendental";
            let error = Error::new(crate::ErrorKind::Unavailable, message);
            return Err(error.with_help("without them, the trace shows each residual rounded"));
        }
        let parallel = options
            .parallel
            .then(|| parallel::derive(self))
            .transpose()?;
        let mut operands = Operands::evaluate(self, operands)?;
        let longest = operands.longest_written;
        let count = |delay: usize| {
            let by_default = (longest + delay).clamp(DEFAULT_DIGITS, TraceOptions::MAX_DIGITS);
            options.digits.unwrap_or(by_default)
        };
        let run = match &parallel {
            Some(derivation) => parallel::run(self, derivation, &mut operands, count)?,
            None => sequential::run(self, &mut operands, count(self.delay()), options.exact)?,
        };
        Trace::new(self, run, &operands)
    }
}

impl Trace {
    fn new(operator: &Operator, run: Run, operands: &Operands) -> Result<Trace, Error> {
        let system = operator.system();
        let operand = |(index, &exponent): (usize, &i64)| {
            let digits: Vec<Digit> = run.steps.iter().map(|step| step.read[index]).collect();
            system.number_of_digits(&digits, exponent)
        };
        let read = operands.exponents.iter().enumerate().map(operand);
        let digits: Vec<Digit> = run.steps.iter().filter_map(|step| step.digit).collect();
        let exponent = i64::try_from(operands.wiring.scale + i128::from(run.exponent))
            .map_err(|_| Error::of_runtime(numsys::Error::ExponentOverflow))?;
        Ok(Trace {
            operator: operator.clone(),
            operands: read.collect::<Result<_, _>>()?,
            result: system.number_of_digits(&digits, exponent)?,
            wiring: operands.wiring.clone(),
            run,
        })
    }

    /// The steps, in order.
    #[must_use]
    pub fn steps(&self) -> &[Step] {
        &self.run.steps
    }

    /// δ, in the engine that ran.
    #[must_use]
    pub fn delay(&self) -> usize {
        self.run.delay
    }

    /// The operands, as far as they were read.
    #[must_use]
    pub fn operands(&self) -> &[Number] {
        &self.operands
    }

    /// The digits that were given.
    #[must_use]
    pub fn result(&self) -> &Number {
        &self.result
    }

    /// A proved bound on the distance from [`result`](Self::result) to the true result, as in `4.9e-7`.
    #[must_use]
    pub fn error_bound(&self) -> String {
        Bound::of_error(&self.result).text(0.0)
    }
}
