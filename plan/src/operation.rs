//! How each operation runs. The compiler has proved every figure here; `docs/engine.md` says how.

use crate::{Automaton, Coordinates, List, Pair, Pairs, Sign};

/// The most digits in a block of the register level.
pub const MAX_BLOCK: usize = 96;
/// The upper levels give each coordinate of R, X and Y within this many units of its last bit.
pub const REFRESH_ERROR: u32 = 2;
/// The most blocks that a [`Convolution`] looks ahead.
pub const MAX_LOOKAHEAD: usize = 7;
/// A [`Convolution`] is proved for 2^this blocks, whose transforms alone would fill 64 GiB.
pub const BLOCK_COUNT_BITS: u32 = 30;
/// In a [`Convolution`], a block's value multiplies any coordinates by less than 2^this. Blocks are
/// shorter where there are several products, so that their sum is no larger than one product.
pub const BLOCK_VALUE_BITS: u32 = 44;
/// The largest degree of θ in a [`Convolution`].
pub const MAX_CONVOLUTION_DEGREE: usize = 16;
/// The growth of [`FixedPointLevels`] is stated for this many blocks, so that little is rounded.
pub const GROWTH_BLOCKS: usize = 64;
/// Each of the [`FixedPointLevels`] drops this many more bits than its power of β has, and so hands
/// down at most a quarter of the error that it was given.
pub const LEVEL_DAMPING_BITS: usize = 2;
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

impl Operation {
    /// The strings of digits that its engine holds a step of, beside p.
    #[inline(always)]
    pub fn strings(&self) -> usize {
        match &self.engine {
            Engine::Graph(_) => 0,
            // An exact engine reads X and Y.
            engine => engine.recurrence().map_or(2, Recurrence::strings),
        }
    }
}

/// How an operation finds its digits.
#[derive(Clone, Debug, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "a constant cannot hold a box")]
pub enum Engine {
    /// A polynomial, from an estimate of the residual.
    Recurrence(Recurrence),
    /// A quotient, from an estimate of the residual over the divisor.
    Quotient(Quotient),
    /// A square root, from an estimate of the residual over twice the root.
    Root(crate::Extraction),
    /// X·Y from the exact residual, for a delay that leaves no room for an estimate.
    ExactProduct(Rounding),
    /// X ± Y from the exact residual, which takes finitely many values.
    Transducer(Transducer),
    /// A [`Graph`](crate::Graph), whose stages have operations of their own.
    Graph(DelayLines),
}

/// What lines up the stages of a [`Graph`](crate::Graph), for operands that are fractions.
///
/// At each step every stage in turn reads a digit of each of its inputs. A stage before the last
/// gives a digit at once, which later stages read in the same step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DelayLines {
    /// For each stage, and each of its [`inputs`](crate::Equation::inputs): the zeros that the
    /// input reads before the first digit of its source.
    pub lengths: List<List<usize>>,
    /// The result's exponent, less that which the last stage gives its own result.
    pub exponent: i64,
}

impl Engine {
    /// The recurrence behind the estimates, unless the residual is exact.
    #[inline(always)]
    pub fn recurrence(&self) -> Option<&Recurrence> {
        match self {
            Engine::Recurrence(recurrence) => Some(recurrence),
            Engine::Quotient(quotient) => Some(&quotient.recurrence),
            Engine::Root(root) => Some(&root.quotient.recurrence),
            Engine::ExactProduct(_) | Engine::Transducer(_) | Engine::Graph(_) => None,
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
    /// The system's rules, if it has any but divides by value. Preprocessors and streams use them.
    pub spare_rules: Option<Automaton>,
}

/// How a divisor is bounded away from 0.
#[derive(Clone, Debug, PartialEq)]
pub enum Normalise {
    /// Its leading digits are rewritten.
    Rules(Automaton),
    /// It is read as an integer v, for δ digits and on until |v|² seems to reach this.
    Value(f64),
}

/// The sequential engine's data for R ← βR + Σ c·(xY + yX) + Σ c·β^−lag·x − p.
///
/// The digits of a step belong to its *strings*: x and y of each product in turn, and then x of each
/// linear term. In a quotient, the first product is that of the result and the divisor, and the other
/// terms are those of minus the numerator. A numerator that is one operand is p, and otherwise p is 0.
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
    /// Each power times each digit in turn, where that would cost a complex product and the
    /// list is short enough. Or empty.
    pub multiples: Pairs,
    /// How many of `powers` come before the one that weighs the first step's digits.
    pub lead: usize,
    /// Step k adds its digits to each X and Y, weighed by β^−(k + this). It is δ for a polynomial,
    /// and 0 for a quotient.
    pub lag: usize,
    /// The terms that have an X and a Y.
    pub products: List<ProductTerm>,
    /// The others.
    pub linear: List<LinearTerm>,
    /// The choice of a digit.
    pub select: Select,
    /// The same choice with no table, where its runs allow that.
    pub even_runs: Option<EvenRuns>,
    /// The levels above the register level.
    pub upper_levels: UpperLevels,
}

impl Recurrence {
    /// How many strings it has, beside p.
    #[inline(always)]
    pub fn strings(&self) -> usize {
        2 * self.products.len() + self.linear.len()
    }
}

/// c·X·Y in a [`Recurrence`].
#[derive(Clone, Debug, PartialEq)]
pub struct ProductTerm {
    /// c·2^`shift`: exact if the shift is 0, and otherwise within 1 in each coordinate.
    pub factor: Pair,
    /// The fraction bits of `factor`.
    pub shift: u32,
    /// c.
    pub coefficient: ExactCoefficient,
}

/// c·X in a [`Recurrence`]. A constant term c₀ is one of these, whose X is the
/// [pulse](crate::Plan::pulse) u/β, and whose c is c₀·β/u.
#[derive(Clone, Debug, PartialEq)]
pub struct LinearTerm {
    /// c·β^−lag, within 1 at the register level's precision.
    pub weight: Pair,
    /// c, or c/β for a constant term.
    pub coefficient: ExactCoefficient,
    /// Whether it is a constant term.
    pub is_constant: bool,
}

/// A coefficient, in a form that gives its coordinates in the [`Frame`](crate::Frame) to any precision.
#[derive(Clone, Debug, PartialEq)]
pub enum ExactCoefficient {
    /// The coordinates themselves.
    Whole(Pair),
    /// An element of the notation's field, whose real and imaginary parts they are.
    Cartesian(Coordinates),
    /// Two such elements, whose real parts they are.
    Oblique([Coordinates; 2]),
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

/// A real [`Table`] in which each digit in turn has a run of cells, all of one width. The digit's
/// index is (estimate − `start`) >> `shift`, which is quicker than a load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EvenRuns {
    /// Where the run of the first digit starts.
    pub start: i64,
    /// A run is 2^this wide.
    pub shift: u32,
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
/// β lies in `Z[θ]`, and so do the digits times their denominator. No conjugate of β but the complex
/// one is outside the unit circle. An element of `Z[θ]` is a list of its coordinates in 1, θ, θ², ….
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Convolution {
    /// The monic minimal polynomial of θ: the constant term first, and the leading 1 left out.
    pub polynomial: List<i64>,
    /// Whether a register has two coordinates.
    pub is_complex: bool,
    /// The least common denominator of the digits' coordinates.
    pub digit_denominator: i64,
    /// The least common denominator of the coordinates of the terms' coefficients.
    pub coefficient_denominator: i64,
    /// Those coefficients times that denominator, one after another: the products', and then the
    /// linear terms', which are multiplied by the digits' denominator too.
    pub coefficients: List<i64>,
    /// β.
    pub base: List<i64>,
    /// B.
    pub block_power: List<i64>,
    /// β^lag times both denominators.
    pub lag_power: List<i64>,
    /// For each place in a block, the value there of each digit in turn, times their denominator.
    /// An odd count of coordinates is followed by a 0.
    pub values: Pairs,
    /// For t from 0 to the lookahead, and each θ^i in turn: θ^i·β^−lag·B^−t over the coefficients'
    /// denominator and the square of the digits', in the frame's coordinates. Each has 128 more
    /// fraction bits than a register, in three signed limbs, the lowest first.
    pub scales: List<[[i64; 3]; 2]>,
}

/// Level ℓ takes in 2^ℓ blocks at a time. Level ℓ + 1 has more fraction bits than it, by those of
/// β to the power of that many digits, and by [`LEVEL_DAMPING_BITS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FixedPointLevels {
    /// The fraction bits that level 0 has beyond those of a register. 2^this also exceeds each
    /// coordinate of a number of modulus A/(|β| − 1).
    pub guard_bits: usize,
    /// At least log₂|β| times the digits of [`GROWTH_BLOCKS`] blocks.
    pub growth: usize,
}
