//! Exact values, spelt in a spec's own names as one token that reads back to the same value.

use numsys_algebra::{Element, Field, IBig, RBig, UBig};

use crate::basis::Basis;
use crate::limits::MAX_COEFFICIENT_BITS;
use crate::scope::{AtomKind, Scope};
use crate::system::System;

/// Spells the elements of a scope's field as it stands.
#[derive(Clone, Debug)]
pub(crate) struct Speller {
    /// `let` names, then radicals and functions of angles, then `base`, then `root(…)`. Together they generate the field.
    atoms: Vec<(String, Element)>,
    basis: Basis,
}

impl Speller {
    pub fn new(scope: &Scope) -> Speller {
        let mut atoms = Vec::new();
        for atom in scope
            .atoms
            .iter()
            .filter(|atom| atom.value.as_rational().is_none())
        {
            let element = scope.element(&atom.value);
            let rank = match atom.kind {
                AtomKind::Let | AtomKind::Base if element.bit_size() > MAX_COEFFICIENT_BITS => {
                    continue;
                }
                AtomKind::Let => 0,
                AtomKind::Radical { .. } | AtomKind::RootOfUnity(_) | AtomKind::Cosine(_) => 1,
                AtomKind::Base => 2,
                AtomKind::Root { .. } => 3,
            };
            atoms.push((rank, (atom.text.clone(), element)));
        }
        atoms.sort_by_key(|(rank, _)| *rank);
        let atoms: Vec<_> = atoms.into_iter().map(|(_, atom)| atom).collect();
        let basis =
            Basis::generated_by(scope.field(), atoms.iter().map(|(_, value)| value.clone()));
        Speller { atoms, basis }
    }

    pub fn show(&self, element: &Element) -> String {
        let weights = self
            .basis
            .coordinates(element)
            .expect("the atoms generate the field");
        let denominator = weights.iter().fold(UBig::ONE, |common, weight| {
            (weight * RBig::from(common.clone())).denominator() * common
        });
        let mut terms = Vec::new();
        for (weight, monomial) in weights.iter().zip(&self.basis.monomials) {
            let numerator = (weight * RBig::from(denominator.clone())).into_parts().0;
            if !numerator.is_zero() {
                terms.push(self.term(&numerator, monomial));
            }
        }
        let sum = terms.concat();
        let sum = sum.strip_prefix('+').unwrap_or(&sum);
        match terms.len() {
            0 => "0".to_owned(),
            _ if denominator.is_one() => sum.to_owned(),
            1 => format!("{sum}/{denominator}"),
            _ => format!("({sum})/{denominator}"),
        }
    }

    /// A term with its sign.
    fn term(&self, coefficient: &IBig, monomial: &[(usize, u32)]) -> String {
        let power = |&(atom, exponent): &(usize, u32)| match exponent {
            1 => self.atoms[atom].0.clone(),
            _ => format!("{}^{exponent}", self.atoms[atom].0),
        };
        let product = monomial.iter().map(power).collect::<Vec<_>>().join("*");
        let coefficient = format!("{coefficient:+}");
        match coefficient.as_str() {
            "+1" | "-1" if !product.is_empty() => format!("{}{product}", &coefficient[..1]),
            // `2e` and `2_a` are not a number and a name among Rust's tokens.
            _ if product.starts_with(['e', 'E', '_']) => format!("{coefficient}*{product}"),
            _ => coefficient + &product,
        }
    }
}

/// Takes the elements of Q(β, 𝒜) from one field that holds them to another, by way of the same
/// monomials in β and 𝒜 in both.
#[derive(Clone, Debug)]
pub(crate) struct Correspondence {
    basis: Basis,
    images: Vec<Element>,
    zero: Element,
}

impl Correspondence {
    /// Each of the `generators` is given in the field `from`, and then in the field `to`.
    pub fn new(
        from: &Field,
        to: &Field,
        generators: impl Iterator<Item = (Element, Element)>,
    ) -> Self {
        let (sources, targets): (Vec<_>, Vec<_>) = generators.unzip();
        let basis = Basis::generated_by(from, sources);
        let image = |monomial: &Vec<(usize, u32)>| {
            monomial
                .iter()
                .fold(to.one(), |product, &(place, exponent)| {
                    to.mul(&product, &to.pow(&targets[place], exponent))
                })
        };
        Correspondence {
            images: basis.monomials.iter().map(image).collect(),
            basis,
            zero: to.zero(),
        }
    }

    /// `None` if `element` lies outside Q(β, 𝒜).
    pub fn image(&self, element: &Element) -> Option<Element> {
        let weights = self.basis.coordinates(element)?;
        let terms = weights
            .iter()
            .zip(&self.images)
            .map(|(weight, image)| image.scale(weight));
        Some(terms.fold(self.zero.clone(), |sum, term| &sum + &term))
    }
}

/// Takes the elements of Q(β, 𝒜) into the scope's field, where they can be spelt.
#[derive(Clone, Debug)]
pub(crate) struct Inclusion {
    into_scope: Correspondence,
    pub speller: Speller,
}

impl Inclusion {
    pub fn new(system: &System) -> Inclusion {
        let scope = &system.scope;
        Inclusion {
            into_scope: Correspondence::new(&system.field, scope.field(), system.generators(scope)),
            speller: Speller::new(scope),
        }
    }

    pub fn image(&self, element: &Element) -> Element {
        (self.into_scope.image(element)).expect("β and 𝒜 generate the field")
    }
}
