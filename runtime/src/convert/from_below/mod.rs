//! Finite expansions from the last digit up.
//!
//! What is still to be written is a *carry* c. Choosing the digit a in place of a given one, g,
//! leaves (c + g − a)/β, which may have no new denominator. The few smallest carries are followed
//! until one is 0. That finds the integers of 3/2 and √2, where no search is known to end, but it
//! may miss a string.

pub(super) mod columns;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use dashu_int::IBig;

use super::back_link::BackLink;
use crate::Error;
use crate::big::{Fraction, Vector};
use crate::value::{AlgebraicArithmetic, Word, common_multiple, divided, reduced};

/// The states kept at each place.
const WIDTH: usize = 12;
/// Bits in a value's numerators and denominator. The search takes time quadratic in them.
const MAX_BITS: usize = 4096;
/// The digits that one search may try.
const MAX_WORK: usize = 1 << 20;

pub(super) fn is_small_enough(value: &Fraction) -> bool {
    value.bits() <= MAX_BITS
}

/// A string that ends `places` after the point, and whose exponent is at most `exponent`.
pub(super) fn expansion(
    arithmetic: AlgebraicArithmetic<'_>,
    value: &Fraction,
    places: usize,
    exponent: i64,
) -> Option<Word> {
    let numbers = arithmetic.numbers;
    let start = reduced(arithmetic.shifted(value, places));
    let denominator = common_multiple(start.denominator.clone(), &numbers.digit_denominator);
    let scale = &denominator / &numbers.digit_denominator;
    let digits: Vec<Vector> = (numbers.digits.iter())
        .map(|digit| digit.clone().scaled(&scale))
        .collect();
    let carries = Carries {
        arithmetic,
        digits: &digits,
    };
    let longest = usize::try_from(exponent + places as i64).ok()?;
    let digits = carries.clear(start.over(&denominator)?, &[], longest)?;
    Some(Word {
        exponent: digits.len() as i64 - places as i64,
        digits,
    })
}

/// The sum of the squares of a carry's coordinates.
pub(super) fn size(carry: &[IBig]) -> IBig {
    carry.iter().map(|part| part * part).sum()
}

pub(super) struct Carries<'a> {
    pub arithmetic: AlgebraicArithmetic<'a>,
    /// The digits, over the denominator of all carries.
    pub digits: &'a [Vector],
}

/// What joins the carry at each place, and how long the string may be.
struct Columns<'a> {
    /// From the last place up. Zeros stand before them.
    given: &'a [&'a Vector],
    least: usize,
    most: usize,
}

impl Carries<'_> {
    /// At most `longest` digits, whose value is `carry` more than that of as many at the end of
    /// `given`. Zeros stand before `given`.
    pub fn clear(&self, carry: Vector, given: &[u8], longest: usize) -> Option<Vec<u8>> {
        let most = longest.min(MAX_WORK / (WIDTH * self.digits.len()));
        let given = given.iter().rev().take(most);
        let given: Vec<&Vector> = given
            .map(|&digit| &self.digits[usize::from(digit)])
            .collect();
        let columns = Columns {
            given: &given,
            least: 0,
            most,
        };
        self.follow(carry, &columns, WIDTH).ok()
    }

    /// Digits whose value is `carry` more than that of as many of the `columns`. The `width` smallest
    /// carries are followed. [`Error::Endless`] says that those were all, and that none comes to 0.
    fn follow(&self, carry: Vector, columns: &Columns<'_>, width: usize) -> Result<Vec<u8>, Error> {
        let numbers = self.arithmetic.numbers;
        let (mut carries, mut is_exhaustive) = (alloc::vec![carry], true);
        let mut links: Vec<Vec<BackLink>> = Vec::new();
        // The carries since the last column. One that comes again leads nowhere new.
        let mut seen = BTreeSet::new();
        loop {
            match carries.first() {
                None if is_exhaustive => return Err(Error::Endless),
                Some(least) if least.is_zero() && links.len() >= columns.least => {
                    return Ok(BackLink::follow(&links, 0).collect());
                }
                Some(_) if links.len() < columns.most => {}
                _ => return Err(Error::SearchLimit),
            }
            let given = columns.given.get(links.len());
            let mut next = BTreeMap::new();
            for (from, mut carry) in carries.into_iter().enumerate() {
                match given {
                    Some(given) => carry += given,
                    None if seen.insert(carry.0.clone()) => {}
                    None => continue,
                }
                for (digit, value) in self.digits.iter().enumerate() {
                    let mut rest = carry.clone();
                    rest -= value;
                    let rest = numbers.exact.mul(&rest, &numbers.inverse.numerator);
                    if let Some(rest) = divided(rest, &numbers.inverse.denominator) {
                        let link = BackLink::new(from, digit);
                        next.entry((size(&rest.0), rest.0)).or_insert(link);
                    }
                }
            }
            is_exhaustive &= next.len() <= width;
            let kept = next.into_iter().take(width);
            let place;
            (carries, place) = kept.map(|((_, rest), link)| (Vector(rest), link)).unzip();
            links.push(place);
        }
    }
}
