//! The multiplier: take in a pair, update the residual, select. Each of the three takes one clock.
//!
//! The rows never wait for Select. The digits that they move into the head are registered as they
//! are, and summed in the next clock, beside the next step's rows.

use numsys_plan::Sign;
use numsys_plan::parallel::{Multiply, ParallelPlan};

use crate::code::Alphabets;
use crate::datapath::{Datapath, next_turn, pins, ports};
use crate::digits::Digits;
use crate::head::{self, HeadWriter};
use crate::module::{Module, Signal, bundle, put, total_bits};
use crate::row::Operand;
use crate::select;
use crate::text::decimal;
use crate::truncation::Truncation;

/// The clocks from a pair to its digit.
pub(crate) const LATENCY: usize = 3;

/// The top module, and then those that it uses.
pub(crate) fn modules(
    top: &str,
    plan: &ParallelPlan,
    multiply: &Multiply,
    alphabets: &Alphabets,
    steps: usize,
) -> Vec<String> {
    let (delay, precision) = (multiply.delay, multiply.head.precision);
    let path = Datapath::new(top, plan, alphabets, &plan.times, "a * b, for one digit a");
    let truncation = Truncation {
        plan,
        times: &plan.times,
        delay,
        precision,
        additions: 1,
        shift: 0,
    };
    let (last, mut module) = (truncation.last_position(steps), Module::default());
    let operands = take_in(&mut module, &path, delay as isize, last, steps);

    let mut heads = HeadWriter::new(&multiply.head, plan.zero);
    let kept = heads.signals("kept");
    let tail = path.residual(&mut module, &kept, precision, last);
    let total = update_tail(&mut module, &path, delay, &operands, &tail);
    let moved = Digits::new(
        "moved",
        total.first,
        precision as isize,
        &path.inner,
        plan.zero,
    );
    let head = complete_head(&mut module, &path, &mut heads, &kept, &moved);
    let next_kept = select_digit(&mut module, top, &path, &mut heads, &head);
    let residual = Residual {
        kept,
        next_kept,
        moved,
        tail,
        total,
    };
    residual.write_registers(&mut module);

    let top_text = module.finish("The multiplier.", top, &ports(path.own.bits, &[]));
    let select = select::of_product(&format!("{top}_select"), multiply, &head, path.own);
    [vec![top_text, select], path.modules()].concat()
}

/// The second clock. Gives β times the tail, plus the increment.
fn update_tail(
    module: &mut Module,
    path: &Datapath,
    delay: usize,
    [xs, ys]: &[Digits; 2],
    tail: &Digits,
) -> Digits {
    module.comment(&format!(
        "Clock 2: W <- base * (W - selected) + (x * Y + y * X) / base^{delay}."
    ));
    let (times, add, last) = (&path.times, &path.add, tail.last);
    let xy = times.apply(module, "x_ys", Operand::Digit("x_now"), ys, last);
    let yx = times.apply(module, "y_xs", Operand::Digit("y_now"), xs, last);
    let addend = add.apply(module, "addend", Operand::String(&xy), &yx, last);
    add.apply(
        module,
        "total",
        Operand::String(&tail.shifted()),
        &addend,
        last,
    )
}

/// The start of the third clock. Declares the register `moved`, and gives the head.
fn complete_head(
    module: &mut Module,
    path: &Datapath,
    heads: &mut HeadWriter,
    kept: &[Signal],
    moved: &Digits,
) -> Vec<Signal> {
    module.comment(
        "Clock 3: the head is what was kept of it, plus the digits that have moved into it.",
    );
    let Digits {
        signal,
        first,
        last,
        ..
    } = moved;
    put!(
        module,
        "reg {};  // positions {first} to {last}",
        signal.declared()
    );
    let mut terms = heads.nothing();
    head::add(&mut terms, Sign::Plus, kept);
    heads.fold(module, &mut terms, path.inner_alphabet(), moved);
    heads.total(module, "head", &terms)
}

/// The rest of the third clock. Drives `selected`, and gives β times the head less that digit.
fn select_digit(
    module: &mut Module,
    top: &str,
    path: &Datapath,
    heads: &mut HeadWriter,
    head: &[Signal],
) -> Vec<Signal> {
    module.comment("Its digit, and what the next step keeps of it.");
    module.declare(&Signal::new("selected", path.own.bits));
    let pins = pins(head, head);
    module.statement(&format!("{top}_select select ({pins}, .digit(selected));"));
    let mut terms = heads.times_base(head);
    // The digit is subtracted at position 0, which the step then moves to −1.
    let given = heads.share(module, "given", path.own_alphabet(), "selected", -1);
    head::add(&mut terms, Sign::Minus, &given);
    heads.total(module, "next_kept", &terms)
}

/// The registers of the residual, and what a step puts into them.
struct Residual {
    /// The head without the digits in `moved`.
    kept: Vec<Signal>,
    next_kept: Vec<Signal>,
    moved: Digits,
    tail: Digits,
    /// The next `moved` and the next `tail`, as one string.
    total: Digits,
}

impl Residual {
    fn write_registers(&self, module: &mut Module) {
        let Residual {
            kept,
            next_kept,
            moved,
            tail,
            total,
        } = self;
        let (all, next) = (bundle(kept), bundle(next_kept));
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
            decimal(total_bits(kept), 0),
            total.between(moved.first, moved.last),
            tail.zeros(tail.last + 1 - tail.first),
            total.between(tail.first, tail.last),
        );
    }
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
