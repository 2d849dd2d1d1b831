//! The base of a system, and what can be asked of it whether or not it is algebraic.

use numsys_algebra::{Element, Enclosure, IBig, RBig};
use numsys_plan::{Dashu, Multiple};

use crate::system::System;

/// A power of a transcendental base is taken to this many bits before it is rounded to an `f64`.
const APPROXIMATION_BITS: usize = 64;

/// β, exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Base {
    /// An element of [`System::field`].
    Algebraic(Element),
    /// A rational multiple of π or of e. The digits are then rational, and so is [`System::field`].
    Transcendental(Multiple),
}

impl System {
    /// β in [`System::field`], unless it is transcendental.
    pub fn algebraic_base(&self) -> Option<&Element> {
        match &self.base.value {
            Base::Algebraic(base) => Some(base),
            Base::Transcendental(_) => None,
        }
    }

    /// β^`exponent` to `bits` binary places, for any base.
    pub fn enclose_base_power(&self, exponent: i64, bits: usize) -> Enclosure {
        match &self.base.value {
            Base::Algebraic(base) => self.field.enclose(&self.raised(base, exponent), bits),
            Base::Transcendental(base) => Enclosure {
                re: base.fixed_power(exponent, bits, &Dashu),
                im: IBig::ZERO,
                bits,
            },
        }
    }

    /// The real and imaginary parts of β^`exponent`, each within a unit in its last place.
    pub fn approximate_base_power(&self, exponent: i64) -> (f64, f64) {
        match &self.base.value {
            Base::Algebraic(base) => self.field.approximate(&self.raised(base, exponent)),
            Base::Transcendental(base) => {
                let power = base.power(exponent.into(), APPROXIMATION_BITS, &Dashu);
                let scale = RBig::from(IBig::ONE << power.exponent.unsigned_abs() as usize);
                let value = match power.exponent < 0 {
                    true => RBig::from(power.mantissa) / scale,
                    false => RBig::from(power.mantissa) * scale,
                };
                (value.to_f64().value(), 0.0)
            }
        }
    }

    /// Whether β is a real number.
    pub fn has_real_base(&self) -> bool {
        (self.algebraic_base()).is_none_or(|base| self.field.is_real_element(base))
    }

    fn raised(&self, base: &Element, exponent: i64) -> Element {
        let count = u32::try_from(exponent.unsigned_abs()).expect("the power fits in memory");
        match exponent < 0 {
            true => (self.field).pow(&self.field.inv(base).expect("a base is not 0"), count),
            false => self.field.pow(base, count),
        }
    }
}

/// Whether |`base`| is above the rational `bound`, which it never equals.
pub fn exceeds(base: &Multiple, bound: &RBig) -> bool {
    let mut bits = APPROXIMATION_BITS;
    loop {
        let modulus = base.fixed_power(1, bits, &Dashu) * base.numerator.signum();
        let gap = RBig::from(modulus) - bound * RBig::from(IBig::ONE << bits);
        if !(RBig::NEG_ONE..=RBig::ONE).contains(&gap) {
            return gap > RBig::ZERO;
        }
        bits *= 2;
    }
}
