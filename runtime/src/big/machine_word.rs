//! The passage from big fixed-point numbers to machine words.

use dashu_int::{Sign, Word};
use numsys_plan::Pair;

use super::Vector;

/// `value`·2^−`dropped`, rounded toward 0. It must fit.
pub(crate) fn pair_of(value: &Vector, dropped: usize) -> Pair {
    let coordinate = |at: usize| {
        value
            .0
            .get(at)
            .map_or(0, |coordinate| match coordinate.as_sign_words() {
                (Sign::Positive, words) => bits_from(words, dropped as isize),
                (Sign::Negative, words) => bits_from(words, dropped as isize).wrapping_neg(),
            })
    };
    Pair(coordinate(0), coordinate(1))
}

/// The 64 bits of a magnitude from bit `start` up. Bits outside it are 0.
fn bits_from(words: &[Word], start: isize) -> i64 {
    let size = Word::BITS as isize;
    let (first, offset) = (start.div_euclid(size), start.rem_euclid(size));
    let window = (0..=64 / size).fold(0u128, |window, i| {
        let word = usize::try_from(first + i).ok().and_then(|at| words.get(at));
        window | u128::from(word.copied().unwrap_or(0)) << (i * size)
    });
    (window >> offset) as i64
}
