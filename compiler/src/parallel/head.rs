//! The head of a residual: its integer coordinates, and how many bits they need.
//!
//! A head h obeys h ← βh + (a finite word of inner digits) ± (one digit times a power of β). Select
//! bounds it in the plane. In every other embedding β contracts, so h is bounded there too, and
//! the dual basis turns those bounds into bounds on the coordinates.

use crate::outward::{Ball, Interval, bits_above};
use numsys_algebra::Element;
use numsys_plan::parallel::Head;
use numsys_spec::System;

use crate::parallel::lattice::Span;
use crate::parallel::limits::MAX_HEAD_BITS;
use crate::parallel::refusal::Refusal;

/// The heads of a system, at any precision.
pub(crate) struct Heads {
    pub basis: Vec<Element>,
    base: Vec<i64>,
    digits: Vec<i64>,
    /// For each coordinate: it is at most the first times |h|, plus the second.
    growth: Vec<(Interval, Interval)>,
}

impl Heads {
    /// Refuses a system whose head takes infinitely many values.
    pub fn new(system: &System, span: &Span, inner: &[Element]) -> Result<Heads, Refusal> {
        let (field, base) = (&system.field, &system.base.value);
        if !field.is_algebraic_integer(base) {
            return Err(Refusal::FractionalBase);
        }
        let embeddings = field.embeddings().into_iter();
        let (contracting, others): (Vec<_>, Vec<_>) =
            embeddings.partition(|other| other.cmp_modulus_with_one(base).is_lt());
        // A complex field has its own embedding twice, once mirrored.
        let own = if field.is_real() { 1 } else { 2 };
        if others.len() > own {
            return Err(Refusal::ExpandingConjugate);
        }

        let mut growth = Vec::new();
        for dual in span.dual_basis() {
            let mut rest = Interval::exact(0.0);
            for other in &contracting {
                let modulus = |element: &Element| Ball::of(other, element).modulus();
                let digit = inner
                    .iter()
                    .map(|digit| modulus(digit).high)
                    .fold(0.0, f64::max);
                let series = Interval::exact(1.0) / (Interval::exact(1.0) - modulus(base));
                rest = rest + modulus(&dual) * digit * (series + 1.0) * series;
            }
            growth.push((Ball::of(field, &dual).modulus() * own as f64, rest));
        }
        let points = |elements: &[Element]| {
            let points = elements.iter().map(|element| span.point(element));
            points
                .collect::<Option<Vec<_>>>()
                .ok_or(Refusal::HeadBudget)
        };
        let images: Vec<_> = span
            .basis
            .iter()
            .map(|member| field.mul(base, member))
            .collect();
        let columns = points(&images)?;
        Ok(Heads {
            basis: span.basis.clone(),
            base: (0..span.rank())
                .flat_map(|row| columns.iter().map(move |column| column[row]))
                .collect(),
            digits: points(inner)?.concat(),
            growth,
        })
    }

    /// A bound on each coordinate of a head whose modulus is at most `modulus`.
    pub fn bounds(&self, modulus: Interval) -> Vec<f64> {
        self.growth
            .iter()
            .map(|&(slope, rest)| (slope * modulus + rest).magnitude())
            .collect()
    }

    /// The layout of such a head, unless it is too wide.
    pub fn layout(&self, precision: usize, modulus: Interval) -> Option<Head> {
        let bits = |bound: f64| {
            Some(bits_above(bound.max(1.0)) as u32 + 1).filter(|&bits| bits <= MAX_HEAD_BITS)
        };
        Some(Head {
            precision,
            bits: self
                .bounds(modulus)
                .into_iter()
                .map(bits)
                .collect::<Option<Vec<_>>>()?
                .into(),
            base: self.base.clone().into(),
            digits: self.digits.clone().into(),
        })
    }
}
