//! Digit strings, and the one function that runs a circuit on them.
//!
//! A string has a symbol at every position, but stores only a finite stretch: all else is at rest.
//! A circuit maps rest to rest, so each wire is such a string too, and is computed whole from the
//! wires before it. A run costs O(look-ups × length).

use alloc::vec;
use alloc::vec::Vec;

use numsys_plan::parallel::{Circuit, Lookup};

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
        let mut driven: Vec<DigitString> = Vec::with_capacity(circuit.lookups.len());
        let mut entries = Vec::new();
        for lookup in circuit.lookups.iter() {
            let wire = |wire: usize| match wire.checked_sub(Circuit::INPUTS) {
                None => [self, second][wire],
                Some(index) => &driven[index],
            };
            driven.push(drive(circuit, lookup, wire, &mut entries));
        }
        driven.pop().expect("a circuit has a look-up")
    }

    /// The output of a circuit that multiplies this string by `digit`.
    pub(super) fn times(&self, circuit: &Circuit, digit: u8) -> Self {
        DigitString::new(self.first, vec![digit; self.symbols.len()], self.rest).run(circuit, self)
    }
}

/// The wire that a look-up drives, without the resting symbols at its end. `entries` is scratch
/// space, for the index into the table at each position.
fn drive<'a>(
    circuit: &Circuit,
    lookup: &Lookup,
    wire: impl Fn(usize) -> &'a DigitString,
    entries: &mut Vec<u32>,
) -> DigitString {
    let taps = || lookup.taps.iter();
    let firsts = taps().map(|tap| wire(tap.wire).first - tap.offset);
    let ends = taps().map(|tap| wire(tap.wire).end() - tap.offset);
    let (first, end) = (firsts.min().unwrap_or(0), ends.max().unwrap_or(0));
    entries.clear();
    entries.resize((end - first) as usize, 0);
    for tap in lookup.taps.iter() {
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
    let table = &lookup.table[..];
    let mut symbols: Vec<_> = entries.iter().map(|&entry| table[entry as usize]).collect();
    while symbols.last() == Some(&lookup.rest) {
        symbols.pop();
    }
    DigitString::new(first, symbols, lookup.rest)
}
