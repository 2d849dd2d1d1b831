//! Select for a residual that is a ratio U = W/Y of two words, with no division.
//!
//! It reads the top bits of both. On the line it turns both by the sign of Y, and in the plane it
//! multiplies both by the conjugate of Y. The denominator is then real and positive, so each border
//! of the [`Regions`] is one comparison.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::{Format, Map, Regions, Word, add};

/// The top bits of a word, in the coordinates u + vτ: one on the line, and two in the plane.
///
/// A coordinate t stands for 2t + 1, the middle of all that was rounded down to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Estimate {
    /// Its rows drop the other bits.
    pub map: Map,
    /// Centres the rounding of those rows.
    pub offset: Word,
    /// That of t.
    pub format: Format,
}

impl Estimate {
    /// t.
    pub fn of(&self, word: &Word) -> Word {
        let mut top = self.map.apply(word);
        add(&mut top, &self.offset);
        self.format.wrap(top)
    }
}

/// 2t + 1, for each coordinate t of an [`Estimate`].
pub fn middle(top: &Word) -> Word {
    top.iter().map(|top| 2 * top + 1).collect()
}

/// A sum of products Σ leftᵢ·(`weights`ᵢ·right), by a multiplier that lacks its lowest columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    /// For each coordinate of the left factor, the combination of the right one's that it multiplies.
    pub weights: Vec<Vec<i64>>,
    /// The widths of the left factor. Each of its bits makes one row.
    pub left: Format,
    /// The low bits that each row drops.
    pub dropped: usize,
    /// Centres the rounding of those rows.
    pub offset: i64,
    /// The width of the sum.
    pub bits: usize,
}

impl Form {
    /// About the sum divided by 2^`dropped`.
    pub fn of(&self, left: &Word, right: &Word) -> IBig {
        let mut sum = IBig::from(self.offset);
        for ((left, weights), &bits) in left.iter().zip(&self.weights).zip(&self.left.bits) {
            let factor: IBig = right
                .iter()
                .zip(weights)
                .map(|(part, &weight)| part * weight)
                .sum();
            for bit in (0..bits).filter(|&bit| left.bit(bit)) {
                let row = (&factor << bit) >> self.dropped;
                sum += if bit + 1 == bits { -row } else { row };
            }
        }
        let format = Format {
            bits: [self.bits].into(),
        };
        format.wrap([sum].into()).remove(0)
    }
}

/// How the size of an estimate is measured.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Norm {
    /// On the line: its absolute value.
    Absolute,
    /// In the plane: its product with its conjugate.
    Squared(Form),
}

impl Norm {
    /// That of the estimate with these top bits.
    pub fn of(&self, top: &Word) -> IBig {
        let mut value = middle(top);
        match self {
            Norm::Absolute => value.remove(0).abs(),
            Norm::Squared(form) => form.of(&value, &value),
        }
    }
}

/// U is above a border if Σ `weights`ᵢ·partᵢ ≥ `threshold`·norm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    /// For each part of the numerator.
    pub weights: Vec<IBig>,
    /// Either this or some weight is odd.
    pub threshold: IBig,
    /// The width of the difference of the two sides.
    pub bits: usize,
}

/// The choice of a digit from the top bits of W and Y.
#[derive(Clone, Debug, PartialEq)]
pub struct RatioSelect {
    /// In the plane, the one or two parts of W times the conjugate of Y. On the line there is none,
    /// and the one part is W times the sign of Y.
    pub parts: Vec<Form>,
    /// That of Y.
    pub norm: Norm,
    /// One for each border of `regions`.
    pub comparisons: Vec<Comparison>,
    /// The digits.
    pub regions: Regions,
    /// What is proved of it.
    pub errors: RatioErrors,
}

/// Upper bounds on how far the U that Select sees is from the true one, in units of the current digit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RatioErrors {
    /// From words that leave out late digits, or are rounded.
    pub of_words: f64,
    /// From that, and from reading only their top bits.
    pub in_all: f64,
    /// The most for which the residual is proved to stay bounded.
    pub tolerance: f64,
}

impl RatioSelect {
    /// The index of the digit for these top bits.
    pub fn digit(&self, numerator: &Word, denominator: &Word) -> u8 {
        let (w, y, norm) = (
            middle(numerator),
            middle(denominator),
            self.norm.of(denominator),
        );
        let parts = match self.norm {
            Norm::Absolute => [&w[0] * y[0].signum()].into(),
            Norm::Squared(_) => Vec::from_iter(self.parts.iter().map(|form| form.of(&w, &y))),
        };
        self.regions.digit(|border| {
            let Comparison {
                weights, threshold, ..
            } = &self.comparisons[border];
            let side: IBig = weights
                .iter()
                .zip(&parts)
                .map(|(weight, part)| weight * part)
                .sum();
            side >= threshold * &norm
        })
    }
}
