//! From the field of an expression back to the system's own field, Q(β, 𝒜).
//!
//! Products of β and the digits span the system's field, and are known in both. Gaussian
//! elimination writes a value as a combination of them, if it is one.

use numsys_algebra::{Element, RBig};
use numsys_spec::{Scope, System};

/// One number, as an element of each field.
struct InBothFields {
    wide: Element,
    own: Element,
}

/// `value`, an element of the field of `scope`, in the field of `system`, if it lies there.
pub fn in_own_field(system: &System, scope: &Scope, value: &Element) -> Option<Element> {
    if let Some(rational) = value.as_rational() {
        return Some(system.field.rational(&rational));
    }
    let start = InBothFields {
        wide: value.clone(),
        own: system.field.zero(),
    };
    // What is taken from the value on one side is taken from 0 on the other.
    let rest = reduced(&basis(system, scope), start);
    rest.wide.is_zero().then(|| -&rest.own)
}

/// A basis of the system's field, each member reduced by those before it.
fn basis(system: &System, scope: &Scope) -> Vec<InBothFields> {
    let (own, wide) = (&system.field, scope.field());
    let generators: Vec<_> = system.generators(scope).collect();

    let mut basis = vec![InBothFields {
        wide: wide.one(),
        own: own.one(),
    }];
    let mut next = 0;
    while next < basis.len() {
        for (own_generator, wide_generator) in &generators {
            if basis.len() == own.degree() {
                return basis;
            }
            let product = InBothFields {
                wide: wide.mul(&basis[next].wide, wide_generator),
                own: own.mul(&basis[next].own, own_generator),
            };
            let rest = reduced(&basis, product);
            if !rest.wide.is_zero() {
                basis.push(rest);
            }
        }
        next += 1;
    }
    basis
}

/// `number` less the multiples of `basis` that clear, in turn, the first coordinate that each has.
fn reduced(basis: &[InBothFields], mut number: InBothFields) -> InBothFields {
    let coordinate = |element: &Element, index: usize| {
        let numerator = element.numerators()[index].clone();
        RBig::from_parts(numerator, element.denominator().clone())
    };
    for member in basis {
        let pivot = member.wide.numerators().iter().position(|n| !n.is_zero());
        let pivot = pivot.expect("a member of a basis is not 0");
        let factor = coordinate(&number.wide, pivot) / coordinate(&member.wide, pivot);
        number = InBothFields {
            wide: &number.wide - &member.wide.scale(&factor),
            own: &number.own - &member.own.scale(&factor),
        };
    }
    number
}
