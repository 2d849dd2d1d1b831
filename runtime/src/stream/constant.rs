//! Operands that are known in full, and the products and quotients that they make cheaper.
//!
//! A power of the base only moves the exponent. Any other constant c that is short enough gets a
//! [`Scaler`](super::scaler::Scaler), which multiplies by C = c·β^−s for the least s that Select
//! allows. A quotient by a rational constant is a product by its reciprocal.

use alloc::rc::Rc;
use core::cell::OnceCell;
use core::ops::Range;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use numsys_plan::{Equation, Frame, OperandId, Scaling, Sign};

use super::node::{Link, Output};
use super::scaler::Tables;
use crate::big::{Fraction, Vector};
use crate::value::{Arithmetic, log2, reduced};

/// A value with more bits than this, in a coordinate or in its digits, is not tried as a constant.
const MAX_BITS: usize = 128;

/// What is known of a node whose value is exact and not 0.
#[derive(Default)]
pub(super) struct Constant {
    /// The value as it was given, if that is short.
    value: Option<Fraction>,
    /// Where its digits other than 0 lie, if they end.
    digits: Option<Range<usize>>,
    /// Each is made once, for all the stages that share the node.
    as_factor: OnceCell<Option<Multiplication>>,
    as_divisor: OnceCell<Option<Multiplication>>,
}

/// The product by β^`places` times the constant of the `tables`, or times 1 if there are none.
#[derive(Clone)]
pub(super) struct Multiplication {
    pub places: i128,
    pub tables: Option<Rc<Tables>>,
}

/// An operation with a constant, as a product of its other operand.
pub(super) struct Shortcut<'a> {
    pub operand: &'a Link,
    pub multiplication: Multiplication,
}

impl<'a> Shortcut<'a> {
    /// The operands must have their exponents, and `delay` is that of the operation itself.
    pub fn find(equation: &Equation, operands: &'a [Link], delay: usize) -> Option<Self> {
        let [term] = &equation.polynomial().terms[..] else {
            return None;
        };
        if term.coefficient.is_some() {
            return None;
        }
        let by_factor = |OperandId(operand), OperandId(factor)| {
            let factor = &operands[factor];
            let shortcut = Shortcut::by(&operands[operand], factor, Constant::as_factor)?;
            let general_places = factor.output().size().exponent + delay as i128;
            (shortcut.multiplication.places <= general_places).then_some(shortcut)
        };
        match (term.sign, &term.factors[..], equation.divisor()) {
            (Sign::Plus, &[x, y], None) => by_factor(x, y).or_else(|| by_factor(y, x)),
            (Sign::Plus, &[OperandId(numerator)], Some(OperandId(divisor))) => Shortcut::by(
                &operands[numerator],
                &operands[divisor],
                Constant::as_divisor,
            ),
            _ => None,
        }
    }

    /// `role` says what the `other` operand does to this one, if it is a constant.
    fn by(
        operand: &'a Link,
        other: &Link,
        role: fn(&Constant, Arithmetic<'_>, &Output) -> Option<Multiplication>,
    ) -> Option<Self> {
        // Reading ahead in a finite operand is free, so tables would not repay their cost.
        if operand.output().finite_length().is_some() {
            return None;
        }
        let (arithmetic, output) = (other.host.arithmetic(), other.output());
        Some(Shortcut {
            operand,
            multiplication: role(output.constant.as_ref()?, arithmetic, &output)?,
        })
    }
}

impl Constant {
    /// For a node whose digits other than 0 lie in this range.
    pub fn of_digits(digits: Range<usize>) -> Constant {
        Constant {
            digits: Some(digits),
            ..Constant::default()
        }
    }

    /// How many digits the node has before only zeros follow, if they do.
    pub fn length(&self) -> Option<usize> {
        self.digits.as_ref().map(|digits| digits.end)
    }

    /// Notes the value that the node was converted from.
    pub fn set_value(&mut self, value: Fraction) {
        let bits = value.numerator.bits().max(value.denominator.bit_len());
        self.value = (bits <= MAX_BITS).then_some(value);
    }

    fn as_factor(&self, arithmetic: Arithmetic<'_>, output: &Output) -> Option<Multiplication> {
        let multiplication = || {
            let (value, places) = self.short_form(arithmetic, output)?;
            Multiplication::new(arithmetic, &value, places)
        };
        self.as_factor.get_or_init(multiplication).clone()
    }

    fn as_divisor(&self, arithmetic: Arithmetic<'_>, output: &Output) -> Option<Multiplication> {
        let multiplication = || {
            let (value, places) = self.short_form(arithmetic, output)?;
            if !value.is_rational() {
                return None;
            }
            let numerator = &value.numerator.0[0];
            let sign = numerator.signum();
            let reciprocal = arithmetic.rational(value.denominator * &sign, numerator * sign);
            Multiplication::new(arithmetic, &reciprocal, -places)
        };
        self.as_divisor.get_or_init(multiplication).clone()
    }

    /// A short fraction, and the power of β that takes it to the value.
    fn short_form(&self, arithmetic: Arithmetic<'_>, output: &Output) -> Option<(Fraction, i128)> {
        let is_short = |digits: &Range<usize>| {
            digits.len() as f64 * arithmetic.digit_bits() <= MAX_BITS as f64
        };
        match (&self.value, self.digits.clone().filter(is_short)) {
            // A single digit shows a power of the base, which the value would hide.
            (Some(value), digits) if digits.as_ref().is_none_or(|digits| digits.len() > 1) => {
                Some((value.clone(), 0))
            }
            (_, digits) => {
                let digits = digits?;
                let places = i128::from(output.exponent?) - digits.end as i128;
                Some((
                    arithmetic.numbers.word_in_field(&output.digits[digits])?,
                    places,
                ))
            }
        }
    }
}

impl Multiplication {
    /// By `value`·β^`places`, if the system has a stage for that.
    fn new(arithmetic: Arithmetic<'_>, value: &Fraction, places: i128) -> Option<Multiplication> {
        if value.numerator == arithmetic.numbers.exact.integer(value.denominator.clone()) {
            let tables = None;
            return Some(Multiplication { places, tables });
        }
        let (scaling, exact) = (arithmetic.plan.scaling.as_ref()?, arithmetic.algebraic()?);
        let guess = guess_shift(arithmetic, scaling, value)?;
        (guess..=guess + 1).find_map(|shift| {
            let constant = reduced(exact.shifted_exactly(value, -shift));
            if !is_proved(arithmetic, scaling, &constant) {
                return None;
            }
            Some(Multiplication {
                places: places + shift,
                tables: Some(Rc::new(Tables::new(arithmetic, scaling, &constant)?)),
            })
        })
    }
}

/// The least s for which |`value`|·|β|^−s seems small enough. Floating point only guesses it.
fn guess_shift(arithmetic: Arithmetic<'_>, scaling: &Scaling, value: &Fraction) -> Option<i128> {
    let estimate = arithmetic
        .numbers
        .fixed(value, scaling.fraction_bits as usize + MAX_BITS);
    let norm = norm(&arithmetic.plan.frame, &estimate).to_f64().value();
    if !norm.is_normal() {
        return None;
    }
    let excess_bits = log2(norm) / 2.0 - MAX_BITS as f64 - log2(scaling.largest_constant as f64);
    let places = excess_bits / arithmetic.digit_bits();
    let toward_zero = places as i128;
    Some(toward_zero + i128::from((toward_zero as f64) < places))
}

/// Whether Select is proved for `constant`.
fn is_proved(arithmetic: Arithmetic<'_>, scaling: &Scaling, constant: &Fraction) -> bool {
    let estimate = arithmetic
        .numbers
        .fixed(constant, scaling.fraction_bits as usize);
    norm(&arithmetic.plan.frame, &estimate) <= IBig::from(scaling.largest_constant).pow(2)
}

/// The squared modulus of a number in the frame's coordinates.
fn norm(frame: &Frame, number: &Vector) -> IBig {
    match &number.0[..] {
        [u, v] => u * u - u * v * frame.trace + v * v * frame.norm,
        real => &real[0] * &real[0],
    }
}
