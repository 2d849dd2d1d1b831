//! From values to digits.
//!
//! A value is first offered to the searches for a finite expansion. Failing those, a
//! [`Converter`] gives its digits to any length. A number of another system is such a value
//! ([`finite_in`]). A stream of another system goes through a [`StreamConverter`].

mod back_link;
mod between;
mod common_field;
mod converter;
mod finite;
mod from_below;
mod increments;
mod input;
mod reduction;
mod runs;
mod search;
mod stream_converter;
mod surd;
mod transcendental;

use alloc::boxed::Box;

use dashu_int::IBig;

use crate::Error;
use crate::big::Fraction;
use crate::value::{Arithmetic, Float, SIGN_BITS, Word, is_negative};

pub(crate) use between::finite_in;
pub(crate) use converter::Converter;
pub(crate) use input::Input;
pub(crate) use stream_converter::{StreamConverter, can_fail};

/// The real and imaginary parts of one number at any number of fraction bits, each within 2 units.
pub(crate) type Enclosures = Box<dyn Fn(usize) -> [IBig; 2]>;

/// A number to convert.
pub(crate) enum Value {
    /// An element of the ring's field.
    Exact(Fraction),
    /// Any number but 0. In a real system it is real.
    Enclosed(Enclosures),
}

/// A value's digits.
pub(crate) enum Expansion {
    /// Its first and last digits are not 0, so 0 has none.
    Finite(Word),
    /// The value is not 0.
    Endless(Box<Converter>),
}

impl Expansion {
    fn finite(self) -> Option<Word> {
        match self {
            Expansion::Finite(word) => Some(word),
            Expansion::Endless(_) => None,
        }
    }
}

/// How much to spend on finding a finite expansion.
#[derive(Clone, Copy)]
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
        }
    }

    /// The digits of a stream: finite ones, if a brief search finds them.
    pub fn expand(self, arithmetic: Arithmetic<'_>) -> Result<Expansion, Error> {
        self.expand_with(arithmetic, Effort::Brief)
    }

    /// The digits of a number, if a thorough search finds any.
    pub fn into_word(self, arithmetic: Arithmetic<'_>) -> Result<Option<Word>, Error> {
        Ok(self.expand_with(arithmetic, Effort::Thorough)?.finite())
    }

    fn expand_with(self, arithmetic: Arithmetic<'_>, effort: Effort) -> Result<Expansion, Error> {
        let Some(rough) = self.float(arithmetic, SIGN_BITS) else {
            return Ok(Expansion::Finite(Word::default()));
        };
        if arithmetic.plan.conversion.is_unsigned && is_negative(&rough.mantissa.0[0]) {
            return Err(Error::Negative);
        }
        let exponent = Converter::least_exponent(arithmetic, &rough);
        if let Value::Exact(value) = &self
            && let Some(word) = finite::expansion(arithmetic, value, exponent, effort)
        {
            return Ok(Expansion::Finite(word));
        }
        let converter = Converter::new(arithmetic, self, exponent);
        Ok(Expansion::Endless(Box::new(converter)))
    }
}
