//! On-line division.
//!
//! The divisor is first normalised: its leading digits become an integer Y of δ digits that is
//! bounded away from 0. That takes e pushes, and the numerator waits that long in a delay line.

use core::fmt;

use numsys_plan::{Normalise, Quotient, StateId, Transition};

use crate::engine::{Leading, Queue, RegisterLevel};
use crate::system::{Compiled, Divides, Indexed, System};

/// Divides N = 0.n₁n₂… by D = 0.d₁d₂…, and gives N/D = β^e × 0.q₁q₂….
///
/// The operands may be any digits at all: the divisor may start with zeros, plain or disguised.
/// The [`exponent`](Self::exponent) e is [`DELAY`](Self::DELAY) plus the divisor's shift. Push
/// e + j gives digit j, and that digit is final: whatever follows, the quotient is within
/// A/(|β| − 1) units of it. n digits take O(M(n) log n) time and O(n) memory, amortised.
///
/// ```
/// numsys::numsys! { system Decimal { base = 10; alphabet = -6..=6; } }
/// use decimal::{Digit, Divider};
///
/// // 0.1 / 0.03 = 10^3 × 0.00333…
/// let digits = |text: &'static str| {
///     let written = text.split(' ').map(|digit| digit.parse::<Digit>().unwrap());
///     written.chain(std::iter::repeat(Digit::ZERO))
/// };
/// let mut divider = Divider::new();
/// let pairs = digits("1").zip(digits("0 3")).take(8);
/// let quotient: Vec<Digit> = pairs.filter_map(|(n, d)| divider.push(n, d)).collect();
/// assert_eq!(divider.exponent(), Some(3));
/// assert!(quotient.into_iter().eq(digits("0 0 3 3 3").take(5)));
/// ```
#[derive(Clone)]
#[repr(C)]
pub struct Divider<S: System> {
    system: S,
    /// The numerator's digits that wait.
    waiting: Queue<0>,
    /// The divisor's leading digits, rewritten, without leading zeros.
    leading: Leading,
    /// Of the rules, or of the spare rules until they exit.
    state: StateId,
    /// Whether the spare rules have exited, so that no later digit can cancel the divisor.
    has_exited: bool,
    exponent: Option<usize>,
    running: bool,
    /// Last, for the sake of its log.
    level: RegisterLevel,
}

/// What a [`Divider`] is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DividerStatus {
    /// The divisor's digits so far have the value 0.
    ZeroDivisor,
    /// The divisor is so small that later digits may yet cancel it, or its shift is undecided.
    SmallDivisor,
    /// The exponent is known, and the delay has yet to pass.
    Delay,
    /// Nothing: every push gives a digit.
    Ready,
}

impl<S: Divides> Divider<S> {
    /// δ: with a divisor that this divider need not shift, quotient digit j is known after δ + j
    /// digits of each operand.
    pub const DELAY: usize = S::DELAY;
}

impl<S: System> Divider<S> {
    /// A divider that has read nothing. It allocates nothing.
    #[inline(always)]
    #[must_use]
    pub fn new() -> Self
    where
        S: Divides,
    {
        Self::start(S::default())
    }

    /// The system's plan must have a quotient.
    #[inline(always)]
    pub(crate) fn start(system: S) -> Self {
        Divider {
            system,
            level: RegisterLevel::new(),
            waiting: Queue::default(),
            leading: Queue::default(),
            state: StateId::START,
            has_exited: false,
            exponent: None,
            running: false,
        }
    }

    /// Reads the next digit of the numerator and of the divisor, and gives the next digit of the
    /// quotient. After its first digit it gives one every time; until then
    /// [`status`](Self::status) says why not.
    #[inline(always)]
    pub fn push(&mut self, numerator: S::Digit, divisor: S::Digit) -> Option<S::Digit> {
        let (n, mut d) = (numerator.raw(), divisor.raw());
        if !self.running {
            d = self.normalise(n, d)?;
        }
        let n = self
            .waiting
            .exchange(self.system.plan(), &mut self.level.storage, n);
        let plan = &division(&self.system).1;
        Some(Indexed::from_raw(self.level.divide(
            &self.system,
            plan,
            self.leading,
            n,
            d,
        )))
    }

    /// e, as soon as the divisor's shift is known. It never changes afterwards.
    #[must_use]
    pub fn exponent(&self) -> Option<i64> {
        self.exponent.map(|exponent| exponent as i64)
    }

    /// Why [`push`](Self::push) has given no digit so far.
    ///
    /// ```
    /// numsys::numsys! { system Golden { base = root(x^2 - x - 1); alphabet = -1..=1; } }
    /// use golden::{Digit, Divider};
    ///
    /// // φ² − φ − 1 = 0
    /// let mut divider = Divider::new();
    /// for digit in ["1", "-1", "-1"] {
    ///     assert_eq!(divider.push(Digit::ZERO, digit.parse().unwrap()), None);
    /// }
    /// assert_eq!(divider.status(), numsys::DividerStatus::ZeroDivisor);
    /// ```
    #[must_use]
    pub fn status(&self) -> DividerStatus {
        let quotient = division(&self.system).1;
        let is_zero = || match quotient.normalise {
            Normalise::Rules(_) => self.state == StateId::START,
            Normalise::Value(_) if quotient.spare_rules.is_some() => {
                self.state == StateId::START && !self.has_exited
            }
            Normalise::Value(_) => {
                let plan = self.system.plan();
                let digits = self.leading.digits(plan, &self.level.storage);
                // Zeros at the end cannot change the answer, and a finite divisor has many.
                let last = digits.iter().rposition(|&digit| digit != plan.zero);
                last.is_none_or(|last| {
                    self.system
                        .cache()
                        .numbers(plan)
                        .is_zero_word(&digits[..=last])
                })
            }
        };
        match (self.running, self.exponent) {
            (true, _) => DividerStatus::Ready,
            (false, Some(_)) => DividerStatus::Delay,
            (false, None) if is_zero() => DividerStatus::ZeroDivisor,
            (false, None) => DividerStatus::SmallDivisor,
        }
    }

    /// Takes a pair that comes before the first step. If the rewritten word runs one digit past
    /// δ, the first step is due at once: this then leaves `n` unread, and gives that digit.
    #[inline(always)]
    fn normalise(&mut self, n: u8, d: u8) -> Option<u8> {
        let (delay, plan) = division(&self.system);
        let (system, read) = (self.system.plan(), self.waiting.len() + 1);
        let (storage, mut extra) = (&mut self.level.storage, None);
        match &plan.normalise {
            Normalise::Rules(_) if self.exponent.is_some() => {
                self.leading.push(system, storage, d, delay)
            }
            Normalise::Rules(automaton) => match automaton.read(self.state, d) {
                Transition::To(state) => {
                    self.state = state;
                    self.waiting.push(system, storage, n, usize::MAX);
                    return None;
                }
                Transition::Exit(word) => {
                    self.exponent = Some(delay + read - word.len());
                    for place in 0..automaton.window.min(delay) {
                        if let Some(&digit) = word.get(place) {
                            self.leading.push(system, storage, digit, delay);
                        }
                    }
                    extra = word.get(delay).copied();
                }
            },
            Normalise::Value(threshold) => {
                // Rules tell a zero divisor at far less cost than exact arithmetic does.
                if let Some(rules) = &plan.spare_rules
                    && !self.has_exited
                {
                    match rules.read(self.state, d) {
                        Transition::To(state) => self.state = state,
                        Transition::Exit(_) => self.has_exited = true,
                    }
                }
                if self.leading.len() > 0 || d != system.zero {
                    self.leading.push(system, storage, d, usize::MAX);
                }
                let norm = self.level.accumulate(&self.system, &plan.recurrence, d);
                if read >= delay && norm >= *threshold {
                    self.exponent = Some(read);
                    self.level.restart();
                }
            }
        }
        if extra.is_none() {
            self.waiting
                .push(system, &mut self.level.storage, n, usize::MAX);
        }
        if self.exponent == Some(self.waiting.len()) {
            let length = match plan.normalise {
                Normalise::Rules(_) => delay,
                Normalise::Value(_) => self.leading.len(),
            };
            self.level
                .start_quotient(&self.system, &plan.recurrence, self.leading, length);
            self.running = true;
        }
        extra
    }
}

#[inline(always)]
fn division<S: Compiled>(system: &S) -> (usize, &Quotient) {
    let division = system.plan().division();
    division.expect("a divider is built only for a plan that has one")
}

impl<S: Divides> Default for Divider<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: System> fmt::Debug for Divider<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Divider")
            .field("system", &self.system.plan().name)
            .field("status", &self.status())
            .field("exponent", &self.exponent)
            .finish_non_exhaustive()
    }
}
