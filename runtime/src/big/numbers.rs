//! A system's base and digits, exactly, and the passage from exact values to fixed point.
//!
//! Fixed-point numbers have the coordinates of the plan's frame.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::{Plan, Root, Text};

use super::base::OwnedBase;
use super::root::Newton;
use super::{Divisor, Factor, Order, Vector, combination, integer};

/// Bits that cover the errors of a sum of at most 16 coordinates times a [`Basis`].
pub(super) const SUM_GUARD: usize = 8;

/// An exact element of Q(θ), not in lowest terms. The denominator is positive.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    pub numerator: Vector,
    pub denominator: IBig,
}

impl Fraction {
    pub fn is_rational(&self) -> bool {
        self.numerator.0[1..].iter().all(IBig::is_zero)
    }
}

/// A plan's ring, parsed.
#[derive(Debug)]
pub(crate) struct Numbers {
    /// Z[θ].
    pub exact: Order,
    /// The ring of fixed-point coordinates: Z, or Z[τ] for the frame's τ.
    pub plane: Order,
    pub(super) owned_base: OwnedBase,
    /// Each digit times `digit_denominator`.
    pub digits: Vec<Vector>,
    pub digit_denominator: IBig,
    root: Option<Root>,
}

/// Takes many numerators over one denominator to fixed point.
#[derive(Debug)]
pub(crate) struct Basis {
    /// θ^i/denominator at `fraction_bits` + `capacity` + [`SUM_GUARD`], within 3.
    powers: Vec<Vector>,
    /// The most bits in a numerator that `powers` serve.
    capacity: usize,
    denominator: IBig,
    fraction_bits: usize,
}

impl Numbers {
    pub fn new(plan: &Plan) -> Numbers {
        let ring = &plan.ring;
        let vector = |texts: &[Text]| texts.iter().map(|text| integer(text)).collect::<Vector>();
        let plane = match plan.frame.complex {
            true => vec![plan.frame.norm.into(), plan.frame.trace.into()],
            false => vec![IBig::ZERO],
        };
        let digits: Vec<Vector> = (ring.digits.chunks(ring.polynomial.len()).map(vector)).collect();
        Numbers {
            exact: Order {
                polynomial: vector(&ring.polynomial).0.into_vec(),
            },
            plane: Order { polynomial: plane },
            owned_base: OwnedBase::new(&ring.base, &digits),
            digits,
            digit_denominator: integer(&ring.digit_denominator),
            root: ring.root.clone(),
        }
    }

    /// Whether exact coordinates are also the frame's.
    pub fn is_lattice(&self) -> bool {
        self.root.is_none()
    }

    /// The value at `fraction_bits`, within 2 in each coordinate.
    pub fn fixed(&self, value: &Fraction, fraction_bits: usize) -> Vector {
        if value.is_rational() {
            let numerator = self.plane.integer(&value.numerator.0[0] << fraction_bits);
            return numerator.over(&value.denominator);
        }
        let basis = self.basis(
            value.denominator.clone(),
            value.numerator.bits(),
            fraction_bits,
        );
        self.evaluate(&basis, &value.numerator).fixed(fraction_bits)
    }

    /// θ^i/`denominator` at `fraction_bits` for each i below the degree, within 3 in each coordinate.
    pub fn generator_powers(&self, denominator: &IBig, fraction_bits: usize) -> Vec<Vector> {
        let powers = match &self.root {
            Some(start) => Newton {
                exact: &self.exact,
                plane: &self.plane,
                start,
            }
            .powers(fraction_bits),
            None => self
                .plane
                .multiples(&self.plane.integer(IBig::ONE << fraction_bits)),
        };
        if denominator.is_one() {
            return powers;
        }
        let bits = powers.iter().map(Vector::bits).max().unwrap_or(0);
        let divisor = Divisor::new(denominator, bits);
        let divided = |power: &Vector| power.map(|part| divisor.quotient(part));
        powers.iter().map(divided).collect()
    }

    /// For numerators of about `capacity` bits; a longer one is slower, and no less accurate.
    pub fn basis(&self, denominator: IBig, capacity: usize, fraction_bits: usize) -> Basis {
        let powers = match self.is_lattice() {
            true => Vec::new(),
            false => self.generator_powers(&denominator, fraction_bits + capacity + SUM_GUARD),
        };
        Basis {
            powers,
            capacity,
            denominator,
            fraction_bits,
        }
    }

    /// `numerator` over the basis's denominator, within 2 units of its precision.
    pub fn evaluate(&self, basis: &Basis, numerator: &Vector) -> Factor {
        if self.is_lattice() {
            if basis.denominator.is_one() {
                return Factor::new(numerator.clone(), 0);
            }
            let fixed = numerator.map(|part| part << basis.fraction_bits);
            let fixed = fixed.over(&basis.denominator);
            return Factor::new(fixed, basis.fraction_bits);
        }
        if numerator.bits() > basis.capacity {
            let wider = self.basis(
                basis.denominator.clone(),
                numerator.bits(),
                basis.fraction_bits,
            );
            return self.evaluate(&wider, numerator);
        }
        let sum = combination(numerator, &basis.powers, basis.capacity + SUM_GUARD);
        Factor::new(sum, basis.fraction_bits)
    }
}
