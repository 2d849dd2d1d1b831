//! The data that turns values into digits: W ← βW − p, an operation whose increment is 0.
//!
//! Every H holds 0, so any proved table serves. Its proof covers each first estimate within its
//! tolerance of 0, so W may start anywhere within half of that.

use std::cmp::Ordering;

use numsys_algebra::{Element, Field, IBig, RBig};
use numsys_plan::{
    CONVERSION_ERROR, Conversion, GROWTH_GUARD_BITS, MAX_BLOCK, OuterField, SelectedDigits,
    SharedElement,
};
use numsys_spec::{Base, System, coordinates, exceeds};

use super::Layout;
use super::numbers::{fixed, root};
use crate::derivation::Proof;
use crate::increment::Increment;
use crate::outward::{Interval, bits_above, power_of_two};
use crate::select::{Selector, thresholds};

/// The radii that a rule of thresholds is asked to start from, as powers of 1/2.
const START_BITS: [i32; 3] = [10, 20, 32];

impl Layout<'_> {
    /// `recurrence` is `None` if the alphabet has no redundancy.
    pub fn conversion(
        &self,
        range: Option<[i64; 2]>,
        recurrence: Option<SelectedDigits>,
    ) -> Conversion {
        let system = self.system;
        Conversion {
            recurrence,
            is_greedy: matches!(range, Some([0, last]) if self.is_base_just_above(last)),
            is_unsigned: self.geometry.sign == Some(Ordering::Greater),
            contraction: (system.algebraic_base())
                .and_then(|base| contraction(&system.field, base)),
            notation: OuterField {
                root: root(system.scope.field()),
                basis: shared_basis(system).into(),
            },
        }
    }

    /// Whether β is real, and `last` < β ≤ `last` + 1.
    fn is_base_just_above(&self, last: i64) -> bool {
        let field = &self.system.field;
        let is_above = |bound: i64| match &self.system.base.value {
            Base::Algebraic(base) => field.re_sign(&(base - &field.integer(bound))).is_gt(),
            Base::Transcendental(base) => {
                base.numerator > IBig::ZERO && exceeds(base, &bound.into())
            }
        };
        field.is_real() && is_above(last) && !is_above(last + 1)
    }

    /// By thresholds where the digits allow, and otherwise by the smallest table of `proofs`.
    pub fn selected_digits<'a>(
        &self,
        range: Option<[i64; 2]>,
        proofs: impl Iterator<Item = &'a Proof>,
    ) -> Option<SelectedDigits> {
        let mut tables: Vec<_> = proofs
            .filter_map(|proof| match &proof.selector {
                Selector::Table(table) => Some((table, &proof.selector)),
                _ => None,
            })
            .collect();
        tables.sort_by_key(|(table, _)| table.cells.len());
        let by_table = || {
            let mut tables = tables.iter();
            tables.find_map(|(table, selector)| self.converter(selector, 0.5 * table.tolerance))
        };
        // A small value should start with zeros, and not with digits that cancel.
        let keeps_zero = |offset| self.geometry.sign.is_some() || (-0.9..-0.01).contains(&offset);
        (self.by_thresholds(range, keeps_zero))
            .or_else(by_table)
            .or_else(|| self.by_thresholds(range, |_| true))
    }

    /// The rule is proved for the fewest digits around 0; more of them only clamp it less.
    fn by_thresholds(
        &self,
        range: Option<[i64; 2]>,
        accepts_offset: impl Fn(f64) -> bool,
    ) -> Option<SelectedDigits> {
        let [first, last] = range?;
        START_BITS.into_iter().find_map(|bits| {
            let radius = power_of_two(-bits);
            (1..=last.max(-first)).find_map(|most| {
                let range = [first.max(-most), last.min(most)];
                let rule = thresholds::derive(self.geometry, range, &Increment::Disc(radius))?;
                if !accepts_offset(rule.offset) {
                    return None;
                }
                self.converter(&Selector::Thresholds(rule), radius)
            })
        })
    }

    /// `selector` must be proved for a first βW within `radius` of 0.
    fn converter(&self, selector: &Selector, radius: f64) -> Option<SelectedDigits> {
        let (geometry, field) = (self.geometry, &self.system.field);
        let b = geometry.modulus;
        let roundings = self.roundings((b * geometry.d_max).high.max(1.0))?;
        let (select, tolerance) = self.select(selector, roundings.fraction_bits)?;

        let mut residual = roundings.unit * f64::from(CONVERSION_ERROR);
        let steps = (0..MAX_BLOCK).take_while(|_| {
            let estimate = residual * b + roundings.base;
            residual = estimate + roundings.unit;
            estimate.high <= 0.5 * tolerance
        });
        let block = Some(steps.count()).filter(|&block| block > 0)?;
        let addend = |digit: &numsys_spec::Digit| {
            fixed(field, geometry, &digit.value, roundings.fraction_bits)
        };
        Some(SelectedDigits {
            start_bits: 1 - bits_above((Interval::exact(radius) / b).low),
            fraction_bits: roundings.fraction_bits,
            block,
            growth: bits_above(b.pow(block).high) as usize + GROWTH_GUARD_BITS,
            addends: self.system.digits.iter().map(addend).collect(),
            select,
        })
    }
}

/// It only steers a search, so rounded values decide it.
fn contraction(field: &Field, base: &Element) -> Option<f64> {
    if !field.is_algebraic_integer(base) {
        return None;
    }
    let own = 2 - usize::from(field.is_real());
    if field.degree() == own {
        return Some(0.0);
    }
    let modulus = |embedding: &Field| {
        let (re, im) = embedding.approximate(base);
        (re * re + im * im).sqrt()
    };
    let mut moduli: Vec<f64> = field.embeddings().iter().map(modulus).collect();
    moduli.sort_by(|a, b| b.total_cmp(a));
    Some(moduli[own]).filter(|&largest| largest < 1.0 - 1e-9)
}

/// Closes {1} under products by β and the digits, in both fields at once, by Gaussian elimination.
fn shared_basis(system: &System) -> Vec<SharedElement> {
    let (outer, inner) = (system.scope.field(), &system.field);
    let generators: Vec<_> = system.generators(&system.scope).collect();
    if outer.polynomial() == inner.polynomial() && generators.iter().all(|(a, b)| a == b) {
        return Vec::new();
    }
    let coordinate = |element: &Element, at: usize| {
        RBig::from_parts(
            element.numerators()[at].clone(),
            element.denominator().clone(),
        )
    };
    let mut basis = vec![(0, outer.one(), inner.one())];
    let factors = (0..inner.degree()).flat_map(|row| generators.iter().map(move |by| (row, by)));
    for (row, by) in factors {
        if basis.len() == inner.degree() {
            break;
        }
        let mut a = outer.mul(&basis[row].1, &by.1);
        let mut b = inner.mul(&basis[row].2, &by.0);
        for (pivot, known_a, known_b) in &basis {
            let multiple = coordinate(&a, *pivot);
            (a, b) = (
                &a - &known_a.scale(&multiple),
                &b - &known_b.scale(&multiple),
            );
        }
        if let Some(pivot) = a.numerators().iter().position(|n| !n.is_zero()) {
            let scale = RBig::ONE / coordinate(&a, pivot);
            basis.push((pivot, a.scale(&scale), b.scale(&scale)));
        }
    }
    let shared = |(pivot, a, b): &(usize, Element, Element)| SharedElement {
        pivot: *pivot,
        outer: coordinates(a),
        inner: coordinates(b),
    };
    basis.iter().map(shared).collect()
}
