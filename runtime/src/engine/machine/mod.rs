//! Any operator of a plan, at work on digit indices. The types that users see are wrappers of this.
//!
//! What a step does follows from the operation's [`Engine`]. Where the plan is a constant and the
//! operator is [`Known`](crate::engine::Known), the optimiser keeps only that engine's branch.

mod graph;
mod quotient;
mod root;

use alloc::boxed::Box;
use core::fmt;

pub(crate) use graph::RunningStage;
use numsys_plan::{Engine, Equation, OperandId, Operation, OperatorId, Pair, Plan};
use quotient::Normaliser;
use root::Extractor;
pub(crate) use root::{Branch, direction_of_power};

use super::exact_product::ExactProduct;
use super::identity::Identity;
use super::register_level::RegisterLevel;
use super::select::look_up;
use crate::DividerStatus;
use crate::system::Compiled;

/// An operator of `S`, whose operands are the fractions 0.x₁x₂….
///
/// Its result is β^[`exponent`](Self::exponent) × 0.r₁r₂…. A polynomial gives a digit at every push.
/// A quotient gives none until its divisor's shift is known and its delay has passed, and a root none
/// until its radicand's is.
#[derive(Clone)]
#[repr(C)]
pub struct Machine<S, O: Identity = OperatorId> {
    system: S,
    /// Where [`Machine::push`] puts the digit of each input.
    inputs: O::PerString<u8>,
    /// What the input of a constant term reads next.
    pulse: u8,
    /// Last, for the sake of its log.
    state: State<O>,
}

/// All that a fused operator has read, apart from its system.
#[derive(Clone, Debug)]
#[repr(C)]
struct State<O: Identity> {
    /// The residual of a transducer.
    exact: Pair,
    /// Of a quotient.
    normaliser: Normaliser,
    /// Of a root.
    extractor: Extractor,
    /// The digits of a quotient's step.
    digits: O::PerString<u8>,
    /// Last, for the sake of its log.
    level: RegisterLevel<O>,
}

impl<S: Compiled, O: Identity> Machine<S, O> {
    /// One that has read nothing. The system's plan must have the operation.
    #[inline(always)]
    pub fn start(system: S, operator: O) -> Self {
        let plan = system.plan();
        Machine {
            inputs: operator.per_string(plan, plan.zero),
            pulse: plan.pulse(),
            state: State::new(plan, operator),
            system,
        }
    }

    /// The system that it runs in.
    #[inline(always)]
    pub fn system(&self) -> &S {
        &self.system
    }

    /// Reads a digit of each operand, and gives the next digit of the result unless it must wait.
    #[inline(always)]
    pub fn push(&mut self, operands: &[u8]) -> Option<u8> {
        let (plan, id) = (self.system.plan(), self.state.level.operator.id());
        let equation = &plan.operators[id].equation;
        if equation.graph().is_some() {
            let stages = &mut self.state.level.storage.get_or_allocate().stages;
            return graph::step(self.system.clone(), id, stages, operands);
        }
        // This is `Equation::inputs`, in loops that the optimiser unrolls.
        let (inputs, mut count) = (self.inputs.as_mut(), 0);
        let mut put = |digit| {
            inputs[count] = digit;
            count += 1;
        };
        for term in equation.polynomial().terms.iter() {
            match *term.factors {
                [] => put(self.pulse),
                [OperandId(x)] => put(operands[x]),
                [OperandId(x), OperandId(y), ..] => {
                    put(operands[x]);
                    put(operands[y]);
                }
            }
        }
        if let Some(OperandId(divisor)) = equation.divisor() {
            put(operands[divisor]);
        }
        self.pulse = plan.zero;
        (self.state).push_inputs(&self.system, &self.inputs.as_ref()[..count])
    }

    /// The same for a fused equation, from a digit of each of its
    /// [`inputs`](numsys_plan::Equation::inputs).
    #[inline(always)]
    pub fn push_inputs(&mut self, inputs: &[u8]) -> Option<u8> {
        self.state.push_inputs(&self.system, inputs)
    }

    /// The result's exponent, as soon as it is known. That of a polynomial is its delay.
    #[must_use]
    pub fn exponent(&self) -> Option<i64> {
        let plan = self.system.plan();
        match &self.state.operation(plan).engine {
            Engine::Graph(lines) => {
                let own = self.with_last_stage(|stage| stage.exponent(plan))?;
                Some(own + lines.exponent)
            }
            _ => self.state.exponent(plan),
        }
    }

    /// Why [`push`](Self::push) has given no digit so far. A polynomial is always ready, and
    /// a root has a [`root_status`](Self::root_status).
    #[must_use]
    pub fn status(&self) -> DividerStatus {
        match self.state.operation(self.system.plan()).engine {
            Engine::Graph(_) => self.with_last_stage(|stage| stage.status(&self.system)),
            _ => self.state.status(&self.system),
        }
    }

    /// Whether its equation is a fused polynomial.
    #[inline(always)]
    pub(crate) fn is_polynomial(&self) -> bool {
        let operator = &self.system.plan().operators[self.state.level.operator.id()];
        matches!(operator.equation, Equation::Polynomial(_))
    }

    /// [`Machine::push_inputs`], where the equation is known to be a polynomial.
    #[inline(always)]
    pub(crate) fn polynomial_step(&mut self, inputs: &[u8]) -> u8 {
        self.state.polynomial_step(&self.system, inputs)
    }

    /// The same for a quotient.
    #[inline(always)]
    pub(crate) fn quotient_step(&mut self, numerator: &[u8], divisor: u8) -> Option<u8> {
        self.state.quotient_step(&self.system, numerator, divisor)
    }

    /// [`Machine::exponent`], where the equation is known to be a quotient.
    #[inline(always)]
    pub(crate) fn quotient_exponent(&self) -> Option<i64> {
        self.state.normaliser.exponent()
    }

    #[cfg(test)]
    pub(super) fn level(&self) -> &RegisterLevel<O> {
        &self.state.level
    }

    /// What `ask` learns from the last stage of a graph.
    fn with_last_stage<T>(&self, ask: impl FnOnce(&State<OperatorId>) -> T) -> T {
        let (plan, level) = (self.system.plan(), &self.state.level);
        match level
            .storage
            .get()
            .and_then(|storage| storage.stages.last())
        {
            Some(stage) => ask(&stage.state),
            None => ask(&graph::unstarted_last_stage(plan, level.operator.id())),
        }
    }
}

impl<O: Identity> State<O> {
    #[inline(always)]
    fn new(plan: &Plan, operator: O) -> Self {
        State {
            exact: Pair(0, 0),
            normaliser: Normaliser::new(),
            extractor: Extractor::default(),
            digits: operator.per_string(plan, plan.zero),
            level: RegisterLevel::new(plan, operator),
        }
    }

    #[inline(always)]
    fn operation<'a>(&self, plan: &'a Plan) -> &'a Operation {
        match plan.operation(self.level.operator.id()) {
            Ok(operation) => operation,
            Err(_) => unreachable!("an operator is started only for a plan that has it"),
        }
    }

    #[inline(always)]
    fn push_inputs<S: Compiled>(&mut self, system: &S, inputs: &[u8]) -> Option<u8> {
        match (&self.operation(system.plan()).engine, inputs) {
            (Engine::Quotient(_), [numerator @ .., divisor]) => {
                self.quotient_step(system, numerator, *divisor)
            }
            (Engine::Root(_), &[radicand]) => self.root_step(system, radicand),
            _ => Some(self.polynomial_step(system, inputs)),
        }
    }

    #[inline(always)]
    fn polynomial_step<S: Compiled>(&mut self, system: &S, inputs: &[u8]) -> u8 {
        let (frame, operation) = (&system.plan().frame, self.operation(system.plan()));
        match (&operation.engine, inputs) {
            (Engine::Recurrence(recurrence), _) => self.level.combine(system, recurrence, inputs),
            (Engine::Transducer(transducer), &[x, y]) => {
                let [x, y] = [x, y].map(|digit| frame.digits[usize::from(digit)]);
                let w = system.times_base(self.exact) + x + transducer.sign.times(y);
                let p = look_up(frame, &transducer.table, w);
                self.exact = w - transducer.scaled_digits[usize::from(p)];
                p
            }
            (Engine::ExactProduct(rounding), &[x, y]) => {
                let product = &mut self.level.storage.get_or_allocate().exact_product;
                product
                    .get_or_insert_with(|| Box::new(ExactProduct::new(frame, operation.delay)))
                    .step(frame, rounding, x, y)
            }
            _ => unreachable!("a polynomial has no other engine, and gets a digit for each input"),
        }
    }

    fn exponent(&self, plan: &Plan) -> Option<i64> {
        let operation = self.operation(plan);
        match operation.engine {
            Engine::Quotient(_) => self.normaliser.exponent(),
            Engine::Root(_) => self.extractor.exponent(operation.delay),
            _ => Some(operation.delay as i64),
        }
    }

    fn status<S: Compiled>(&self, system: &S) -> DividerStatus {
        match &self.operation(system.plan()).engine {
            Engine::Quotient(quotient) => self.quotient_status(system, quotient),
            _ => DividerStatus::Ready,
        }
    }
}

impl<S: Compiled, O: Identity> fmt::Debug for Machine<S, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plan = self.system.plan();
        f.debug_struct("Machine")
            .field("system", &plan.name)
            .field(
                "operator",
                &plan.operators[self.state.level.operator.id()].keyword,
            )
            .field("exponent", &self.exponent())
            .finish_non_exhaustive()
    }
}
