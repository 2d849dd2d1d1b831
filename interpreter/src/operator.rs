//! Operators by name. All that differs between two of them comes from the plan's description.

pub(crate) mod formula;

use std::fmt;
use std::sync::{Arc, LazyLock};

use numsys_plan::{BUILT_IN, Equation, OperandId, OperatorId, Role, Stage, Wire};
use numsys_spec::Declaration;

use crate::text::{counted, quoted};
use crate::{Error, ErrorKind, Stream, System};
use formula::Formula;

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
pub struct Signature {
    description: Arc<numsys_plan::Operator>,
    /// The body of a declared operator, as it is written.
    body: Option<String>,
    docs: Vec<String>,
}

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
    /// The most operands that an operator may have.
    pub const MAX_ARITY: usize = numsys_spec::limits::MAX_OPERANDS;

    fn new(description: &numsys_plan::Operator, declaration: Option<&Declaration>) -> Signature {
        Signature {
            description: Arc::new(description.clone()),
            body: declaration.map(|declaration| declaration.text.clone()),
            docs: declaration.map_or(Vec::new(), |declaration| declaration.docs.clone()),
        }
    }

    /// The operators that every system is asked for.
    #[must_use]
    pub fn built_in() -> &'static [Signature] {
        static ALL: LazyLock<Vec<Signature>> = LazyLock::new(|| {
            let all = BUILT_IN;
            all.values
                .iter()
                .map(|operator| Signature::new(operator, None))
                .collect()
        });
        &ALL
    }

    /// Its name in a spec and in JSON, such as `multiply`.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.description.keyword
    }

    /// Its short name, such as `mul`.
    #[must_use]
    pub fn short_name(&self) -> &str {
        &self.description.abbreviation
    }

    /// How many operands it takes.
    #[must_use]
    pub fn arity(&self) -> usize {
        self.description.operands.len()
    }

    /// Whether a spec declares it.
    #[must_use]
    pub fn is_declared(&self) -> bool {
        self.description.role != Role::BuiltIn
    }

    /// The `///` lines before its declaration, without their markers.
    #[must_use]
    pub fn docs(&self) -> &[String] {
        &self.docs
    }

    /// The names of the operands in the [`formula`](Self::formula), in order.
    #[must_use]
    pub fn operands(&self) -> Vec<String> {
        match &self.description.operands[..] {
            names if self.is_declared() => names.iter().map(ToString::to_string).collect(),
            [_, _] => vec!["X".to_owned(), "Y".to_owned()],
            digits => digits.iter().map(|digit| digit.to_uppercase()).collect(),
        }
    }

    /// The result as an expression in the operands, such as `X * Y`. That of a declared operator is
    /// its body, as it is written.
    #[must_use]
    pub fn formula(&self) -> String {
        self.body.clone().unwrap_or_else(|| {
            let (names, coefficients) = (&self.operands(), &[]);
            Formula {
                names,
                coefficients,
            }
            .of(&self.description.equation)
        })
    }
}

impl System {
    /// The built-in operators, and then those that the spec declares. The system may lack some.
    #[must_use]
    pub fn signatures(&self) -> Vec<Signature> {
        let operators = self.checked().operators.visible();
        operators.map(|(id, _)| self.signature(id)).collect()
    }

    /// The stages of a graph, or a fused operator as its own only stage.
    pub(crate) fn stages(&self, id: OperatorId) -> Vec<Stage> {
        let operator = &self.checked().operators[id];
        let own = (0..operator.operands.len()).map(|place| Wire::Operand(OperandId(place)));
        let whole = || Stage {
            operator: id,
            operands: own.collect(),
        };
        (operator.equation.graph()).map_or_else(|| vec![whole()], |graph| graph.stages.to_vec())
    }

    fn signature(&self, id: OperatorId) -> Signature {
        Signature::new(
            &self.checked().operators[id],
            self.checked().declaration(id),
        )
    }

    /// The operator with this name or short name, in either letter case.
    ///
    /// # Errors
    /// If the name is unknown, or the system lacks the operator: then with the cause.
    pub fn operator(&self, name: &str) -> Result<Operator, Error> {
        self.operator_with_id(self.operator_id(name)?)
    }

    pub(crate) fn operator_with_id(&self, id: OperatorId) -> Result<Operator, Error> {
        Ok(Operator {
            system: self.clone(),
            id,
            signature: self.signature(id),
            delay: self.proof(id)?.delay,
        })
    }

    pub(crate) fn operator_id(&self, name: &str) -> Result<OperatorId, Error> {
        let operators = &self.checked().operators;
        operators.named(name).ok_or_else(|| {
            let known: Vec<&str> = operators.visible().map(|(_, o)| &*o.abbreviation).collect();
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
        &self.signature.description
    }

    pub(crate) fn equation(&self) -> &Equation {
        &self.description().equation
    }

    /// The fused operator whose Select gives the result: itself, or the last stage of its graph.
    pub(crate) fn last_stage(&self) -> OperatorId {
        (self.equation().graph()).map_or(self.id, |graph| graph.last().operator)
    }

    /// The equation of [`Operator::last_stage`].
    pub(crate) fn last_equation(&self) -> &Equation {
        &self.system.checked().operators[self.last_stage()].equation
    }

    /// Whether its last stage is a square root.
    pub(crate) fn is_root(&self) -> bool {
        *self.last_equation() == Equation::Root
    }

    /// Whether Select reads the residual over a divisor, or over about twice a root.
    pub(crate) fn selects_from_ratio(&self) -> bool {
        self.is_root() || self.last_equation().divisor().is_some()
    }

    /// What traces and figures call the digit that Select gives. No operand is named `result`.
    pub(crate) fn selected_digit(&self) -> &'static str {
        let usual = match self.last_equation().divisor() {
            Some(_) => "q",
            None if self.is_root() => "r",
            None => "p",
        };
        match self.description().operands.iter().any(|name| name == usual) {
            true => "result",
            false => usual,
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
