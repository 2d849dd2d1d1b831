//! Numbers as binary words, and the linear maps that hardware applies to them.
//!
//! A map is held as the very rows that its adder sums. So the compiler's bound on its rounding, the
//! model and the Verilog all speak of the same bits.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use crate::Sign;

/// A number, by its integer coordinates.
pub type Word = Vec<IBig>;

/// Adds `addend` to `sum`.
pub fn add(sum: &mut Word, addend: &Word) {
    for (sum, addend) in sum.iter_mut().zip(addend) {
        *sum += addend;
    }
}

/// One input of an adder: ±⌊2^`shift` times a coordinate⌋.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    /// Which coordinate.
    pub source: usize,
    /// A negative shift drops bits.
    pub shift: i32,
    /// Whether it is added or subtracted.
    pub sign: Sign,
}

/// The product of a word by a constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map {
    /// For each coordinate of the product, the rows whose sum it is.
    pub rows: Vec<Vec<Row>>,
}

impl Map {
    /// The map with the matrix `entries`/2^`fraction_bits`, given row after row, in the fewest rows.
    pub fn of_matrix(entries: &[Vec<IBig>], fraction_bits: usize) -> Map {
        let rows_of = |entries: &Vec<IBig>| {
            let powers = entries.iter().map(signed_powers).enumerate();
            let rows = powers.flat_map(|(source, powers)| {
                powers.into_iter().map(move |(sign, power)| Row {
                    source,
                    shift: power - fraction_bits as i32,
                    sign,
                })
            });
            rows.collect()
        };
        Map {
            rows: entries.iter().map(rows_of).collect(),
        }
    }

    /// The product.
    pub fn apply(&self, word: &Word) -> Word {
        let value = |row: &Row| {
            let (source, places) = (&word[row.source], row.shift.unsigned_abs() as usize);
            row.sign.times(match row.shift < 0 {
                true => source >> places,
                false => source << places,
            })
        };
        let sum = |rows: &Vec<Row>| rows.iter().map(value).sum();
        self.rows.iter().map(sum).collect()
    }

    /// The most rows of one coordinate that drop bits. Each errs by less than 1.
    pub fn roundings(&self) -> usize {
        let count = |rows: &Vec<Row>| rows.iter().filter(|row| row.shift < 0).count();
        self.rows.iter().map(count).max().unwrap_or(0)
    }
}

/// The fewest signed powers of 2 that add up to `value`, the highest first.
fn signed_powers(value: &IBig) -> Vec<(Sign, i32)> {
    let (mut rest, mut power, mut powers) = (value.clone(), 0, Vec::new());
    while let Some(zeros) = rest.trailing_zeros() {
        (rest, power) = (rest >> zeros, power + zeros as i32);
        // Taking the sign that leaves a multiple of 4 is best. For ±3, both take two powers.
        let is_plus = match i8::try_from(&rest) {
            Ok(three @ (3 | -3)) => three > 0,
            _ => !rest.bit(1),
        };
        let sign = if is_plus { Sign::Plus } else { Sign::Minus };
        rest -= sign.times(IBig::ONE);
        powers.push((sign, power));
    }
    powers.reverse();
    powers
}

/// The widths of a register that holds a word, with each coordinate in two's complement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Format {
    /// By coordinate. Each is at least 1.
    pub bits: Vec<usize>,
}

impl Format {
    /// The narrowest that holds each of `words`, of which there is at least one, and so all between them.
    pub fn holding<'a>(words: impl IntoIterator<Item = &'a Word>) -> Format {
        let mut bits = Vec::new();
        for word in words {
            bits.resize(word.len(), 1);
            for (bits, value) in bits.iter_mut().zip(word) {
                let magnitude = if *value < IBig::ZERO {
                    !value
                } else {
                    value.clone()
                };
                *bits = (magnitude.bit_len() + 1).max(*bits);
            }
        }
        Format { bits }
    }

    /// The narrowest that holds every sum of an image of each of `weights`, under any of `maps`.
    ///
    /// # Panics
    /// If there is no map.
    pub fn holding_sums(weights: &[Word], maps: &[Map]) -> Format {
        let zero = alloc::vec![IBig::ZERO; maps[0].rows.len()];
        let (mut least, mut greatest) = (zero.clone(), zero);
        for weight in weights {
            let images = Vec::from_iter(maps.iter().map(|map| map.apply(weight)));
            for coordinate in 0..least.len() {
                let values = || images.iter().map(|image| &image[coordinate]);
                least[coordinate] += values().min().expect("there are maps");
                greatest[coordinate] += values().max().expect("there are maps");
            }
        }
        Format::holding([&least, &greatest])
    }

    /// What such a register makes of `word`, whose higher bits it drops.
    pub fn wrap(&self, word: Word) -> Word {
        let wrap = |(value, &bits): (IBig, &usize)| {
            let half = IBig::ONE << (bits - 1);
            ((value + &half) & ((IBig::ONE << bits) - IBig::ONE)) - half
        };
        word.into_iter().zip(&self.bits).map(wrap).collect()
    }

    /// The word 0.
    pub fn zero(&self) -> Word {
        alloc::vec![IBig::ZERO; self.bits.len()]
    }

    /// The bits of all the coordinates.
    pub fn total_bits(&self) -> usize {
        self.bits.iter().sum()
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::*;

    #[test]
    fn a_map_multiplies_and_rounds_each_row_down() {
        for factor in -70..=70 {
            let map = Map::of_matrix(&[vec![IBig::from(factor)]], 0);
            assert_eq!(map.apply(&vec![IBig::from(-7)]), [IBig::from(-7 * factor)]);
            assert!(map.rows[0].len() <= 4);
        }
        let three_halves = Map::of_matrix(&[vec![IBig::from(3)]], 1);
        assert_eq!(three_halves.apply(&vec![IBig::from(-7)]), [IBig::from(-11)]);
        assert_eq!(three_halves.roundings(), 1);
    }

    #[test]
    fn a_format_holds_its_ends_and_wraps_past_them() {
        let word = |value: i32| vec![IBig::from(value)];
        let format = Format::holding([&word(-8), &word(7)]);
        assert_eq!(format.bits, [4]);
        assert_eq!(
            [-8, 7, 8].map(|n| format.wrap(word(n))),
            [-8, 7, -8].map(word)
        );
    }
}
