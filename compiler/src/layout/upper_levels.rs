//! The choice of the upper levels, and the precisions of those in fixed point. `docs/engine.md`
//! argues them.

use numsys_plan::{FixedPointLevels, Operands, UpperLevels};

use super::Layout;
use crate::outward::{bits_above, power_of_two};

/// |β|^block must reach this, so that the weights of later blocks have a bounded sum.
const LEAST_BLOCK_POWER: f64 = 1.1;
/// Each level drops this many more bits than its power of β has, which at least halves the error Φ.
const DAMPING_BITS: usize = 2;
/// Roundings add at most 32κ·(1 + C) to Φ at each level, so it stays below twice that. This is twice
/// as much again, for a coordinate's share of a modulus.
const ERROR_OF_LEVELS: f64 = 128.0;
/// The further bits that make Φ a small part of a register's unit.
const SPARE_BITS: usize = 2;

impl Layout<'_> {
    /// The upper levels for registers of `fraction_bits`, and the block to use with them.
    pub(super) fn upper_levels(
        &self,
        fraction_bits: u32,
        longest_block: usize,
        operands: Operands,
    ) -> Option<(UpperLevels, usize)> {
        let geometry = self.geometry;
        if geometry.modulus.pow(longest_block).low < LEAST_BLOCK_POWER {
            return None;
        }
        let (Operands::Growing { lag } | Operands::Constant { lag, .. }) = operands;
        if let Some((convolution, block)) = self.convolution(fraction_bits, longest_block, lag) {
            return Some((UpperLevels::Convolution(convolution), block));
        }
        let error =
            (self.fraction_bound() + 1.0) * geometry.modulus_per_coordinate() * ERROR_OF_LEVELS;
        let levels = FixedPointLevels {
            precision: fraction_bits as usize + bits_above(error.high) as usize + SPARE_BITS,
            growth: bits_of_power(geometry.modulus.high, longest_block) + DAMPING_BITS,
        };
        Some((UpperLevels::FixedPoint(levels), longest_block))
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
