//! How much smaller than its last digit a polynomial of digit strings can be, because of denominators.
//!
//! This only chooses how small a divisor or radicand a unit serves. No proof rests on it.

use numsys_algebra::{RBig, UBig};
use numsys_plan::{Polynomial, Term};
use numsys_spec::System;

/// A denominator is cut off at 2 to this power, since it would lengthen every stage.
const MAX_BITS: usize = 256;

/// A common denominator of the coefficients of a source, as a polynomial in the base.
#[derive(Clone, Debug)]
pub(super) struct Denominator(UBig);

impl Denominator {
    /// That of an operand.
    pub fn of_digits(system: &System) -> Denominator {
        let digits = system.digits.iter();
        Denominator::common(digits.map(|digit| digit.value.denominator().clone()))
    }

    /// That of `polynomial`, given those of its `operands`.
    pub fn of(system: &System, polynomial: &Polynomial, operands: &[Denominator]) -> Denominator {
        let of_term = |term: &Term| {
            let coefficient = term.coefficient.map(|id| &system.coefficients[id.0].value);
            let own = coefficient.map_or(UBig::ONE, |value| value.denominator().clone());
            (term.factors.iter()).fold(own, |product, factor| product * &operands[factor.0].0)
        };
        Denominator::common(polynomial.terms.iter().map(of_term))
    }

    /// The places that it takes, in a base of this `modulus`.
    pub fn places(&self, modulus: f64) -> usize {
        (self.0.to_f64().value().log2() / modulus.log2()).ceil() as usize
    }

    fn common(denominators: impl Iterator<Item = UBig>) -> Denominator {
        let multiple = denominators.fold(UBig::ONE, |common, next| {
            RBig::from_parts(common.clone().into(), next).denominator() * common
        });
        Denominator(multiple.min(UBig::ONE << MAX_BITS))
    }
}
