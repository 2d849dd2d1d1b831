//! Wires passes into the cells of a circuit, and notes what must be proved of them.

use numsys_plan::parallel::{Cell, Circuit, Role, Tap};

use super::extent::overhang;
use super::factor;
use super::proof::{Identity, Term};
use super::recipe::{CarryRule, Pass, distinct, places};
use crate::parallel::lattice::{Point, combine, scaled};
use crate::parallel::limits::{MAX_CELL_ENTRIES, MAX_SYMBOLS};

/// A circuit under construction. A method that gives `None` has exceeded a budget.
pub(super) struct Builder {
    inputs: [usize; 2],
    zero: u8,
    cells: Vec<Cell>,
    identities: Vec<Identity>,
}

fn negated(term: &Term) -> Term {
    Term {
        tap: term.tap,
        values: term.values.iter().map(|value| scaled(value, -1)).collect(),
    }
}

fn shifted(tap: Tap, by: isize) -> Tap {
    Tap {
        wire: tap.wire,
        offset: tap.offset + by,
    }
}

impl Builder {
    pub fn new(inputs: [usize; 2], zero: u8) -> Builder {
        Builder {
            inputs,
            zero,
            cells: Vec::new(),
            identities: Vec::new(),
        }
    }

    pub fn symbols(&self, tap: Tap) -> usize {
        match tap.wire.checked_sub(2) {
            Some(cell) => self.cells[cell].symbols,
            None => self.inputs[tap.wire],
        }
    }

    /// Adds a cell, unless an equal one is there already.
    pub fn cell(&mut self, role: Role, taps: &[Tap], symbols: usize, table: Vec<u8>) -> Tap {
        let rest = taps.iter().fold(0, |index, &tap| {
            let rest = tap
                .wire
                .checked_sub(2)
                .map_or(self.zero, |cell| self.cells[cell].rest);
            index * self.symbols(tap) + usize::from(rest)
        });
        let cell = Cell {
            role,
            taps: taps.to_vec().into(),
            symbols,
            rest: table[rest],
            table: table.into(),
        };
        let index = self
            .cells
            .iter()
            .position(|known| *known == cell)
            .unwrap_or_else(|| {
                self.cells.push(cell);
                self.cells.len() - 1
            });
        Tap {
            wire: index + 2,
            offset: 0,
        }
    }

    /// A cell that adds up terms. A total outside `values` is taken never to occur.
    fn total(&mut self, role: Role, terms: &[Term], values: &[Point]) -> Option<Term> {
        let entries = terms
            .iter()
            .try_fold(1usize, |n, term| n.checked_mul(term.values.len()))?;
        (values.len() <= MAX_SYMBOLS && entries <= MAX_CELL_ENTRIES).then_some(())?;
        let origin = vec![0; values[0].len()];
        let totals = terms.iter().fold(vec![origin.clone()], |totals, term| {
            let rows = totals
                .iter()
                .map(|total| term.values.iter().map(|v| combine(total, 1, v)));
            rows.flatten().collect()
        });
        let index = places(values);
        let unused = *index.get(&origin)?;
        let table = totals
            .iter()
            .map(|total| *index.get(total).unwrap_or(&unused) as u8)
            .collect();
        let taps: Vec<_> = terms.iter().map(|term| term.tap).collect();
        Some(Term {
            tap: self.cell(role, &taps, values.len(), table),
            values: values.to_vec(),
        })
    }

    /// The sum of two strings of inner digits.
    pub fn add(&mut self, passes: &[Pass], first: Term, second: Tap) -> Option<Term> {
        passes.iter().try_fold(first, |string, pass| match pass {
            Pass::Add { part, sums } => {
                let mut terms = vec![
                    string,
                    Term {
                        tap: second,
                        values: part.clone(),
                    },
                ];
                let sum = self.total(Role::Sum, &terms, sums)?;
                let sources = terms.iter().map(|term| term.tap.wire).collect();
                terms.push(negated(&sum));
                self.identities.push(Identity { sources, terms });
                Some(sum)
            }
            Pass::Carry(rule) => self.carry(rule, string),
        })
    }

    fn carry(&mut self, rule: &CarryRule, sum: Term) -> Option<Term> {
        let taps = rule
            .window
            .iter()
            .map(|&offset| shifted(sum.tap, offset))
            .collect();
        let carry = factor::cells(self, taps, rule.carries(), rule.table.clone());
        let effects = rule.effects.iter();
        let effects: Vec<_> = effects
            .map(|(offset, values)| Term {
                tap: shifted(carry, *offset),
                values: values.clone(),
            })
            .collect();

        let radix = sum.values.len();
        let after = rule.window.iter().filter(|&&offset| offset > 0).count();
        let pairs = rule
            .table
            .iter()
            .enumerate()
            .map(|(window, &q)| (window / radix.pow(after as u32) % radix, q));
        let pairs: std::collections::BTreeSet<_> = pairs.collect();
        let left =
            |&(w, q): &(usize, u8)| combine(&sum.values[w], 1, &effects[0].values[usize::from(q)]);
        let left: Vec<_> = pairs.iter().map(left).collect();
        let values = distinct(left.clone());
        let remainder = if rule.window.len() == 1 {
            // The sum alone decides, so the remainder need not wait for the carry.
            let index = places(&values);
            let table = left.iter().map(|value| index[value] as u8).collect();
            Term {
                tap: self.cell(Role::Remainder, &[sum.tap], values.len(), table),
                values,
            }
        } else {
            self.total(Role::Remainder, &[sum.clone(), effects[0].clone()], &values)?
        };

        let mut parts = [std::slice::from_ref(&remainder), &effects[1..]].concat();
        let digit = self.total(Role::Digit, &parts, &rule.output)?;
        let sources = vec![sum.tap.wire];
        if rule.window.len() == 1 {
            // Any carries can meet any remainder, so each half is proved on its own few windows.
            let terms = vec![sum, effects[0].clone(), negated(&remainder)];
            self.identities.push(Identity { sources, terms });
            parts.push(negated(&digit));
            self.identities.push(Identity {
                sources: vec![remainder.tap.wire, carry.wire],
                terms: parts,
            });
        } else {
            let terms = [effects, vec![sum, negated(&digit)]].concat();
            self.identities.push(Identity { sources, terms });
        }
        Some(digit)
    }

    /// The circuit whose output is its last cell, and the identities that its proof rests on.
    pub fn finish(self) -> (Circuit, Vec<Identity>) {
        let mut reach = vec![(0, 0); 2];
        for cell in &self.cells {
            let ends = cell.taps.iter().map(|tap| {
                (
                    reach[tap.wire].0 + tap.offset,
                    reach[tap.wire].1 + tap.offset,
                )
            });
            let ends = ends.reduce(|a: (isize, isize), b| (a.0.min(b.0), a.1.max(b.1)));
            reach.push(ends.unwrap_or_default());
        }
        let (first, last) = reach[reach.len() - 1];
        let mut circuit = Circuit {
            inputs: self.inputs,
            cells: self.cells.into(),
            memory: last.max(0) as usize,
            anticipation: (-first).max(0) as usize,
            lead: 0,
            trail: 0,
        };
        circuit.lead = overhang(&circuit, self.zero, -1);
        circuit.trail = overhang(&circuit, self.zero, 1);
        (circuit, self.identities)
    }
}
