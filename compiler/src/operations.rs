//! Each operator of a system, from its equation to a proved Select and an engine.

mod chain;
mod declared;
mod graph;

use std::cell::OnceCell;
use std::collections::BTreeMap;

use numsys_plan::{
    Engine, Equation, Operation, OperatorId, PerOperator, Polynomial, Role, Rounding, Sign, Term,
    Transducer,
};

use crate::budget::Budget;
use crate::derivation::{Normalisation, Proof, Refusal};
use crate::increment::Increment;
use crate::layout::Layout;
use crate::limits::DEFAULT_CELLS;
use crate::select::{Search, Selector, rounding, transducer};
use crate::{delay, divider, obstacle, root};

/// An operator as compiled for one system.
#[derive(Clone)]
pub(crate) struct Derived {
    pub proof: Proof,
    pub operation: Operation,
    /// Set for a quotient.
    pub normalisation: Option<Normalisation>,
}

pub(crate) type Outcome = Result<Derived, Refusal>;

/// Those that have been derived so far.
type Outcomes = BTreeMap<OperatorId, Outcome>;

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

    /// The operators are taken in order, since they draw on one budget. A graph takes its stages first.
    pub fn derive_all(&self) -> PerOperator<Outcome> {
        let operators = &self.layout.system.operators;
        let mut outcomes = Outcomes::new();
        for (id, operator) in operators.visible() {
            let outcome = match operator.equation.graph() {
                Some(graph) => {
                    for stage in graph.stages.iter() {
                        if !outcomes.contains_key(&stage.operator) {
                            outcomes.insert(stage.operator, self.fused(stage.operator, &outcomes));
                        }
                    }
                    self.graph(id, graph, &outcomes)
                }
                None => self.fused(id, &outcomes),
            };
            let outcome = match operator.role {
                Role::Declared => outcome.map_err(|refusal| self.blame_declaration(id, refusal)),
                _ => outcome,
            };
            outcomes.insert(id, outcome);
        }
        outcomes.into_values().collect()
    }

    fn fused(&self, id: OperatorId, earlier: &Outcomes) -> Outcome {
        let equation = &self.layout.system.operators[id].equation;
        if let Some(derived) = self.same_as_earlier(id, earlier, |other| other == equation) {
            return Ok(derived.clone());
        }
        self.check_coefficients(id)?;
        match equation {
            Equation::Polynomial(polynomial) => self
                .adapt_earlier_sum(id, polynomial, earlier)
                .unwrap_or_else(|| self.polynomial(id, polynomial)),
            Equation::Quotient { .. } => self.quotient(id),
            Equation::Root => self.root(id, &earlier[&OperatorId::DIVIDE]),
            Equation::Graph(_) => unreachable!("a stage is fused"),
        }
    }

    /// An `earlier` operation whose equation `is_alike`, if the spec sets nothing for either.
    fn same_as_earlier<'b>(
        &self,
        id: OperatorId,
        earlier: &'b Outcomes,
        is_alike: impl Fn(&Equation) -> bool,
    ) -> Option<&'b Derived> {
        let system = self.layout.system;
        let is_unset = |id| {
            let settings = system.settings[id];
            settings.delay.is_none() && settings.cells.is_none()
        };
        let (_, outcome) = earlier.iter().find(|&(&other, _)| {
            is_unset(id) && is_unset(other) && is_alike(&system.operators[other].equation)
        })?;
        outcome.as_ref().ok()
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
            if let Some(sign) = sign_of_second_term(polynomial)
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

    /// A system has a root only if it divides. With no `cells` of its own, a root has the divider's.
    fn root(&self, id: OperatorId, divider: &Outcome) -> Outcome {
        let has_cells = delay::cells(self.layout.system, id)?.is_some();
        let divider = &divider.as_ref().map_err(Refusal::clone)?.proof;
        let search = self.search(if has_cells { id } else { OperatorId::DIVIDE })?;
        let root::Root { proof, engine } =
            root::derive(self.layout, id, search, divider, self.budget)?;
        self.finish(id, proof, engine.map(Engine::Root), None)
    }

    /// Where 𝒜 = −𝒜, X + Y and X − Y have the same increments, so one proof serves both.
    fn adapt_earlier_sum(
        &self,
        id: OperatorId,
        polynomial: &Polynomial,
        earlier: &Outcomes,
    ) -> Option<Outcome> {
        let system = self.layout.system;
        let sign = sign_of_second_term(polynomial)?;
        let values = || system.digits.iter().map(|digit| &digit.value);
        let mut negated = values().map(|a| -a);
        if !negated.all(|negated| values().any(|a| *a == negated)) {
            return None;
        }
        let is_sum = |other: &Equation| *other == Equation::Polynomial(Polynomial::SUM);
        let Derived {
            proof, operation, ..
        } = self.same_as_earlier(id, earlier, is_sum)?;
        let engine = match &operation.engine {
            Engine::Transducer(transducer) => Some(Engine::Transducer(Transducer {
                sign,
                ..transducer.clone()
            })),
            _ => (self
                .layout
                .combination(proof.delay, polynomial, &proof.selector))
            .map(Engine::Recurrence),
        };
        let proof = Proof {
            increment: Increment::of_polynomial(system, polynomial, proof.delay),
            ..proof.clone()
        };
        Some(self.finish(id, proof, engine, None))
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
                None if system.declaration(id).is_some() => {
                    Refusal::beyond_limits(cause, system.body_span(id, system.alphabet_span))
                        .with_help(
                            "use smaller coefficients or fewer terms, and scale or add the results",
                        )
                }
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

/// The sign of its second term, if `polynomial` is one operand plus or minus another.
fn sign_of_second_term(polynomial: &Polynomial) -> Option<Sign> {
    let [first, second] = &polynomial.terms[..] else {
        return None;
    };
    let is_operand = |term: &Term| term.factors.len() == 1 && term.coefficient.is_none();
    (is_operand(first) && is_operand(second) && first.sign == Sign::Plus).then_some(second.sign)
}
