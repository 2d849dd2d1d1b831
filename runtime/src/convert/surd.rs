//! The value of an expression, Σ c·√m for c in the notation's field, as a value to convert.

use alloc::rc::Rc;

use dashu_int::IBig;
use numsys_plan::Plan;

use super::Value;
use crate::big::Fraction;
use crate::spelling::{SpellingError, Surd};
use crate::value::{Arithmetic, Float, reduced};

/// A value that is below 2^−this may be a zero in disguise, and is refused.
pub(super) const MAX_HIDDEN_BITS: usize = 1 << 17;

/// Why a sum of square roots is not converted.
pub(super) enum Refusal {
    NotReal,
    Spelling(SpellingError),
}

pub(super) fn value(arithmetic: Arithmetic<'_>, sum: Surd) -> Result<Value, Refusal> {
    let plan = arithmetic.plan;
    if sum.is_empty() {
        return Ok(Value::Exact(arithmetic.rational(IBig::ZERO, IBig::ONE)));
    }
    if let Some(element) = sum.as_element().and_then(|element| in_ring(plan, element)) {
        return Ok(Value::Exact(element));
    }
    let is_field_real = plan.notation.generator.1 == 0.0;
    let is_representable = plan.frame.complex
        || sum.has_real_terms(|element| is_field_real || in_ring(plan, element).is_some());

    let generator = plan.conversion.notation.root.clone();
    let enclose = move |bits| sum.enclose(&generator, bits);
    let differs_from_zero = |parts: core::ops::Range<usize>| {
        let fixed = |bits| enclose(bits)[parts.clone()].iter().cloned().collect();
        Float::refine(0, MAX_HIDDEN_BITS, fixed).is_some()
    };
    let (both_parts, imaginary_part) = (0..2, 1..2);
    match is_representable {
        true if differs_from_zero(both_parts) => Ok(Value::Enclosed(Rc::new(enclose))),
        true => Err(Refusal::Spelling(SpellingError::TooLarge)),
        false if differs_from_zero(imaginary_part) => Err(Refusal::NotReal),
        false => Err(Refusal::Spelling(SpellingError::OutsideField)),
    }
}

/// An element of the notation's field in the ring's coordinates, if it has any.
fn in_ring(plan: &Plan, element: &Fraction) -> Option<Fraction> {
    let basis = &plan.conversion.notation.basis;
    if basis.is_empty() {
        return Some(element.clone());
    }
    let mut outer = element.clone();
    let mut inner = Fraction {
        numerator: plan.ring.polynomial.iter().map(|_| IBig::ZERO).collect(),
        denominator: IBig::ONE,
    };
    for member in basis.iter() {
        let multiple = |of: Fraction, sign: i8| Fraction {
            numerator: of
                .numerator
                .scaled(&(&outer.numerator.0[member.pivot] * sign)),
            denominator: of.denominator * &outer.denominator,
        };
        inner = reduced(inner.minus(multiple(Fraction::read(&member.inner), -1)));
        let part = multiple(Fraction::read(&member.outer), 1);
        outer = reduced(outer.minus(part));
    }
    outer.is_zero().then_some(inner)
}
