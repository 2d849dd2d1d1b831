//! The choice and the precisions of the levels above the word level. `docs/engine.md` argues them.

use numsys_plan::{FixedPointLevels, Operands, UpperLevels};

use super::Layout;
use crate::outward::{Interval, bits_above, power_of_two};

impl Layout<'_> {
    /// The tower over a word level of `fraction_bits`, with the block to use: at most `block`.
    pub(super) fn upper_levels(
        &self,
        fraction_bits: u32,
        block: usize,
        operands: Operands,
    ) -> (UpperLevels, usize) {
        let (Operands::Growing { lag } | Operands::Constant { lag, .. }) = operands;
        if let Some((convolution, block)) = self.convolution(fraction_bits, block, lag) {
            return (UpperLevels::Convolution(convolution), block);
        }
        let geometry = self.geometry;
        let bound = Interval::exact(geometry.largest_digit) / (geometry.modulus - 1.0);
        let guard = bits_above(((bound + 1.0) * geometry.diagonal() * 128.0).high) as usize + 2;
        let precision = fraction_bits as usize + guard;
        let growth = bits_of_power(geometry.modulus.high, block) + 2;
        (
            UpperLevels::FixedPoint(FixedPointLevels { precision, growth }),
            block,
        )
    }

    /// Whether a block shrinks the weights of later digits enough for their tail to be bounded.
    pub(super) fn is_long_enough(&self, block: usize) -> bool {
        self.geometry.modulus.pow(block).low >= 1.1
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
