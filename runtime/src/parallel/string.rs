//! Digit strings, and the one interpreter of circuits. A run costs O(cells × length).

use alloc::vec;
use alloc::vec::Vec;

use numsys_plan::parallel::{Cell, Circuit};

/// A symbol at every position. Position j weighs β^−j.
#[derive(Clone, Debug)]
pub struct DigitString {
    /// The position of the first of `symbols`.
    first: isize,
    symbols: Vec<u8>,
    /// The symbol at every other position.
    rest: u8,
}

impl DigitString {
    /// `symbols` from the position `first` on, and `rest` everywhere else.
    pub fn new(first: isize, symbols: Vec<u8>, rest: u8) -> Self {
        DigitString {
            first,
            symbols,
            rest,
        }
    }

    /// No digit before this position is other than 0.
    pub fn first(&self) -> isize {
        self.first
    }

    /// No digit at or after this position is other than 0.
    pub fn end(&self) -> isize {
        self.first + self.symbols.len() as isize
    }

    /// The symbol at a position.
    pub fn at(&self, position: isize) -> u8 {
        let symbol = self.symbols.get((position - self.first) as usize);
        symbol.copied().unwrap_or(self.rest)
    }

    /// Appends a symbol at [`end`](Self::end).
    pub(super) fn push(&mut self, symbol: u8) {
        self.symbols.push(symbol);
    }

    /// This times β^`places`.
    pub(super) fn shifted(mut self, places: isize) -> Self {
        self.first -= places;
        self
    }

    /// The part after a position.
    pub(super) fn after(mut self, position: isize) -> Self {
        let dropped = (position + 1 - self.first).clamp(0, self.symbols.len() as isize);
        self.symbols.drain(..dropped as usize);
        self.first = self.first.max(position + 1);
        self
    }

    /// The output of a circuit on this string and `second`.
    pub(super) fn run(&self, circuit: &Circuit, second: &DigitString) -> Self {
        let mut driven: Vec<DigitString> = Vec::with_capacity(circuit.cells.len());
        let mut entries = Vec::new();
        for cell in circuit.cells.iter() {
            let wire = |wire: usize| match wire {
                0 => self,
                1 => second,
                _ => &driven[wire - 2],
            };
            driven.push(look_up(circuit, cell, wire, &mut entries));
        }
        driven.pop().expect("a circuit has a cell")
    }

    /// The output of a circuit that multiplies this string by `digit`.
    pub(super) fn times(&self, circuit: &Circuit, digit: u8) -> Self {
        DigitString::new(self.first, vec![digit; self.symbols.len()], self.rest).run(circuit, self)
    }
}

/// The wire that a cell drives, without the resting symbols at its end.
fn look_up<'a>(
    circuit: &Circuit,
    cell: &Cell,
    wire: impl Fn(usize) -> &'a DigitString,
    entries: &mut Vec<u32>,
) -> DigitString {
    let spans = cell.taps.iter().map(|tap| {
        (
            wire(tap.wire).first - tap.offset,
            wire(tap.wire).end() - tap.offset,
        )
    });
    let (first, end) = spans
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        .unwrap_or_default();
    entries.clear();
    entries.resize((end - first) as usize, 0);
    for tap in cell.taps.iter() {
        let (source, radix) = (wire(tap.wire), circuit.symbols(tap.wire) as u32);
        let (before, others) = entries.split_at_mut((source.first - tap.offset - first) as usize);
        let (within, after) = others.split_at_mut(source.symbols.len());
        for (entry, &symbol) in within.iter_mut().zip(&source.symbols) {
            *entry = *entry * radix + u32::from(symbol);
        }
        for entry in before.iter_mut().chain(after) {
            *entry = *entry * radix + u32::from(source.rest);
        }
    }
    let table = &cell.table[..];
    let mut symbols: Vec<_> = entries.iter().map(|&entry| table[entry as usize]).collect();
    while symbols.last() == Some(&cell.rest) {
        symbols.pop();
    }
    DigitString::new(first, symbols, cell.rest)
}
