//! What the parts of an expression stand for: its names, operators and functions.

use alloc::format;

use dashu_int::IBig;
use numsys_plan::Transcendental;
use numsys_plan::reading::{self, Formula, Function, Meaning, Turn, is_euler, meaning};

use super::error::brief;
use super::field::Exact;
use super::radicals::Roots;
use super::ring::{Ring, RingElement};
use super::{MAX_RING_DIMENSION, SpellingError};
use crate::big::Fraction;

/// The value of a part of an expression.
pub(super) type Quantity = Formula<RingElement>;

/// `value`, unless π or e remains in it.
pub(super) fn algebraic(value: Quantity) -> Exact<RingElement> {
    match value {
        Formula::Algebraic(value) => Ok(value),
        Formula::Transcendental(_) => Err(SpellingError::NotAlgebraic),
    }
}

impl reading::Coefficients for Ring {
    type Value = RingElement;
    type Error = SpellingError;

    fn one(&self) -> RingElement {
        self.integer(1)
    }

    fn is_zero(&self, a: &RingElement) -> bool {
        a.is_zero()
    }

    fn negated(&self, a: &RingElement) -> RingElement {
        a.negated()
    }

    fn add(&mut self, a: &RingElement, b: &RingElement) -> Exact<RingElement> {
        Ring::add(self, a, b)
    }

    fn multiply(&mut self, a: &RingElement, b: &RingElement) -> Exact<RingElement> {
        Ring::multiply(self, a, b)
    }

    fn invert(&mut self, a: &RingElement) -> Exact<RingElement> {
        Ring::invert(self, a)
    }

    fn too_large(&self) -> SpellingError {
        SpellingError::TooLarge
    }
}

impl Roots<'_> {
    pub fn is_defined(&self, name: &str) -> bool {
        self.notation.names.iter().any(|known| known.name == name)
    }

    /// The value of a name, or of a `root(…)` in the form that the notation has it.
    pub fn named(&mut self, name: &str) -> Exact<Quantity> {
        let own = |value: &Formula<_>| Ok(value.map(|part| Fraction::read(part).into()));
        if name.eq_ignore_ascii_case("base") {
            return own(&self.notation.base);
        }
        if let Some(known) = self.notation.names.iter().find(|known| known.name == name) {
            return own(&known.value);
        }
        if is_euler(name, |name| self.is_defined(name)) {
            return Ok(Formula::monomial(
                self.ring.integer(1),
                Transcendental::E,
                1,
            ));
        }
        let times_pi = |factor| Formula::monomial(factor, Transcendental::Pi, 1);
        Ok(match meaning(name, |name| self.is_defined(name)) {
            None => return Err(SpellingError::UnknownName(name.into())),
            Some(Meaning::Defined(other)) => self.named(other)?,
            Some(Meaning::Base) => self.named("base")?,
            Some(Meaning::ImaginaryUnit) => self.imaginary_unit()?.into(),
            Some(Meaning::GoldenRatio) => {
                let cosine = self.cosine(Turn::new(1, 10))?;
                self.ring.add(&cosine, &cosine)?.into()
            }
            Some(Meaning::RootOfUnity(order)) => self.root_of_unity(Turn::new(1, order))?.into(),
            Some(Meaning::Pi) => times_pi(self.ring.integer(1)),
            Some(Meaning::PiTimesI) => times_pi(self.imaginary_unit()?),
        })
    }

    /// A fractional power is a power of the principal root.
    pub fn power(&mut self, mut base: Quantity, exponent: Quantity) -> Exact<Quantity> {
        let (count, index) = exponent
            .as_algebraic()
            .and_then(RingElement::as_rational)
            .ok_or(SpellingError::IrrationalExponent)?;
        let count = i32::try_from(count).map_err(|_| SpellingError::TooLarge)?;
        let index = u32::try_from(index)
            .ok()
            .filter(|&index| index as usize <= MAX_RING_DIMENSION);
        let index = index.ok_or(SpellingError::TooManyRoots)?;
        if index > 1 {
            let radicand = algebraic(base)?;
            if let Some((m, n)) = radicand
                .as_rational()
                .filter(|(m, _)| index % 2 == 1 && **m < IBig::ZERO)
            {
                let modulus = brief(&if n.is_one() {
                    format!("{}", -m)
                } else {
                    format!("{}/{n}", -m)
                });
                let (power, sign) = (
                    format!("({modulus})^({count}/{index})"),
                    if count % 2 == 0 { "" } else { "-" },
                );
                return Err(SpellingError::ambiguous(
                    &format!("(-{modulus})^({count}/{index})"),
                    format_args!("({sign}{power})"),
                    format_args!("({power}*exp({count}*pi*i/{index}))"),
                ));
            }
            base = self.principal(&radicand, index)?.into();
        }
        if count < 0 {
            base = base.inverse(&mut self.ring)?;
        }
        base.raised(count.unsigned_abs().into(), &mut self.ring)
    }

    /// What a root sign gives: the principal root, except that a negative number's cube root is real.
    pub fn radical(&mut self, radicand: Quantity, index: u32) -> Exact<Quantity> {
        let radicand = algebraic(radicand)?;
        let is_negative = radicand.as_rational().is_some_and(|(m, _)| *m < IBig::ZERO);
        if index == 3 && is_negative {
            return Ok(self.principal(&radicand.negated(), index)?.negated().into());
        }
        Ok(self.principal(&radicand, index)?.into())
    }

    pub fn call(&mut self, function: Function, argument: Quantity) -> Exact<Quantity> {
        let value = match function {
            Function::Cbrt => return self.radical(argument, 3),
            Function::Zeta => {
                let order = algebraic(argument)?;
                let order = order
                    .as_rational()
                    .filter(|(m, n)| n.is_one() && **m > IBig::ZERO);
                let (order, _) = order.ok_or(SpellingError::BadArgument(function))?;
                self.root_of_unity(
                    u32::try_from(order)
                        .ok()
                        .and_then(|order| Turn::new(1, order)),
                )?
            }
            Function::Exp => {
                let rational = argument.as_algebraic().and_then(RingElement::as_rational);
                if rational.is_some_and(|(_, denominator)| denominator.is_one()) {
                    let e = Formula::monomial(self.ring.integer(1), Transcendental::E, 1);
                    return self.power(e, argument);
                }
                let minus_i = self.imaginary_unit()?.negated().into();
                let angle = argument.times(&minus_i, &mut self.ring)?;
                self.root_of_unity(turn(function, &angle)?)?
            }
            Function::Cos => self.cosine(turn(function, &argument)?)?,
            Function::Sin => self.cosine(turn(function, &argument)?.and_then(Turn::complement))?,
            Function::Tan => {
                let turn = turn(function, &argument)?.ok_or(SpellingError::TooManyRoots)?;
                let (cosine, sine) = self.cosine_and_sine(turn)?;
                self.ring.multiply(&sine, &self.ring.invert(&cosine)?)?
            }
        };
        Ok(value.into())
    }
}

/// `angle` as a part of a full turn, unless its order is past the limit.
fn turn(function: Function, angle: &Quantity) -> Exact<Option<Turn>> {
    let zero = angle.as_algebraic().filter(|value| value.is_zero());
    let over_pi =
        (angle.as_multiple_of(Transcendental::Pi).or(zero)).and_then(RingElement::as_rational);
    let (half_turns, denominator) = over_pi.ok_or(SpellingError::BadArgument(function))?;
    let order = denominator * IBig::from(2);
    let steps = (half_turns % &order + &order) % &order;
    let parts = u32::try_from(steps).ok().zip(u32::try_from(order).ok());
    Ok(parts.and_then(|(steps, order)| Turn::new(steps, order)))
}
