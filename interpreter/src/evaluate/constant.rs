//! From an exact value to its digits.

use numsys::__private::{AlgebraicNumber, KnownValue, Loaded, square_root};
use numsys::{Error, Stream};
use numsys_algebra::{Element, Field, IBig, RBig};
use numsys_compiler::newton_start;
use numsys_spec::{Formula, Scope, Value};

use crate::System;

/// The digits of `value`, which belongs to `scope`.
pub fn stream(
    system: &System,
    scope: &Scope,
    value: &Formula<Value>,
) -> Result<Stream<Loaded>, Error> {
    let value = value.try_map(|part| known(system, scope, scope.element(part)))?;
    system.loaded().stream_of_value(&value)
}

/// The digits of an element of Q(β, 𝒜).
pub fn of_own_element(system: &System, element: &Element) -> Result<Stream<Loaded>, Error> {
    system
        .loaded()
        .stream_of_value(&own(system, element).into())
}

/// An element of the field of `scope`.
///
/// A value of Q(β, 𝒜) is converted exactly, since it may have a finite expansion. Any other is
/// converted from enclosures, which are refined as more digits are read.
fn known(system: &System, scope: &Scope, value: Element) -> Result<KnownValue, Error> {
    let (checked, field) = (system.checked(), scope.field());
    if let Some(element) = checked.in_own_field(scope, &value) {
        return Ok(own(system, &element));
    }
    if checked.field.is_real() && !field.is_real_element(&value) {
        return Err(Error::NotReal);
    }
    Ok(match Quadratic::new(field, &value) {
        Some(quadratic) => KnownValue::of_enclosures(move |bits| quadratic.enclose(bits)),
        None => {
            let (polynomial, start) = (field.polynomial(), newton_start(field));
            let denominator = value.denominator().clone().into();
            let number = AlgebraicNumber::new(polynomial, start, value.numerators(), denominator);
            KnownValue::of_enclosures(move |bits| number.enclose(bits))
        }
    })
}

fn own(system: &System, element: &Element) -> KnownValue {
    let denominator = IBig::from(element.denominator().clone());
    system.loaded().element(element.numerators(), denominator)
}

/// (`offset` + `sign`·√`discriminant`)/`denominator`, such as √2 or 0.3 + 0.2i.
///
/// One integer square root encloses it, which is several times faster than refining a general field.
struct Quadratic {
    offset: IBig,
    sign: IBig,
    discriminant: IBig,
    denominator: IBig,
}

impl Quadratic {
    /// `None` unless `value` has degree 2.
    fn new(field: &Field, value: &Element) -> Option<Quadratic> {
        let [c, b, a] = <[IBig; 3]>::try_from(field.minimal_polynomial(value)).ok()?;
        let (discriminant, denominator) = (&b * &b - &a * c * 4u8, a * 2u8);
        // 2a·x + b = ±√(b² − 4ac), and the field tells the sign exactly.
        let root = &value.scale(&RBig::from(denominator.clone())) + &field.integer(b.clone());
        let side = match discriminant < IBig::ZERO {
            true => field.im_sign(&root),
            false => field.re_sign(&root),
        };
        Some(Quadratic {
            offset: -b,
            sign: IBig::from(side as i8),
            discriminant,
            denominator,
        })
    }

    /// The real and imaginary parts at `bits` binary places. The root loses 2 units, which the
    /// denominator at least halves, and the quotient one more. Conversion allows that much.
    fn enclose(&self, bits: usize) -> [IBig; 2] {
        let root = &self.sign * square_root(&self.discriminant, bits);
        let offset = &self.offset << bits;
        let parts = match self.discriminant < IBig::ZERO {
            true => [offset, root],
            false => [offset + root, IBig::ZERO],
        };
        parts.map(|part| part / &self.denominator)
    }
}
