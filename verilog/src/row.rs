//! A circuit on whole strings: a module for one slice, and a row of them in a `generate` loop.
//!
//! A slice has the same logic at every position. What it reads from other positions comes through
//! its ports, and the row holds those ports at rest beyond both ends of the string.

use std::collections::BTreeSet;

use numsys_plan::parallel::{Circuit, End, Tap};

use crate::digits::Digits;
use crate::module::{Module, Signal, input, output, put};
use crate::occurrence::activity_beyond;
use crate::slice::Slice;
use crate::text::{joined, repeated};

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
        let (circuit, code) = (self.slice.circuit, self.slice.output_code());
        let lead = circuit.lead as isize;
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
        self.slice
            .circuit
            .taps()
            .filter(|tap| tap.offset != 0)
            .collect()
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
        let is_port =
            |wire| wire == slice.circuit.output() || crossings.iter().any(|tap| tap.wire == wire);
        slice.write(&mut module, |_, tap| self.tapped(tap), is_port);
        let mut ports = vec![input(&slice.signal(0)), input(&slice.signal(1))];
        ports.extend(crossings.iter().map(|&tap| input(&self.tapped(tap))));
        let driven = (Circuit::INPUTS..=slice.circuit.output()).filter(|&wire| is_port(wire));
        ports.extend(driven.map(|wire| output(&slice.signal(wire))));
        let mut comment = format!("One digit of z = {}.", self.formula);
        if !crossings.is_empty() {
            comment += " An input with a side and a number comes from the slice that many places \
                        away. Right is less significant.";
        }
        module.finish(&comment, &format!("{}_slice", self.name), &ports)
    }

    fn row_module(&self) -> String {
        let (slice, mut module) = (&self.slice, Module::default());
        let (lead, z) = (slice.circuit.lead, slice.signal(slice.circuit.output()));
        let extra = activity_beyond(slice.circuit, self.zero, End::Leading).max(lead);
        let plus = |count: usize| match count {
            0 => "DIGITS".to_owned(),
            _ => format!("(DIGITS+{count})"),
        };
        put!(module, "localparam SLICES = {};", plus(extra));
        let (mut ports, mut pins) = (Vec::new(), Vec::new());
        for wire in 0..Circuit::INPUTS {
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

        let copies = self.connect_slices(&mut module, &mut pins);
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

    /// Declares an array for each wire that crosses between slices, and adds the pins of slice i to
    /// `pins`. No slice drives an input, so it gives the statements that copy those into their arrays.
    fn connect_slices(&self, module: &mut Module, pins: &mut Vec<String>) -> String {
        let (slice, crossings, mut copies) = (&self.slice, self.crossings(), String::new());
        for wire in BTreeSet::from_iter(crossings.iter().map(|tap| tap.wire)) {
            let (signal, rest) = (slice.signal(wire), slice.resting(wire));
            let taps = || crossings.iter().filter(|tap| tap.wire == wire);
            let farthest = |end: End| taps().map(|tap| tap.toward(end)).fold(0, isize::max);
            let (right, left) = (farthest(End::Trailing), farthest(End::Leading));
            let own = format!("{signal}[{}]", index("i", right));
            module.comment(&format!("Slice i drives {own}. The ends are at rest."));
            let last = index("SLICES", right + left - 1);
            put!(module, "wire {} [0:{last}];", signal.declared());
            let ends = (0..right).map(|end| end.to_string());
            for end in ends.chain((0..left).map(|end| index("SLICES", right + end))) {
                put!(module, "assign {signal}[{end}] = {rest};");
            }
            for &tap in taps() {
                let (port, at) = (self.tapped(tap), index("i", right - tap.offset));
                pins.push(format!(".{port}({signal}[{at}])"));
            }
            if wire < Circuit::INPUTS {
                let bits = signal.bits;
                copies += &format!("    assign {own} = {signal}_all[{bits}*i +: {bits}];\n");
            } else {
                pins.push(format!(".{signal}({own})"));
            }
        }
        copies
    }
}

/// `base` plus a constant.
fn index(base: &str, offset: isize) -> String {
    match offset {
        0 => base.to_owned(),
        _ => format!("{base}{offset:+}"),
    }
}
