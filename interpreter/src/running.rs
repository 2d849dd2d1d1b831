//! One operator at work, a digit of each operand at a time.

use numsys::__private::{Loaded, Machine};
use numsys::{DividerStatus, SquareRootStatus};

use crate::text::counted;
use crate::{Digit, Error, ErrorKind, Operator, System};

/// An operator that takes a digit of each operand 0.x₁x₂…, 0.y₁y₂…, and gives its result as
/// β^[`exponent`](Self::exponent) × 0.r₁r₂….
///
/// ```
/// use numsys_interpreter::System;
///
/// let decimal = System::parse("system Decimal { base = 10; alphabet = -6..=6; }")?;
/// let mut multiplier = decimal.operator("mul")?.start();
/// let mut product = String::new();
/// for (x, y) in [("2", "4"), ("5", "0"), ("0", "0")] {
///     let digit = multiplier.push(&[decimal.digit(x)?, decimal.digit(y)?])?;
///     product += decimal.digit_text(digit.unwrap());
/// }
/// // 0.25 × 0.4 = 10 × 0.010.
/// assert_eq!((multiplier.exponent()?, &*product), (1, "010"));
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Running {
    operator: Operator,
    engine: Machine<Loaded>,
    pushes: usize,
    /// The indices of the last push, kept so that a push allocates nothing.
    indices: Vec<u8>,
}

impl Operator {
    /// The operator, having read nothing.
    #[must_use]
    pub fn start(&self) -> Running {
        self.start_scaled(0)
    }

    /// The same, for a result that will be multiplied by β^`scale`. A root's branch depends on that.
    pub(crate) fn start_scaled(&self, scale: i64) -> Running {
        let engine = self
            .system
            .loaded()
            .machine(self.id)
            .map(|engine| engine.with_scale(scale));
        Running {
            operator: self.clone(),
            engine: engine.expect("an `Operator` is one that its system has"),
            pushes: 0,
            indices: Vec::new(),
        }
    }
}

impl Running {
    /// Reads the next digit of each operand, and gives the next digit of the result. Only a
    /// quotient or a square root ever gives none, and only before its first.
    ///
    /// # Errors
    /// If the digits are too few, too many or not in the alphabet; nothing is read then. Or if the
    /// divisor or the radicand cannot be told from 0 at the [zero limit](System::with_zero_limit), or
    /// the system is real and the radicand has proved negative.
    pub fn push(&mut self, digits: &[Digit]) -> Result<Option<Digit>, Error> {
        self.operator.check_arity(digits.len())?;
        self.operator.system.check_digits(digits)?;
        self.step(digits, Machine::push)
    }

    /// The same for a digit of each input of a fused equation.
    pub(crate) fn push_inputs(&mut self, digits: &[Digit]) -> Result<Option<Digit>, Error> {
        self.step(digits, Machine::push_inputs)
    }

    fn step(
        &mut self,
        digits: &[Digit],
        push: impl FnOnce(&mut Machine<Loaded>, &[u8]) -> Option<u8>,
    ) -> Result<Option<Digit>, Error> {
        self.indices.clear();
        self.indices.extend(digits.iter().map(|digit| digit.0));
        let given = push(&mut self.engine, &self.indices);
        self.pushes += 1;
        if given.is_none() && !self.has_exponent() {
            let is_hopeless = self.engine.has_negative_radicand();
            if is_hopeless || self.pushes >= self.operator.system.zero_limit() {
                return Err(self.why_no_exponent());
            }
        }
        Ok(given.map(Digit))
    }

    /// How many pushes it has had.
    #[must_use]
    pub fn pushes(&self) -> usize {
        self.pushes
    }

    /// Whether it knows its [`exponent`](Self::exponent).
    #[must_use]
    pub fn has_exponent(&self) -> bool {
        self.engine.exponent().is_some()
    }

    /// The e of the result. It is the delay, plus in a quotient the places by which the divisor
    /// was shifted. In a square root it is minus half the places by which the radicand was.
    ///
    /// # Errors
    /// While a divisor or a radicand is not yet bounded away from 0. More pushes may settle that.
    pub fn exponent(&self) -> Result<i64, Error> {
        let exponent = self.engine.exponent();
        exponent.ok_or_else(|| self.why_no_exponent())
    }

    fn why_no_exponent(&self) -> Error {
        if !self.operator.is_root() {
            return unsettled_divisor(self.engine.status(), self.pushes);
        }
        match self.engine.root_status() {
            SquareRootStatus::NegativeRadicand => {
                Error::of_runtime(numsys::Error::NegativeRadicand)
            }
            status => unsettled(
                "radicand",
                status == SquareRootStatus::ZeroRadicand,
                self.pushes,
            ),
        }
    }
}

/// For a divider that has no exponent after this many pushes.
pub(crate) fn check_zero_limit(
    system: &System,
    status: impl FnOnce() -> DividerStatus,
    pushes: usize,
) -> Result<(), Error> {
    match pushes < system.zero_limit() {
        true => Ok(()),
        false => Err(unsettled_divisor(status(), pushes)),
    }
}

fn unsettled_divisor(status: DividerStatus, pushes: usize) -> Error {
    unsettled("divisor", status == DividerStatus::ZeroDivisor, pushes)
}

fn unsettled(operand: &str, is_zero: bool, pushes: usize) -> Error {
    let state = match is_zero {
        true => "still 0",
        false => "not yet bounded away from 0",
    };
    let message = format!(
        "the {operand} is {state} after {}",
        counted(pushes, "digit")
    );
    Error::new(ErrorKind::ZeroLimit, message)
}
