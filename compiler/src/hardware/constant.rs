//! The constants that a unit multiplies by, and enclosures of scales too large for floating point.

use numsys_algebra::{Element, IBig, RBig};
use numsys_plan::Term;
use numsys_plan::hardware::Format;
use numsys_spec::System;

use crate::outward::{Ball, Interval, power_of_two};

/// The bits of an integer that an `f64` holds exactly, with some to spare.
const EXACT_BITS: usize = 50;

/// `element`·`foreign`·β^`power`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Constant {
    /// In the system's field.
    pub element: Element,
    /// A factor that only the field of the system's scope holds.
    pub foreign: Option<Element>,
    pub power: i64,
}

impl Constant {
    /// `element`·β^`power`.
    pub fn new(element: Element, power: i64) -> Constant {
        Constant {
            element,
            foreign: None,
            power,
        }
    }

    /// The coefficient of `term`, with its sign.
    pub fn of_term(system: &System, term: &Term) -> Constant {
        let field = &system.field;
        let sign = field.integer(term.sign.times(1));
        let Some(coefficient) = term.coefficient else {
            return Constant::new(sign, 0);
        };
        let value = &system.coefficients[coefficient.0].value;
        match system.in_own_field(&system.scope, value) {
            Some(own) => Constant::new(field.mul(&sign, &own), 0),
            None => Constant {
                foreign: Some(value.clone()),
                ..Constant::new(sign, 0)
            },
        }
    }

    /// This times `factor`·β^`power`.
    pub fn times(&self, system: &System, factor: &Element, power: i64) -> Constant {
        Constant {
            element: system.field.mul(&self.element, factor),
            foreign: self.foreign.clone(),
            power: self.power + power,
        }
    }

    /// Enclosures of its three factors.
    pub fn factors(&self, system: &System) -> [Ball; 3] {
        let foreign = self.foreign.as_ref();
        [
            Ball::of(&system.field, &self.element),
            foreign.map_or(Ball::exact(1.0, 0.0), |value| {
                Ball::of(system.scope.field(), value)
            }),
            Ball::around(system.approximate_base_power(self.power)),
        ]
    }

    /// An enclosure.
    pub fn ball(&self, system: &System) -> Ball {
        let [element, foreign, power] = self.factors(system);
        element * foreign * power
    }
}

/// A number as `mantissa`·2^`exponent`, with a mantissa of about 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Large {
    pub mantissa: Ball,
    pub exponent: usize,
}

impl Large {
    /// `multiple`·β^`power`, for a positive integer `multiple`.
    pub fn new(system: &System, multiple: &IBig, power: usize) -> Large {
        let enclosure = system.enclose_base_power(power as i64, EXACT_BITS);
        let parts = vec![enclosure.re * multiple, enclosure.im * multiple];
        let widest = Format::holding([&parts])
            .bits
            .into_iter()
            .fold(0, usize::max);
        let exponent = widest.saturating_sub(EXACT_BITS + 1);
        // The enclosure errs by `multiple`, and the shift by 1 more.
        let error = RBig::from((multiple >> exponent) + 2)
            .to_f64()
            .value()
            .next_up();
        let part = |part: &IBig| {
            let middle = Interval::exact((part >> exponent).to_f64().value());
            (middle + Interval::new(-error, error)) * power_of_two(-(EXACT_BITS as i32))
        };
        Large {
            mantissa: Ball::from_parts(part(&parts[0]), part(&parts[1])),
            exponent,
        }
    }
}
