//! Exact tests on the real or the imaginary part of a value.
//!
//! A part need not lie in the system's field, as Re β does not for a complex cubic β. But twice a
//! part of an element of Z[θ] is an algebraic integer: a sum of two conjugates, or i times their
//! difference. If it is not 0, the product of its own conjugates is at least 1 in modulus. So an
//! enclosure that is narrow enough proves it to be 0.

use core::cmp::Ordering;
use core::f64::consts::LOG2_10;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};
use num_complex::Complex64;

use super::float::{VISIBLE_BITS, scaled};
use super::{AlgebraicArithmetic, Arithmetic, Float, Word, is_negative, sqrt};
use crate::big::{Fraction, Vector, power, product};

/// What [`Float::refine`] cannot tell from 0 is below 2^this units, in modulus and with its error.
pub(crate) const ZERO_TEST_BITS: usize = VISIBLE_BITS + 2;
/// The precision of the first look at a part, which shows nearly every one that is not 0.
const FIRST_LOOK_BITS: usize = 64;
/// An exact value is worth computing if its scale has at most this many bits for each bit of
/// precision that has failed to decide.
const EXACT_BITS_PER_BIT: f64 = 64.0;
/// β/β̄ has a degree of at most 16·15, and no root of unity of such a degree has a higher order.
const MAX_REAL_POWER: usize = 1050;
/// More than the error of that power of β/|β| in `f64`.
const DIRECTION_MARGIN: f64 = 1e-9;
/// More than the error of a number of decimal places that is estimated from such a power.
const DECIMALS_MARGIN: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Real,
    Imaginary,
}

impl Part {
    pub const BOTH: [Part; 2] = [Part::Real, Part::Imaginary];

    pub fn of<T>(self, [real, imaginary]: &[T; 2]) -> &T {
        match self {
            Part::Real => real,
            Part::Imaginary => imaginary,
        }
    }
}

/// A word's value times 10^`tens`.
#[derive(Clone, Copy)]
pub(super) struct Scaled<'a> {
    pub word: &'a Word,
    pub tens: i128,
}

/// Each of `parts`·2^`exponent` is within less than 2^`error_exponent` of the true one.
pub(super) struct Enclosure {
    pub parts: [IBig; 2],
    pub exponent: i128,
    pub error_exponent: i128,
}

impl Enclosure {
    /// The part is from 2^(this − 1) to 2^this in magnitude, if it is clearly not 0.
    pub fn magnitude(&self, part: Part) -> Option<i128> {
        let part = part.of(&self.parts);
        let magnitude = self.exponent + part.bit_len() as i128;
        (!part.is_zero() && magnitude > self.error_exponent + 2).then_some(magnitude)
    }
}

impl Arithmetic<'_> {
    /// The parts of `value` to `precision` bits of its modulus, unless it is 0.
    pub(super) fn enclose(self, value: Scaled<'_>, precision: usize) -> Option<Enclosure> {
        let float = self.approximate(value.word, precision)?;
        let float = self.times_power_of_ten(float, value.tens, precision);
        let point = self.point(&float, precision);
        // Each of the three steps errs by 2^−precision of the modulus, at the very most.
        let error_exponent = float.magnitude() + self.skew_bits() + 2 - precision as i128;
        Some(Enclosure {
            parts: point.parts,
            exponent: point.exponent,
            error_exponent,
        })
    }

    /// The parts of an element of Z[θ] at `bits`, each within 2 units.
    pub fn fixed_parts(self, element: &Vector, bits: usize) -> [IBig; 2] {
        // A coordinate errs by 2 units, and so a part by 2^(skew + 1).
        let working = bits + self.skew_bits() as usize + 2;
        let value = Fraction {
            numerator: element.clone(),
            denominator: IBig::ONE,
        };
        let float = Float {
            mantissa: self.numbers.fixed(&value, working),
            exponent: -(working as i128),
        };
        let point = self.point(&float, float.mantissa.bits());
        (point.parts).map(|part| scaled(&part, point.exponent + bits as i128))
    }

    /// 2^this bounds the Mahler measure of θ: the product of its conjugates' moduli above 1.
    pub fn measure_bits(self) -> usize {
        let coefficients = self.numbers.exact.polynomial.iter();
        coefficients
            .map(Abs::abs)
            .fold(IBig::ONE, |sum, c| sum + c)
            .bit_len()
    }

    /// 2^this bounds every conjugate of an element of Z[θ].
    pub fn conjugate_bits(self, element: &Vector) -> usize {
        // The sum of the powers of a bound that is at least 2 is less than twice the last.
        element.bits() + 1 + (self.numbers.exact.degree() - 1) * self.measure_bits()
    }

    /// How a part of `value` compares with `other`·2^`exponent`.
    pub(super) fn compare_part(
        self,
        value: &Fraction,
        part: Part,
        other: &IBig,
        exponent: isize,
    ) -> Ordering {
        // The sign wanted is that of the part of `element`, less `integer`.
        let element = value.numerator.clone().shifted((-exponent).max(0));
        let integer = product(other, &value.denominator) << exponent.max(0) as usize;
        let degree = self.numbers.exact.degree();
        let conjugates = match (self.plan.frame.complex, part) {
            (false, Part::Imaginary) => return IBig::ZERO.cmp(&integer),
            (false, Part::Real) => degree,
            (true, Part::Real) => degree * (degree - 1) / 2,
            (true, Part::Imaginary) => degree * (degree - 1),
        };
        if value.is_rational() {
            return part.of(&[&element.0[0], &IBig::ZERO]).cmp(&&integer);
        }
        // Twice the difference is the algebraic integer, and it is twice a sum of two terms.
        let conjugate_bits = self.conjugate_bits(&element).max(integer.bit_len()) + 2;
        let limit = (conjugates - 1) * conjugate_bits + 1 + ZERO_TEST_BITS;
        let difference = Float::refine(0, limit, |bits| {
            let parts = self.fixed_parts(&element, bits);
            Vector::from_iter([part.of(&parts) - (&integer << bits)])
        });
        match difference {
            None => Ordering::Equal,
            Some(difference) if is_negative(&difference.mantissa.0[0]) => Ordering::Less,
            Some(_) => Ordering::Greater,
        }
    }

    /// Whether a part of a word's value is exactly 0.
    pub fn is_part_zero(self, word: &Word, part: Part) -> bool {
        if part == Part::Imaginary && !self.plan.frame.complex {
            return true;
        }
        let trimmed = word.trimmed(self.plan.zero);
        let mut precision = FIRST_LOOK_BITS;
        loop {
            let Some(enclosure) = self.enclose(Scaled { word, tens: 0 }, precision) else {
                return true;
            };
            if enclosure.magnitude(part).is_some() {
                return false;
            }
            // A real factor makes no difference. If no power of β is real, then a part is 0 only
            // where the exponent is short beside the digits, so this loop ends either way.
            let places = match self.least_real_power() {
                Some(order) => trimmed.last_place().rem_euclid(order as i128),
                None => trimmed.last_place(),
            };
            if let Some(value) = self.scaled_exactly(trimmed.digits, places, 0, precision) {
                return self.compare_part(&value, part, &IBig::ZERO, 0).is_eq();
            }
            precision *= 2;
        }
    }

    /// The exact value, unless it is too long to be worth computing at this `precision`.
    pub(super) fn exact(self, value: Scaled<'_>, precision: usize) -> Option<Fraction> {
        let word = value.word.trimmed(self.plan.zero);
        let (places, tens) = (word.last_place(), value.tens);
        self.scaled_exactly(word.digits, places, tens, precision)
            .or_else(|| {
                let (period, zeros) = self.least_decimal_power()?;
                let tens = tens + places.div_euclid(period) * zeros;
                self.scaled_exactly(word.digits, places.rem_euclid(period), tens, precision)
            })
    }

    /// `digits` as an integer, times β^`places`·10^`tens`, on the same condition.
    fn scaled_exactly(
        self,
        digits: &[u8],
        places: i128,
        tens: i128,
        precision: usize,
    ) -> Option<Fraction> {
        let algebraic = self.algebraic();
        let digit_bits = algebraic.map_or(0.0, AlgebraicArithmetic::exact_digit_bits);
        let bits = places.abs() as f64 * digit_bits + tens.abs() as f64 * LOG2_10;
        if bits > EXACT_BITS_PER_BIT * precision as f64 {
            return None;
        }
        let power = |tens: i128| power(&IBig::from(10), tens.max(0) as usize);
        let value = match algebraic {
            Some(exact) => exact.shifted_exactly(&exact.numbers.word(digits), places),
            // Any other value is irrational, so it is no tie, and some enclosure decides.
            None => self.numbers.word_in_field(digits).filter(|_| places == 0)?,
        };
        Some(self.product(&value, &self.rational(power(tens), power(-tens))))
    }

    /// The least n for which βⁿ is real. Rounded directions only choose what to test.
    fn least_real_power(self) -> Option<usize> {
        let Some(numbers) = self.numbers.algebraic() else {
            return Some(1);
        };
        let base = Complex64::new(self.plan.base.0, self.plan.base.1);
        let (direction, mut power) = (base / sqrt(base.norm_sqr()), Complex64::ONE);
        (1..=MAX_REAL_POWER).find(|&order| {
            power *= direction;
            power.im.abs() < DIRECTION_MARGIN && {
                let exact = numbers.base_power(order);
                (self.compare_part(&exact, Part::Imaginary, &IBig::ZERO, 0)).is_eq()
            }
        })
    }

    /// The least n, and the k, for which βⁿ = 10ᵏ.
    ///
    /// A real number of degree d that has a rational power has one by the d-th. Twice that is
    /// positive.
    fn least_decimal_power(self) -> Option<(i128, i128)> {
        let (numbers, order) = (self.numbers.algebraic()?, self.least_real_power()?);
        (1..=2 * self.numbers.exact.degree()).find_map(|multiple| {
            let period = order * multiple;
            let decimals = period as f64 * self.digit_bits() / LOG2_10;
            let zeros = (decimals + 0.5) as usize;
            if (decimals - zeros as f64).abs() > DECIMALS_MARGIN {
                return None;
            }
            let power = self.rational(IBig::from(10).pow(zeros), IBig::ONE);
            let gap = numbers.base_power(period).minus(power);
            gap.is_zero().then_some((period as i128, zeros as i128))
        })
    }
}
