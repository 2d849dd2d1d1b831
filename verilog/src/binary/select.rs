//! Select on a binary word. It is written in place, so that synthesis sees it with its adder.

use numsys_plan::hardware::{BitField, CellSelect, ThresholdSelect, WordSelect};

use super::tree::Tree;
use super::words::{Bus, Sum, literal};
use crate::code::Code;
use crate::module::{Module, Signal, put};

/// A bit that Select reads.
#[derive(Clone, Copy)]
struct Bit {
    field: usize,
    /// Counted from the field's lowest.
    place: usize,
}

/// The wire `name`, which is the digit that `select` gives for `word`.
pub(crate) fn digit(
    module: &mut Module,
    name: &str,
    select: &WordSelect,
    word: &Bus,
    code: &Code,
) -> Signal {
    match select {
        WordSelect::Cells(select) => by_cells(module, name, select, word, code),
        WordSelect::Thresholds(select) => by_thresholds(module, name, select, word, code),
    }
}

/// The header's line on `select`.
pub(super) fn description(select: &WordSelect) -> String {
    match select {
        WordSelect::Cells(CellSelect { fields, cells }) => {
            let bits: usize = fields.iter().map(|field| field.bits).sum();
            format!(
                "Select reads {bits} top bits of the residual, which take {} values.",
                cells.len()
            )
        }
        WordSelect::Thresholds(ThresholdSelect { bits, cuts, .. }) => {
            format!(
                "Select compares {bits} bits of the residual with {} thresholds.",
                cuts.len()
            )
        }
    }
}

fn by_thresholds(
    module: &mut Module,
    name: &str,
    select: &ThresholdSelect,
    word: &Bus,
    code: &Code,
) -> Signal {
    module.comment("Select: the greatest digit whose threshold the level reaches.");
    let mut sum = Sum::new(&select.format());
    sum.add_map(module, &select.level, word);
    let level = sum.finish(module, &format!("{name}_level"));
    let digit = Signal::new(name, code.bits);
    put!(module, "wire {} =", digit.declared());
    for (cut, &index) in select.cuts.iter().zip(&select.digits[1..]).rev() {
        let (cut, value) = (literal(select.bits, cut), code.literal(index));
        put!(module, "    $signed({level}) >= $signed({cut}) ? {value} :");
    }
    put!(module, "    {};", code.literal(select.digits[0]));
    digit
}

fn by_cells(
    module: &mut Module,
    name: &str,
    select: &CellSelect,
    word: &Bus,
    code: &Code,
) -> Signal {
    let trees = orders(&select.fields).into_iter().map(|order| {
        let packed = |cell: &[i64]| {
            let bits = order
                .iter()
                .map(|bit| (cell[bit.field] >> bit.place & 1) as u64);
            bits.fold(0, |all, bit| all << 1 | bit)
        };
        let entries = select.cells.iter();
        let entries = Vec::from_iter(entries.map(|(cell, &digit)| (packed(cell), code.of(digit))));
        (Tree::new(order.len(), &entries, code.bits), order)
    });
    let smallest = trees.min_by_key(|(tree, _)| tree.size());
    let (tree, order) = smallest.expect("there is an order");

    module.comment(&format!(
        "Select: a digit for each of the {} values that the top bits can have, as a tree of multiplexers.",
        select.cells.len()
    ));
    let inputs = order.iter().map(|bit| {
        let field = &select.fields[bit.field];
        word.coordinates[field.coordinate].part(field.low + bit.place, 1)
    });
    let digit = tree.write(module, &format!("{name}_branch"), &Vec::from_iter(inputs));
    module.wire(name, code.bits, &digit)
}

/// Orders in which to test the bits: each field from its top, with one field ahead by a few bits.
fn orders(fields: &[BitField]) -> Vec<Vec<Bit>> {
    const LEADS: [isize; 5] = [1, -1, 3, -3, 64];
    let leads = if fields.len() == 1 {
        &LEADS[..1]
    } else {
        &LEADS
    };
    let order = |&lead: &isize| {
        let of_field =
            |field: usize| (0..fields[field].bits).map(move |place| Bit { field, place });
        let mut bits = Vec::from_iter((0..fields.len()).flat_map(of_field));
        bits.sort_by_key(|bit| {
            2 * (fields[bit.field].bits - bit.place) as isize + lead * bit.field as isize
        });
        bits
    };
    leads.iter().map(order).collect()
}
