//! A circuit on whole strings: a module for one slice, and a row of them in a `generate` loop.
//!
//! All the strings of a datapath end at the same position, which is in their lowest bits.

use std::collections::BTreeSet;

use numsys_plan::parallel::Tap;

use crate::code::Code;
use crate::reach::overhang;
use crate::slice::Slice;
use crate::text::{Module, Signal, input, joined, output, put, repeated};

/// A digit string in a vector. It is 0 before its first position.
#[derive(Clone, Debug)]
pub(crate) struct Digits {
    pub signal: Signal,
    pub first: isize,
    pub last: isize,
    /// The bits of a digit.
    pub bits: usize,
    /// The literal of the digit 0.
    zero: String,
}

impl Digits {
    /// The caller declares the signal.
    pub fn new(name: &str, first: isize, last: isize, code: &Code, zero: u8) -> Digits {
        Digits {
            signal: Signal::new(name, (last + 1 - first) as usize * code.bits),
            first,
            last,
            bits: code.bits,
            zero: code.literal(zero),
        }
    }

    /// `count` zeros, as a part for [`joined`].
    pub fn zeros(&self, count: isize) -> String {
        repeated(count.max(0) as usize, &self.zero)
    }

    /// The digits at the positions `first..=last`, with zeros where the string has none.
    pub fn between(&self, first: isize, last: isize) -> String {
        let (from, to) = (first.max(self.first), last.min(self.last));
        if from > to {
            return self.zeros(last + 1 - first);
        }
        let (low, count) = ((self.last - to) as usize, (to + 1 - from) as usize);
        let held = self.signal.part(low * self.bits, count * self.bits);
        joined([self.zeros(from - first), held, self.zeros(last - to)])
    }

    pub fn at(&self, position: isize) -> String {
        self.between(position, position)
    }

    /// The same vector, read as β times the value.
    pub fn shifted(&self) -> Digits {
        Digits {
            first: self.first - 1,
            last: self.last - 1,
            ..self.clone()
        }
    }
}

/// The first operand of a row.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operand<'a> {
    /// One digit, which every slice gets.
    Digit(&'a str),
    String(&'a Digits),
}

/// The modules of one circuit.
#[derive(Debug)]
pub(crate) struct Row<'a> {
    pub slice: Slice<'a>,
    pub name: String,
    pub zero: u8,
    /// Whether the first operand is one digit.
    pub is_broadcast: bool,
    /// What it computes from `a` and `b`.
    pub formula: &'static str,
}

impl Row<'_> {
    /// An instance whose result, named `name`, ends at the position `last`.
    pub fn apply(
        &self,
        module: &mut Module,
        name: &str,
        a: Operand,
        b: &Digits,
        last: isize,
    ) -> Digits {
        let (first, a) = match a {
            Operand::Digit(digit) => (b.first, digit.to_owned()),
            Operand::String(a) => (a.first.min(b.first), a.between(a.first.min(b.first), last)),
        };
        let (lead, code) = (
            self.slice.circuit.lead as isize,
            self.slice.code(self.slice.output()),
        );
        let result = Digits::new(name, first - lead, last, code, self.zero);
        put!(
            module,
            "wire {};  // positions {} to {last}",
            result.signal.declared(),
            result.first
        );
        module.statement(&format!(
            "{} #(.DIGITS({})) {name}_row (.a({a}), .b({}), .z({name}));",
            self.name,
            last + 1 - first,
            b.between(first, last),
        ));
        result
    }

    /// The taps that read another position.
    fn crossings(&self) -> BTreeSet<Tap> {
        let taps = self
            .slice
            .circuit
            .cells
            .iter()
            .flat_map(|cell| cell.taps.iter());
        taps.filter(|tap| tap.offset != 0).copied().collect()
    }

    fn tapped(&self, tap: Tap) -> Signal {
        let Signal { name, bits } = self.slice.signal(tap.wire);
        match tap.offset {
            0 => Signal::new(name, bits),
            ..0 => Signal::new(format!("{name}_left{}", -tap.offset), bits),
            _ => Signal::new(format!("{name}_right{}", tap.offset), bits),
        }
    }

    /// The text of the slice and of the row.
    pub fn modules(&self) -> [String; 2] {
        [self.slice_module(), self.row_module()]
    }

    fn slice_module(&self) -> String {
        let (slice, crossings, mut module) = (&self.slice, self.crossings(), Module::default());
        let is_port = |wire| wire == slice.output() || crossings.iter().any(|tap| tap.wire == wire);
        slice.write(&mut module, |_, tap| self.tapped(tap), is_port);
        let mut ports = vec![input(&slice.signal(0)), input(&slice.signal(1))];
        ports.extend(crossings.iter().map(|&tap| input(&self.tapped(tap))));
        let driven = (2..=slice.output()).filter(|&wire| is_port(wire));
        ports.extend(driven.map(|wire| output(&slice.signal(wire))));
        let mut comment = format!("One digit of z = {}.", self.formula);
        if !crossings.is_empty() {
            comment += " An input with a side and a number comes from the slice that many places \
                        away. Right is less significant.";
        }
        module.finish(&comment, &format!("{}_slice", self.name), &ports)
    }

    fn row_module(&self) -> String {
        let (slice, crossings, mut module) = (&self.slice, self.crossings(), Module::default());
        let (lead, z) = (slice.circuit.lead, slice.signal(slice.output()));
        let extra = overhang(slice.circuit, self.zero, -1).max(lead);
        let plus = |count: usize| match count {
            0 => "DIGITS".to_owned(),
            _ => format!("(DIGITS+{count})"),
        };
        put!(module, "localparam SLICES = {};", plus(extra));
        let (mut ports, mut pins) = (Vec::new(), Vec::new());
        for wire in 0..2 {
            let signal @ Signal { bits, .. } = &slice.signal(wire);
            if wire == 0 && self.is_broadcast {
                ports.push(input(signal));
                pins.push(".a(a)".to_owned());
                continue;
            }
            ports.push(format!("input  wire [{bits}*DIGITS-1:0] {signal}"));
            let padded = joined([repeated(extra, &slice.resting(wire)), signal.to_string()]);
            put!(module, "wire [{bits}*SLICES-1:0] {signal}_all = {padded};");
            pins.push(format!(".{signal}({signal}_all[{bits}*i +: {bits}])"));
        }
        ports.push(format!("output wire [{}*{}-1:0] z", z.bits, plus(lead)));
        put!(module, "wire [{}*SLICES-1:0] z_all;", z.bits);
        put!(module, "assign z = z_all[{}*{}-1:0];", z.bits, plus(lead));
        if extra > lead {
            module.drop_bits_of(&Signal::new("z_all", 0));
        }

        let mut copies = String::new();
        for wire in BTreeSet::from_iter(crossings.iter().map(|tap| tap.wire)) {
            let (signal, rest) = (slice.signal(wire), slice.resting(wire));
            let offsets = || {
                crossings
                    .iter()
                    .filter(|tap| tap.wire == wire)
                    .map(|tap| tap.offset)
            };
            let (right, left) = (
                offsets().fold(0, isize::max),
                -offsets().fold(0, isize::min),
            );
            module.comment(&format!(
                "Slice i drives {signal}[{}]. The ends are at rest.",
                index("i", right)
            ));
            put!(
                module,
                "wire {} [0:{}];",
                signal.declared(),
                index("SLICES", right + left - 1)
            );
            let ends = (0..right).map(|end| end.to_string());
            for end in ends.chain((0..left).map(|end| index("SLICES", right + end))) {
                put!(module, "assign {signal}[{end}] = {rest};");
            }
            for offset in offsets() {
                let port = self.tapped(Tap { wire, offset });
                pins.push(format!(".{port}({signal}[{}])", index("i", right - offset)));
            }
            let own = format!("{signal}[{}]", index("i", right));
            match wire {
                0 | 1 => {
                    copies += &format!(
                        "    assign {own} = {signal}_all[{0}*i +: {0}];\n",
                        signal.bits
                    )
                }
                _ => pins.push(format!(".{signal}({own})")),
            }
        }
        pins.push(format!(".z(z_all[{0}*i +: {0}])", z.bits));
        put!(
            module,
            "
genvar i;
generate
  for (i = 0; i < SLICES; i = i + 1) begin : position
{copies}    {}_slice slice (
      {}
    );
  end
endgenerate",
            self.name,
            pins.join(",\n      ")
        );
        let comment = format!(
            "z = {}, with no carry chain. The least significant digit is in the lowest bits.",
            self.formula
        );
        module.finish(
            &comment,
            &format!("{} #(parameter DIGITS = 1)", self.name),
            &ports,
        )
    }
}

/// `base` plus a constant.
fn index(base: &str, offset: isize) -> String {
    match offset {
        0 => base.to_owned(),
        _ => format!("{base}{offset:+}"),
    }
}
