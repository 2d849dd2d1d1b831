//! A basis over Q, made of monomials in given elements, for the subfield that they generate.
//!
//! If F has the basis B, and a has degree m over F, then F(a) has the basis B·{1, a, …, aᵐ⁻¹}.
//! Coordinates come by Gaussian elimination: O(n³) rational operations in all, for degree n.

use numsys_algebra::{Element, Field, RBig};

#[derive(Clone, Debug)]
pub(crate) struct Basis {
    /// Each member as a product of powers: the place of a generator, and its exponent.
    pub monomials: Vec<Vec<(usize, u32)>>,
    members: Vec<Element>,
    rows: Vec<Row>,
}

/// A combination of the members that is 1 at `pivot`, and 0 at the pivots of the rows before it.
#[derive(Clone, Debug)]
struct Row {
    pivot: usize,
    element: Element,
    weights: Vec<RBig>,
}

impl Basis {
    /// The first member is 1. Earlier generators are preferred to later ones.
    pub fn generated_by(field: &Field, generators: impl IntoIterator<Item = Element>) -> Basis {
        let mut basis = Basis {
            monomials: Vec::new(),
            members: Vec::new(),
            rows: Vec::new(),
        };
        basis.insert(field.one(), Vec::new());
        for (place, generator) in generators.into_iter().enumerate() {
            let below = basis.members.len();
            if below == field.degree() {
                break;
            }
            let (mut power, mut exponent) = (generator.clone(), 1);
            while basis.members.len() < field.degree() && basis.coordinates(&power).is_none() {
                for member in 0..below {
                    let mut monomial = basis.monomials[member].clone();
                    monomial.push((place, exponent));
                    basis.insert(field.mul(&basis.members[member], &power), monomial);
                }
                (power, exponent) = (field.mul(&power, &generator), exponent + 1);
            }
        }
        basis
    }

    /// The weights of the members in `element`, unless it lies outside their span.
    pub fn coordinates(&self, element: &Element) -> Option<Vec<RBig>> {
        let (rest, weights) = self.reduce(element);
        rest.is_zero().then_some(weights)
    }

    /// `element` as a rest that is 0 at every pivot, plus a combination of the members.
    fn reduce(&self, element: &Element) -> (Element, Vec<RBig>) {
        let (mut rest, mut weights) = (element.clone(), vec![RBig::ZERO; self.members.len()]);
        for row in &self.rows {
            let multiple = coordinate(&rest, row.pivot);
            if !multiple.is_zero() {
                rest = &rest - &row.element.scale(&multiple);
                for (weight, part) in weights.iter_mut().zip(&row.weights) {
                    *weight += part * &multiple;
                }
            }
        }
        (rest, weights)
    }

    fn insert(&mut self, member: Element, monomial: Vec<(usize, u32)>) {
        let (rest, mut weights) = self.reduce(&member);
        let pivot = rest
            .numerators()
            .iter()
            .position(|numerator| !numerator.is_zero());
        let pivot = pivot.expect("the monomials are independent");
        let scale = RBig::ONE / coordinate(&rest, pivot);
        weights.push(RBig::NEG_ONE);
        self.rows.push(Row {
            pivot,
            element: rest.scale(&scale),
            weights: weights.iter().map(|weight| -(weight * &scale)).collect(),
        });
        self.members.push(member);
        self.monomials.push(monomial);
    }
}

fn coordinate(element: &Element, index: usize) -> RBig {
    RBig::from_parts(
        element.numerators()[index].clone(),
        element.denominator().clone(),
    )
}
