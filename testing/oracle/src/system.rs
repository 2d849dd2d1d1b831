//! A numeration system as plain data, and the bound A/(|β|−1) that every check rests on.

use std::sync::Arc;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::{One, Signed, Zero};

use crate::field::{Element, Field};
use crate::limits::{MAX_DEGREE, MAX_DIGITS, VIEW_MARGIN};
use crate::transcendental::{Constant, Transcendental};

/// A base and an alphabet in a field Q(θ). Clones share their data.
#[derive(Clone, Debug)]
pub struct System(pub(crate) Arc<Data>);

#[derive(Debug)]
pub(crate) struct Data {
    pub field: Field,
    pub base: Element,
    pub digits: Vec<Element>,
    pub base_view: Complex64,
    pub digit_views: Vec<Complex64>,
    pub zero: u8,
    /// The index of a digit of modulus A.
    largest: usize,
}

type Fraction = (Vec<BigInt>, BigInt);

fn integer(text: &impl AsRef<str>) -> Result<BigInt, String> {
    let text = text.as_ref();
    text.parse()
        .map_err(|_| format!("`{text}` is not an integer"))
}

fn integers(list: &[impl AsRef<str>]) -> Result<Vec<BigInt>, String> {
    list.iter().map(integer).collect()
}

fn fraction<S: AsRef<str>>((top, bottom): &(Vec<S>, S)) -> Result<Fraction, String> {
    Ok((integers(top)?, integer(bottom)?))
}

pub(crate) fn modulus(z: Complex64) -> f64 {
    z.norm_sqr().sqrt()
}

pub(crate) fn pair(z: Complex64) -> (f64, f64) {
    (z.re, z.im)
}

impl System {
    /// A system from small integers.
    ///
    /// `polynomial` is the minimal polynomial of θ, monic, with its constant term first: `[0, 1]`
    /// for the rationals. The caller vouches that it is irreducible. `theta` approximates θ, to 1%
    /// or better. The base and each digit are coordinates over 1, θ, θ², … and a denominator.
    ///
    /// ```
    /// use numsys_oracle::System;
    /// // The base (1 + √5)/2, with the digits 0 and 1.
    /// let system = System::new(&[-5, 0, 1], (2.236, 0.0), (&[1, 1], 2), &[(&[0], 1), (&[1], 1)])?;
    /// assert!(system.value(&[1, 0, 0]) == system.value(&[0, 1, 1]));
    /// # Ok::<(), String>(())
    /// ```
    pub fn new(
        polynomial: &[i64],
        theta: (f64, f64),
        base: (&[i64], i64),
        digits: &[(&[i64], i64)],
    ) -> Result<Self, String> {
        let integers = |list: &[i64]| list.iter().map(|&c| BigInt::from(c)).collect::<Vec<_>>();
        let fraction = |&(top, bottom): &(&[i64], i64)| (integers(top), BigInt::from(bottom));
        let digits: Vec<_> = digits.iter().map(fraction).collect();
        Self::build(&integers(polynomial), theta, &fraction(&base), &digits)
    }

    /// As [`System::new`], with integers of any size written in decimal.
    pub fn from_decimal<S: AsRef<str>>(
        polynomial: &[S],
        theta: (f64, f64),
        base: &(Vec<S>, S),
        digits: &[(Vec<S>, S)],
    ) -> Result<Self, String> {
        let digits = digits.iter().map(fraction).collect::<Result<Vec<_>, _>>()?;
        Self::build(&integers(polynomial)?, theta, &fraction(base)?, &digits)
    }

    /// A system whose base is `constant` times the fraction `multiple`. Each digit has one coordinate.
    ///
    /// ```
    /// use numsys_oracle::{Constant, System};
    /// let digits = [(vec!["0"], "1"), (vec!["1"], "1")];
    /// let system = System::transcendental(Constant::Pi, ("1", "2"), &digits)?;
    /// assert_eq!(system.base(), (std::f64::consts::FRAC_PI_2, 0.0));
    /// # Ok::<(), String>(())
    /// ```
    pub fn transcendental<S: AsRef<str>>(
        constant: Constant,
        multiple: (S, S),
        digits: &[(Vec<S>, S)],
    ) -> Result<Self, String> {
        let (numerator, denominator) = (integer(&multiple.0)?, integer(&multiple.1)?);
        if numerator.is_zero() || denominator.is_zero() {
            return Err("the multiple has a 0".into());
        }
        let theta = Transcendental::new(constant, numerator, denominator);
        let digits = digits.iter().map(fraction).collect::<Result<Vec<_>, _>>()?;
        let base = (vec![BigInt::ZERO, BigInt::one()], BigInt::one());
        Self::in_field(
            |common| Ok(Field::transcendental(theta, common)),
            &base,
            &digits,
        )
    }

    fn build(
        polynomial: &[BigInt],
        theta: (f64, f64),
        base: &Fraction,
        digits: &[Fraction],
    ) -> Result<Self, String> {
        let degree = polynomial.len().saturating_sub(1);
        if !(1..=MAX_DEGREE).contains(&degree) || !polynomial[degree].is_one() {
            return Err(format!(
                "the polynomial must be monic, of degree 1 to {MAX_DEGREE}, constant term first"
            ));
        }
        let near = Complex64::new(theta.0, theta.1);
        Self::in_field(|common| Field::new(polynomial, near, common), base, digits)
    }

    /// `field` gets the common denominator of the base and the digits.
    fn in_field(
        field: impl FnOnce(BigInt) -> Result<Field, String>,
        base: &Fraction,
        digits: &[Fraction],
    ) -> Result<Self, String> {
        if digits.len() > MAX_DIGITS {
            return Err(format!("there are more than {MAX_DIGITS} digits"));
        }
        let mut common = BigInt::one();
        for (_, denominator) in digits.iter().chain([base]) {
            if denominator.is_zero() {
                return Err("a denominator is 0".into());
            }
            if !(&common % denominator).is_zero() {
                common *= denominator.abs();
            }
        }
        let field = field(common)?;
        let element = |(top, bottom): &Fraction| field.fraction(top, bottom);
        let (base, digits) = (
            element(base),
            digits.iter().map(element).collect::<Vec<_>>(),
        );
        let at_most = |a: &Element, b: &Element| field.is_within_sum(a, b, &field.zero());
        if at_most(&base, &field.one()) {
            return Err("the base must have a modulus above 1".into());
        }
        let zero = digits
            .iter()
            .position(Element::is_zero)
            .ok_or("no digit is 0")? as u8;
        let largest = (1..digits.len()).fold(0, |best, k| {
            if at_most(&digits[k], &digits[best]) {
                best
            } else {
                k
            }
        });
        if digits[largest].is_zero() {
            return Err("every digit is 0".into());
        }
        Ok(Self(Arc::new(Data {
            base_view: field.to_complex(&base),
            digit_views: digits.iter().map(|digit| field.to_complex(digit)).collect(),
            field,
            base,
            digits,
            zero,
            largest,
        })))
    }

    /// The number of digits.
    pub fn digit_count(&self) -> usize {
        self.0.digits.len()
    }

    /// The index of the digit 0.
    pub fn zero(&self) -> u8 {
        self.0.zero
    }

    /// β, as real and imaginary parts.
    pub fn base(&self) -> (f64, f64) {
        pair(self.0.base_view)
    }

    /// The digits in order, as real and imaginary parts.
    pub fn digits(&self) -> Vec<(f64, f64)> {
        self.0.digit_views.iter().copied().map(pair).collect()
    }

    /// A/(|β|−1): the largest error allowed, in units of the last digit.
    pub fn bound(&self) -> f64 {
        modulus(self.0.digit_views[self.0.largest]) / (modulus(self.0.base_view) - 1.0)
    }

    pub(crate) fn indices(&self) -> impl Iterator<Item = u8> + use<> {
        (0..self.digit_count()).map(|index| index as u8)
    }

    pub(crate) fn digit(&self, index: u8) -> Result<&Element, String> {
        let digit = self.0.digits.get(usize::from(index));
        digit.ok_or_else(|| format!("{index} is not the index of a digit"))
    }

    pub(crate) fn digit_view(&self, index: u8) -> Complex64 {
        self.0.digit_views[usize::from(index)]
    }

    pub(crate) fn base_power(&self, exponent: u64) -> Element {
        self.0.field.pow(&self.0.base, exponent)
    }

    /// Checks that |`error`/`unit`| ≤ A/(|β|−1), and gives that ratio.
    pub(crate) fn check_bound(&self, error: &Element, unit: &Element) -> Result<Complex64, String> {
        let Data {
            field,
            base,
            digits,
            largest,
            ..
        } = &*self.0;
        let ratio = field.ratio(error, unit);
        // The form |β|·r ≤ A + r has no cancellation, so the margin covers every rounding.
        let left = modulus(self.0.base_view) * modulus(ratio);
        let right = modulus(self.0.digit_views[*largest]) + modulus(ratio);
        let is_clear = right.is_normal() && left < right * (1.0 - VIEW_MARGIN);
        let exactly = || {
            let allowance = field.mul(&digits[*largest], unit);
            field.is_within_sum(&field.mul(base, error), &allowance, error)
        };
        if is_clear || exactly() {
            return Ok(ratio);
        }
        let (size, bound) = (modulus(ratio), self.bound());
        Err(format!(
            "the error is {size:.6e} units of the last digit, above the bound {bound:.6}"
        ))
    }
}
