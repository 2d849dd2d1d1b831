//! Numbers to any relative precision, so that no cost depends on the size of an exponent.
//!
//! A number "to p bits" is within 2^−p of its modulus. Every step keeps [`GUARD`] more bits than
//! that, which absorb the roundings and the skew of the frame's coordinates.

use core::f64::consts::LOG2_10;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use numsys_plan::{Multiple, Rounded};

use super::{AlgebraicArithmetic, Arithmetic, Trimmed, Word};
use crate::big::{Base, Factor, Fraction, Transforms, Vector, product, square_root};

const GUARD: usize = 32;
/// A precision that is enough for a number's sign and size.
pub(crate) const SIGN_BITS: usize = 8;
/// A fixed-point number within 4 units shows its size once it has this many bits.
pub(super) const VISIBLE_BITS: usize = 8;
/// Bits of leading cancellation that the first prefix of [`Arithmetic::approximate`] allows for.
const EXPECTED_CANCELLATION_BITS: f64 = 20.0;
/// An exact power of 1/β that is this many times shorter than the precision spares a reciprocal.
const SHORT_SHARE: f64 = 8.0;

/// `mantissa`·2^`exponent`, in the frame's coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Float {
    pub mantissa: Vector,
    pub exponent: i128,
}

/// `parts`·2^`exponent`: the real part, then the imaginary.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub parts: [IBig; 2],
    pub exponent: i128,
}

/// `value`·2^`exponent`, rounded down.
pub(super) fn scaled(value: &IBig, exponent: i128) -> IBig {
    match usize::try_from(exponent) {
        Ok(bits) => value << bits,
        Err(_) => value >> exponent.unsigned_abs().min(value.bit_len() as u128 + 1) as usize,
    }
}

impl Float {
    /// A number to `precision` bits, from `fixed`, which gives it at any number of fraction bits
    /// within 4 units. It is `None` if the number cannot be told from 0 at `limit` fraction bits.
    pub fn refine(
        precision: usize,
        limit: usize,
        fixed: impl Fn(usize) -> Vector,
    ) -> Option<Float> {
        Float::refine_from(2 * GUARD, precision, limit, fixed)
    }

    /// The same, for a number that is not 0, and is likely to be about 2^`size`.
    fn near(size: f64, precision: usize, fixed: impl Fn(usize) -> Vector) -> Option<Float> {
        let bits = (precision + GUARD) as f64 + EXPECTED_CANCELLATION_BITS - size;
        Float::refine_from((bits as usize).max(GUARD), precision, usize::MAX, fixed)
    }

    /// The same, where the first try has `bits` fraction bits.
    fn refine_from(
        mut bits: usize,
        precision: usize,
        limit: usize,
        fixed: impl Fn(usize) -> Vector,
    ) -> Option<Float> {
        let needed = precision + GUARD;
        loop {
            let mantissa = fixed(bits);
            bits += match mantissa.bits() {
                found if found >= needed => {
                    let exponent = -(bits as i128);
                    return Some(Float { mantissa, exponent }.shortened(precision));
                }
                found @ VISIBLE_BITS.. => needed - found + 2,
                _ if bits > limit => return None,
                _ => bits,
            };
        }
    }

    /// To `precision` bits. It keeps no trailing zeros, so a short number stays cheap.
    pub fn shortened(&self, precision: usize) -> Float {
        let excess = self.mantissa.bits().saturating_sub(precision + GUARD);
        let zeros = self
            .mantissa
            .0
            .iter()
            .filter_map(IBig::trailing_zeros)
            .min();
        let dropped = excess.max(zeros.unwrap_or(0));
        Float {
            mantissa: self.mantissa.truncated(dropped),
            exponent: self.exponent + dropped as i128,
        }
    }

    pub fn negate(&mut self) {
        self.mantissa = self.mantissa.map(|part| -part);
    }

    /// The largest coordinate is from 2^(this − 1) to 2^this in magnitude.
    pub fn magnitude(&self) -> i128 {
        self.exponent + self.mantissa.bits() as i128
    }

    /// At `fraction_bits`, rounded down.
    pub fn fixed(&self, fraction_bits: usize) -> Vector {
        let exponent = self.exponent + fraction_bits as i128;
        self.mantissa.map(|part| scaled(part, exponent))
    }
}

impl Arithmetic<'_> {
    /// The modulus of a number is less than 2^this times its largest coordinate.
    pub fn skew_bits(self) -> i128 {
        i128::from(self.plan.frame.norm.max(1).ilog2() / 2 + 2)
    }

    pub fn one(self) -> Float {
        Float {
            mantissa: self.numbers.plane.integer(IBig::ONE),
            exponent: 0,
        }
    }

    /// `value` to `precision` bits, unless it is 0.
    pub fn float(self, value: &Fraction, precision: usize) -> Option<Float> {
        let size = value.numerator.bits() as f64 - value.denominator.bit_len() as f64;
        self.float_near(value, size, precision)
    }

    /// The same, for a value of about 2^`size`. A wrong guess only costs time.
    fn float_near(self, value: &Fraction, size: f64, precision: usize) -> Option<Float> {
        if value.is_zero() {
            return None;
        }
        let fixed = |bits| self.numbers.fixed(value, bits);
        if value.denominator.is_one() && (self.numbers.is_lattice() || value.is_rational()) {
            let (mantissa, exponent) = (fixed(0), 0);
            return Some(Float { mantissa, exponent }.shortened(precision));
        }
        Float::near(size, precision, fixed)
    }

    pub fn times(self, a: &Float, b: &Float, precision: usize) -> Float {
        let product = Float {
            mantissa: self.numbers.plane.mul(&a.mantissa, &b.mantissa),
            exponent: a.exponent + b.exponent,
        };
        product.shortened(precision)
    }

    /// 1/`value`, which is not 0.
    pub fn reciprocal(self, value: Float, precision: usize) -> Float {
        let bits = value.mantissa.bits() + self.skew_bits() as usize + precision + GUARD;
        let mantissa = Factor::new(value.mantissa, 0);
        let reciprocal = Float {
            mantissa: self.numbers.plane.reciprocal(&mantissa, bits),
            exponent: -value.exponent - bits as i128,
        };
        reciprocal.shortened(precision)
    }

    /// `value`·β^`places`.
    pub fn times_base_power(self, value: Float, places: i128, precision: usize) -> Float {
        let numbers = match self.numbers.base() {
            Base::Algebraic(numbers) => numbers,
            Base::Transcendental(base) => {
                return self.times_power_of_multiple(value, &base.value, places, precision);
            }
        };
        let size = self.digit_bits();
        let is_short = |exact: AlgebraicArithmetic<'_>| {
            -places as f64 * exact.exact_digit_bits() < precision as f64 / SHORT_SHARE
        };
        if places < 0 && self.algebraic().is_some_and(is_short) {
            return self.times_power(value, numbers.inverse, -size, -places, precision);
        }
        self.times_power(value, numbers.base, size, places, precision)
    }

    /// `value`·`factor`^`exponent`.
    pub fn times_power_of_multiple(
        self,
        value: Float,
        factor: &Multiple,
        exponent: i128,
        precision: usize,
    ) -> Float {
        let Rounded { mantissa, exponent } = factor.power(exponent, precision + GUARD, &Transforms);
        let mantissa = self.numbers.plane.integer(mantissa);
        self.times(&value, &Float { mantissa, exponent }, precision)
    }

    /// The digits read as an integer, to `precision` bits, unless that is 0.
    pub fn word_float(self, digits: &[u8], precision: usize) -> Option<Float> {
        let size = digits.len() as f64 * self.digit_bits();
        match self.numbers.word_in_field(digits) {
            Some(exact) => self.float_near(&exact, size, precision),
            None => Float::near(size, precision, |bits| {
                self.numbers.fixed_word(digits, bits)
            }),
        }
    }

    /// `value`·10^`tens`.
    pub fn times_power_of_ten(self, mut value: Float, tens: i128, precision: usize) -> Float {
        let five = self.rational(IBig::from(5), IBig::ONE);
        value.exponent += tens;
        self.times_power(value, &five, LOG2_10 - 1.0, tens, precision)
    }

    /// `value`·`factor`^`exponent`, for a factor of about 2^`size`.
    ///
    /// The power is exact for as long as that is shorter than the precision. Each later squaring
    /// doubles its relative error, and so takes one more bit.
    fn times_power(
        self,
        value: Float,
        factor: &Fraction,
        size: f64,
        exponent: i128,
        precision: usize,
    ) -> Float {
        let count = exponent.unsigned_abs();
        let Some(mut steps) = count.checked_ilog2() else {
            return value;
        };
        let is_odd_after = |steps: u32| count >> steps & 1 == 1;
        let working = precision + steps as usize + 1;
        let mut exact = factor.clone();
        while steps > 0 && exact.numerator.bits().max(exact.denominator.bit_len()) <= working {
            steps -= 1;
            exact = self.product(&exact, &exact);
            if is_odd_after(steps) {
                exact = self.product(&exact, factor);
            }
        }
        let float = |exact, size| self.float_near(exact, size, working).expect("it is not 0");
        let mut power = float(&exact, size * (count >> steps) as f64);
        let mut rounded_factor = None;
        for step in (0..steps).rev() {
            power = self.times(&power, &power, working);
            if is_odd_after(step) {
                let factor = rounded_factor.get_or_insert_with(|| float(factor, size));
                power = self.times(&power, factor, working);
            }
        }
        if exponent < 0 {
            power = self.reciprocal(power, working);
        }
        self.times(&value, &power, precision)
    }

    /// The digits' value to `precision` bits, unless it is 0. Only the digits that matter are read.
    pub fn approximate(self, word: &Word, precision: usize) -> Option<Float> {
        let Trimmed { digits, exponent } = word.trimmed(self.plan.zero);
        // A prefix, as an integer, is accurate enough once it is this large.
        let least = (precision + GUARD) as f64 + super::log2(self.tail_bound());
        let first_bits = (precision + 2 * GUARD) as f64 + EXPECTED_CANCELLATION_BITS;
        let mut length = self.digits_for(first_bits) as usize;
        loop {
            length = length.min(digits.len());
            let prefix = self.word_float(&digits[..length], precision);
            let is_large = |prefix: &Float| prefix.magnitude() as f64 > least;
            if length == digits.len() || prefix.as_ref().is_some_and(is_large) {
                return Some(self.times_base_power(prefix?, exponent - length as i128, precision));
            }
            length = length.saturating_mul(2);
        }
    }

    /// (2·Im τ)².
    fn squared_height(self) -> i64 {
        let frame = &self.plan.frame;
        4 * frame.norm - frame.trace * frame.trace
    }

    /// 2·Im τ·`value` at `bits`, within 2·|`value`|.
    fn times_height(self, value: &IBig, bits: usize) -> IBig {
        match self.squared_height() {
            // τ is i, and no long root need be taken.
            4 => value << (bits + 1),
            square => product(value, &square_root(&square.into(), bits)),
        }
    }

    /// The real and imaginary parts of `value`, to `precision` bits.
    pub fn point(self, value: &Float, precision: usize) -> Point {
        let bits = precision + GUARD;
        let parts = match &value.mantissa.0[..] {
            [a, b] => [
                ((a << 1) - b * self.plan.frame.trace) << bits,
                self.times_height(b, bits),
            ],
            real => [&real[0] << (bits + 1), IBig::ZERO],
        };
        let exponent = value.exponent - bits as i128 - 1;
        Point { parts, exponent }
    }

    /// `value`, a number in the frame of `system`, in this frame. If that is real, so is `system`.
    pub fn adopt(self, system: Arithmetic<'_>, mut value: Float, precision: usize) -> Float {
        let (ours, theirs) = (&self.plan.frame, &system.plan.frame);
        if !theirs.complex || (ours.trace, ours.norm) == (theirs.trace, theirs.norm) {
            (value.mantissa.0).resize(self.numbers.plane.degree(), IBig::ZERO);
            return value;
        }
        // A point has more bits than the precision, so a few units of it do not count.
        let Point { parts, exponent } = system.point(&value, precision);
        let mantissa = self.in_frame(parts);
        Float { mantissa, exponent }.shortened(precision)
    }

    /// The frame's coordinates of a real and an imaginary part, within 4 units if those are within 2.
    pub fn in_frame(self, [re, im]: [IBig; 2]) -> Vector {
        if !self.plan.frame.complex {
            return [re].into_iter().collect();
        }
        let bits = im.bit_len() + GUARD;
        let b = (self.times_height(&im, bits) * 2 / self.squared_height()) >> bits;
        [re + ((&b * self.plan.frame.trace) >> 1), b]
            .into_iter()
            .collect()
    }
}
