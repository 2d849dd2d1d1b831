//! How far a circuit's output can stick out beyond its inputs.
//!
//! Each wire gets, at each position, a set that holds every symbol that it can carry there. Taps
//! are taken as independent, so a set may be too large but never too small.

use std::collections::BTreeMap;

use numsys_plan::parallel::Circuit;

/// The farthest that a non-zero output can be from the inputs' last non-zero digit (`side` 1) or
/// their first (`side` −1).
pub(super) fn overhang(circuit: &Circuit, zero: u8, side: isize) -> usize {
    let mut sets = Sets {
        circuit,
        zero,
        side,
        known: BTreeMap::new(),
    };
    let reach = if side > 0 {
        circuit.anticipation
    } else {
        circuit.memory
    };
    let output = circuit.cells.len() + 1;
    let mut distances = (1..=reach).rev();
    distances
        .find(|&distance| sets.at(output, distance as isize) != [zero])
        .unwrap_or(0)
}

struct Sets<'a> {
    circuit: &'a Circuit,
    zero: u8,
    side: isize,
    known: BTreeMap<(usize, isize), Vec<u8>>,
}

impl Sets<'_> {
    /// The symbols of a wire at this distance beyond the end of the inputs.
    fn at(&mut self, wire: usize, distance: isize) -> Vec<u8> {
        let circuit = self.circuit;
        let Some(cell) = wire.checked_sub(2).map(|cell| &circuit.cells[cell]) else {
            let all = (0..circuit.inputs[wire]).map(|symbol| symbol as u8);
            return all
                .filter(|&symbol| distance <= 0 || symbol == self.zero)
                .collect();
        };
        if let Some(set) = self.known.get(&(wire, distance)) {
            return set.clone();
        }
        let mut entries = vec![0];
        for tap in cell.taps.iter() {
            let (symbols, radix) = (
                self.at(tap.wire, distance + self.side * tap.offset),
                circuit.symbols(tap.wire),
            );
            let longer = entries
                .iter()
                .flat_map(|entry| symbols.iter().map(move |&s| entry * radix + usize::from(s)));
            entries = longer.collect();
        }
        let mut occurs = vec![false; cell.symbols];
        for entry in entries {
            occurs[usize::from(cell.table[entry])] = true;
        }
        let set: Vec<_> = (0..cell.symbols)
            .filter(|&symbol| occurs[symbol])
            .map(|symbol| symbol as u8)
            .collect();
        self.known.insert((wire, distance), set.clone());
        set
    }
}
