//! Integer coordinates for the ring elements that an adder or a head can hold.
//!
//! A span is found by Hermite reduction, exactly. Floating point only chooses the unimodular steps
//! that then shorten its basis, so it cannot change the span.

use numsys_algebra::{Element, Field, IBig, RBig};

use crate::parallel::limits::COORDINATE_BITS;

/// Coordinates in a [`Span`].
pub(crate) type Point = Vec<i64>;

/// a + `factor`·b.
pub(crate) fn combine(a: &[i64], factor: i64, b: &[i64]) -> Point {
    a.iter().zip(b).map(|(a, b)| a + factor * b).collect()
}

pub(crate) fn scaled(point: &[i64], factor: i64) -> Point {
    point.iter().map(|c| c * factor).collect()
}

pub(crate) fn is_zero(point: &[i64]) -> bool {
    point.iter().all(|&c| c == 0)
}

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

/// The integer combinations of some field elements.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub field: Field,
    pub basis: Vec<Element>,
    /// Combinations of the basis, each 1 at its pivot and 0 at the pivots before it.
    echelon: Vec<(usize, Element, Vec<RBig>)>,
    /// The basis in the plane, rounded. For searches only.
    places: Vec<(f64, f64)>,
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

impl Span {
    /// The span of `generators`, with a short basis whose members lie right of 0 or above it.
    pub fn new(field: &Field, generators: &[Element]) -> Span {
        let mut basis = shorten(field, hermite(field, generators));
        for member in &mut basis {
            if field.re_sign(member).then(field.im_sign(member)).is_lt() {
                *member = -&*member;
            }
        }
        Span::with_basis(field, basis)
    }

    /// The least span of full rank that holds the digits and their products. If β is an algebraic
    /// integer, it is closed under multiplication by β.
    pub fn of_system(field: &Field, base: &Element, digits: &[Element]) -> Span {
        let digits = hermite(field, digits);
        let times = |members: &[Element], factors: &[Element]| {
            let products = members
                .iter()
                .flat_map(|a| factors.iter().map(move |b| field.mul(a, b)));
            hermite(
                field,
                &members.iter().cloned().chain(products).collect::<Vec<_>>(),
            )
        };
        let powers: Vec<_> = (1..field.degree() as u32)
            .map(|k| field.pow(base, k))
            .collect();
        let mut members = times(&times(&digits, &digits), &powers);
        // β and the digits generate the field, so the rank grows until it is full.
        while members.len() < field.degree() {
            members = times(&members, &digits);
        }
        Span::new(field, &members)
    }

    /// The span of independent elements, in the coordinates that they give.
    pub fn with_basis(field: &Field, basis: Vec<Element>) -> Span {
        let mut span = Span {
            field: field.clone(),
            places: basis
                .iter()
                .map(|member| field.approximate(member))
                .collect(),
            echelon: Vec::new(),
            basis,
        };
        for index in 0..span.rank() {
            let (rest, mut weights) = span.reduce(&span.basis[index]);
            let pivot = rest.numerators().iter().position(|n| !n.is_zero());
            let pivot = pivot.expect("a basis is independent");
            let scale = RBig::ONE / coordinate(&rest, pivot);
            weights[index] = RBig::NEG_ONE;
            let weights = weights.iter().map(|weight| -(weight * &scale)).collect();
            span.echelon.push((pivot, rest.scale(&scale), weights));
        }
        span
    }

    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    fn reduce(&self, element: &Element) -> (Element, Vec<RBig>) {
        let (mut rest, mut weights) = (element.clone(), vec![RBig::ZERO; self.rank()]);
        for (pivot, row, parts) in &self.echelon {
            let multiple = coordinate(&rest, *pivot);
            rest = &rest - &row.scale(&multiple);
            for (weight, part) in weights.iter_mut().zip(parts) {
                *weight += part * &multiple;
            }
        }
        (rest, weights)
    }

    /// The coordinates of a member of the span, unless they are very large.
    pub fn point(&self, element: &Element) -> Option<Point> {
        let (rest, weights) = self.reduce(element);
        let integer =
            |weight: &RBig| small(weight.numerator()).filter(|_| weight.denominator().is_one());
        rest.is_zero()
            .then(|| weights.iter().map(integer).collect())?
    }

    pub fn element(&self, point: &[i64]) -> Element {
        let terms = self.basis.iter().zip(point);
        terms.fold(self.field.zero(), |sum, (member, &c)| {
            &sum + &member.scale(&RBig::from(c))
        })
    }

    /// In a span of full rank: for each coordinate, the d such that it is the trace of d·x.
    pub fn dual_basis(&self) -> Vec<Element> {
        let field = &self.field;
        let trace = |x: &Element| {
            let images = self
                .basis
                .iter()
                .map(|member| self.reduce(&field.mul(x, member)).1);
            images
                .enumerate()
                .fold(RBig::ZERO, |sum, (k, image)| sum + &image[k])
        };
        let combination = |members: &[Element], weights: &[RBig]| {
            let terms = members.iter().zip(weights);
            terms.fold(field.zero(), |sum, (member, weight)| {
                &sum + &member.scale(weight)
            })
        };
        // Each row of the Gram matrix is held as an element, so that a span inverts the matrix.
        let row = |a: &Element| {
            let traces: Vec<_> = self.basis.iter().map(|b| trace(&field.mul(a, b))).collect();
            combination(&self.basis, &traces)
        };
        let gram = Span::with_basis(field, self.basis.iter().map(row).collect());
        self.basis
            .iter()
            .map(|unit| combination(&self.basis, &gram.reduce(unit).1))
            .collect()
    }

    /// Where a point lies in the plane, roughly.
    pub fn place(&self, point: &[i64]) -> (f64, f64) {
        let terms = self.places.iter().zip(point);
        terms.fold((0.0, 0.0), |(x, y), (place, &c)| {
            (x + place.0 * c as f64, y + place.1 * c as f64)
        })
    }

    /// Multiplication by `factor` in a span of full rank, unless its entries are very large.
    pub fn multiplication(&self, factor: &Element) -> Option<LinearMap> {
        let images = self
            .basis
            .iter()
            .map(|member| self.field.mul(member, factor));
        let images: Vec<_> = images.map(|image| self.reduce(&image).1).collect();
        let mut denominator = RBig::ONE;
        for weight in images.iter().flatten() {
            denominator = &denominator * RBig::from((weight * &denominator).denominator().clone());
        }
        let column = |image: &Vec<RBig>| {
            let entries = image
                .iter()
                .map(|weight| small((weight * &denominator).numerator()));
            entries.collect::<Option<Point>>()
        };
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

/// Reduces each member by the others, in the sum of squared moduli over all embeddings.
fn shorten(field: &Field, basis: Vec<Element>) -> Vec<Element> {
    const SWEEPS: usize = 64;
    let embeddings = field.embeddings();
    let image = |member: &Element| -> Vec<f64> {
        let places = embeddings.iter().map(|field| field.approximate(member));
        places.flat_map(|(x, y)| [x, y]).collect()
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut members: Vec<_> = basis
        .into_iter()
        .map(|member| (image(&member), member))
        .collect();
    let rank = members.len();
    for _ in 0..SWEEPS {
        let mut changed = false;
        for (i, j) in (0..rank * rank).map(|k| (k / rank, k % rank)) {
            let ratio = dot(&members[i].0, &members[j].0) / dot(&members[j].0, &members[j].0);
            if i != j && ratio.abs() > 0.501 {
                let step = members[j].1.scale(&RBig::from(ratio.round() as i64));
                let shorter = &members[i].1 - &step;
                members[i] = (image(&shorter), shorter);
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    // Rationals first, so that a ring's basis starts with 1.
    members.sort_by_key(|(_, member)| member.as_rational().is_none());
    members.into_iter().map(|(_, member)| member).collect()
}
