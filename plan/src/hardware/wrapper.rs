//! What a design puts around a unit: a handshake, conversions from and to two's complement, and the sign.

use alloc::vec::Vec;

use super::{Format, IBig, Map, Word, WordSelect, add};

/// All that stands between a unit and its ports.
#[derive(Clone, Debug, PartialEq)]
pub struct WrapperPlan {
    /// Whether the result waits for `out_ready`.
    pub handshake: bool,
    /// It serves each operand that the unit takes by digits.
    pub input: Option<InputConverter>,
    /// The conversion of the result.
    pub output: Option<OutputConverter>,
    /// The test of its sign.
    pub sign: Option<SignDetector>,
    /// An upper bound on the error of the N digits of the result, in units of the last.
    pub error: f64,
    /// Whether that bound, and so the sign, count the errors of `input`. If not, they are about the
    /// converted operands.
    pub counts_input_error: bool,
}

/// A number at a port, in fixed point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FixedPoint {
    /// 1 in a real system. A complex one has 2: the real part, and then the imaginary part.
    pub parts: usize,
    /// The width of each part.
    pub bits: usize,
    /// The lowest bit weighs 2 to the power of minus this.
    pub fraction_bits: i64,
    /// Whether each part is in two's complement. It is unsigned only in a system with no negative numbers.
    pub is_signed: bool,
}

impl FixedPoint {
    /// The least and the greatest integer that the bits of a part can be.
    pub fn range(&self) -> [IBig; 2] {
        let limit = IBig::ONE << self.magnitude_bits();
        let least = if self.is_signed { -&limit } else { IBig::ZERO };
        [least, limit - IBig::ONE]
    }

    /// The exponent of the least power of 2 that no part exceeds in modulus.
    pub fn extent(&self) -> i64 {
        self.magnitude_bits() as i64 - self.fraction_bits
    }

    fn magnitude_bits(&self) -> usize {
        self.bits - usize::from(self.is_signed)
    }
}

/// From a word X to N digits: W = β·X, and then x ← Select(W) and W ← β·(W − x) for each digit.
#[derive(Clone, Debug, PartialEq)]
pub struct InputConverter {
    /// The word.
    pub port: FixedPoint,
    /// From the parts of the word to the first residual.
    pub load: Map,
    /// The product by β.
    pub times_base: Map,
    /// −β·x for each digit x, at the residual's scale.
    pub taken: Vec<Word>,
    /// That of the residual.
    pub residual_format: Format,
    /// Select.
    pub select: WordSelect,
    /// An upper bound on how far the digits are from the word, in units of the last. It is 0 if they are exact.
    pub error: f64,
}

/// A word that takes in one digit at a time: S ← `growth`·S + digit·weight.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DigitSum {
    /// What each digit does to the sum before it.
    pub growth: Map,
    /// By position. The last also serves all later positions.
    pub weights: Vec<Word>,
    /// For each digit, what it adds, as a map of the weight.
    pub times_digit: Vec<Map>,
    /// That of the sum.
    pub format: Format,
}

impl DigitSum {
    /// `sum`, once `digit` has come in this position.
    pub fn with_digit(&self, sum: &Word, position: usize, digit: u8) -> Word {
        let (mut sum, weight) = (self.growth.apply(sum), entry(&self.weights, position));
        add(
            &mut sum,
            &self.times_digit[usize::from(digit)].apply(weight),
        );
        self.format.wrap(sum)
    }
}

/// From the digits of a result to its value, scale included.
///
/// The first digit has the position 0 if the result has its greatest scale, and one more for each power of
/// β by which the scale is less.
#[derive(Clone, Debug, PartialEq)]
pub struct OutputConverter {
    /// The word.
    pub port: FixedPoint,
    /// Its parts.
    pub sum: DigitSum,
    /// An upper bound on what the rounded weights add to the error, in units of the last digit.
    pub rounding: f64,
    /// An upper bound on the whole error, in the same units.
    pub error: f64,
    /// The same in units of the word's lowest bit, if the result has one scale only.
    pub error_in_bits: Option<f64>,
}

/// Compares the digits so far with all that later digits and the unit's error could take back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignDetector {
    /// A positive multiple of the fraction that the digits so far make.
    pub prefix: DigitSum,
    /// By the position of the newest digit, as for the weights. A greater prefix proves the fraction positive.
    pub above: Vec<Word>,
    /// A lesser prefix proves it negative.
    pub below: Vec<Word>,
    /// Whether the result has the other sign than its fraction, where the port `exponent` is 0 or absent.
    pub is_opposite: bool,
    /// Whether an odd exponent reverses that.
    pub alternates: bool,
    /// Whether the result ends as soon as its sign is certain.
    pub stops: bool,
}

/// The member of `words` with this index, or else the last.
pub fn entry(words: &[Word], index: usize) -> &Word {
    &words[index.min(words.len() - 1)]
}
