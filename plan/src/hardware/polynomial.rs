//! The datapath of R = β^−δ·P, for a polynomial P of degree at most 2.
//!
//! The residual is held as the word of S·W, for a scale S. Step k does this:
//!
//! ```text
//! X ← X + x·weight_k                 for each operand that is a factor, while there is a weight
//! W ← β·W − β·S·p + Σ addends        with the digit p of the step before
//! p ← Select(top bits of W)
//! ```

use alloc::vec::Vec;

use super::{Format, IBig, Map, Word, WordSelect};
use crate::Text;

/// A polynomial stage. Its operands are numbered by their places among the stage's inputs.
#[derive(Clone, Debug, PartialEq)]
pub struct PolynomialStage {
    /// δ.
    pub delay: usize,
    /// The most digits that it gives, or `None` if it may go on for ever.
    pub digits: Option<usize>,
    /// The index of the digit 0.
    pub zero: u8,
    /// What the words stand for.
    pub scale: Scale,
    /// The weight of each digit that an operand's word keeps.
    pub weights: Vec<Word>,
    /// For each digit, what it adds to an operand's word, as a map of the weight.
    pub times_digit: Vec<Map>,
    /// That of an operand's word.
    pub operand_format: Format,
    /// What a step adds to the residual.
    pub addends: Vec<Addend>,
    /// That of the sum of the addends.
    pub increment_format: Format,
    /// The residual before the first step, which comes from the constant term.
    pub initial: Word,
    /// The product by β.
    pub times_base: Map,
    /// −β·S·p, for each digit p.
    pub taken: Vec<Word>,
    /// That of the residual.
    pub residual_format: Format,
    /// Select.
    pub select: WordSelect,
    /// Why the result is as accurate as it is.
    pub budget: ErrorBudget,
}

/// The factors by which values are multiplied, so that their coordinates are integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scale {
    /// The number that each coordinate counts.
    pub basis: Vec<Text>,
    /// S, for the residual.
    pub residual: Factor,
    /// For an operand.
    pub operand: Factor,
    /// Whether nothing is rounded.
    pub is_exact: bool,
}

/// `multiple`·2^`power_of_two`·β^`power_of_base`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor {
    /// A positive integer.
    pub multiple: IBig,
    /// An exponent.
    pub power_of_two: usize,
    /// An exponent.
    pub power_of_base: i64,
}

/// One part of a step's increment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Addend {
    /// A coefficient times the newest digit of one operand, times the word of another.
    Product {
        /// The operand whose digit it is.
        digit: usize,
        /// The word.
        word: Held,
        /// By digit.
        maps: Vec<Map>,
    },
    /// A constant times the newest digit of an operand.
    Digit {
        /// The operand.
        digit: usize,
        /// By digit.
        words: Vec<Word>,
    },
    /// A constant times an operand that is loaded whole, in the first step only.
    First {
        /// The operand.
        loaded: usize,
        /// The product by that constant.
        map: Map,
    },
}

/// The word of an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Held {
    /// With the digit of this step.
    After(usize),
    /// Without it.
    Before(usize),
    /// Known in advance, and loaded whole.
    Loaded(usize),
}

/// Upper bounds on the errors of a result, in units of its last digit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ErrorBudget {
    /// On |W − p|, which is what the digits leave of the residual.
    pub remainder: f64,
    /// On the products of those digits of two operands that neither's word keeps.
    pub truncation: f64,
    /// On what the errors of earlier stages do to this one's result.
    pub inherited: f64,
    /// On their sum.
    pub total: f64,
}
