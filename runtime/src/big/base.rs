//! The two kinds of base, and what can be had of either: its powers and its words in fixed point.
//!
//! The exact value of a power or a word exists only in an algebraic base, so the methods that give
//! those are on the view [`Algebraic`].

use core::ops::Deref;

use dashu_int::IBig;
use numsys_plan::{ExactBase, Multiple};
use once_cell::race::OnceBox;

use super::numbers::SUM_GUARD;
use super::words::ChunkTable;
use super::{
    Factor, Fraction, LIMB_BITS, Limbs, Numbers, TranscendentalBase, Vector, WordSum, integer,
    power,
};

/// What [`Numbers`] holds of β.
#[derive(Debug)]
pub(super) enum OwnedBase {
    Algebraic(AlgebraicBase),
    Transcendental(alloc::boxed::Box<TranscendentalBase>),
}

#[derive(Debug)]
pub(super) struct AlgebraicBase {
    value: Fraction,
    inverse: Fraction,
    chunks: OnceBox<ChunkTable>,
}

/// β, by its kind.
#[derive(Clone, Copy)]
pub(crate) enum Base<'a> {
    Algebraic(Algebraic<'a>),
    Transcendental(&'a TranscendentalBase),
}

/// [`Numbers`] whose base is an element of their field.
#[derive(Clone, Copy)]
pub(crate) struct Algebraic<'a> {
    numbers: &'a Numbers,
    /// β.
    pub base: &'a Fraction,
    /// 1/β.
    pub inverse: &'a Fraction,
    pub(super) chunks: &'a OnceBox<ChunkTable>,
}

impl Deref for Algebraic<'_> {
    type Target = Numbers;

    fn deref(&self) -> &Numbers {
        self.numbers
    }
}

impl Algebraic<'_> {
    /// β^`exponent`.
    pub fn base_power(self, exponent: usize) -> Fraction {
        Fraction {
            numerator: self.exact.pow(&self.base.numerator, exponent),
            denominator: power(&self.base.denominator, exponent),
        }
    }
}

impl OwnedBase {
    /// `digits` are over their common denominator.
    pub fn new(base: &ExactBase, digits: &[Vector]) -> OwnedBase {
        match base {
            ExactBase::Algebraic(base) => OwnedBase::Algebraic(AlgebraicBase {
                value: Fraction::read(&base.value),
                inverse: Fraction::read(&base.inverse),
                chunks: OnceBox::new(),
            }),
            ExactBase::Transcendental(base) => {
                let value = Multiple {
                    constant: base.constant,
                    numerator: integer(&base.numerator),
                    denominator: integer(&base.denominator),
                };
                let numerators = digits.iter().map(|digit| &digit.0[0]);
                OwnedBase::Transcendental(TranscendentalBase::new(value, numerators).into())
            }
        }
    }
}

impl Numbers {
    #[inline(always)]
    pub fn base(&self) -> Base<'_> {
        match &self.owned_base {
            OwnedBase::Algebraic(base) => Base::Algebraic(Algebraic {
                numbers: self,
                base: &base.value,
                inverse: &base.inverse,
                chunks: &base.chunks,
            }),
            OwnedBase::Transcendental(base) => Base::Transcendental(base),
        }
    }

    /// `None` if β is transcendental.
    pub fn algebraic(&self) -> Option<Algebraic<'_>> {
        match self.base() {
            Base::Algebraic(numbers) => Some(numbers),
            Base::Transcendental(_) => None,
        }
    }

    /// β^`exponent` at `fraction_bits`, within 2 in each coordinate.
    pub fn fixed_power(&self, exponent: usize, fraction_bits: usize) -> Vector {
        match self.base() {
            Base::Algebraic(numbers) => self.fixed(&numbers.base_power(exponent), fraction_bits),
            Base::Transcendental(base) => {
                (self.plane).integer(base.fixed_power(exponent as i64, fraction_bits))
            }
        }
    }

    /// β^−`exponent` at `fraction_bits`, within 2 in each coordinate.
    pub fn inverse_power(&self, exponent: usize, fraction_bits: usize) -> Vector {
        if let Base::Transcendental(base) = self.base() {
            return (self.plane).integer(base.fixed_power(-(exponent as i64), fraction_bits));
        }
        let bits = if self.is_lattice() {
            0
        } else {
            fraction_bits + SUM_GUARD
        };
        let power = Factor::new(self.fixed_power(exponent, bits), bits);
        self.plane.reciprocal(&power, fraction_bits)
    }

    /// The digits read as an integer, at `fraction_bits`, within 2 in each coordinate.
    pub fn fixed_word(&self, digits: &[u8], fraction_bits: usize) -> Vector {
        let base = match self.base() {
            Base::Algebraic(numbers) => return self.fixed(&numbers.word(digits), fraction_bits),
            Base::Transcendental(base) => base,
        };
        // With two bits more, the numerator and the quotient together err by less than a unit.
        let (limbs, mut numerator) = ((fraction_bits + 2).div_ceil(LIMB_BITS), Limbs::default());
        base.numerator(digits, limbs, &mut WordSum::default(), &mut numerator);
        let numerator = self.plane.integer(numerator.view().integer(0));
        (numerator.over(&self.digit_denominator)).truncated(limbs * LIMB_BITS - fraction_bits)
    }

    /// Whether the digits have the value 0.
    pub fn is_zero_word(&self, digits: &[u8]) -> bool {
        match self.base() {
            Base::Algebraic(numbers) => numbers.word_numerator(digits).is_zero(),
            Base::Transcendental(base) => base.is_zero_word(digits),
        }
    }

    /// The digits read as an integer, if that lies in the digits' field. In a transcendental base it
    /// does only if all but the last are 0.
    pub fn word_in_field(&self, digits: &[u8]) -> Option<Fraction> {
        match (self.base(), digits.split_last()) {
            (Base::Algebraic(numbers), _) => Some(numbers.word(digits)),
            (_, None) => Some(Fraction {
                numerator: self.exact.zero(),
                denominator: IBig::ONE,
            }),
            (_, Some((&last, others))) => self.is_zero_word(others).then(|| self.digit(last)),
        }
    }

    /// The value of the digit with this index.
    pub fn digit(&self, index: u8) -> Fraction {
        Fraction {
            numerator: self.digits[usize::from(index)].clone(),
            denominator: self.digit_denominator.clone(),
        }
    }
}
