//! What the compiler found for a system: the plan, and the proofs behind it.

use std::collections::BTreeMap;
use std::fmt;

use numsys_plan::{OperatorId, PerOperator, Plan};
use numsys_spec::{Diagnostic, Span};

use crate::geometry::Geometry;
use crate::increment::Increment;
use crate::preprocessing::Preprocessing;
use crate::select::Selector;

/// A compiled system.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// What the engines run.
    pub plan: Plan,
    /// β, the digits and T.
    pub geometry: Geometry,
    /// The least and greatest digit, if the digits are consecutive integers.
    pub range: Option<[i64; 2]>,
    /// How divisors are bounded away from 0, if there is a divider.
    pub normalisation: Option<Normalisation>,
    /// The same for each quotient that the spec declares, or that is a stage.
    pub(crate) declared_normalisations: BTreeMap<OperatorId, Normalisation>,
    pub(crate) proofs: PerOperator<Result<Proof, Refusal>>,
}

impl Derivation {
    /// How the divisor of any quotient is bounded away from 0.
    pub fn normalisation_of(&self, id: OperatorId) -> Option<&Normalisation> {
        match id {
            OperatorId::DIVIDE => self.normalisation.as_ref(),
            _ => self.declared_normalisations.get(&id),
        }
    }

    /// How one operation selects its digits, or why it is missing.
    pub fn operation(&self, id: OperatorId) -> Result<&Proof, &Refusal> {
        self.proofs[id].as_ref()
    }

    /// For a system with no redundancy, the error that says that it has no on-line arithmetic.
    pub fn lack_of_redundancy(&self) -> Option<Diagnostic> {
        let refusal = self.operation(OperatorId::MULTIPLY).err();
        let is_conventional = self.plan.conversion.recurrence.is_none();
        refusal.filter(|_| is_conventional).map(Refusal::of_both)
    }
}

/// A selector, and the increment that it is proved for.
#[derive(Clone, Debug, PartialEq)]
pub struct Proof {
    /// δ.
    pub delay: usize,
    /// H.
    pub increment: Increment,
    /// Select.
    pub selector: Selector,
}

/// How divisors are bounded away from 0.
#[derive(Clone, Debug, PartialEq)]
pub enum Normalisation {
    /// By an automaton that the compiler derived.
    Derived(Preprocessing),
    /// By the automaton of the spec's rules.
    Written(Preprocessing),
    /// By reading the divisor as an integer until its modulus reaches about `radius`.
    Value {
        /// ρ.
        radius: f64,
        /// A lower bound on the modulus of a divisor so normalised.
        d_min: f64,
        /// The derived automaton, if there is one but it needs a longer delay.
        spare_rules: Option<Preprocessing>,
    },
}

impl Normalisation {
    /// The automaton, if there is one, even where the divider does not use it.
    pub fn preprocessing(&self) -> Option<&Preprocessing> {
        match self {
            Normalisation::Derived(rules) | Normalisation::Written(rules) => Some(rules),
            Normalisation::Value { .. } => self.spare_rules(),
        }
    }

    /// The automaton, if there is one that the divider does not use.
    pub fn spare_rules(&self) -> Option<&Preprocessing> {
        match self {
            Normalisation::Derived(_) | Normalisation::Written(_) => None,
            Normalisation::Value { spare_rules, .. } => spare_rules.as_ref(),
        }
    }

    /// A lower bound on the modulus of a normalised divisor.
    pub fn d_min(&self) -> f64 {
        match self {
            Normalisation::Derived(rules) | Normalisation::Written(rules) => rules.d_min,
            Normalisation::Value { d_min, .. } => *d_min,
        }
    }
}

/// Why an operation is missing.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    /// How final it is.
    pub verdict: Verdict,
    /// The cause, as a clause.
    pub cause: String,
    /// The part of the spec to change.
    pub span: Span,
    /// Remedies.
    pub help: Vec<String>,
}

/// How final a [`Refusal`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// No such operation exists.
    Impossible,
    /// It may exist, but the search ended without it.
    NotFound,
    /// It may exist, but the engines cannot hold it.
    BeyondLimits,
    /// The spec asks for something wrong, so the whole system is refused.
    Mistake,
}

impl Refusal {
    pub(crate) fn new(verdict: Verdict, cause: impl Into<String>, span: Span) -> Refusal {
        Refusal {
            verdict,
            cause: cause.into(),
            span,
            help: Vec::new(),
        }
    }

    pub(crate) fn impossible(cause: impl Into<String>, span: Span) -> Refusal {
        Refusal::new(Verdict::Impossible, cause, span)
    }

    pub(crate) fn beyond_limits(cause: impl Into<String>, span: Span) -> Refusal {
        Refusal::new(Verdict::BeyondLimits, cause, span)
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Refusal {
        self.help.push(help.into());
        self
    }

    /// One sentence about `subject`, such as "division".
    pub fn sentence(&self, subject: &str) -> String {
        match self.verdict {
            Verdict::Mistake => self.cause.clone(),
            verdict => format!("{subject} is {verdict}: {}", self.cause),
        }
    }

    pub(crate) fn diagnostic(&self, subject: &str) -> Diagnostic {
        self.with_message(self.sentence(subject))
    }

    /// For a cause that multiplication and division share.
    pub(crate) fn of_both(&self) -> Diagnostic {
        let Refusal { verdict, cause, .. } = self;
        self.with_message(format!(
            "multiplication and division are {verdict}: {cause}"
        ))
    }

    fn with_message(&self, message: String) -> Diagnostic {
        let error = Diagnostic::error(message, self.span);
        self.help
            .iter()
            .fold(error, |error, help| error.with_help(help))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Impossible => "impossible",
            Verdict::NotFound => "not found within the budget",
            Verdict::BeyondLimits => "beyond the limits",
            Verdict::Mistake => "wrongly specified",
        })
    }
}
