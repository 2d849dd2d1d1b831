//! Numbers and streams of a system that is known only at run time.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_int::IBig;
use num_complex::Complex64;
use numsys_plan::reading::Formula;
use numsys_plan::{OperatorId, Text};

use super::Origin;
use super::determined::exact_value;
use super::node::Source;
use crate::big::Fraction;
use crate::convert::{Input, Value};
use crate::loaded::{DigitIndex, Loaded};
use crate::spelling::SpellingError;
use crate::system::Compiled;
use crate::value::{Arithmetic, Word};
use crate::{Error, Number, Periodic, Stream};

/// An algebraic number that can be converted to digits.
#[derive(Clone)]
pub struct KnownValue(Value);

impl KnownValue {
    /// The number whose real and imaginary parts `enclose` gives at any number of fraction bits,
    /// each within 2 units. It must not be 0, and in a real system it must be real.
    pub fn of_enclosures(enclose: impl Fn(usize) -> [IBig; 2] + 'static) -> KnownValue {
        KnownValue(Value::Enclosed(Rc::new(enclose)))
    }
}

impl Loaded {
    /// As `Number::new`. Each index must be that of a digit.
    pub fn number(&self, digits: Vec<u8>, exponent: i64) -> Number<Loaded> {
        let (system, word) = (self.clone(), Word { digits, exponent });
        Number { system, word }
    }

    /// As `Number::from_str`.
    pub fn parse_number(&self, text: &str) -> Result<Number<Loaded>, Error> {
        Number::read(self.clone(), text)
    }

    /// As `Stream::new`. Each index must be that of a digit.
    pub fn stream(
        &self,
        digits: impl Iterator<Item = DigitIndex> + 'static,
        exponent: i64,
    ) -> Stream<Loaded> {
        Stream::fed(self.clone(), digits, exponent)
    }

    /// A stream whose `feed` appends the number of indices that it is asked for. If it appends
    /// fewer, they have ended, unless it also fails.
    pub fn stream_of_feed(
        &self,
        feed: impl FnMut(&mut Vec<u8>, usize) -> Result<(), Error> + 'static,
        exponent: i64,
    ) -> Stream<Loaded> {
        Stream::of(self.clone(), Origin::fed(Box::new(feed), exponent))
    }

    /// As `Stream::from_ratio`, for integers of any size.
    pub fn stream_of_ratio(
        &self,
        numerator: IBig,
        denominator: IBig,
    ) -> Result<Stream<Loaded>, Error> {
        Stream::of_input(self.clone(), Input::Ratio(numerator, denominator))
    }

    /// As `Number::from_ratio`, for integers of any size.
    pub fn number_of_ratio(
        &self,
        numerator: IBig,
        denominator: IBig,
    ) -> Result<Number<Loaded>, Error> {
        Number::of_input(self.clone(), Input::Ratio(numerator, denominator))
    }

    /// As `Number::try_from`.
    pub fn number_of_complex(&self, value: Complex64) -> Result<Number<Loaded>, Error> {
        Number::of_input(self.clone(), Input::Complex(value))
    }

    /// As `Stream::from_str`.
    pub fn parse_stream(&self, text: &str) -> Result<Stream<Loaded>, Error> {
        Stream::read(self.clone(), text)
    }

    /// As `Stream::try_from`.
    pub fn stream_of_complex(&self, value: Complex64) -> Result<Stream<Loaded>, Error> {
        Stream::of_input(self.clone(), Input::Complex(value))
    }

    /// (n₀ + n₁θ + …)/`denominator` in the plan's ring. The denominator must be positive.
    pub fn element(&self, numerators: &[IBig], denominator: IBig) -> KnownValue {
        let all = numerators
            .iter()
            .cloned()
            .chain(core::iter::repeat(IBig::ZERO));
        KnownValue(Value::Exact(Fraction {
            numerator: all.take(self.plan().ring.polynomial.len()).collect(),
            denominator,
        }))
    }

    /// The digits of a value whose algebraic numbers are of this system.
    pub fn stream_of_value(&self, value: &Formula<KnownValue>) -> Result<Stream<Loaded>, Error> {
        let origin = Origin::of_value(Arithmetic::of(self), self.value(value)?)?;
        Ok(Stream::of(self.clone(), origin))
    }

    /// Digits that end or repeat, for such a value.
    pub fn periodic_of_value(
        &self,
        value: &Formula<KnownValue>,
    ) -> Result<Periodic<Loaded>, Error> {
        Periodic::of_value(self.clone(), self.value(value)?)
    }

    fn value(&self, value: &Formula<KnownValue>) -> Result<Value, Error> {
        let value = Value::of_formula(Arithmetic::of(self), value.map(|known| known.0.clone()));
        value.ok_or_else(|| Error::parse(0..0, SpellingError::TooLarge))
    }

    /// The result for `operands`, which must be as many as `operator` takes, or why the system lacks the operation.
    pub fn apply(
        &self,
        operator: OperatorId,
        operands: &[Stream<Loaded>],
    ) -> Result<Stream<Loaded>, &Text> {
        let operation = self.plan().operation(operator);
        operation.map(|_| Stream::of_operation(operator, operands))
    }

    /// −`x`, or why the system cannot subtract.
    pub fn negate(&self, x: Stream<Loaded>) -> Result<Stream<Loaded>, &Text> {
        let reason = || {
            self.plan()
                .operation(OperatorId::SUBTRACT)
                .expect_err("0 − x failed")
        };
        x.negated().ok_or_else(reason)
    }

    /// As `Stream::pow`, or why the system cannot multiply.
    pub fn power(&self, x: &Stream<Loaded>, exponent: u64) -> Result<Stream<Loaded>, &Text> {
        let operation = self.plan().operation(OperatorId::MULTIPLY);
        operation.map(|_| x.raised(exponent))
    }

    /// As `Stream::abs`, if the system is real.
    pub fn magnitude(&self, x: &Stream<Loaded>) -> Option<Stream<Loaded>> {
        (!self.plan().frame.complex).then(|| x.magnitude())
    }

    /// As `Number::convert`, to this system.
    pub fn convert_number(&self, x: &Number<Loaded>) -> Result<Number<Loaded>, Error> {
        x.convert_to(self.clone())
    }

    /// As `Periodic::from_str`.
    pub fn parse_periodic(&self, text: &str) -> Result<Periodic<Loaded>, Error> {
        Periodic::read(self.clone(), text)
    }

    /// Digits of this system that end or repeat, for a stream that was written or converted from a value.
    pub fn periodic(&self, x: &Stream<Loaded>) -> Result<Periodic<Loaded>, Error> {
        x.exponent()?;
        let finite_length = x.node.output().finite_length();
        let found = match (exact_value(&x.node), finite_length) {
            (Some(exact), _) => Periodic::of_exact(self.clone(), x.arithmetic(), &exact),
            // In a transcendental base, a string's value lies in no field.
            (None, Some(length)) => (self.convert_number(&x.prefix(length)?))
                .map(Periodic::from)
                .map_err(|_| Error::SearchLimit),
            (None, None) if self.has_field_within(&x.system) => Err(Error::NotPeriodic),
            (None, None) => Err(Error::SearchLimit),
        };
        // That this system cannot hold the value at all is the better reason.
        found.or_else(|error| self.convert(x).exponent().and(Err(error)))
    }

    /// Whether both bases are algebraic, and this field plainly lies in that of `other`.
    fn has_field_within(&self, other: &Loaded) -> bool {
        let is_algebraic = |system| Arithmetic::of(system).algebraic().is_some();
        let ring = &self.plan().ring;
        is_algebraic(self)
            && is_algebraic(other)
            && (ring.polynomial.len() == 1 || *ring == other.plan().ring)
    }

    /// As `Stream::convert`, to this system.
    pub fn convert(&self, x: &Stream<Loaded>) -> Stream<Loaded> {
        x.convert_to(self.clone())
    }

    /// The value of `x`, converted to digits anew. Leading digits that cancel become plain zeros.
    pub fn rewrite(&self, x: &Stream<Loaded>) -> Stream<Loaded> {
        // Behind a view, a finite string is not known as one, and so is not merely copied.
        x.derived(Source::ToConvert(x.shifted(0).node))
    }

    /// Whether exact arithmetic has shown, so far, that `x` is 0.
    pub fn is_known_zero(&self, x: &Stream<Loaded>) -> bool {
        x.is_known_zero()
    }

    /// The real and imaginary parts of `Number::to_decimal`, but with no power of ten at any size.
    pub fn decimal_parts(&self, number: &Number<Loaded>, places: usize) -> [String; 2] {
        Arithmetic::of(self).decimal_parts(&number.word, places)
    }

    /// As `Number::cmp`, if the system is real.
    pub fn order(&self, a: &Number<Loaded>, b: &Number<Loaded>) -> Option<Ordering> {
        (!self.plan().frame.complex).then(|| Arithmetic::of(self).order(&a.word, &b.word))
    }

    /// As `Stream::compare`. The system must be real.
    pub fn compare(
        &self,
        [a, b]: [&Stream<Loaded>; 2],
        max_digits: usize,
    ) -> Result<Option<Ordering>, Error> {
        a.order(b, max_digits)
    }
}
