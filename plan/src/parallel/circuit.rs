//! A carry-free operation on digit strings, as a few table look-ups that repeat at every position.
//!
//! A look-up reads only earlier wires, and only at fixed distances from its own position. So a
//! circuit has no loop, and its depth does not depend on the length of the strings.

use crate::List;

/// A local function of two strings: the same look-ups at every position.
///
/// A *wire* has one symbol at each position. The first [`INPUTS`](Self::INPUTS) wires are the
/// inputs, each later one is driven by a look-up, and the last is the output. Far from every
/// non-zero digit, a wire is *at rest*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    /// The number of symbols of each input.
    pub inputs: [usize; Circuit::INPUTS],
    /// At least one, in the order of the wires that they drive.
    pub lookups: List<Lookup>,
    /// The output at position j reads no input after position j + `memory`.
    pub memory: usize,
    /// The output at position j reads no input before position j − `anticipation`.
    pub anticipation: usize,
    /// The output is 0 at more than this many positions before the inputs' first non-zero digit.
    pub lead: usize,
    /// The output is 0 at more than this many positions after the inputs' last non-zero digit.
    pub trail: usize,
}

/// One table look-up of a [`Circuit`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lookup {
    /// What it computes.
    pub role: Role,
    /// What it reads.
    pub taps: List<Tap>,
    /// The number of symbols that it gives, at most 256.
    pub symbols: usize,
    /// What it gives at rest.
    pub rest: u8,
    /// Indexed by the taps' symbols in mixed radix, the first tap being the most significant.
    pub table: List<u8>,
}

/// What a [`Lookup`] reads at position j: `wire` at position j + `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tap {
    /// An input, or [`Circuit::INPUTS`] plus the index of a look-up.
    pub wire: usize,
    /// Positive toward the less significant end.
    pub offset: isize,
}

/// The part that a [`Lookup`] plays. It names the look-up, and changes nothing in how it is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// One digit of the word for a product of two digits, or for a negated digit.
    Term,
    /// A sum at one position, before any carry.
    Sum,
    /// All that a carry needs to know of some of the sums in its window.
    Class,
    /// The carry that a position sends.
    Carry,
    /// What is left of a sum when its own carry has gone.
    Remainder,
    /// A remainder plus the carries that arrive.
    Digit,
}

/// An end of a digit string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The most significant.
    Leading,
    /// The least significant.
    Trailing,
}

impl Tap {
    /// The same wire, read `places` further toward the less significant end.
    #[must_use]
    pub fn shifted(self, places: isize) -> Tap {
        Tap {
            wire: self.wire,
            offset: self.offset + places,
        }
    }

    /// How much further out toward `end` it reads than its look-up lies.
    pub fn toward(self, end: End) -> isize {
        match end {
            End::Leading => -self.offset,
            End::Trailing => self.offset,
        }
    }
}

impl Circuit {
    /// The number of inputs.
    pub const INPUTS: usize = 2;

    /// The look-up that drives a wire. An input has none.
    pub fn driver(&self, wire: usize) -> Option<&Lookup> {
        Some(&self.lookups[wire.checked_sub(Self::INPUTS)?])
    }

    /// Each wire but the inputs, with the look-up that drives it.
    pub fn driven(&self) -> impl Iterator<Item = (usize, &Lookup)> {
        (Self::INPUTS..).zip(self.lookups.iter())
    }

    /// The last wire.
    pub fn output(&self) -> usize {
        Self::INPUTS + self.lookups.len() - 1
    }

    /// The taps of all its look-ups.
    pub fn taps(&self) -> impl Iterator<Item = Tap> {
        let taps = self.lookups.iter().flat_map(|lookup| lookup.taps.iter());
        taps.copied()
    }

    /// The number of symbols of a wire.
    pub fn symbols(&self, wire: usize) -> usize {
        match self.driver(wire) {
            Some(lookup) => lookup.symbols,
            None => self.inputs[wire],
        }
    }

    /// What a wire carries at rest, where `zero` is the index of the digit 0.
    pub fn rest(&self, wire: usize, zero: u8) -> u8 {
        self.driver(wire).map_or(zero, |lookup| lookup.rest)
    }

    /// The index, in the table of a look-up with these taps, of the entry for one symbol of each.
    pub fn entry(&self, taps: &[Tap], symbols: impl Iterator<Item = u8>) -> usize {
        taps.iter().zip(symbols).fold(0, |index, (tap, symbol)| {
            index * self.symbols(tap.wire) + usize::from(symbol)
        })
    }

    /// The entries of all its tables.
    pub fn entries(&self) -> usize {
        self.lookups.iter().map(|lookup| lookup.table.len()).sum()
    }

    /// The most carries that one of its passes has.
    pub fn most_carries(&self) -> usize {
        let carries = self
            .lookups
            .iter()
            .filter(|lookup| lookup.role == Role::Carry);
        carries.map(|lookup| lookup.symbols).max().unwrap_or(0)
    }
}
