//! Wires a carry that is decided layer by layer, with a look-up for each sum of its window.
//!
//! A layer may have more states than a wire has symbols. Two wires then hold the state, as its
//! quotient and its remainder by some number.

use std::collections::BTreeMap;

use numsys_plan::parallel::{Role, Tap};

use super::recipe::Layer;
use super::wiring::Wiring;
use crate::parallel::limits::MAX_SYMBOLS;

/// Adds the look-ups of a carry whose layers read the sums at `window`, and gives its wire. `None`
/// if two wires cannot hold a state.
pub(super) fn carry_wire(wiring: &mut Wiring, window: &[Tap], layers: &[Layer]) -> Option<Tap> {
    let mut state: Vec<Tap> = Vec::new();
    for (index, (&sum, layer)) in window.iter().zip(layers).enumerate() {
        let (read, mut next) = by_class(wiring, sum, &layer.next);
        let taps = [&state[..], &[read]].concat();
        // Two wires can spell a few states that do not exist.
        next.resize(taps.iter().map(|&tap| wiring.symbols(tap)).product(), 0);
        let role = match index + 1 == layers.len() {
            true => Role::Carry,
            false => Role::Class,
        };
        let quotients = layer.states.div_ceil(MAX_SYMBOLS);
        if quotients > MAX_SYMBOLS {
            return None;
        }
        let remainders = layer.states.div_ceil(quotients);
        state.clear();
        if quotients > 1 {
            let table = next.iter().map(|state| (state / remainders) as u8);
            state.push(wiring.lookup(role, &taps, quotients, table.collect()));
        }
        let table = next.iter().map(|state| (state % remainders) as u8);
        state.push(wiring.lookup(role, &taps, remainders, table.collect()));
    }
    state.pop()
}

/// What a layer reads, and its table: the class of `sum` if that saves entries, and else `sum`
/// itself. Two sums are in one class if no state tells them apart.
fn by_class(wiring: &mut Wiring, sum: Tap, next: &[usize]) -> (Tap, Vec<usize>) {
    let radix = wiring.symbols(sum);
    let (mut known, mut examples) = (BTreeMap::new(), Vec::new());
    let class = |symbol: usize| {
        let column = Vec::from_iter(next[symbol..].iter().step_by(radix));
        *known.entry(column).or_insert_with(|| {
            examples.push(symbol);
            (examples.len() - 1) as u8
        })
    };
    let classes = Vec::from_iter((0..radix).map(class));
    let rows = next.chunks(radix);
    let table = Vec::from_iter(rows.flat_map(|row| examples.iter().map(|&symbol| row[symbol])));
    if classes.len() + table.len() >= next.len() {
        return (sum, next.to_vec());
    }
    // The class is taken at its own position, so that layers can share a look-up.
    let own = [sum.shifted(-sum.offset)];
    let class = wiring.lookup(Role::Class, &own, examples.len(), classes);
    (class.shifted(sum.offset), table)
}
