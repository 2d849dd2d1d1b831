//! The products that a trace's residual takes: exact ones, or rounded ones in a transcendental base.
//!
//! No digit depends on them. They only give the values that are shown beside the digits.

use numsys_algebra::{Element, Field, UBig};
use numsys_spec::System;

/// A rounded residual is shown to this many binary places, so that one that is 0 shows as 0.
const SHOWN_BITS: usize = 128;
/// These cover the sizes of digits and coefficients, and the count of all roundings.
const GUARD_BITS: usize = 256;
/// A rounding error is multiplied by at most this many integers of all the rows' digits.
const LONG_FACTORS: f64 = 2.0;

/// Arithmetic in the field of a spec's scope.
pub struct Products<'a> {
    field: &'a Field,
    /// The binary places of every product, if β is rounded to them.
    bits: Option<usize>,
    pub base: Element,
    pub inverse_base: Element,
}

impl<'a> Products<'a> {
    /// For a trace of so many `rows`.
    pub fn new(system: &'a System, rows: usize) -> Self {
        let field = system.scope.field();
        if let Some(base) = system.scope.base_formula().as_algebraic() {
            let base = system.scope.element(base);
            return Products {
                field,
                bits: None,
                inverse_base: field.inv(&base).expect("a base is not 0"),
                base,
            };
        }
        let digit_bits = system.approximate_base_power(1).0.abs().log2();
        let bits =
            (LONG_FACTORS * (rows + 1) as f64 * digit_bits) as usize + SHOWN_BITS + GUARD_BITS;
        let power = |exponent| {
            field.element(
                [system.enclose_base_power(exponent, bits).re],
                UBig::ONE << bits,
            )
        };
        Products {
            field,
            bits: Some(bits),
            base: power(1),
            inverse_base: power(-1),
        }
    }

    pub fn mul(&self, a: &Element, b: &Element) -> Element {
        self.rounded(self.field.mul(a, b), self.bits)
    }

    /// β^−`exponent`.
    pub fn inverse_power(&self, exponent: usize) -> Element {
        (0..exponent).fold(self.field.one(), |power, _| {
            self.mul(&power, &self.inverse_base)
        })
    }

    /// `value` without the places that rounding may have spoilt.
    pub fn shown(&self, value: Element) -> Element {
        self.rounded(value, self.bits.map(|_| SHOWN_BITS))
    }

    /// Toward 0, to `bits` places if there is such a limit.
    fn rounded(&self, value: Element, bits: Option<usize>) -> Element {
        let Some(bits) = bits else {
            return value;
        };
        let numerators = value.numerators().iter();
        (self.field).element(
            numerators.map(|n| (n << bits) / value.denominator()),
            UBig::ONE << bits,
        )
    }
}
