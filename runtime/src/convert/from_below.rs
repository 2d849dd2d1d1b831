//! Finite expansions from the last digit up.
//!
//! What is still to be written is a *carry* c. Choosing the digit a in place of a given one, g,
//! leaves (c + g − a)/β, which may have no new denominator. The few smallest carries are followed
//! until one is 0. That finds the integers of 3/2 and √2, where no search is known to end, but it
//! may miss a string.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::back_link::BackLink;
use crate::big::{Fraction, Vector};
use crate::value::{AlgebraicArithmetic, Word, common_multiple, divided, reduced};

/// The states kept at each place.
const WIDTH: usize = 12;
/// Bits in a value's numerators and denominator. The search takes time quadratic in them.
const MAX_BITS: usize = 4096;
/// The digits that one search may try.
const MAX_WORK: usize = 1 << 20;

pub(super) fn is_small_enough(value: &Fraction) -> bool {
    value.numerator.bits().max(value.denominator.bit_len()) <= MAX_BITS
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

impl Carries<'_> {
    /// At most `longest` digits, whose value is `carry` more than that of as many at the end of
    /// `given`. Zeros stand before `given`.
    pub fn clear(&self, carry: Vector, given: &[u8], longest: usize) -> Option<Vec<u8>> {
        let (plan, numbers) = (self.arithmetic.plan, self.arithmetic.numbers);
        let inverse = numbers.inverse;
        let longest = longest.min(MAX_WORK / (WIDTH * self.digits.len()));
        let mut given = given.iter().rev();
        let mut carries = alloc::vec![carry];
        let mut links: Vec<Vec<BackLink>> = Vec::new();
        while !carries.first()?.is_zero() {
            if links.len() >= longest {
                return None;
            }
            let given = &self.digits[usize::from(*given.next().unwrap_or(&plan.zero))];
            let mut next = BTreeMap::new();
            for (from, mut carry) in carries.into_iter().enumerate() {
                carry += given;
                for (digit, value) in self.digits.iter().enumerate() {
                    let mut rest = carry.clone();
                    rest -= value;
                    let rest = numbers.exact.mul(&rest, &inverse.numerator);
                    if let Some(rest) = divided(rest, &inverse.denominator) {
                        let link = BackLink::new(from, digit);
                        next.entry((size(&rest.0), rest.0)).or_insert(link);
                    }
                }
            }
            let kept = next.into_iter().take(WIDTH);
            let place;
            (carries, place) = kept.map(|((_, rest), link)| (Vector(rest), link)).unzip();
            links.push(place);
        }
        Some(BackLink::follow(&links, 0).collect())
    }
}
