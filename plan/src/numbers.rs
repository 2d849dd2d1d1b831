//! The base and the digits as numbers: rounded to machine words, and exact.

use core::ops::{Add, Neg, Sub};

use crate::{Coordinates, List, Multiple, Text};

/// The coordinates of a + bτ in a [`Frame`]. Sums wrap, so only a result needs to fit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair(pub i64, pub i64);

impl Add for Pair {
    type Output = Pair;

    #[inline(always)]
    fn add(self, other: Pair) -> Pair {
        Pair(self.0.wrapping_add(other.0), self.1.wrapping_add(other.1))
    }
}

impl Sub for Pair {
    type Output = Pair;

    #[inline(always)]
    fn sub(self, other: Pair) -> Pair {
        Pair(self.0.wrapping_sub(other.0), self.1.wrapping_sub(other.1))
    }
}

impl Neg for Pair {
    type Output = Pair;

    #[inline(always)]
    fn neg(self) -> Pair {
        Pair(0, 0) - self
    }
}

/// A long list of [`Pair`]s, as little-endian bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pairs {
    /// Sixteen for each.
    pub bytes: List<u8>,
}

impl Pairs {
    /// Whether there are none.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Row `index`, where each row has a pair for each of `digits`. It must exist.
    #[inline(always)]
    pub fn row(&self, index: usize, digits: usize) -> impl Fn(u8) -> Pair {
        let (words, _) = self.bytes.as_chunks::<8>();
        let row = &words.as_chunks::<2>().0[index * digits..][..digits];
        move |digit| {
            let [first, second] = row[usize::from(digit)];
            Pair(i64::from_le_bytes(first), i64::from_le_bytes(second))
        }
    }
}

impl FromIterator<Pair> for Pairs {
    fn from_iter<I: IntoIterator<Item = Pair>>(pairs: I) -> Pairs {
        let words = pairs.into_iter().flat_map(|pair| [pair.0, pair.1]);
        Pairs {
            bytes: words.flat_map(i64::to_le_bytes).collect(),
        }
    }
}

/// Coordinates for the plane: 1 and τ, where τ² + `trace`·τ + `norm` = 0 and Im τ > 0.
///
/// Where β and the digits are integers of an imaginary quadratic field, τ generates their lattice
/// and both shifts are 0. Otherwise τ is i.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// False if β and all digits are real; every second coordinate is then 0.
    pub complex: bool,
    /// −(τ + τ̄), which is 0 or 1.
    pub trace: i64,
    /// ττ̄.
    pub norm: i64,
    /// β·2^`base_shift`: exact if the shift is 0, and otherwise within 1 in each coordinate.
    pub base: Pair,
    /// The fraction bits of `base`.
    pub base_shift: u32,
    /// Each digit times 2^`digit_shift`, as accurate as `base`.
    pub digits: List<Pair>,
    /// The fraction bits of `digits`.
    pub digit_shift: u32,
    /// Whether every digit is real.
    pub real_digits: bool,
    /// The first digit, if the digits are ascending consecutive integers.
    pub first_of_range: Option<i64>,
}

/// The digits, and β if it is algebraic, as integer combinations of 1, θ, θ², …, over denominators.
///
/// Integers are decimal text, since they may be of any size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring {
    /// The monic minimal polynomial of θ: the constant term first, and the leading 1 left out.
    pub polynomial: List<Text>,
    /// β.
    pub base: ExactBase,
    /// The coordinates of each digit times `digit_denominator`, one digit after another.
    pub digits: List<Text>,
    /// A positive integer.
    pub digit_denominator: Text,
    /// How to approximate θ. `None` if these coordinates are the [`Frame`]'s and both
    /// denominators are 1, so that there is nothing to approximate.
    pub root: Option<Root>,
}

/// β, exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExactBase {
    /// β lies in the field of the [`Ring`].
    Algebraic(AlgebraicBase),
    /// The ring is Z, and holds only the digits.
    Transcendental(Multiple<Text>),
}

/// A base in the coordinates of a [`Ring`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AlgebraicBase {
    /// β.
    pub value: Coordinates,
    /// 1/β.
    pub inverse: Coordinates,
}

/// A start for Newton's method toward θ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Root {
    /// Re θ·2^`bits`, within 1.
    pub re: Text,
    /// Im θ·2^`bits`, within 1.
    pub im: Text,
    /// More than twice `loss`.
    pub bits: usize,
    /// A step at 2p fraction bits takes an error of 2·2^−p to less than 2^(`loss` − 2p), and
    /// forming θ's powers up to its degree loses fewer bits than this.
    pub loss: usize,
}
