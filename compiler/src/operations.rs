//! Each operator of a system, from its equation to a proved Select and an engine.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use numsys_plan::{
    Engine, Equation, OperandId, Operands, Operation, OperatorId, PerOperator, Polynomial,
    Rounding, Sign,
};

use crate::budget::Budget;
use crate::derivation::{Normalisation, Proof, Refusal};
use crate::increment::Increment;
use crate::layout::Layout;
use crate::limits::DEFAULT_CELLS;
use crate::select::{Search, Selector, rounding, transducer};
use crate::{delay, divider, obstacle};

/// An operator as compiled for one system.
#[derive(Clone)]
pub(crate) struct Derived {
    pub proof: Proof,
    pub operation: Operation,
    /// Set for a quotient.
    pub normalisation: Option<Normalisation>,
}

pub(crate) type Outcome = Result<Derived, Refusal>;

/// A Select, with the engine that runs it if that works on the exact residual.
struct Found {
    selector: Selector,
    exact_engine: Option<Engine>,
}

pub(crate) struct Operations<'a> {
    layout: &'a Layout<'a>,
    range: Option<[i64; 2]>,
    budget: &'a Budget,
    /// Operators that may use the same number of cells share a search.
    searches: BTreeMap<Option<usize>, OnceCell<Search<'a>>>,
}

impl<'a> Operations<'a> {
    pub fn new(layout: &'a Layout<'a>, range: Option<[i64; 2]>, budget: &'a Budget) -> Self {
        let ids = layout.system.operators.ids();
        let cell_counts = ids.filter_map(|id| delay::cells(layout.system, id).ok());
        Operations {
            layout,
            range,
            budget,
            searches: cell_counts.map(|cells| (cells, OnceCell::new())).collect(),
        }
    }

    /// The operators are taken in order, since they draw on one budget.
    pub fn derive_all(&self) -> PerOperator<Outcome> {
        let mut outcomes = Vec::new();
        for (id, operator) in self.layout.system.operators.iter() {
            let outcome = match &operator.equation {
                equation if !has_engine(equation) => Err(Refusal::beyond_limits(
                    "no engine runs its equation",
                    self.layout.system.name.span,
                )),
                Equation::Polynomial(polynomial) => self
                    .adapt_earlier_sum(id, polynomial, &outcomes)
                    .map_or_else(|| self.polynomial(id, polynomial), Ok),
                Equation::Quotient { .. } => self.quotient(id),
                Equation::Root | Equation::Graph(_) => unreachable!("no engine runs these"),
            };
            outcomes.push(outcome);
        }
        outcomes.into_iter().collect()
    }

    fn search(&self, id: OperatorId) -> Result<&Search<'a>, Refusal> {
        let Layout {
            system, geometry, ..
        } = *self.layout;
        let cells = delay::cells(system, id)?;
        let equation = &system.operators[id].equation;
        if let Some(obstacle) = obstacle::of_equation(system, geometry, equation) {
            return Err(obstacle);
        }
        let start = || Search::new(geometry, self.range, cells, self.budget);
        Ok(self.searches[&cells].get_or_init(start))
    }

    fn polynomial(&self, id: OperatorId, polynomial: &Polynomial) -> Outcome {
        let Layout {
            system,
            geometry,
            frame,
        } = *self.layout;
        let (search, cells) = (self.search(id)?, delay::cells(system, id)?);
        let cells = cells.unwrap_or(DEFAULT_CELLS as usize);
        let increment = |delay| Increment::of_polynomial(system, polynomial, delay);
        let attempt = |delay, is_pinned| {
            // A sum gets an exact transducer while one fits the budget, and past that an estimate.
            if let Some(sign) = sign_of_second_operand(polynomial)
                && transducer::fits(geometry, delay, cells)
            {
                let exact = transducer::derive(geometry, frame, delay, sign, cells, self.budget)?;
                return Some(Found {
                    selector: Selector::Transducer,
                    exact_engine: Some(Engine::Transducer(exact)),
                });
            }
            match search.selector(&increment(delay)) {
                Some(selector) => Some(Found {
                    selector,
                    exact_engine: None,
                }),
                // Rounding the exact residual takes quadratic time, so a spec must ask for it.
                None if is_pinned && *polynomial == Polynomial::PRODUCT => Some(Found {
                    selector: Selector::Exact,
                    exact_engine: Some(Engine::ExactProduct(self.rounding(delay)?)),
                }),
                None => None,
            }
        };
        let (delay, found) = delay::choose(system, id, self.budget, attempt)?;
        let engine = found.exact_engine.or_else(|| {
            let recurrence = self.layout.combination(delay, polynomial, &found.selector);
            recurrence.map(Engine::Recurrence)
        });
        let proof = Proof {
            delay,
            increment: increment(delay),
            selector: found.selector,
        };
        self.finish(id, proof, engine, None)
    }

    fn rounding(&self, delay: usize) -> Option<Rounding> {
        let base = self.layout.system.algebraic_base()?.as_integer()?;
        let offset = rounding::offset(base.try_into().ok()?, self.range?, delay)?;
        let (ranked, first) = self.layout.ranked();
        let offset = offset + numsys_algebra::RBig::from(first);
        Some(Rounding {
            offset: offset.numerator().try_into().ok()?,
            denominator: offset.denominator().try_into().ok()?,
            ranked: ranked.into(),
        })
    }

    fn quotient(&self, id: OperatorId) -> Outcome {
        let written = divider::written(self.layout.system, self.layout.geometry)?;
        let divider::Division {
            proof,
            normalisation,
            engine,
        } = divider::derive(self.layout, id, self.search(id)?, written, self.budget)?;
        self.finish(id, proof, engine.map(Engine::Quotient), Some(normalisation))
    }

    /// Where 𝒜 = −𝒜, X + Y and X − Y have the same increments, so one proof serves both. That is
    /// used only if the spec sets nothing for either.
    fn adapt_earlier_sum(
        &self,
        id: OperatorId,
        polynomial: &Polynomial,
        earlier: &[Outcome],
    ) -> Option<Derived> {
        let system = self.layout.system;
        let sign = sign_of_second_operand(polynomial)?;
        let is_unset = |id| {
            let settings = system.settings[id];
            settings.delay.is_none() && settings.cells.is_none()
        };
        let values = || system.digits.iter().map(|digit| &digit.value);
        let mut negated = values().map(|a| -a);
        if !is_unset(id) || !negated.all(|negated| values().any(|a| *a == negated)) {
            return None;
        }
        let (_, sum) = (system.operators.iter().zip(earlier))
            .find(|((other, operator), _)| operator.equation.is_linear() && is_unset(*other))?;
        let mut derived = sum.as_ref().ok()?.clone();
        match &mut derived.operation.engine {
            Engine::Transducer(transducer) => transducer.sign = sign,
            Engine::Recurrence(recurrence) => {
                if let Operands::Constant { opposite, .. } = &mut recurrence.operands {
                    *opposite = sign == Sign::Minus;
                }
            }
            Engine::ExactProduct(_) | Engine::Quotient(_) | Engine::Graph(_) => return None,
        }
        derived.proof.increment = Increment::of_polynomial(system, polynomial, derived.proof.delay);
        Some(derived)
    }

    /// `engine` is `None` if machine words are too short for the proved Select.
    fn finish(
        &self,
        id: OperatorId,
        proof: Proof,
        engine: Option<Engine>,
        normalisation: Option<Normalisation>,
    ) -> Outcome {
        let (system, delay) = (self.layout.system, proof.delay);
        let Some(engine) = engine else {
            let cause = format!(
                "at a delay of {delay}, 64-bit words cannot estimate the residual closely enough"
            );
            return Err(match system.settings[id].delay {
                Some(pin) => Refusal::beyond_limits(cause, pin.span)
                    .with_help("pin a smaller delay, or none"),
                None => Refusal::beyond_limits(cause, system.alphabet_span).with_help(
                    "add digits, or use a complex base that is further from the real line",
                ),
            });
        };
        Ok(Derived {
            proof,
            operation: Operation { delay, engine },
            normalisation,
        })
    }
}

/// Select can be found for any equation of degree 2, but the engines run only these.
fn has_engine(equation: &Equation) -> bool {
    let runnable = [Polynomial::PRODUCT, Polynomial::SUM, Polynomial::DIFFERENCE];
    match equation {
        Equation::Polynomial(polynomial) => runnable.contains(polynomial),
        Equation::Quotient { .. } => *equation == Equation::QUOTIENT,
        Equation::Root | Equation::Graph(_) => false,
    }
}

/// The sign of Y, if `polynomial` is X ± Y.
fn sign_of_second_operand(polynomial: &Polynomial) -> Option<Sign> {
    let is_sum = [Polynomial::SUM, Polynomial::DIFFERENCE].contains(polynomial);
    polynomial.sign_of(OperandId::SECOND).filter(|_| is_sum)
}
