//! Words of value 0 with one dominant coefficient: the minimal polynomials of powers of β.
//!
//! High enough powers always give one, unless a conjugate of β has modulus 1.

use numsys_algebra::Field;

use super::powers::Power;
use super::recipe::Effect;
use crate::parallel::point::{Point, scaled};

/// `dominant` + Σ coefficient·β^(−offset·`stride`) = 0, where `dominant` exceeds the sum of the
/// other coefficients' moduli.
#[derive(Clone, Debug)]
pub(super) struct ZeroWord {
    pub stride: isize,
    pub dominant: i64,
    /// The other coefficients, without the zeros.
    others: Vec<Coefficient>,
}

#[derive(Clone, Copy, Debug)]
struct Coefficient {
    offset: isize,
    value: i64,
}

impl ZeroWord {
    /// The word of a power of β, if it has a dominant coefficient.
    pub fn new(field: &Field, power: &Power) -> Option<ZeroWord> {
        let polynomial = field.minimal_polynomial(&power.value);
        let small = |coefficient| i16::try_from(coefficient).ok().map(i64::from);
        let coefficients: Vec<_> = polynomial.iter().map(small).collect::<Option<_>>()?;
        let by_degree = || coefficients.iter().copied().enumerate();
        let (peak, dominant) = by_degree().max_by_key(|(_, value)| value.abs())?;
        let others = by_degree().filter(|&(degree, value)| degree != peak && value != 0);
        let others = others.map(|(degree, value)| Coefficient {
            offset: peak as isize - degree as isize,
            value: value * dominant.signum(),
        });
        let word = ZeroWord {
            stride: power.stride as isize,
            dominant: dominant.abs(),
            others: others.collect(),
        };
        (word.dominant > word.weight()).then_some(word)
    }

    /// The sum of the other coefficients' moduli.
    pub fn weight(&self) -> i64 {
        self.others.iter().map(|other| other.value.abs()).sum()
    }

    /// The effects of subtracting the word, centred at each position, times that position's carry.
    pub fn effects(&self, carries: &[Point]) -> Vec<Effect> {
        let dominant = Coefficient {
            offset: 0,
            value: self.dominant,
        };
        let effect = |&Coefficient { offset, value }| Effect {
            offset: -offset * self.stride,
            values: carries.iter().map(|carry| scaled(carry, -value)).collect(),
        };
        [dominant].iter().chain(&self.others).map(effect).collect()
    }
}
