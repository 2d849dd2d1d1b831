//! One position of a circuit: a code for each wire, and the logic of each cell.
//!
//! The codes are chosen so that cells vanish or become adders. Any choice is right, since a cell's
//! logic is made from its entries under the codes that were chosen.

use numsys_plan::parallel::{Cell, Circuit, Role, Tap};

use crate::code::{Alphabets, Code};
use crate::reach::{self, product};
use crate::table::{Entries, Table, separate};
use crate::text::{Module, Signal, bits_for, joined, put};

/// A circuit with its codes.
#[derive(Debug)]
pub(crate) struct Slice<'a> {
    pub circuit: &'a Circuit,
    zero: u8,
    /// For each wire.
    codes: Vec<Code>,
    /// For each cell, the entries that can occur.
    entries: Vec<Vec<(Vec<u8>, u8)>>,
}

impl<'a> Slice<'a> {
    /// Without a code for the `output`, it gets the one that costs least.
    pub fn new(
        circuit: &'a Circuit,
        zero: u8,
        alphabets: &Alphabets,
        inputs: [&Code; 2],
        output: Option<&Code>,
    ) -> Slice<'a> {
        let entries = circuit
            .cells
            .iter()
            .map(|cell| reach::entries(circuit, cell));
        let mut slice = Slice {
            circuit,
            zero,
            codes: inputs.map(Code::clone).to_vec(),
            entries: entries.collect(),
        };
        for (index, cell) in circuit.cells.iter().enumerate() {
            let is_inner = cell.symbols == alphabets.inner.codes.len();
            let chosen = match (cell.role, output) {
                (_, Some(code)) if index + 1 == circuit.cells.len() => Some(code.clone()),
                (Role::Sum, _) => slice.additive(cell, alphabets),
                (Role::Digit, _) => slice
                    .side_by_side(index)
                    .or(is_inner.then(|| alphabets.inner.clone())),
                (Role::Term, _) => is_inner.then(|| alphabets.inner.clone()),
                _ => None,
            };
            // Four sums are a carry and a remainder, if they are counted from the least.
            let origin = if cell.symbols.is_power_of_two() {
                0
            } else {
                cell.rest
            };
            slice
                .codes
                .push(chosen.unwrap_or(Code::counting(cell.symbols, origin)));
        }
        for index in 0..circuit.cells.len() {
            if let Some((wire, code)) = slice.remainder_as_term(index) {
                slice.codes[wire] = code;
            }
        }
        slice
    }

    /// The code of a sum of two inner digits, as the sum of their values.
    fn additive(&self, cell: &Cell, alphabets: &Alphabets) -> Option<Code> {
        let values = alphabets.values.as_ref()?;
        let is_inner = |tap: &Tap| self.circuit.symbols(tap.wire) == values.len();
        (cell.taps.len() == 2 && cell.taps.iter().all(is_inner)).then_some(())?;
        let mut sums = vec![None; cell.symbols];
        for (entry, &symbol) in cell.table.iter().enumerate() {
            let sum = values[entry / values.len()] + values[entry % values.len()];
            (*sums[usize::from(symbol)].get_or_insert(sum) == sum).then_some(())?;
        }
        Code::shortest(&sums.into_iter().collect::<Option<Vec<_>>>()?)
    }

    /// The code in which a cell is just its taps, if that takes no more bits than any other.
    fn side_by_side(&self, index: usize) -> Option<Code> {
        let cell = &self.circuit.cells[index];
        let widths = Vec::from_iter(cell.taps.iter().map(|tap| self.codes[tap.wire].bits));
        let bits = widths.iter().sum();
        (bits <= bits_for(cell.symbols)).then_some(())?;
        let mut codes = vec![Vec::new(); cell.symbols];
        for (symbols, result) in &self.entries[index] {
            for parts in self.spellings(cell, symbols) {
                let fields = parts.iter().zip(&widths);
                codes[usize::from(*result)]
                    .push(fields.fold(0, |all, (part, bits)| all << bits | part));
            }
        }
        codes
            .iter()
            .all(|codes| !codes.is_empty())
            .then_some(Code { bits, codes })
    }

    /// A remainder that only this cell reads, with the code that is its share of the cell's sum.
    /// Remainders with equal shares get the same code.
    fn remainder_as_term(&self, index: usize) -> Option<(usize, Code)> {
        let (cells, result) = (&self.circuit.cells, &self.codes[index + 2]);
        let (cell, wire) = (&cells[index], cells[index].taps[0].wire);
        let readers = cells
            .iter()
            .flat_map(|cell| cell.taps.iter())
            .filter(|tap| tap.wire == wire);
        let is_remainder = cells[wire.checked_sub(2)?].role == Role::Remainder;
        (is_remainder && readers.count() == 1 && result.bits <= self.codes[wire].bits)
            .then_some(())?;
        let entries = self.entries[index].iter().map(|(symbols, symbol)| {
            (
                symbols.iter().map(|&s| u32::from(s)).collect(),
                result.of(*symbol),
            )
        });
        let origin = Vec::from_iter(cell.taps.iter().map(|tap| u32::from(self.rest(tap.wire))));
        let shares = separate(&entries.collect(), &origin, result.bits)?.swap_remove(0);
        let share = |symbol| i64::from(shares.get(&symbol).copied().unwrap_or(0));
        let symbols = 0..self.circuit.symbols(wire) as u32;
        Some((wire, Code::of_values(result.bits, symbols.map(share))))
    }

    /// All the codes that a cell's taps can have for these symbols.
    fn spellings(&self, cell: &Cell, symbols: &[u8]) -> Vec<Vec<u32>> {
        let taps = cell.taps.iter().zip(symbols);
        product(taps.map(|(tap, &symbol)| self.codes[tap.wire].codes[usize::from(symbol)].clone()))
    }

    fn rest(&self, wire: usize) -> u8 {
        reach::rest(self.circuit, wire, self.zero)
    }

    /// The literal that a wire carries far from every non-zero digit.
    pub fn resting(&self, wire: usize) -> String {
        self.codes[wire].literal(self.rest(wire))
    }

    /// The last wire.
    pub fn output(&self) -> usize {
        self.codes.len() - 1
    }

    pub fn code(&self, wire: usize) -> &Code {
        &self.codes[wire]
    }

    /// A wire at the slice's own position. The inputs are `a` and `b`, and the output is `z`.
    pub fn signal(&self, wire: usize) -> Signal {
        let name = match wire {
            0 => "a".to_owned(),
            1 => "b".to_owned(),
            _ if wire == self.output() => "z".to_owned(),
            _ => {
                let role = self.circuit.cells[wire - 2].role;
                let alike = |cells: &[Cell]| cells.iter().filter(|cell| cell.role == role).count();
                match alike(&self.circuit.cells) {
                    1 => described(role).0.to_owned(),
                    _ => format!(
                        "{}{}",
                        described(role).0,
                        alike(&self.circuit.cells[..wire - 1])
                    ),
                }
            }
        };
        Signal::new(name, self.codes[wire].bits)
    }

    /// Drives every wire but the inputs. `read` gives the signal of a tap of a wire's cell, and
    /// `is_declared` says which wires the caller declares.
    pub fn write(
        &self,
        module: &mut Module,
        read: impl Fn(usize, Tap) -> Signal,
        is_declared: impl Fn(usize) -> bool,
    ) {
        for (index, cell) in self.circuit.cells.iter().enumerate() {
            let (wire, result) = (index + 2, self.signal(index + 2));
            let operands = Vec::from_iter(cell.taps.iter().map(|&tap| read(wire, tap)));
            module.comment(&format!(
                "{}, one of {}.",
                described(cell.role).1,
                cell.symbols
            ));
            if !is_declared(wire) {
                put!(module, "wire {};", result.declared());
            }
            if self.side_by_side(index).as_ref() == Some(&self.codes[wire]) {
                put!(
                    module,
                    "assign {result} = {};",
                    joined(operands.iter().map(Signal::to_string))
                );
                continue;
            }
            let mut entries = Entries::new();
            for (symbols, symbol) in &self.entries[index] {
                let spellings = self.spellings(cell, symbols).into_iter();
                entries.extend(spellings.map(|codes| (codes, self.codes[wire].of(*symbol))));
            }
            let origin = cell
                .taps
                .iter()
                .map(|tap| self.codes[tap.wire].of(self.rest(tap.wire)));
            let table = Table {
                operands,
                result,
                entries,
            };
            table.write(module, &Vec::from_iter(origin));
        }
    }
}

/// The name of a cell's wire, and what it carries.
fn described(role: Role) -> (&'static str, &'static str) {
    match role {
        Role::Term => (
            "term",
            "A digit of the word that spells a product or a negation",
        ),
        Role::Sum => ("sum", "The sum at this position before any carry"),
        Role::Class => ("kind", "What a carry needs to know of some of its window"),
        Role::Carry => ("carry", "The carry that this position sends"),
        Role::Remainder => (
            "remainder",
            "What is left of the sum when its carry has gone",
        ),
        Role::Digit => ("digit", "The remainder plus the carries that arrive"),
    }
}
