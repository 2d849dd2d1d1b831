//! Digit strings that end in a period.

use std::fmt;

use numsys::__private::Loaded;
use serde_json::json;

use crate::{Digit, Stream, System};

/// β^e × 0.d₁d₂…dₙ, whose last digits repeat for ever. [`System::periodic`] gives one.
///
/// It prints as digit text with a tail `(…)*`, which an expression may hold. With `{:#}` the digits run
/// together, if each is a single character.
#[derive(Clone)]
pub struct Periodic {
    pub(crate) system: System,
    pub(crate) inner: numsys::Periodic<Loaded>,
}

impl Periodic {
    /// The system of its digits.
    #[must_use]
    pub fn system(&self) -> &System {
        &self.system
    }

    /// d₁, …, dₙ, which end with one period.
    pub fn digits(&self) -> impl ExactSizeIterator<Item = Digit> {
        self.inner.digits().map(|digit| Digit(digit.0))
    }

    /// How many of the last digits repeat. It is 0 if zeros follow instead.
    #[must_use]
    pub fn period(&self) -> usize {
        self.inner.period()
    }

    /// The e in β^e × 0.d₁d₂….
    #[must_use]
    pub fn exponent(&self) -> i64 {
        self.inner.exponent()
    }

    /// One JSON object on one line: the `digits` as indices, the `exponent` and the `period`.
    #[must_use]
    pub fn json(&self) -> String {
        let digits: Vec<usize> = self.digits().map(Digit::index).collect();
        json!({ "digits": digits, "exponent": self.exponent(), "period": self.period() })
            .to_string()
    }
}

/// The same digits, with the period repeated.
impl From<Periodic> for Stream {
    fn from(periodic: Periodic) -> Stream {
        periodic.system.stream(periodic.inner.into())
    }
}

impl fmt::Display for Periodic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.inner, f)
    }
}

impl fmt::Debug for Periodic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Periodic({})", self.inner)
    }
}
