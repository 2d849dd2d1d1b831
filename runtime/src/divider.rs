//! On-line division.

use core::fmt;

use numsys_plan::OperatorId;

use crate::engine::{Known, Machine};
use crate::system::{Divides, Indexed, System};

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
pub struct Divider<S: System>(Machine<S, Known<{ OperatorId::DIVIDE.0 }, 2>>);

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
        Divider(Machine::start(system, Known))
    }

    /// Reads the next digit of the numerator and of the divisor, and gives the next digit of the
    /// quotient. After its first digit it gives one every time; until then
    /// [`status`](Self::status) says why not.
    #[inline(always)]
    pub fn push(&mut self, numerator: S::Digit, divisor: S::Digit) -> Option<S::Digit> {
        let digit = self.0.quotient_step(&[numerator.raw()], divisor.raw());
        digit.map(Indexed::from_raw)
    }

    /// e, as soon as the divisor's shift is known. It never changes afterwards.
    #[must_use]
    pub fn exponent(&self) -> Option<i64> {
        self.0.quotient_exponent()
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
        self.0.status()
    }
}

impl<S: Divides> Default for Divider<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: System> fmt::Debug for Divider<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Divider")
            .field("system", &self.0.system().plan().name)
            .field("status", &self.status())
            .field("exponent", &self.exponent())
            .finish_non_exhaustive()
    }
}
