//! The precisions of the levels above the word level. `docs/engine.md` argues the bounds.

use numsys_algebra::IBig;
use numsys_plan::{LIMB_BITS, Limbs, MAX_EPOCH_BLOCKS, MAX_LIMBS, Tower};

use super::Layout;
use crate::outward::{Interval, bits_above, power_of_two};

/// The limb level's matrices keep their row sums below this.
const LARGEST_ROW: i128 = 1 << 61;
/// The limb level is used only if the coefficients of θ's polynomial are below this.
const LARGEST_COEFFICIENT: i128 = 1 << 20;
/// An epoch has at most this many digits.
const EPOCH_DIGITS: usize = 1024;

/// Z[θ] of degree at most 2, where θ² + trace·θ + norm = 0.
struct Quadratic {
    trace: i128,
    norm: i128,
    base: [i128; 2],
    digits: Vec<[i128; 2]>,
}

impl Quadratic {
    fn times(&self, [a, b]: [i128; 2], [c, d]: [i128; 2]) -> Option<[i128; 2]> {
        let (low, high) = (a.checked_mul(c)?, b.checked_mul(d)?);
        let cross = a.checked_mul(d)?.checked_add(b.checked_mul(c)?)?;
        let product = [
            low.checked_sub(high.checked_mul(self.norm)?)?,
            cross.checked_sub(high.checked_mul(self.trace)?)?,
        ];
        product
            .iter()
            .all(|x| x.unsigned_abs() < 1 << 64)
            .then_some(product)
    }

    /// The largest sum of a row or column of the matrix that multiplies by a + bθ.
    fn size(&self, [a, b]: [i128; 2]) -> i128 {
        a.abs().max((a - self.trace * b).abs()) + b.abs() * self.norm.abs().max(1)
    }

    /// For blocks of 1, 2, … digits, while they fit: the bits by which one can raise an error.
    fn growths(&self) -> impl Iterator<Item = usize> {
        let (mut power, mut block) = ([1, 0], 0);
        std::iter::from_fn(move || {
            let sizes = self
                .digits
                .iter()
                .map(|&a| Some(self.size(self.times(a, power)?)));
            block += sizes.collect::<Option<Vec<_>>>()?.into_iter().max()?;
            power = self.times(power, self.base)?;
            let growth = 2 * (self.size(power) + 3 * block);
            (block.max(self.size(power)) < LARGEST_ROW).then_some(growth.ilog2() as usize + 1)
        })
    }
}

impl Layout<'_> {
    /// The tower over a word level of `fraction_bits`, with the block to use: at most `block`.
    pub(super) fn tower(&self, fraction_bits: u32, block: usize) -> (Tower, usize) {
        let geometry = self.geometry;
        let ring = self.quadratic();
        let limited = ring
            .as_ref()
            .and_then(|ring| (1..=block).zip(ring.growths()).last());
        let limited = limited.filter(|&(block, _)| self.is_long_enough(block));
        let block = limited.map_or(block, |(block, _)| block);
        let limbs = limited.map(|(block, growth)| {
            let spare = (MAX_LIMBS - 1) * LIMB_BITS - fraction_bits as usize - 3;
            let blocks = (spare / growth + 1)
                .min(MAX_EPOCH_BLOCKS)
                .min(EPOCH_DIGITS / block);
            let precision = fraction_bits as usize + 3 + (blocks - 1) * growth;
            Limbs {
                blocks,
                precision,
                growth,
            }
        });
        let epoch = block * limbs.map_or(1, |limbs| limbs.blocks);

        let bound = Interval::exact(geometry.largest_digit) / (geometry.modulus - 1.0);
        let mut guard = bits_above(((bound + 1.0) * geometry.diagonal() * 128.0).high) as usize + 2;
        if let Some(ring) = ring.filter(|_| limbs.is_some() && !geometry.is_lattice) {
            guard += (ring.trace.abs() + ring.norm.abs() + 1).ilog2() as usize + 3;
        }
        let precision = limbs.map_or(fraction_bits as usize, |limbs| limbs.precision) + guard;
        let growth = bits_of_power(geometry.modulus.high, epoch) + 2;
        (
            Tower {
                limbs,
                epoch,
                precision,
                growth,
            },
            block,
        )
    }

    /// Whether a block shrinks the weights of later digits enough for their tail to be bounded.
    pub(super) fn is_long_enough(&self, block: usize) -> bool {
        self.geometry.modulus.pow(block).low >= 1.1
    }

    fn quadratic(&self) -> Option<Quadratic> {
        let field = &self.system.field;
        let small = |n: &IBig, limit: i128| {
            i128::try_from(n)
                .ok()
                .filter(|n| n.unsigned_abs() < limit as u128)
        };
        let coordinates = |element: &numsys_algebra::Element| {
            let at = |k| {
                element
                    .numerators()
                    .get(k)
                    .map_or(Some(0), |n| small(n, LARGEST_ROW))
            };
            element.denominator().is_one().then_some([at(0)?, at(1)?])
        };
        let coefficient = |k: usize| small(&field.polynomial()[k], LARGEST_COEFFICIENT);
        let digits = self
            .system
            .digits
            .iter()
            .map(|digit| coordinates(&digit.value));
        (field.degree() <= 2).then_some(())?;
        Some(Quadratic {
            trace: coefficient(1)?,
            norm: coefficient(0)?,
            base: coordinates(&self.system.base.value)?,
            digits: digits.collect::<Option<_>>()?,
        })
    }
}

/// An n with `value`^`exponent` < 2^n, for a value of at least 1.
fn bits_of_power(value: f64, exponent: usize) -> usize {
    let (mut mantissa, mut bits) = (1.0, 0);
    for _ in 0..exponent {
        let product = (mantissa * value).next_up();
        let excess = bits_above(product);
        (mantissa, bits) = (product * power_of_two(-excess), bits + excess);
    }
    bits as usize
}
