//! The value of an expression, Σ c·√m for c in the notation's field, as a value to convert.

use alloc::boxed::Box;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
use numsys_plan::{Plan, Root};

use super::Value;
use crate::big::{Fraction, Newton, Order, Vector, integer};
use crate::spelling::{Element, SpellingError, Surd};
use crate::value::{Arithmetic, Float, is_negative, reduced};

/// A value that is below 2^−this may be a zero in disguise, and is refused.
const MAX_HIDDEN_BITS: usize = 1 << 17;
/// Bits that cover the errors of 16 terms, each a sum of 16 coordinates.
const GUARD: usize = 16;

/// Why a sum of square roots is not converted.
pub(super) enum Refusal {
    NotReal,
    Spelling(SpellingError),
}

/// Σ c·√m, with all that it takes to evaluate it.
struct Terms {
    terms: Vec<(Fraction, IBig)>,
    field: Order,
    generator: Root,
}

pub(super) fn value(arithmetic: Arithmetic<'_>, Surd(terms): Surd) -> Result<Value, Refusal> {
    let plan = arithmetic.plan;
    let fraction = |element: Element| Fraction {
        numerator: element.numerators.into_iter().collect(),
        denominator: element.denominator,
    };
    let terms: Vec<_> = terms.into_iter().map(|(c, m)| (fraction(c), m)).collect();
    match &terms[..] {
        [] => return Ok(Value::Exact(arithmetic.rational(IBig::ZERO, IBig::ONE))),
        [(element, square)] if square.is_one() => {
            if let Some(element) = in_ring(plan, element) {
                return Ok(Value::Exact(element));
            }
        }
        _ => {}
    }
    let is_real = |(c, m): &(Fraction, IBig)| {
        !is_negative(m) && (plan.notation.generator.1 == 0.0 || in_ring(plan, c).is_some())
    };
    let is_at_home = plan.frame.complex || terms.iter().all(is_real);

    let polynomial = &plan.notation.polynomial;
    let lower = polynomial.iter().take(polynomial.len() - 1);
    let terms = Terms {
        terms,
        field: Order {
            polynomial: lower.map(|coefficient| integer(coefficient)).collect(),
        },
        generator: plan.conversion.notation.root.clone(),
    };
    let shows_itself = |parts: core::ops::Range<usize>| {
        let fixed = |bits| terms.enclose(bits)[parts.clone()].iter().cloned().collect();
        Float::refine(0, MAX_HIDDEN_BITS, fixed).is_some()
    };
    match is_at_home {
        true if shows_itself(0..2) => Ok(Value::Enclosed(Box::new(move |b| terms.enclose(b)))),
        true => Err(Refusal::Spelling(SpellingError::TooLarge)),
        false if shows_itself(1..2) => Err(Refusal::NotReal),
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

impl Terms {
    /// The real and imaginary parts at `bits`, each within 2 units.
    fn enclose(&self, bits: usize) -> [IBig; 2] {
        let plane = Order {
            polynomial: alloc::vec![IBig::ONE, IBig::ZERO],
        };
        let newton = Newton {
            exact: &self.field,
            plane: &plane,
            start: &self.generator,
        };
        let size = |(c, m): &(Fraction, IBig)| c.numerator.bits() + m.bit_len();
        let working = bits + self.terms.iter().map(size).max().unwrap_or(0) + GUARD;
        let powers = newton.powers(working);
        let mut sum = plane.zero();
        for (coefficient, square) in &self.terms {
            let mut term = plane.zero();
            for (coordinate, power) in coefficient.numerator.0.iter().zip(&powers) {
                term += &power.clone().scaled(coordinate);
            }
            let mut term = term.map(|part| part / &coefficient.denominator);
            if !square.unsigned_abs().is_one() {
                let root_bits = term.bits();
                let root = (square.unsigned_abs() << (2 * root_bits)).sqrt();
                term = term.scaled(&root.into()).truncated(root_bits);
            }
            if is_negative(square) {
                term = Vector::from_iter([-&term.0[1], term.0[0].clone()]);
            }
            sum += &term;
        }
        [0, 1].map(|at| &sum.0[at] >> (working - bits))
    }
}
