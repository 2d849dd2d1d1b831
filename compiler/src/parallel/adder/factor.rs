//! Splits the flat table of a carry into small look-ups.
//!
//! Two settings of some inputs are in one class if no setting of the others tells them apart. One
//! input, or two neighbours, give way to their class for as long as that saves entries.

use std::collections::BTreeMap;

use numsys_plan::parallel::{Role, Tap};

use super::wiring::Wiring;
use crate::parallel::limits::MAX_SYMBOLS;

/// The classes of the inputs `first..first + count`.
struct Merge {
    first: usize,
    count: usize,
    /// The class of each of their settings.
    classes: Vec<u8>,
    symbols: usize,
    /// The table, read by class.
    table: Vec<u8>,
}

fn merge(radices: &[usize], table: &[u8], first: usize, count: usize) -> Option<Merge> {
    let settings: usize = radices.get(first..first + count)?.iter().product();
    let after: usize = radices[first + count..].iter().product();
    let blocks = || table.chunks(settings * after);
    let (mut known, mut examples, mut classes) = (BTreeMap::new(), Vec::new(), Vec::new());
    for setting in 0..settings {
        let behaviour: Vec<_> = blocks()
            .map(|block| &block[setting * after..][..after])
            .collect();
        let class = *known.entry(behaviour).or_insert_with(|| {
            examples.push(setting);
            examples.len() - 1
        });
        if class >= MAX_SYMBOLS {
            return None;
        }
        classes.push(class as u8);
    }
    let rows = blocks().flat_map(|block| {
        examples
            .iter()
            .flat_map(|setting| &block[setting * after..][..after])
    });
    Some(Merge {
        first,
        count,
        classes,
        symbols: examples.len(),
        table: rows.copied().collect(),
    })
}

/// Adds the look-ups of a carry with this table, and gives its wire.
pub(super) fn carry_wire(
    wiring: &mut Wiring,
    mut taps: Vec<Tap>,
    symbols: usize,
    mut table: Vec<u8>,
) -> Tap {
    while taps.len() > 1 {
        let radices: Vec<_> = taps.iter().map(|&tap| wiring.symbols(tap)).collect();
        let groups = (0..taps.len()).flat_map(|first| [(first, 1), (first, 2)]);
        let entries = |merge: &Merge| merge.classes.len() + merge.table.len();
        let merges = groups.filter_map(|(first, count)| merge(&radices, &table, first, count));
        let Some(best) = merges
            .filter(|merge| entries(merge) < table.len())
            .min_by_key(entries)
        else {
            break;
        };
        let group = best.first..best.first + best.count;
        // Classes are taken relative to their first input, so that positions can share a look-up.
        let offset = taps[best.first].offset;
        let relative = Vec::from_iter(taps[group.clone()].iter().map(|tap| tap.shifted(-offset)));
        // Inputs that all fall in one class do not matter at all.
        let class = (best.symbols > 1)
            .then(|| wiring.lookup(Role::Class, &relative, best.symbols, best.classes));
        taps.splice(group, class.map(|class| class.shifted(offset)));
        table = best.table;
    }
    wiring.lookup(Role::Carry, &taps, symbols, table)
}
