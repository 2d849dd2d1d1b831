//! Digits that end or repeat, for a value in which π or e remains.
//!
//! Such digits are a quotient of polynomials in the base. So they exist only in a transcendental base,
//! and are the coefficients of the value's one power series in 1/β, which long division gives.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::reading::{Monomial, Ratio};
use numsys_plan::{Multiple, Transcendental};

use super::transcendental::short_power;
use super::{Repeating, Value};
use crate::Error;
use crate::big::{Base, Fraction};
use crate::value::{Arithmetic, Word, reduced};

/// The most bits by which a coefficient may grow as a power of the constant becomes one of β.
const MAX_SCALE_BITS: usize = 1 << 14;
/// The bits in all the remainders that a division may keep, where a term counts for at least
/// [`LEAST_TERM_BITS`].
const MAX_KEPT_BITS: usize = 1 << 26;
const LEAST_TERM_BITS: usize = 256;

/// The coefficient of each power of β that has one, in lowest terms.
type Polynomial = BTreeMap<i64, Fraction>;

pub(super) fn repeating(
    arithmetic: Arithmetic<'_>,
    ratio: &Ratio<Value>,
) -> Result<Repeating, Error> {
    let Base::Transcendental(base) = arithmetic.numbers.base() else {
        // Nobody knows whether a value in both π and e can be algebraic.
        let terms = || ratio.numerator.iter().chain(ratio.denominator.iter());
        let has_only = |constant| terms().all(|term| term.exponent_of_only(constant).is_some());
        return Err(
            match has_only(Transcendental::Pi) || has_only(Transcendental::E) {
                true => Error::NotPeriodic,
                false => Error::SearchLimit,
            },
        );
    };
    let mut rest = in_base(arithmetic, &base.value, &ratio.numerator)?;
    let mut lower = in_base(arithmetic, &base.value, &ratio.denominator)?;
    // The denominator's leading term is 1.
    lower.pop_last();
    let exponent = rest.keys().next_back().map_or(0, |top| top + 1);
    let (mut digits, mut seen, mut kept_bits) = (Vec::new(), BTreeMap::new(), 0);
    let period = loop {
        let place = exponent - 1 - digits.len() as i64;
        if rest.is_empty() {
            break 0;
        }
        // Only a remainder after the point can start a period, and only a true quotient has one.
        if place < 0 && !lower.is_empty() {
            let term = |(at, each): (&i64, &Fraction)| {
                (
                    place - at,
                    [each.numerator.0[0].clone(), each.denominator.clone()],
                )
            };
            if let Some(earlier) = seen.insert(Vec::from_iter(rest.iter().map(term)), digits.len())
            {
                break digits.len() - earlier;
            }
            kept_bits += rest
                .values()
                .map(|each| each.bits().max(LEAST_TERM_BITS))
                .sum::<usize>();
            if kept_bits > MAX_KEPT_BITS {
                return Err(Error::SearchLimit);
            }
        }
        let Some(leading) = rest.remove(&place) else {
            digits.push(arithmetic.plan.zero);
            continue;
        };
        digits.push(arithmetic.index_of(&leading).ok_or(Error::NotPeriodic)?);
        for (at, coefficient) in &lower {
            let before = rest.remove(&(place + at));
            let before = before.unwrap_or_else(|| arithmetic.rational(IBig::ZERO, IBig::ONE));
            let after = before.minus(arithmetic.product(&leading, coefficient));
            if !after.is_zero() {
                rest.insert(place + at, reduced(after));
            }
        }
    };
    let word = Word { digits, exponent };
    Ok(Repeating { word, period }.shortened(arithmetic.plan.zero))
}

/// The sum of `terms` as a polynomial in β. With the other constant in it, or with an irrational
/// coefficient that may yet cancel, nothing is proved.
fn in_base(
    arithmetic: Arithmetic<'_>,
    base: &Multiple,
    terms: &[Monomial<Value>],
) -> Result<Polynomial, Error> {
    let multiple = arithmetic.rational(base.numerator.clone(), base.denominator.clone());
    let term = |term: &Monomial<Value>| {
        let exponent = term.exponent_of_only(base.constant)?;
        let scale = short_power(arithmetic, &multiple, (-exponent).into(), MAX_SCALE_BITS)?;
        Some((
            exponent.into(),
            reduced(arithmetic.product(term.coefficient.exact()?, &scale)),
        ))
    };
    let polynomial: Option<Polynomial> = terms.iter().map(term).collect();
    polynomial.ok_or(Error::SearchLimit)
}
