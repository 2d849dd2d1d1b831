//! The divisor's automaton on its own.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use numsys_plan::{StateId, Transition};

use crate::system::{Indexed, Preprocesses, System};

/// Rewrites the leading digits of D = 0.d₁d₂… so that it is bounded away from 0.
///
/// The digits given spell D·β^[`shift`](Self::shift), whose modulus is at least
/// [`D_MIN`](Self::D_MIN). A [`Divider`](crate::Divider) needs none, since it normalises its own
/// divisor. One that does so by value may shift further than these rules, so take a quotient's
/// exponent from [`Divider::exponent`](crate::Divider::exponent).
///
/// ```
/// numsys::numsys! {
///     system Binary { base = 2; alphabet = -1..=1; rule [1, -1] -> [0, 1]; }
/// }
/// use binary::{Digit, Preprocessor};
///
/// let digit = |text: &str| text.parse::<Digit>().unwrap();
/// let mut preprocessor = Preprocessor::new();
/// let mut normalised = Vec::new();
/// for d in ["0", "1", "-1", "0", "1"] {
///     normalised.extend(preprocessor.push(digit(d)));
/// }
/// assert_eq!(normalised, ["1", "0", "1"].map(digit));
/// assert_eq!(preprocessor.shift(), Some(2));
/// ```
#[derive(Clone)]
pub struct Preprocessor<S: System> {
    system: S,
    state: StateId,
    read: usize,
    shift: Option<usize>,
}

/// The digits that one [`Preprocessor::push`] releases.
#[derive(Clone, Debug)]
pub struct Normalised<'a, S> {
    rewritten: core::slice::Iter<'a, u8>,
    unchanged: Option<u8>,
    system: PhantomData<S>,
}

impl<S: Preprocesses> Preprocessor<S> {
    /// A lower bound on the modulus of a normalised divisor.
    pub const D_MIN: f64 = S::D_MIN;
    /// The most digits that one push releases.
    pub const WINDOW: usize = S::WINDOW;
}

impl<S: System> Preprocessor<S> {
    /// A preprocessor that has read nothing.
    #[must_use]
    pub fn new() -> Self
    where
        S: Preprocesses,
    {
        Self::start(S::default())
    }

    /// The system's plan must have an automaton.
    pub(crate) fn start(system: S) -> Self {
        Preprocessor {
            system,
            state: StateId::START,
            read: 0,
            shift: None,
        }
    }

    /// Reads a digit. It releases nothing until the shift is decided, then the rewritten leading
    /// word, and from then on each digit as it comes. After a finite divisor, push zeros.
    pub fn push(&mut self, digit: S::Digit) -> Normalised<'_, S> {
        let Some(automaton) = self.system.plan().preprocessing() else {
            unreachable!("a preprocessor is built only for a plan that has one")
        };
        let unchanged = self.shift.map(|_| digit.raw());
        let mut rewritten: &[u8] = &[];
        if self.shift.is_none() {
            self.read = self.read.saturating_add(1);
            match automaton.read(self.state, digit.raw()) {
                Transition::To(state) => self.state = state,
                Transition::Exit(word) => {
                    (rewritten, self.shift) = (word, Some(self.read - word.len()))
                }
            }
        }
        Normalised {
            rewritten: rewritten.iter(),
            unchanged,
            system: PhantomData,
        }
    }

    /// How many fewer digits it gives than it reads, once that is decided.
    #[must_use]
    pub fn shift(&self) -> Option<usize> {
        self.shift
    }

    /// Whether all that it has read has been rewritten to zeros.
    #[must_use]
    pub fn is_zero(&self) -> bool {
        self.shift.is_none() && self.state == StateId::START
    }
}

impl<S: Preprocesses> Default for Preprocessor<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: System> fmt::Debug for Preprocessor<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Preprocessor")
            .field("system", &self.system.plan().name)
            .field("shift", &self.shift)
            .finish_non_exhaustive()
    }
}

impl<S: System> Iterator for Normalised<'_, S> {
    type Item = S::Digit;

    fn next(&mut self) -> Option<S::Digit> {
        self.rewritten
            .next()
            .copied()
            .or_else(|| self.unchanged.take())
            .map(Indexed::from_raw)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.rewritten.len() + usize::from(self.unchanged.is_some());
        (length, Some(length))
    }
}

impl<S: System> ExactSizeIterator for Normalised<'_, S> {}
impl<S: System> FusedIterator for Normalised<'_, S> {}
