//! Arithmetic on machine words in a plan's frame. With a constant plan every branch folds away.

use numsys_plan::{Frame, Pair, ProductTerm};

/// Adding this to a float of magnitude below 2^51 leaves its nearest integer in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

pub(crate) trait FrameExt {
    /// a·b, modulo 2^64.
    fn product(&self, a: Pair, b: Pair) -> Pair;
    /// β·value, rounded down.
    fn times_base(&self, value: Pair) -> Pair;
    /// β·`value`, rounded down, plus `addend`, for a β that has a shift.
    fn times_base_plus(&self, value: Pair, addend: Pair) -> Pair;
    /// The digit with this index times `value`, rounded down.
    fn times_digit(&self, digit: u8, value: Pair) -> Pair;
    /// The coefficient of `term` times `value`, rounded down.
    fn times_coefficient(&self, term: &ProductTerm, value: Pair) -> Pair;
    /// a·b·2^−`shift`, rounded down. The product of `a` by τ must fit machine words.
    fn shifted_product(&self, a: Pair, b: Pair, shift: u32) -> Pair;
    /// |value|², nearly.
    fn norm_of(&self, value: Pair) -> f64;
    /// −2^`bits`/value, within 1 + 2^−45 of its modulus in each coordinate.
    fn negated_reciprocal(&self, value: Pair, bits: u32) -> Pair;
}

impl FrameExt for Frame {
    #[inline(always)]
    fn product(&self, a: Pair, b: Pair) -> Pair {
        if !self.complex {
            return Pair(a.0.wrapping_mul(b.0), 0);
        }
        // The matrix of `a` is formed first, since `b` is the operand that arrives late.
        let (above, beside) = (
            a.1.wrapping_mul(self.norm),
            a.0.wrapping_sub(a.1.wrapping_mul(self.trace)),
        );
        Pair(
            a.0.wrapping_mul(b.0).wrapping_sub(above.wrapping_mul(b.1)),
            a.1.wrapping_mul(b.0).wrapping_add(beside.wrapping_mul(b.1)),
        )
    }

    #[inline(always)]
    fn times_base(&self, value: Pair) -> Pair {
        scaled(self, self.base, self.base_shift, self.base.1 == 0, value)
    }

    #[inline(always)]
    fn times_base_plus(&self, value: Pair, addend: Pair) -> Pair {
        if self.complex || self.base_shift >= i64::BITS {
            return self.times_base(value) + addend;
        }
        // With the addend between them, the two halves are not joined by a slow double shift.
        let product = i128::from(self.base.0) * i128::from(value.0);
        let high = ((product >> i64::BITS) as i64) << (i64::BITS - self.base_shift);
        let low = (product as u64 >> self.base_shift).cast_signed();
        Pair(high.wrapping_add(addend.0).wrapping_add(low), 0)
    }

    #[inline(always)]
    fn times_digit(&self, digit: u8, value: Pair) -> Pair {
        let factor = match self.first_of_range {
            Some(first) => Pair(first + i64::from(digit), 0),
            None => self.digits[usize::from(digit)],
        };
        scaled(self, factor, self.digit_shift, self.real_digits, value)
    }

    #[inline(always)]
    fn times_coefficient(&self, term: &ProductTerm, value: Pair) -> Pair {
        match (term.factor, term.shift) {
            (Pair(1, 0), 0) => value,
            (factor, 0) => self.product(factor, value),
            (factor, shift) => self.shifted_product(factor, value, shift),
        }
    }

    #[inline(always)]
    fn shifted_product(&self, Pair(a, b): Pair, Pair(c, d): Pair, shift: u32) -> Pair {
        let wide = |x: i64, y: i64| i128::from(x) * i128::from(y);
        let narrow = |product: i128| (product >> shift) as i64;
        if !self.complex {
            return Pair(narrow(wide(a, c)), 0);
        }
        Pair(
            narrow(wide(a, c) - wide(b * self.norm, d)),
            narrow(wide(b, c) + wide(a - b * self.trace, d)),
        )
    }

    #[inline(always)]
    fn norm_of(&self, value: Pair) -> f64 {
        let (a, b) = (value.0 as f64, value.1 as f64);
        match (self.complex, self.trace) {
            (false, _) => a * a,
            (true, 0) => a * a + b * b * self.norm as f64,
            (true, _) => a * (a - b) + b * b * self.norm as f64,
        }
    }

    #[inline(always)]
    fn negated_reciprocal(&self, value: Pair, bits: u32) -> Pair {
        let scale = f64::from_bits(u64::from(1023 + bits) << 52);
        let nearest = |x: f64| (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
        let (a, b) = (value.0 as f64, value.1 as f64);
        if !self.complex {
            return Pair(nearest(-scale / a), 0);
        }
        let scale = scale / self.norm_of(value);
        let first = if self.trace == 0 { -a } else { b - a };
        Pair(nearest(first * scale), nearest(b * scale))
    }
}

/// `factor`·`value`·2^−`shift`, rounded down. A shift occurs only where τ is i.
#[inline(always)]
fn scaled(frame: &Frame, factor: Pair, shift: u32, real_factor: bool, value: Pair) -> Pair {
    let wide = |a: i64, b: i64| i128::from(a) * i128::from(b);
    let narrow = |product: i128| (product >> shift) as i64;
    if !frame.complex {
        Pair(narrow(wide(factor.0, value.0)), 0)
    } else if real_factor {
        Pair(
            narrow(wide(factor.0, value.0)),
            narrow(wide(factor.0, value.1)),
        )
    } else if shift == 0 {
        frame.product(factor, value)
    } else {
        Pair(
            narrow(wide(factor.0, value.0) - wide(factor.1, value.1)),
            narrow(wide(factor.0, value.1) + wide(factor.1, value.0)),
        )
    }
}
