//! The delay of a declared operator's *chain*: the built-in operators that would compute its body.
//!
//! Each term is a tree of multipliers, and a coefficient is one more factor unless it is a power of
//! the base. The two terms with the least exponents are added first, which makes the sum's least.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use numsys_plan::OperatorId;
use numsys_spec::{Body, Monomial, System};

use crate::derivation::Derivation;
use crate::outward::Ball;

/// Two rounded values this close, relative to their size, count as one. Nothing is proved from that.
const SAME_VALUE: f64 = 1e-12;

impl Derivation {
    /// The delay with which the built-in operators would compute the declared operator `id` of `system`,
    /// counted like that of a graph. `None` if it is not declared, or the system lacks one of them.
    pub fn chain_delay(&self, system: &System, id: OperatorId) -> Option<usize> {
        let exponent = |terms: &[Monomial]| self.exponent_of_sum(system, terms);
        let delay = match &system.declaration(id)?.body.value {
            Body::Polynomial(terms) => exponent(terms)?,
            Body::Quotient { numerator, divisor } => {
                self.delay(OperatorId::DIVIDE)? + exponent(numerator)?.max(exponent(divisor)?)
            }
            Body::Root(terms) => self.delay(OperatorId::SQUARE_ROOT)? + exponent(terms)?,
        };
        Some(delay.max(0) as usize)
    }

    fn delay(&self, id: OperatorId) -> Option<i64> {
        Some(self.operation(id).ok()?.delay as i64)
    }

    fn exponent_of_sum(&self, system: &System, terms: &[Monomial]) -> Option<i64> {
        let (mut exponents, mut adder) = (BinaryHeap::new(), OperatorId::ADD);
        for term in terms {
            let mut coefficient = Ball::of(system.scope.field(), &term.coefficient);
            if coefficient.im == 0.0 && coefficient.re < 0.0 {
                (coefficient, adder) = (-coefficient, OperatorId::SUBTRACT);
            }
            exponents.push(Reverse(
                self.exponent_of_term(coefficient, term.factors.len())?,
            ));
        }
        loop {
            let Reverse(least) = exponents.pop()?;
            match exponents.pop() {
                Some(Reverse(next)) => exponents.push(Reverse(next + self.delay(adder)?)),
                None => return Some(least),
            }
        }
    }

    fn exponent_of_term(&self, coefficient: Ball, degree: usize) -> Option<i64> {
        let geometry = &self.geometry;
        let places = |size: f64| size.ln() / geometry.modulus.high.ln();
        let size = coefficient.length().max(f64::MIN_POSITIVE);
        let nearest = places(size).round() as i64;
        let step = if nearest < 0 {
            geometry.inverse
        } else {
            geometry.base
        };
        let power = step.pow(nearest.unsigned_abs() as usize);
        let (exponent, factors) = match (coefficient - power).length() <= SAME_VALUE * size {
            true if degree > 0 => (nearest, degree),
            _ => (places(size / geometry.d_max).ceil() as i64, degree + 1),
        };
        match factors - 1 {
            0 => Some(exponent),
            products => Some(exponent + products as i64 * self.delay(OperatorId::MULTIPLY)?),
        }
    }
}
