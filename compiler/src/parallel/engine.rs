//! The driver: from a system to its adder, and from that to the plan of × and ÷.

use crate::Geometry;
use numsys_algebra::Element;
use numsys_plan::parallel::{Circuit, Divide, Multiply, Plan};
use numsys_plan::{Coordinates, Notation, Text};
use numsys_spec::{Diagnostic, Expression, Settings, Source, System};

use crate::parallel::adder::{self, Arithmetic};
use crate::parallel::automata::Automata;
use crate::parallel::front::{Explorer, Pair, Solution};
use crate::parallel::head::Heads;
use crate::parallel::lattice::Span;
use crate::parallel::problem::Setting;
use crate::parallel::refusal::Refusal;

/// The parallel engine of `system`, at the pairs that its spec asks for.
///
/// `geometry` is that of the system's word engine, which has checked the system's limits.
///
/// # Errors
/// If the system has no carry-free adder or can neither multiply nor divide with it, or
/// if its spec pins what cannot be had.
pub fn derive(system: &System, geometry: &Geometry) -> Result<Engine, Vec<Diagnostic>> {
    Adder::new(system, geometry)
        .map_err(|error| vec![error])?
        .engine()
}

/// An operation of the parallel engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// X·Y.
    Multiply,
    /// N/D.
    Divide,
}

impl Operation {
    fn settings(self, system: &System) -> Settings {
        match self {
            Operation::Multiply => system.settings[numsys_plan::OperatorId::MULTIPLY],
            Operation::Divide => system.settings[numsys_plan::OperatorId::DIVIDE],
        }
    }

    fn subject(self) -> &'static str {
        match self {
            Operation::Multiply => "parallel multiplication",
            Operation::Divide => "parallel division",
        }
    }
}

/// A plan, and the exact values behind it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Engine {
    /// What the runtime and the hardware run.
    pub plan: Plan,
    /// The value of each inner digit.
    pub inner: Vec<Element>,
    /// The value of each coordinate of a head.
    pub basis: Vec<Element>,
    /// A lower bound on the modulus of a normalised divisor, if there is a divider.
    pub d_min: Option<f64>,
}

impl Engine {
    /// How the inner digits of `system` print and parse.
    pub fn notation(&self, system: &System) -> Notation {
        // A notation's field is that of the spec's names, which a digit's text leads back into.
        let mut scope = system.scope.clone();
        let mut value = |text: &Text| {
            let expression = Expression::parse(&Source::new("digit", &**text));
            let value = expression.and_then(|expression| scope.evaluate(&expression));
            let element = scope.element(&value.expect("a shown value reads back"));
            Coordinates {
                numerators: element
                    .numerators()
                    .iter()
                    .map(|n| n.to_string().into())
                    .collect(),
                denominator: element.denominator().to_string().into(),
            }
        };
        Notation {
            digits: self.plan.inner.clone(),
            values: self.plan.inner.iter().map(&mut value).collect(),
            ..system.notation()
        }
    }
}

/// A system with its proved carry-free adder, from which × and ÷ are derived on demand.
#[derive(Clone, Debug)]
pub struct Adder<'a> {
    system: &'a System,
    geometry: &'a Geometry,
    span: Span,
    arithmetic: Arithmetic,
}

impl<'a> Adder<'a> {
    /// `geometry` is that of the system's word engine, which has checked the system's limits.
    ///
    /// # Errors
    /// If there is no such adder, or none was found.
    pub fn new(system: &'a System, geometry: &'a Geometry) -> Result<Self, Diagnostic> {
        let refuse = |refusal: Refusal| refusal.diagnostic("the parallel engine", system, None);
        let (field, base) = (&system.field, &system.base.value);
        if field
            .embeddings()
            .iter()
            .any(|other| other.cmp_modulus_with_one(base).is_eq())
        {
            return Err(refuse(Refusal::UnitConjugate));
        }
        if geometry.sign.is_some() {
            return Err(refuse(Refusal::NoSubtraction));
        }
        let digits: Vec<_> = system
            .digits
            .iter()
            .map(|digit| digit.value.clone())
            .collect();
        let span = Span::of_system(field, base, &digits);
        let arithmetic = adder::derive(system, &span).map_err(refuse)?;
        Ok(Adder {
            system,
            geometry,
            span,
            arithmetic,
        })
    }

    /// The circuit of a + b.
    pub fn circuit(&self) -> &Circuit {
        &self.arithmetic.add
    }

    /// The most sums that decide one carry.
    pub fn window(&self) -> usize {
        self.arithmetic.window
    }

    /// The plan with the adder alone, which takes no search for a Select.
    pub fn plan(&self) -> Plan {
        let Arithmetic {
            inner,
            add,
            subtract,
            times,
            negated_times,
            ..
        } = self.arithmetic.clone();
        let system = self.system;
        Plan {
            digits: system.digits.len(),
            zero: system.zero,
            inner: inner
                .iter()
                .map(|digit| system.show(digit).into())
                .collect(),
            inner_values: inner
                .iter()
                .map(|digit| system.field.approximate(digit))
                .collect(),
            add,
            subtract,
            times,
            negated_times,
            multiply: Err("parallel multiplication was not derived".into()),
            divide: Err("parallel division was not derived".into()),
        }
    }

    /// Both operations, at the pairs that the spec asks for. One that is missing has its reason in
    /// the plan, and leaves the rest usable.
    ///
    /// # Errors
    /// If the spec pins what cannot be had, or both operations are missing.
    pub fn engine(&self) -> Result<Engine, Vec<Diagnostic>> {
        let (mut engine, mut errors, mut is_fatal) = (self.alone(), Vec::new(), false);
        for operation in [Operation::Multiply, Operation::Divide] {
            let Err(refusal) = self.install(operation, &mut engine) else {
                continue;
            };
            let error = self.diagnostic(operation, &refusal);
            let reason = format!("{}; {}", error.message, error.help.join("; ")).into();
            match operation {
                Operation::Multiply => engine.plan.multiply = Err(reason),
                Operation::Divide => engine.plan.divide = Err(reason),
            }
            is_fatal |= matches!(refusal, Refusal::Pinned { .. }) || !errors.is_empty();
            errors.push(error);
        }
        if is_fatal { Err(errors) } else { Ok(engine) }
    }

    /// The engine with one operation alone, at the pair that the spec asks for.
    ///
    /// # Errors
    /// Why the operation is missing.
    pub fn engine_for(&self, operation: Operation) -> Result<Engine, Diagnostic> {
        let mut engine = self.alone();
        self.install(operation, &mut engine)
            .map_err(|refusal| self.diagnostic(operation, &refusal))?;
        Ok(engine)
    }

    /// The proved pairs that no other pair beats, by ascending delay. The spec's pins play no part.
    ///
    /// # Errors
    /// Why the operation is missing.
    pub fn front(&self, operation: Operation) -> Result<Vec<Pair>, Diagnostic> {
        self.explore(operation, |explorer| explorer.front())
            .map_err(|refusal| self.diagnostic(operation, &refusal))
    }

    /// [`Adder::plan`], with the exact values behind it.
    pub fn alone(&self) -> Engine {
        Engine {
            plan: self.plan(),
            inner: self.arithmetic.inner.clone(),
            basis: self.span.basis.clone(),
            d_min: None,
        }
    }

    fn diagnostic(&self, operation: Operation, refusal: &Refusal) -> Diagnostic {
        let settings = operation.settings(self.system);
        let pin = settings
            .delay
            .or(settings.precision)
            .filter(|_| matches!(refusal, Refusal::Pinned { .. }));
        refusal.diagnostic(operation.subject(), self.system, pin.map(|pin| pin.span))
    }

    fn explore<T>(
        &self,
        operation: Operation,
        task: impl FnOnce(&mut Explorer) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let heads = Heads::new(self.system, &self.span, &self.arithmetic.inner);
        let automata = match operation {
            Operation::Multiply => None,
            Operation::Divide => match Automata::new(self.system, self.geometry) {
                None => return Err(Refusal::NoPreprocessing(heads.err().map(Box::new))),
                found => found,
            },
        };
        let setting = Setting::new(self.system, self.geometry, &self.arithmetic.inner, heads?);
        task(&mut Explorer::new(
            &setting,
            automata,
            operation.settings(self.system),
        )?)
    }

    fn install(&self, operation: Operation, engine: &mut Engine) -> Result<(), Refusal> {
        let Solution {
            pair: Pair { delay, .. },
            proved,
            preprocessing,
        } = self.explore(operation, |explorer| explorer.choice())?;
        let (head, select, estimate) = (proved.head, proved.select, proved.grid.estimate);
        let Some(rules) = preprocessing else {
            engine.plan.multiply = Ok(Multiply {
                delay,
                head,
                estimate,
                select,
            });
            return Ok(());
        };
        let (trace, norm, quotient_bits) = proved.grid.division;
        engine.d_min = Some(rules.d_min);
        engine.plan.divide = Ok(Divide {
            delay,
            head,
            estimate,
            trace,
            norm,
            quotient_bits,
            select,
            preprocessing: rules.automaton,
        });
        Ok(())
    }
}
