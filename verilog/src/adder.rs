//! The on-line adder: one slice of the carry-free adder, through which the positions pass in turn.
//!
//! Each wire runs as few positions behind the inputs as its taps allow, and a tap to the left is a
//! short shift register. The size does not depend on the number of digits.

use numsys_plan::parallel::{Circuit, Tap};

use crate::code::Alphabets;
use crate::datapath::ports;
use crate::module::{Module, Signal, put};
use crate::slice::Slice;

/// The clocks from a pair to its digit.
pub(crate) const LATENCY: usize = 1;

/// For each wire, how many positions it is behind the inputs.
fn lags(circuit: &Circuit) -> Vec<isize> {
    let mut lags = vec![0; Circuit::INPUTS];
    for lookup in circuit.lookups.iter() {
        let needed = lookup.taps.iter().map(|tap| lags[tap.wire] + tap.offset);
        lags.push(needed.fold(0, isize::max));
    }
    lags
}

/// δ: the result's digit k is the circuit's at the position k − δ.
pub(crate) fn delay(circuit: &Circuit) -> usize {
    lags(circuit)[circuit.output()] as usize
}

/// The top module.
pub(crate) fn module(top: &str, circuit: &Circuit, zero: u8, alphabets: &Alphabets) -> String {
    let (code, lags, mut module) = (&alphabets.inner, lags(circuit), Module::default());
    let slice = Slice::new(circuit, zero, alphabets, code, Some(code));
    let age = |reader: usize, tap: Tap| lags[reader] - lags[tap.wire] - tap.offset;
    let aged = |wire: usize, age: isize| match (slice.signal(wire), age) {
        (signal, 0) => signal,
        (Signal { name, bits }, _) => Signal::new(format!("{name}_ago{age}"), bits),
    };
    let mut oldest = vec![0; lags.len()];
    for (wire, lookup) in circuit.driven() {
        for &tap in lookup.taps.iter() {
            oldest[tap.wire] = age(wire, tap).max(oldest[tap.wire]);
        }
    }

    module.wire("a", code.bits, "x");
    module.wire("b", code.bits, "y");
    module.comment("What the wires carried some pairs ago.");
    let (mut clear, mut advance) = (String::new(), String::new());
    for (wire, &oldest) in oldest.iter().enumerate() {
        for age in 1..=oldest {
            let Signal { name, bits } = aged(wire, age);
            clear += &format!("    {name} <= {};\n", slice.resting(wire));
            advance += &format!("    {name} <= {};\n", aged(wire, age - 1));
            module.register(name, bits);
        }
    }
    slice.write(
        &mut module,
        |reader, tap| aged(tap.wire, age(reader, tap)),
        |_| false,
    );
    put!(
        module,
        "
always @(posedge clk) begin
  if (rst || (in_valid && in_last)) begin
{clear}  end else if (in_valid) begin
{advance}  end
  if (in_valid) result <= z;
  out_valid <= !rst && in_valid;
  out_last <= !rst && in_valid && in_last;
end"
    );
    module.finish(
        "One slice of the carry-free adder, used for each position in turn.",
        top,
        &ports(code.bits, &[]),
    )
}
