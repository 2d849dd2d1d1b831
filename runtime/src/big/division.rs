//! Quotients and square roots of long integers, by Newton's method on [`product`].

use core::slice::from_ref;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, DivRem, SquareRoot, UnsignedAbs};

use super::vector::sum_of_terms;
use super::{Limbs, Matrix, Term, limbs_for, product};

/// `dashu` is quicker where the divisor or the quotient has fewer bits than this.
const LEAST_NEWTON_BITS: usize = 8000;
/// The bits that each step keeps beyond those that it needs. Its errors are then below 1/16.
const GUARD_BITS: usize = 8;

/// A positive integer, ready to divide many others.
#[derive(Debug)]
pub(crate) struct Divisor {
    /// The divisor is `odd`·2^`zeros`.
    odd: IBig,
    zeros: usize,
    /// The most bits in a quotient that `reciprocal` serves.
    capacity: usize,
    /// Set where the divisor and the quotients are long.
    factors: Option<Factors>,
}

/// As matrices, which keep their transforms and give only the wanted half of a product.
#[derive(Debug)]
struct Factors {
    /// [`reciprocal`] of the odd part, to [`GUARD_BITS`] more than the capacity.
    reciprocal: Matrix,
    minus_odd: Matrix,
    one: Matrix,
}

impl Divisor {
    /// For dividends of up to `dividend_bits`. A longer one is slower, and no less accurate.
    pub fn new(divisor: &IBig, dividend_bits: usize) -> Divisor {
        let zeros = divisor.trailing_zeros().expect("a divisor is not 0");
        let odd = divisor >> zeros;
        let capacity = (dividend_bits + 1).saturating_sub(divisor.bit_len());
        let matrix = |entry: IBig| Matrix::of_vectors(&[[entry]], 0);
        let factors = (odd.bit_len().min(capacity) >= LEAST_NEWTON_BITS).then(|| Factors {
            reciprocal: matrix(reciprocal(&odd, capacity + GUARD_BITS)),
            minus_odd: matrix(-&odd),
            one: matrix(IBig::ONE),
        });
        Divisor {
            odd,
            zeros,
            capacity,
            factors,
        }
    }

    fn factors_for(&self, dividend: &IBig) -> Option<&Factors> {
        let fits = dividend.bit_len() < self.capacity + self.odd.bit_len() + self.zeros;
        self.factors.as_ref().filter(|_| fits)
    }

    /// The quotient, within less than 1. It is exact if it is whole.
    pub fn quotient(&self, dividend: &IBig) -> IBig {
        let Some(factors) = self.factors_for(dividend) else {
            return (dividend >> self.zeros).div_euclid(&self.odd);
        };
        let head = dividend >> (self.odd.bit_len() + self.zeros - GUARD_BITS);
        let head = Limbs::at_places(&[head], 0..limbs_for(self.capacity + GUARD_BITS) as isize);
        let point = self.capacity + 2 * GUARD_BITS;
        let term = Term::new(head.view(), &factors.reciprocal);
        let doubled = sum_of_terms(&[term], 1, point - 1..point + self.capacity + 1);
        (&doubled.0[0] + IBig::ONE) >> 1
    }

    /// The quotient rounded down, and the remainder.
    pub fn divide(&self, dividend: &IBig) -> (IBig, IBig) {
        let top = dividend >> self.zeros;
        let bottom = dividend - (&top << self.zeros);
        let (mut quotient, mut rest);
        if let Some(factors) = self.factors_for(dividend) {
            quotient = self.quotient(dividend);
            let places = 0..limbs_for(self.capacity + 1) as isize;
            let (top, taken) = (
                Limbs::of_integers(&[top], 0),
                Limbs::at_places(from_ref(&quotient), places),
            );
            let terms = [
                Term::new(top.view(), &factors.one),
                Term::new(taken.view(), &factors.minus_odd),
            ];
            rest = sum_of_terms(&terms, 1, 0..self.odd.bit_len())
                .0
                .swap_remove(0);
        } else {
            (quotient, rest) = top.div_rem(&self.odd);
        }
        if rest < IBig::ZERO {
            quotient -= 1;
            rest += &self.odd;
        }
        (quotient, (rest << self.zeros) + bottom)
    }
}

/// 1/D at `bits`, within 2, where D is `divisor` scaled into [1/2, 1).
///
/// From X with E = 1 − D·X, a step gives X + X·E, which errs by E²/D.
fn reciprocal(divisor: &IBig, bits: usize) -> IBig {
    let length = divisor.bit_len().min(bits + GUARD_BITS);
    let head = divisor >> (divisor.bit_len() - length);
    if bits < LEAST_NEWTON_BITS {
        return (IBig::ONE << (length + bits)) / head;
    }
    let half = bits / 2 + GUARD_BITS;
    let rough = reciprocal(&head, half);
    let error = (IBig::ONE << (length + half)) - product(&head, &rough);
    let dropped = length.saturating_sub(half);
    let step = product(&rough, &(error >> dropped)) >> (length + 2 * half - dropped - bits);
    (rough << (bits - half)) + step
}

/// √|`square`| at `bits`, within 2.
///
/// From s, a step gives s + (m − s²)·s/2m, which divides only by the short m. It takes an error δ to
/// less than 2δ².
pub fn square_root(square: &IBig, bits: usize) -> IBig {
    let square = square.unsigned_abs();
    if bits < LEAST_NEWTON_BITS || square.is_zero() {
        return (square << (2 * bits)).sqrt().into();
    }
    let (square, half) = (IBig::from(square), bits / 2 + GUARD_BITS);
    let rough = square_root(&square, half);
    let error = (&square << (2 * half)) - product(&rough, &rough);
    let step = (product(&error, &rough) >> (3 * half + 1 - bits)).div_euclid(&square);
    (rough << (bits - half)) + step
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;
    use dashu_int::ops::{Abs, DivRemEuclid};
    use numsys_oracle::Rng;

    use super::*;

    /// Positive: random, all ones, or just above a power of 2.
    fn integer(rng: &mut Rng, bytes: usize) -> IBig {
        let random: alloc::vec::Vec<u8> = (0..bytes).map(|_| rng.next_u64() as u8 | 1).collect();
        match rng.below(4) {
            0 => (IBig::ONE << (8 * bytes)) - 1,
            1 => (IBig::ONE << (8 * bytes)) + 1,
            _ => UBig::from_le_bytes(&random).into(),
        }
    }

    #[test]
    fn a_division_is_that_of_the_operator() {
        let mut rng = Rng::new(6);
        for case in 0..60 {
            let lengths = [0; 2].map(|_| 1 + rng.below(7000));
            let divisor = integer(&mut rng, lengths[0]) << rng.below(3 * case + 1);
            let multiple: IBig = &divisor * integer(&mut rng, lengths[1]) * [1, -1][rng.below(2)];
            let prepared = Divisor::new(&divisor, multiple.bit_len() + rng.below(4000) - 2);
            assert_eq!(prepared.quotient(&multiple), &multiple / &divisor);
            for offset in [
                IBig::ZERO,
                IBig::ONE,
                IBig::NEG_ONE,
                &divisor >> 1,
                -&multiple,
            ] {
                let dividend = &multiple + offset;
                let (quotient, rest) = (&dividend).div_rem_euclid(&divisor);
                assert!(
                    prepared.divide(&dividend) == (quotient, rest.into()),
                    "{case}"
                );
            }
        }
    }

    #[test]
    fn a_root_is_within_two_units() {
        let mut rng = Rng::new(7);
        for square in [
            1.into(),
            2.into(),
            3.into(),
            4.into(),
            integer(&mut rng, 4000),
        ] {
            for bits in [0, LEAST_NEWTON_BITS, 50_001] {
                let floor = IBig::from(((&square).unsigned_abs() << (2 * bits)).sqrt());
                let error: IBig = square_root(&square, bits) - floor;
                assert!(error <= IBig::ZERO && error.abs() <= IBig::ONE, "{bits}");
            }
        }
    }
}
