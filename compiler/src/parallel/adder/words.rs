//! Spells products of digits, and negated digits, as short words of inner digits.
//!
//! All the words use the same places, so each place gives one string, and the adder sums them.

use std::collections::BTreeMap;

use crate::parallel::point::{Point, combine, is_zero};

/// The inner digits times β^`exponent`, where those have integer coordinates.
pub(super) struct Place {
    pub exponent: isize,
    pub values: Vec<Option<Point>>,
}

/// One place of all the words.
pub(super) struct Column {
    pub exponent: isize,
    /// The digit that each target has there.
    pub digits: Vec<u8>,
}

/// How far the search for words goes.
#[derive(Clone, Copy)]
pub(super) struct WordLimits {
    /// The most digits in a word.
    pub terms: usize,
    /// The most words tried.
    pub words: usize,
}

/// The fewest places that spell every target. The first of `places` must have the exponent 0.
/// Zero is spelt with zeros.
pub(super) fn spell(
    places: &[Place],
    targets: &[Point],
    limits: WordLimits,
) -> Option<Vec<Column>> {
    let units = places[0].values.iter().enumerate();
    let mut speller = Speller {
        units: units
            .filter_map(|(digit, value)| Some((value.as_ref()?, digit as u8)))
            .collect(),
        words_left: limits.words,
    };
    let mut choices = vec![Vec::new()];
    for _ in 0..limits.terms {
        for choice in &choices {
            let chosen: Vec<&Place> = choice.iter().map(|&place| &places[place]).collect();
            if let Some(columns) = speller.columns(&chosen, targets) {
                return Some(columns);
            }
        }
        let longer = choices.iter().flat_map(|choice: &Vec<usize>| {
            let first = choice.last().copied().unwrap_or(0);
            (first..places.len()).map(move |place| [&choice[..], &[place]].concat())
        });
        choices = longer.collect();
    }
    None
}

struct Speller<'a> {
    /// The digit that has each value in the place of the units.
    units: BTreeMap<&'a Point, u8>,
    words_left: usize,
}

impl Speller<'_> {
    fn columns(&mut self, places: &[&Place], targets: &[Point]) -> Option<Vec<Column>> {
        let mut words = BTreeMap::new();
        for target in targets {
            if !words.contains_key(target) {
                words.insert(target, self.word(places, target)?);
            }
        }
        let exponents = [0]
            .into_iter()
            .chain(places.iter().map(|place| place.exponent));
        let column = |(k, exponent): (usize, isize)| Column {
            exponent,
            digits: targets.iter().map(|target| words[target][k]).collect(),
        };
        Some(exponents.enumerate().map(column).collect())
    }

    /// The digit at the exponent 0, and then one at each of `places`.
    fn word(&mut self, places: &[&Place], target: &Point) -> Option<Vec<u8>> {
        self.words_left = self.words_left.saturating_sub(1);
        if self.words_left == 0 {
            return None;
        }
        let Some((last, others)) = places.split_last() else {
            return self.units.get(target).map(|&digit| vec![digit]);
        };
        let digits = last
            .values
            .iter()
            .enumerate()
            .filter_map(|(digit, value)| Some((digit, value.as_ref()?)));
        let (zero, others_than_zero): (Vec<_>, Vec<_>) =
            digits.partition(|(_, value)| is_zero(value));
        zero.into_iter()
            .chain(others_than_zero)
            .find_map(|(digit, value)| {
                let mut word = self.word(others, &combine(target, -1, value))?;
                word.push(digit as u8);
                Some(word)
            })
    }
}
