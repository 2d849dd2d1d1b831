//! What turns a value into digits.

use crate::{Coordinates, List, Pair, Root, Select};

/// The units by which each coordinate of W may be in error at the start of a block.
pub const CONVERSION_ERROR: u32 = 8;
/// The bits of [`SelectedDigits::growth`] that keep an error carried over from a longer residual far
/// below a unit.
pub const GROWTH_GUARD_BITS: usize = 16;

/// How a value becomes digits.
#[derive(Clone, Debug, PartialEq)]
pub struct Conversion {
    /// `None` if the alphabet has no redundancy, so that no estimate can choose a digit.
    pub recurrence: Option<SelectedDigits>,
    /// Whether β > 1 and the digits are 0, 1, …, ⌈β⌉ − 1. A value then gets its greedy expansion.
    pub is_greedy: bool,
    /// Whether no number is negative.
    pub is_unsigned: bool,
    /// Set where β is an algebraic integer that shrinks every other embedding of the field, the
    /// complex conjugate one aside: about the largest of those moduli, or 0 if there is none.
    pub contraction: Option<f64>,
    /// The field that expressions are read in.
    pub notation: OuterField,
}

impl Conversion {
    /// Whether a value has its own digits: the greedy ones, or those that no redundancy leaves.
    pub fn is_determined(&self) -> bool {
        self.is_greedy || self.recurrence.is_none()
    }

    /// The recurrence of a system that has redundancy.
    pub fn recurrence(&self) -> &SelectedDigits {
        (self.recurrence.as_ref()).expect("the system has redundancy")
    }
}

/// The recurrence W ← βW − p, where Select chooses p from βW.
#[derive(Clone, Debug, PartialEq)]
pub struct SelectedDigits {
    /// W stays bounded if it starts within 2^−this of 0, and is not negative where no number is.
    pub start_bits: i32,
    /// The fraction bits of W in machine words.
    pub fraction_bits: u32,
    /// The steps that machine words may take from an error of [`CONVERSION_ERROR`].
    pub block: usize,
    /// At least [`GROWTH_GUARD_BITS`] + log₂|β|^`block`.
    pub growth: usize,
    /// Each digit, at `fraction_bits`.
    pub addends: List<Pair>,
    /// The choice of a digit.
    pub select: Select,
}

/// The notation's field, and the ring's field within it.
#[derive(Clone, Debug, PartialEq)]
pub struct OuterField {
    /// How to approximate its generator.
    pub root: Root,
    /// A basis of the ring's field, or nothing if the two have the same coordinates.
    pub basis: List<SharedElement>,
}

/// One number in two fields.
#[derive(Clone, Debug, PartialEq)]
pub struct SharedElement {
    /// The coordinate at which `outer` is 1, and every later member of the basis is 0.
    pub pivot: usize,
    /// In the notation's coordinates.
    pub outer: Coordinates,
    /// In the ring's.
    pub inner: Coordinates,
}
