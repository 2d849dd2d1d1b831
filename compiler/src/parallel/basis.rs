//! Integer coordinates for the field elements that an adder or a head can hold.
//!
//! Those elements are the integer combinations of a few *members*: their *span*. The members are
//! found by Hermite reduction, exactly. Floating point only chooses the steps that then shorten
//! them, and each such step has an integer inverse, so it cannot change the span.

use numsys_algebra::{Element, Field, IBig, RBig};
use numsys_spec::System;

use super::limits::COORDINATE_BITS;
use super::point::Point;

/// The most times that each member is shortened by each other one.
const MAX_SWEEPS: usize = 64;
/// A member is shortened if its projection on another exceeds this part of that one. At exactly
/// one half, the step would only swap two members of equal length.
const WORTH_SHORTENING: f64 = 0.501;

fn small(integer: &IBig) -> Option<i64> {
    let value = i64::try_from(integer).ok()?;
    (value.unsigned_abs() < 1 << COORDINATE_BITS).then_some(value)
}

fn coordinate(element: &Element, index: usize) -> RBig {
    RBig::from_parts(
        element.numerators()[index].clone(),
        element.denominator().clone(),
    )
}

/// Independent field elements, and the coordinates that they give to their span.
#[derive(Clone, Debug)]
pub(crate) struct IntegerBasis {
    pub field: Field,
    pub members: Vec<Element>,
    /// One row for each member, from which the coordinates of any element can be read off.
    echelon: Vec<EchelonRow>,
    /// The real and imaginary parts of the members, rounded. For searches only.
    rounded: Vec<[f64; 2]>,
}

/// A rational combination of the members. Among the field's own coordinates, it has a 1 at its
/// pivot and a 0 at the pivot of each row before it.
#[derive(Clone, Debug)]
struct EchelonRow {
    pivot: usize,
    value: Element,
    /// The weight of each member in it.
    weights: Vec<RBig>,
}

/// An element as a rational combination of the members, and what is left over.
struct Decomposition {
    weights: Vec<RBig>,
    rest: Element,
}

/// Multiplication by a field element, as an integer matrix over a denominator.
#[derive(Clone, Debug)]
pub(crate) struct LinearMap {
    /// The image of each member of the basis, times the denominator.
    columns: Vec<Point>,
    denominator: i64,
}

impl LinearMap {
    /// The image, unless it leaves the span or is very large.
    pub fn apply(&self, point: &[i64]) -> Option<Point> {
        let denominator = i128::from(self.denominator);
        (0..point.len())
            .map(|row| {
                let products = self.columns.iter().zip(point);
                let sum: i128 = products
                    .map(|(column, &c)| i128::from(column[row]) * i128::from(c))
                    .sum();
                let fits =
                    sum % denominator == 0 && (sum / denominator).abs() >> COORDINATE_BITS == 0;
                fits.then_some((sum / denominator) as i64)
            })
            .collect()
    }
}

impl IntegerBasis {
    /// A short basis of the span of `generators`, whose members lie right of 0 or above it.
    pub fn new(field: &Field, generators: &[Element]) -> IntegerBasis {
        let mut members = shorten(field, hermite(field, generators));
        for member in &mut members {
            if field.re_sign(member).then(field.im_sign(member)).is_lt() {
                *member = -&*member;
            }
        }
        IntegerBasis::of_members(field, members)
    }

    /// That of the least span of full rank that holds the digits and their products. If β is an
    /// algebraic integer, the span is closed under multiplication by β.
    pub fn of_system(system: &System, base: &Element) -> IntegerBasis {
        let field = &system.field;
        let digits = Vec::from_iter(system.digits.iter().map(|digit| digit.value.clone()));
        let digits = hermite(field, &digits);
        let with_products = |members: &[Element], factors: &[Element]| {
            let products = members
                .iter()
                .flat_map(|a| factors.iter().map(move |b| field.mul(a, b)));
            hermite(
                field,
                &Vec::from_iter(members.iter().cloned().chain(products)),
            )
        };
        let exponents = 1..field.degree() as u32;
        let powers = Vec::from_iter(exponents.map(|k| field.pow(base, k)));
        let mut members = with_products(&with_products(&digits, &digits), &powers);
        // β and the digits generate the field, so the rank grows until it is full.
        while members.len() < field.degree() {
            members = with_products(&members, &digits);
        }
        IntegerBasis::new(field, &members)
    }

    /// `members` must be independent.
    fn of_members(field: &Field, members: Vec<Element>) -> IntegerBasis {
        let rounded = members
            .iter()
            .map(|member| field.approximate(member).into());
        let mut basis = IntegerBasis {
            field: field.clone(),
            rounded: rounded.collect(),
            echelon: Vec::new(),
            members,
        };
        for index in 0..basis.rank() {
            let Decomposition { mut weights, rest } = basis.decompose(&basis.members[index]);
            let pivot = rest.numerators().iter().position(|n| !n.is_zero());
            let pivot = pivot.expect("a basis is independent");
            let scale = RBig::ONE / coordinate(&rest, pivot);
            weights[index] = RBig::NEG_ONE;
            basis.echelon.push(EchelonRow {
                pivot,
                value: rest.scale(&scale),
                weights: weights.iter().map(|weight| -(weight * &scale)).collect(),
            });
        }
        basis
    }

    pub fn rank(&self) -> usize {
        self.members.len()
    }

    fn decompose(&self, element: &Element) -> Decomposition {
        let (mut rest, mut weights) = (element.clone(), vec![RBig::ZERO; self.rank()]);
        for row in &self.echelon {
            let multiple = coordinate(&rest, row.pivot);
            rest = &rest - &row.value.scale(&multiple);
            for (weight, part) in weights.iter_mut().zip(&row.weights) {
                *weight += part * &multiple;
            }
        }
        Decomposition { weights, rest }
    }

    fn compose(&self, weights: impl IntoIterator<Item = RBig>) -> Element {
        let terms = self.members.iter().zip(weights);
        terms.fold(self.field.zero(), |sum, (member, weight)| {
            &sum + &member.scale(&weight)
        })
    }

    /// The coordinates of an element, unless it is outside the span or they are very large.
    pub fn point(&self, element: &Element) -> Option<Point> {
        let Decomposition { weights, rest } = self.decompose(element);
        if !rest.is_zero() {
            return None;
        }
        let integer =
            |weight: &RBig| small(weight.numerator()).filter(|_| weight.denominator().is_one());
        weights.iter().map(integer).collect()
    }

    /// The same for several elements.
    pub fn points<'e>(&self, all: impl IntoIterator<Item = &'e Element>) -> Option<Vec<Point>> {
        all.into_iter().map(|element| self.point(element)).collect()
    }

    pub fn element(&self, point: &[i64]) -> Element {
        self.compose(point.iter().map(|&coordinate| RBig::from(coordinate)))
    }

    /// The real and imaginary parts of a point's element, roughly.
    pub fn approximate(&self, point: &[i64]) -> [f64; 2] {
        let terms = self.rounded.iter().zip(point);
        terms.fold([0.0; 2], |[x, y], ([re, im], &c)| {
            [x + re * c as f64, y + im * c as f64]
        })
    }

    /// For each member, its real and imaginary parts in every embedding, roughly.
    pub fn embedded_members(&self) -> Vec<Vec<f64>> {
        let embeddings = self.field.embeddings();
        let members = self.members.iter();
        members
            .map(|member| embedded(&embeddings, member))
            .collect()
    }

    /// At full rank: the rational coordinates of `factor` times each member.
    fn images(&self, factor: &Element) -> Vec<Vec<RBig>> {
        let image = |member| self.decompose(&self.field.mul(member, factor)).weights;
        self.members.iter().map(image).collect()
    }

    /// At full rank: for each coordinate, the d such that this coordinate of any x is the trace of
    /// d·x, which is its sum over all embeddings.
    pub fn dual(&self) -> Vec<Element> {
        let trace = |x: &Element| {
            let images = self.images(x).into_iter().enumerate();
            images.fold(RBig::ZERO, |sum, (k, image)| sum + &image[k])
        };
        // Each row of the Gram matrix is held as an element, so that a basis inverts the matrix.
        let members = || self.members.iter();
        let row = |a| self.compose(members().map(|b| trace(&self.field.mul(a, b))));
        let gram = IntegerBasis::of_members(&self.field, members().map(row).collect());
        members()
            .map(|member| self.compose(gram.decompose(member).weights))
            .collect()
    }

    /// At full rank: multiplication by `factor`, unless its entries are very large.
    pub fn multiplication(&self, factor: &Element) -> Option<LinearMap> {
        let images = self.images(factor);
        let mut denominator = RBig::ONE;
        for weight in images.iter().flatten() {
            denominator = &denominator * RBig::from((weight * &denominator).denominator().clone());
        }
        let entry = |weight: &RBig| small((weight * &denominator).numerator());
        let column = |image: &Vec<RBig>| image.iter().map(entry).collect::<Option<Point>>();
        Some(LinearMap {
            columns: images.iter().map(column).collect::<Option<_>>()?,
            denominator: small(denominator.numerator())?,
        })
    }
}

/// A triangular basis of the span, by Euclid's algorithm on each coordinate in turn.
fn hermite(field: &Field, generators: &[Element]) -> Vec<Element> {
    let mut basis: Vec<Option<Element>> = vec![None; field.degree()];
    for generator in generators {
        let mut rest = generator.clone();
        for (column, slot) in basis.iter_mut().enumerate() {
            while !rest.numerators()[column].is_zero() {
                let pivot = slot.get_or_insert_with(|| field.zero());
                if !pivot.is_zero() {
                    let quotient = coordinate(&rest, column) / coordinate(pivot, column);
                    rest = &rest - &pivot.scale(&RBig::from(quotient.round()));
                }
                if !rest.numerators()[column].is_zero() {
                    std::mem::swap(pivot, &mut rest);
                }
            }
        }
    }
    basis.into_iter().flatten().collect()
}

/// The real and imaginary parts of an element in each of `embeddings`, roughly.
fn embedded(embeddings: &[Field], element: &Element) -> Vec<f64> {
    let values = embeddings.iter().map(|field| field.approximate(element));
    values.flat_map(|(re, im)| [re, im]).collect()
}

/// Reduces each member by the others, in the sum of squared moduli over all embeddings.
fn shorten(field: &Field, mut members: Vec<Element>) -> Vec<Element> {
    let embeddings = field.embeddings();
    let embedded = |member: &Element| embedded(&embeddings, member);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (mut vectors, rank) = (Vec::from_iter(members.iter().map(embedded)), members.len());
    for _ in 0..MAX_SWEEPS {
        let mut changed = false;
        for (i, j) in (0..rank * rank).map(|k| (k / rank, k % rank)) {
            let ratio = dot(&vectors[i], &vectors[j]) / dot(&vectors[j], &vectors[j]);
            if i != j && ratio.abs() > WORTH_SHORTENING {
                members[i] = &members[i] - &members[j].scale(&RBig::from(ratio.round() as i64));
                vectors[i] = embedded(&members[i]);
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    // Rationals first, so that a ring's basis starts with 1.
    members.sort_by_key(|member| member.as_rational().is_none());
    members
}
