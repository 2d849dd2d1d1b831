//! Exact values of words, by divide and conquer: O(M(n) log n) for n digits.
//!
//! A value is an element of the field times a power of β, so that nothing is ever inverted.

use std::fmt;
use std::ops::{Add, Mul, Sub};

use crate::field::{Element, Field};
use crate::limits::HORNER_LENGTH;
use crate::system::{System, pair};

/// An exact number of one system. References to values add, subtract and multiply.
///
/// Values that are compared or combined must come from one [`System`] or its clones.
#[derive(Clone)]
pub struct Value {
    system: System,
    mantissa: Element,
    exponent: i64,
}

impl System {
    /// The value 0.u₁u₂… of a word.
    ///
    /// # Panics
    /// If an index is not that of a digit.
    pub fn value(&self, word: &[u8]) -> Value {
        self.try_value("the word", word)
            .unwrap_or_else(|error| panic!("{error}"))
    }

    /// The number with these integer coordinates over 1, θ, θ², …, written in decimal.
    ///
    /// # Panics
    /// If one is not an integer.
    pub fn number(&self, coordinates: &[String]) -> Value {
        let integer = |text: &String| text.parse().expect("a coordinate is an integer");
        let coordinates: Vec<_> = coordinates.iter().map(integer).collect();
        Value {
            system: self.clone(),
            mantissa: self.0.field.fraction(&coordinates, &1.into()),
            exponent: 0,
        }
    }

    /// Whether β^`a`·0.`u` = β^`b`·0.`v`. Panics as [`System::value`] does.
    pub fn same_value(&self, a: i64, u: &[u8], b: i64, v: &[u8]) -> bool {
        self.value(u).shifted(a) == self.value(v).shifted(b)
    }

    pub(crate) fn try_value(&self, name: &str, word: &[u8]) -> Result<Value, String> {
        for (&index, place) in word.iter().zip(1..) {
            self.digit(index)
                .map_err(|error| format!("digit {place} of {name}: {error}"))?;
        }
        let mut powers: Vec<Element> = Vec::new();
        while HORNER_LENGTH << powers.len() < word.len() {
            powers.push(match powers.last() {
                Some(power) => self.0.field.mul(power, power),
                None => self.base_power(HORNER_LENGTH as u64),
            });
        }
        let mantissa = self.integer(word, &powers);
        Ok(Value {
            system: self.clone(),
            mantissa,
            exponent: -(word.len() as i64),
        })
    }

    /// The word read as an integer in base β. `powers[k]` is β to the `HORNER_LENGTH`·2^k.
    fn integer(&self, word: &[u8], powers: &[Element]) -> Element {
        let field = &self.0.field;
        let Some((power, lower)) = powers.split_last() else {
            return word.iter().fold(field.zero(), |sum, &index| {
                field.mul_add(&self.0.base, &sum, &self.0.digits[usize::from(index)])
            });
        };
        match word.split_at(word.len().saturating_sub(HORNER_LENGTH << lower.len())) {
            ([], low) => self.integer(low, lower),
            (high, low) => {
                field.mul_add(&self.integer(high, lower), power, &self.integer(low, lower))
            }
        }
    }
}

impl Value {
    /// Whether this is exactly 0.
    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    /// This times β^`places`.
    pub fn shifted(mut self, places: i64) -> Self {
        self.exponent += places;
        self
    }

    /// Real and imaginary parts, within a few roundings of the modulus, whatever cancels.
    pub fn to_f64(&self) -> (f64, f64) {
        let (top, bottom, _) = self.aligned(&Self::one(&self.system));
        pair(self.field().ratio(&top, &bottom))
    }

    pub(crate) fn one(system: &System) -> Self {
        Self {
            system: system.clone(),
            mantissa: system.0.field.one(),
            exponent: 0,
        }
    }

    /// Checks that this is within A/(|β|−1) times `unit` of 0.
    pub(crate) fn check_bound(&self, unit: &Self) -> Result<(), String> {
        let (error, unit, _) = self.aligned(unit);
        self.system.check_bound(&error, &unit).map(drop)
    }

    fn field(&self) -> &Field {
        &self.system.0.field
    }

    fn assert_same_system(&self, other: &Self) {
        let same = std::ptr::eq(self.field(), other.field());
        assert!(same, "the values come from two systems");
    }

    /// Both mantissas at a common exponent, and that exponent.
    fn aligned(&self, other: &Self) -> (Element, Element, i64) {
        self.assert_same_system(other);
        let exponent = self.exponent.min(other.exponent);
        let at = |value: &Self| match value.exponent.abs_diff(exponent) {
            0 => value.mantissa.clone(),
            places => self
                .field()
                .mul(&value.mantissa, &self.system.base_power(places)),
        };
        (at(self), at(other), exponent)
    }

    fn with(&self, mantissa: Element, exponent: i64) -> Self {
        Self {
            system: self.system.clone(),
            mantissa,
            exponent,
        }
    }
}

impl Add for &Value {
    type Output = Value;

    fn add(self, other: Self) -> Value {
        let (a, b, exponent) = self.aligned(other);
        self.with(self.field().add(&a, &b), exponent)
    }
}

impl Sub for &Value {
    type Output = Value;

    fn sub(self, other: Self) -> Value {
        let (a, b, exponent) = self.aligned(other);
        self.with(self.field().sub(&a, &b), exponent)
    }
}

impl Mul for &Value {
    type Output = Value;

    fn mul(self, other: Self) -> Value {
        self.assert_same_system(other);
        let mantissa = self.field().mul(&self.mantissa, &other.mantissa);
        self.with(mantissa, self.exponent).shifted(other.exponent)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }
}

impl Eq for Value {}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (re, im) = self.to_f64();
        write!(formatter, "about {re:e}{im:+e}i")
    }
}
