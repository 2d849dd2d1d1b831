//! Binary words in Verilog: buses, sums of shifted rows, products by a digit, and ROMs.
//!
//! A sum is written with a plain `+`, so that synthesis can use its device's carry chains. Each
//! coordinate is summed modulo 2^bits, which is exact where the plan's format holds the result.

use std::collections::{BTreeMap, BTreeSet};

use numsys_plan::Sign;
use numsys_plan::hardware::{Format, IBig, Map, Row, Word, add};

use crate::code::Code;
use crate::module::{Module, Signal, bundle, put};
use crate::table::Table;
use crate::text::{decimal, joined, repeated};

/// A constant with more bits than this is written in hexadecimal.
const MAX_DECIMAL_BITS: usize = 64;

/// A row that is shorter than its sum by at most this many bits is extended by its sign.
const MAX_SIGN_EXTENSION: usize = 2;

/// A word, with a signal for each coordinate.
#[derive(Clone, Debug)]
pub(crate) struct Bus {
    pub coordinates: Vec<Signal>,
}

impl Bus {
    /// The caller declares it. Two or more coordinates are told apart by `_0`, `_1` and so on.
    pub fn new(name: &str, format: &Format) -> Bus {
        let signal = |(index, &bits)| match format.bits.len() {
            1 => Signal::new(name, bits),
            _ => Signal::new(format!("{name}_{index}"), bits),
        };
        Bus {
            coordinates: format.bits.iter().enumerate().map(signal).collect(),
        }
    }

    /// Declares a register.
    pub fn register(module: &mut Module, name: &str, format: &Format) -> Bus {
        let bus = Bus::new(name, format);
        bus.declare_register(module);
        bus
    }

    pub fn declare_register(&self, module: &mut Module) {
        for signal in &self.coordinates {
            module.register(&signal.name, signal.bits);
        }
    }

    /// Declares a wire, and drives each coordinate with the `value` for its index.
    pub fn wire(
        module: &mut Module,
        name: &str,
        format: &Format,
        mut value: impl FnMut(&mut Module, usize) -> String,
    ) -> Bus {
        let bus = Bus::new(name, format);
        for (index, signal) in bus.coordinates.iter().enumerate() {
            let value = value(module, index);
            module.wire(&signal.name, signal.bits, &value);
        }
        bus
    }

    pub fn format(&self) -> Format {
        let bits = self.coordinates.iter().map(|signal| signal.bits).collect();
        Format { bits }
    }
}

/// All its coordinates, as one vector that can be read or assigned.
impl std::fmt::Display for Bus {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&bundle(&self.coordinates))
    }
}

/// `value` modulo 2^`bits`.
pub(crate) fn literal(bits: usize, value: &IBig) -> String {
    let wrapped = Format { bits: vec![bits] }.wrap(vec![value.clone()]);
    match i128::try_from(&wrapped[0]) {
        Ok(small) if bits <= MAX_DECIMAL_BITS => decimal(bits, small),
        _ => format!("{bits}'h{:x}", value & ((IBig::ONE << bits) - IBig::ONE)),
    }
}

/// A constant to assign to a bus of this format.
pub(crate) fn constant(word: &Word, format: &Format) -> String {
    let parts = format.bits.iter().zip(word);
    joined(parts.map(|(&bits, value)| literal(bits, value)))
}

/// ⌊`signal`·2^`shift`⌋, modulo 2^`bits`.
pub(crate) fn shifted(module: &mut Module, signal: &Signal, shift: i32, bits: usize) -> String {
    let zeros = (shift.max(0) as usize).min(bits);
    let low = (shift.min(0).unsigned_abs() as usize).min(signal.bits - 1);
    let kept = (signal.bits - low).min(bits - zeros);
    if kept < signal.bits {
        module.drop_bits_of(signal);
    }
    joined([
        repeated(bits - zeros - kept, &signal.sign()),
        signal.part(low, kept),
        repeated(zeros, "1'b0"),
    ])
}

/// A wire that is `words[index]`. Any later index gives the last word.
pub(crate) fn rom(
    module: &mut Module,
    name: &str,
    index: &Signal,
    words: &[Word],
    format: &Format,
) -> Bus {
    let bus = Bus::new(name, format);
    let function = Signal::new(format!("{name}_of"), format.total_bits());
    let argument = Signal::new(format!("{name}_at"), index.bits);
    let (declared, input) = (function.declared(), argument.declared());
    put!(
        module,
        "function {declared}(input {input});\n  case ({argument})"
    );
    for (place, word) in words.iter().enumerate() {
        let label = match place + 1 == words.len() {
            true => "default".to_owned(),
            false => decimal(index.bits, place as i128),
        };
        put!(
            module,
            "    {label}: {function} = {};",
            constant(word, format)
        );
    }
    module.lines("  endcase\nendfunction");
    for signal in &bus.coordinates {
        module.declare(signal);
    }
    put!(module, "assign {bus} = {function}({index});");
    bus
}

/// A word that is being added up.
pub(crate) struct Sum {
    format: Format,
    /// For each coordinate, expressions of its width.
    addends: Vec<Vec<String>>,
    /// What the addends still lack. The next word that a digit chooses takes it in, at no cost.
    constant: Word,
}

impl Sum {
    pub fn new(format: &Format) -> Sum {
        Sum {
            format: format.clone(),
            addends: vec![Vec::new(); format.bits.len()],
            constant: format.zero(),
        }
    }

    pub fn add(&mut self, module: &mut Module, bus: &Bus) {
        for (index, signal) in bus.coordinates.iter().enumerate() {
            let resized = module.resized(signal, self.format.bits[index], true);
            self.addends[index].push(resized);
        }
    }

    /// Adds `map` of `bus`.
    pub fn add_map(&mut self, module: &mut Module, map: &Map, bus: &Bus) {
        drop_unread(module, std::slice::from_ref(map), bus);
        for (index, rows) in map.rows.iter().enumerate() {
            for row in rows {
                self.add_row(module, index, row, &bus.coordinates[row.source]);
            }
        }
    }

    /// A row is subtracted as its inverse and 1. A much shorter one is not extended by its sign: that bit is
    /// inverted, which makes it a positive number that is too great by the bit's weight.
    fn add_row(&mut self, module: &mut Module, index: usize, row: &Row, source: &Signal) {
        let (bits, is_minus) = (self.format.bits[index], row.sign == Sign::Minus);
        let zeros = row.shift.max(0) as usize;
        if zeros >= bits {
            return module.drop_bits_of(source);
        }
        let (shift, inverse) = (row.shift.min(0), if is_minus { "~" } else { "" });
        let low = (shift.unsigned_abs() as usize).min(source.bits - 1);
        let (room, length) = (bits - zeros, source.bits - low);
        let mut parts = vec![format!("{inverse}{}", shifted(module, source, shift, room))];
        if room > length + MAX_SIGN_EXTENSION {
            let rest = (length > 1).then(|| format!("{inverse}{}", source.part(low, length - 1)));
            let sign = format!("{}{}", if is_minus { "" } else { "~" }, source.sign());
            parts = vec![decimal(room - length, 0), sign, rest.unwrap_or_default()];
            self.constant[index] -= IBig::ONE << (zeros + length - 1);
        }
        if is_minus {
            self.constant[index] += IBig::ONE << zeros;
        }
        parts.push(repeated(zeros, "1'b0"));
        self.addends[index].push(joined(parts));
    }

    /// Adds the member of `words` that belongs to `digit`.
    pub fn add_digit_word(
        &mut self,
        module: &mut Module,
        name: &str,
        digit: &Signal,
        code: &Code,
        words: &[Word],
    ) {
        let lacking = std::mem::replace(&mut self.constant, self.format.zero());
        if lacking != self.constant {
            put!(
                module,
                "// {name} also makes up for the bits that are inverted in the sum below."
            );
        }
        let mut words = words.to_vec();
        words.iter_mut().for_each(|word| add(word, &lacking));
        let format = narrowest(&Format::holding(&words), &self.format);
        let bus = Bus::new(name, &format);
        for signal in &bus.coordinates {
            module.declare(signal);
        }
        // Synthesis would take a `case` for a ROM, and move the digit's register behind it.
        put!(module, "assign {bus} =");
        let (last, others) = words.split_last().expect("there are digits");
        for (at, word) in (0..=u8::MAX).zip(others) {
            put!(
                module,
                "    {digit} == {} ? {} :",
                code.literal(at),
                constant(word, &format)
            );
        }
        put!(module, "    {};", constant(last, &format));
        self.add(module, &bus);
    }

    /// Adds the image of `bus` under the member of `maps` that belongs to `digit`.
    ///
    /// Each input of the adder is one of a few shifted coordinates, or 0. It is inverted where the digit
    /// subtracts it, and then has a carry in.
    pub fn add_digit_product(
        &mut self,
        module: &mut Module,
        name: &str,
        digit: &Signal,
        code: &Code,
        maps: &[Map],
        bus: &Bus,
    ) {
        drop_unread(module, maps, bus);
        let mut flags = Flags {
            digit,
            code,
            made: BTreeMap::new(),
        };
        let product = Bus::new(name, &self.format);
        for (index, Signal { name, bits }) in product.coordinates.iter().enumerate() {
            let rows = Vec::from_iter(maps.iter().map(|map| map.rows[index].as_slice()));
            for (place, slot) in slots(&rows).iter().enumerate() {
                let name = format!("{name}_row{place}");
                let mut choices = Vec::new();
                for (choice, &(source, shift)) in shapes(slot).iter().enumerate() {
                    let is_it = |row: Row| (row.source, row.shift) == (source, shift);
                    let digits = slot.iter().map(|row| row.is_some_and(is_it));
                    let takes = flags.of(module, format!("{name}_takes{choice}"), digits);
                    let value = shifted(module, &bus.coordinates[source], shift, *bits);
                    choices.push(format!("({} & {value})", repeated(*bits, &takes)));
                }
                let mut value = choices.join(" | ");
                let is_minus = |row: &Option<Row>| row.is_some_and(|row| row.sign == Sign::Minus);
                if slot.iter().any(is_minus) {
                    let minus =
                        flags.of(module, format!("{name}_minus"), slot.iter().map(is_minus));
                    value = format!("({value}) ^ {}", repeated(*bits, &minus));
                    let carry = module.resized(&Signal::new(minus, 1), *bits, false);
                    self.addends[index].push(carry);
                }
                let row = module.wire(name, *bits, &value);
                self.addends[index].push(row.name);
            }
        }
    }

    /// The sum, as a wire.
    pub fn finish(self, module: &mut Module, name: &str) -> Bus {
        Bus::wire(module, name, &self.format, |_, index| {
            let (mut addends, constant) = (self.addends[index].clone(), &self.constant[index]);
            if addends.is_empty() || *constant != IBig::ZERO {
                addends.push(literal(self.format.bits[index], constant));
            }
            addends.join(" + ").replace("+ -", "- ")
        })
    }
}

/// In each coordinate, the lesser of two widths.
fn narrowest(first: &Format, second: &Format) -> Format {
    let widths = first.bits.iter().zip(&second.bits);
    let bits = widths.map(|(&first, &second)| first.min(second)).collect();
    Format { bits }
}

/// Notes the coordinates of `bus` that none of `maps` reads.
fn drop_unread(module: &mut Module, maps: &[Map], bus: &Bus) {
    let rows = maps.iter().flat_map(|map| map.rows.iter().flatten());
    let read = BTreeSet::from_iter(rows.map(|row| row.source));
    for (source, signal) in bus.coordinates.iter().enumerate() {
        if !read.contains(&source) {
            module.drop_bits_of(signal);
        }
    }
}

/// One input of an adder: for each digit, the row that it puts there, if any.
type Slot = Vec<Option<Row>>;

/// The coordinates and shifts that a slot chooses among.
fn shapes(slot: &Slot) -> BTreeSet<(usize, i32)> {
    slot.iter()
        .flatten()
        .map(|row| (row.source, row.shift))
        .collect()
}

/// Deals each digit's `rows` to the fewest slots, so that each slot has few shapes.
fn slots(rows: &[&[Row]]) -> Vec<Slot> {
    let count = rows.iter().map(|rows| rows.len()).max().unwrap_or(0);
    let mut slots = vec![vec![None; rows.len()]; count];
    let mut known = vec![BTreeSet::new(); count];
    let mut digits = Vec::from_iter(0..rows.len());
    digits.sort_by_key(|&digit| count - rows[digit].len());
    for digit in digits {
        let mut new_shapes = Vec::new();
        for row in rows[digit] {
            let suits = |&at: &usize| {
                slots[at][digit].is_none() && known[at].contains(&(row.source, row.shift))
            };
            match (0..count).find(suits) {
                Some(at) => slots[at][digit] = Some(*row),
                None => new_shapes.push(*row),
            }
        }
        for row in new_shapes {
            let free = (0..count).filter(|&at| slots[at][digit].is_none());
            let at = free.min_by_key(|&at| known[at].len());
            let at = at.expect("no digit has more rows than there are slots");
            slots[at][digit] = Some(row);
            known[at].insert((row.source, row.shift));
        }
    }
    slots
}

/// One-bit functions of a digit, each written once.
struct Flags<'a> {
    digit: &'a Signal,
    code: &'a Code,
    made: BTreeMap<Vec<bool>, String>,
}

impl Flags<'_> {
    /// The wire that has these `values`, by digit. It gets `name` if it is new.
    fn of(
        &mut self,
        module: &mut Module,
        name: String,
        values: impl Iterator<Item = bool>,
    ) -> String {
        let made = self
            .made
            .entry(values.collect())
            .or_insert_with_key(|values| {
                let entry = |(digit, &value)| (vec![self.code.of(digit)], u32::from(value));
                let table = Table {
                    operands: vec![self.digit.clone()],
                    result: Signal::new(name, 1),
                    entries: (0..=u8::MAX).zip(values).map(entry).collect(),
                };
                module.declare(&table.result);
                table.write(module, &[0]);
                table.result.name
            });
        made.clone()
    }
}
