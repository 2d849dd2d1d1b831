//! A system's [`Notation`]: its names and values as plain data, in the field of its scope.

use std::borrow::Cow;

use numsys_algebra::{Element, Field, IBig, RBig};
use numsys_plan::reading::{Formula, plain_text};
use numsys_plan::{CirclePart, Coordinates, NamedValue, Notation, Radical};

use crate::limits::{MAX_COEFFICIENT_BITS, MAX_FIELD_DEGREE};
use crate::scope::{AtomKind, BASE, Name, Scope};
use crate::system::System;

pub(crate) fn notation(system: &System) -> Notation {
    let (scope, field) = (&system.scope, system.scope.field());
    let (mut names, mut roots_of_unity, mut cosines) = (Vec::new(), Vec::new(), Vec::new());
    let radical = |radicand: &Element, index, root: &Element| Radical {
        radicand: coordinates(radicand),
        index,
        root: coordinates(root),
    };
    let square_roots = square_roots(scope).into_iter();
    let mut radicals: Vec<_> = square_roots
        .map(|(square, root)| radical(&square, 2, &root))
        .collect();
    for atom in &scope.atoms {
        let element = scope.element(&atom.value);
        let named = |name: String| NamedValue {
            name: name.into(),
            value: coordinates(&element).into(),
        };
        let part = |order| CirclePart {
            order,
            value: coordinates(&element),
        };
        match &atom.kind {
            AtomKind::Let => names.push(named(atom.text.clone())),
            AtomKind::Root { written, .. } => {
                let written = plain_text(written);
                let call = written
                    .chars()
                    .skip_while(|&c| c != '(')
                    .filter(|&c| c != ' ');
                let mut spellings = vec![atom.text.clone(), "root".chars().chain(call).collect()];
                spellings.dedup();
                names.extend(spellings.into_iter().map(named));
            }
            AtomKind::Radical {
                radicand,
                index: index @ 3..,
            } => {
                radicals.push(radical(&scope.element(radicand), *index, &element));
            }
            AtomKind::RootOfUnity(order) => roots_of_unity.push(part(*order)),
            AtomKind::Cosine(order) => cosines.push(part(*order)),
            AtomKind::Radical { .. } | AtomKind::Base => {}
        }
    }
    for (name, value) in scope.names.iter().filter(|(name, _)| *name != BASE) {
        if let Name::Known(value @ Formula::Transcendental(_)) = value {
            names.push(NamedValue {
                name: name.clone().into(),
                value: value.map(|value| coordinates(&scope.element(value))),
            });
        }
    }
    Notation {
        digits: system
            .digits
            .iter()
            .map(|digit| Cow::Owned(digit.text.clone()))
            .collect(),
        values: scope.digits().iter().map(coordinates).collect(),
        base: scope
            .base_formula()
            .map(|value| coordinates(&scope.element(value))),
        polynomial: decimal(field.polynomial()),
        generator: field.approximate(&field.generator()),
        names: names.into(),
        radicals: radicals.into(),
        roots_of_unity: roots_of_unity.into(),
        cosines: cosines.into(),
    }
}

fn decimal(integers: &[IBig]) -> Cow<'static, [Cow<'static, str>]> {
    integers
        .iter()
        .map(|integer| Cow::Owned(integer.to_string()))
        .collect()
}

/// `element` as a plan holds it.
pub fn coordinates(element: &Element) -> Coordinates {
    Coordinates {
        numerators: decimal(element.numerators()),
        denominator: element.denominator().to_string().into(),
    }
}

/// The square roots that the spec writes, then those of rationals that are found among its other
/// values, their powers, and the sums zᵏ + z⁻ᵏ, which hold them in a cyclotomic field.
fn square_roots(scope: &Scope) -> Vec<(Element, Element)> {
    let field = scope.field();
    let (mut radicals, mut others) = (Vec::new(), Vec::new());
    for atom in &scope.atoms {
        let value = scope.element(&atom.value);
        match &atom.kind {
            AtomKind::Radical { radicand, index: 2 } => {
                radicals.push((scope.element(radicand), value))
            }
            _ if value.as_rational().is_some() || value.bit_size() > MAX_COEFFICIENT_BITS => {}
            _ if others.len() < MAX_FIELD_DEGREE && !others.contains(&value) => others.push(value),
            _ => {}
        }
    }
    if field.degree() % 2 == 1 {
        return radicals;
    }
    for value in others {
        let inverse = field.inv(&value).expect("an irrational value is not zero");
        let (mut power, mut inverse_power) = (field.one(), field.one());
        for _ in 0..field.degree() / 2 {
            (power, inverse_power) = (
                field.mul(&power, &value),
                field.mul(&inverse_power, &inverse),
            );
            for candidate in [power.clone(), &power + &inverse_power] {
                let known = |root: &Element| {
                    radicals
                        .iter()
                        .any(|(_, known)| ratio(root, known).is_some())
                };
                let found = quadratic_radical(field, &candidate).filter(|(_, root)| !known(root));
                radicals.extend(found);
            }
        }
    }
    radicals
}

/// For an element of degree 2, a rational and its principal square root, which generates the same
/// field: if z² = t·z + n, then (2z − t)² = t² + 4n.
fn quadratic_radical(field: &Field, element: &Element) -> Option<(Element, Element)> {
    let irrational = |element: &Element| {
        let constant = RBig::from_parts(
            element.numerators()[0].clone(),
            element.denominator().clone(),
        );
        element - &field.rational(&constant)
    };
    let trace = ratio(
        &irrational(&field.mul(element, element)),
        &irrational(element),
    )?;
    let root = &(element + element) - &field.rational(&trace);
    let square = field.mul(&root, &root);
    // Asking only for the part that is not zero spares a proof that the other is.
    let sign = if field.re_sign(&square).is_gt() {
        field.re_sign(&root)
    } else {
        field.im_sign(&root)
    };
    Some((square, if sign.is_lt() { -&root } else { root }))
}

/// a/b, if that is rational.
fn ratio(a: &Element, b: &Element) -> Option<RBig> {
    let pivot = b
        .numerators()
        .iter()
        .position(|numerator| !numerator.is_zero())?;
    let ratio = RBig::from_parts_signed(
        &a.numerators()[pivot] * b.denominator(),
        &b.numerators()[pivot] * a.denominator(),
    );
    (b.scale(&ratio) == *a).then_some(ratio)
}
