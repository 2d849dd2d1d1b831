//! The proof that a circuit keeps a value. It reads the finished tables, and trusts no search.
//!
//! Each [`Identity`] holds at every position. Weigh position j by β^−j, and sum over all positions
//! and all identities. If every inner wire then cancels in the field, what is left says that the
//! output has the value of the operands. All terms vanish at rest, so the sums are finite and zeros
//! go to zeros.

use std::cell::RefCell;
use std::collections::BTreeMap;

use numsys_algebra::Element;
use numsys_plan::parallel::{Circuit, Lookup, Tap};

use super::identity::{Claim, Identity};
use crate::parallel::basis::IntegerBasis;
use crate::parallel::point::{Point, is_zero};

/// What a proof needs of the system.
pub(super) struct Prover<'a> {
    pub basis: &'a IntegerBasis,
    pub base: &'a Element,
    pub inner: &'a [Point],
    pub zero: u8,
    /// The claims that were found true. The circuits of a system repeat the same few passes.
    pub proved: &'a RefCell<Vec<Claim>>,
}

impl Prover<'_> {
    /// What reading a wire at this offset does to the value of its string.
    fn weight(&self, offset: isize) -> Element {
        let field = &self.basis.field;
        let power = field.pow(self.base, offset.unsigned_abs() as u32);
        match offset < 0 {
            true => field.inv(&power).expect("the base is not 0"),
            false => power,
        }
    }

    /// Whether the output, read as inner digits, has the total value of the strings on the taps
    /// `operands`, read likewise.
    pub fn proves(&self, circuit: &Circuit, identities: &[Identity], operands: &[Tap]) -> bool {
        let mut driven = circuit.driven();
        driven.all(|(wire, lookup)| self.is_well_formed(circuit, wire, lookup))
            && self.cancels(circuit, identities, operands)
            && identities
                .iter()
                .all(|identity| self.holds(identity, circuit))
    }

    fn holds(&self, identity: &Identity, circuit: &Circuit) -> bool {
        let Some(claim) = identity.claim(circuit) else {
            return false;
        };
        let mut proved = self.proved.borrow_mut();
        if !proved.contains(&claim) {
            if !claim.holds() {
                return false;
            }
            proved.push(claim);
        }
        true
    }

    /// Whether a look-up reads only earlier wires, has a whole table, and states its own rest.
    fn is_well_formed(&self, circuit: &Circuit, wire: usize, lookup: &Lookup) -> bool {
        let (taps, table) = (|| lookup.taps.iter(), &lookup.table);
        let rests = taps().map(|tap| circuit.rest(tap.wire, self.zero));
        taps().all(|tap| tap.wire < wire)
            && table.len() == taps().map(|tap| circuit.symbols(tap.wire)).product()
            && table
                .iter()
                .all(|&symbol| usize::from(symbol) < lookup.symbols)
            && table[circuit.entry(&lookup.taps, rests)] == lookup.rest
    }

    /// Whether the weighted sum of the identities is the operands less the output, symbol by symbol
    /// on every wire, and each term is 0 at rest.
    fn cancels(&self, circuit: &Circuit, identities: &[Identity], operands: &[Tap]) -> bool {
        let field = &self.basis.field;
        let mut coefficients = BTreeMap::new();
        let mut add = |wire: usize, weight: Element, values: &[Point]| {
            for (symbol, value) in values.iter().enumerate() {
                let total = coefficients
                    .entry((wire, symbol))
                    .or_insert_with(|| field.zero());
                *total = &*total + &field.mul(&weight, &self.basis.element(value));
            }
            let rest = usize::from(circuit.rest(wire, self.zero));
            values.len() == circuit.symbols(wire) && is_zero(&values[rest])
        };
        let mut terms = identities.iter().flat_map(|identity| &identity.terms);
        let mut operands = operands.iter();
        terms.all(|term| add(term.tap.wire, self.weight(term.tap.offset), &term.values))
            && operands.all(|tap| add(tap.wire, -&self.weight(tap.offset), self.inner))
            && add(circuit.output(), field.one(), self.inner)
            && coefficients.values().all(Element::is_zero)
    }

    /// Whether the tables that drive `taps`, read as inner digits, spell each of `values` in turn,
    /// and choose among them by the inputs `read` alone.
    pub fn spells(&self, circuit: &Circuit, read: &[Tap], taps: &[Tap], values: &[Point]) -> bool {
        let is_term = |lookup: &Lookup| *lookup.taps == *read && lookup.table.len() == values.len();
        if !(taps.iter()).all(|tap| circuit.driver(tap.wire).is_some_and(is_term)) {
            return false;
        }
        let field = &self.basis.field;
        let weighed = |tap: &Tap| {
            let weight = self.weight(tap.offset);
            let digits = self.inner.iter().map(|digit| self.basis.element(digit));
            Vec::from_iter(digits.map(|digit| field.mul(&weight, &digit)))
        };
        let places = Vec::from_iter(taps.iter().map(weighed));
        let value_of = |word: &Vec<u8>| {
            let terms = word.iter().zip(&places);
            let terms = terms.map(|(&symbol, digits)| &digits[usize::from(symbol)]);
            self.basis
                .point(&terms.fold(field.zero(), |sum, term| &sum + term))
        };
        let mut known = BTreeMap::new();
        values.iter().enumerate().all(|(entry, value)| {
            let symbol = |tap: &Tap| Some(circuit.driver(tap.wire)?.table[entry]);
            let word: Option<Vec<u8>> = taps.iter().map(symbol).collect();
            word.is_some_and(|word| {
                known.entry(word).or_insert_with_key(value_of).as_ref() == Some(value)
            })
        })
    }
}
