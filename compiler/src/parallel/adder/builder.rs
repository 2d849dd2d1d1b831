//! Wires the passes of a recipe into look-ups, and notes the identities that must be proved of them.
//!
//! Nothing here is trusted. A wrong table or a wrong identity makes the proof fail.

use numsys_plan::parallel::{Circuit, Role, Tap};

use super::identity::{Identity, Term};
use super::recipe::{CarryRule, Decision, Pass};
use super::wiring::Wiring;
use super::{factor, layers};
use crate::parallel::limits::{MAX_SUM_ENTRIES, MAX_SYMBOLS};
use crate::parallel::point::{Point, combine, distinct, indices};

/// A method that gives `None` has exceeded a budget.
pub(super) struct Builder {
    pub wiring: Wiring,
    identities: Vec<Identity>,
}

/// A circuit, and the identities that its proof rests on.
pub(super) struct Built {
    pub circuit: Circuit,
    pub identities: Vec<Identity>,
}

impl Builder {
    pub fn new(inputs: [usize; 2], zero: u8) -> Builder {
        Builder {
            wiring: Wiring::new(inputs, zero),
            identities: Vec::new(),
        }
    }

    /// The sum of two strings of inner digits.
    pub fn add(&mut self, recipe: &[Pass], first: Term, second: Tap) -> Option<Term> {
        recipe.iter().try_fold(first, |string, pass| match pass {
            Pass::Add { part, sums } => {
                let mut terms = vec![string, Term::new(second, part)];
                let sum = self.total(Role::Sum, &terms, sums)?;
                let sources = terms.iter().map(|term| term.tap.wire).collect();
                terms.push(sum.negated());
                self.identities.push(Identity { sources, terms });
                Some(sum)
            }
            Pass::Carry(rule) => self.carry(rule, string),
        })
    }

    /// A look-up that adds up terms. A total outside `values` is taken never to occur.
    fn total(&mut self, role: Role, terms: &[Term], values: &[Point]) -> Option<Term> {
        let mut sizes = terms.iter().map(|term| term.values.len());
        let entries = sizes.try_fold(1, usize::checked_mul)?;
        if values.len() > MAX_SYMBOLS || entries > MAX_SUM_ENTRIES {
            return None;
        }
        let origin = vec![0; values[0].len()];
        let totals = terms.iter().fold(vec![origin.clone()], |totals, term| {
            let rows = totals
                .iter()
                .map(|total| term.values.iter().map(|v| combine(total, 1, v)));
            rows.flatten().collect()
        });
        let index = indices(values);
        let unused = *index.get(&origin)?;
        let symbol = |total: &Point| *index.get(total).unwrap_or(&unused) as u8;
        let taps = Vec::from_iter(terms.iter().map(|term| term.tap));
        let table = totals.iter().map(symbol).collect();
        let tap = self.wiring.lookup(role, &taps, values.len(), table);
        Some(Term::new(tap, values))
    }

    /// The digits that `rule` makes of `sum`.
    fn carry(&mut self, rule: &CarryRule, sum: Term) -> Option<Term> {
        let window = rule.window.iter().map(|&offset| sum.tap.shifted(offset));
        let (window, wiring) = (Vec::from_iter(window), &mut self.wiring);
        let carry = match &rule.decision {
            Decision::Table(table) => {
                factor::carry_wire(wiring, window, rule.carries(), table.clone())
            }
            Decision::Layers(layers) => layers::carry_wire(wiring, &window, layers)?,
        };
        let effects = rule.effects.iter();
        let effects = effects.map(|effect| Term::new(carry.shifted(effect.offset), &effect.values));
        let effects = Vec::from_iter(effects);
        let (sent, arriving) = effects.split_first()?;

        let remainder = self.remainder(rule, &sum, sent)?;
        let mut parts = [std::slice::from_ref(&remainder), arriving].concat();
        let digit = self.total(Role::Digit, &parts, &rule.output)?;
        let sources = vec![sum.tap.wire];
        if rule.window.len() == 1 {
            // Any carries can meet any remainder, so each half is proved on its own few windows.
            let terms = vec![sum, sent.clone(), remainder.negated()];
            self.identities.push(Identity { sources, terms });
            parts.push(digit.negated());
            self.identities.push(Identity {
                sources: vec![remainder.tap.wire, carry.wire],
                terms: parts,
            });
        } else {
            let terms = [effects, vec![sum, digit.negated()]].concat();
            self.identities.push(Identity { sources, terms });
        }
        Some(digit)
    }

    /// What is left of `sum` once the carry that it `sent` has gone.
    fn remainder(&mut self, rule: &CarryRule, sum: &Term, sent: &Term) -> Option<Term> {
        let left = rule.sums_with_carries(sum.values.len()).into_iter();
        let left = left.map(|(w, q)| combine(&sum.values[w], 1, &sent.values[q]));
        let left = Vec::from_iter(left);
        let values = distinct(left.clone());
        if rule.window.len() > 1 {
            return self.total(Role::Remainder, &[sum.clone(), sent.clone()], &values);
        }
        // The sum alone decides, so the remainder need not wait for the carry.
        let index = indices(&values);
        let table = left.iter().map(|value| index[value] as u8).collect();
        let tap = (self.wiring).lookup(Role::Remainder, &[sum.tap], values.len(), table);
        Some(Term { tap, values })
    }

    pub fn finish(self) -> Built {
        Built {
            circuit: self.wiring.finish(),
            identities: self.identities,
        }
    }
}
