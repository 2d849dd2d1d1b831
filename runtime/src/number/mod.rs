//! Finite digit strings.

mod display;
mod exact;
mod functions;
mod inputs;
mod integers;
mod periodic;

use alloc::string::String;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

use num_complex::Complex64;

use crate::system::{Indexed, Real, System};
use crate::value::{Arithmetic, Word};

pub use integers::index_of_integer;
pub use periodic::Periodic;

/// A finite digit string with an exponent: β^[`exponent`](Self::exponent) × 0.d₁d₂…dₙ.
///
/// Numbers are equal, ordered and hashed by their exact values, however they are spelt. They print
/// as digit text, which `{:#}` makes compact where the digits allow, and with a precision as a
/// decimal. They parse from digit text, and from a value that has a finite expansion. Their
/// arithmetic gives a [`Stream`](crate::Stream).
///
/// ```
/// numsys::numsys! { system Golden { base = root(x^2 - x - 1); alphabet = -1..=1; } }
/// use golden::Number;
///
/// let two = Number::try_from(2)?;
/// assert_eq!(two, "[1 0 . 0 1]".parse()?);
/// assert!(two > "[1T.1]".parse()?);
///
/// let phi: Number = "[1 0]".parse()?;
/// assert_eq!(phi.to_decimal(20), "1.61803398874989484820");
/// # Ok::<(), numsys::Error>(())
/// ```
#[derive(Clone)]
pub struct Number<S: System> {
    pub(crate) system: S,
    pub(crate) word: Word,
}

impl<S: System> Number<S> {
    /// β^`exponent` × 0.d₁d₂…, for these `digits`, which must come to an end.
    pub fn new(digits: impl IntoIterator<Item = S::Digit>, exponent: i64) -> Self
    where
        S: Default,
    {
        let digits = digits.into_iter().map(Indexed::raw).collect();
        Number {
            system: S::default(),
            word: Word { digits, exponent },
        }
    }

    /// d₁, d₂, …, dₙ, with any zeros that they were given with.
    pub fn digits(
        &self,
    ) -> impl DoubleEndedIterator<Item = S::Digit> + ExactSizeIterator + FusedIterator + Clone {
        self.word.digits.iter().copied().map(Indexed::from_raw)
    }

    /// The e in β^e × 0.d₁d₂…dₙ: how many of the digits come before the point.
    #[must_use]
    pub fn exponent(&self) -> i64 {
        self.word.exponent
    }

    /// Whether the value is exactly 0, as that of `[1 -1 -1]` is in base φ.
    #[must_use]
    pub fn is_zero(&self) -> bool {
        self.arithmetic().is_zero(&self.word)
    }

    /// The value, with each part rounded to the nearest `f64`, or infinite beyond their range.
    #[must_use]
    pub fn to_complex(&self) -> Complex64 {
        self.arithmetic().to_complex(&self.word)
    }

    /// The value, rounded to the nearest `f64`, or infinite beyond their range.
    #[must_use]
    pub fn to_f64(&self) -> f64
    where
        S: Real,
    {
        self.to_complex().re
    }

    /// The value, rounded to `places` decimal places: as `-1.50` in a real system, and as
    /// `1.50-0.25i` in a complex one.
    ///
    /// Only an exact tie goes to the even digit. A value whose power of ten is above 100,000 is
    /// written with it, as in `1.50e940723`, and both parts then share that of the larger.
    #[must_use]
    pub fn to_decimal(&self, places: usize) -> String {
        self.arithmetic().decimal(&self.word, places)
    }

    pub(crate) fn arithmetic(&self) -> Arithmetic<'_> {
        Arithmetic::of(&self.system)
    }
}

/// Zero.
impl<S: System + Default> Default for Number<S> {
    fn default() -> Self {
        Number::new([], 0)
    }
}

/// The fraction 0.d₁d₂…dₙ. Shift it with `<<` to give it another exponent.
impl<S: System + Default> FromIterator<S::Digit> for Number<S> {
    fn from_iter<I: IntoIterator<Item = S::Digit>>(digits: I) -> Self {
        Number::new(digits, 0)
    }
}

impl<S: System> PartialEq for Number<S> {
    fn eq(&self, other: &Self) -> bool {
        self.arithmetic().are_equal(&self.word, &other.word)
    }
}

impl<S: System> Eq for Number<S> {}

impl<S: System> Hash for Number<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.arithmetic().hash(&self.word, state);
    }
}

impl<S: Real> PartialOrd for Number<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S: Real> Ord for Number<S> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.arithmetic().order(&self.word, &other.word)
    }
}
