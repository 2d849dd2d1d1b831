//! What can occur in a circuit. Every answer may hold too much, but never too little.
//!
//! An entry of a table that cannot occur is free, which lets most tables be written as sums.

use std::collections::{BTreeMap, BTreeSet};

use numsys_plan::parallel::{Circuit, End, Lookup, Role, Tap};

/// The most windows that are enumerated for one look-up. Past it, every entry is taken to occur.
const MAX_WINDOWS: usize = 1 << 21;

/// One entry of a look-up's table.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The symbol of each tap.
    pub read: Vec<u8>,
    pub given: u8,
}

/// Every way to pick one member of each set, in lexicographic order.
pub(crate) fn product<T: Copy>(sets: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    sets.into_iter().fold(vec![Vec::new()], |starts, set| {
        let longer =
            |start: &Vec<T>| Vec::from_iter(set.iter().map(|m| [start, &[*m][..]].concat()));
        starts.iter().flat_map(longer).collect()
    })
}

fn all_symbols(circuit: &Circuit, wire: usize) -> Vec<u8> {
    Vec::from_iter((0..circuit.symbols(wire)).map(|symbol| symbol as u8))
}

/// The entries of a look-up that can occur.
pub(crate) fn entries(circuit: &Circuit, lookup: &Lookup) -> Vec<Entry> {
    // A sum is right on all its entries, and its taps are as good as independent.
    let occurring = match lookup.role {
        Role::Sum => None,
        _ => occurring(circuit, lookup),
    };
    let all = product(lookup.taps.iter().map(|tap| all_symbols(circuit, tap.wire)));
    let all = all.into_iter().zip(lookup.table.iter()).enumerate();
    all.filter(|(index, _)| occurring.as_ref().is_none_or(|occurs| occurs[*index]))
        .map(|(_, (read, &given))| Entry { read, given })
        .collect()
}

/// Whether each entry is read on some window of the nearest sums and inputs, if those are few enough.
fn occurring(circuit: &Circuit, lookup: &Lookup) -> Option<Vec<bool>> {
    let mut fan_in = FanIn::default();
    let slots = Vec::from_iter(lookup.taps.iter().map(|&tap| fan_in.slot(circuit, tap)));
    let mut radices = fan_in.sources.iter().map(|source| source.symbols);
    let windows = radices.try_fold(1, usize::checked_mul);
    let (mut occurs, mut symbols) = (vec![false; lookup.table.len()], vec![0; fan_in.slots.len()]);
    for mut window in 0..windows.filter(|&count| count <= MAX_WINDOWS)? {
        for source in &fan_in.sources {
            symbols[source.slot] = (window % source.symbols) as u8;
            window /= source.symbols;
        }
        for step in &fan_in.steps {
            let read = step.reads.iter().map(|&slot| symbols[slot]);
            symbols[step.slot] = step.lookup.table[circuit.entry(&step.lookup.taps, read)];
        }
        occurs[circuit.entry(&lookup.taps, slots.iter().map(|&slot| symbols[slot]))] = true;
    }
    Some(occurs)
}

/// A program that computes some taps from the nearest sums and inputs. It keeps the symbol of each
/// wire, at each offset that is needed, in a *slot*.
#[derive(Default)]
struct FanIn<'a> {
    slots: BTreeMap<Tap, usize>,
    sources: Vec<Source>,
    /// Each comes after those that it reads.
    steps: Vec<Step<'a>>,
}

struct Source {
    slot: usize,
    symbols: usize,
}

struct Step<'a> {
    slot: usize,
    lookup: &'a Lookup,
    reads: Vec<usize>,
}

impl<'a> FanIn<'a> {
    /// The slot of `tap`, with all that it needs added to the program.
    fn slot(&mut self, circuit: &'a Circuit, tap: Tap) -> usize {
        if let Some(&slot) = self.slots.get(&tap) {
            return slot;
        }
        let slot = self.slots.len();
        self.slots.insert(tap, slot);
        match circuit.driver(tap.wire) {
            Some(lookup) if lookup.role != Role::Sum => {
                let taps = lookup.taps.iter();
                let reads = taps
                    .map(|own| self.slot(circuit, own.shifted(tap.offset)))
                    .collect();
                self.steps.push(Step {
                    slot,
                    lookup,
                    reads,
                });
            }
            _ => self.sources.push(Source {
                slot,
                symbols: circuit.symbols(tap.wire),
            }),
        }
        slot
    }
}

/// How far beyond one end of the inputs' non-zero digits any wire can be other than at rest.
/// A circuit's own `lead` and `trail` say that of its output alone.
pub(crate) fn activity_beyond(circuit: &Circuit, zero: u8, end: End) -> usize {
    let farthest: isize = circuit.taps().map(|tap| tap.offset.abs()).sum();
    // For each wire, its symbols at each distance where they are not just the rest.
    let mut wires: Vec<BTreeMap<isize, Vec<u8>>> = vec![BTreeMap::new(); Circuit::INPUTS];
    for lookup in circuit.lookups.iter() {
        let symbols_of = |wire: usize, distance: isize| match wires[wire].get(&distance) {
            Some(symbols) => symbols.clone(),
            None if distance <= 0 => all_symbols(circuit, wire),
            None => vec![circuit.rest(wire, zero)],
        };
        let given = |read: Vec<u8>| lookup.table[circuit.entry(&lookup.taps, read.into_iter())];
        let active = (1..=farthest).filter_map(|distance| {
            let taps = lookup.taps.iter();
            let read = taps.map(|tap| symbols_of(tap.wire, distance + tap.toward(end)));
            let given = Vec::from_iter(BTreeSet::from_iter(product(read).into_iter().map(given)));
            (given != [lookup.rest]).then_some((distance, given))
        });
        wires.push(active.collect());
    }
    let distances = wires.iter().flat_map(BTreeMap::keys);
    distances.max().map_or(0, |&distance| distance as usize)
}
