//! From a system to its carry-free adder, and from that to the plan of × and ÷.
//!
//! Every operation needs the adder, so it is found once. The search for a Select costs far more,
//! and runs only for the operations that are asked for.

use numsys_plan::parallel::{Divide, Multiply, ParallelPlan};
use numsys_plan::{Equation, OperatorId};
use numsys_spec::{Diagnostic, System};

use super::adder::{self, Circuits};
use super::basis::IntegerBasis;
use super::context::Context;
use super::delay_precision::DelayPrecision;
use super::derivation::ParallelDerivation;
use super::front::{PairSearch, Solution};
use super::head::HeadBounds;
use super::limits::ENOUGH_TRANSITIONS;
use super::refusal::ParallelRefusal;
use crate::geometry::Geometry;
use crate::preprocessing::{self, Automata, Windows};

/// A system with its proved carry-free adder, from which the operations are derived on demand.
#[derive(Clone, Debug)]
pub struct ParallelCompiler<'a> {
    system: &'a System,
    geometry: &'a Geometry,
    basis: IntegerBasis,
    circuits: Circuits,
}

impl<'a> ParallelCompiler<'a> {
    /// The sequential engine must have been derived, since that checks the system's limits.
    pub(crate) fn new(system: &'a System, geometry: &'a Geometry) -> Result<Self, Diagnostic> {
        let refuse =
            |refusal: ParallelRefusal| refusal.diagnostic("the parallel engine", system, None);
        let Some(base) = system.algebraic_base() else {
            return Err(refuse(ParallelRefusal::TranscendentalBase));
        };
        let mut embeddings = system.field.embeddings().into_iter();
        if embeddings.any(|other| other.cmp_modulus_with_one(base).is_eq()) {
            return Err(refuse(ParallelRefusal::UnitConjugate));
        }
        if geometry.sign.is_some() {
            return Err(refuse(ParallelRefusal::NoSubtraction));
        }
        let basis = IntegerBasis::of_system(system, base);
        let Some(circuits) = adder::derive(system, &basis) else {
            return Err(refuse(ParallelRefusal::AdderBudget));
        };
        Ok(ParallelCompiler {
            system,
            geometry,
            basis,
            circuits,
        })
    }

    /// The adder alone, which serves sums and differences.
    pub fn adder(&self) -> ParallelDerivation {
        let (system, circuits) = (self.system, self.circuits.clone());
        let inner = || circuits.inner.iter();
        let not_derived = |operator| format!("{} was not derived", self.subject(operator)).into();
        ParallelDerivation {
            plan: ParallelPlan {
                digits: system.digits.len(),
                zero: system.zero,
                inner: inner().map(|digit| system.show(digit).into()).collect(),
                inner_values: inner()
                    .map(|digit| system.field.approximate(digit))
                    .collect(),
                add: circuits.add,
                subtract: circuits.subtract,
                times: circuits.times,
                negated_times: circuits.negated_times,
                multiply: Err(not_derived(OperatorId::MULTIPLY)),
                divide: Err(not_derived(OperatorId::DIVIDE)),
            },
            inner: circuits.inner,
            basis: self.basis.members.clone(),
            d_min: None,
            carry_window: circuits.carry_window,
        }
    }

    /// The adder and one operation, at the delay and precision that the spec asks for.
    ///
    /// # Errors
    /// Why the operation is missing.
    pub fn operation(&self, operator: OperatorId) -> Result<ParallelDerivation, Diagnostic> {
        let mut derivation = self.adder();
        if !self.equation(operator).is_linear() {
            self.add_operation(operator, &mut derivation)
                .map_err(|refusal| self.diagnostic(operator, &refusal))?;
        }
        Ok(derivation)
    }

    /// Every operation, likewise. For each of × and ÷ that is missing, the plan holds the reason.
    ///
    /// # Errors
    /// If the spec pins a delay or a precision that cannot be had.
    pub fn all_operations(&self) -> Result<ParallelDerivation, Vec<Diagnostic>> {
        let (mut derivation, mut errors) = (self.adder(), Vec::new());
        let mut has_failed_pin = false;
        // These are the two that a plan has a Select for.
        for operator in [OperatorId::MULTIPLY, OperatorId::DIVIDE] {
            let Err(refusal) = self.add_operation(operator, &mut derivation) else {
                continue;
            };
            let error = self.diagnostic(operator, &refusal);
            let reason = format!("{}; {}", error.message, error.help.join("; ")).into();
            match self.equation(operator).divisor() {
                None => derivation.plan.multiply = Err(reason),
                Some(_) => derivation.plan.divide = Err(reason),
            }
            has_failed_pin |= matches!(refusal, ParallelRefusal::Pinned { .. });
            errors.push(error);
        }
        match has_failed_pin {
            true => Err(errors),
            false => Ok(derivation),
        }
    }

    /// The proved pairs that no other pair beats, by ascending delay. The spec's pins play no part.
    /// A sum has no Select, and so no pairs.
    ///
    /// # Errors
    /// Why the operation is missing.
    pub fn front(&self, operator: OperatorId) -> Result<Vec<DelayPrecision>, Diagnostic> {
        if self.equation(operator).is_linear() {
            return Ok(Vec::new());
        }
        self.search_pairs(operator, |search| search.front())
            .map_err(|refusal| self.diagnostic(operator, &refusal))
    }

    fn equation(&self, operator: OperatorId) -> &Equation {
        &self.system.operators[operator].equation
    }

    fn subject(&self, operator: OperatorId) -> String {
        format!("parallel {}", self.system.operators[operator].noun)
    }

    fn diagnostic(&self, operator: OperatorId, refusal: &ParallelRefusal) -> Diagnostic {
        let settings = self.system.settings[operator];
        let pin = settings.delay.or(settings.precision).map(|pin| pin.span);
        refusal.diagnostic(&self.subject(operator), self.system, pin)
    }

    /// Those that may normalise a divisor: the spec's own, or else derived ones. There is at least one.
    fn automata(&self) -> Option<Automata<'a>> {
        let written = match &self.system.rules {
            Some(rules) => Some(preprocessing::compile(&rules.value, self.geometry).ok()?),
            None => None,
        };
        let windows = Windows::Improving {
            enough_transitions: ENOUGH_TRANSITIONS,
        };
        let automata = Automata::new(self.system, self.geometry, written, windows);
        automata.first().is_some().then_some(automata)
    }

    /// Runs `task` on the search over the delays and precisions of a product or a quotient.
    fn search_pairs<T>(
        &self,
        operator: OperatorId,
        task: impl FnOnce(&mut PairSearch) -> Result<T, ParallelRefusal>,
    ) -> Result<T, ParallelRefusal> {
        let inner = &self.circuits.inner;
        let heads = HeadBounds::new(self.system, &self.basis, inner);
        let automata = match self.equation(operator).divisor() {
            None => None,
            Some(_) => match self.automata() {
                None => return Err(ParallelRefusal::NoPreprocessing(heads.err().map(Box::new))),
                found => found,
            },
        };
        let context = Context::new(self.system, self.geometry, inner, heads?);
        let settings = self.system.settings[operator];
        task(&mut PairSearch::new(&context, automata, settings)?)
    }

    /// Derives a product or a quotient, and puts it into the plan.
    fn add_operation(
        &self,
        operator: OperatorId,
        derivation: &mut ParallelDerivation,
    ) -> Result<(), ParallelRefusal> {
        let Solution {
            pair: DelayPrecision { delay, .. },
            proved,
            preprocessing,
        } = self.search_pairs(operator, |search| search.as_specified())?;
        let (head, select, estimate) = (proved.head, proved.table, proved.grid.projection);
        let Some((preprocessing, division)) = preprocessing.zip(proved.grid.division) else {
            derivation.plan.multiply = Ok(Multiply {
                delay,
                head,
                estimate,
                select,
            });
            return Ok(());
        };
        derivation.d_min = Some(preprocessing.d_min);
        derivation.plan.divide = Ok(Divide {
            delay,
            head,
            estimate,
            trace: division.tau.trace,
            norm: division.tau.norm,
            quotient_bits: division.quotient_bits,
            select,
            preprocessing: preprocessing.automaton,
        });
        Ok(())
    }
}
