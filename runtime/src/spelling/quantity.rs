//! What the parts of an expression stand for: its names, operators and functions.

use alloc::format;

use dashu_int::IBig;
use numsys_plan::reading::{Function, Meaning, Turn, meaning};

use super::error::brief;
use super::field::Exact;
use super::radicals::Roots;
use super::ring::RingElement;
use super::{MAX_RING_DIMENSION, SpellingError};
use crate::big::Fraction;

/// An algebraic number times a power of π. Only an angle may end with a power other than 0.
pub(super) struct Quantity {
    factor: RingElement,
    power_of_pi: i32,
}

impl From<RingElement> for Quantity {
    fn from(factor: RingElement) -> Quantity {
        Quantity {
            factor,
            power_of_pi: 0,
        }
    }
}

impl Quantity {
    pub fn algebraic(self) -> Exact<RingElement> {
        match self.power_of_pi {
            0 => Ok(self.factor),
            _ => Err(SpellingError::LoosePi),
        }
    }

    pub fn negated(self) -> Quantity {
        Quantity {
            factor: self.factor.negated(),
            ..self
        }
    }
}

impl Roots<'_> {
    pub fn is_defined(&self, name: &str) -> bool {
        self.notation.names.iter().any(|known| known.name == name)
    }

    /// The value of a name, or of a `root(…)` in the form that the notation has it.
    pub fn named(&mut self, name: &str) -> Exact<Quantity> {
        let own = |coordinates| Ok(RingElement::from(Fraction::read(coordinates)).into());
        if name.eq_ignore_ascii_case("base") {
            return own(&self.notation.base);
        }
        if let Some(known) = self.notation.names.iter().find(|known| known.name == name) {
            return own(&known.value);
        }
        let times_pi = |factor| Quantity {
            factor,
            power_of_pi: 1,
        };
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

    pub fn sum(&self, a: &Quantity, b: &Quantity) -> Exact<Quantity> {
        if a.power_of_pi != b.power_of_pi {
            return Err(SpellingError::LoosePi);
        }
        Ok(Quantity {
            factor: self.ring.add(&a.factor, &b.factor)?,
            ..*a
        })
    }

    pub fn product(&self, a: &Quantity, b: &Quantity) -> Exact<Quantity> {
        let factor = self.ring.multiply(&a.factor, &b.factor)?;
        Ok(Quantity {
            factor,
            power_of_pi: a.power_of_pi + b.power_of_pi,
        })
    }

    pub fn reciprocal(&self, a: &Quantity) -> Exact<Quantity> {
        Ok(Quantity {
            factor: self.ring.invert(&a.factor)?,
            power_of_pi: -a.power_of_pi,
        })
    }

    /// A fractional power is a power of the principal root.
    pub fn power(&mut self, base: Quantity, exponent: Quantity) -> Exact<Quantity> {
        let (mut base, exponent) = (base.algebraic()?, exponent.algebraic()?);
        let (count, index) = exponent
            .as_rational()
            .ok_or(SpellingError::IrrationalExponent)?;
        let count = i32::try_from(count).map_err(|_| SpellingError::TooLarge)?;
        let index = u32::try_from(index)
            .ok()
            .filter(|&index| index as usize <= MAX_RING_DIMENSION);
        let index = index.ok_or(SpellingError::TooManyRoots)?;
        if index > 1 {
            if let Some((m, n)) = base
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
            base = self.principal(&base, index)?;
        }
        Ok(self.ring.power(&base, count)?.into())
    }

    /// What a root sign gives: the principal root, except that a negative number's cube root is real.
    pub fn radical(&mut self, radicand: Quantity, index: u32) -> Exact<Quantity> {
        let radicand = radicand.algebraic()?;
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
                let order = argument.algebraic()?;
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
                let minus_i = self.imaginary_unit()?.negated().into();
                self.root_of_unity(turn(function, &self.product(&argument, &minus_i)?)?)?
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
    let over_pi = angle
        .factor
        .as_rational()
        .filter(|(m, _)| angle.power_of_pi == 1 || m.is_zero());
    let (half_turns, denominator) = over_pi.ok_or(SpellingError::BadArgument(function))?;
    let order = denominator * IBig::from(2);
    let steps = (half_turns % &order + &order) % &order;
    let parts = u32::try_from(steps).ok().zip(u32::try_from(order).ok());
    Ok(parts.and_then(|(steps, order)| Turn::new(steps, order)))
}
