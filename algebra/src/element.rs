//! Elements as coordinates over one denominator, always in lowest terms, so that equal numbers of
//! a field are equal values. Each operation costs a pass over the coordinates and their gcd.

use std::ops::{Add, Neg, Sub};

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

use crate::{IBig, RBig, UBig, polynomial};

/// A number in a [`Field`](crate::Field), which it does not remember: keep the two together.
///
/// `Ord` is an order for sorting and for maps, not the order of the real numbers.
/// Adding or subtracting elements of fields of different degrees panics.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element {
    numerators: Vec<IBig>,
    denominator: UBig,
}

impl Element {
    pub(crate) fn new(mut numerators: Vec<IBig>, mut denominator: UBig) -> Self {
        assert!(!denominator.is_zero(), "the denominator is zero");
        let mut common = denominator.clone();
        for numerator in &numerators {
            if !common.is_one() && !numerator.is_zero() {
                common = common.gcd(numerator.unsigned_abs());
            }
        }
        if !common.is_one() {
            numerators.iter_mut().for_each(|n| *n /= &common);
            denominator /= common;
        }
        Self {
            numerators,
            denominator,
        }
    }

    /// The coordinates in 1, θ, θ², …, times the denominator: as many as the field's degree.
    pub fn numerators(&self) -> &[IBig] {
        &self.numerators
    }

    /// The least common denominator of the coordinates.
    pub fn denominator(&self) -> &UBig {
        &self.denominator
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerators.iter().all(IBig::is_zero)
    }

    /// The value, if it is rational.
    pub fn as_rational(&self) -> Option<RBig> {
        self.is_rational()
            .then(|| RBig::from_parts(self.numerators[0].clone(), self.denominator.clone()))
    }

    /// The value, if it is a rational integer.
    pub fn as_integer(&self) -> Option<IBig> {
        (self.is_rational() && self.denominator.is_one()).then(|| self.numerators[0].clone())
    }

    /// The product with a rational number.
    pub fn scale(&self, factor: &RBig) -> Self {
        let numerators = self.numerators.iter().map(|n| n * factor.numerator());
        Self::new(
            numerators.collect(),
            &self.denominator * factor.denominator(),
        )
    }

    /// The number of bits in the longest of the numerators and the denominator.
    pub fn bit_size(&self) -> usize {
        polynomial::height_bits(&self.numerators).max(self.denominator.bit_len())
    }

    pub(crate) fn is_rational(&self) -> bool {
        self.numerators[1..].iter().all(IBig::is_zero)
    }

    /// The element times its denominator, which lies in Z\[θ\].
    pub(crate) fn cleared(&self) -> Self {
        Self::new(self.numerators.clone(), UBig::ONE)
    }

    fn combine(&self, other: &Self, operation: fn(IBig, IBig) -> IBig) -> Self {
        assert_eq!(
            self.numerators.len(),
            other.numerators.len(),
            "elements of different fields"
        );
        let pairs = self.numerators.iter().zip(&other.numerators);
        if self.denominator == other.denominator {
            let numerators = pairs.map(|(a, b)| operation(a.clone(), b.clone()));
            return Self::new(numerators.collect(), self.denominator.clone());
        }
        let numerators =
            pairs.map(|(a, b)| operation(a * &other.denominator, b * &self.denominator));
        Self::new(numerators.collect(), &self.denominator * &other.denominator)
    }
}

/// a/`divisor`.
pub(crate) fn divided(a: &Element, divisor: &UBig) -> Element {
    Element::new(a.numerators.clone(), &a.denominator * divisor)
}

impl Add for &Element {
    type Output = Element;

    fn add(self, other: Self) -> Element {
        self.combine(other, IBig::add)
    }
}

impl Sub for &Element {
    type Output = Element;

    fn sub(self, other: Self) -> Element {
        self.combine(other, IBig::sub)
    }
}

impl Neg for &Element {
    type Output = Element;

    fn neg(self) -> Element {
        Element {
            numerators: self.numerators.iter().map(Neg::neg).collect(),
            denominator: self.denominator.clone(),
        }
    }
}
