//! How each operation runs. The compiler has proved every figure here; `docs/engine.md` says how.

use crate::{Automaton, List, Pair, Pairs, Sign};

/// The most digits in a block of the register level.
pub const MAX_BLOCK: usize = 96;
/// The upper levels give each coordinate of R, X and Y within this many units of its last bit.
pub const REFRESH_ERROR: u32 = 2;
/// The most blocks that a [`Convolution`] looks ahead.
pub const MAX_LOOKAHEAD: usize = 7;
/// A [`Convolution`] is proved for 2^this blocks, whose values alone would fill 128 GiB.
pub const BLOCK_COUNT_BITS: u32 = 32;
/// The fraction bits of the weights of [`Thresholds`].
pub const WEIGHT_BITS: u32 = 40;

/// An operator as compiled for one system.
#[derive(Clone, Debug, PartialEq)]
pub struct Operation {
    /// δ, at least 1.
    pub delay: usize,
    /// What computes it.
    pub engine: Engine,
}

/// How an operation finds its digits.
#[derive(Clone, Debug, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "a constant cannot hold a box")]
pub enum Engine {
    /// A polynomial, from an estimate of the residual.
    Recurrence(Recurrence),
    /// A quotient, from an estimate of the residual over the divisor.
    Quotient(Quotient),
    /// X·Y from the exact residual, for a delay that leaves no room for an estimate.
    ExactProduct(Rounding),
    /// X ± Y from the exact residual, which takes finitely many values.
    Transducer(Transducer),
}

impl Engine {
    /// The recurrence behind the estimates, unless the residual is exact.
    #[inline(always)]
    pub fn recurrence(&self) -> Option<&Recurrence> {
        match self {
            Engine::Recurrence(recurrence) => Some(recurrence),
            Engine::Quotient(quotient) => Some(&quotient.recurrence),
            Engine::ExactProduct(_) | Engine::Transducer(_) => None,
        }
    }
}

/// How to divide. The engine holds Y = β^δ·D and V = −W·Y, and selects from V times −1/Y.
#[derive(Clone, Debug, PartialEq)]
pub struct Quotient {
    /// The residual's engine.
    pub recurrence: Recurrence,
    /// The low bits of V to drop before it is multiplied.
    pub dropped_bits: u32,
    /// The fraction bits of −1/Y.
    pub reciprocal_bits: u32,
    /// The first steps, which compute −1/Y anew. Later digits move Y too little to matter.
    pub reciprocal_steps: usize,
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

/// The sequential engine's data for R ← βR + xY + yX − p.
#[derive(Clone, Debug, PartialEq)]
pub struct Recurrence {
    /// The fraction bits of R, X and Y in the register level.
    pub fraction_bits: u32,
    /// The digits that the register level gives between refreshes.
    pub block: usize,
    /// Each digit, at `fraction_bits`.
    pub addends: List<Pair>,
    /// Descending powers of β at `fraction_bits`, until they cease to matter, modulo 2^64.
    pub powers: List<Pair>,
    /// Each power times each digit in turn, where that would cost a complex product. Or empty.
    pub multiples: Pairs,
    /// How many of `powers` come before the one that weighs the first step's digits.
    pub lead: usize,
    /// How X and Y begin and grow.
    pub operands: Operands,
    /// The choice of a digit.
    pub select: Select,
    /// The levels above the register level.
    pub upper_levels: UpperLevels,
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
        /// Y, at the register level's precision.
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
    /// The sign of y.
    pub sign: Sign,
    /// A cell for each lattice point.
    pub table: Table,
    /// Each digit times β^δ.
    pub scaled_digits: List<Pair>,
}

/// The levels above the register level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UpperLevels {
    /// Where the residual has an exact form of fixed size.
    Convolution(Convolution),
    /// For any system.
    FixedPoint(FixedPointLevels),
}

/// The operands as polynomials in B = β^block, with the values of their blocks as coefficients.
///
/// β and the digits lie in `Z[θ]`, which is Z, a complex lattice, or real quadratic with β a Pisot
/// number. Here a [`Pair`] has the coordinates of a + bθ. A product of two values is below 2^88.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Convolution {
    /// Whether `Z[θ]` is larger than Z.
    pub is_quadratic: bool,
    /// θ² + `trace`·θ + `norm` = 0.
    pub trace: i64,
    /// See `trace`.
    pub norm: i64,
    /// β.
    pub base: Pair,
    /// B.
    pub block_power: Pair,
    /// β^lag.
    pub lag_power: Pair,
    /// For each place in a block, the value there of each digit in turn.
    pub values: Pairs,
    /// For t from 0 to the look-ahead, β^−lag·B^−t and θ times it, in the frame's coordinates.
    /// Each has 128 more fraction bits than a register, in three signed limbs, the lowest first.
    pub scales: List<[[[i64; 3]; 2]; 2]>,
}

/// Level ℓ takes in 2^ℓ blocks at a time, and hands down `precision` + `growth`·(2^ℓ − 1) fraction
/// bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FixedPointLevels {
    /// The fraction bits that the lowest level hands down.
    pub precision: usize,
    /// At least 2 + log₂|β|^block.
    pub growth: usize,
}
