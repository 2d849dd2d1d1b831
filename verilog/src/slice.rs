//! One position of a circuit: a code for each wire, and the logic of each look-up.
//!
//! The codes are chosen so that look-ups vanish or become adders. Any choice is right, since the
//! logic is made from its entries under the codes that were chosen.

use numsys_plan::parallel::{Circuit, Lookup, Role, Tap};

use crate::code::{Alphabets, Code};
use crate::module::{Module, Signal, bundle, put};
use crate::occurrence::{self, Entry, product};
use crate::table::{Entries, Table, separate};
use crate::text::bits_for;

/// A circuit with its codes.
#[derive(Debug)]
pub(crate) struct Slice<'a> {
    pub circuit: &'a Circuit,
    zero: u8,
    /// For each wire.
    codes: Vec<Code>,
    /// For each wire, the entries of its look-up that can occur. An input has none.
    entries: Vec<Vec<Entry>>,
}

impl<'a> Slice<'a> {
    /// Both inputs have the code `inputs`. Without one for the `output`, it gets the cheapest.
    pub fn new(
        circuit: &'a Circuit,
        zero: u8,
        alphabets: &Alphabets,
        inputs: &Code,
        output: Option<&Code>,
    ) -> Slice<'a> {
        let mut slice = Slice {
            circuit,
            zero,
            codes: vec![inputs.clone(); Circuit::INPUTS],
            entries: vec![Vec::new(); Circuit::INPUTS],
        };
        for (wire, lookup) in circuit.driven() {
            slice.entries.push(occurrence::entries(circuit, lookup));
            slice.codes.push(match output {
                Some(code) if wire == circuit.output() => code.clone(),
                _ => slice.cheapest_code(wire, lookup, alphabets),
            });
        }
        for (wire, lookup) in circuit.driven() {
            if let Some(code) = slice.remainder_as_share(wire, lookup) {
                slice.codes[lookup.taps[0].wire] = code;
            }
        }
        slice
    }

    fn cheapest_code(&self, wire: usize, lookup: &Lookup, alphabets: &Alphabets) -> Code {
        let is_inner = lookup.symbols == alphabets.inner.codes.len();
        let inner = is_inner.then(|| alphabets.inner.clone());
        let suited = match lookup.role {
            Role::Sum => self.additive(lookup, alphabets),
            Role::Digit => self.side_by_side(wire, lookup).or(inner),
            Role::Term => inner,
            Role::Class | Role::Carry | Role::Remainder => None,
        };
        // Four sums are a carry and a remainder, if they are counted from the least.
        let origin = match lookup.symbols.is_power_of_two() {
            true => 0,
            false => lookup.rest,
        };
        suited.unwrap_or_else(|| Code::counting(lookup.symbols, origin))
    }

    /// The code of a sum of two inner digits, as the sum of their values.
    fn additive(&self, lookup: &Lookup, alphabets: &Alphabets) -> Option<Code> {
        let values = alphabets.values.as_ref()?;
        let is_inner = |tap: &Tap| self.circuit.symbols(tap.wire) == values.len();
        if lookup.taps.len() != 2 || !lookup.taps.iter().all(is_inner) {
            return None;
        }
        let mut sums = vec![None; lookup.symbols];
        for (entry, &symbol) in lookup.table.iter().enumerate() {
            let sum = values[entry / values.len()] + values[entry % values.len()];
            if *sums[usize::from(symbol)].get_or_insert(sum) != sum {
                return None;
            }
        }
        Code::shortest(&sums.into_iter().collect::<Option<Vec<_>>>()?)
    }

    /// The code in which a wire is just its look-up's taps, if that takes no more bits than any other.
    fn side_by_side(&self, wire: usize, lookup: &Lookup) -> Option<Code> {
        let widths = Vec::from_iter(lookup.taps.iter().map(|tap| self.codes[tap.wire].bits));
        let bits = widths.iter().sum();
        if bits > bits_for(lookup.symbols) {
            return None;
        }
        let mut codes = vec![Vec::new(); lookup.symbols];
        for entry in &self.entries[wire] {
            for parts in self.spellings(lookup, &entry.read) {
                let fields = parts.iter().zip(&widths);
                let code = fields.fold(0, |all, (part, bits)| all << bits | part);
                codes[usize::from(entry.given)].push(code);
            }
        }
        let is_complete = codes.iter().all(|codes| !codes.is_empty());
        is_complete.then_some(Code { bits, codes })
    }

    /// If the first tap of a wire's look-up is a remainder that nothing else reads: the code in which
    /// that remainder is its share of the wire's sum. Remainders with equal shares get the same code.
    fn remainder_as_share(&self, wire: usize, lookup: &Lookup) -> Option<Code> {
        let (result, remainder) = (&self.codes[wire], lookup.taps[0].wire);
        let readers = self.circuit.taps().filter(|tap| tap.wire == remainder);
        if self.circuit.driver(remainder)?.role != Role::Remainder
            || readers.count() > 1
            || result.bits > self.codes[remainder].bits
        {
            return None;
        }
        let entries = self.entries[wire].iter().map(|entry| {
            let read = entry.read.iter().map(|&symbol| u32::from(symbol));
            (read.collect(), result.of(entry.given))
        });
        let origin = Vec::from_iter(lookup.taps.iter().map(|tap| u32::from(self.rest(tap.wire))));
        let shares = separate(&entries.collect(), &origin, result.bits)?.swap_remove(0);
        let share = |symbol| i64::from(shares.get(&symbol).copied().unwrap_or(0));
        let symbols = 0..self.circuit.symbols(remainder) as u32;
        Some(Code::of_values(result.bits, symbols.map(share)))
    }

    /// All the codes that a look-up's taps can have for these symbols.
    fn spellings(&self, lookup: &Lookup, symbols: &[u8]) -> Vec<Vec<u32>> {
        let taps = lookup.taps.iter().zip(symbols);
        product(taps.map(|(tap, &symbol)| self.codes[tap.wire].codes[usize::from(symbol)].clone()))
    }

    fn rest(&self, wire: usize) -> u8 {
        self.circuit.rest(wire, self.zero)
    }

    /// The literal that a wire carries at rest.
    pub fn resting(&self, wire: usize) -> String {
        self.codes[wire].literal(self.rest(wire))
    }

    pub fn output_code(&self) -> &Code {
        &self.codes[self.circuit.output()]
    }

    /// A wire at the slice's own position. The inputs are `a` and `b`, and the output is `z`. Any
    /// other is named by its role, and numbered if several have that role.
    pub fn signal(&self, wire: usize) -> Signal {
        let name = match self.circuit.driver(wire) {
            None => ["a", "b"][wire].to_owned(),
            Some(_) if wire == self.circuit.output() => "z".to_owned(),
            Some(&Lookup { role, .. }) => {
                let alike = || {
                    self.circuit
                        .driven()
                        .filter(|(_, other)| other.role == role)
                };
                let number = alike().filter(|&(other, _)| other <= wire).count();
                match alike().count() {
                    1 => name_of(role).to_owned(),
                    _ => format!("{}{number}", name_of(role)),
                }
            }
        };
        Signal::new(name, self.codes[wire].bits)
    }

    /// Drives every wire but the inputs. `read` gives the signal of a tap of a wire's look-up, and
    /// `is_declared` says which wires the caller declares.
    pub fn write(
        &self,
        module: &mut Module,
        read: impl Fn(usize, Tap) -> Signal,
        is_declared: impl Fn(usize) -> bool,
    ) {
        for (wire, lookup) in self.circuit.driven() {
            let (result, code) = (self.signal(wire), &self.codes[wire]);
            let operands = Vec::from_iter(lookup.taps.iter().map(|&tap| read(wire, tap)));
            let meaning = meaning_of(lookup.role);
            module.comment(&format!("{meaning}, one of {}.", lookup.symbols));
            if !is_declared(wire) {
                module.declare(&result);
            }
            if self.side_by_side(wire, lookup).as_ref() == Some(code) {
                put!(module, "assign {result} = {};", bundle(&operands));
                continue;
            }
            let mut entries = Entries::new();
            for entry in &self.entries[wire] {
                let spellings = self.spellings(lookup, &entry.read).into_iter();
                entries.extend(spellings.map(|codes| (codes, code.of(entry.given))));
            }
            let at_rest = |tap: &Tap| self.codes[tap.wire].of(self.rest(tap.wire));
            let table = Table {
                operands,
                result,
                entries,
            };
            table.write(module, &Vec::from_iter(lookup.taps.iter().map(at_rest)));
        }
    }
}

fn name_of(role: Role) -> &'static str {
    match role {
        Role::Term => "term",
        Role::Sum => "sum",
        // `class` is a keyword of SystemVerilog.
        Role::Class => "kind",
        Role::Carry => "carry",
        Role::Remainder => "remainder",
        Role::Digit => "digit",
    }
}

fn meaning_of(role: Role) -> &'static str {
    match role {
        Role::Term => "A digit of the word that spells a product or a negation",
        Role::Sum => "The sum at this position before any carry",
        Role::Class => "What a carry needs to know of some of its window",
        Role::Carry => "The carry that this position sends",
        Role::Remainder => "What is left of the sum when its carry has gone",
        Role::Digit => "The remainder plus the carries that arrive",
    }
}
