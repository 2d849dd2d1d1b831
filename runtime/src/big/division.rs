//! Quotients and square roots of long integers, by Newton's method on [`product`].

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRemEuclid, SquareRoot, UnsignedAbs};

use super::product;

/// `dashu` is quicker where the divisor or the quotient has fewer bits than this.
const LEAST_NEWTON_BITS: usize = 12_000;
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
    /// [`reciprocal`] of `odd`, to `capacity` + [`GUARD_BITS`], where that is worth having.
    reciprocal: Option<IBig>,
}

impl Divisor {
    /// For dividends of up to `dividend_bits`. A longer one is slower, and no less accurate.
    pub fn new(divisor: &IBig, dividend_bits: usize) -> Divisor {
        let zeros = divisor.trailing_zeros().expect("a divisor is not 0");
        let odd = divisor >> zeros;
        let capacity = (dividend_bits + 1).saturating_sub(divisor.bit_len());
        let is_long = odd.bit_len().min(capacity) >= LEAST_NEWTON_BITS;
        Divisor {
            reciprocal: is_long.then(|| reciprocal(&odd, capacity + GUARD_BITS)),
            odd,
            zeros,
            capacity,
        }
    }

    /// The quotient, within less than 1. It is exact if it is whole.
    pub fn quotient(&self, dividend: &IBig) -> IBig {
        let length = self.odd.bit_len() + self.zeros;
        let quotient_bits = (dividend.bit_len() + 1).saturating_sub(length);
        let Some(reciprocal) =
            (self.reciprocal.as_ref()).filter(|_| quotient_bits <= self.capacity)
        else {
            return (dividend >> self.zeros).div_rem_euclid(&self.odd).0;
        };
        let head = dividend >> (length - GUARD_BITS);
        let factor = reciprocal >> (self.capacity - quotient_bits);
        let doubled = product(&head, &factor) >> (quotient_bits + 2 * GUARD_BITS - 1);
        (doubled + IBig::ONE) >> 1
    }

    /// The quotient rounded down, and the remainder.
    pub fn divide(&self, dividend: &IBig) -> (IBig, IBig) {
        let quotient = self.quotient(dividend);
        let rest = dividend - (product(&quotient, &self.odd) << self.zeros);
        match rest < IBig::ZERO {
            true => (quotient - 1, rest + (&self.odd << self.zeros)),
            false => (quotient, rest),
        }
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
pub(crate) fn square_root(square: &IBig, bits: usize) -> IBig {
    let square = square.unsigned_abs();
    if bits < LEAST_NEWTON_BITS || square.is_zero() {
        return (square << (2 * bits)).sqrt().into();
    }
    let (square, half) = (IBig::from(square), bits / 2 + GUARD_BITS);
    let rough = square_root(&square, half);
    let error = (&square << (2 * half)) - product(&rough, &rough);
    let step = (product(&error, &rough) >> (3 * half + 1 - bits)).div_rem_euclid(&square);
    (rough << (bits - half)) + step.0
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;
    use dashu_int::ops::Abs;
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
            let multiple = &divisor * integer(&mut rng, lengths[1]) * [1, -1][rng.below(2)];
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
            for bits in [0, 12_000, 50_001] {
                let floor = IBig::from(((&square).unsigned_abs() << (2 * bits)).sqrt());
                let error: IBig = square_root(&square, bits) - floor;
                assert!(error <= IBig::ZERO && error.abs() <= IBig::ONE, "{bits}");
            }
        }
    }
}
