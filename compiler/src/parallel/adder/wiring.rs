//! A circuit under construction. A look-up can only read wires that are there already, so the
//! circuit never has a loop.

use numsys_plan::parallel::{Circuit, End, Lookup, Role, Tap};

use super::overhang::overhang;

/// The look-ups so far.
pub(super) struct Wiring {
    /// Its reach is not yet filled in.
    circuit: Circuit,
    zero: u8,
}

/// The least and greatest offset at which a wire depends on the inputs.
#[derive(Clone, Copy, Default)]
struct Dependence {
    first: isize,
    last: isize,
}

impl Wiring {
    /// `inputs` has the number of symbols of each, and `zero` is the index of the digit 0.
    pub fn new(inputs: [usize; 2], zero: u8) -> Wiring {
        let circuit = Circuit {
            inputs,
            lookups: Vec::new().into(),
            memory: 0,
            anticipation: 0,
            lead: 0,
            trail: 0,
        };
        Wiring { circuit, zero }
    }

    pub fn symbols(&self, tap: Tap) -> usize {
        self.circuit.symbols(tap.wire)
    }

    /// Adds a look-up, unless an equal one is there already, and gives its wire.
    pub fn lookup(&mut self, role: Role, taps: &[Tap], symbols: usize, table: Vec<u8>) -> Tap {
        let rests = taps
            .iter()
            .map(|tap| self.circuit.rest(tap.wire, self.zero));
        let lookup = Lookup {
            role,
            taps: taps.to_vec().into(),
            symbols,
            rest: table[self.circuit.entry(taps, rests)],
            table: table.into(),
        };
        let equal = self.circuit.driven().find(|(_, known)| **known == lookup);
        let wire = equal.map(|(wire, _)| wire).unwrap_or_else(|| {
            self.circuit.lookups.to_mut().push(lookup);
            self.circuit.output()
        });
        Tap { wire, offset: 0 }
    }

    /// The circuit whose output is the last look-up.
    pub fn finish(self) -> Circuit {
        let mut circuit = self.circuit;
        let mut wires = vec![Dependence::default(); Circuit::INPUTS];
        for lookup in circuit.lookups.iter() {
            let taps = || lookup.taps.iter();
            let firsts = taps().map(|tap| wires[tap.wire].first + tap.offset);
            let lasts = taps().map(|tap| wires[tap.wire].last + tap.offset);
            wires.push(Dependence {
                first: firsts.min().unwrap_or(0),
                last: lasts.max().unwrap_or(0),
            });
        }
        let output = wires[circuit.output()];
        circuit.memory = output.last.max(0) as usize;
        circuit.anticipation = (-output.first).max(0) as usize;
        circuit.lead = overhang(&circuit, self.zero, End::Leading);
        circuit.trail = overhang(&circuit, self.zero, End::Trailing);
        circuit
    }
}
