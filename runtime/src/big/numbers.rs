//! A system's base and digits, exactly, and the passage from exact values to fixed point.
//!
//! With β = B/q and digits over the denominator s, a word of m digits read as an integer is
//! N/(s·q^(m−1)) for an N in Z[θ]. Fixed-point numbers have the coordinates of the plan's frame.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::{Plan, Root, Text};

use super::root::Newton;
use super::{Factor, Order, Vector, integer, product};

/// Words up to this length are evaluated by Horner's rule, and longer ones by halves.
const HORNER_DIGITS: usize = 96;
/// Bits that cover the errors of a sum of at most 16 coordinates times a [`Basis`].
const SUM_GUARD: usize = 8;

/// An exact element of Q(θ), not in lowest terms. The denominator is positive.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    pub numerator: Vector,
    pub denominator: IBig,
}

/// A plan's ring, parsed.
#[derive(Debug)]
pub(crate) struct Numbers {
    /// Z[θ].
    pub exact: Order,
    /// The ring of fixed-point coordinates: Z, or Z[τ] for the frame's τ.
    pub plane: Order,
    /// β.
    pub base: Fraction,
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
        Numbers {
            exact: Order {
                polynomial: vector(&ring.polynomial).0.into_vec(),
            },
            plane: Order { polynomial: plane },
            base: Fraction {
                numerator: vector(&ring.base),
                denominator: integer(&ring.base_denominator),
            },
            digits: ring
                .digits
                .chunks(ring.polynomial.len())
                .map(vector)
                .collect(),
            digit_denominator: integer(&ring.digit_denominator),
            root: ring.root.clone(),
        }
    }

    /// Whether exact coordinates are also the frame's.
    pub fn is_lattice(&self) -> bool {
        self.root.is_none()
    }

    /// β^`exponent`.
    pub fn base_power(&self, exponent: usize) -> Fraction {
        Fraction {
            numerator: self.exact.pow(&self.base.numerator, exponent),
            denominator: self.base.denominator.pow(exponent),
        }
    }

    /// The digits read as an integer in base β.
    pub fn word(&self, digits: &[u8]) -> Fraction {
        Fraction {
            numerator: self.word_numerator(digits),
            denominator: self.word_denominator(digits.len()),
        }
    }

    pub fn word_denominator(&self, length: usize) -> IBig {
        self.base.denominator.pow(length.saturating_sub(1)) * &self.digit_denominator
    }

    pub fn word_numerator(&self, digits: &[u8]) -> Vector {
        if digits.len() > HORNER_DIGITS {
            let (high, low) = digits.split_at(digits.len() / 2);
            let power = self.exact.pow(&self.base.numerator, low.len());
            let mut sum = self.exact.mul(&power, &self.word_numerator(high));
            sum += &self
                .word_numerator(low)
                .scaled(&self.base.denominator.pow(high.len()));
            return sum;
        }
        let mut sum = self.exact.zero();
        let mut scale = IBig::ONE;
        for &digit in digits {
            sum = self.exact.mul(&self.base.numerator, &sum);
            let digit = &self.digits[usize::from(digit)];
            match scale.is_one() {
                true => sum += digit,
                false => sum += &digit.clone().scaled(&scale),
            }
            scale *= &self.base.denominator;
        }
        sum
    }

    /// The value at `fraction_bits`, within 2 in each coordinate.
    pub fn fixed(&self, value: &Fraction, fraction_bits: usize) -> Vector {
        if value.numerator.is_zero() {
            return self.plane.zero();
        }
        let basis = self.basis(
            value.denominator.clone(),
            value.numerator.bits(),
            fraction_bits,
        );
        self.evaluate(&basis, &value.numerator).fixed(fraction_bits)
    }

    /// β^−`exponent` at `fraction_bits`, within 2 in each coordinate.
    pub fn inverse_power(&self, exponent: usize, fraction_bits: usize) -> Vector {
        let power = self.base_power(exponent);
        let bits = if self.is_lattice() {
            0
        } else {
            fraction_bits + SUM_GUARD
        };
        self.plane
            .reciprocal(&Factor::new(self.fixed(&power, bits), bits), fraction_bits)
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
        powers
            .iter()
            .map(|power| power.map(|part| part / denominator))
            .collect()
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
            let fixed = numerator.map(|part| (part << basis.fraction_bits) / &basis.denominator);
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
        let excess = basis.capacity + SUM_GUARD;
        let mut terms = numerator.0.iter().zip(&basis.powers);
        let mut sum = self.plane.zero();
        if basis.denominator.is_one() {
            // The first power is exactly 1.
            let constant = terms.next().map(|(constant, _)| constant);
            sum.0[0] = constant.map_or(IBig::ZERO, |c| c << (basis.fraction_bits + excess));
        }
        for (coordinate, power) in terms {
            sum += &power.map(|part| product(part, coordinate));
        }
        Factor::new(sum.shifted(-(excess as isize)), basis.fraction_bits)
    }
}
