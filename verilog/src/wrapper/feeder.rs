//! The control that gives the core the pairs which the user does not bring: all of them where operands are
//! words, and otherwise the zeros that a quotient or a root needs after its operands.

use super::Wrapped;
use super::ports::bits;
use super::top::Part;
use crate::module::{Module, Signal, put};
use crate::text::{bits_for, decimal, joined};

pub(super) fn part(unit: &Wrapped) -> Part {
    let (mut inputs, mut outputs) = (
        vec!["clk", "rst", "in_valid"],
        vec!["in_ready", "fed_valid", "fed_last"],
    );
    let (mut body, steps) = (Module::default(), unit.steps());
    let fed = Signal::new("fed", bits_for(unit.most_pairs()));
    let number = |value: usize| decimal(fed.bits, value as i128);
    let [zero, one, most] = [0, 1, unit.most_pairs() - 1].map(number);
    body.comment(
        "The pairs of this operation that the core has taken, up to the most that it may need.",
    );
    put!(
        body,
        "reg {};
wire closing = fed_valid && fed_last;
always @(posedge clk)
  if (rst || closing) fed <= {zero};
  else if (fed_valid && fed != {most}) fed <= fed + {one};",
        fed.declared()
    );
    let mut reasons = vec![format!("fed == {most}")];
    if unit.pads() {
        follow_the_wait(&mut body, unit, &fed);
        reasons.push("(started && fed >= goal)".to_owned());
        inputs.push("core_valid");
        outputs.push("fed_zeros");
    }
    if unit.stops_at_sign() {
        follow_the_outlet(&mut body, unit);
        reasons.push("is_over".to_owned());
        inputs.extend(["outlet_done", "outlet_closes"]);
    }
    let room = match unit.plan.handshake {
        true => " && has_room",
        false => "",
    };
    inputs.extend(unit.plan.handshake.then_some("has_room"));
    body.comment(
        "While it is busy, the feeder makes the pairs. It needs none after one that is enough.",
    );
    put!(
        body,
        "reg busy;\nwire is_enough = {};",
        reasons.join(" || ")
    );
    if unit.plan.input.is_some() {
        outputs.push("fed_words");
        put!(
            body,
            "assign fed_valid = busy{room};
assign fed_last = is_enough;
assign in_ready = !busy || closing;
assign fed_words = in_valid && in_ready;
always @(posedge clk) busy <= !rst && (fed_words || !in_ready);"
        );
        if unit.pads() {
            put!(body, "assign fed_zeros = fed >= {};", number(steps));
        }
    } else {
        inputs.push("in_last");
        let is_cut_short = match steps {
            1 => String::new(),
            _ => format!(" || (in_last && !busy && fed < {})", number(steps - 1)),
        };
        put!(
            body,
            "wire has_ended = busy || in_last;
assign fed_valid = (busy || in_valid){room};
assign fed_last = (has_ended && is_enough){is_cut_short};
assign fed_zeros = busy;
assign in_ready = !busy{room};
always @(posedge clk)
  if (rst || fed_valid) busy <= !rst && has_ended && !fed_last;"
        );
    }
    if unit.carries_mark() {
        inputs.push("in_last");
        outputs.push("core_mark");
        carry_the_mark(&mut body, unit.core.latency());
    }
    Part {
        role: "feeder",
        comment: "Makes the pairs that the user does not bring.",
        body,
        inputs: bits(&inputs),
        registers: Vec::new(),
        wires: bits(&outputs),
    }
}

/// What a shift register becomes, with `newest` in its lowest bit.
pub(super) fn shifted_in(line: &Signal, newest: &str) -> String {
    joined([line.part(0, line.bits - 1), newest.to_owned()])
}

/// Drives `started` and `goal`.
fn follow_the_wait(body: &mut Module, unit: &Wrapped, fed: &Signal) {
    body.comment(
        "Each pair that gives no digit puts off the goal, which is the pair that gives the last. `own` marks \
         the pairs of this operation that are still in the core.",
    );
    let own = body.register("own", unit.core.latency());
    body.register("goal", fed.bits);
    put!(
        body,
        "reg started;
always @(posedge clk)
  if (rst || closing) {{own, started, goal}} <= {{{}, 1'b0, {}}};
  else begin
    own <= {};
    if ({} && !started) begin
      if (core_valid) started <= 1'b1;
      else goal <= goal + {};
    end
  end",
        decimal(own.bits, 0),
        decimal(fed.bits, unit.steps() as i128 - 1),
        shifted_in(&own, "fed_valid"),
        own.sign(),
        decimal(fed.bits, 1),
    );
}

/// Drives `is_over`.
fn follow_the_outlet(body: &mut Module, unit: &Wrapped) {
    body.comment(
        "The operations that have left the feeder and not yet the outlet. If there are none, a result that the \
         outlet has ended is this operation's.",
    );
    let ahead = body.register("ahead", bits_for(super::queue::depth(unit) + 1));
    let [zero, one] = [0, 1].map(|value| decimal(ahead.bits, value));
    put!(
        body,
        "wire is_over = outlet_done && ahead == {zero};
always @(posedge clk)
  if (rst) ahead <= {zero};
  else if (closing != outlet_closes) ahead <= closing ? ahead + {one} : ahead - {one};"
    );
}

fn carry_the_mark(body: &mut Module, latency: usize) {
    body.comment("in_last goes along with each pair of its operands.");
    let marks = body.register("marks", latency);
    put!(
        body,
        "reg mark;
always @(posedge clk) begin
  if (fed_words) mark <= in_last;
  marks <= {};
end
assign core_mark = {};",
        shifted_in(&marks, "mark"),
        marks.sign()
    );
}
