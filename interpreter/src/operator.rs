//! Operators by name. All that differs between two of them comes from the plan's description.

use std::fmt;
use std::sync::LazyLock;

use numsys_plan::{BUILT_IN, Equation, OperandId, OperatorId, Polynomial, Sign};

use crate::text::{counted, quoted};
use crate::{Error, ErrorKind, Stream, System};

/// What an operator is called and what it computes, apart from any system.
///
/// ```
/// use numsys_interpreter::Signature;
///
/// let divide = &Signature::built_in()[1];
/// assert_eq!((divide.name(), divide.short_name()), ("divide", "div"));
/// assert_eq!((divide.arity(), &*divide.formula()), (2, "X / Y"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature(numsys_plan::Operator);

/// An operator that a [`System`] has. Clones are cheap.
///
/// ```
/// use numsys_interpreter::{ErrorKind, System};
///
/// let unsigned = System::parse("system Unsigned { base = 2; alphabet = 0..=2; }")?;
/// assert_eq!(unsigned.operator("add")?.signature().formula(), "X + Y");
/// assert_eq!(unsigned.operator("sub").unwrap_err().kind(), ErrorKind::Unavailable);
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone)]
pub struct Operator {
    pub(crate) system: System,
    pub(crate) id: OperatorId,
    signature: Signature,
    delay: usize,
}

impl Signature {
    /// The operators that every system is asked for.
    #[must_use]
    pub fn built_in() -> &'static [Signature] {
        static ALL: LazyLock<Vec<Signature>> =
            LazyLock::new(|| BUILT_IN.values.iter().cloned().map(Signature).collect());
        &ALL
    }

    /// Its name in a spec and in JSON, such as `multiply`.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.0.keyword
    }

    /// Its short name, such as `mul`.
    #[must_use]
    pub fn short_name(&self) -> &str {
        &self.0.abbreviation
    }

    /// How many operands it takes.
    #[must_use]
    pub fn arity(&self) -> usize {
        self.0.operands.len()
    }

    /// The names of the operands in the [`formula`](Self::formula), in order.
    #[must_use]
    pub fn operands(&self) -> Vec<String> {
        match &self.0.operands[..] {
            [_, _] => vec!["X".to_owned(), "Y".to_owned()],
            digits => digits.iter().map(|digit| digit.to_uppercase()).collect(),
        }
    }

    /// The result as an expression in the operands, such as `X * Y`.
    #[must_use]
    pub fn formula(&self) -> String {
        let names = self.operands();
        let polynomial = polynomial_text(self.0.equation.polynomial(), &names);
        match self.0.equation.divisor() {
            None => polynomial,
            Some(OperandId(divisor)) if self.0.equation.polynomial().terms.len() == 1 => {
                format!("{polynomial} / {}", names[divisor])
            }
            Some(OperandId(divisor)) => format!("({polynomial}) / {}", names[divisor]),
        }
    }
}

/// `polynomial` as an expression, with these names for the operands.
pub(crate) fn polynomial_text(polynomial: &Polynomial, names: &[String]) -> String {
    let mut text = String::new();
    for term in polynomial.terms.iter() {
        text += match (term.sign, text.is_empty()) {
            (Sign::Plus, true) => "",
            (Sign::Minus, true) => "-",
            (Sign::Plus, false) => " + ",
            (Sign::Minus, false) => " - ",
        };
        let factors: Vec<&str> = term.factors.iter().map(|id| &*names[id.0]).collect();
        text += &factors.join(" * ");
    }
    text
}

impl System {
    /// Every operator that the system was asked for. It may lack some.
    #[must_use]
    pub fn signatures(&self) -> Vec<Signature> {
        let operators = self.checked().operators.values.iter();
        operators.cloned().map(Signature).collect()
    }

    /// The operator with this name or short name, in either letter case.
    ///
    /// # Errors
    /// If the name is unknown, or the system lacks the operator: then with the cause.
    pub fn operator(&self, name: &str) -> Result<Operator, Error> {
        let id = self.operator_id(name)?;
        Ok(Operator {
            system: self.clone(),
            id,
            signature: Signature(self.checked().operators[id].clone()),
            delay: self.proof(id)?.delay,
        })
    }

    pub(crate) fn operator_id(&self, name: &str) -> Result<OperatorId, Error> {
        let operators = &self.checked().operators;
        operators.named(name).ok_or_else(|| {
            let known: Vec<&str> = operators.values.iter().map(|o| &*o.abbreviation).collect();
            let message = format!("{} has no operator {}", self.name(), quoted(name));
            Error::new(ErrorKind::Argument, message)
                .with_help(format!("it has {}", known.join(", ")))
        })
    }
}

impl Operator {
    /// The system that it runs in.
    #[must_use]
    pub fn system(&self) -> &System {
        &self.system
    }

    /// Its names and its formula.
    #[must_use]
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// δ: digit k of the result depends on no digit of an operand past k + δ.
    #[must_use]
    pub fn delay(&self) -> usize {
        self.delay
    }

    /// The result for these operands. Nothing is computed, and no divisor is found to be 0, until
    /// it is read.
    ///
    /// # Errors
    /// If there are too few or too many, or one is of another system.
    pub fn apply(&self, operands: &[Stream]) -> Result<Stream, Error> {
        self.check_streams(operands)?;
        let operands: Vec<_> = operands.iter().map(|stream| stream.inner.clone()).collect();
        match self.system.loaded().apply(self.id, &operands) {
            Ok(result) => Ok(self.system.stream(result)),
            Err(_) => Err(self.system.lacks(self.id)),
        }
    }

    pub(crate) fn description(&self) -> &numsys_plan::Operator {
        &self.signature.0
    }

    pub(crate) fn equation(&self) -> &Equation {
        &self.description().equation
    }

    /// What traces and figures call the digit that Select gives.
    pub(crate) fn selected_digit(&self) -> &'static str {
        match self.equation().divisor() {
            Some(_) => "q",
            None => "p",
        }
    }

    pub(crate) fn check_arity(&self, given: usize) -> Result<(), Error> {
        let arity = self.signature.arity();
        if given == arity {
            return Ok(());
        }
        let (name, operands) = (self.signature.name(), counted(arity, "operand"));
        let message = format!("`{name}` takes {operands}, and was given {given}");
        Err(Error::new(ErrorKind::Argument, message))
    }

    pub(crate) fn check_streams(&self, operands: &[Stream]) -> Result<(), Error> {
        self.check_arity(operands.len())?;
        if operands
            .iter()
            .all(|operand| operand.system.is(&self.system))
        {
            return Ok(());
        }
        let message = format!("an operand is not of this system, {}", self.system.name());
        Err(Error::new(ErrorKind::Argument, message))
    }
}

impl fmt::Debug for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Operator({}, {})",
            self.system.name(),
            self.signature.name()
        )
    }
}
