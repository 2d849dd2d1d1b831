//! An element of any number field, such as ∛2 beside base φ, enclosed to any precision.

use dashu_int::IBig;
use numsys_plan::Root;

use super::{Fraction, Newton, Order, combination};

/// With the bits of the degree, these keep the errors of all of θ's powers below 1/4 of a unit.
const GUARD_BITS: usize = 4;

/// (n₀ + n₁θ + …)/d, for an algebraic integer θ.
#[derive(Debug)]
pub struct AlgebraicNumber {
    field: Order,
    generator: Root,
    value: Fraction,
}

impl AlgebraicNumber {
    /// θ is the root of the monic `polynomial`, constant term first, toward which `generator`
    /// starts. There is a numerator for each degree, and the denominator is positive.
    pub fn new(
        polynomial: &[IBig],
        generator: Root,
        numerators: &[IBig],
        denominator: IBig,
    ) -> Self {
        AlgebraicNumber {
            field: Order {
                polynomial: polynomial[..polynomial.len() - 1].to_vec(),
            },
            generator,
            value: Fraction {
                numerator: numerators.iter().cloned().collect(),
                denominator,
            },
        }
    }

    /// The real and imaginary parts at `bits`, each within 2 units.
    pub fn enclose(&self, bits: usize) -> [IBig; 2] {
        let gaussian = Order {
            polynomial: alloc::vec![IBig::ONE, IBig::ZERO],
        };
        let newton = Newton {
            exact: &self.field,
            plane: &gaussian,
            start: &self.generator,
        };
        let numerator = &self.value.numerator;
        let excess = numerator.bits() + self.field.degree().ilog2() as usize + GUARD_BITS;
        let sum = combination(numerator, &newton.powers(bits + excess), excess);
        let mut parts = sum.over(&self.value.denominator).0;
        [0, 1].map(|at| core::mem::take(&mut parts[at]))
    }
}
