//! The steps of a quotient.
//!
//! The divisor is first normalised: its leading digits become an integer Y of δ digits that is
//! bounded away from 0. That takes e pushes, and the numerator waits that long in a delay line.

use numsys_plan::{Engine, Normalise, Plan, Quotient, StateId, Transition};

use super::State;
use crate::DividerStatus;
use crate::engine::identity::Identity;
use crate::engine::queue::Queue;
use crate::engine::register_level::{DIVISOR, Leading, NUMERATOR};
use crate::system::Compiled;

/// What a quotient keeps of the pushes before its first step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Normaliser {
    /// The numerator's digits that wait: those of each of its inputs in turn, push after push.
    waiting: Queue<0>,
    /// The divisor's leading digits, rewritten, without leading zeros.
    leading: Leading,
    /// Of the rules, or of the spare rules until they exit.
    state: StateId,
    /// Whether the spare rules have exited, so that no later digit can cancel the divisor.
    has_exited: bool,
    exponent: Option<usize>,
    running: bool,
}

impl Normaliser {
    #[inline(always)]
    pub fn new() -> Normaliser {
        Normaliser {
            waiting: Queue::default(),
            leading: Queue::default(),
            state: StateId::START,
            has_exited: false,
            exponent: None,
            running: false,
        }
    }

    /// e, as soon as the divisor's shift is known.
    #[inline(always)]
    pub fn exponent(&self) -> Option<i64> {
        self.exponent.map(|exponent| exponent as i64)
    }
}

impl<O: Identity> State<O> {
    /// Reads a digit of each input of the `numerator`, and one of the divisor.
    #[inline(always)]
    pub(super) fn quotient_step<S: Compiled>(
        &mut self,
        system: &S,
        numerator: &[u8],
        mut d: u8,
    ) -> Option<u8> {
        let (plan, operation) = (system.plan(), self.operation(system.plan()));
        let Engine::Quotient(quotient) = &operation.engine else {
            unreachable!("a quotient has no other engine")
        };
        if !self.normaliser.running {
            d = self.normalise(system, operation.delay, quotient, numerator, d)?;
        }
        let Normaliser {
            waiting, leading, ..
        } = &mut self.normaliser;
        let (digits, storage) = (self.digits.as_mut(), &mut self.level.storage);
        // A numerator that is one operand has no string of its own.
        let mut n = plan.zero;
        match &mut digits[NUMERATOR..] {
            [] => n = waiting.exchange(plan, storage, numerator[0]),
            strings => {
                for (due, &digit) in strings.iter_mut().zip(numerator) {
                    *due = waiting.exchange(plan, storage, digit);
                }
            }
        }
        digits[DIVISOR] = d;
        Some(self.level.divide(system, quotient, *leading, digits, n))
    }

    pub(super) fn quotient_status<S: Compiled>(
        &self,
        system: &S,
        quotient: &Quotient,
    ) -> DividerStatus {
        let own = &self.normaliser;
        let is_zero = || match quotient.normalise {
            Normalise::Rules(_) => own.state == StateId::START,
            Normalise::Value(_) if quotient.spare_rules.is_some() => {
                own.state == StateId::START && !own.has_exited
            }
            Normalise::Value(_) => self.level.spells_zero(system, own.leading),
        };
        match (own.running, own.exponent) {
            (true, _) => DividerStatus::Ready,
            (false, Some(_)) => DividerStatus::Delay,
            (false, None) if is_zero() => DividerStatus::ZeroDivisor,
            (false, None) => DividerStatus::SmallDivisor,
        }
    }

    /// Takes a push that comes before the first step. If the rewritten word runs one digit past δ,
    /// the first step is due at once: this then leaves the `numerator` unread, and gives that digit.
    #[inline(always)]
    fn normalise<S: Compiled>(
        &mut self,
        system: &S,
        delay: usize,
        quotient: &Quotient,
        numerator: &[u8],
        d: u8,
    ) -> Option<u8> {
        let (plan, own) = (system.plan(), &mut self.normaliser);
        let read = own.waiting.len() / numerator.len() + 1;
        let (storage, mut extra) = (&mut self.level.storage, None);
        match &quotient.normalise {
            Normalise::Rules(_) if own.exponent.is_some() => {
                own.leading.push(plan, storage, d, delay)
            }
            Normalise::Rules(automaton) => match automaton.read(own.state, d) {
                Transition::To(state) => {
                    own.state = state;
                    self.hold_back(plan, numerator);
                    return None;
                }
                Transition::Exit(word) => {
                    own.exponent = Some(delay + read - word.len());
                    for place in 0..automaton.window.min(delay) {
                        if let Some(&digit) = word.get(place) {
                            own.leading.push(plan, storage, digit, delay);
                        }
                    }
                    extra = word.get(delay).copied();
                }
            },
            Normalise::Value(threshold) => {
                // Rules tell a zero divisor at far less cost than exact arithmetic does.
                if let Some(rules) = &quotient.spare_rules
                    && !own.has_exited
                {
                    match rules.read(own.state, d) {
                        Transition::To(state) => own.state = state,
                        Transition::Exit(_) => own.has_exited = true,
                    }
                }
                if own.leading.len() > 0 || d != plan.zero {
                    own.leading.push(plan, storage, d, usize::MAX);
                }
                let zeros = self.digits.as_mut();
                zeros.fill(plan.zero);
                let norm = self
                    .level
                    .accumulate(system, &quotient.recurrence, zeros, d);
                if read >= delay && norm >= *threshold {
                    own.exponent = Some(read);
                    self.level.restart();
                }
            }
        }
        if extra.is_none() {
            self.hold_back(plan, numerator);
        }
        let own = &mut self.normaliser;
        if own.exponent == Some(own.waiting.len() / numerator.len()) {
            let length = match quotient.normalise {
                Normalise::Rules(_) => delay,
                Normalise::Value(_) => own.leading.len(),
            };
            (self.level).start_quotient(system, &quotient.recurrence, own.leading, length);
            own.running = true;
        }
        extra
    }

    #[inline(always)]
    fn hold_back(&mut self, plan: &Plan, numerator: &[u8]) {
        for &digit in numerator {
            (self.normaliser.waiting).push(plan, &mut self.level.storage, digit, usize::MAX);
        }
    }
}
