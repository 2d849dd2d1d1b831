//! The choice of the upper levels, and the precisions of those in fixed point. `docs/engine.md`
//! argues them.

use numsys_plan::{FixedPointLevels, GROWTH_BLOCKS, UpperLevels};

use super::Layout;
use super::terms::Terms;
use crate::outward::{Interval, bits_above, power_of_two};

/// |β|^block must reach this, so that the weights of later blocks have a bounded sum.
const LEAST_BLOCK_POWER: f64 = 1.1;
/// In its own units, a level's X and Y err by e_X ≤ e_X/4 + 2κ, so by less than 3κ. Its R errs by
/// e_R ≤ e_R/4 + 2n·C·3κ + κ, so by less than this many times κ·(1 + n·C). Here n is the count of
/// [`equivalent_products`].
const ERROR_OF_LEVELS: f64 = 8.0;
/// This bit makes that error half a unit of a register. Rounding to the register adds one unit.
const SPARE_BITS: usize = 1;
/// About the most bits in the engine's table of each digit's exact value at each place of a block.
const MAX_TABLE_BITS: usize = 1 << 27;

impl Layout<'_> {
    /// The upper levels for registers of `fraction_bits`, and the block to use with them.
    pub(super) fn upper_levels(
        &self,
        fraction_bits: u32,
        longest_block: usize,
        terms: &Terms,
    ) -> Option<(UpperLevels, usize)> {
        let geometry = self.geometry;
        if geometry.modulus.pow(longest_block).low < LEAST_BLOCK_POWER {
            return None;
        }
        if let Some((convolution, block)) = self.convolution(fraction_bits, longest_block, terms) {
            return Some((UpperLevels::Convolution(convolution), block));
        }
        let error = (self.fraction_bound() * equivalent_products(terms) + 1.0)
            * geometry.modulus_per_coordinate()
            * geometry.coordinate_per_modulus()
            * ERROR_OF_LEVELS;
        let block = self.block_within_table_limit(longest_block);
        let levels = FixedPointLevels {
            guard_bits: bits_above(error.high) as usize + SPARE_BITS,
            growth: bits_of_power(geometry.modulus.high, GROWTH_BLOCKS * block),
        };
        Some((UpperLevels::FixedPoint(levels), block))
    }

    /// A value in that table is about as long as β^block, which matters where β is written with
    /// hundreds of digits. Any shorter block is sound, down to [`LEAST_BLOCK_POWER`].
    fn block_within_table_limit(&self, longest_block: usize) -> usize {
        let system = self.system;
        let Some(base) = system.algebraic_base() else {
            return longest_block;
        };
        let bits_of_base = system.field.degree() * base.bit_size();
        let fitting = (MAX_TABLE_BITS / (system.digits.len() * bits_of_base)).isqrt();
        let is_long_enough =
            |&block: &usize| self.geometry.modulus.pow(block).low >= LEAST_BLOCK_POWER;
        (fitting..longest_block)
            .find(is_long_enough)
            .unwrap_or(longest_block)
    }
}

/// How many products X·Y would add as much error to a level's R as `terms` do, but at least 1.
///
/// A linear term has one factor that errs, where a product has two. A product by a coefficient that
/// is not whole errs by far less than one more X does.
fn equivalent_products(terms: &Terms) -> f64 {
    let linear = Interval::exact(terms.linear.len() as f64) / Terms::STRINGS_OF_A_PRODUCT;
    let products = (terms.products.iter()).map(|c| c.size + f64::from(u8::from(c.whole.is_none())));
    products.fold(linear, |sum, size| sum + size).high.max(1.0)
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
