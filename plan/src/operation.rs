//! How each operation runs. The compiler has proved every figure here; `docs/engine.md` says how.

use crate::{Automaton, List, Pair};

/// The most digits in a block of the word level.
pub const MAX_BLOCK: usize = 96;
/// The bits in a limb of the limb level.
pub const LIMB_BITS: usize = 62;
/// The most limbs in a coordinate of the limb level, the integer part included.
pub const MAX_LIMBS: usize = 32;
/// The most word blocks in an epoch of the limb level.
pub const MAX_EPOCH_BLOCKS: usize = 40;
/// The fraction bits of the weights of [`Thresholds`].
pub const WEIGHT_BITS: u32 = 40;

/// An on-line operation.
#[derive(Clone, Debug, PartialEq)]
pub struct Operation<E> {
    /// δ, at least 1.
    pub delay: usize,
    /// What computes it.
    pub engine: E,
}

/// How to multiply.
#[derive(Clone, Debug, PartialEq)]
pub enum Product {
    /// From an estimate of the residual.
    Word(Word),
    /// From the exact residual, for a delay that leaves no room for an estimate.
    Exact(Rounding),
}

/// How to add or subtract.
#[derive(Clone, Debug, PartialEq)]
pub enum Sum {
    /// From an estimate of the residual.
    Word(Word),
    /// From the exact residual, which takes finitely many values.
    Transducer(Transducer),
}

/// How to divide. The engine holds Y = β^δ·D and V = −U·Y, and selects from V times −1/Y.
#[derive(Clone, Debug, PartialEq)]
pub struct Quotient {
    /// The residual's engine.
    pub word: Word,
    /// The low bits of V to drop before it is multiplied.
    pub dropped_bits: u32,
    /// The fraction bits of −1/Y.
    pub reciprocal_bits: u32,
    /// How the divisor is bounded away from 0.
    pub normalise: Normalise,
}

/// How a divisor is bounded away from 0.
#[derive(Clone, Debug, PartialEq)]
pub enum Normalise {
    /// Its leading digits are rewritten.
    Rules(Automaton),
    /// It is read as an integer v, for δ digits and on until |v|² seems to reach this.
    Value(f64),
}

/// The multi-level engine for R ← βR + xY + yX − p.
#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    /// The fraction bits of R, X and Y in the word level.
    pub fraction_bits: u32,
    /// The digits that the word level gives between refreshes.
    pub block: usize,
    /// Each digit, at `fraction_bits`.
    pub addends: List<Pair>,
    /// Descending powers of β at `fraction_bits`, until they cease to matter, modulo 2^64.
    pub powers: List<Pair>,
    /// How many of `powers` come before the one that weighs the first step's digits.
    pub lead: usize,
    /// How X and Y begin and grow.
    pub operands: Operands,
    /// The choice of a digit.
    pub select: Select,
    /// The levels above the word level.
    pub tower: Tower,
}

/// The part of X and Y in the recurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operands {
    /// Step k adds its digits to them, weighed by β^−(k + `lag`).
    Growing {
        /// δ for a product, and 0 for a quotient.
        lag: usize,
    },
    /// Y is β^−`lag` throughout, and X is Y or −Y.
    Constant {
        /// δ.
        lag: usize,
        /// Whether X is −Y.
        opposite: bool,
        /// Y, at the word level's precision.
        y: Pair,
    },
}

/// The choice of a digit from an estimate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Select {
    /// By the cell that the estimate falls in.
    Table(Table),
    /// By rounding one linear function of the estimate.
    Thresholds(Thresholds),
}

/// A digit index for each cell of a rectangle. No estimate falls outside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    /// Shifting an estimate's coordinates right by these gives its column and row.
    pub shifts: [u32; 2],
    /// The first column and row.
    pub corner: Pair,
    /// The cells in a row.
    pub columns: usize,
    /// Row after row.
    pub cells: List<u8>,
}

/// The digit of rank ⌊ℓ(estimate) − offset⌋, or the nearest rank that there is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Thresholds {
    /// ℓ(1) and ℓ(τ), at [`WEIGHT_BITS`].
    pub weights: Pair,
    /// The offset, at `fraction_bits`.
    pub offset: i64,
    /// The fraction bits of an estimate.
    pub fraction_bits: u32,
    /// The digit indices, by ascending value.
    pub ranked: List<u8>,
}

/// The digit of rank ⌊W − offset⌋, or the nearest rank that there is, for an exact W.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rounding {
    /// The offset's numerator.
    pub offset: i64,
    /// Its positive denominator.
    pub denominator: i64,
    /// The digit indices, by ascending value.
    pub ranked: List<u8>,
}

/// The exact sum in a lattice: w = βr + x ± y, p = `table`(w), r = w − p·β^δ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transducer {
    /// A cell for each lattice point.
    pub table: Table,
    /// Each digit times β^δ.
    pub scaled_digits: List<Pair>,
}

/// The levels above the word level.
///
/// Heap level ℓ takes in `epoch`·2^ℓ digits at a time, and hands down
/// `precision` + `growth`·(2^ℓ − 1) fraction bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tower {
    /// The limb level, where β and the digits are algebraic integers of degree at most 2.
    pub limbs: Option<Limbs>,
    /// The digits between two calls on the heap levels.
    pub epoch: usize,
    /// The fraction bits that the lowest heap level hands down.
    pub precision: usize,
    /// At least 2 + log₂|β|^`epoch`.
    pub growth: usize,
}

/// The limb level. It takes in block j of an epoch at `precision` − j·`growth` fraction bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limbs {
    /// The word blocks in an epoch.
    pub blocks: usize,
    /// The fraction bits at the start of an epoch.
    pub precision: usize,
    /// The bits that one block uses up.
    pub growth: usize,
}
