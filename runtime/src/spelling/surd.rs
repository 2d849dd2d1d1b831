//! The value of an expression as a sum of roots, and its enclosures to any precision.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use numsys_plan::Root;

use super::real_root::RealRoot;
use crate::big::{Fraction, Newton, Order, Vector, square_root};

/// Bits that cover the errors of 64 terms, each a sum of 16 coordinates that err by a few units.
const GUARD_BITS: usize = 16;

/// A sum of terms, no two of which have the same roots.
#[derive(Clone)]
pub(crate) struct Surd {
    terms: Vec<Term>,
    real_roots: Vec<RealRoot>,
    /// The ring Z[θ] of the notation's field.
    field: Order,
}

/// `coefficient`·√`square`, with the principal root, times a power of each real root.
#[derive(Clone)]
pub(super) struct Term {
    /// An element of the notation's field, other than 0.
    pub coefficient: Fraction,
    pub square: IBig,
    pub exponents: Vec<usize>,
}

impl Surd {
    pub(super) fn new(terms: Vec<Term>, real_roots: Vec<RealRoot>, field: Order) -> Surd {
        Surd {
            terms,
            real_roots,
            field,
        }
    }

    /// Whether it has no term. One that has may still be a zero in disguise.
    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// The element of the notation's field that it is, if it is one term with no root.
    pub fn as_element(&self) -> Option<&Fraction> {
        match &self.terms[..] {
            [term]
                if term.square.is_one() && term.exponents.iter().all(|&exponent| exponent == 0) =>
            {
                Some(&term.coefficient)
            }
            _ => None,
        }
    }

    /// Whether every term is real, given a test for elements of the notation's field.
    pub fn has_real_terms(&self, is_real: impl Fn(&Fraction) -> bool) -> bool {
        let mut terms = self.terms.iter();
        terms.all(|term| term.square >= IBig::ZERO && is_real(&term.coefficient))
    }

    /// The real and imaginary parts at `bits`, each within 2 units. `generator` is θ.
    pub fn enclose(&self, generator: &Root, bits: usize) -> [IBig; 2] {
        let plane = Order {
            polynomial: alloc::vec![IBig::ONE, IBig::ZERO],
        };
        let newton = Newton {
            exact: &self.field,
            plane: &plane,
            start: generator,
        };
        let size = |term: &Term| {
            let powers = term.exponents.iter().zip(&self.real_roots);
            let growth: usize = powers
                .map(|(exponent, root)| exponent * root.growth_bits())
                .sum();
            term.coefficient.numerator.bits() + term.square.bit_len() + growth
        };
        let largest = self.terms.iter().map(size).max().unwrap_or(0);
        let working = bits + largest + GUARD_BITS;
        let powers = newton.powers(working);
        // Above the bits of any term, so that the error of a real root adds less than a unit.
        let real_bits = powers.iter().map(Vector::bits).max().unwrap_or(0) + largest + GUARD_BITS;
        let real_roots: Vec<_> = self
            .real_roots
            .iter()
            .map(|root| root.fixed(real_bits))
            .collect();
        let mut sum = plane.zero();
        for Term {
            coefficient,
            square,
            exponents,
        } in &self.terms
        {
            let mut term = plane.zero();
            for (coordinate, power) in coefficient.numerator.0.iter().zip(&powers) {
                term += &power.clone().scaled(coordinate);
            }
            let mut term = term.map(|part| part / &coefficient.denominator);
            if !square.unsigned_abs().is_one() {
                let root_bits = term.bits();
                term = term
                    .scaled(&square_root(square, root_bits))
                    .truncated(root_bits);
            }
            for (&exponent, root) in exponents.iter().zip(&real_roots) {
                term = (0..exponent).fold(term, |term, _| term.scaled(root).truncated(real_bits));
            }
            if *square < IBig::ZERO {
                term = Vector::from_iter([-&term.0[1], term.0[0].clone()]);
            }
            sum += &term;
        }
        [0, 1].map(|part| &sum.0[part] >> (working - bits))
    }
}
