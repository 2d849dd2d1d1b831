//! The multiplier: take in a pair, update the residual, select. Each of the three takes one clock.
//!
//! The rows never wait for Select. The digits that they move into the head are registered as they
//! are, and summed in the next clock, beside the next step's rows.

use numsys_plan::parallel::{Multiply, Plan};

use crate::code::Alphabets;
use crate::datapath::{Datapath, next_turn, pins, ports};
use crate::head::{self, Heads};
use crate::row::{Digits, Operand};
use crate::select;
use crate::text::{Module, Signal, decimal, joined, put};
use crate::width::Recurrence;

/// The clocks from a pair to its digit.
pub(crate) const LATENCY: usize = 3;

/// The top module, and then those that it uses.
pub(crate) fn modules(
    top: &str,
    plan: &Plan,
    multiply: &Multiply,
    alphabets: &Alphabets,
    steps: usize,
) -> Vec<String> {
    let (delay, precision) = (multiply.delay, multiply.head.precision);
    let path = Datapath::new(
        top,
        plan,
        alphabets,
        (&plan.times, "a * b, for one digit a"),
    );
    let recurrence = Recurrence {
        plan,
        times: &plan.times,
        delay,
        precision,
        additions: 1,
        shift: 0,
    };
    let (last, mut module) = (recurrence.last_position(steps), Module::default());
    let [xs, ys] = take_in(&mut module, &path, delay as isize, last, steps);

    let mut heads = Heads::new(&multiply.head, plan.zero);
    let kept = heads.signals("kept");
    let tail = path.residual(&mut module, &kept, precision, last);
    module.comment(&format!(
        "Clock 2: W <- base * (W - selected) + (x * Y + y * X) / base^{delay}."
    ));
    let xy = path
        .times
        .apply(&mut module, "x_ys", Operand::Digit("x_now"), &ys, last);
    let yx = path
        .times
        .apply(&mut module, "y_xs", Operand::Digit("y_now"), &xs, last);
    let addend = path
        .add
        .apply(&mut module, "addend", Operand::String(&xy), &yx, last);
    let total = path.add.apply(
        &mut module,
        "total",
        Operand::String(&tail.shifted()),
        &addend,
        last,
    );

    module.comment(
        "Clock 3: the head is what was kept of it, plus the digits that have moved into it.",
    );
    let moved = Digits::new(
        "moved",
        total.first,
        precision as isize,
        &path.inner,
        plan.zero,
    );
    put!(
        module,
        "reg {};  // positions {} to {precision}",
        moved.signal.declared(),
        moved.first
    );
    let mut terms = heads.nothing();
    head::add(&mut terms, 1, kept.clone());
    heads.fold(&mut module, &mut terms, path.inner_alphabet(), &moved);
    let head = heads.total(&mut module, "head", &terms);

    module.comment("Its digit, and what the next step keeps of it.");
    put!(
        module,
        "wire {};",
        Signal::new("selected", path.own.bits).declared()
    );
    module.statement(&format!(
        "{top}_select select ({}, .digit(selected));",
        pins(&head, &head)
    ));
    let mut terms = heads.times_base(&head);
    let given = heads.share(&mut module, "given", path.own_alphabet(), "selected", -1);
    head::add(&mut terms, -1, given);
    let next = heads.total(&mut module, "next_kept", &terms);

    let [all, next] = [&kept, &next].map(|head| joined(head.iter().map(Signal::to_string)));
    put!(
        module,
        "
reg fresh;  // W is 0, though its head is still that of the last operation
reg selecting, ending;
always @(posedge clk) begin
  if (stepping) begin
    {all} <= fresh ? {} : {next};
    moved <= {};
  end
  if (rst || closing) begin
    tail <= {};
    fresh <= 1'b1;
  end else if (stepping) begin
    tail <= {};
    fresh <= 1'b0;
  end
  selecting <= !rst && stepping;
  ending <= !rst && closing;
  if (selecting) result <= selected;
  out_valid <= !rst && selecting;
  out_last <= !rst && ending;
end",
        decimal(kept.iter().map(|coordinate| coordinate.bits).sum(), 0),
        total.between(moved.first, moved.last),
        tail.zeros(last + 1 - tail.first),
        total.between(tail.first, last),
    );
    let top_text = module.finish("The multiplier.", top, &ports(path.own.bits, &[]));
    let select = select::of_product(&format!("{top}_select"), multiply, &head, path.own);
    [vec![top_text, select], path.modules()].concat()
}

/// The first clock. Gives X with the step's own digit, and Y without it, both over β^δ.
fn take_in(
    module: &mut Module,
    path: &Datapath,
    delay: isize,
    last: isize,
    steps: usize,
) -> [Digits; 2] {
    let (bits, zero) = (path.own.bits, path.own.literal(path.zero));
    let kept = (last - delay).min(steps as isize);
    module.comment(&format!(
        "Clock 1: take in a pair. Bit k of turn is set once k pairs have come, and bit {steps} stays set."
    ));
    let turn = module.register("turn", steps + 1);
    module.register("x_now", bits);
    module.register("y_now", bits);
    put!(
        module,
        "reg stepping, closing;
always @(posedge clk) begin
  if (rst || (in_valid && in_last)) turn <= {};
  else if (in_valid) turn <= {};
  if (in_valid) {{x_now, y_now}} <= {{x, y}};
  stepping <= !rst && in_valid && !turn[{steps}];
  closing <= !rst && in_valid && in_last;
end",
        decimal(turn.bits, 1),
        next_turn(&turn),
    );
    module.comment(&format!(
        "The operands so far, over base^{delay}: X with the step's own digit, and Y without it. \
         A slot loads all through its turn, so what a stall leaves in it is overwritten."
    ));
    let strings = ["xs", "ys"].map(|name| path.operand(module, name, delay + 1, delay + kept));
    let slot = format!("[{bits}*({}-k) +: {bits}]", kept - 1);
    put!(
        module,
        "genvar k;
generate
  for (k = 0; k < {kept}; k = k + 1) begin : slot
    always @(posedge clk) begin
      if (k > 0 && turn[0]) xs{slot} <= {zero};
      else if (turn[k]) xs{slot} <= x;
      if (turn[0]) ys{slot} <= {zero};
      else if (turn[k+1]) ys{slot} <= y_now;
    end
  end
endgenerate"
    );
    strings
}
