//! The head of a residual: its integer coordinates, and how many bits they need.
//!
//! A head h obeys h ← βh + (a finite word of inner digits) ± (one digit times a power of β). Select
//! bounds it in the plane. In every other embedding β contracts, so h is bounded there too. A
//! coordinate of h is the sum, over all embeddings, of h times one member of the dual basis, and so
//! these bounds give a bound on each coordinate.

use numsys_algebra::{Element, Field};
use numsys_plan::parallel::Head;
use numsys_spec::System;

use super::basis::IntegerBasis;
use super::limits::MAX_HEAD_BITS;
use super::refusal::ParallelRefusal;
use crate::outward::{Ball, Interval, bits_above};

const SIGN_BIT: u32 = 1;

/// The heads of a system, at any precision.
pub(crate) struct HeadBounds {
    /// The value of each coordinate.
    pub basis: Vec<Element>,
    /// β.
    pub exact_base: Element,
    /// As in [`Head`].
    base: Vec<i64>,
    digits: Vec<i64>,
    coordinates: Vec<CoordinateBound>,
}

/// One coordinate of a head h is at most `slope`·|h| + `from_conjugates`.
struct CoordinateBound {
    slope: Interval,
    from_conjugates: Interval,
}

/// A bound on |`dual`·h| in an embedding where |β| < 1.
///
/// With S = Σ |β|^k and A the largest inner digit, a word is at most A·S and one more digit at most
/// A. A head is a sum of those times powers of β, and so at most A·(S + 1)·S.
fn contracted_share(
    embedding: &Field,
    base: &Element,
    inner: &[Element],
    dual: &Element,
) -> Interval {
    let modulus = |element: &Element| Ball::of(embedding, element).modulus();
    let digits = inner.iter().map(|digit| modulus(digit).high);
    let series = Interval::exact(1.0) / (Interval::exact(1.0) - modulus(base));
    modulus(dual) * digits.fold(0.0, f64::max) * (series + 1.0) * series
}

impl HeadBounds {
    /// Refuses a system whose head takes infinitely many values.
    pub fn new(
        system: &System,
        basis: &IntegerBasis,
        inner: &[Element],
    ) -> Result<HeadBounds, ParallelRefusal> {
        let field = &system.field;
        let base = (system.algebraic_base()).ok_or(ParallelRefusal::TranscendentalBase)?;
        if !field.is_algebraic_integer(base) {
            return Err(ParallelRefusal::FractionalBase);
        }
        let embeddings = field.embeddings().into_iter();
        let (contracting, others): (Vec<_>, Vec<_>) =
            embeddings.partition(|other| other.cmp_modulus_with_one(base).is_lt());
        // A complex field has its own embedding twice, once mirrored.
        let own_embeddings = if field.is_real() { 1 } else { 2 };
        if others.len() > own_embeddings {
            return Err(ParallelRefusal::ExpandingConjugate);
        }

        let bound = |dual: &Element| CoordinateBound {
            slope: Ball::of(field, dual).modulus() * own_embeddings as f64,
            from_conjugates: contracting.iter().fold(Interval::exact(0.0), |sum, other| {
                sum + contracted_share(other, base, inner, dual)
            }),
        };
        let members = basis.members.iter();
        let images: Vec<_> = members.map(|member| field.mul(base, member)).collect();
        let (Some(columns), Some(digits)) = (basis.points(&images), basis.points(inner)) else {
            return Err(ParallelRefusal::HeadBudget);
        };
        Ok(HeadBounds {
            basis: basis.members.clone(),
            exact_base: base.clone(),
            base: (0..basis.rank())
                .flat_map(|row| columns.iter().map(move |column| column[row]))
                .collect(),
            digits: digits.concat(),
            coordinates: basis.dual().iter().map(bound).collect(),
        })
    }

    /// A bound on each coordinate of a head whose modulus is at most `modulus`.
    pub fn coordinates(&self, modulus: Interval) -> Vec<f64> {
        let at = |bound: &CoordinateBound| bound.slope * modulus + bound.from_conjugates;
        self.coordinates
            .iter()
            .map(|bound| at(bound).magnitude())
            .collect()
    }

    /// The layout of such a head, unless it is too wide.
    pub fn layout(&self, precision: usize, modulus: Interval) -> Option<Head> {
        let bounds = self.coordinates(modulus).into_iter();
        let bits: Vec<_> = bounds
            .map(|bound| bits_above(bound.max(1.0)) as u32 + SIGN_BIT)
            .collect();
        if bits.iter().any(|&bits| bits > MAX_HEAD_BITS) {
            return None;
        }
        Some(Head {
            precision,
            bits: bits.into(),
            base: self.base.clone().into(),
            digits: self.digits.clone().into(),
        })
    }
}
