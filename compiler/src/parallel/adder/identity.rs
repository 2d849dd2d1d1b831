//! Linear identities between the wires of a circuit, checked on every window.
//!
//! An [`Identity`] names some *source* wires, and claims that some terms add up to 0 at a position,
//! whatever the sources carry around it. Each term's wire is worked out from the circuit's own
//! tables, as a function of the sources. This is half of the proof: it trusts no search.
//!
//! Macros run unoptimised: the inner loops keep to slices, casts and `while`.

use std::collections::BTreeMap;

use numsys_plan::parallel::{Circuit, Tap};

use crate::parallel::limits::MAX_WINDOWS;
use crate::parallel::point::{Point, negated};

/// A value for each symbol of a wire, read at an offset.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub tap: Tap,
    pub values: Vec<Point>,
}

impl Term {
    pub fn new(tap: Tap, values: &[Point]) -> Term {
        let values = values.to_vec();
        Term { tap, values }
    }

    pub fn negated(&self) -> Term {
        Term {
            tap: self.tap,
            values: negated(&self.values),
        }
    }
}

/// Terms whose sum is 0, whatever symbols the wires `sources` carry.
#[derive(Clone, Debug)]
pub(super) struct Identity {
    pub sources: Vec<usize>,
    pub terms: Vec<Term>,
}

impl Identity {
    /// Whether it holds in `circuit`. It does not if there are too many windows to try.
    pub fn holds(&self, circuit: &Circuit) -> bool {
        let taps = Vec::from_iter(self.terms.iter().map(|term| term.tap));
        let rank = self.terms[0].values[0].len();
        let values = Vec::from_iter(self.terms.iter().map(|term| term.values.concat()));
        let values = Vec::from_iter(values.iter().map(Vec::as_slice));
        let (values, mut all_zero) = (&values[..], true);
        let support = Windows::new(circuit, &self.sources).each(&taps, &mut |symbols| {
            let mut coordinate = 0;
            while coordinate < rank {
                let (mut sum, mut k) = (0, 0);
                while k < symbols.len() {
                    sum += values[k][symbols[k] as usize * rank + coordinate];
                    k += 1;
                }
                all_zero &= sum == 0;
                coordinate += 1;
            }
        });
        support.is_some() && all_zero
    }
}

/// A wire as a function of the sources, in the form of a look-up.
struct Function {
    /// The sources that it reads, in order.
    support: Vec<Tap>,
    table: Vec<u8>,
}

/// The wires of a circuit, as far as they have been worked out from some sources.
struct Windows<'a> {
    circuit: &'a Circuit,
    known: BTreeMap<usize, Function>,
}

impl<'a> Windows<'a> {
    fn new(circuit: &'a Circuit, sources: &[usize]) -> Windows<'a> {
        let itself = |wire: usize| Function {
            support: vec![Tap { wire, offset: 0 }],
            table: (0..circuit.symbols(wire))
                .map(|symbol| symbol as u8)
                .collect(),
        };
        let known = sources.iter().map(|&wire| (wire, itself(wire))).collect();
        Windows { circuit, known }
    }

    /// Works out a wire that is not a source. `None` if it is an input, or as for [`Self::each`].
    fn function(&mut self, wire: usize) -> Option<Function> {
        let (circuit, mut table) = (self.circuit, Vec::new());
        let lookup = circuit.driver(wire)?;
        let radices = Vec::from_iter(lookup.taps.iter().map(|tap| circuit.symbols(tap.wire)));
        let (radices, entries) = (&radices[..], &lookup.table[..]);
        let support = self.each(&lookup.taps, &mut |symbols| {
            let (mut index, mut k) = (0, 0);
            while k < symbols.len() {
                index = index * radices[k] + symbols[k] as usize;
                k += 1;
            }
            table.push(entries[index]);
        })?;
        Some(Function { support, table })
    }

    /// Calls `visit` with the symbols of `taps` on each window of their sources, in the order of a
    /// table. Gives the windows' support, or `None` if a tap reads beyond the sources or too far.
    fn each(&mut self, taps: &[Tap], visit: &mut dyn FnMut(&[u8])) -> Option<Vec<Tap>> {
        for tap in taps {
            if !self.known.contains_key(&tap.wire) {
                let function = self.function(tap.wire)?;
                self.known.insert(tap.wire, function);
            }
        }
        let support_of = |tap: &Tap| {
            let sources = self.known[&tap.wire].support.iter();
            Vec::from_iter(sources.map(|source| source.shifted(tap.offset)))
        };
        let mut support = Vec::from_iter(taps.iter().flat_map(support_of));
        support.sort();
        support.dedup();
        let windows = self.count(&support).filter(|&count| count <= MAX_WINDOWS)?;

        let column =
            |tap: &Tap| self.spread(&self.known[&tap.wire].table, &support_of(tap), &support);
        let columns = Vec::from_iter(taps.iter().map(column));
        let columns = Vec::from_iter(columns.iter().map(Vec::as_slice));
        let (columns, symbols) = (&columns[..], &mut vec![0; taps.len()][..]);
        let mut window = 0;
        while window < windows {
            let mut k = 0;
            while k < symbols.len() {
                symbols[k] = columns[k][window];
                k += 1;
            }
            visit(symbols);
            window += 1;
        }
        Some(support)
    }

    /// The number of windows on a support, unless it overflows.
    fn count(&self, support: &[Tap]) -> Option<usize> {
        let mut radices = support
            .iter()
            .map(|source| self.circuit.symbols(source.wire));
        radices.try_fold(1, usize::checked_mul)
    }

    /// A table on the sources `own` as a table on `all`. Both lists are sorted.
    fn spread(&self, table: &[u8], own: &[Tap], all: &[Tap]) -> Vec<u8> {
        let radix = |source: &Tap| self.circuit.symbols(source.wire);
        if own.len() == all.len() {
            return table.to_vec();
        }
        if own.is_empty() {
            return vec![table[0]; all.iter().map(radix).product()];
        }
        if own[0] != all[0] {
            return self.spread(table, own, &all[1..]).repeat(radix(&all[0]));
        }
        let parts = table.chunks(table.len() / radix(&all[0]));
        Vec::from_iter(parts.map(|part| self.spread(part, &own[1..], &all[1..]))).concat()
    }
}
