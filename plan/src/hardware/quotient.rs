//! A divider on binary words, and the parts that it shares with a square root.
//!
//! Let Y be the divisor, shifted until it is large, Q the digits so far, and x and y the digits that
//! are due. Step k sets W ← β(W − q·Y) + x − y·Q, and then selects the next q from W/Y.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::{Estimate, Format, Map, RatioSelect, Word};

/// A register that sums a string of digits, each times the weight of its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Accumulator {
    /// That of the sum.
    pub format: Format,
    /// Those of the first places, of which there is at least one. Later digits are left out.
    pub weights: Vec<Word>,
    /// For each digit, its product with a weight.
    pub times_digit: Vec<Map>,
}

/// Reads an operand by Y ← βY + y/β until Y is large. That pair is step 1, and from then on Y only
/// gains the digits of later places.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Normaliser {
    /// Y.
    pub value: Accumulator,
    /// The product by β.
    pub base: Map,
    /// The top bits of Y.
    pub estimate: Estimate,
    /// Y is large once the norm of its estimate reaches this.
    pub threshold: IBig,
    /// When step 1 may come.
    pub waits: Waits,
    /// If words are rounded, the low bits of Y that rounding alone may set. `None` if they are exact.
    pub noisy_bits: Option<usize>,
}

/// The numbers of pairs that may come before step 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Waits {
    /// The fewest.
    pub least: usize,
    /// The others exceed it by multiples of this, which is 1 or 2.
    pub period: usize,
    /// The most for an operand that is `served`.
    pub greatest: usize,
    /// The operands that surely give a result.
    pub served: Served,
}

/// The divisors or radicands that surely give a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Served {
    /// At a port: those of this many digits that are not 0. If words are rounded, one must also be as large as
    /// some digit in the last of those places.
    Digits(usize),
    /// After another stage: those whose modulus is at least |β| to the minus this.
    Size(usize),
}

impl Waits {
    /// The width of the counter of pairs.
    pub fn bits(self) -> usize {
        (self.greatest.max(self.period).ilog2() + 1) as usize
    }

    /// The most that the counter holds. After a longer wait, no digit is given.
    pub fn limit(self) -> usize {
        (1 << self.bits()) - 1
    }

    /// Whether step 1 may come after `wait` pairs.
    pub fn allow(self, wait: usize) -> bool {
        wait >= self.least && (wait - self.least).is_multiple_of(self.period)
    }
}

/// The register of W.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Residual {
    /// That of W.
    pub format: Format,
    /// The product by β.
    pub base: Map,
    /// Whether the last digit's products are added before W is multiplied by β. If not, they are
    /// added after it, and their maps include β.
    pub subtracts_first: bool,
    /// For each digit x of the operand, what it adds.
    pub increments: Vec<Word>,
    /// The top bits of W.
    pub estimate: Estimate,
}

/// The datapath of X/Y.
#[derive(Clone, Debug, PartialEq)]
pub struct QuotientStage {
    /// N.
    pub digits: usize,
    /// After a wait of e pairs, the unit's result is β^(`scale` + e)·Q. It is 0 unless an operand comes
    /// from another stage.
    pub scale: i64,
    /// Y. Its least wait is δ.
    pub divisor: Normaliser,
    /// Q.
    pub quotient: Accumulator,
    /// W.
    pub residual: Residual,
    /// For each digit q, the map from Y to what q takes from W.
    pub less_divisor: Vec<Map>,
    /// For each digit y, the map from Q to what y takes from W.
    pub less_quotient: Vec<Map>,
    /// Its norm also tells when Y is large.
    pub select: RatioSelect,
}
