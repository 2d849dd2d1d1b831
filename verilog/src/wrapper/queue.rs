//! The queue behind the core, which cannot be stopped once it has taken a pair.
//!
//! Each pair books an entry when it goes in, and frees it when the outlet takes what it gave. So nothing is
//! lost, and `has_room` follows from a register.

use super::Wrapped;
use super::feeder::shifted_in;
use super::ports::bits;
use super::top::{Part, payload};
use crate::module::{Module, bundle, put, total_bits};
use crate::text::{bits_for, decimal};

/// With no stall, a pair has its entry for the core's latency and one more clock. The next pair needs another.
pub(super) fn depth(unit: &Wrapped) -> usize {
    unit.core.latency() + 2
}

pub(super) fn part(unit: &Wrapped) -> Part {
    let (mut body, depth) = (Module::default(), depth(unit));
    let [given, oldest] = ["core", "queued"].map(|stage| payload(unit, stage));
    let (width, count_bits) = (total_bits(&given), bits_for(depth + 1));
    let number = |value: usize| decimal(count_bits, value as i128);
    let [zero, one, all] = [0, 1, depth].map(number);

    body.comment("The pairs in the core, the entries that are filled, and those that are booked.");
    let in_core = body.register("in_core", unit.core.latency());
    body.register("filled", count_bits);
    body.register("booked", count_bits);
    put!(
        body,
        "wire arrives = {};
wire leaves = outlet_takes && filled != {zero};
assign has_room = booked != {all};
always @(posedge clk)
  if (rst) {{in_core, filled, booked}} <= {};
  else begin
    in_core <= {};
    if (arrives != leaves) filled <= arrives ? filled + {one} : filled - {one};
    if (fed_valid != leaves) booked <= fed_valid ? booked + {one} : booked - {one};
  end",
        in_core.sign(),
        decimal(in_core.bits + 2 * count_bits, 0),
        shifted_in(&in_core, "fed_valid"),
    );

    body.comment("Entry 1 is the newest. An empty queue gives neither a digit nor an end.");
    let entries = Vec::from_iter((1..=depth).map(|at| body.register(format!("entry{at}"), width)));
    body.lines("always @(posedge clk)\n  if (arrives) begin");
    body.statement(&format!("    entry1 <= {};", bundle(&given)));
    for pair in entries.windows(2) {
        put!(body, "    {} <= {};", pair[1], pair[0]);
    }
    body.lines("  end");
    body.statement(&format!("assign {} =", bundle(&oldest)));
    for (entry, at) in entries.iter().zip(1..) {
        put!(body, "    filled == {} ? {entry} :", number(at));
    }
    put!(body, "    {};", decimal(width, 0));
    Part {
        role: "queue",
        comment: "Holds what the core gives while the outputs are stalled.",
        body,
        inputs: [bits(&["clk", "rst", "fed_valid", "outlet_takes"]), given].concat(),
        registers: Vec::new(),
        wires: [bits(&["has_room"]), oldest].concat(),
    }
}
