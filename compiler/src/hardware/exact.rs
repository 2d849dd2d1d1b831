//! Exact words: integer coordinates in a basis of the system's field that β maps into its own span.
//!
//! A word stands for a number x and for all its conjugates σ(x) at once: coordinate i is the trace of
//! x·dᵢ, for the dual basis d. If every other conjugate of β contracts, those of a residual stay bounded
//! however large its scale. A coordinate is then Re(γᵢ·x) and a bounded *noise*, so its top bits can be
//! read as they are. In a lattice there are no other conjugates, and no noise.

use numsys_algebra::{Element, Field, IBig, RBig, UBig};
use numsys_plan::hardware::{Map, Word};
use numsys_spec::System;

use crate::outward::{Ball, Interval};

/// A word has a coordinate for each degree of the field. Past this, rounded words are smaller.
const MAX_DEGREE: usize = 8;

/// A basis for exact words. Its first member is 1.
#[derive(Clone, Debug)]
pub(crate) struct Exact {
    field: Field,
    pub base: Element,
    pub basis: Vec<Element>,
    duals: Vec<Element>,
    /// The embeddings other than the system's own and its complex conjugate. β contracts in each.
    conjugates: Vec<Field>,
}

impl Exact {
    /// `None` unless β is an algebraic integer whose other conjugates contract.
    pub fn new(system: &System) -> Option<Exact> {
        let (field, base) = (&system.field, system.algebraic_base()?);
        if field.degree() > MAX_DEGREE || !field.is_algebraic_integer(base) {
            return None;
        }
        let mut conjugates = field.embeddings().split_off(1);
        if !field.is_real() {
            // Were another taken for the mirror image, the true one would fail the test below.
            let generator = |other: &Field| Ball::of(other, &field.generator());
            let gap = |other: &Field| (generator(other) - generator(field).conjugate()).length();
            conjugates.sort_by(|a, b| gap(b).total_cmp(&gap(a)));
            conjugates.pop();
        }
        if !(conjugates.iter()).all(|other| Ball::of(other, base).modulus().high < 1.0) {
            return None;
        }
        let mut bases = candidate_bases(system, base).into_iter();
        bases.find_map(|basis| {
            let exact = Exact {
                field: field.clone(),
                base: base.clone(),
                duals: duals(field, &basis)?,
                basis,
                conjugates: conjugates.clone(),
            };
            (exact.denominator([base]) == UBig::ONE).then_some(exact)
        })
    }

    fn coordinates(&self, element: &Element) -> Vec<RBig> {
        combination(&self.basis, element).expect("the basis spans the field")
    }

    /// The columns of the matrix of the product by `factor`.
    fn columns(&self, factor: &Element) -> Vec<Vec<RBig>> {
        let column = |member| self.coordinates(&self.field.mul(factor, member));
        self.basis.iter().map(column).collect()
    }

    /// The least positive integer that makes the matrix of each of `factors` one of integers.
    pub fn denominator<'a>(&self, factors: impl IntoIterator<Item = &'a Element>) -> UBig {
        let entries = factors.into_iter().flat_map(|factor| self.columns(factor));
        entries.flatten().fold(UBig::ONE, |common, entry| {
            (entry * RBig::from(common.clone())).denominator() * common
        })
    }

    /// The word of `element`, whose [`Exact::denominator`] must be 1.
    pub fn word(&self, element: &Element) -> Word {
        self.coordinates(element).iter().map(integer).collect()
    }

    /// The product by `factor`, of which the same is asked.
    pub fn map(&self, factor: &Element) -> Map {
        let columns = self.columns(factor);
        let row = |index: usize| {
            columns
                .iter()
                .map(|column| integer(&column[index]))
                .collect()
        };
        Map::of_matrix(&Vec::from_iter((0..columns.len()).map(row)), 0)
    }

    /// For each coordinate, the γ for which it is Re(γ·x) and noise.
    pub fn forms(&self) -> Vec<Ball> {
        let own_embeddings = if self.field.is_real() { 1.0 } else { 2.0 };
        let form = |dual| Ball::of(&self.field, dual) * Ball::exact(own_embeddings, 0.0);
        self.duals.iter().map(form).collect()
    }

    /// |σ(`element`)|, for each contracting conjugate σ.
    pub fn conjugate_moduli(&self, element: &Element) -> Vec<Interval> {
        let modulus = |other| Ball::of(other, element).modulus();
        self.conjugates.iter().map(modulus).collect()
    }

    /// For each coordinate, a bound on the noise of a word whose |σ(x)| are at most `moduli`.
    pub fn noise(&self, moduli: &[Interval]) -> Vec<f64> {
        let of_coordinate = |dual| {
            let weights = self.conjugate_moduli(dual).into_iter().zip(moduli);
            let parts = weights.map(|(weight, &modulus)| weight * modulus);
            parts
                .reduce(|sum, part| sum + part)
                .map_or(0.0, |sum| sum.high)
        };
        self.duals.iter().map(of_coordinate).collect()
    }
}

fn integer(value: &RBig) -> IBig {
    assert!(
        value.denominator().is_one(),
        "the scale clears every denominator"
    );
    value.numerator().clone()
}

/// Lists that may be bases, the one with the simplest maps first. The last is one.
fn candidate_bases(system: &System, base: &Element) -> Vec<Vec<Element>> {
    let field = &system.field;
    let powers = |element: &Element, count: usize| {
        Vec::from_iter((0..count as u32).map(|power| field.pow(element, power)))
    };
    let own_degree = field.minimal_polynomial(base).len() - 1;
    let over_base = |other: &Element| {
        let (low, high) = (
            powers(base, own_degree),
            powers(other, field.degree() / own_degree),
        );
        Vec::from_iter(
            high.iter()
                .flat_map(|b| low.iter().map(|a| field.mul(a, b))),
        )
    };
    let (generator, digits) = (field.generator(), system.digits.iter());
    let is_planar = field.degree() == 2 && !field.is_real();
    let planar = is_planar.then(|| powers(&generator, 2));
    let others =
        digits.filter(|digit| own_degree < field.degree() && digit.value.as_rational().is_none());
    let others = others.map(|digit| over_base(&digit.value));
    planar
        .into_iter()
        .chain(others)
        .chain([over_base(&generator)])
        .collect()
}

/// The d with Tr(bᵢ·dⱼ) = 1 for i = j and 0 otherwise, unless the b are dependent.
fn duals(field: &Field, basis: &[Element]) -> Option<Vec<Element>> {
    let powers =
        Vec::from_iter((0..field.degree() as u32).map(|k| field.pow(&field.generator(), k)));
    let trace = |element: Element| {
        let diagonal = powers.iter().enumerate();
        let diagonal = diagonal.map(|(k, power)| coordinate(&field.mul(&element, power), k));
        diagonal.fold(RBig::ZERO, |sum, entry| sum + entry)
    };
    let traces = |power| Vec::from_iter(basis.iter().map(|member| trace(field.mul(power, member))));
    let columns = Vec::from_iter(powers.iter().map(traces));
    let dual = |index: usize| {
        let unit = Vec::from_iter((0..basis.len()).map(|at| RBig::from(u8::from(at == index))));
        Some(combined(field, &powers, &solve(&columns, unit)?))
    };
    (0..basis.len()).map(dual).collect()
}

fn coordinate(element: &Element, index: usize) -> RBig {
    let numerator = element.numerators().get(index).cloned().unwrap_or_default();
    RBig::from_parts(numerator, element.denominator().clone())
}

/// The sum of `members` with these `weights`.
fn combined(field: &Field, members: &[Element], weights: &[RBig]) -> Element {
    let parts = members.iter().zip(weights);
    parts.fold(field.zero(), |sum, (member, weight)| {
        &sum + &member.scale(weight)
    })
}

/// The weights with which `members` add up to `element`, if they are independent and there are any.
fn combination(members: &[Element], element: &Element) -> Option<Vec<RBig>> {
    let lengths = members.iter().map(|member| member.numerators().len());
    let height = lengths.fold(element.numerators().len(), usize::max);
    let column = |member: &Element| Vec::from_iter((0..height).map(|at| coordinate(member, at)));
    solve(&Vec::from_iter(members.iter().map(column)), column(element))
}

/// The same for vectors, by Gauss–Jordan elimination.
fn solve(columns: &[Vec<RBig>], target: Vec<RBig>) -> Option<Vec<RBig>> {
    let row = |(at, last): (usize, RBig)| {
        Vec::from_iter(
            columns
                .iter()
                .map(|column| column[at].clone())
                .chain([last]),
        )
    };
    let mut rows = Vec::from_iter(target.into_iter().enumerate().map(row));
    let count = columns.len();
    for at in 0..count {
        let found = (at..rows.len()).find(|&row| !rows[row][at].is_zero())?;
        rows.swap(at, found);
        let pivot = Vec::from_iter(rows[at].iter().map(|entry| entry / &rows[at][at]));
        for row in rows.iter_mut().filter(|row| !row[at].is_zero()) {
            let factor = row[at].clone();
            for (entry, above) in row.iter_mut().zip(&pivot) {
                *entry -= &factor * above;
            }
        }
        rows[at] = pivot;
    }
    let is_solved = rows[count..].iter().all(|row| row[count].is_zero());
    is_solved.then(|| rows[..count].iter().map(|row| row[count].clone()).collect())
}
