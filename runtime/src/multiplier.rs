//! On-line multiplication.

use core::fmt;

use numsys_plan::OperatorId;

use crate::engine::{Known, Machine};
use crate::system::{Indexed, Multiplies, System};

/// Multiplies X = 0.x₁x₂… by Y = 0.y₁y₂…, and gives X·Y = β^[`DELAY`](Self::DELAY) × 0.p₁p₂….
///
/// The operands may be any digits at all. A digit is final: whatever follows, the product is
/// within A/(|β| − 1) units of the last digit given, where A is the largest modulus of a digit.
/// n digits take O(M(n) log n) time and O(n) memory, amortised.
///
/// ```
/// numsys::numsys! { system Decimal { base = 10; alphabet = -6..=6; } }
/// use decimal::{Digit, Multiplier};
///
/// // 0.25 × 0.4 = 10 × 0.0100
/// let digit = |text: &str| text.parse::<Digit>().unwrap();
/// let mut multiplier = Multiplier::new();
/// let product = [("2", "4"), ("5", "0"), ("0", "0"), ("0", "0")]
///     .map(|(x, y)| multiplier.push(digit(x), digit(y)).to_string());
/// assert_eq!((Multiplier::DELAY, product.join(" ").as_str()), (1, "0 1 0 0"));
/// ```
#[derive(Clone)]
pub struct Multiplier<S: System>(Machine<S, Known<{ OperatorId::MULTIPLY.0 }, 2>>);

impl<S: Multiplies> Multiplier<S> {
    /// δ: product digit k has the weight β^(δ − k), and is known after k digits of each operand.
    pub const DELAY: usize = S::DELAY;
}

impl<S: System> Multiplier<S> {
    /// A multiplier that has read nothing. It allocates nothing.
    #[inline(always)]
    #[must_use]
    pub fn new() -> Self
    where
        S: Multiplies,
    {
        Self::start(S::default())
    }

    /// The system's plan must have a product.
    #[inline(always)]
    pub(crate) fn start(system: S) -> Self {
        Multiplier(Machine::start(system, Known))
    }

    /// Reads the next digit of each operand, and gives the next digit of the product.
    #[inline(always)]
    pub fn push(&mut self, x: S::Digit, y: S::Digit) -> S::Digit {
        Indexed::from_raw(self.0.polynomial_step(&[x.raw(), y.raw()]))
    }
}

impl<S: Multiplies> Default for Multiplier<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: System> fmt::Debug for Multiplier<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Multiplier")
            .field("system", &self.0.system().plan().name)
            .finish_non_exhaustive()
    }
}
