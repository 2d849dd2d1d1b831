//! The stages of an operator, and what lines them up.
//!
//! The digits of a stage are those of its value over a power of β, its *exponent*. The terms of a sum must
//! share one exponent, so zeros are put before a factor of each term that has a lower one.
//!
//! A quotient or a root comes last. It may wait for many digits of the stages before it, so those give more
//! than N, while the operands still have N and are followed by zeros.

use numsys_plan::hardware::{Input, Source, Stage, StageKind, UnitPlan};
use numsys_plan::{Equation, OperandId, OperatorId, Polynomial, Sign, Term, Wire};
use numsys_spec::Diagnostic;

use super::denominator::Denominator;
use super::polynomial::{Problem, Supply};
use super::ratio::{Operand, Task, quotient, root};
use super::terms::{Factors, Monomial};
use super::words::Coordinates;
use super::{Constant, delay};
use crate::budget::Budget;
use crate::derivation::{Refusal, Verdict};
use crate::driver::Compiled;
use crate::limits::{DEFAULT_CELLS, WORK_PER_CELL};
use crate::outward::Interval;

/// The most digits of a stage before a quotient or a root.
const MAX_STEPS: usize = 1 << 13;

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
    (compiled.derivation.operation(request.operator)).map_err(Refusal::clone)?;
    let mut steps = request.digits;
    loop {
        let mut builder = Builder {
            compiled,
            request,
            steps,
            stages: Vec::new(),
            results: Vec::new(),
        };
        builder.add_all()?;
        builder.check_loading()?;
        let needed = builder.steps_needed();
        if needed <= steps {
            return Ok(builder.finish());
        }
        if needed > MAX_STEPS {
            let cause =
                format!("its stages would have {needed} digits, and at most {MAX_STEPS} are built");
            return Err(builder
                .refusal(Verdict::BeyondLimits, cause)
                .with_help("ask for fewer digits"));
        }
        steps = needed;
    }
}

/// What later stages need to know of the digits of a source.
#[derive(Clone)]
struct Digits {
    exponent: usize,
    /// That of its polynomial in the unit's operands.
    degree: usize,
    denominator: Denominator,
    /// How far all its digits may be from its value, in units of the last.
    error: f64,
    /// The part of that which later digits would not make up.
    lost: f64,
}

/// The stages so far.
struct Builder<'a> {
    compiled: &'a Compiled,
    request: Request<'a>,
    /// The digits of each polynomial stage.
    steps: usize,
    stages: Vec<Stage>,
    /// By polynomial stage.
    results: Vec<Digits>,
}

impl Builder<'_> {
    fn add_all(&mut self) -> Result<(), Refusal> {
        let Request {
            operator: id,
            loaded,
            ..
        } = self.request;
        let operator = &self.compiled.system.operators[id];
        let port = |operand: OperandId| match loaded.contains(&operand) {
            true => Source::LoadedPort(operand.0),
            false => Source::Port(operand.0),
        };
        let Some(graph) = operator.equation.graph() else {
            let ports = (0..operator.operands.len()).map(OperandId).map(port);
            return self.add(id, &Vec::from_iter(ports));
        };
        graph.stages.iter().try_for_each(|stage| {
            let sources = stage.operands.iter().map(|wire| match *wire {
                Wire::Operand(operand) => port(operand),
                Wire::Stage(index) => Source::Stage(index),
            });
            self.add(stage.operator, &Vec::from_iter(sources))
        })
    }

    /// Adds the fused operator `id`, whose operands come from `sources`.
    fn add(&mut self, id: OperatorId, sources: &[Source]) -> Result<(), Refusal> {
        let equation = &self.compiled.system.operators[id].equation;
        let polynomial = equation.polynomial();
        let Some(divisor) = equation.divisor() else {
            return match equation {
                Equation::Root => self.add_ratio(OperatorId::SQUARE_ROOT, sources),
                _ => self.add_polynomial(Some(id), polynomial, sources),
            };
        };
        let lone = (0..sources.len()).map(OperandId).find(|&operand| {
            polynomial.terms.len() == 1 && polynomial.sign_of(operand) == Some(Sign::Plus)
        });
        let numerator = match lone {
            Some(operand) => sources[operand.0],
            None => {
                self.add_polynomial(None, polynomial, sources)?;
                Source::Stage(self.stages.len() - 1)
            }
        };
        self.add_ratio(OperatorId::DIVIDE, &[numerator, sources[divisor.0]])
    }

    /// Adds the built-in quotient or root `id`.
    fn add_ratio(&mut self, id: OperatorId, sources: &[Source]) -> Result<(), Refusal> {
        if (sources.iter()).any(|source| matches!(source, Source::LoadedPort(_))) {
            let cause = "a quotient or a root reads its operands digit by digit";
            return Err(self.refusal(Verdict::BeyondLimits, cause));
        }
        let (compiled, digits) = (self.compiled, self.request.digits);
        let delay = (compiled.derivation.operation(id))
            .map_err(Refusal::clone)?
            .delay;

        let mut inputs = Vec::from_iter(sources.iter().map(|&source| Input { source, lag: 0 }));
        let (first, last) = (
            self.digits(sources[0]),
            self.digits(sources[sources.len() - 1]),
        );
        let is_root = id == OperatorId::SQUARE_ROOT;
        if is_root {
            inputs[0].lag = first.exponent % 2;
        }
        let tails = sources
            .iter()
            .map(|&source| self.error_of_prefix(source, 0));
        let task = Task {
            digits,
            operand: match sources[sources.len() - 1] {
                Source::Stage(_) => {
                    let modulus = compiled.derivation.geometry.modulus.middle();
                    Operand::Computed {
                        places: last.degree * digits + last.denominator.places(modulus),
                        exponent: last.exponent + inputs[0].lag,
                    }
                }
                Source::Port(_) | Source::LoadedPort(_) => Operand::Port,
            },
            tail: tails.fold(0.0, f64::max),
            scale: match is_root {
                true => first.exponent.div_ceil(2) as i64,
                false => first.exponent as i64 - last.exponent as i64,
            },
        };
        let kind = match is_root {
            true => root::derive(compiled, id, delay, task)
                .map(Box::new)
                .map(StageKind::Root),
            false => quotient::derive(compiled, id, delay, task)
                .map(Box::new)
                .map(StageKind::Quotient),
        };
        let kind = kind.ok_or_else(|| self.no_select(delay))?;
        self.stages.push(Stage { inputs, kind });
        Ok(())
    }

    /// The digits that the last stage may read of the stages before it.
    fn steps_needed(&self) -> usize {
        let wait = match &self.stages[..] {
            [_, .., last] => match &last.kind {
                StageKind::Polynomial(_) => 0,
                StageKind::Quotient(stage) => stage.divisor.waits.limit(),
                StageKind::Root(stage) => stage.radicand.waits.limit(),
            },
            _ => 0,
        };
        self.request.digits + wait
    }

    fn finish(mut self) -> UnitPlan {
        if self.stages.len() > 1 {
            // A sum could go on for ever, but not past the stages around it.
            for stage in &mut self.stages {
                if let StageKind::Polynomial(stage) = &mut stage.kind {
                    stage.digits = Some(self.steps);
                }
            }
        }
        let is_polynomial = self.results.len() == self.stages.len();
        UnitPlan {
            digits: self.request.digits,
            exponent: (self.results.last().filter(|_| is_polynomial)).map(|last| last.exponent),
            stages: self.stages,
        }
    }

    fn no_select(&self, delay: usize) -> Refusal {
        let cause =
            format!("no Select on the top bits of its words serves a delay of about {delay}");
        (self.refusal(Verdict::NotFound, cause)).with_help("add digits, or pin a longer delay")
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

    fn digits(&self, source: Source) -> Digits {
        match source {
            Source::Stage(index) => self.results[index].clone(),
            Source::Port(_) | Source::LoadedPort(_) => Digits {
                exponent: 0,
                degree: 1,
                denominator: Denominator::of_digits(&self.compiled.system),
                error: 0.0,
                lost: 0.0,
            },
        }
    }

    /// How far the digits of `source`, less at least `dropped` at their end, may be from its value, in
    /// units of the last that is kept.
    ///
    /// All that a stage would give after them is a member of T, and leaves only what the stage has lost. Also,
    /// what it does give and its error are together a weighted mean of A/(|β| − 1) and that error.
    fn error_of_prefix(&self, source: Source, dropped: usize) -> f64 {
        let (geometry, digits) = (&self.compiled.derivation.geometry, self.digits(source));
        if digits.lost == 0.0 {
            return geometry.d_max;
        }
        let by_tail = geometry.inverse.pow(dropped).modulus() * digits.lost + geometry.d_max;
        let bound = Interval::exact(geometry.largest_digit) / (geometry.modulus - 1.0);
        by_tail.high.min(bound.high.max(digits.error))
    }

    fn supply(&self, &Input { source, lag }: &Input) -> Supply {
        let length = match source {
            Source::Stage(_) => self.steps + lag,
            Source::Port(_) | Source::LoadedPort(_) => self.request.digits + lag,
        };
        Supply {
            length: length.min(self.steps),
            error: match length > self.steps {
                true => self.error_of_prefix(source, lag),
                false => self.digits(source).error,
            },
        }
    }

    /// The greatest, over the terms of `polynomial`, of the sum of `measure` of their factors.
    fn greatest(&self, terms: &[Term], sources: &[Source], measure: fn(Digits) -> usize) -> usize {
        let of_factor = |factor: &OperandId| measure(self.digits(sources[factor.0]));
        let sums = terms
            .iter()
            .map(|term| term.factors.iter().map(of_factor).sum());
        sums.fold(0, usize::max)
    }

    /// `id` is the operator that has this polynomial, unless it is a quotient's numerator.
    fn add_polynomial(
        &mut self,
        id: Option<OperatorId>,
        polynomial: &Polynomial,
        sources: &[Source],
    ) -> Result<(), Refusal> {
        let (system, derivation) = (&self.compiled.system, &self.compiled.derivation);
        let exponent_of = |terms| self.greatest(terms, sources, |digits| digits.exponent);
        let (exponent, mut inputs, mut monomials) =
            (exponent_of(&polynomial.terms), Vec::new(), Vec::new());
        for term in polynomial.terms.iter() {
            let lag = exponent - exponent_of(std::slice::from_ref(term));
            monomials.push(self.monomial(term, sources, lag, &mut inputs)?);
        }
        let problem = Problem {
            system,
            geometry: &derivation.geometry,
            monomials: &monomials,
            coordinates: &Coordinates::new(system, &monomials),
            digits: self.steps,
            supplies: &Vec::from_iter(inputs.iter().map(|input| self.supply(input))),
            budget: &Budget::of_steps(WORK_PER_CELL * u64::from(DEFAULT_CELLS)),
        };
        let Some(stage) = delay::choose(self.compiled, id, &problem) else {
            let proof = derivation.operation(id.unwrap_or(self.request.operator));
            return Err(self.no_select(proof.map_err(Refusal::clone)?.delay));
        };
        let is_lossless = stage.budget.truncation == 0.0 && stage.budget.inherited == 0.0;
        let lost = Interval::exact(stage.budget.truncation) + stage.budget.inherited;
        let denominators = Vec::from_iter(
            sources
                .iter()
                .map(|&source| self.digits(source).denominator),
        );
        self.results.push(Digits {
            exponent: exponent + stage.delay,
            degree: self.greatest(&polynomial.terms, sources, |digits| digits.degree),
            denominator: Denominator::of(system, polynomial, &denominators),
            error: stage.budget.total,
            lost: if is_lossless { 0.0 } else { lost.high },
        });
        let kind = StageKind::Polynomial(Box::new(stage));
        self.stages.push(Stage { inputs, kind });
        Ok(())
    }

    /// `term` over β^`lag`. What it reads is added to `inputs`, unless it is there.
    fn monomial(
        &self,
        term: &Term,
        sources: &[Source],
        lag: usize,
        inputs: &mut Vec<Input>,
    ) -> Result<Monomial, Refusal> {
        let mut input = |source: Source, lag: usize| {
            let input = Input { source, lag };
            let known = inputs.iter().position(|known| *known == input);
            known.unwrap_or_else(|| {
                inputs.push(input);
                inputs.len() - 1
            })
        };
        let mut constant = Constant::of_term(&self.compiled.system, term);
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
        Ok(Monomial { constant, factors })
    }
}
