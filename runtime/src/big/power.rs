//! Exact powers, and the joining of words by those of the base.

use dashu_int::IBig;

use super::{Algebraic, Factor, Vector, product};

/// `base`^`exponent`.
pub(crate) fn power(base: &IBig, exponent: usize) -> IBig {
    let zeros = base.trailing_zeros().unwrap_or(0);
    let (odd, mut power) = (base >> zeros, IBig::ONE);
    if !odd.is_one() {
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = product(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = product(&power, &odd);
            }
        }
    }
    power << (zeros * exponent)
}

/// β^n as Bⁿ/qⁿ. Their factors of 2 are kept apart, so that those cost only shifts.
#[derive(Clone, Debug)]
pub(crate) struct BasePower {
    pub numerator: Factor,
    /// It has one coordinate.
    denominator: Factor,
}

impl BasePower {
    pub fn new(numbers: Algebraic<'_>, exponent: usize) -> BasePower {
        let power = numbers.base_power(exponent);
        BasePower {
            numerator: Factor::new(power.numerator, 0),
            denominator: Factor::new(Vector::from_iter([power.denominator]), 0),
        }
    }

    pub fn squared(&self, numbers: Algebraic<'_>) -> BasePower {
        let (top, bottom) = (&self.numerator, &self.denominator);
        let square = numbers.exact.mul(&top.mantissa, &top.mantissa);
        let mut numerator = Factor::new(square, 0);
        numerator.exponent += 2 * top.exponent;
        let denominator = Factor {
            mantissa: bottom.mantissa.clone().scaled(&bottom.mantissa.0[0]),
            exponent: 2 * bottom.exponent,
        };
        BasePower {
            numerator,
            denominator,
        }
    }

    /// The bits of the larger of Bⁿ and qⁿ.
    pub fn bits(&self) -> usize {
        let bits = |factor: &Factor| factor.mantissa.bits() + factor.exponent as usize;
        bits(&self.numerator).max(bits(&self.denominator))
    }

    /// qⁿ.
    pub fn denominator(&self) -> IBig {
        self.denominator.fixed(0).0.swap_remove(0)
    }

    /// qⁿ·`value`.
    fn times_denominator(&self, value: Vector) -> Vector {
        let Factor { mantissa, exponent } = &self.denominator;
        value.scaled(&mantissa.0[0]).shifted(*exponent)
    }
}

/// The numerator of a word, with β to the power of its length.
pub(crate) struct WordPart<'a> {
    pub numerator: Vector,
    pub power: &'a BasePower,
}

impl Algebraic<'_> {
    /// The numerator of the word `high` followed by the word `low`.
    pub fn joined(self, high: WordPart<'_>, low: WordPart<'_>) -> Vector {
        let mut sum = self.exact.apply(&low.power.numerator, &high.numerator, 0);
        sum += &high.power.times_denominator(low.numerator);
        sum
    }
}
