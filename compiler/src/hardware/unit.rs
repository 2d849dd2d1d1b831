//! The stages of an operator, and what lines them up.
//!
//! The digits of a stage are those of its value over a power of β, its *exponent*. The terms of a sum must
//! share one exponent, so zeros are put before a factor of each term that has a lower one.

use numsys_plan::hardware::{Input, PolynomialStage, Source, Stage, StageKind, UnitPlan};
use numsys_plan::{Engine, Equation, OperandId, OperatorId, Polynomial, Wire};
use numsys_spec::Diagnostic;

use super::Constant;
use super::polynomial::{Method, Problem};
use super::ratio::{Task, quotient, root};
use super::terms::{Factors, Monomial};
use super::words::Coordinates;
use crate::budget::Budget;
use crate::derivation::{Refusal, Verdict};
use crate::driver::Compiled;
use crate::limits::{DEFAULT_CELLS, MAX_CELLS, WORK_PER_CELL};
use crate::select::Selector;

/// A unit has the word engine's delay if a grid of this many cells has its Select.
const HARDWARE_CELLS: usize = 1 << 16;
/// The largest grid at one more delay.
const MAX_HARDWARE_CELLS: usize = MAX_CELLS as usize;
/// A loaded operand lowers the delay only where a grid of this many cells has the Select.
const CELLS_OF_A_LOWER_DELAY: usize = 1 << 13;
/// A loaded term arrives whole in one step, and so may need this much more delay than the word engine.
const MOST_DELAY_FOR_LOADING: usize = 8;

/// The unit that is wanted.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// What it computes.
    pub operator: OperatorId,
    /// N, which is at least 1.
    pub digits: usize,
    /// The operands that are known in advance, and loaded whole.
    pub loaded: &'a [OperandId],
}

/// Derives and proves a unit.
///
/// # Errors
/// If the word engine lacks the operator, no Select is found, or a loaded operand cannot be loaded.
pub fn derive(compiled: &Compiled, request: Request) -> Result<UnitPlan, Diagnostic> {
    let noun = &compiled.system.operators[request.operator].noun;
    plan(compiled, request)
        .map_err(|refusal| refusal.diagnostic(&format!("{noun} on binary words")))
}

fn plan(compiled: &Compiled, request: Request) -> Result<UnitPlan, Refusal> {
    compiled
        .derivation
        .operation(request.operator)
        .map_err(Refusal::clone)?;
    let operator = &compiled.system.operators[request.operator];
    let port = |operand: OperandId| match request.loaded.contains(&operand) {
        true => Source::LoadedPort(operand.0),
        false => Source::Port(operand.0),
    };
    let mut builder = Builder {
        compiled,
        request,
        stages: Vec::new(),
        results: Vec::new(),
    };
    match operator.equation.graph() {
        None => {
            let ports = (0..operator.operands.len()).map(OperandId).map(port);
            builder.add(request.operator, &Vec::from_iter(ports))?;
        }
        Some(graph) => {
            for stage in graph.stages.iter() {
                let sources = stage.operands.iter().map(|wire| match *wire {
                    Wire::Operand(operand) => port(operand),
                    Wire::Stage(index) => Source::Stage(index),
                });
                builder.add(stage.operator, &Vec::from_iter(sources))?;
            }
        }
    }
    builder.check_loading()?;
    Ok(UnitPlan {
        digits: request.digits,
        delay: builder.results.last().map_or(0, |result| result.exponent),
        stages: builder.stages,
    })
}

/// What later stages need to know of the digits of a stage.
#[derive(Clone, Copy)]
struct Digits {
    exponent: usize,
    /// How far any prefix of them may be from the stage's value, in units of its last digit.
    error: f64,
}

/// The stages so far.
struct Builder<'a> {
    compiled: &'a Compiled,
    request: Request<'a>,
    stages: Vec<Stage>,
    results: Vec<Digits>,
}

impl Builder<'_> {
    /// Adds the stage of the fused operator `id`, whose operands come from `sources`.
    fn add(&mut self, id: OperatorId, sources: &[Source]) -> Result<(), Refusal> {
        match &self.compiled.system.operators[id].equation {
            Equation::Polynomial(polynomial) => self.add_polynomial(id, polynomial, sources),
            _ if id == OperatorId::DIVIDE => self.add_ratio(id, sources),
            _ => Err(self.refusal(Verdict::BeyondLimits, "binary words serve only polynomials")),
        }
    }

    /// Adds the built-in quotient or root `id`.
    fn add_ratio(&mut self, id: OperatorId, sources: &[Source]) -> Result<(), Refusal> {
        let (compiled, digits) = (self.compiled, self.request.digits);
        if sources
            .iter()
            .any(|source| matches!(source, Source::LoadedPort(_)))
        {
            let cause = "a quotient or a root reads its operands digit by digit";
            return Err(self.refusal(Verdict::BeyondLimits, cause));
        }
        let task = Task {
            digits,
            operand_digits: digits,
            tail: compiled.derivation.geometry.d_max,
            scale: 0,
        };
        let delay = compiled
            .derivation
            .operation(id)
            .map_err(Refusal::clone)?
            .delay;
        let kind = match id == OperatorId::DIVIDE {
            true => quotient::derive(compiled, id, delay, task)
                .map(Box::new)
                .map(StageKind::Quotient),
            false => root::derive(compiled, id, delay, task)
                .map(Box::new)
                .map(StageKind::Root),
        };
        let kind = kind.ok_or_else(|| {
            let cause =
                format!("no Select on the top bits of its words serves a delay of about {delay}");
            (self.refusal(Verdict::NotFound, cause)).with_help("add digits, or pin a longer delay")
        })?;
        let inputs = sources
            .iter()
            .map(|&source| Input { source, lag: 0 })
            .collect();
        self.stages.push(Stage { inputs, kind });
        Ok(())
    }

    fn refusal(&self, verdict: Verdict, cause: impl Into<String>) -> Refusal {
        let system = &self.compiled.system;
        let span = system.body_span(self.request.operator, system.name.span);
        Refusal::new(verdict, cause, span)
    }

    /// A loaded word has the scale of its one stage, and some operand must bring the pairs.
    fn check_loading(&self) -> Result<(), Refusal> {
        let names = &self.compiled.system.operators[self.request.operator].operands;
        let sources = || {
            self.stages
                .iter()
                .flat_map(|stage| &stage.inputs)
                .map(|input| input.source)
        };
        let readers = |place: usize| {
            sources()
                .filter(|&source| source == Source::LoadedPort(place))
                .count()
        };
        let cause = match (0..names.len()).find(|&place| readers(place) > 1) {
            Some(place) => format!(
                "`{}` is loaded whole, and several stages read it",
                names[place]
            ),
            None if sources().any(|source| matches!(source, Source::Port(_))) => return Ok(()),
            None => "every operand is loaded whole".to_owned(),
        };
        Err(self
            .refusal(Verdict::BeyondLimits, cause)
            .with_help("load fewer operands"))
    }

    fn exponent(&self, source: Source) -> usize {
        match source {
            Source::Stage(index) => self.results[index].exponent,
            Source::Port(_) | Source::LoadedPort(_) => 0,
        }
    }

    /// A port that lags has digits left when N have been read.
    fn error(&self, input: &Input) -> f64 {
        match input.source {
            Source::Stage(index) => self.results[index].error,
            Source::Port(_) if input.lag > 0 => self.compiled.derivation.geometry.d_max,
            Source::Port(_) | Source::LoadedPort(_) => 0.0,
        }
    }

    fn add_polynomial(
        &mut self,
        id: OperatorId,
        polynomial: &Polynomial,
        sources: &[Source],
    ) -> Result<(), Refusal> {
        let system = &self.compiled.system;
        let exponent_of = |factors: &[OperandId]| -> usize {
            factors
                .iter()
                .map(|factor| self.exponent(sources[factor.0]))
                .sum()
        };
        let exponents = polynomial
            .terms
            .iter()
            .map(|term| exponent_of(&term.factors));
        let exponent = exponents.max().unwrap_or(0);
        let (mut inputs, mut monomials) = (Vec::new(), Vec::new());
        for term in polynomial.terms.iter() {
            let lag = exponent - exponent_of(&term.factors);
            let mut input = |source: Source, lag: usize| {
                let input = Input { source, lag };
                inputs
                    .iter()
                    .position(|known| *known == input)
                    .unwrap_or_else(|| {
                        inputs.push(input);
                        inputs.len() - 1
                    })
            };
            let mut constant = Constant::of_term(system, term);
            let is_loaded = |source: &Source| matches!(source, Source::LoadedPort(_));
            let factors = term.factors.iter().map(|factor| sources[factor.0]);
            let (loaded, serial): (Vec<_>, Vec<_>) = factors.partition(is_loaded);
            if serial.is_empty() {
                constant.power -= lag as i64;
            }
            let factors = match (&serial[..], &loaded[..]) {
                (&[x, y], _) => Factors::Product(input(x, lag), input(y, 0)),
                (&[x], &[y]) => Factors::LoadedProduct {
                    serial: input(x, lag),
                    loaded: input(y, 0),
                },
                (&[x], _) => Factors::Serial(input(x, lag)),
                (_, &[y]) => Factors::Loaded(input(y, 0)),
                (_, []) => Factors::None,
                _ => {
                    let cause = "two operands that are loaded whole multiply each other";
                    let refusal = self.refusal(Verdict::BeyondLimits, cause);
                    return Err(refusal.with_help("let one of them arrive digit by digit"));
                }
            };
            monomials.push(Monomial { constant, factors });
        }
        let mut stage = self.solve(id, &monomials, &inputs)?;
        if id != self.request.operator {
            // The stages of a graph end together.
            stage.digits = Some(self.request.digits);
        }
        self.results.push(Digits {
            exponent: exponent + stage.delay,
            error: stage.budget.total,
        });
        let kind = StageKind::Polynomial(stage);
        self.stages.push(Stage { inputs, kind });
        Ok(())
    }

    /// At the word engine's delay if a small table serves, and otherwise at one more.
    fn solve(
        &self,
        id: OperatorId,
        monomials: &[Monomial],
        inputs: &[Input],
    ) -> Result<PolynomialStage, Refusal> {
        let Compiled {
            system, derivation, ..
        } = self.compiled;
        let proof = derivation.operation(id).map_err(Refusal::clone)?;
        let delay = proof.delay;
        let problem = Problem {
            system,
            geometry: &derivation.geometry,
            monomials,
            coordinates: &Coordinates::new(system, monomials),
            digits: self.request.digits,
            input_errors: &Vec::from_iter(inputs.iter().map(|input| self.error(input))),
            budget: &Budget::of_steps(WORK_PER_CELL * u64::from(DEFAULT_CELLS)),
        };
        let engine = derivation
            .plan
            .operation(id)
            .map(|operation| &operation.engine);
        let of_transducer = match engine {
            Ok(Engine::Transducer(transducer)) => problem.of_transducer(delay, transducer),
            _ => None,
        };
        let has_loaded = monomials
            .iter()
            .any(|monomial| monomial.factors.has_loaded());
        let spare = if has_loaded {
            MOST_DELAY_FOR_LOADING
        } else {
            1
        };
        let is_pinned = system.settings[id].delay.is_some();
        let lower = (1..delay).rev().filter(|_| has_loaded && !is_pinned);
        let lower =
            lower.map_while(|delay| problem.solve(delay, Method::Table(CELLS_OF_A_LOWER_DELAY)));
        // Where the word engine has no table, none is small enough.
        let has_table = !matches!(proof.selector, Selector::Thresholds(_));
        let at = |delay: usize, cells: usize| {
            let table = has_table.then_some(Method::Table(cells));
            let mut methods = table
                .into_iter()
                .chain(derivation.range.map(Method::Thresholds));
            methods.find_map(|method| problem.solve(delay, method))
        };
        let stage = (of_transducer.or_else(|| lower.last()))
            .or_else(|| (delay..=delay + spare).find_map(|delay| at(delay, HARDWARE_CELLS)))
            .or_else(|| at(delay + spare, MAX_HARDWARE_CELLS));
        stage.ok_or_else(|| {
            let cause = format!("no Select serves a delay of {}", delay + spare);
            (self.refusal(Verdict::NotFound, cause)).with_help("add digits, or pin a longer delay")
        })
    }
}
