//! How far a circuit's output can stick out beyond its inputs.
//!
//! Each wire gets, at each position, a set that holds every symbol that it can carry there. Taps
//! are taken as independent, so a set may be too large but never too small.

use std::collections::BTreeMap;

use numsys_plan::parallel::{Circuit, End};

/// The farthest that a non-zero output can be beyond the inputs' non-zero digits, at one end.
pub(super) fn overhang(circuit: &Circuit, zero: u8, end: End) -> usize {
    let mut sets = Sets {
        circuit,
        zero,
        end,
        known: BTreeMap::new(),
    };
    let reach = match end {
        End::Leading => circuit.memory,
        End::Trailing => circuit.anticipation,
    };
    let farthest = (1..=reach).rfind(|&far| sets.at(circuit.output(), far as isize) != [zero]);
    farthest.unwrap_or(0)
}

struct Sets<'a> {
    circuit: &'a Circuit,
    zero: u8,
    end: End,
    /// By wire and distance.
    known: BTreeMap<(usize, isize), Vec<u8>>,
}

impl Sets<'_> {
    /// The symbols of a wire at this distance beyond the end of the inputs.
    fn at(&mut self, wire: usize, distance: isize) -> Vec<u8> {
        let circuit = self.circuit;
        let Some(lookup) = circuit.driver(wire) else {
            let all = (0..circuit.inputs[wire]).map(|symbol| symbol as u8);
            return all
                .filter(|&symbol| distance <= 0 || symbol == self.zero)
                .collect();
        };
        if let Some(set) = self.known.get(&(wire, distance)) {
            return set.clone();
        }
        let mut entries = vec![0];
        for tap in lookup.taps.iter() {
            let symbols = self.at(tap.wire, distance + tap.toward(self.end));
            let radix = circuit.symbols(tap.wire);
            let longer = entries
                .iter()
                .flat_map(|entry| symbols.iter().map(move |&s| entry * radix + usize::from(s)));
            entries = longer.collect();
        }
        let mut occurs = vec![false; lookup.symbols];
        for entry in entries {
            occurs[usize::from(lookup.table[entry])] = true;
        }
        let set: Vec<_> = (0..lookup.symbols)
            .filter(|&symbol| occurs[symbol])
            .map(|symbol| symbol as u8)
            .collect();
        self.known.insert((wire, distance), set.clone());
        set
    }
}
