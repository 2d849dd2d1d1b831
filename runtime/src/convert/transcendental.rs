//! Finite expansions in a transcendental base.
//!
//! A number there is a polynomial in β and 1/β, and no two polynomials have one value. So a value has
//! at most one finite string, which is its own list of coefficients.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};
use numsys_plan::Multiple;

use crate::big::{Base, Fraction, Vector, power};
use crate::value::{Arithmetic, Trimmed, is_negative, reduced};

/// A rational number times a power of some multiple of π or e.
pub(super) struct PowerTerm {
    pub coefficient: Fraction,
    pub exponent: i128,
}

/// β^`exponent` × 0.d₁d₂…, before the exponent is known to fit a word's.
#[derive(Default)]
pub(super) struct Placed {
    pub digits: Vec<u8>,
    pub exponent: i128,
}

/// The terms of a number of `system` that are not 0, from the highest power of its base.
pub(super) fn terms_of<'a>(
    system: Arithmetic<'a>,
    word: Trimmed<'a>,
) -> impl Iterator<Item = PowerTerm> {
    let places = word.digits.iter().zip((i128::MIN..word.exponent).rev());
    let nonzero = places.filter(move |&(&digit, _)| digit != system.plan.zero);
    nonzero.map(move |(&digit, exponent)| PowerTerm {
        coefficient: system.numbers.digit(digit),
        exponent,
    })
}

/// The string of `target` for a sum of `terms` in the powers of `variable`, if it has one. The terms
/// are not 0, and come from the highest power down.
pub(super) fn finite_string(
    target: Arithmetic<'_>,
    variable: &Multiple,
    terms: impl Iterator<Item = PowerTerm>,
) -> Option<Placed> {
    let Base::Transcendental(base) = target.numbers.base() else {
        return None;
    };
    let base = Some(&base.value).filter(|base| base.constant == variable.constant)?;
    let ratio = reduced(target.rational(
        &variable.numerator * &base.denominator * base.numerator.signum(),
        &variable.denominator * (&base.numerator).abs(),
    ));
    let mut string = Placed::default();
    for term in terms {
        if string.digits.is_empty() {
            string.exponent = term.exponent + 1;
        }
        let digit = digit_of(target, &ratio, &term)?;
        let place = usize::try_from(string.exponent - term.exponent - 1).ok()?;
        string.digits.resize(place, target.plan.zero);
        string.digits.push(digit);
    }
    Some(string)
}

/// The digit that is the term's coefficient times that power of `ratio`, which is in lowest terms.
fn digit_of(target: Arithmetic<'_>, ratio: &Fraction, term: &PowerTerm) -> Option<u8> {
    let (numbers, coefficient) = (target.numbers, &term.coefficient);
    let mut parts = [(&ratio.numerator.0[0]).abs(), ratio.denominator.clone()];
    if !parts.iter().all(IBig::is_one) {
        // Each power then lengthens the fraction by a bit at least, and only so many can cancel.
        let digit_bits = numbers.digits.iter().map(Vector::bits).max().unwrap_or(0);
        let most = digit_bits
            + numbers.digit_denominator.bit_len()
            + coefficient.numerator.bits()
            + coefficient.denominator.bit_len();
        let count = usize::try_from(term.exponent.unsigned_abs()).ok();
        let count = count.filter(|&count| count <= most)?;
        parts = parts.map(|part| power(&part, count));
    }
    if term.exponent < 0 {
        parts.reverse();
    }
    let [mut numerator, denominator] = parts;
    if is_negative(&ratio.numerator.0[0]) && term.exponent % 2 != 0 {
        numerator = -numerator;
    }
    target.index_of(&target.product(coefficient, &target.rational(numerator, denominator)))
}
