//! Words of value 0 with one dominant coefficient: the minimal polynomials of powers of β.
//!
//! High enough powers always give one, unless a conjugate of β has modulus 1.

use numsys_algebra::{Element, Field};

use crate::parallel::lattice::{Point, scaled};

/// `centre` + Σ coefficient·β^(−offset·`stride`) = 0, where `centre` exceeds the sum of the other
/// coefficients' moduli.
#[derive(Clone, Debug)]
pub(super) struct ZeroWord {
    pub stride: isize,
    pub centre: i64,
    /// The other offsets and coefficients, without the zeros.
    pub others: Vec<(isize, i64)>,
}

impl ZeroWord {
    /// The word of `power` = β^`stride`, if it has a dominant coefficient.
    pub fn new(field: &Field, power: &Element, stride: usize) -> Option<ZeroWord> {
        let polynomial = field.minimal_polynomial(power);
        let small = polynomial
            .iter()
            .map(|c| i16::try_from(c).ok().map(i64::from));
        let coefficients: Vec<_> = small.collect::<Option<_>>()?;
        let (peak, &centre) = coefficients
            .iter()
            .enumerate()
            .max_by_key(|(_, c)| c.abs())?;
        let others = coefficients
            .iter()
            .enumerate()
            .filter(|&(k, &c)| k != peak && c != 0);
        let word = ZeroWord {
            stride: stride as isize,
            centre: centre.abs(),
            others: others
                .map(|(k, c)| (peak as isize - k as isize, c * centre.signum()))
                .collect(),
        };
        (word.centre > word.weight()).then_some(word)
    }

    /// The sum of the other coefficients' moduli.
    pub fn weight(&self) -> i64 {
        self.others.iter().map(|(_, c)| c.abs()).sum()
    }

    /// The effects of subtracting the word, centred at each position, times that position's carry.
    pub fn effects(&self, carries: &[Point]) -> Vec<(isize, Vec<Point>)> {
        let terms = [(0, self.centre)]
            .into_iter()
            .chain(self.others.iter().copied());
        let effect = |c: i64| carries.iter().map(|carry| scaled(carry, -c)).collect();
        terms
            .map(|(offset, c)| (-offset * self.stride, effect(c)))
            .collect()
    }
}
