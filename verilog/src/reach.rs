//! What can occur in a circuit. Every answer may hold too much, but never too little.
//!
//! An entry of a table that cannot occur is free, which lets most tables be written as sums.

use std::collections::{BTreeMap, BTreeSet};

use numsys_plan::parallel::{Cell, Circuit, Role, Tap};

/// The most windows that are enumerated for one cell. Past it, every entry is taken to occur.
const MAX_WINDOWS: usize = 1 << 21;

/// Every way to pick one member of each set, in lexicographic order.
pub(crate) fn product<T: Copy>(sets: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    sets.into_iter().fold(vec![Vec::new()], |starts, set| {
        let longer =
            |start: &Vec<T>| Vec::from_iter(set.iter().map(|m| [start, &[*m][..]].concat()));
        starts.iter().flat_map(longer).collect()
    })
}

fn cell_of(circuit: &Circuit, wire: usize) -> Option<&Cell> {
    Some(&circuit.cells[wire.checked_sub(2)?])
}

fn all_symbols(circuit: &Circuit, wire: usize) -> Vec<u8> {
    Vec::from_iter((0..circuit.symbols(wire)).map(|symbol| symbol as u8))
}

/// Where the entry for these symbols of its taps is in a cell's table.
fn entry(circuit: &Circuit, cell: &Cell, symbols: impl Iterator<Item = u8>) -> usize {
    let pairs = cell.taps.iter().zip(symbols);
    pairs.fold(0, |index, (tap, symbol)| {
        index * circuit.symbols(tap.wire) + usize::from(symbol)
    })
}

/// What a wire carries far from every non-zero digit.
pub(crate) fn rest(circuit: &Circuit, wire: usize, zero: u8) -> u8 {
    cell_of(circuit, wire).map_or(zero, |cell| cell.rest)
}

/// The entries of a cell that can occur: the symbols of its taps, and the symbol that it gives.
///
/// The cell is run on every window of the nearest sums and inputs.
pub(crate) fn entries(circuit: &Circuit, cell: &Cell) -> Vec<(Vec<u8>, u8)> {
    let mut cone = Cone::default();
    let taps = Vec::from_iter(cell.taps.iter().map(|&tap| cone.node(circuit, tap)));
    let mut radices = cone.sources.iter().map(|source| source.1);
    let windows = radices.try_fold(1usize, usize::checked_mul);
    // A sum is right on all its entries, and its taps are as good as independent.
    let windows = windows.filter(|&count| count <= MAX_WINDOWS && cell.role != Role::Sum);
    let mut occurs = vec![windows.is_none(); cell.table.len()];
    let mut symbols = vec![0; cone.nodes.len()];
    for mut window in 0..windows.unwrap_or(0) {
        for &(node, radix) in &cone.sources {
            symbols[node] = (window % radix) as u8;
            window /= radix;
        }
        for (node, cell, taps) in &cone.cells {
            symbols[*node] = cell.table[entry(circuit, cell, taps.iter().map(|&t| symbols[t]))];
        }
        occurs[entry(circuit, cell, taps.iter().map(|&tap| symbols[tap]))] = true;
    }
    let all = product(cell.taps.iter().map(|tap| all_symbols(circuit, tap.wire)));
    let all = all.into_iter().zip(cell.table.iter().copied()).zip(occurs);
    all.filter_map(|(entry, occurs)| occurs.then_some(entry))
        .collect()
}

/// The cells between some taps and the nearest sums and inputs, each after those that it reads.
#[derive(Default)]
struct Cone<'a> {
    nodes: BTreeMap<Tap, usize>,
    /// A node, and its number of symbols.
    sources: Vec<(usize, usize)>,
    cells: Vec<(usize, &'a Cell, Vec<usize>)>,
}

impl<'a> Cone<'a> {
    fn node(&mut self, circuit: &'a Circuit, tap: Tap) -> usize {
        if let Some(&node) = self.nodes.get(&tap) {
            return node;
        }
        let node = self.nodes.len();
        self.nodes.insert(tap, node);
        match cell_of(circuit, tap.wire).filter(|cell| cell.role != Role::Sum) {
            None => self.sources.push((node, circuit.symbols(tap.wire))),
            Some(cell) => {
                let moved = cell.taps.iter().map(|&Tap { wire, offset }| {
                    let offset = offset + tap.offset;
                    self.node(circuit, Tap { wire, offset })
                });
                let taps = moved.collect();
                self.cells.push((node, cell, taps));
            }
        }
        node
    }
}

/// How far any wire can be off its rest beyond the inputs' last non-zero digit (`side` 1), or
/// before their first (`side` −1).
pub(crate) fn overhang(circuit: &Circuit, zero: u8, side: isize) -> usize {
    // For each wire, its symbols at each distance where they are not just the rest.
    let offsets = circuit.cells.iter().flat_map(|cell| cell.taps.iter());
    let far: isize = offsets.map(|tap| tap.offset.abs()).sum();
    let mut wires: Vec<BTreeMap<isize, Vec<u8>>> = vec![BTreeMap::new(); 2];
    for cell in circuit.cells.iter() {
        let restless = (1..=far).filter_map(|distance| {
            let read = cell
                .taps
                .iter()
                .map(|tap| match distance + side * tap.offset {
                    ..=0 => all_symbols(circuit, tap.wire),
                    at => (wires[tap.wire].get(&at).cloned())
                        .unwrap_or_else(|| vec![rest(circuit, tap.wire, zero)]),
                });
            let given = |symbols: Vec<u8>| cell.table[entry(circuit, cell, symbols.into_iter())];
            let given = Vec::from_iter(BTreeSet::from_iter(product(read).into_iter().map(given)));
            (given != [cell.rest]).then_some((distance, given))
        });
        wires.push(restless.collect());
    }
    let distances = wires.iter().flat_map(BTreeMap::keys);
    distances.max().map_or(0, |&distance| distance as usize)
}
