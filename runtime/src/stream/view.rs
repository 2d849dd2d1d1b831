//! A node that copies the digits of another, with no arithmetic and no delay.

use alloc::vec::Vec;

use super::node::{Link, Output, Progress, Source, Zeroness};
use super::schedule::MAX_BLOCK;
use crate::Error;
use crate::big::Vector;
use crate::convert::Exact;

pub(super) struct View {
    pub operand: Link,
    change: Change,
}

/// How a view differs from its operand.
enum Change {
    /// Each digit gives way to the one at its index here, which is its negation.
    Negation(Vec<u8>),
    /// The exponent rises by this much.
    Shift(i128),
    /// The first digits are left out, and the others get an exponent of their own.
    Tail { skipped: usize, exponent: i64 },
}

impl View {
    /// −`operand` digit by digit, if the alphabet is symmetric.
    pub fn negation(operand: &Link) -> Option<View> {
        let digits = &operand.host.arithmetic().numbers.digits;
        let opposite = |digit: &Vector| {
            let negated = digit.map(|coordinate| -coordinate);
            Some(digits.iter().position(|other| *other == negated)? as u8)
        };
        let opposites = digits.iter().map(opposite).collect::<Option<_>>()?;
        Some(View::new(operand, Change::Negation(opposites)))
    }

    /// `operand`·β^`places`.
    pub fn shift(operand: &Link, places: i128) -> View {
        View::new(operand, Change::Shift(places))
    }

    /// β^`exponent` × 0.d₁d₂…, for the digits of `operand` after the first `skipped`.
    pub fn tail(operand: &Link, skipped: usize, exponent: i64) -> View {
        // The tail of a tail reads the original, so a loop that takes one digit at a time is linear.
        if let Source::View(inner) = &*operand.source.borrow()
            && let Change::Tail {
                skipped: earlier, ..
            } = inner.change
        {
            let skipped = skipped.saturating_add(earlier);
            return View::new(&inner.operand, Change::Tail { skipped, exponent });
        }
        View::new(operand, Change::Tail { skipped, exponent })
    }

    fn new(operand: &Link, change: Change) -> View {
        let operand = operand.clone();
        View { operand, change }
    }

    /// The view's value, for that of its operand.
    pub fn applied_to(&self, exact: Exact) -> Option<Exact> {
        match self.change {
            Change::Negation(_) => Some(exact.negated()),
            Change::Shift(places) => Some(Exact {
                places: exact.places.checked_add(places)?,
                ..exact
            }),
            Change::Tail { .. } => None,
        }
    }

    fn skipped(&self) -> usize {
        match self.change {
            Change::Tail { skipped, .. } => skipped,
            Change::Negation(_) | Change::Shift(_) => 0,
        }
    }

    pub fn seek_exponent(&self, output: &mut Output) -> Result<Progress, Error> {
        let operand = self.operand.output();
        let Some(exponent) = operand.exponent.map(i128::from) else {
            return Ok(Progress::NeedsExponent(self.operand.clone()));
        };
        output.lineage.include(operand.lineage);
        output.leading_zeros = operand.leading_zeros.saturating_sub(self.skipped());
        let found = output.set_exponent(match self.change {
            Change::Negation(_) => exponent,
            Change::Shift(places) => exponent.saturating_add(places),
            Change::Tail { exponent, .. } => exponent.into(),
        })?;
        // A block that the operand has ready is passed on at once, as a stage would.
        let ready = operand.digits.len().saturating_sub(self.skipped());
        self.compute(output, ready.min(MAX_BLOCK));
        Ok(found)
    }

    /// How many of the operand's digits the first `count` of the view read.
    pub fn digits_read(&self, count: usize) -> usize {
        count.saturating_add(self.skipped())
    }

    pub fn compute(&self, output: &mut Output, count: usize) {
        let operand = self.operand.output();
        output.zeroness = match self.skipped() <= operand.leading_zeros {
            true => operand.zeroness,
            false => Zeroness::Unknown,
        };
        let digits = operand.digits.get(self.skipped()..).unwrap_or_default();
        let fresh = &digits[output.digits.len()..count];
        match &self.change {
            Change::Negation(opposites) => {
                let negated = fresh.iter().map(|&digit| opposites[usize::from(digit)]);
                output.digits.extend(negated);
            }
            Change::Shift(_) | Change::Tail { .. } => output.digits.extend(fresh),
        }
    }
}
