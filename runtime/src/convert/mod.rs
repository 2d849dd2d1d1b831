//! From values to digits.
//!
//! A value is first offered to the searches for a finite expansion. Failing those, [`Endless`] gives its
//! digits to any length: by a [`Converter`], or as [`Determined`] digits where the value has its own. A
//! number of another system is such a value ([`finite_in`]). A stream of another system goes through a
//! [`StreamConverter`].

mod back_link;
mod between;
mod common_field;
mod converter;
mod determined;
mod endless;
mod exact;
mod finite;
mod formula;
mod from_below;
mod increments;
mod input;
mod reduction;
mod region;
mod repeating;
mod residuals;
mod runs;
mod search;
mod series;
mod stream_converter;
mod surd;
mod transcendental;

use alloc::rc::Rc;

use dashu_int::IBig;
use numsys_plan::reading::Ratio;

use crate::Error;
use crate::big::Fraction;
use crate::value::{Arithmetic, Float, SIGN_BITS, Word, is_negative};

pub(crate) use between::{finite_in, with_exponent};
use converter::Converter;
use determined::Rule;
pub(crate) use determined::{Determined, Foreign, Prefixes};
pub(crate) use endless::Endless;
pub(crate) use exact::{Exact, Operation, finite_result};
pub(crate) use input::Input;
pub(crate) use repeating::Repeating;
use residuals::Goal;
pub(crate) use stream_converter::{StreamConverter, can_fail};

/// The real and imaginary parts of one number at any number of fraction bits, each within 2 units.
pub(crate) type Enclosures = Rc<dyn Fn(usize) -> [IBig; 2]>;

/// A number to convert.
#[derive(Clone)]
pub(crate) enum Value {
    /// An element of the ring's field.
    Exact(Fraction),
    /// Any number but 0. In a real system it is real.
    Enclosed(Enclosures),
    /// A quotient of polynomials in π and e, which is not 0. Its coefficients are of the other kinds.
    Transcendental(Rc<Ratio<Value>>),
}

/// A value's digits.
pub(crate) enum Expansion {
    /// Its first and last digits are not 0, so 0 has none.
    Finite(Word),
    /// The value is not 0.
    Endless(Endless),
}

/// How much to spend on finding a finite expansion.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// Endless digits would serve as well.
    Brief,
    Thorough,
}

impl Effort {
    /// The states that the search may extend.
    fn states(self) -> usize {
        match self {
            Effort::Brief => 1 << 13,
            Effort::Thorough => 1 << 21,
        }
    }

    /// The exact residuals that a search may visit. It keeps them all.
    fn residuals(self) -> usize {
        self.states() / 2
    }

    /// The search for what two fields share stops once its bits of precision, times the square of
    /// the sum of the degrees, pass this.
    fn reduction_work(self) -> usize {
        match self {
            Effort::Brief => 1 << 13,
            Effort::Thorough => 1 << 19,
        }
    }

    /// The bits by which a power of its base may lengthen a number that is converted exactly.
    fn scale_bits(self) -> f64 {
        f64::from(match self {
            Effort::Brief => 1 << 12,
            Effort::Thorough => 1 << 20,
        })
    }
}

impl Value {
    /// The value to `precision` bits, unless it is 0.
    fn float(&self, arithmetic: Arithmetic<'_>, precision: usize) -> Option<Float> {
        match self {
            Value::Exact(value) => arithmetic.float(value, precision),
            Value::Enclosed(parts) => Float::refine(precision, usize::MAX, |bits| {
                arithmetic.in_frame(parts(bits))
            }),
            Value::Transcendental(ratio) => formula::float(arithmetic, ratio, precision),
        }
    }

    fn exact(&self) -> Option<&Fraction> {
        match self {
            Value::Exact(value) => Some(value),
            _ => None,
        }
    }

    /// The sign and size, unless the value is 0. It fails if the system has no number of that sign.
    fn size(&self, arithmetic: Arithmetic<'_>) -> Result<Option<Float>, Error> {
        match self.float(arithmetic, SIGN_BITS) {
            Some(size)
                if arithmetic.plan.conversion.is_unsigned && is_negative(&size.mantissa.0[0]) =>
            {
                Err(Error::Negative)
            }
            size => Ok(size),
        }
    }

    /// The digits of a stream: finite ones, if a brief search finds them.
    pub fn expand(self, arithmetic: Arithmetic<'_>) -> Result<Expansion, Error> {
        let Some(size) = self.size(arithmetic)? else {
            return Ok(Expansion::Finite(Word::default()));
        };
        Ok(match self.finite(arithmetic, &size, Effort::Brief) {
            Ok(word) => Expansion::Finite(word),
            Err(_) => {
                Expansion::Endless(Endless::new(arithmetic, self, &size).checked(arithmetic)?)
            }
        })
    }

    /// The digits of a number. [`Error::Endless`] says that there are none, and [`Error::SearchLimit`] that
    /// a thorough search has found none.
    pub fn into_word(self, arithmetic: Arithmetic<'_>) -> Result<Word, Error> {
        self.into_word_with(arithmetic, Effort::Thorough)
    }

    fn into_word_with(self, arithmetic: Arithmetic<'_>, effort: Effort) -> Result<Word, Error> {
        let Some(size) = self.size(arithmetic)? else {
            return Ok(Word::default());
        };
        let word = self.finite(arithmetic, &size, effort);
        word.or_else(|error| self.refuse(arithmetic, &size, error))
    }

    /// Digits that end or repeat: the greedy ones where there are such, and otherwise finite ones first.
    pub fn into_repeating(self, arithmetic: Arithmetic<'_>) -> Result<Repeating, Error> {
        let Some(size) = self.size(arithmetic)? else {
            return Ok(Repeating::default());
        };
        if let Value::Transcendental(ratio) = &self {
            return series::repeating(arithmetic, ratio);
        }
        let finite = || {
            let word = self.finite(arithmetic, &size, Effort::Thorough);
            word.map(|word| Repeating { word, period: 0 })
        };
        let repeating = || match (arithmetic.algebraic(), self.exact()) {
            (Some(algebraic), Some(value)) => repeating::search(
                algebraic,
                Rule::of(arithmetic),
                value,
                &size,
                Goal::Repeat,
                Effort::Thorough,
            ),
            // Digits that repeat have a value in the field. In a transcendental base that value is a
            // quotient of polynomials in β, which is rational only for a single digit.
            (Some(_), None) | (None, Some(_)) => Err(Error::NotPeriodic),
            (None, None) => Err(Error::SearchLimit),
        };
        let found = match arithmetic.plan.conversion.is_greedy {
            true => repeating().or_else(|error| finite().map_err(|_| error)),
            false => finite().or_else(|_| repeating()),
        };
        found.or_else(|error| self.refuse(arithmetic, &size, error))
    }

    fn finite(
        &self,
        arithmetic: Arithmetic<'_>,
        size: &Float,
        effort: Effort,
    ) -> Result<Word, Error> {
        if let Value::Transcendental(ratio) = self {
            return formula::finite(arithmetic, ratio, effort);
        }
        finite::expansion(
            arithmetic,
            self.exact().ok_or(Error::Endless)?,
            size,
            effort,
        )
    }

    /// `error`, unless the value has no digits of any kind.
    fn refuse<T>(self, arithmetic: Arithmetic<'_>, size: &Float, error: Error) -> Result<T, Error> {
        if arithmetic.plan.conversion.recurrence.is_none() {
            Endless::new(arithmetic, self, size).checked(arithmetic)?;
        }
        Err(error)
    }
}
