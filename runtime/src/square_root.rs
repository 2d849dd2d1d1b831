//! The on-line square root.

use core::fmt;

use numsys_plan::{OperatorId, Text};

use crate::engine::{Known, Machine};
use crate::loaded::Loaded;
use crate::system::{Compiled, Indexed, System, TakesRoots};

/// Its two strings are both the result.
pub(crate) type BuiltInRoot = Known<{ OperatorId::SQUARE_ROOT.0 }, 2>;

/// Takes the square root of X = 0.x₁x₂…, and gives √X = β^e × 0.r₁r₂….
///
/// The radicand may be any digits at all: it may start with zeros, plain or disguised. It is shifted
/// by an even number of places, −2e, and the first digit comes with the [`exponent`](Self::exponent)
/// e. Push [`DELAY`](Self::DELAY) − 2e + j gives digit j, and that digit is final: whatever follows,
/// the root is within A/(|β| − 1) units of it. n digits take O(M(n) log n) time and O(n) memory,
/// amortised.
///
/// In a real system the root is positive. A negative radicand gives no digit, and
/// [`status`](Self::status) reports it as soon as the digits show it.
///
/// In a complex system the root is the principal one, with one exception. No on-line algorithm can
/// tell on which side of the negative axis a radicand lies. So where the digits read before the first
/// digit of the root leave that open, the root is the one whose imaginary part is positive. The
/// result is thus always principal if Im X ≥ 0. [`Stream::sqrt`](crate::Stream::sqrt) reads further.
///
/// ```
/// numsys::numsys! { system Decimal { base = 10; alphabet = -6..=6; } }
/// use decimal::{Digit, Number, SquareRoot};
///
/// // √0.0002 = 0.01414213…
/// let radicand = ["0", "0", "0", "2"].map(|digit| digit.parse::<Digit>().unwrap());
/// let radicand = radicand.into_iter().chain(std::iter::repeat(Digit::ZERO));
/// let mut root = SquareRoot::new();
/// let digits: Vec<Digit> = radicand.filter_map(|x| root.push(x)).take(8).collect();
/// let number = Number::new(digits, root.exponent().unwrap());
/// assert_eq!(number.to_decimal(7), "0.0141421");
/// ```
#[derive(Clone)]
pub struct SquareRoot<S: System>(Machine<S, BuiltInRoot>);

/// What a [`SquareRoot`] is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SquareRootStatus {
    /// The radicand's digits so far have the value 0.
    ZeroRadicand,
    /// The radicand is so small that later digits may yet cancel it, or its shift is undecided.
    SmallRadicand,
    /// The system is real, and the radicand is negative whatever follows. No push will give a digit.
    NegativeRadicand,
    /// Nothing: every push gives a digit.
    Ready,
}

impl<S: TakesRoots> SquareRoot<S> {
    /// δ: digit j of the root is known after δ + j digits of the shifted radicand.
    pub const DELAY: usize = S::DELAY;
}

impl<S: System> SquareRoot<S> {
    /// An operator that has read nothing. It allocates nothing.
    #[inline(always)]
    #[must_use]
    pub fn new() -> Self
    where
        S: TakesRoots,
    {
        Self::start(S::default())
    }

    /// The system's plan must have a root.
    #[inline(always)]
    pub(crate) fn start(system: S) -> Self {
        SquareRoot(Machine::start(system, Known))
    }

    /// Reads the next digit of the radicand, and gives the next digit of the root. After its first
    /// digit it gives one every time; until then [`status`](Self::status) says why not.
    #[inline(always)]
    pub fn push(&mut self, radicand: S::Digit) -> Option<S::Digit> {
        self.0.root_step(radicand.raw()).map(Indexed::from_raw)
    }

    /// e, from the first digit on. It never changes afterwards.
    #[inline(always)]
    #[must_use]
    pub fn exponent(&self) -> Option<i64> {
        self.0.root_exponent()
    }

    /// Why [`push`](Self::push) has given no digit so far.
    ///
    /// ```
    /// numsys::numsys! { system Binary { base = 2; alphabet = -1..=1; } }
    /// use binary::SquareRoot;
    /// use numsys::SquareRootStatus;
    ///
    /// let mut root = SquareRoot::new();
    /// assert_eq!(root.push("-1".parse()?), None);
    /// // −1/2 + 1/4 + 1/8 + … would be 0.
    /// assert_eq!(root.status(), SquareRootStatus::SmallRadicand);
    /// assert_eq!(root.push("0".parse()?), None);
    /// assert_eq!(root.status(), SquareRootStatus::NegativeRadicand);
    /// # Ok::<(), numsys::ParseDigitError>(())
    /// ```
    #[must_use]
    pub fn status(&self) -> SquareRootStatus {
        self.0.root_status()
    }
}

impl Loaded {
    /// A square root that has read nothing, or why the system lacks it.
    pub fn square_root(&self) -> Result<SquareRoot<Loaded>, &Text> {
        let operation = self.plan().operation(OperatorId::SQUARE_ROOT);
        operation.map(|_| SquareRoot::start(self.clone()))
    }
}

impl<S: TakesRoots> Default for SquareRoot<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: System> fmt::Debug for SquareRoot<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SquareRoot")
            .field("system", &self.0.system().plan().name)
            .field("status", &self.status())
            .field("exponent", &self.exponent())
            .finish_non_exhaustive()
    }
}
